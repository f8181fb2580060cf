import {Camera} from '../camera/camera';
import type {CommandGroup} from '../commands/command-group';
import type {DrawCommand} from '../commands/draw-command';
import type {Numbers} from '../commands/numbers';
import {checkChoice, checkFinite, checkNumber, checkOptions, describe} from '../commands/options';
import {checkPosition} from '../geo/coordinates';
import {GraphicsContext} from '../gpu/graphics-context';
import {Daylight, type AmbientLight} from '../lighting/daylight';
import type {Exposure} from '../lighting/exposure';
import type {LightCollection} from '../lighting/lights/light-collection';
import {SceneLights} from '../lighting/lights/scene-lights';
import {SceneShadows} from '../lighting/shadows/scene-shadows';
import type {ShadowSettings} from '../lighting/shadows/shadow-settings';
import type {Sun} from '../lighting/sun';
import type {StageObserver} from '../pipeline/plan-runner';
import {View} from '../visibility/view';
import type {VisibilitySettings} from '../visibility/visibility-settings';
import {CanvasSize} from './canvas-size';
import {drillQuery} from './drill-query';
import {Explainer, type Explanation} from './explain';
import {Faults} from './faults';
import type {Frame} from './frame';
import {FrameDriver} from './frame-driver';
import {FrameRenderer} from './frame-renderer';
import type {Credit, Ground, Primitive, SceneMode} from './frame-state';
import {Loading} from './loading';
import {Morph, SCENE_MODES, type MorphOptions} from './morph';
import type {Hit} from './pick-candidates';
import {pointQuery, rectangleQuery} from './pick-queries';
import {checkPick, Picker, type PickOptions} from './picker';
import {PrimitiveCollection} from './primitive-collection';
import {raycast, type RaycastOptions, type RayHit} from './raycast';
import {epochMillisecondsOf} from './scene-date';
import {SceneEmitter, type SceneEvents} from './scene-events';
import {PictureSettings, SCENE_OPTIONS, type SceneOptions} from './scene-options';
import {createDebugSettings, createVisibilitySettings, type DebugSettings} from './settings';
import type {SceneStats} from './statistics';

/** Draws primitives on a canvas, and answers questions about what it drew. */
export class Scene extends PictureSettings {
  /** Resolves once it can draw. Rejects where there is no WebGL2. */
  readonly ready: Promise<void>;
  /** The view that is drawn. */
  readonly camera: Camera;
  /** What is drawn. */
  readonly primitives: PrimitiveCollection;
  /** Point, spot and directional lights, beside the sun. */
  readonly lights: LightCollection;
  /** The main light. */
  readonly sun: Sun;
  /** The light from all around. */
  readonly ambient: AmbientLight;
  /** What all shadows share. */
  readonly shadows: ShadowSettings;
  /** How bright a given light comes out. */
  readonly exposure: Exposure;
  /** How commands are culled and ordered. */
  readonly visibility: VisibilitySettings;
  /** Views of what the engine does. */
  readonly debug: DebugSettings;

  private readonly lifetime = new AbortController();
  private readonly events = new SceneEmitter(this.lifetime.signal);
  private readonly context: GraphicsContext;
  private readonly renderer: FrameRenderer;
  private readonly picker: Picker;
  private readonly morph: Morph;
  private readonly driver: FrameDriver;

