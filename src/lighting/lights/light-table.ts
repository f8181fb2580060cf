import {withCapacity} from '../../commands/numbers';
import {DEGREE} from '../../geo/coordinates';
import type {View} from '../../visibility/view';
import type {Lamp} from '../shadows/lamp-shadows';
import {DirectionalLight} from './light';
import type {LightIndex, PlacedLight} from './light-index';
import {SpotLight, type LocalLight} from './local-lights';
import type {VisibleLights} from './visible-lights';

/*
 * The texels of a light, as shaders/lights/lights.glsl reads them.
 *
 *   0   its place from the origin, and 1 / range²; or the way to it, and 0
 *   1   its colour times its intensity over π, and twice its first shadow map plus one, plus
 *       whether it has a cone
 *   2   its cone: the strength towards a unit vector is the square of dot(xyz, vector) + w
 */
export const LIGHT_TEXELS = 3;
const WORDS = 4 * LIGHT_TEXELS;

/** Metres that the eye may stray from the origin: float32 then holds a tenth of a millimetre. */
const ORIGIN_REACH = 1024;
/** Above zero, which marks a directional light, and yet with no effect. */
const LEAST_FADE = 1e-30;

/** The lights as a shader reads them. Only those that are seen and have changed are packed. */
export class LightTable {
  words = new Uint32Array(0);
  texelCount = 0;
  readonly origin = new Float64Array(3);
  /** The slots that the last `pack` wrote. */
  written = new Uint32Array(0);
  writtenCount = 0;
  private floats = new Float32Array(0);
  /** By slot: the revision that it holds, or 0, and with which shadow map. */
  private revisions = new Float64Array(0);
  private shadowMaps = new Int32Array(0);

  pack(
    {placed}: LightIndex,
    visible: VisibleLights,
    view: View,
    shadowMaps: ReadonlyMap<Lamp, number>
  ): void {
    this.reserve(placed.length);
    this.followEye(view, visible);
    const {revisions, written} = this;
    this.writtenCount = 0;
    for (let i = 0; i < visible.count; i++) {
      const slot = visible.slots[i];
      const entry = placed[slot] as PlacedLight;
      const light = entry.light as LocalLight;
      const map = light.castShadow ? (shadowMaps.get(light) ?? -1) : -1;
      if (revisions[slot] === entry.revision && this.shadowMaps[slot] === map) continue;
      revisions[slot] = entry.revision;
      this.shadowMaps[slot] = map;
      this.write(entry, map);
      written[this.writtenCount++] = slot;
    }
  }

  private reserve(slots: number): void {
    this.texelCount = slots * LIGHT_TEXELS;
    this.words = withCapacity(this.words, slots * WORDS);
    if (this.floats.buffer !== this.words.buffer) this.floats = new Float32Array(this.words.buffer);
    this.revisions = withCapacity(this.revisions, slots);
    this.shadowMaps = withCapacity(this.shadowMaps, slots);
    this.written = withCapacity(this.written, slots);
  }

  /** Far from all lights, a fragment's own position is coarse, and the origin may lag as much. */
  private followEye({eye}: View, {spheres, count}: VisibleLights): void {
    const {origin} = this;
    let away = 0;
    for (let i = 0; i < 3; i++) away = Math.max(away, Math.abs(eye[i] - origin[i]));
    if (away < ORIGIN_REACH) return;
    let nearest = Infinity;
    for (let at = 0; at < 4 * count; at += 4) nearest = Math.min(nearest, spheres[at + 2]);
    if (away < nearest) return;
    origin.set(eye);
    this.revisions.fill(0);
  }

  private write(entry: PlacedLight, shadowMap: number): void {
    const {floats, origin} = this;
    const {light} = entry;
    const at = entry.slot * WORDS;
    const isDirectional = light instanceof DirectionalLight;
    floats[at] = isDirectional ? -entry.aimX : entry.x - origin[0];
    floats[at + 1] = isDirectional ? -entry.aimY : entry.y - origin[1];
    floats[at + 2] = isDirectional ? -entry.aimZ : entry.z - origin[2];
    floats[at + 3] = isDirectional ? 0 : Math.max(entry.range ** -2, LEAST_FADE);
    for (let i = 0; i < 3; i++) floats[at + 4 + i] = entry.color[i] / Math.PI;
    this.words[at + 7] = 2 * (shadowMap + 1) + +(light instanceof SpotLight);
    if (!(light instanceof SpotLight)) return;
    // The ramp of KHR_lights_punctual.
    const rim = Math.cos(light.angle * DEGREE);
    const steepness = 1 / Math.max(Math.cos(light.innerAngle * DEGREE) - rim, 1e-5);
    floats[at + 8] = entry.aimX * steepness;
    floats[at + 9] = entry.aimY * steepness;
    floats[at + 10] = entry.aimZ * steepness;
    floats[at + 11] = -rim * steepness;
  }
}
