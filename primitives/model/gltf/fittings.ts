import {srgbColor} from './colors';
import {lookUp, numberOr, numbersOr} from './lookup';
import {nameOf} from './nodes';
import type {GltfJson} from './schema';

/** A light of `KHR_lights_punctual`. It shines along its node's -Z. */
export interface NodeLight {
  readonly node: number;
  readonly type: 'point' | 'spot' | 'directional';
  readonly color: number[];
  /** Candela, or lux for a directional light. */
  readonly intensity: number;
  readonly range: number;
  /** Degrees from the axis. */
  readonly angle: number;
  readonly innerAngle: number;
}

/** A camera. It looks along its node's -Z. */
export interface NodeCamera {
  readonly node: number;
  readonly name: string;
  readonly fovy: number | undefined;
  readonly orthographicHeight: number | undefined;
}

const TYPES = ['point', 'spot', 'directional'] as const;
/** In lux, about a tenth of full moonlight. A light without a range ends where it is this faint. */
const FAINTEST = 0.02;

const degrees = (radians: number): number => (radians * 180) / Math.PI;

export function readLights({nodes, extensions}: GltfJson): NodeLight[] {
  return (nodes ?? []).flatMap((definition, node) => {
    const index = definition.extensions?.KHR_lights_punctual?.light;
    if (index === undefined) return [];
    const light = lookUp(extensions?.KHR_lights_punctual?.lights, index, 'light');
    const subject = `a value of light ${index}`;
    const type = TYPES.find((name) => name === light.type);
    const intensity = numberOr(light.intensity, 1, subject);
    if (!type || intensity === 0) return [];
    const outer = numberOr(
      light.spot?.outerConeAngle || undefined,
      Math.PI / 4,
      subject,
      Math.PI / 2
    );
    return {
      node,
      type,
      color: srgbColor(numbersOr(light.color, [1, 1, 1], subject)),
      intensity,
      range: numberOr(light.range, 0, subject) || Math.sqrt(intensity / FAINTEST),
      angle: degrees(outer),
      innerAngle: degrees(numberOr(light.spot?.innerConeAngle, 0, subject, outer))
    };
  });
}

export function readCameras({nodes, cameras}: GltfJson): NodeCamera[] {
  return (nodes ?? []).flatMap((definition, node) => {
    if (definition.camera === undefined) return [];
    const camera = lookUp(cameras, definition.camera, 'camera');
    const {perspective, orthographic} = camera;
    return {
      node,
      name: nameOf(definition) || nameOf(camera),
      fovy: perspective && degrees(perspective.yfov),
      orthographicHeight: orthographic && 2 * Math.abs(orthographic.ymag)
    };
  });
}