  constructor(
    /** What it draws on. */
    readonly canvas: HTMLCanvasElement,
    options: SceneOptions = {}
  ) {
    super();
    if (typeof canvas?.getContext !== 'function') {
      throw new TypeError(`Scene: got ${describe(canvas)}. Pass a canvas element.`);
    }
    checkOptions('Scene', options, SCENE_OPTIONS);
    this.pixelRatio = options.pixelRatio;
    this.antialias = options.antialias ?? this.antialias;
    this.background = options.background ?? this.background;

    const {events} = this;
    const {requestRender, signal} = events;
    const camera = (this.camera = new Camera(() => {
      requestRender();
      this.driver?.followFlight();
    }));
    const morph = (this.morph = new Morph(camera, () => this.renderer?.shown.offers.ground));
    this.mode = options.mode ?? '3d';
    const primitives = (this.primitives = new PrimitiveCollection(requestRender));
    const daylight = new Daylight(camera, requestRender);
    ({sun: this.sun, ambient: this.ambient, exposure: this.exposure} = daylight);
    const shadows = new SceneShadows(daylight.sun, requestRender);
    this.shadows = shadows.settings;
    const lights = new SceneLights(requestRender);
    this.lights = lights.collection;
    const debug = (this.debug = createDebugSettings(requestRender));
    const visibility = (this.visibility = createVisibilitySettings(() => this.startAfresh()));
    const context = (this.context = new GraphicsContext(canvas, {
      onLost: () => this.events.emit('contextlost', undefined),
      onRestored: () => {
        this.startAfresh();
        this.events.emit('contextrestored', undefined);
      }
    }));
    const loading = new Loading((progress, ended) => {
      if (ended) requestRender();
      events.emit('progress', progress);
    });
    const renderer = (this.renderer = new FrameRenderer({
      ...{camera, primitives, daylight, debug, visibility, context, morph, loading},
      ...{requestRender, signal, lights, shadows},
      viewport: new CanvasSize(canvas),
      faults: new Faults((event) => events.report(event)),
      options: this
    }));
    this.driver = new FrameDriver({camera, morph, context, renderer, loading, events});
    this.picker = new Picker(renderer, context);
    this.ready = context.ready;
    this.renderer.prepare();
  }

  /** Whether `destroy` has been called. */
  get destroyed(): boolean {
    return this.lifetime.signal.aborted;
  }

  /** Whether something that the scene knows of has changed since the last frame. */
  get needsRender(): boolean {
    return this.events.needsRender;
  }

  /**
   * The date in the world, which places the sun unless `sun.direction` is set. It takes a `Date`,
   * an ISO 8601 string or milliseconds since 1970, and does not run by itself. Default undefined.
   */
  get time(): Date | undefined {
    return this.sun.date && new Date(this.sun.date);
  }

  set time(value: Date | string | number | undefined) {
    this.sun.date = value === undefined ? undefined : new Date(epochMillisecondsOf(value));
    this.requestRender();
  }

  /** The globe or the flat map; during a morph, where that leads. Setting it switches at once. */
  get mode(): SceneMode {
    return this.morph.mode;
  }

  set mode(value: SceneMode) {
    void this.morph.start(checkChoice('scene.mode', value, SCENE_MODES), 0);
  }

  /**
   * Unrolls the globe into the map, or rolls it up, keeping the middle of the picture in view.
   * Resolves to true at the end, or to false if another morph or `destroy` comes first. It draws
   * its own frames if nothing else does, and is instant for a user who prefers reduced motion.
   */
  morphTo(mode: SceneMode, {duration = 2}: MorphOptions = {}): Promise<boolean> {
    checkChoice('scene.morphTo: the mode', mode, SCENE_MODES);
    checkNumber('scene.morphTo: `duration`', duration, 0, Number.MAX_VALUE);
    if (this.destroyed) return Promise.resolve(false);
    const ended = this.morph.start(mode, duration);
    this.driver.followMorph();
    return ended;
  }

  /** Figures of the last frame, as a new object. */
  get stats(): SceneStats {
    const {record, shown} = this.renderer;
    const resources = this.context.gpu?.resourceCounts ?? NO_RESOURCES;
    return record.summarize(shown, resources);
  }

  /** Whom the last frame's data is owed to. The array stays the same while its content does. */
  get credits(): readonly Credit[] {
    return this.renderer.shown.offers.credits;
  }

  /** The ground that a primitive offered in the last frame. */
  get ground(): Ground | undefined {
    return this.renderer.shown.offers.ground;
  }

  /** @internal The last frame that was drawn. */
  get shownFrame(): Frame {
    return this.renderer.shown;
  }

  /** Adds a listener, and returns the function that removes it. */
  on<Type extends keyof SceneEvents>(
    type: Type,
    listener: (event: SceneEvents[Type]) => void
  ): () => void {
    return this.events.on(type, listener);
  }

