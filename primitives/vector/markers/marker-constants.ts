import {WGS84} from 'farplane';

// Flags of a marker's style.
export const SHOWN = 1;
export const CLAMPED = 2;
export const FROM_NORTH = 4;
export const SNAPPED = 8;

// Which fragments of its markers a command draws.
export const ALL_PARTS = 0;
export const SOLID_PART = 1;
export const SOFT_PART = 2;
export const WHOLE_BOX = 3;

/** How far a marker comes towards the eye, as `liftOf` in shaders/vector/marker.glsl uses them. */
export const LIFT = {
  /** Times its reach: enough for a slope of 56 degrees. */
  slope: 1.5,
  /** At most this many times what it covers below its place: on the ground, and above it. */
  grazing: 40,
  airborne: 4,
  /** Pixels' worth between the first marker and the last. */
  order: 2,
  /** The most of its distance. */
  max: 0.3
};

/** All of the above, for the shaders. */
export function markerDefines(): string {
  const whole = {SHOWN, CLAMPED, FROM_NORTH, SNAPPED};
  const real = {
    SOLID_PART,
    SOFT_PART,
    WHOLE_BOX,
    SLOPE_LIFT: LIFT.slope,
    GRAZING_LIFT: LIFT.grazing,
    AIRBORNE_LIFT: LIFT.airborne,
    ORDER_LIFT: LIFT.order,
    MAX_LIFT: LIFT.max,
    RADIUS: WGS84.equatorialRadius,
    ECCENTRICITY_SQUARED: 1 - (WGS84.polarRadius / WGS84.equatorialRadius) ** 2
  };
  return [
    ...Object.entries(whole).map(([name, value]) => `#define ${name} ${value}\n`),
    ...Object.entries(real).map(([name, value]) => `#define ${name} ${value.toExponential()}\n`)
  ].join('');
}
