import {Texture} from 'farplane';
import {DEGREE, EQUATOR, type Tiling} from '../tiles/tiling';

/** A tile's place in its pyramid. */
export interface TilePlace {
  readonly tiling: Tiling;
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

/** The tangent of 76°. */
const STEEPEST = 4;

/** A slope as a byte, by its square root: plains need finer steps than cliffs. 127 is level. */
export function encodeSlope(slope: number): number {
  // The division keeps the sign without a branch, which rough ground would make unpredictable.
  const size = Math.abs(slope) + 1e-30;
  return (127.5 + (127 * slope) / Math.sqrt(size * (size < STEEPEST ? STEEPEST : size))) | 0;
}

/**
 * A texture of the rise to the east and to the north, and with four channels, of water. Shading
 * goes by it rather than by the mesh, so relief stays sharp on few triangles and does not pop.
 */
export function slopeTexture(data: Uint8Array, side: number): Texture {
  const sampling = {colorSpace: 'linear', mipmaps: true, label: 'terrain slopes'} as const;
  return new Texture({data, width: side, height: side, ...sampling});
}

export function latitudeIn({tiling, z, y}: TilePlace, v: number): number {
  return tiling.latitudeOf((y + v) / 2 ** z);
}

/** The metres that a whole tile would span to the east and to the south, at the scale of one `v`. */
export function metresAcross(place: TilePlace, v: number): [number, number] {
  const columns = 2 ** (place.z + place.tiling.columnShift);
  const east = (EQUATOR * Math.max(Math.cos(latitudeIn(place, v) * DEGREE), 1e-4)) / columns;
  const degrees = (latitudeIn(place, v - 0.001) - latitudeIn(place, v + 0.001)) / 0.002;
  return [east, Math.max((EQUATOR * degrees) / 360, 1e-4)];
}