  /** Asks a viewer for a frame. Call it after changing a command or a material in place. */
  requestRender(): void {
    this.renderer?.noteEdit();
    this.events.requestRender();
  }

  /**
   * Draws a frame now, unless the canvas is hidden or the context lost. `time` is in seconds, and
   * defaults to the time since the scene was made.
   */
  render(time?: number): void {
    if (time !== undefined) checkFinite('scene.render: `time`', time);
    this.driver.render(time);
  }

  /** @internal */
  redraw(observer: StageObserver): void {
    this.driver.redraw(observer);
  }

  /** Draws until nothing is loading, compiling, adapting or moving. It waits out a lost context. */
  settled(): Promise<void> {
    return this.driver.settle();
  }

  /** Draws the current view and returns it, in device pixels. */
  readPixels(): Promise<ImageData> {
    return this.driver.readPixels();
  }

  /** Where a world position is on the canvas, in CSS pixels; undefined behind the camera. */
  project(position: Numbers): [number, number] | undefined {
    checkPosition('scene.project', position);
    const {size} = this.renderer;
    size.measure(this.pixelRatio, this.context.gpu?.maxSize ?? Infinity);
    if (size.isEmpty) return undefined;
    const {lens, chart} = this.camera.map;
    projector.set(lens, size.width, size.height);
    return projector.project(chart?.fromEarth(position) ?? position);
  }

  /** What shows at a point. It never blocks. */
  async pick(x: number, y: number, options?: PickOptions): Promise<Hit | undefined> {
    return this.picker.run(pointQuery(x, y, checkPick('pick', x, y, options)));
  }

  /** What shows at a point, now. It stalls until the GPU has caught up. */
  pickSync(x: number, y: number, options?: PickOptions): Hit | undefined {
    return this.picker.runSync(pointQuery(x, y, checkPick('pickSync', x, y, options)));
  }

  /** All that lies under a point, front to back, as far as an opaque thing that is not pickable. */
  async pickAll(x: number, y: number, options?: PickOptions): Promise<Hit[]> {
    return this.picker.run(drillQuery(x, y, checkPick('pickAll', x, y, options)));
  }

  /** Each object that shows in a rectangle, once, nearest first. */
  async pickRectangle(x: number, y: number, width: number, height: number): Promise<Hit[]> {
    checkPick('pickRectangle', x, y);
    checkFinite('scene.pickRectangle: `width`', width);
    checkFinite('scene.pickRectangle: `height`', height);
    return this.picker.run(rectangleQuery({x, y, width, height}));
  }

  /** Each object that a ray meets, near to far, in view or not. It runs on the CPU, without hooks. */
  raycast(origin: Numbers, direction: Numbers, options?: RaycastOptions): RayHit[] {
    const frame = this.renderer.frameForRay();
    return raycast(frame, {...options, origin, direction, nearestOnly: false});
  }

  /** The first of those. It skips all that lies behind it. */
  raycastNearest(
    origin: Numbers,
    direction: Numbers,
    options?: RaycastOptions
  ): RayHit | undefined {
    const frame = this.renderer.frameForRay();
    return raycast(frame, {...options, origin, direction, nearestOnly: true}).at(0);
  }

  /** Why a command, a group or a primitive was or was not drawn in the last frame. */
  explain(subject: DrawCommand | CommandGroup | Primitive): Explanation {
    return new Explainer(this.renderer.shown, this.context.gpu).explain(subject);
  }

  /** Frees everything and gives the context back. It is safe at any moment, and twice. */
  destroy(): void {
    if (this.destroyed) return;
    this.lifetime.abort();
    this.unwatchPipeline();
    this.lights.clear();
    this.camera.cancelFlight();
    this.morph.cancel();
    this.context.destroy();
  }

  private startAfresh(): void {
    this.renderer.invalidate();
    this.requestRender();
  }
}

const NO_RESOURCES = {geometries: 0, textures: 0, shaders: 0, targets: 0};
const projector = new View();
