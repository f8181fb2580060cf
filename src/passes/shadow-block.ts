import pcf from '../../shaders/shadows/pcf.glsl';
import sample from '../../shaders/shadows/sample.glsl';
import shadows from '../../shaders/shadows/shadows.glsl';
import variance from '../../shaders/shadows/variance.glsl';
import {blockSource, type UniformBlock} from '../gpu/uniform-block';
import {cornerOf} from '../lighting/shadows/atlas-layout';
import {CASCADE_CORE} from '../lighting/shadows/cascades';
import {NEAR_SHARE, SUNWARD_REACH, type ShadowMap} from '../lighting/shadows/shadow-map';
import {MAX_MAPS, type ShadowPlan} from '../lighting/shadows/shadow-plan';
import {MAX_CASCADES, type ShadowFilter} from '../lighting/shadows/shadow-settings';
import type {ShadowSource} from '../lighting/shadows/shadow-source';
import type {View} from '../visibility/view';

/*
 * The vectors of a map. Positions are relative to the camera that is drawn.
 *
 *   0, 1, 2   its right, up and forward axis, each with the camera's place along it
 *   3         its centre in the atlas and half its side, in texels; texels a metre
 *   4         the scale of its depths; softness; bias; how many maps its light has
 */
const MAP_VECTORS = 5;

export const SHADOW_BLOCK = {
  block: 'fp_Shadows',
  instance: 'fp_shadows',
  fields: {
    texelSize: 'vec2',
    /** The number of the filter that the atlas is made for, or 0 for no shadows. */
    method: 'float',
    cascades: 'float',
    reach: 'vec4',
    spheres: ['vec4', MAX_CASCADES],
    maps: ['vec4', MAP_VECTORS * MAX_MAPS]
  }
} as const;

export type ShadowBlock = UniformBlock<keyof typeof SHADOW_BLOCK.fields>;

const METHODS = {pcf: 1, variance: 2};
const sources: Partial<Record<ShadowFilter, string>> = {};

/** What a depth buffer holds at a depth of zero or, in perspective, of infinity. */
export function depthOffsetOf(isOrthographic: boolean): number {
  return isOrthographic ? SUNWARD_REACH / (SUNWARD_REACH + 1) : 1 / (1 - NEAR_SHARE);
}

/** What is added to that for each metre or, in perspective, each inverse metre. */
export function depthScaleOf({orthographic, near, far}: View): number {
  return (orthographic ? 1 : -far * near) / (far - near);
}

/** The GLSL by which programs read the atlas. */
export function shadowSource(filter: ShadowFilter): string {
  return (sources[filter] ??=
    `#define FP_SHADOWS ${METHODS[filter]}.0\n` +
    `#define FP_MAP_VECTORS ${MAP_VECTORS}\n` +
    `#define FP_CASCADE_CORE ${CASCADE_CORE}\n` +
    `#define FP_SUN_CODE ${depthOffsetOf(true)}\n` +
    `#define FP_LAMP_CODE ${depthOffsetOf(false)}\n` +
    blockSource(SHADOW_BLOCK) +
    sample +
    (filter === 'pcf' ? pcf : variance) +
    shadows);
}

/** Describes the atlas to the programs that draw from an eye. */
export function writeShadowBlock(
  {values}: ShadowBlock,
  plan: ShadowPlan,
  filter: ShadowFilter,
  eye: Float64Array
): void {
  const {layout, sun} = plan;
  const {spheres, reach} = sun.cascades;
  values.texelSize[0] = 1 / layout.width;
  values.texelSize[1] = 1 / layout.height;
  values.method[0] = METHODS[filter];
  values.cascades[0] = sun.maps.length;
  for (let i = 0; i < spheres.length; i++) values.spheres[i] = spheres[i] - (eye[i & 3] ?? 0);
  for (let i = 0; i < reach.length; i++) values.reach[i] = reach[i] - (eye[i] ?? 0);
  let at = 0;
  for (const source of plan.sources) {
    for (const map of source.maps) writeMap(values.maps, 4 * MAP_VECTORS * at++, map, source, eye);
  }
}

function writeMap(
  vectors: Float32Array,
  at: number,
  map: ShadowMap,
  {settings, maps}: ShadowSource,
  eye: Float64Array
): void {
  const {view, size} = map;
  for (const axis of [view.right, view.up, view.forward]) {
    let along = 0;
    for (let i = 0; i < 3; i++) along += axis[i] * (eye[i] - view.eye[i]);
    vectors.set(axis, at);
    vectors[at + 3] = along;
    at += 4;
  }
  vectors[at++] = cornerOf(map, 0) + size / 2;
  vectors[at++] = cornerOf(map, 1) + size / 2;
  vectors[at++] = size / 2;
  vectors[at++] = view.pixelScale;
  vectors[at++] = depthScaleOf(view);
  vectors[at++] = settings.softness;
  vectors[at++] = settings.bias;
  vectors[at] = maps.length;
}
