import {WGS84} from 'farplane';
import {boxAround, DEGREE} from '../collection/extent';
import {CollisionGrid} from './collision-grid';
import type {MarkerChunk} from './marker-chunk';
import type {MarkerChunks} from './marker-chunks';
import type {MarkerView} from './marker-view';
import {anchorShare, type spriteColumns} from './sprite-style';
import type {TextLayout} from './typesetter';

/**
 * The CSS pixels that a label needs around it to stay, and to appear. The difference keeps one that
 * just fits from blinking as the camera moves.
 */
const GAP_TO_STAY = 1;
const GAP_TO_APPEAR = 4;
/** A label that is not yet measured is looked at once its place is this near the picture. */
const MIN_REACH = 256;

/** The labels to choose among. */
export interface LabelSource {
  readonly columns: ReturnType<typeof spriteColumns>;
  readonly chunks: MarkerChunks;
  /** `undefined` for a label that has nothing to show, or not yet. */
  layoutOf(index: number): TextLayout | undefined;
  isShown(index: number): boolean;
}

/** Chooses the labels that show: those in view that no more important one overlaps. */
export class LabelPlacer {
  private readonly grid = new CollisionGrid();
  private readonly inView = new Set<MarkerChunk | undefined>();
  private readonly sphere = {center: [0, 0, 0], radius: 0};

  constructor(private readonly source: LabelSource) {}

  /** `order` has the most important first. No label covers more than `reach` pixels from its place. */
  choose(view: MarkerView, order: Iterable<number>, reach: number, declutter: boolean): number[] {
    const {grid, source} = this;
    const {anchor, offset, show} = source.columns;
    const {width, height} = view.frameState.viewport;
    const margin = Math.max(reach, MIN_REACH);
    const eye = view.frameState.camera.position;
    const chosen: number[] = [];
    grid.reset(width, height);
    this.cull(view, margin);
    for (const index of order) {
      if (!show.data[index] || !this.inView.has(source.chunks.chunkOf(index))) continue;
      const pixel = this.locate(index, view, eye);
      if (!pixel) continue;
      const x = pixel[0] + offset.data[2 * index];
      const y = pixel[1] + offset.data[2 * index + 1];
      if (x < -margin || y < -margin || x > width + margin || y > height + margin) continue;
      // A label's box holds its anchor, so most of a crowd is turned away without being measured.
      if (declutter && grid.collides(x, y, x, y)) continue;
      const layout = source.layoutOf(index);
      if (!layout) continue;
      const left = x - anchorShare(anchor.data, index, 0) * layout.width;
      const top = y - anchorShare(anchor.data, index, 1) * layout.height;
      const [right, bottom] = [left + layout.width, top + layout.height];
      const {ink, shape} = layout;
      const isOutside =
        left + ink[2] < 0 || top + ink[3] < 0 || left + ink[0] > width || top + ink[1] > height;
      if (declutter) {
        const halo = shape.haloWidth;
        const gap = halo + (source.isShown(index) ? GAP_TO_STAY : GAP_TO_APPEAR);
        if (grid.collides(left - gap, top - gap, right + gap, bottom + gap)) continue;
        grid.place(left - halo, top - halo, right + halo, bottom + halo);
      }
      if (!isOutside) chosen.push(index);
    }
    return chosen;
  }

  private cull({frameState, pixelSize, planDistance}: MarkerView, margin: number): void {
    this.inView.clear();
    for (const chunk of this.source.chunks.all) {
      const box = boxAround(chunk.region);
      const size = Math.hypot(...box.halfAxes);
      const distance = planDistance ? 1 : frameState.distanceTo(box) + 2 * size;
      const radius = size + margin * pixelSize * distance;
      if (frameState.isVisible({center: box.center, radius})) this.inView.add(chunk);
    }
  }

  /** Where a label's place is on screen, unless shaders/vector/marker.glsl would hide it. */
  private locate(index: number, view: MarkerView, eye: readonly number[]) {
    const {frameState, planDistance} = view;
    const {places, groundHeights} = this.source.chunks;
    const {minDistance, maxDistance} = this.source.columns;
    const {equatorialRadius, polarRadius} = WGS84;
    const height =
      places[3 * index + 2] + (index < groundHeights.length ? groundHeights[index] : 0);
    const upZ = Math.sin(places[3 * index + 1] * DEGREE);
    const level = Math.cos(places[3 * index + 1] * DEGREE);
    const upX = level * Math.cos(places[3 * index] * DEGREE);
    const upY = level * Math.sin(places[3 * index] * DEGREE);
    const squash = (polarRadius / equatorialRadius) ** 2;
    const normal = equatorialRadius / Math.sqrt(level * level + squash * upZ * upZ);
    const {center} = this.sphere;
    center[0] = (normal + height) * upX;
    center[1] = (normal + height) * upY;
    center[2] = (normal * squash + height) * upZ;

    if (frameState.ground && frameState.morph === 0) {
      const [x, y, z] = [eye[0] - center[0], eye[1] - center[1], eye[2] - center[2]];
      const distance = Math.sqrt(x * x + y * y + z * z);
      if (isBehindPlanet((upX * x + upY * y + upZ * z) / distance, height, distance)) return;
    }
    if (minDistance.data[index] > 0 || maxDistance.data[index] < Infinity) {
      const distance = planDistance ?? frameState.distanceTo(this.sphere);
      if (distance < minDistance.data[index] || distance > maxDistance.data[index]) return;
    }
    return frameState.project(center);
  }
}

/** `sine` is that of the eye's angle above the label's horizon. */
function isBehindPlanet(sine: number, height: number, distance: number): boolean {
  const radius = WGS84.equatorialRadius + height;
  const dip = radius * (1 - Math.sqrt(1 - sine * sine));
  return sine < 0 && -sine * radius < distance && dip > Math.max(height, 0) + 1;
}
