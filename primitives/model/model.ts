import {
  BoundingSphere,
  Matrix4,
  parseColor,
  Vector3,
  type Color,
  type Command,
  type FrameState,
  type Primitive
} from 'farplane';
import {mix, type Track} from './animation/mix';
import {ModelAnimation, type PlayOptions} from './animation/model-animation';
import type {Asset} from './asset';
import {centerOf, diameterOf} from './box';
import {Figure, type Look} from './figure';
import {Lamps} from './lamps';
import {ModelNode} from './model-node';
import {
  checkOptions,
  indexOf,
  OPTION_NAMES,
  type ModelLoadOptions,
  type ModelOptions,
  type ModelSource
} from './options';
import {boolean, Placement} from './placement';
import type {Pose} from './pose';
import {stretchOf} from './transforms';

/** A camera of the file, in world space. `camera.lookAt` takes it. */
export interface ModelCamera {
  name: string;
  eye: Vector3;
  target: Vector3;
  up: Vector3;
  /** Degrees, for a perspective camera. */
  fovy?: number;
  /** Metres, for an orthographic camera. */
  orthographicHeight?: number;
}

/**
 * A glTF 2.0 model. Its +Y is up, and its front (+Z) points north. Every option is also a field,
 * and setting one asks for a frame.
 */
export class Model extends Placement implements Primitive {
  /** Any value of yours. A pick gives the model as its `primitive`. Default none. */
  id: unknown = undefined;
  /** In the file's order. */
  readonly animations: readonly ModelAnimation[];

  private readonly figure: Figure;
  private readonly worldMatrix = new Matrix4();
  private readonly tracks: readonly Track[];
  private readonly handles: ModelNode[] = [];
  /** The values that animations start from. They are the file's until a weight is set. */
  private restValues: Float64Array;
  private isPoseStale = false;
  private isShown = true;
  private hasLights = true;
  private lamps: Lamps | undefined = undefined;
  private sceneIndex = -1;
  private restDiameter = 0;

  private constructor(
    private readonly asset: Asset,
    options: ModelOptions
  ) {
    super();
    this.restValues = asset.rest;
    this.animations = asset.clips.map((clip) => new ModelAnimation(clip, () => this.editPose()));
    this.tracks = this.animations.map(({track}) => track);
    this.figure = new Figure(asset, (node) => this.node(node));
    this.set({...options, scene: options.scene ?? asset.scene});
  }

  /**
   * Reads a GLB or a glTF. Models from one URL share one download and their resources, for as long
   * as any of them is in use.
   */
  static async load(source: ModelSource, options: ModelLoadOptions = {}): Promise<Model> {
    const {signal, maxBytes, transformRequest, baseUrl, ...own} = options;
    checkOptions(own);
    const {loadAsset} = await import('./load');
    return new Model(await loadAsset(source, {signal, maxBytes, transformRequest, baseUrl}), own);
  }

  /** The file's copyright notice, if it has one. */
  get copyright(): string | undefined {
    return this.asset.copyright;
  }

  /** Around the model as it is posed now, without any enlargement. */
  get boundingSphere(): BoundingSphere {
    this.readPose();
    const box = this.figure.measure();
    const matrix = this.worldFromScene();
    const radius = (diameterOf(box) * stretchOf(matrix)) / 2;
    return new BoundingSphere(new Vector3(centerOf(box)).transformAsPoint(matrix), radius);
  }

  /** Default true. */
  get show(): boolean {
    return this.isShown;
  }
  set show(value: boolean) {
    this.isShown = boolean('show', value);
    this.requestRender();
  }

  /** A tint, which does not break a batch. An alpha below 1 fades the model. Default none. */
  get color(): Color | undefined {
    return this.figure.look.color;
  }
  set color(value: Color | undefined) {
    if (value !== undefined) parseColor(value);
    this.restyle('color', value);
  }

  /** Default true. */
  get pickable(): boolean {
    return this.figure.look.pickable;
  }
  set pickable(value: boolean) {
    this.restyle('pickable', boolean('pickable', value));
  }

  /** Default true. */
  get castShadow(): boolean {
    return this.figure.look.castShadow;
  }
  set castShadow(value: boolean) {
    this.restyle('castShadow', boolean('castShadow', value));
  }

  /** Default true. */
  get receiveShadow(): boolean {
    return this.figure.look.receiveShadow;
  }
  set receiveShadow(value: boolean) {
    this.restyle('receiveShadow', boolean('receiveShadow', value));
  }

  /** Whether the file's lights shine into the scene. Default true. */
  get lights(): boolean {
    return this.hasLights;
  }
  set lights(value: boolean) {
    this.hasLights = boolean('lights', value);
    this.requestRender();
  }

  /** The names of the file's scenes. */
  get scenes(): string[] {
    return this.asset.scenes.map(({name}) => name);
  }

