import {Texture} from 'farplane';

/** The longest side that WebGL2 promises. A table grows past it only if a square one must. */
const WIDTH = 2048;

/** A list of `vec4` for a shader, in a texture. */
export function createTable(texels: number, label: string): {texture: Texture; data: Float32Array} {
  const width = Math.min(texels, Math.max(WIDTH, Math.ceil(Math.sqrt(texels))));
  const height = Math.ceil(texels / width);
  const data = new Float32Array(width * height * 4);
  return {texture: new Texture({data, width, height, filter: 'nearest', label}), data};
}
