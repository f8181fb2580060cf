import {Material, Texture, type MaterialOptions, type Matrix4} from 'farplane';
import styleSource from '../../../shaders/tileset/style.glsl';
import fragmentSource from '../../../shaders/tileset/tile.fragment.glsl';
import vertexSource from '../../../shaders/tileset/tile.vertex.glsl';
import type {Part} from '../formats/part';
import type {Look} from './look';
import type {StyleTable} from './style-table';
import {texturesOf} from './users';

/** How a part's material is to differ from the plain one. */
export interface Variant {
  styles?: StyleTable;
  /** Whether it draws the features that a style has made translucent, and no others. */
  isVeil?: boolean;
  /** Only what this puts within the cube from -1 to 1 is drawn. */
  cubeFromModel?: Matrix4;
}

/** Photographed tiles are unlit and have shadows of their own, so the sun's only dim them. */
const UNLIT_SHADOW_STRENGTH = 0.6;
const MAX_SHARED_MATERIALS = 1024;
/** Between the highest translucent alpha of a byte and 1. */
const ALMOST_OPAQUE = 0.998;

const textured = /* @__PURE__ */ new WeakMap<Texture, Map<string, Material>>();
const serials = /* @__PURE__ */ new WeakMap<Texture, number>();
let nextSerial = 0;

export function isPointCloud({geometry}: Part): boolean {
  return geometry.topology === 'point-list';
}

/** The gap between points that cover a surface as large as the largest face of their bounds. */
function spacingOf({geometry: {positions}}: Part): number {
  const sides = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < positions.length; i += 3) {
      if (positions[i] < low) low = positions[i];
      if (positions[i] > high) high = positions[i];
    }
    return high - low;
  });
  const [, middling, longest] = sides.sort((a, b) => a - b);
  return Math.sqrt((middling * longest) / (positions.length / 3)) || 0;
}

function optionsOf(
  part: Part,
  look: Look,
  {styles, isVeil, cubeFromModel}: Variant
): MaterialOptions {
  const {features, material, geometry} = part;
  const options = {...material, shadowStrength: UNLIT_SHADOW_STRENGTH};
  const uniforms: NonNullable<MaterialOptions['uniforms']> = {};
  const textures: NonNullable<MaterialOptions['textures']> = {};
  const defines: string[] = [];

  if (features && (styles || features.by !== 'instance')) {
    defines.push(`BY_${features.by.toUpperCase()}`);
  }
  if (features?.by === 'texture') {
    textures.featureIds = features.texture;
    Object.assign(uniforms, {idWeights: features.weights, noFeature: features.none});
  }
  if (isPointCloud(part)) {
    defines.push('POINTS');
    Object.assign(uniforms, {pointSizes: look.pointSizes, pointSpacing: spacingOf(part)});
    if (!geometry.normals) options.lit = false;
  }
  if (cubeFromModel) {
    defines.push('CLIPPED');
    uniforms.cubeFromModel = cubeFromModel;
  }
  if (styles) {
    defines.push('STYLED');
    textures.styles = styles.texture;
    uniforms.styleCount = {type: 'int', value: styles.count};
    const isBlended = material.blend === 'blend';
    uniforms.alphaRange = isVeil ? [0, ALMOST_OPAQUE] : [isBlended ? 0 : ALMOST_OPAQUE, 1];
    if (isVeil) options.blend = 'blend';
    if (isVeil && material.blend !== 'mask') defines.push('IGNORES_ALPHA');
  }
  if (defines.length === 0) return options;

  const head =
    defines.map((name) => `#define ${name}\n`).join('') + (styles ? `${styleSource}\n` : '');
  const needsFragmentHook = defines.some((name) => name !== 'BY_VERTEX');
  const fragment = needsFragmentHook ? head + fragmentSource : undefined;
  return {...options, uniforms, textures, glsl: {vertex: head + vertexSource, fragment}};
}

/** Those with a texture are kept with that, and go when it does. */
function sharedMaterialsFor(part: Part, look: Look): Map<string, Material> {
  const [texture] = texturesOf(part.material);
  if (!texture) return look.materials;
  const materials = textured.get(texture) ?? new Map<string, Material>();
  textured.set(texture, materials);
  return materials;
}

function withSerials(_key: string, value: unknown): unknown {
  if (!(value instanceof Texture)) return value;
  if (!serials.has(value)) serials.set(value, nextSerial++);
  return serials.get(value);
}

/** Tiles whose materials are alike get the same one, and so are drawn together. */
export function createMaterial(part: Part, look: Look, variant: Variant = {}): Material {
  const options = optionsOf(part, look, variant);
  if (Object.keys(options.uniforms ?? {}).length > 0) return new Material(options);

  const materials = sharedMaterialsFor(part, look);
  const key = JSON.stringify([part.material, part.features?.by === 'vertex'], withSerials);
  const material = materials.get(key) ?? new Material(options);
  if (materials.size >= MAX_SHARED_MATERIALS) materials.clear();
  materials.set(key, material);
  return material;
}
