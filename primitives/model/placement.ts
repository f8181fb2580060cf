import {
  fromDegrees,
  Matrix4,
  toDegrees,
  WGS84,
  type FrameState,
  type Ground,
  type Numbers
} from 'farplane';
import {check, checkRange} from '../streaming/checks';
import {IDENTITY, multiply, stretchOf} from './transforms';

export interface PlacementOptions {
  /** Degrees. Without it and `latitude`, `modelMatrix` alone places the model. Default none. */
  longitude?: number;
  /** Degrees. Default none. */
  latitude?: number;
  /** Metres above the ellipsoid, or above the ground with `clampToGround`. Default 0. */
  height?: number;
  /** Degrees clockwise from north. Default 0. */
  heading?: number;
  /** Degrees by which the front is raised. Default 0. */
  pitch?: number;
  /** Degrees by which the right side is lowered. Default 0. */
  roll?: number;
  /** Default 1. */
  scale?: number;
  /**
   * World from model, with +Y to the front and +Z up. With a `longitude` and `latitude` it adjusts
   * the model within that place. It is kept, not copied. Default: an identity `Matrix4`.
   */
  modelMatrix?: Numbers;
  /** Whether `height` counts from the ground as it is drawn. Default false. */
  clampToGround?: boolean;
  /** The model grows so that its bounds span at least this many CSS pixels. Default 0. */
  minScreenSize?: number;
  /** The most by which `minScreenSize` enlarges it. Default `Infinity`. */
  maxEnlargement?: number;
}

const RADIANS = Math.PI / 180;

const frame = /* @__PURE__ */ new Float64Array(16);
const turn = /* @__PURE__ */ new Float64Array(16);
const origin = {center: [0, 0, 0], radius: 0};

function finite(name: string, value: number): number {
  if (!Number.isFinite(value)) check(false, `Model: \`${name}\``, value, 'a finite number');
  return value;
}

export function boolean(name: string, value: boolean): boolean {
  check(typeof value === 'boolean', `Model: \`${name}\``, value, 'true or false');
  return value;
}

/** The east-north-up frame at a place, as `eastNorthUp` gives it but with no allocation. */
function writeFrame(longitude: number, latitude: number, height: number): void {
  const sinLongitude = Math.sin(longitude * RADIANS);
  const cosLongitude = Math.cos(longitude * RADIANS);
  const sinLatitude = Math.sin(latitude * RADIANS);
  const cosLatitude = Math.cos(latitude * RADIANS);
  const flatness = (WGS84.polarRadius / WGS84.equatorialRadius) ** 2;
  const radius = WGS84.equatorialRadius / Math.sqrt(1 - (1 - flatness) * sinLatitude * sinLatitude);
  frame[0] = -sinLongitude;
  frame[1] = cosLongitude;
  frame[4] = -sinLatitude * cosLongitude;
  frame[5] = -sinLatitude * sinLongitude;
  frame[6] = cosLatitude;
  frame[8] = cosLatitude * cosLongitude;
  frame[9] = cosLatitude * sinLongitude;
  frame[10] = sinLatitude;
  frame[12] = (radius + height) * frame[8];
  frame[13] = (radius + height) * frame[9];
  frame[14] = (radius * flatness + height) * sinLatitude;
}

/** Rolls about the front (+Y), pitches about the right (+X), then turns clockwise about +Z. */
function writeTurn(heading: number, pitch: number, roll: number): void {
  const sinHeading = Math.sin(heading * RADIANS);
  const cosHeading = Math.cos(heading * RADIANS);
  const sinPitch = Math.sin(pitch * RADIANS);
  const cosPitch = Math.cos(pitch * RADIANS);
  const sinRoll = Math.sin(roll * RADIANS);
  const cosRoll = Math.cos(roll * RADIANS);
  turn[0] = cosRoll * cosHeading + sinRoll * sinPitch * sinHeading;
  turn[1] = sinRoll * sinPitch * cosHeading - cosRoll * sinHeading;
  turn[2] = -sinRoll * cosPitch;
  turn[4] = cosPitch * sinHeading;
  turn[5] = cosPitch * cosHeading;
  turn[6] = sinPitch;
  turn[8] = sinRoll * cosHeading - cosRoll * sinPitch * sinHeading;
  turn[9] = -sinRoll * sinHeading - cosRoll * sinPitch * cosHeading;
  turn[10] = cosRoll * cosPitch;
}

/** Where a model stands, and how large it is. Setting a field asks for a frame. */
export abstract class Placement {
  /** @internal That of the last `update`. */
  protected frameState: FrameState | undefined = undefined;
  /** Longitude and latitude are NaN until they are given. */
  private readonly place = {longitude: NaN, latitude: NaN, height: 0};
  private readonly bearing = {heading: 0, pitch: 0, roll: 0, scale: 1};
  private matrix: Numbers = new Matrix4();
  private isClamped = false;
  private leastPixels = 0;
  private mostEnlargement = Infinity;
  /** The last height of the ground, and what it holds for. */
  private footing: {ground: Ground; revision?: number; at: number[]; height: number} | undefined;

  /** Degrees. While it and `latitude` are undefined, `modelMatrix` alone places the model. */
  get longitude(): number | undefined {
    return Number.isNaN(this.place.longitude) ? undefined : this.place.longitude;
  }
  set longitude(value: number | undefined) {
    this.place.longitude = value === undefined ? NaN : finite('longitude', value);
    this.requestRender();
  }

  /** Degrees, from -90 to 90. */
  get latitude(): number | undefined {
    return Number.isNaN(this.place.latitude) ? undefined : this.place.latitude;
  }
  set latitude(value: number | undefined) {
    if (value !== undefined && !(Math.abs(finite('latitude', value)) <= 90)) {
      check(false, 'Model: `latitude`', value, 'degrees from -90 to 90');
    }
    this.place.latitude = value ?? NaN;
    this.requestRender();
  }

