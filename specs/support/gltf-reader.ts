import {expect} from 'vitest';
import {readGltf, staticParts} from '../../primitives/model/gltf';

const URL = 'https://models.example/site/hall.gltf?key=7';

export const read = (bytes, options = {}) =>
  readGltf(bytes, {url: URL, fetch: async () => undefined, ...options});
export const partsOf = async (bytes, options = {}) => staticParts(await read(bytes, options));
export const near = (numbers, digits = 5) =>
  [...numbers].map((value) => expect.closeTo(value, digits));
