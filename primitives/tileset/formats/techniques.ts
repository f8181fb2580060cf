import type {GltfJson} from '../../model/gltf';
import type {JsonTextureInfo} from '../../model/gltf/schema';
import {isNumberList} from '../tree/volumes';

interface TechniqueUse {
  KHR_techniques_webgl?: {values?: Record<string, unknown>};
}

const isTexture = (value: unknown): value is JsonTextureInfo =>
  typeof (value as JsonTextureInfo | null)?.index === 'number';

/**
 * Tiles that were converted from glTF 1.0 bring shaders of their own, which are never run. Their
 * diffuse colour and texture become a matt material.
 */
export function replaceTechniques({materials}: GltfJson): void {
  for (const material of Array.isArray(materials) ? materials : []) {
    const use = (material?.extensions as TechniqueUse | undefined)?.KHR_techniques_webgl;
    if (!use || material.pbrMetallicRoughness) continue;
    const values = Object.entries(use.values ?? {});
    const diffuse = values.filter(([name]) => /diffuse/i.test(name));
    const texture = [...diffuse, ...values].map(([, value]) => value).find(isTexture);
    const color = diffuse.map(([, value]) => value).find((value) => isNumberList(value, 4));
    material.pbrMetallicRoughness = {
      baseColorTexture: texture,
      baseColorFactor: texture ? undefined : color,
      metallicFactor: 0
    };
  }
}