  /** Metres above the ellipsoid, or above the ground with `clampToGround`. Default 0. */
  get height(): number {
    return this.place.height;
  }
  set height(value: number) {
    this.place.height = finite('height', value);
    this.requestRender();
  }

  /** Degrees clockwise from north. Default 0. */
  get heading(): number {
    return this.bearing.heading;
  }
  set heading(value: number) {
    this.bearing.heading = finite('heading', value);
    this.requestRender();
  }

  /** Degrees by which the front is raised. Default 0. */
  get pitch(): number {
    return this.bearing.pitch;
  }
  set pitch(value: number) {
    this.bearing.pitch = finite('pitch', value);
    this.requestRender();
  }

  /** Degrees by which the right side is lowered. Default 0. */
  get roll(): number {
    return this.bearing.roll;
  }
  set roll(value: number) {
    this.bearing.roll = finite('roll', value);
    this.requestRender();
  }

  /** Default 1. */
  get scale(): number {
    return this.bearing.scale;
  }
  set scale(value: number) {
    this.bearing.scale = finite('scale', value);
    this.requestRender();
  }

  /**
   * World from model, or an adjustment within its place, read afresh in each frame.
   * It is the very object that was given, so it has the methods of a `Matrix4`
   * unless that was a plain or typed array.
   */
  get modelMatrix(): Matrix4 {
    return this.matrix as Matrix4;
  }
  set modelMatrix(value: Numbers) {
    const isMatrix = typeof value === 'object' && value?.length === 16;
    check(isMatrix, 'Model: `modelMatrix`', value, 'a Matrix4 or 16 numbers');
    this.matrix = value;
    this.requestRender();
  }

  /** Whether `height` counts from the ground as it is drawn. Default false. */
  get clampToGround(): boolean {
    return this.isClamped;
  }
  set clampToGround(value: boolean) {
    this.isClamped = boolean('clampToGround', value);
    this.requestRender();
  }

  /** The model grows so that its bounds span at least this many CSS pixels. Default 0. */
  get minScreenSize(): number {
    return this.leastPixels;
  }
  set minScreenSize(value: number) {
    this.leastPixels = checkRange('Model: `minScreenSize`', value, 0, 100_000);
    this.requestRender();
  }

  /** The most by which `minScreenSize` enlarges it. Default `Infinity`. */
  get maxEnlargement(): number {
    return this.mostEnlargement;
  }
  set maxEnlargement(value: number) {
    this.mostEnlargement = checkRange('Model: `maxEnlargement`', value, 1);
    this.requestRender();
  }

  /** @internal */
  requestRender(): void {
    this.frameState?.requestRender();
  }

  /** @internal Writes the world from the glTF scene, whose +Y is up and whose +Z is the front. */
  protected locate<Result extends Float64Array | number[]>(result: Result): Result {
    const {longitude, latitude, height} = this.place;
    const {heading, pitch, roll, scale} = this.bearing;
    const isTurned = heading !== 0 || pitch !== 0 || roll !== 0;
    if (isTurned) writeTurn(heading, pitch, roll);
    const turned = isTurned ? turn : IDENTITY;
    if (Number.isNaN(longitude) && Number.isNaN(latitude)) {
      multiply(result, this.matrix, turned);
      if (this.isClamped) this.lower(result);
    } else {
      const east = longitude || 0;
      const north = latitude || 0;
      writeFrame(east, north, this.isClamped ? height + this.groundHeight(east, north) : height);
      multiply(result, frame, multiply(result, turned, this.matrix));
    }
    for (let i = 0; i < 3; i++) {
      const front = result[4 + i];
      result[i] *= -scale;
      result[4 + i] = result[8 + i] * scale;
      result[8 + i] = front * scale;
    }
    return result;
  }

  /** @internal Enlarges a located model about its origin until its diameter is large enough. */
  protected enlarge(matrix: number[], diameter: number, frameState: FrameState): void {
    const {camera, viewport} = frameState;
    for (let i = 0; i < 3; i++) origin.center[i] = matrix[12 + i];
    // `screenSpaceError` counts fog, in which a model would grow without end.
    const viewHeight =
      camera.orthographicHeight ??
      2 * frameState.distanceTo(origin) * Math.tan((camera.fovy * RADIANS) / 2);
    const pixels = (diameter * stretchOf(matrix) * viewport.height) / viewHeight;
    if (!(pixels > 0 && pixels < this.leastPixels)) return;
    const factor = Math.min(this.leastPixels / pixels, this.mostEnlargement);
    for (let i = 0; i < 12; i++) matrix[i] *= factor;
  }

  private lower(matrix: Float64Array | number[]): void {
    const {longitude, latitude} = toDegrees([matrix[12], matrix[13], matrix[14]]);
    const height = this.place.height + this.groundHeight(longitude, latitude);
    fromDegrees(longitude, latitude, height).forEach((value, i) => (matrix[12 + i] = value));
  }

  private groundHeight(longitude: number, latitude: number): number {
    const ground = this.frameState?.ground;
    if (!ground) return 0;
    const footing = (this.footing ??= {ground, at: [NaN, NaN], height: 0});
    const isSameGround = footing.ground === ground && footing.revision === ground.revision;
    if (!isSameGround || footing.at[0] !== longitude || footing.at[1] !== latitude) {
      footing.ground = ground;
      footing.revision = ground.revision;
      footing.at[0] = longitude;
      footing.at[1] = latitude;
      footing.height = ground.heightAt(longitude, latitude);
    }
    return footing.height;
  }
}
