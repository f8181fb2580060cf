import type {Vector3} from '@math.gl/core';
import {CullingVolume, Plane} from '@math.gl/culling';
import type {Camera} from '../camera/camera';
import type {BoundingVolume} from '../commands/draw-command';
import type {Numbers} from '../commands/numbers';
import {checkNumber, describe} from '../commands/options';
import type {Chart} from '../geo/chart';
import {Atmosphere} from '../lighting/atmosphere';
import type {Daylight} from '../lighting/daylight';
import {checkLight, type Light} from '../lighting/lights/light';
import type {SceneShadows} from '../lighting/shadows/scene-shadows';
import {
  distanceToBox,
  isBox,
  planeOutsideBox,
  writeBox,
  writeVolumeSphere
} from '../visibility/bounds';
import {planeOutsideSphere} from '../visibility/cull-spheres';
import {distanceOnChart, isVisibleOnChart} from '../visibility/map/map-volumes';
import {PLANE_COUNT, View} from '../visibility/view';
import type {Faults} from './faults';
import type {
  Credit,
  Fog,
  FrameState,
  Ground,
  Passes,
  Primitive,
  SceneMode,
  Viewport
} from './frame-state';
import type {Loading} from './loading';
import {Offers} from './offers';

const NO_PASSES = {color: false, pick: false, shadow: false, cubeMap: false, overlay: false};
export const PICK_PASSES: Passes = Object.freeze({...NO_PASSES, pick: true, overlay: true});

const COLOR_PASSES = [0, 1, 2, 3].map((bits) =>
  Object.freeze({...PICK_PASSES, color: true, pick: false, shadow: !!(bits & 1), cubeMap: bits > 1})
);

/** Those of a frame for the screen. */
export function colorPasses(shadow: boolean, cubeMap: boolean): Passes {
  return COLOR_PASSES[+shadow + 2 * +cubeMap];
}

const sphere = new Float64Array(4);
const box = new Float64Array(12);
const swept = /* @__PURE__ */ new View();

/** The parts of a scene that a frame state passes its calls on to. */
export interface FrameHost {
  readonly camera: Camera;
  readonly viewport: Viewport;
  readonly signal: AbortSignal;
  readonly daylight: Daylight;
  readonly shadows: SceneShadows;
  readonly loading: Loading;
  readonly faults: Faults;
  readonly requestRender: () => void;
  readonly morph: {readonly mode: SceneMode};
}

/** The `FrameState` that a scene hands to its primitives. */
export class FrameContext implements FrameState {
  frameNumber = 0;
  time = 0;
  deltaTime = 0;
  passes = colorPasses(false, false);
  mode: SceneMode = '3d';
  morph = 0;
  readonly camera: Camera;
  readonly viewport: Viewport;
  readonly signal: AbortSignal;
  readonly requestRender: () => void;
  readonly cullingVolume = new CullingVolume(Array.from({length: PLANE_COUNT}, () => new Plane()));

  /** The frame's primitives, and the index of the one that is updating. */
  primitives: readonly Primitive[] = [];
  owner = -1;
  private offers = new Offers();
  /** The latest offer, which outlasts its frame for those who update before the next. */
  private fog: Fog | undefined;
  private earlierFog: Fog | undefined;
  private earlierGround: Ground | undefined;
  /** The ground, with its revision and patches, that a primitive read before this frame's offer. */
  private presumed: unknown[] | undefined;
  private readonly view = new View();
  private chart: Chart | undefined;

  constructor(private readonly host: FrameHost) {
    this.camera = host.camera;
    this.viewport = host.viewport;
    this.signal = host.signal;
    this.requestRender = host.requestRender;
  }

  get date(): Date | undefined {
    return this.host.daylight.sun.date;
  }

  get exposure(): FrameState['exposure'] {
    return this.host.daylight.exposure;
  }

  get sunDirection(): Vector3 {
    const {sun} = this.host.daylight;
    sun.isOverPlanet ||= this.offers.hasPlanet;
    return sun.direction;
  }

  get ground(): Ground | undefined {
    if (this.offers.ground) return this.offers.ground;
    this.presumed ??= stateOf(this.earlierGround);
    return this.earlierGround;
  }

  begin(passes: Passes, primitives: readonly Primitive[], offers: Offers): void {
    this.passes = passes;
    this.mode = this.host.morph.mode;
    this.morph = this.camera.map.morph;
    this.chart = this.camera.map.chart;
    this.primitives = primitives;
    this.offers = offers;
    this.earlierFog = this.fog;
    this.view.setHorizon(undefined);
    this.aim();
  }

  /** Call it once every primitive has updated. */
  end(): void {
    const {offers} = this;
    this.host.daylight.sun.isOverPlanet = offers.hasPlanet;
    this.fog = offers.fog;
    const {ground} = offers;
    const {presumed} = this;
    const isGroundNew = presumed && stateOf(ground).some((part, i) => part !== presumed[i]);
    if (isGroundNew && this.passes.color) this.waitFor(Promise.resolve());
    this.earlierGround = ground;
    this.presumed = undefined;
    // Some primitives may have chosen their detail for a fog that has since come or gone.
    if (!offers.fog !== !this.earlierFog && this.passes.color) this.waitFor(Promise.resolve());
  }

