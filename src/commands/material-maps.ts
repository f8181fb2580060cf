import {isNumbers, type Numbers} from './numbers';
import {checkChoice, checkFinite, describe} from './options';
import {Texture} from './texture';

export const MAP_NAMES: readonly MapName[] = [
  'color',
  'normal',
  'occlusion',
  'metallicRoughness',
  'emissive'
];

/**
 * As in glTF: `occlusion` is read from red, and `metallicRoughness` has roughness in green and
 * metallic in blue. These two and `normal` want textures with `colorSpace: 'linear'`.
 */
export type MapName = 'color' | 'normal' | 'occlusion' | 'metallicRoughness' | 'emissive';

/** A texture, and how it lies on a surface: scaled, then rotated, then offset. */
export interface TextureMap {
  texture: Texture;
  /** 0 for a geometry's `uvs`, 1 for its `uvs2`. Default 0. */
  uvSet?: number;
  /** Default [0, 0]. */
  offset?: Numbers;
  /** Default [1, 1]. */
  scale?: Numbers;
  /** Degrees anticlockwise, about (0, 0). Default 0. */
  rotation?: number;
  /** For a normal or an occlusion map. Default 1. */
  strength?: number;
}

/** Pictures that vary a material across a surface. */
export type MaterialMaps = Partial<Record<MapName, Texture | TextureMap>>;

/** Two rows of the transform, with the strength and the set at their ends. */
export const MAP_FLOATS = 8;

const NO_OFFSET = [0, 0];
const NO_SCALE = [1, 1];
const PLAIN = {};

/** The names of the maps that are there, in the shader's order, each checked. */
export function declareMaps(owner: string, maps: MaterialMaps): MapName[] {
  for (const name of Object.keys(maps))
    checkChoice(`${owner}: a name in \`maps\``, name, MAP_NAMES);
  const names = MAP_NAMES.filter((name) => maps[name] !== undefined);
  for (const name of names) {
    const subject = `${owner}: \`maps.${name}`;
    const map = maps[name];
    if (!(textureOf(map) instanceof Texture)) {
      throw new TypeError(`${subject}\` is ${describe(map)}. Use a Texture, or {texture}.`);
    }
    if (!(map instanceof Texture)) checkMap(subject, map as TextureMap);
  }
  return names;
}

export function textureOf(map: Texture | TextureMap | undefined): Texture | undefined {
  return map instanceof Texture ? map : map?.texture;
}

/** Writes what shaders/material/maps.glsl reads of a map. */
export function writeMap(map: Texture | TextureMap, target: Float32Array, at: number): void {
  const settings: Partial<TextureMap> = map instanceof Texture ? PLAIN : map;
  const {uvSet = 0, offset = NO_OFFSET, scale = NO_SCALE, rotation = 0, strength = 1} = settings;
  const cosine = Math.cos((rotation * Math.PI) / 180);
  const sine = Math.sin((rotation * Math.PI) / 180);
  target[at] = cosine * scale[0];
  target[at + 1] = sine * scale[1];
  target[at + 2] = offset[0];
  target[at + 3] = strength;
  target[at + 4] = -sine * scale[0];
  target[at + 5] = cosine * scale[1];
  target[at + 6] = offset[1];
  target[at + 7] = uvSet;
}

function checkMap(subject: string, map: TextureMap): void {
  checkChoice(`${subject}.uvSet\``, map.uvSet ?? 0, [0, 1]);
  checkFinite(`${subject}.rotation\``, map.rotation ?? 0);
  checkFinite(`${subject}.strength\``, map.strength ?? 1);
  for (const key of ['offset', 'scale'] as const) {
    const pair = map[key] ?? NO_OFFSET;
    if (isNumbers(pair) && pair.length === 2 && Number.isFinite(pair[0] + pair[1])) continue;
    throw new TypeError(`${subject}.${key}\` is ${describe(pair)}. Use two numbers.`);
  }
}
