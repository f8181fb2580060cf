import {DrawCommand, fromDegrees, Material, Matrix4} from 'farplane';
import type {Features, Geometry, ShaderHooks, Texture} from 'farplane';
import {boxAround, METRES_PER_DEGREE, type ExtentBox} from '../collection/extent';
import type {MarkerChunk} from './marker-chunk';
import {LIFT, SOLID_PART} from './marker-constants';
import type {MarkerView} from './marker-view';
import {withMapOrigin} from './slot-geometry';

/**
 * Float32 errs by about 2e-7 of the way from the origin. With the origin this many times the
 * distance of the nearest marker from the camera, that is a twentieth of a pixel.
 */
const MAX_DRIFT = 200;
/** Metres within which it errs by under half a millimetre. */
const MIN_DRIFT = 2000;

/** For each edge of a region, the way that makes it larger. */
const OUTWARDS = [-1, -1, 1, 1, -1, 1];
const ROOM = 0.05;

/** How all the chunks of a collection are drawn in a frame. */
export interface MarkerLook {
  readonly label: string;
  readonly glsl: ShaderHooks;
  readonly textures: Record<string, Texture>;
  /** A command is drawn for each. */
  readonly parts: readonly number[];
  readonly isQuad: boolean;
  readonly features: Features;
  readonly pickable: boolean;
  readonly renderOrder: number;
}

/** The commands of one chunk, and their bounds. */
export class ChunkDrawing {
  /** Whether the last `aim` found it in view. */
  isVisible = false;
  private readonly commands = new Map<number, DrawCommand>();
  private readonly modelMatrix = new Matrix4();
  private readonly originUniform = [0, 0, 0];
  private readonly bounds: ExtentBox = {center: [], halfAxes: [], region: []};
  private box = this.bounds;
  private region: Float64Array | undefined;
  private origin: Float64Array | undefined;
  private onMap: {source: Geometry; geometry: Geometry} | undefined;

  constructor(private readonly chunk: MarkerChunk) {}

  /**
   * Fits the bounds around markers that cover up to `reach` pixels from their places, and keeps
   * the chunk's origin near the camera. After that the chunk may be stale.
   */
  aim(view: MarkerView, reach: number): void {
    this.enclose(this.chunk.region);
    const distance = view.frameState.distanceTo(this.box);
    const sideways = this.sidewaysMargin(view, reach, distance);
    this.widen(sideways);
    this.isVisible = view.frameState.isVisible(this.bounds);
    if (!this.isVisible) return;
    // A lift brings nothing into view, but the frustums have to reach it.
    this.widen(sideways + greatestLift(view, reach, distance));
    this.approach(view, distance);
  }

  /** Adds its commands to a list. */
  draw(view: MarkerView, look: MarkerLook, geometry: Geometry, commands: DrawCommand[]): void {
    const {frameState} = view;
    if (this.origin !== this.chunk.origin) this.moveTo(this.chunk.origin);
    const places = this.chunk.table.flush();
    const drawn = frameState.morph > 0 ? this.geometryOnMap(geometry) : geometry;
    for (const part of look.parts) {
      const command = this.commands.get(part) ?? this.createCommand(look, part, drawn, places);
      const {uniforms, textures} = command.material;
      Object.assign(textures, look.textures).places = places;
      uniforms.isQuad = look.isQuad;
      uniforms.hasGround = frameState.ground !== undefined;
      uniforms.planDistance = view.planDistance ?? 0;
      // It changes seldom, so that adding a marker does not move all others in depth.
      uniforms.itemCount = 2 ** Math.ceil(Math.log2(look.features.count));
      command.geometry = drawn;
      command.pickable = look.pickable;
      command.renderOrder = look.renderOrder - (part === SOLID_PART ? 1 : 0);
      commands.push(command);
    }
  }

  dispose(): void {
    this.chunk.table.dispose();
    this.onMap?.geometry.dispose();
  }

  /** A region that has grown is likely to go on, so its box gets room to spare. */
  private enclose(region: Float64Array): void {
    const held = this.box.region;
    if (region !== this.region) this.box = boxAround(region);
    else if (region.some((edge, i) => (edge - held[i]) * OUTWARDS[i] > 0)) {
      const spans = [region[2] - region[0], region[3] - region[1], region[5] - region[4]];
      const roomy = region.map((edge, i) => edge + ROOM * OUTWARDS[i] * spans[i < 4 ? i % 2 : 2]);
      roomy[1] = Math.max(roomy[1], -90);
      roomy[3] = Math.min(roomy[3], 90);
      this.box = boxAround(roomy);
    }
    this.region = region;
  }

