import {Vector3} from '@math.gl/core';
import type {BoundingVolume} from '../commands/draw-command';
import type {Numbers} from '../commands/numbers';
import {DEGREE, toDegrees} from '../geo/coordinates';
import type {Ray} from '../geo/intersect-ellipsoid';
import {fitVolume, type ViewBoundsOptions} from './fit-volume';
import {planFlight, planMapFlight, type FlightPath} from './flight';
import {
  aimOnMap,
  completeMapView,
  planPose,
  poseFromMapView,
  viewFromMapPose,
  type PlacedPose
} from './map-pose';
import {MapState} from './map-state';
import type {Pose} from './pose';
import {rayFromChart, rayThrough} from './rays';
import {prefersReducedMotion} from './reduced-motion';
import {
  checkedVector,
  completeView,
  poseFromView,
  uprightAxes,
  viewFromPose,
  type CameraView
} from './view';

/** What `Camera.lookAt` takes, in world space. */
export interface LookAtOptions {
  /** Where the camera is. */
  eye: Numbers;
  /** The point at the centre of the picture. */
  target: Numbers;
  /** Default: away from the Earth, or +Z near the origin; north (+Y) when looking along that. */
  up?: Numbers;
}

/** How `Camera.flyTo` flies. */
export interface FlightOptions {
  /** In seconds. Default: from 1 to 6, by the length of the way. */
  duration?: number;
}

interface Flight {
  readonly path: FlightPath;
  readonly destination: Pose;
  readonly duration: number;
  readonly resolve: (arrived: boolean) => void;
  elapsed: number;
  lastTime?: number;
}

const WHOLE_EARTH: CameraView = {longitude: 10, latitude: 25, height: 11_000_000};

/** A perspective or orthographic camera in float64 world space. It starts on the whole Earth. */
export class Camera {
  /** The unit vector along the line of sight. Read it; turn the camera through its methods. */
  readonly direction = new Vector3();
  /** The unit vector towards the top of the picture. */
  readonly up = new Vector3();
  /** The unit vector towards the right of the picture. */
  readonly right = new Vector3();

  /** Names by which a pipeline's drawing stages tell cameras apart. Default `['main']`. */
  tags: readonly string[] = ['main'];

  /** @internal Counts changes, so that the controls can tell when someone else moved the camera. */
  revision = 0;
  /** @internal In CSS pixels. */
  readonly viewport = {width: 1, height: 1};
  /** @internal Called after each step of a flight, before it is drawn, to keep it off the ground. */
  onFlightStep: (() => void) | undefined;

  /** @internal */
  readonly map: MapState = new MapState(this);

  private readonly eye = new Vector3();
  private readonly onChange: (() => void) | undefined;
  private fieldOfView = 60;
  private nearLimit = 0.1;
  private farLimit = 1e10;
  private viewHeight: number | undefined;
  private flight: Flight | undefined;

  /** A scene makes its own camera. Make one for a `CameraTexture`. */
  constructor();
  /** @internal `onChange` is called after every change. */
  constructor(onChange: () => void);
  constructor(onChange?: () => void) {
    this.setView(WHOLE_EARTH);
    this.onChange = onChange;
  }

  /** The eye. Assigning to it moves the camera without turning it. */
  get position(): Vector3 {
    return this.eye;
  }
  set position(value: Numbers) {
    const position = checkedVector('position', value);
    this.jumpTo({position, direction: this.direction, up: this.up});
  }

  /** The vertical field of view, in degrees. Default 60. */
  get fovy(): number {
    return this.fieldOfView;
  }
  set fovy(value: number) {
    this.fieldOfView = checkedRange('fovy', value, 0, 180);
    this.lensChanged();
  }

  /** Nothing nearer than this many metres is drawn. Default 0.1. */
  get near(): number {
    return this.nearLimit;
  }
  set near(value: number) {
    this.nearLimit = checkedRange('near', value, 0, this.farLimit);
    this.lensChanged();
  }

  /** Nothing farther than this many metres is drawn. Default 1e10. */
  get far(): number {
    return this.farLimit;
  }
  set far(value: number) {
    this.farLimit = checkedRange('far', value, this.nearLimit, Infinity);
    this.lensChanged();
  }

  /**
   * The height of an orthographic view, in metres. Default undefined: perspective. In 2D it is what
   * `fovy` spans of the map from the camera's height, and setting it moves the camera up or down.
   */
  get orthographicHeight(): number | undefined {
    return this.map.isPlan ? this.map.place[2] * this.spread : this.viewHeight;
  }
  set orthographicHeight(value: number | undefined) {
    if (value !== undefined) checkedRange('orthographicHeight', value, 0, Infinity);
    if (value === undefined || !this.map.isPlan) this.viewHeight = value;
    else this.setView({...this.getView(), height: value / this.spread});
    this.lensChanged();
  }

  /** Whether a flight is under way. */
  get flying(): boolean {
    return this.flight !== undefined;
  }

  /** Moves to a view at once. */
  setView(view: CameraView): void {
    this.jumpTo(this.poseOf(this.complete('setView', view)));
  }

  /** The present view, in the form that `setView` and `flyTo` take. */
  getView(): Required<CameraView> {
    return this.map.morph > 0 ? viewFromMapPose(this, this.map.place) : viewFromPose(this);
  }

