import {fromDegrees, Geometry, Matrix4, WGS84} from 'farplane';
import type {FrameState, GroundPatch, Numbers} from 'farplane';
import {boxAround, DEGREE, METRES_PER_DEGREE, type ExtentBox} from '../collection/extent';
import {metresPerPixel} from '../trace/view-scale';

const SEGMENTS = 24;
const MAX_PIXELS = 512;
/** About 5 m; and at a pole, where all the columns meet, 2.8 degrees. */
const LEAST_SIDE = 90 / 2 ** 21;
const LEAST_POLAR_SIDE = 90 / 2 ** 5;

/** A square of the ellipsoid. Its mesh is made only if something is draped on it. */
export class BarePatch implements GroundPatch {
  readonly uv = 'vertex.uv';
  readonly boundingVolume: ExtentBox;
  readonly bounds: number[];
  readonly modelMatrix: Numbers;
  private readonly middle: [number, number];
  private children: BarePatch[] | undefined;
  private mesh: Geometry | undefined;

  constructor(
    private readonly west: number,
    private readonly south: number,
    private readonly side: number
  ) {
    const sag = WGS84.equatorialRadius * ((side * DEGREE) / SEGMENTS) ** 2;
    this.bounds = [west, south, west + side, south + side];
    this.boundingVolume = boxAround([...this.bounds, -sag, 0]);
    this.middle = [west + side / 2, south + side / 2];
    this.modelMatrix = new Matrix4().translate(fromDegrees(...this.middle));
  }

  get geometry(): Geometry {
    return (this.mesh ??= this.createMesh());
  }

  requestDetail(): boolean {
    return false;
  }

  select(frameState: FrameState, patches: GroundPatch[]): void {
    const {west, south, side, boundingVolume} = this;
    if (!frameState.isVisible(boundingVolume)) return this.dropChildren();
    const pixel = metresPerPixel(frameState, frameState.distanceTo(boundingVolume));
    const least = south === -90 || south + side === 90 ? LEAST_POLAR_SIDE : LEAST_SIDE;
    if (side <= least || side * METRES_PER_DEGREE <= MAX_PIXELS * pixel) {
      patches.push(this);
      return this.dropChildren();
    }
    const half = side / 2;
    this.children ??= [0, 1, 2, 3].map(
      (corner) => new BarePatch(west + half * (corner & 1), south + half * (corner >> 1), half)
    );
    for (const child of this.children) child.select(frameState, patches);
  }

  private dropChildren(): void {
    for (const child of this.children ?? []) {
      child.mesh?.dispose();
      child.dropChildren();
    }
    this.children = undefined;
  }

  private createMesh(): Geometry {
    const {side, middle} = this;
    const origin = fromDegrees(...middle);
    const [positions, places, uvs, indices]: number[][] = [[], [], [], []];
    for (let row = 0; row <= SEGMENTS; row++) {
      for (let column = 0; column <= SEGMENTS; column++) {
        const [u, v] = [column / SEGMENTS, row / SEGMENTS];
        const [east, north] = [(u - 0.5) * side, (0.5 - v) * side];
        positions.push(...fromDegrees(middle[0] + east, middle[1] + north).subtract(origin));
        places.push(east, north, 0);
        uvs.push(u, v);
        const here = row * (SEGMENTS + 1) + column;
        const above = here - SEGMENTS - 1;
        if (row > 0 && column > 0) indices.push(above - 1, here - 1, here, above - 1, here, above);
      }
    }
    const map = {origin: middle, positions: places};
    return new Geometry({positions, uvs, indices, map, label: 'ellipsoid'});
  }
}

const roots = /* @__PURE__ */ new WeakMap<AbortSignal, BarePatch[]>();

/** The patches to drape on: the ground's, or those of the ellipsoid in a scene that has none. */
export function patchesOf(frameState: FrameState): readonly GroundPatch[] {
  const offered = frameState.ground?.patches;
  if (offered) return offered;
  const bare =
    roots.get(frameState.signal) ??
    Array.from({length: 8}, (_, i) => new BarePatch(90 * (i % 4) - 180, i < 4 ? -90 : 0, 90));
  roots.set(frameState.signal, bare);
  const patches: GroundPatch[] = [];
  for (const root of bare) root.select(frameState, patches);
  return patches;
}