  /** The index of the scene that is shown. Set it by index or name. Default: the file's choice. */
  get scene(): number {
    return this.sceneIndex;
  }
  set scene(value: number | string) {
    const index = indexOf(this.asset.scenes, value, 'scene');
    if (index === this.sceneIndex) return;
    this.sceneIndex = index;
    this.readPose();
    this.figure.showScene(index);
    this.restDiameter = diameterOf(this.figure.measureAtRest());
    const lights = this.inScene(this.asset.lights);
    this.lamps = lights.length > 0 ? new Lamps(lights) : undefined;
    this.requestRender();
  }

  /** Every node, in the file's order. */
  get nodes(): ModelNode[] {
    return this.asset.nodes.map((_, index) => this.node(index));
  }

  /** The cameras of the scene that is shown, as they stand now. */
  get cameras(): ModelCamera[] {
    const scale = stretchOf(this.worldFromScene());
    return this.inScene(this.asset.cameras).map(({node, name, fovy, orthographicHeight}) => {
      const matrix = this.node(node).worldMatrix;
      const axis = (at: number): Vector3 => new Vector3().fromArray(matrix, at);
      const target = axis(12).subtract(axis(8).normalize());
      const height = orthographicHeight && orthographicHeight * scale;
      return {
        name,
        eye: axis(12),
        target,
        up: axis(4).normalize(),
        fovy,
        orthographicHeight: height
      };
    });
  }

  /** A node, by its name or its index. Throws if there is none. */
  node(which: string | number): ModelNode {
    const index = indexOf(this.asset.nodes, which, 'node');
    return (this.handles[index] ??= ModelNode.create(this, index, this.asset.nodes[index]));
  }

  /** Changes several fields. */
  set(changes: ModelOptions): void {
    checkOptions(changes);
    for (const [name, value] of Object.entries(changes) as [string, unknown][]) {
      const mayBeEmpty = ['longitude', 'latitude', 'color', 'id'].includes(name);
      if (value !== undefined || mayBeEmpty) Reflect.set(this, name, value);
    }
  }

  /**
   * Another copy, which shares this one's resources and batches with it. It takes this one's
   * fields, but not its `id`, its animations' state or the changes to its nodes.
   */
  clone(changes: ModelOptions = {}): Model {
    const fields = Object.fromEntries(OPTION_NAMES.map((name) => [name, this[name]]));
    const modelMatrix = new Matrix4(Array.from(this.modelMatrix));
    const options: ModelOptions = {...fields, id: undefined, modelMatrix, ...changes};
    return new Model(this.asset, options);
  }

  /**
   * Plays an animation by its name or index (default 0), and stops the others over the same `fade`.
   * The promise gives true at its end, and false if it is interrupted.
   */
  play(which: string | number = 0, options: PlayOptions = {}): Promise<boolean> {
    const chosen = this.animations[indexOf(this.animations, which, 'animation')];
    const ended = chosen.play(options);
    for (const other of this.animations) if (other !== chosen) other.stop(options);
    return ended;
  }

  /** Stops every animation, over `fade` seconds (default 0). */
  stop(options: {fade?: number} = {}): void {
    for (const animation of this.animations) animation.stop(options);
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    this.frameState = frameState;
    if (!this.isShown) return undefined;
    const {animations, worldMatrix} = this;
    for (let i = 0; i < animations.length; i++) animations[i].advance(frameState.deltaTime);
    if (this.isPoseStale) this.readPose();
    this.locate(worldMatrix);
    if (this.minScreenSize > 0) this.enlarge(worldMatrix, this.restDiameter, frameState);
    if (this.hasLights) this.lamps?.offer(frameState, worldMatrix, this.figure.pose);
    return this.figure.place(worldMatrix, frameState.morph === 0);
  }

  /** @internal */
  worldFromScene(): Matrix4 {
    return this.locate(new Matrix4());
  }

  /** @internal The pose, with every change so far. */
  readPose(): Pose {
    const {figure} = this;
    if (this.isPoseStale) {
      this.isPoseStale = false;
      mix(this.tracks, this.restValues, figure.editPose().values);
      figure.settle();
    }
    return figure.pose;
  }

  /** @internal */
  editPose(node?: number): Pose {
    const pose = this.figure.editPose();
    if (node !== undefined) pose.touched[node] = 1;
    this.isPoseStale = true;
    this.requestRender();
    return pose;
  }

  /** @internal */
  editRestValues(): Float64Array {
    this.editPose();
    if (this.restValues === this.asset.rest) this.restValues = this.restValues.slice();
    return this.restValues;
  }

  private inScene<T extends {node: number}>(fittings: readonly T[]): T[] {
    const {nodes} = this.asset.scenes[this.sceneIndex];
    return fittings.filter(({node}) => nodes.includes(node));
  }

  private restyle<Key extends keyof Look>(key: Key, value: Look[Key]): void {
    const {look} = this.figure;
    if (look[key] === value && typeof value !== 'object') return;
    look[key] = value;
    this.figure.dress();
    this.requestRender();
  }
}
