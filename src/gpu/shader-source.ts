import ambient from '../../shaders/material/ambient.glsl';
import atmosphereHeader from '../../shaders/material/atmosphere-header.glsl';
import colorSpace from '../../shaders/material/color-space.glsl';
import fragmentHeader from '../../shaders/material/fragment-header.glsl';
import fragmentMain from '../../shaders/material/fragment-main.glsl';
import lighting from '../../shaders/material/lighting.glsl';
import mapFragment from '../../shaders/material/map-fragment.glsl';
import mapVertex from '../../shaders/material/map-vertex.glsl';
import maps from '../../shaders/material/maps.glsl';
import radiance from '../../shaders/material/radiance.glsl';
import vertexHeader from '../../shaders/material/vertex-header.glsl';
import vertexMain from '../../shaders/material/vertex-main.glsl';
import writeColor from '../../shaders/material/write-color.glsl';
import horizon from '../../shaders/shadows/horizon.glsl';
import type {Material} from '../commands/material';
import {CELL_SIZE} from '../commands/records';
import {declarationsOf} from '../commands/shader-inputs';
import {ECCENTRICITY_SQUARED} from '../geo/coordinates';
import {WGS84} from '../geo/wgs84';
import {FRAME_BLOCK} from './frame-block';
import {OVERLAY_PASS, type ShaderPass} from './shader-pass';
import type {Shading} from './shading';
import {blockSource} from './uniform-block';
import {LOCATIONS, PART_LOCATION, type VertexLayout} from './vertex-layout';
import {ROW_BITS} from './word-texture';

/** How many ranges one multi-draw takes. */
export const MAX_RANGES = 64;

// Flags of a draw.
export const DRAW_INSTANCES = 1;
export const DRAW_SKIP_MIRRORED = 2;
export const DRAW_SKIP_UNMIRRORED = 4;
export const DRAW_UNSHADOWED = 8;

/** The source-string numbers under which the compiler reports an author's lines. */
export const HOOK_SOURCES = {vertex: 1, fragment: 2} as const;

const VERSION = '#version 300 es\n';
const PRECISION = 'precision highp float;\nprecision highp int;\nprecision highp sampler2D;\n';
export const SHADER_PREAMBLE = VERSION + PRECISION;

/** It comes last: Firefox sets every output to zero at its top, also those declared below it. */
const MAIN = '\nvoid main() { fp_main(); }\n';

/** CSS pixels. */
const POINT_SIZE = '4.0';

const ELLIPSOID = {
  radius: WGS84.equatorialRadius.toFixed(1),
  eccentricity_squared: ECCENTRICITY_SQUARED
};

function define(values: Record<string, string | number | boolean>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== false)
    .map(([name, value]) => `#define FP_${name.toUpperCase()} ${value === true ? '' : value}\n`)
    .join('');
}

/** The author's text goes in as it is, numbered from its own first line. */
function hook(material: Material, stage: keyof typeof HOOK_SOURCES): string {
  const text = material.glsl[stage];
  if (!text) return '';
  return `#define FP_HAS_HOOK\n#line 1 ${HOOK_SOURCES[stage]}\n${text}\n#line 1 0\n`;
}

/** Defines `fp_radiance`. */
function lightingOf(shading: Shading): string {
  const air = shading.parts.atmosphere ? define({atmosphere: true}) + atmosphereHeader : '';
  return air + horizon + shading.lightSource + ambient + lighting + radiance;
}

/** Defines `fp_unlitShade`, for an unlit material that shows the sun's shadow. */
function unlitShadeOf({shadowStrength}: Material, {parts: {shadows}}: Shading): string {
  return shadows ? define({shadow_strength: shadowStrength.toFixed(4)}) + horizon + shadows : '';
}

/** Defines `fp_writeColor`. */
function writerOf({hdr, parts: {toneMapping = ''}}: Shading): string {
  return define({hdr, has_tone_map: toneMapping !== ''}) + toneMapping + writeColor;
}

/** What a full-screen shader needs to light surfaces and write them just as a material does. */
export function composeScreenLighting(shading: Shading): string {
  return fragmentHeader + lightingOf(shading) + writerOf(shading);
}

/** Composes the two shaders of one pass around a material's hooks. */
export function composeShaders(
  material: Material,
  layout: VertexLayout,
  pass: ShaderPass,
  shading: Shading,
  multiDraw: boolean
): {vertex: string; fragment: string} {
  const lit = pass.lights?.(material, layout) ?? false;
  const {mapNames} = material;
  const shared =
    PRECISION +
    layout.defines +
    (pass.role === 'shadow' ? '#define SHADOW_PASS\n' : '') +
    define({
      [pass.name]: true,
      lit,
      wants_light: material.lit,
      tone_mapped: String(material.toneMapped),
      own_environment: !!material.environment,
      transmission: material.transmission > 0 && material.transmission.toFixed(4),
      ior: material.transmission > 0 && material.ior.toFixed(4),
      mask: material.blend === 'mask',
      additive: material.blend === 'additive',
      translucent: material.translucent,
      // A flat varying is costly on Direct3D and Metal.
      names_feature: material.glsl.vertex?.includes('.feature') ?? false,
      draw_unshadowed: DRAW_UNSHADOWED,
      finishes_vertex: !!pass.vertex,
      map_count: mapNames.length > 0 && mapNames.length,
      ...Object.fromEntries(mapNames.map((name, index) => [`${name}_map`, index]))
    }) +
    blockSource(FRAME_BLOCK) +
    colorSpace +
    declarationsOf(material);

  const vertex =
    VERSION +
    (multiDraw ? '#extension GL_ANGLE_multi_draw : require\n' : '') +
    shared +
    define({
      ...LOCATIONS,
      parts: PART_LOCATION,
      range: multiDraw ? 'gl_DrawID' : 0,
      max_ranges: MAX_RANGES,
      row_bits: ROW_BITS,
      cell_size: CELL_SIZE.toFixed(1),
      point_size: POINT_SIZE,
      draw_instances: DRAW_INSTANCES,
      draw_skip_mirrored: DRAW_SKIP_MIRRORED,
      draw_skip_unmirrored: DRAW_SKIP_UNMIRRORED
    }) +
    layout.declarations +
    vertexHeader +
    (layout.isOnMap ? define(ELLIPSOID) + mapVertex : '') +
    hook(material, 'vertex') +
    vertexMain +
    (pass.vertex ?? '') +
    MAIN;

  const fragment =
    VERSION +
    shared +
    fragmentHeader +
    (layout.isOnMap ? mapFragment : '') +
    (lit ? lightingOf(shading) : unlitShadeOf(material, shading)) +
    (mapNames.length > 0 ? maps : '') +
    hook(material, 'fragment') +
    fragmentMain +
    (pass.writesScene || pass === OVERLAY_PASS ? writerOf(shading) : '') +
    pass.fragment +
    MAIN;
  return {vertex, fragment};
}
