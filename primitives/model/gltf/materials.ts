import type {MaterialOptions, Texture} from 'farplane';
import {srgbColor} from './colors';
import {lookUp, numberOr, numbersOr} from './lookup';
import type {GltfJson, JsonMaterial, JsonSpecularGlossiness, JsonTextureInfo} from './schema';
import type {Textures} from './textures';

/** A glTF material in the engine's terms. */
export interface Finish {
  readonly options: MaterialOptions;
  /** The same for points and lines without normals, which glTF leaves unlit. */
  readonly unlit: MaterialOptions;
  /** The `TEXCOORD_n` behind each of the engine's two UV sets. The second may be unused. */
  readonly uvSets: readonly [number, number | undefined];
  /** The `TEXCOORD_n` of its normal map, if it has one. */
  readonly normalUvSet: number | undefined;
  /** A texture that only a fragment hook can apply, with its four factors. */
  readonly specularGlossiness?: {texture: Texture; factors: number[]; uvSet: number};
}

type MapName = 'color' | 'normal' | 'occlusion' | 'metallicRoughness' | 'emissive';

/** What a surface that is no metal reflects head-on. */
const DIELECTRIC = 0.04;

/** glTF's default is rough white metal, which is dark wherever there is little to reflect. */
const PLAIN: JsonMaterial = {
  pbrMetallicRoughness: {
    baseColorFactor: [0.7, 0.7, 0.7, 1],
    metallicFactor: 0,
    roughnessFactor: 0.8
  }
};

function uvSetOf(info: JsonTextureInfo): number {
  return info.extensions?.KHR_texture_transform?.texCoord ?? info.texCoord ?? 0;
}

/** Sets 0 and 1 keep their places. Another takes a place that is free, or else falls back on 0. */
function assignUvSets(infos: JsonTextureInfo[]): Finish['uvSets'] {
  const used = new Set(infos.map(uvSetOf));
  const others = [...used].filter((set) => set !== 0 && set !== 1);
  const second = used.has(1) ? 1 : others.shift();
  return [used.has(0) ? 0 : (others.shift() ?? 0), second];
}

/** A surface is as much a metal as its reflection outweighs its diffuse colour. */
function asMetallicRoughness(
  old: JsonSpecularGlossiness,
  subject: string
): JsonMaterial['pbrMetallicRoughness'] {
  const diffuse = numbersOr(old.diffuseFactor, [1, 1, 1, 1], `the \`diffuseFactor\` of ${subject}`);
  const specular = numbersOr(old.specularFactor, [1, 1, 1], `the \`specularFactor\` of ${subject}`);
  const isPainted = old.diffuseTexture ?? old.specularGlossinessTexture;
  const shine = isPainted ? 0 : Math.max(Math.max(...specular) - DIELECTRIC, 0);
  const metallic = shine / (shine + Math.max(...diffuse.slice(0, 3)) + 1e-6);
  return {
    baseColorFactor: diffuse.map((value, i) => value + (i < 3 ? metallic * specular[i] : 0)),
    baseColorTexture: old.diffuseTexture,
    metallicFactor: metallic,
    roughnessFactor: 1 - numberOr(old.glossinessFactor, 1, `the glossiness of ${subject}`, 1)
  };
}

async function readMap(
  textures: Textures,
  name: MapName,
  info: JsonTextureInfo,
  uvSets: Finish['uvSets']
): Promise<[MapName, unknown]> {
  const {offset, scale, rotation = 0} = info.extensions?.KHR_texture_transform ?? {};
  const isColor = name === 'color' || name === 'emissive';
  const strength =
    name === 'normal' ? info.scale : name === 'occlusion' ? info.strength : undefined;
  const map = {
    texture: await textures.texture(info.index, isColor ? 'srgb' : 'linear'),
    uvSet: uvSetOf(info) === uvSets[1] ? 1 : 0,
    ...(offset && {offset}),
    ...(scale && {scale}),
    ...(rotation !== 0 && {rotation: (rotation * 180) / Math.PI}),
    ...(strength !== undefined && {strength})
  };
  return [name, map];
}

/** Reads a material, or gives the plain one for a primitive that has none. */
export async function readFinish(
  json: GltfJson,
  index: number | undefined,
  textures: Textures
): Promise<Finish> {
  const material = index === undefined ? PLAIN : lookUp(json.materials, index, 'material');
  const subject = `material ${index}`;
  const extensions = material.extensions ?? {};
  const lit = !extensions.KHR_materials_unlit;
  const old = extensions.KHR_materials_pbrSpecularGlossiness;
  const pbr = (old ? asMetallicRoughness(old, subject) : material.pbrMetallicRoughness) ?? {};

  const isKnown = (info: JsonTextureInfo | undefined): info is JsonTextureInfo =>
    !!info && textures.sourceOf(info.index) !== undefined;
  const candidates: [MapName, JsonTextureInfo | undefined][] = [
    ['color', pbr.baseColorTexture],
    ['normal', material.normalTexture],
    ['metallicRoughness', pbr.metallicRoughnessTexture],
    ['emissive', material.emissiveTexture],
    ['occlusion', material.occlusionTexture]
  ];
  const maps = candidates
    .slice(0, lit ? undefined : 1)
    .flatMap(([name, info]) => (isKnown(info) ? [{name, info}] : []));
  const glossy = [old?.specularGlossinessTexture].filter(isKnown).filter(() => lit);
  const uvSets = assignUvSets([...maps.map(({info}) => info), ...glossy]);
  const [entries, [specularGlossiness]] = await Promise.all([
    Promise.all(maps.map(({name, info}) => readMap(textures, name, info, uvSets))),
    Promise.all(
      glossy.map(async (info) => ({
        texture: await textures.texture(info.index, 'srgb'),
        factors: [...(old?.specularFactor ?? [1, 1, 1]), old?.glossinessFactor ?? 1],
        uvSet: uvSetOf(info) === uvSets[1] ? 1 : 0
      }))
    )
  ]);

  const emissive = numbersOr(material.emissiveFactor, [0, 0, 0], `the emission of ${subject}`);
  const strength = extensions.KHR_materials_emissive_strength?.emissiveStrength;
  const {alphaMode} = material;
  const options: MaterialOptions = {
    label: typeof material.name === 'string' ? material.name : undefined,
    color: srgbColor(numbersOr(pbr.baseColorFactor, [1, 1, 1, 1], `the colour of ${subject}`)),
    metallic: numberOr(pbr.metallicFactor, 1, `the \`metallicFactor\` of ${subject}`, 1),
    roughness: numberOr(pbr.roughnessFactor, 1, `the \`roughnessFactor\` of ${subject}`, 1),
    emissive: lit ? srgbColor(emissive) : 'black',
    emissiveStrength: numberOr(strength, 1, `the \`emissiveStrength\` of ${subject}`),
    lit,
    blend: alphaMode === 'BLEND' ? 'blend' : alphaMode === 'MASK' ? 'mask' : 'opaque',
    alphaCutoff: numberOr(material.alphaCutoff, 0.5, `the \`alphaCutoff\` of ${subject}`, 1),
    doubleSided: material.doubleSided === true,
    ...(entries.length > 0 && {maps: Object.fromEntries(entries)})
  };
  const normal = maps.find(({name}) => name === 'normal');
  return {
    options,
    unlit: {...options, lit: false},
    uvSets,
    normalUvSet: normal && uvSetOf(normal.info),
    specularGlossiness
  };
}