  private aim(): void {
    const {view} = this;
    view.farLimit = this.offers.farLimit;
    view.set(this.camera.map.lens, this.viewport.width, this.viewport.height);
    this.cullingVolume.planes.forEach((plane, index) => {
      for (let i = 0; i < 3; i++) plane.normal[i] = view.planes[index * 4 + i];
      // On the map no Earth-fixed planes hold the picture, so these let everything pass.
      plane.distance = this.chart ? Number.MAX_VALUE : view.planes[index * 4 + 3];
    });
  }

  isVisible(volume: BoundingVolume): boolean {
    if (this.chart) return isVisibleOnChart(volume, this.chart, this.view);
    const {planes, horizon} = this.view;
    writeVolumeSphere(volume, sphere, 0);
    if (planeOutsideSphere(sphere, 0, planes) >= 0 || horizon.hides(sphere)) return false;
    if (!isBox(volume)) return true;
    writeBox(volume, box);
    return planeOutsideBox(box, planes) < 0;
  }

  isShadowVisible(volume: BoundingVolume, length = 200_000): boolean {
    if (!this.passes.shadow) return false;
    if (this.host.shadows.lampsReach(volume)) return true;
    if (!this.host.daylight.sun.castShadow) return false;
    // To sweep the volume away from the sun is to move the planes that it would cross.
    const {planes} = swept;
    const sun = this.sunDirection;
    planes.set(this.view.planes);
    for (let at = 0; at < planes.length; at += 4) {
      const outwards = planes[at] * sun[0] + planes[at + 1] * sun[1] + planes[at + 2] * sun[2];
      if (outwards < 0) planes[at + 3] -= outwards * length;
    }
    if (this.chart) return isVisibleOnChart(volume, this.chart, swept);
    writeVolumeSphere(volume, sphere, 0);
    if (planeOutsideSphere(sphere, 0, planes) >= 0) return false;
    if (!isBox(volume)) return true;
    writeBox(volume, box);
    return planeOutsideBox(box, planes) < 0;
  }

  distanceTo(volume: BoundingVolume): number {
    if (this.chart) return distanceOnChart(volume, this.chart, this.view);
    const {eye} = this.view;
    if (isBox(volume)) {
      writeBox(volume, box);
      return distanceToBox(box, eye);
    }
    const {center, radius} = volume;
    const squared =
      (center[0] - eye[0]) ** 2 + (center[1] - eye[1]) ** 2 + (center[2] - eye[2]) ** 2;
    return Math.max(0, Math.sqrt(squared) - radius);
  }

  screenSpaceError(length: number, at: number | BoundingVolume): number {
    const {pixelScale, orthographic, near} = this.view;
    if (orthographic) return length * pixelScale;
    const distance = Math.max(near, typeof at === 'number' ? at : this.distanceTo(at));
    const shown = this.fog ? 1 - Math.min(Math.max(this.fog.opacityAt(distance) || 0, 0), 1) : 1;
    return (length * pixelScale * shown) / distance;
  }

  project(position: Numbers): [number, number] | undefined {
    return this.view.project(this.chart?.fromEarth(position) ?? position);
  }

  readonly waitFor = (promise: Promise<unknown>): void => {
    const owner = this.primitives[this.owner];
    this.host.loading.add(Promise.resolve(promise), (error) =>
      this.host.faults.report(error, owner)
    );
  };

  readonly reportError = (error: unknown, primitive = this.primitives[this.owner]): void => {
    this.host.faults.report(error, primitive);
  };

  offerHorizon(minimumHeight = 0): void {
    checkNumber('offerHorizon: `minimumHeight`', minimumHeight, -1e7, 1e7);
    this.offers.minimumHeight = Math.max(this.offers.minimumHeight ?? -Infinity, minimumHeight);
    this.view.setHorizon(this.offers.minimumHeight);
  }

  offerGround(ground: Ground): void {
    this.offers.ground = ground;
  }

  offerAtmosphere(atmosphere: Atmosphere): void {
    if (!(atmosphere instanceof Atmosphere)) {
      throw new TypeError(
        `offerAtmosphere: got ${describe(atmosphere)}. Use new Atmosphere({glsl}).`
      );
    }
    this.offers.atmosphere = atmosphere;
    this.offers.atmosphereOwner = this.primitives[this.owner];
  }

  offerFog(fog: Fog): void {
    if (typeof fog?.opacityAt !== 'function') {
      throw new TypeError(`offerFog: got ${describe(fog)}. Use {opacityAt(distance), far}.`);
    }
    this.offers.farLimit = checkNumber('offerFog: `far`', fog.far ?? Infinity, 0);
    this.fog = this.offers.fog = fog;
    this.aim();
  }

  offerLight(light: Light): void {
    this.offers.lights.push(checkLight('offerLight', light));
  }

  addCredit(credit: Credit | string): void {
    this.offers.addCredit(typeof credit === 'string' ? {text: credit} : credit);
  }
}

function stateOf(ground: Ground | undefined): unknown[] {
  return [ground, ground?.revision, ground?.patches];
}