  /** The metres that `reach` pixels cover at the farthest marker. */
  private sidewaysMargin({pixelSize, planDistance}: MarkerView, reach: number, distance: number) {
    const {halfAxes, region} = this.box;
    // On the map, a region near a pole is as wide as one at the equator.
    const span = Math.max(2 * Math.hypot(...halfAxes), (region[2] - region[0]) * METRES_PER_DEGREE);
    return reach * pixelSize * (planDistance ? 1 : distance + span);
  }

  private widen(margin: number): void {
    const {bounds, box} = this;
    bounds.center = box.center;
    for (let at = 0; at < 9; at += 3) {
      const [x, y, z] = [box.halfAxes[at], box.halfAxes[at + 1], box.halfAxes[at + 2]];
      const growth = 1 + margin / Math.hypot(x, y, z);
      for (let i = at; i < at + 3; i++) bounds.halfAxes[i] = box.halfAxes[i] * growth;
    }
    for (let i = 0; i < 6; i++) {
      bounds.region[i] =
        box.region[i] + OUTWARDS[i] * (i < 4 ? margin / METRES_PER_DEGREE : margin);
    }
  }

  private approach({place, frameState}: MarkerView, distance: number): void {
    const {chunk} = this;
    const [west, south, east, north, lowest, highest] = chunk.region;
    const turns = frameState.morph > 0 ? 0 : Math.round(((west + east) / 2 - place[0]) / 360);
    const wanted = [
      Math.min(Math.max(place[0] + 360 * turns, west), east),
      Math.min(Math.max(place[1], south), north),
      Math.min(Math.max(place[2], lowest), highest)
    ];
    const [across, along, up] = wanted.map((value, i) => value - chunk.origin[i]);
    const drift = Math.hypot(across * METRES_PER_DEGREE, along * METRES_PER_DEGREE, up);
    const nearest = Math.max(distance, place[2] - highest);
    if (drift <= Math.max(MIN_DRIFT, MAX_DRIFT * nearest)) return;
    chunk.origin = Float64Array.from(wanted);
    chunk.isStale = true;
  }

  private moveTo(origin: Float64Array): void {
    const [longitude, latitude] = origin.map((degrees) => (degrees * Math.PI) / 180);
    this.origin = origin;
    this.modelMatrix.identity().translate(fromDegrees(origin[0], origin[1], origin[2]));
    this.modelMatrix.rotateZ(longitude);
    this.originUniform.splice(0, 3, Math.sin(latitude), Math.cos(latitude), origin[2]);
    this.onMap?.geometry.dispose();
    this.onMap = undefined;
  }

  private geometryOnMap(source: Geometry): Geometry {
    if (this.onMap?.source !== source) {
      this.onMap?.geometry.dispose();
      this.onMap = {source, geometry: withMapOrigin(source, this.chunk.origin)};
    }
    return this.onMap.geometry;
  }

  private createCommand(look: MarkerLook, part: number, geometry: Geometry, places: Texture) {
    const {label, glsl, textures, features} = look;
    const material = new Material({
      label,
      lit: false,
      blend: 'blend',
      depthWrite: part === SOLID_PART,
      doubleSided: true,
      twoPass: false,
      glsl,
      textures: {...textures, places},
      uniforms: {
        part,
        origin: this.originUniform,
        isQuad: true,
        hasGround: false,
        planDistance: 0,
        itemCount: 1
      }
    });
    const {modelMatrix, bounds: boundingVolume} = this;
    const shadows = {castShadow: false, receiveShadow: false};
    const command = new DrawCommand({geometry, material, modelMatrix, features, ...shadows});
    command.boundingVolume = boundingVolume;
    this.commands.set(part, command);
    return command;
  }
}

/** The most metres by which a marker at a distance comes towards the eye. */
function greatestLift({pixelSize, planDistance}: MarkerView, reach: number, distance: number) {
  const pixels = reach * (LIFT.slope + (planDistance ? LIFT.airborne : LIFT.grazing)) + LIFT.order;
  return planDistance ? pixels * pixelSize : Math.min(pixels * pixelSize, LIFT.max) * distance;
}
