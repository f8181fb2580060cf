import type {Fog} from 'farplane';
import {check, checkOptions, checkRange, type OptionKinds} from '../streaming/checks';
import type {AirState} from './air-state';

/** A fog that is even up to a height, and thins above it. */
export interface FogOptions {
  /** Metres at which 2% of a thing's contrast is left, as weather reports give it. 1 or more. */
  visibility: number;
  /** Metres above the ellipsoid up to which it is even. Default 1,000. */
  height?: number;
  /** Metres above that in which it thins to 37%. 10 or more. Default 1,000. */
  falloff?: number;
}

const OPTIONS: OptionKinds<FogOptions> = {visibility: 'other', height: 'other', falloff: 'other'};

/** Koschmieder's relation: the optical depth at the limit of visibility. */
const DEPTH_AT_VISIBILITY = -Math.log(0.02);
/** At this optical depth, white on black is less than one step of a byte. */
const OPAQUE_DEPTH = 8;
/** Metres. The far plane leaves in whatever could be seen of anything up to this height. */
const HIGHEST_PEAK = 9000;
/** Metres above the eye of the hills whose detail is kept. */
const HILL_HEIGHT = 500;

/** Checks a fog, and fills in its defaults. */
export function resolveFog(fog: FogOptions): Readonly<Required<FogOptions>> {
  check(typeof fog === 'object', 'Sky: `fog`', fog, '{visibility} in metres, or undefined');
  checkOptions('Sky: `fog`', fog, OPTIONS);
  return Object.freeze({
    visibility: checkRange('Sky: `fog.visibility`', fog.visibility, 1),
    height: checkRange('Sky: `fog.height`', fog.height ?? 1000, -12_000, 50_000),
    falloff: checkRange('Sky: `fog.falloff`', fog.falloff ?? 1000, 10, 50_000)
  });
}

/** Tells the shaders and the scene what a fog hides from the eye. */
export class GroundFog implements Fog {
  far = Infinity;
  private extinctionToHills = 0;

  update(state: AirState, fog: Required<FogOptions> | undefined, strength: number): void {
    const {air_fog, air_fogOverhead} = state.uniforms;
    air_fog[0] = air_fogOverhead.value[0] = 0;
    if (!fog) return;
    const {visibility, height, falloff} = fog;
    const extinction = DEPTH_AT_VISIBILITY / visibility;
    air_fog[0] = extinction * 1000;
    air_fog[1] = height / 1000;
    air_fog[2] = 1000 / falloff;

    const eye = state.height * 1000;
    air_fogOverhead.value[0] = extinction * columnAbove(eye, fog);
    const thinned = extinction * strength;
    this.extinctionToHills = thinned * meanDensity(eye, eye + HILL_HEIGHT, fog);
    this.far =
      OPAQUE_DEPTH / (thinned * meanDensity(eye, Math.max(HIGHEST_PEAK, eye + HILL_HEIGHT), fog));
  }

  opacityAt(distance: number): number {
    return 1 - Math.exp(-this.extinctionToHills * distance);
  }
}

/** All the fog above a height, as metres at full density. */
function columnAbove(from: number, {height, falloff}: Required<FogOptions>): number {
  return Math.max(height - from, 0) + falloff * Math.exp(-Math.max(from - height, 0) / falloff);
}

/** Along a straight climb. The Earth's curve only takes a ray lower, into thicker fog. */
function meanDensity(from: number, to: number, fog: Required<FogOptions>): number {
  return (columnAbove(from, fog) - columnAbove(to, fog)) / (to - from);
}
