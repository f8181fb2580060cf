import {Matrix3} from '@math.gl/core';

/** The temperature at which nothing changes. */
export const NEUTRAL_KELVIN = 6500;

// Column by column: sRGB to CIE XYZ, and XYZ to the cone responses of the Bradford transform.
const XYZ_FROM_RGB = [0.4124, 0.2126, 0.0193, 0.3576, 0.7152, 0.1192, 0.1805, 0.0722, 0.9505];
const CONES_FROM_XYZ = [0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296];

/** Where a black body lies in CIE 1960 (u, v), by Krystek's fit. */
function locusAt(kelvin: number): [number, number] {
  const t = kelvin / 1000;
  const u =
    (0.860117757 + t * (0.154118254 + t * 0.128641212)) / (1 + t * (0.842420235 + t * 0.708145163));
  const v =
    (0.317398726 + t * (0.0422806245 + t * 0.0420481691)) /
    (1 + t * (-0.0289741816 + t * 0.161456053));
  return [u, v];
}

/** The cone responses to a light of luminance 1. Its tint moves it across the locus, towards green. */
function conesOf(kelvin: number, tint: number): number[] {
  const [here, next] = [locusAt(kelvin), locusAt(kelvin + 1)];
  const step = (0.02 * tint) / Math.hypot(next[0] - here[0], next[1] - here[1]);
  const u = here[0] + step * (next[1] - here[1]);
  const v = here[1] - step * (next[0] - here[0]);
  const xyz = [(1.5 * u) / v, 1, (2 - 0.5 * u - 5 * v) / v];
  return new Matrix3(CONES_FROM_XYZ).transform(xyz) as number[];
}

/** The matrix in linear sRGB that makes light of a temperature and a green tint look white. */
export function whiteBalance(kelvin: number, tint: number): Matrix3 {
  const [light, white] = [conesOf(kelvin, tint), conesOf(NEUTRAL_KELVIN, 0)];
  const [long, medium, short] = white.map((response, i) => response / light[i]);
  const conesFromRgb = new Matrix3(CONES_FROM_XYZ).multiplyRight(XYZ_FROM_RGB);
  const gains = [long, 0, 0, 0, medium, 0, 0, 0, short];
  return conesFromRgb.clone().invert().multiplyRight(gains).multiplyRight(conesFromRgb);
}
