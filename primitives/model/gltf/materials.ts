import type {MaterialOptions, TextureMap} from 'farplane';
import {srgbColor} from './colors';
import {readLayers, type Layer} from './layers';
import {lookUp, numberOr, numbersOr} from './lookup';
import type {GltfJson, JsonMaterial, JsonSpecularGlossiness, JsonTextureInfo} from './schema';
import type {Textures} from './textures';

/** What a material asks of the vertices. */
export interface UvLayout {
  /** The `TEXCOORD_n` behind each of the engine's two UV sets. The second may be unused. */
  readonly uvSets: readonly [number, number | undefined];
  /** The `TEXCOORD_n` of its normal map, if it has one. */
  readonly normalUvSet: number | undefined;
}

/** A glTF material in the engine's terms. */
export interface Finish {
  readonly options: MaterialOptions;
  /** The same for points and lines without normals, which glTF leaves unlit. */
  readonly unlit: MaterialOptions;
  /** What only a fragment hook can apply, if anything. Without it, `options` come close. */
  readonly layering?: {
    layers: readonly Layer[];
    maps: Partial<Record<string, TextureMap>>;
    /** The options that the hook wants in place of the others. */
    base: MaterialOptions;
  };
}

/** A texture that a material uses, by the name of its map. */
interface Use {
  name: string;
  isColor: boolean;
  info: JsonTextureInfo;
}

/** Of a material's 8 textures, skins and morphs may take two. */
const MAX_PICTURES = 6;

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

/** The same in white, which leaves vertex colours as they are. */
const PAINTED: JsonMaterial = {pbrMetallicRoughness: {metallicFactor: 0, roughnessFactor: 0.8}};

/** The index of a material, or what stands in for one that a primitive lacks. */
export type MaterialChoice = number | 'plain' | 'painted';

function uvSetOf(info: JsonTextureInfo): number {
  return info.extensions?.KHR_texture_transform?.texCoord ?? info.texCoord ?? 0;
}

/** Sets 0 and 1 keep their places. Another takes a place that is free, or else falls back on 0. */
function assignUvSets(infos: JsonTextureInfo[]): UvLayout['uvSets'] {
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

async function readMaps(
  textures: Textures,
  uses: Use[],
  uvSets: UvLayout['uvSets'],
  subject: string
): Promise<Record<string, TextureMap>> {
  const entries = uses.map(async ({name, isColor, info}) => {
    const field = `a value of the ${name} map of ${subject}`;
    const {offset, scale, rotation = 0} = info.extensions?.KHR_texture_transform ?? {};
    const strength = name === 'normal' ? info.scale : name === 'occlusion' ? info.strength : 1;
    const [radians, factor] = numbersOr([rotation, strength ?? 1], [0, 1], field);
    const map = {
      uvSet: uvSetOf(info) === uvSets[1] ? 1 : 0,
      offset: numbersOr(offset, [0, 0], field),
      scale: numbersOr(scale, [1, 1], field),
      rotation: (radians * 180) / Math.PI,
      strength: factor,
      texture: await textures.texture(info.index, isColor ? 'srgb' : 'linear')
    };
    return [name, map] as const;
  });
  return Object.fromEntries(await Promise.all(entries));
}

/** The layout comes at once, so that vertices are decoded while the pictures load. */
export function readMaterial(
  json: GltfJson,
  index: MaterialChoice,
  textures: Textures
): {layout: UvLayout; finish: Promise<Finish>} {
  const material =
    index === 'plain'
      ? PLAIN
      : index === 'painted'
        ? PAINTED
        : lookUp(json.materials, index, 'material');
  const subject = `material ${index}`;
  const extensions = material.extensions ?? {};
  const lit = !extensions.KHR_materials_unlit;
  const old = extensions.KHR_materials_pbrSpecularGlossiness;
  const pbr = (old ? asMetallicRoughness(old, subject) : material.pbrMetallicRoughness) ?? {};

  const isKnown = (use: Partial<Use>): use is Use =>
    !!use.info && textures.sourceOf(use.info.index) !== undefined;
  const uses = [
    {name: 'color', isColor: true, info: pbr.baseColorTexture},
    {name: 'normal', isColor: false, info: material.normalTexture},
    {name: 'metallicRoughness', isColor: false, info: pbr.metallicRoughnessTexture},
    {name: 'emissive', isColor: true, info: material.emissiveTexture},
    {name: 'occlusion', isColor: false, info: material.occlusionTexture}
  ]
    .slice(0, lit ? undefined : 1)
    .filter(isKnown);
  const layers = lit ? readLayers(material, subject) : [];
  const layerUses = layers
    .flatMap(({pictures}) => pictures)
    .filter(isKnown)
    .slice(0, MAX_PICTURES - uses.length);
  const uvSets = assignUvSets([...uses, ...layerUses].map(({info}) => info));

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
    doubleSided: material.doubleSided === true
  };
  const normal = uses.find(({name}) => name === 'normal');
  const base: MaterialOptions = {
    ...(old && {color: srgbColor(old.diffuseFactor ?? [1, 1, 1, 1])}),
    ...(layers.some(({name}) => name === 'transmission') && {blend: 'blend'})
  };
  const loads = [uses, layerUses].map((some) => readMaps(textures, some, uvSets, subject));
  return {
    layout: {uvSets, normalUvSet: normal && uvSetOf(normal.info)},
    finish: Promise.all(loads).then(([maps, layerMaps]) => {
      if (uses.length > 0) options.maps = maps;
      const layering = layers.length > 0 ? {layers, maps: layerMaps, base} : undefined;
      return {options, unlit: {...options, lit: false}, layering};
    })
  };
}
