import {WGS84} from 'farplane';
import {DEGREE} from '../collection/extent';

const RATIO = WGS84.polarRadius / WGS84.equatorialRadius;
const FLATTENING = 1 - RATIO;

function reduced(latitude: number): number {
  return Math.atan2(RATIO * Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE));
}

/**
 * The shortest way between two places on the ellipsoid. It is a great circle of Bessel's auxiliary
 * sphere, on which longitude runs ahead of the ellipsoid's in step with the arc. That is exact to
 * the first order of the flattening: a few parts in a million of the length.
 */
export class Geodesic {
  /** Radians of the great circle. */
  readonly arc: number;
  /** The start, at longitude 0, and the unit vector that leaves it. */
  private readonly start: [x: number, z: number];
  private readonly heading: [x: number, y: number, z: number];
  /** By how many radians the sphere's longitude is ahead at the end. */
  private readonly lead: number;

  /** `east` is the change of longitude, from -180 to 180. All are degrees. */
  constructor(fromLatitude: number, east: number, toLatitude: number) {
    const [from, to] = [reduced(fromLatitude), reduced(toLatitude)];
    const [sin1, cos1, sin2, cos2] = [Math.sin(from), Math.cos(from), Math.sin(to), Math.cos(to)];
    let [turn, arc, azimuth] = [east * DEGREE, 0, 0];
    // Between near antipodes this does not converge, but any way round is then nearly as short.
    for (let round = 0; round < 4; round++) {
      if (round > 0) turn = east * DEGREE + FLATTENING * cos1 * Math.sin(azimuth) * arc;
      turn = Math.min(Math.max(turn, -Math.PI), Math.PI);
      const eastward = cos2 * Math.sin(turn);
      const northward = cos1 * sin2 - sin1 * cos2 * Math.cos(turn);
      arc = Math.atan2(Math.hypot(eastward, northward), sin1 * sin2 + cos1 * cos2 * Math.cos(turn));
      azimuth = Math.atan2(eastward, northward);
    }
    this.arc = arc;
    this.lead = turn - east * DEGREE;
    this.start = [cos1, sin1];
    this.heading = [-sin1 * Math.cos(azimuth), Math.sin(azimuth), cos1 * Math.cos(azimuth)];
  }

  /** Degrees east of the start, and latitude, at a share of the way. */
  placeAt(share: number): [east: number, latitude: number] {
    const {start, heading} = this;
    const cosine = Math.cos(share * this.arc);
    const sine = Math.sin(share * this.arc);
    const x = start[0] * cosine + heading[0] * sine;
    const y = heading[1] * sine;
    const z = start[1] * cosine + heading[2] * sine;
    return [
      (Math.atan2(y, x) - share * this.lead) / DEGREE,
      Math.atan2(z, RATIO * Math.sqrt(x * x + y * y)) / DEGREE
    ];
  }
}
