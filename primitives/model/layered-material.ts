import {Material, type MaterialOptions, type Texture, type TextureMap} from 'farplane';
import source from '../../shaders/model/layers.fragment.glsl';
import type {Finish} from './gltf/materials';

/** A `mat3` that scales, rotates and offsets UVs as the engine does for its own maps. */
function matrixOf({offset = [0, 0], scale = [1, 1], rotation = 0}: TextureMap): number[] {
  const cosine = Math.cos((rotation * Math.PI) / 180);
  const sine = Math.sin((rotation * Math.PI) / 180);
  return [
    ...[cosine * scale[0], -sine * scale[0], 0],
    ...[sine * scale[1], cosine * scale[1], 0],
    ...[offset[0], offset[1], 1]
  ];
}

/** A material, with a fragment hook for any layers that the engine's own fields cannot state. */
export function createMaterial(options: MaterialOptions, layering: Finish['layering']): Material {
  if (!layering || !options.lit) return new Material(options);
  const uniforms: Record<string, number[]> = {};
  const textures: Record<string, Texture> = {};
  const defines: string[] = [];
  for (const {name: layer, factors, pictures} of layering.layers) {
    uniforms[layer] = factors;
    defines.push(layer.toUpperCase());
    for (const {name} of pictures) {
      const map = layering.maps[name];
      const uv = `(${name}Matrix * vec3(fragment.${map?.uvSet ? 'uv2' : 'uv'}, 1.0)).xy`;
      defines.push(`${name} ${map ? `texture(${name}Map, ${uv})` : 'vec4(1.0)'}`);
      if (!map) continue;
      textures[`${name}Map`] = map.texture;
      uniforms[`${name}Matrix`] = matrixOf(map);
    }
  }
  const fragment = defines.map((define) => `#define ${define}\n`).join('') + source;
  return new Material({...options, ...layering.base, uniforms, textures, glsl: {fragment}});
}
