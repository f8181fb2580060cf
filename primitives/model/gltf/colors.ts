import {countOf, unitOf, type Values} from './values';

// glTF's factors and vertex colours are linear, and the engine's are sRGB.

function encode(linear: number): number {
  if (!(linear > 0.0031308)) return linear > 0 ? 12.92 * linear : 0;
  return linear >= 1 ? 1 : 1.055 * linear ** (1 / 2.4) - 0.055;
}

/** A linear colour as sRGB. An alpha stays as it is. */
export function srgbColor(linear: readonly number[]): number[] {
  return linear.map((value, i) => (i < 3 ? encode(value) : Math.min(Math.max(value, 0), 1)));
}

const STEPS = 65_535;
/** The sRGB byte for each step of linear light: a point cloud has too many for a power each. */
let table: Uint8ClampedArray | undefined;

/** Linear vertex colours as sRGB and alpha, a byte each. */
export function srgbColors(linear: Values): Uint8Array {
  table ??= new Uint8ClampedArray(STEPS + 1).map((_, step) => 255 * encode(step / STEPS));
  const {data, size} = linear;
  const count = countOf(linear);
  // Whole numbers are fractions here, whether or not the file remembers to say so.
  const unit = unitOf({...linear, normalized: true});
  const bytes = new Uint8ClampedArray(count * 4);
  for (let at = 0; at < count; at++) {
    for (let i = 0; i < 3; i++) {
      const value = Math.min(Math.max(data[at * size + i] * unit, 0), 1);
      bytes[at * 4 + i] = table[(value * STEPS + 0.5) | 0];
    }
    bytes[at * 4 + 3] = size === 4 ? 255 * data[at * size + 3] * unit : 255;
  }
  return new Uint8Array(bytes.buffer);
}