  /** Moves to `eye` and faces `target`. */
  lookAt({eye, target, up}: LookAtOptions): void {
    const position = checkedVector('lookAt: eye', eye);
    const aim = checkedVector('lookAt: target', target);
    const direction = aim.clone().subtract(position);
    if (!(direction.len() > 0 && direction.len() < Infinity)) {
      throw new RangeError(
        'Camera.lookAt: there is no direction from eye to target. Pass two different points.'
      );
    }
    direction.normalize();
    const axes = uprightAxes(aim);
    const wishes = [uprightAxes(position).up, axes.north];
    if (up !== undefined) wishes.unshift(checkedVector('lookAt: up', up).normalize());
    const usable = wishes.find((wish) => wish.clone().cross(direction).len() > 1e-6);
    const pose = {position, direction, up: usable ?? axes.up};
    this.jumpTo(this.map.morph > 0 ? aimOnMap(pose, aim, this.map) : pose);
  }

  /** Moves so that a bounding volume fills the narrower side of the picture. */
  viewBounds(volume: BoundingVolume, options: ViewBoundsOptions = {}): void {
    const {pose, viewHeight} = fitVolume(this, volume, options);
    if (this.viewHeight !== undefined) this.viewHeight = viewHeight;
    this.jumpTo(pose);
  }

  /**
   * Flies to a view. Resolves to true on arrival, or to false if anything else changes the camera
   * first. For a user who prefers reduced motion it arrives at once.
   */
  flyTo(view: CameraView & FlightOptions, options: FlightOptions = {}): Promise<boolean> {
    const from = this.getView();
    const to = this.complete('flyTo', view);
    const path = (this.map.morph > 0 ? planMapFlight : planFlight)(from, to);
    const duration = options.duration ?? view.duration ?? path.duration;
    if (!(Number.isFinite(duration) && duration >= 0)) {
      throw new RangeError(`Camera.flyTo: duration is ${duration}. Pass seconds, 0 or more.`);
    }
    const destination = this.poseOf(to);
    if (duration === 0 || prefersReducedMotion()) {
      this.jumpTo(destination);
      return Promise.resolve(true);
    }
    this.cancelFlight();
    return new Promise((resolve) => {
      this.flight = {path, destination, duration, resolve, elapsed: 0};
      this.changed();
    });
  }

  /** The ray through a point of the picture, in CSS pixels from its top left. It is Earth-fixed. */
  rayAt(x: number, y: number): Ray {
    const {lens, chart} = this.map;
    const ray = rayThrough(lens, this.viewport, x, y);
    return chart ? rayFromChart(chart, ray) : ray;
  }

  /** @internal The size in CSS pixels, never zero. The scene is about to draw, so this is no change. */
  setViewport(width: number, height: number): void {
    this.viewport.width = width;
    this.viewport.height = height;
  }

  /** @internal Steps a flight to `time` in seconds. True while one is going. */
  advance(time: number): boolean {
    const {flight} = this;
    if (!flight) return false;
    const isFlying = this.skip(Math.max(0, time - (flight.lastTime ?? time)));
    flight.lastTime = time;
    return isFlying;
  }

  /** @internal The same by some seconds, whatever the scene's clock says. */
  skip(seconds: number): boolean {
    const {flight} = this;
    if (!flight) return false;
    flight.elapsed += seconds;
    flight.lastTime = undefined;
    if (flight.elapsed < flight.duration - 1e-9) {
      this.setPose(flight.path.poseAt(flight.elapsed / flight.duration));
      this.onFlightStep?.();
      return true;
    }
    this.flight = undefined;
    this.setPose(flight.destination);
    this.onFlightStep?.();
    flight.resolve(true);
    return false;
  }

  /** @internal Ends a flight where it is. */
  cancelFlight(): void {
    this.flight?.resolve(false);
    this.flight = undefined;
  }

  /** @internal Takes a pose, made orthonormal, and lets a flight go on. */
  setPose(pose: PlacedPose): void {
    const {position, direction, up, place} = this.map.isPlan ? planPose(pose) : pose;
    this.map.onMove(place);
    this.eye.copy(position);
    this.direction.copy(direction).normalize();
    this.right.copy(this.direction).cross(up).normalize();
    this.up.copy(this.right).cross(this.direction);
    this.changed();
  }

  /** The height of the picture, for each metre of distance. */
  private get spread(): number {
    return 2 * Math.tan((this.fovy * DEGREE) / 2);
  }

  private complete(method: string, view: CameraView): Required<CameraView> {
    return this.map.morph > 0
      ? completeMapView(method, view, this.map)
      : completeView(method, view, toDegrees(this.position).height);
  }

  private poseOf(view: Required<CameraView>): PlacedPose {
    return this.map.morph > 0 ? poseFromMapView(view) : poseFromView(view);
  }

  private jumpTo(pose: PlacedPose): void {
    this.cancelFlight();
    this.setPose(pose);
  }

  private lensChanged(): void {
    this.map.onLensChange();
    this.cancelFlight();
    this.changed();
  }

  private changed(): void {
    this.revision++;
    this.onChange?.();
  }
}

function checkedRange(name: string, value: number, above: number, below: number): number {
  if (typeof value === 'number' && value > above && value < below) return value;
  const limit = below === Infinity ? '' : ` and below ${below}`;
  throw new RangeError(
    `Camera.${name} cannot be ${value}. Set a finite number above ${above}${limit}.`
  );
}
