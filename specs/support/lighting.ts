import {DirectionalLight, Material, SpotLight, Texture} from 'farplane';
import {createScene} from './scene';

/** A scene with no daylight and no tone mapping, in which a luminance of 1 cd/m² is white. */
export function createNight(options = {}) {
  const scene = createScene(options);
  scene.sun.illuminance = 0;
  scene.ambient.illuminance = 0;
  scene.toneMapping = 'none';
  scene.exposure.ev100 = -Math.log2(1.2);
  return scene;
}

/** The linear value of an sRGB byte, by IEC 61966-2-1. */
export function linearOf(byte) {
  const value = byte / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const unit = (v) => v.map((value) => value / Math.hypot(...v));
const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);

/** Lux across the beam and the way to the light, by KHR_lights_punctual. */
function beamOf(light, point) {
  if (light instanceof DirectionalLight) {
    return {lux: light.illuminance, toLight: [...light.direction].map((value) => -value)};
  }
  const offset = point.map((value, i) => light.position[i] - value);
  const squared = dot(offset, offset);
  if (squared >= light.range ** 2) return undefined;
  const toLight = unit(offset);
  let lux = (light.intensity * (1 - (squared / light.range ** 2) ** 2)) / squared;
  if (light instanceof SpotLight) {
    const rim = cosine(light.angle);
    const ramp = (-dot(light.direction, toLight) - rim) / (cosine(light.innerAngle) - rim);
    lux *= Math.min(Math.max(ramp, 0), 1) ** 2;
  }
  return {lux, toLight};
}

/**
 * The luminance of a white dielectric of roughness 1, by appendix B of the glTF specification:
 * a plain loop over every light. `lights` have linear `channels`.
 */
export function luminanceOf(lights, {point, normal, toEye}) {
  const sum = [0, 0, 0];
  for (const light of lights) {
    const beam = beamOf(light, point);
    const nl = beam ? dot(normal, beam.toLight) : 0;
    if (nl <= 0) continue;
    const halfway = unit(toEye.map((value, i) => value + beam.toLight[i]));
    const fresnel = 0.04 + 0.96 * (1 - dot(toEye, halfway)) ** 5;
    const specular = 0.5 / (nl + dot(normal, toEye));
    const reflected = (beam.lux * nl * (1 - fresnel + fresnel * specular)) / Math.PI;
    for (let i = 0; i < 3; i++) sum[i] += reflected * (light.channels?.[i] ?? 1);
  }
  return sum;
}

/** The same loop as an unlit material, for an eye at the origin. It sees the rasteriser's positions. */
export function loopOverAll(lights) {
  const rows = lights.flatMap((light) => {
    const {position, direction = [0, 0, 0], channels = [1, 1, 1]} = light;
    const place = position ? [...position, Math.min(light.range, 1e9)] : [0, 0, 0, 0];
    const shine = channels.map((value) => value * (light.intensity ?? light.illuminance));
    const [inner, rim] = light.angle ? [cosine(light.innerAngle), cosine(light.angle)] : [-1, -2];
    return [...place, ...shine, inner, ...direction, rim];
  });
  const table = {data: Float32Array.from(rows), width: 3, height: lights.length};
  const fragment = `
    void fragmentMain(in Fragment fragment, inout Surface surface) {
      vec3 toEye = towardsEye(fragment), sum = vec3(0.0);
      for (int i = 0; i < textureSize(table, 0).y; i++) {
        vec4 place = texelFetch(table, ivec2(0, i), 0);
        vec4 shine = texelFetch(table, ivec2(1, i), 0);
        vec4 aim = texelFetch(table, ivec2(2, i), 0);
        vec3 toLight = -aim.xyz, lux = shine.rgb;
        if (place.w > 0.0) {
          float away = distance(place.xyz, fragment.position);
          toLight = (place.xyz - fragment.position) / away;
          float cone = clamp((dot(aim.xyz, -toLight) - aim.w) / (shine.w - aim.w), 0.0, 1.0);
          lux *= cone * cone * max(1.0 - pow(away / place.w, 4.0), 0.0) / (away * away);
        }
        float nl = max(dot(fragment.normal, toLight), 0.0);
        float fresnel = 0.04 + 0.96 * pow(max(1.0 - dot(toEye, normalize(toEye + toLight)), 0.0), 5.0);
        sum += lux * nl * mix(1.0, 0.5 / (nl + dot(fragment.normal, toEye)), fresnel) / 3.14159265;
      }
      surface.color.rgb = sum;
    }`;
  const textures = {table: new Texture({...table, filter: 'nearest'})};
  return new Material({lit: false, textures, glsl: {fragment}});
}
