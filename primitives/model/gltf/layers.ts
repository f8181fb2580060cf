import {numberOr, numbersOr} from './lookup';
import type {JsonMaterial, JsonTextureInfo} from './schema';

/** A material extension that only shaders/model/layers.fragment.glsl can apply. */
export interface Layer {
  /** Of its uniform. */
  readonly name: string;
  readonly factors: number[];
  /** Every picture that the shader reads for it, by glTF's name. */
  readonly pictures: readonly {name: string; isColor: boolean; info?: JsonTextureInfo}[];
}

interface Fields {
  number(this: void, key: string, fallback: number, max?: number): number;
  color(this: void, key: string, fallback: number): number[];
}

interface LayerKind {
  extension: string;
  pictures: string[];
  /** The four numbers of its uniform, or false where it changes nothing. */
  factors: (fields: Fields, material: JsonMaterial) => number[] | false;
}

const KINDS: Record<string, LayerKind> = {
  glossiness: {
    extension: 'KHR_materials_pbrSpecularGlossiness',
    pictures: ['specularGlossinessTexture'],
    factors: ({number, color}) => [...color('specularFactor', 1), number('glossinessFactor', 1, 1)]
  },
  transmission: {
    extension: 'KHR_materials_transmission',
    pictures: ['transmissionTexture'],
    factors: ({number}, {alphaMode = 'OPAQUE'}) =>
      number('transmissionFactor', 0) > 0 && [
        number('transmissionFactor', 0, 1),
        Number(alphaMode === 'OPAQUE'),
        0,
        0
      ]
  },
  refraction: {
    extension: 'KHR_materials_ior',
    pictures: [],
    factors: ({number}) => {
      const ior = number('ior', 1.5);
      return ior > 1.5 && Array<number>(4).fill(((ior - 1) / (ior + 1)) ** 2);
    }
  },
  iridescence: {
    extension: 'KHR_materials_iridescence',
    pictures: ['iridescenceTexture', 'iridescenceThicknessTexture'],
    factors: ({number}) =>
      number('iridescenceFactor', 0) > 0 && [
        number('iridescenceFactor', 0, 1),
        Math.max(number('iridescenceIor', 1.3), 1),
        number('iridescenceThicknessMinimum', 100),
        number('iridescenceThicknessMaximum', 400)
      ]
  },
  volume: {
    extension: 'KHR_materials_volume',
    pictures: ['thicknessTexture'],
    factors: ({number, color}, {extensions}) =>
      !!extensions?.KHR_materials_transmission &&
      number('attenuationDistance', 0) > 0 && [
        ...color('attenuationColor', 1),
        number('thicknessFactor', 0) / number('attenuationDistance', 0)
      ]
  },
  sheen: {
    extension: 'KHR_materials_sheen',
    pictures: ['sheenColorTexture'],
    factors: ({number, color}) => [
      ...color('sheenColorFactor', 0),
      number('sheenRoughnessFactor', 0, 1)
    ]
  },
  specular: {
    extension: 'KHR_materials_specular',
    pictures: ['specularTexture', 'specularColorTexture'],
    factors: ({number, color}) => [
      ...color('specularColorFactor', 1),
      number('specularFactor', 1, 1)
    ]
  },
  clearcoat: {
    extension: 'KHR_materials_clearcoat',
    pictures: ['clearcoatTexture', 'clearcoatRoughnessTexture'],
    factors: ({number}) =>
      number('clearcoatFactor', 0) > 0 && [
        number('clearcoatFactor', 0, 1),
        number('clearcoatRoughnessFactor', 0, 1),
        0,
        0
      ]
  }
};

export const LAYER_EXTENSIONS = Object.values(KINDS).map(({extension}) => extension);

/** The layers of a material, with those that change its look most coming first. */
export function readLayers(material: JsonMaterial, subject: string): Layer[] {
  const extensions = (material.extensions ?? {}) as Record<string, Record<string, unknown>>;
  return Object.entries(KINDS).flatMap(([name, kind]) => {
    const json = extensions[kind.extension];
    if (!json) return [];
    const fields: Fields = {
      number: (key, fallback, max) =>
        numberOr(json[key], fallback, `the \`${key}\` of ${subject}`, max),
      color: (key, level) =>
        numbersOr(json[key], [level, level, level], `the \`${key}\` of ${subject}`)
    };
    const factors = kind.factors(fields, material);
    const pictures = kind.pictures.map((key) => ({
      name: key,
      isColor: /Color|Glossiness/.test(key),
      info: json[key] as JsonTextureInfo | undefined
    }));
    return factors ? [{name, factors, pictures}] : [];
  });
}
