import {Matrix4} from '@math.gl/core';
import type {AxisAlignedBoundingBox, BoundingSphere, OrientedBoundingBox} from '@math.gl/culling';
import {channelsOf, type Color} from './color';
import type {CommandGroup} from './command-group';
import {checkFeatures, type Features} from './features';
import {Geometry} from './geometry';
import {Instances, type Instance, type InstanceArrays} from './instances';
import {Material} from './material';
import {isNumbers, type Numbers} from './numbers';
import {
  checkChoice,
  checkInteger,
  checkMatrix,
  checkNumber,
  checkOptions,
  describe,
  type OptionKinds
} from './options';

/** One of math.gl's volumes, or a plain sphere or oriented box. */
export type BoundingVolume = (
  | BoundingSphere
  | OrientedBoundingBox
  | AxisAlignedBoundingBox
  | {center: Numbers; radius: number}
  | {center: Numbers; halfAxes: Numbers}
) & {
  /**
   * For what spans the map: west, south, east and north in degrees, and the lowest and highest
   * height. It stands in for the volume in 2D and Columbus view, and is much tighter there.
   */
  region?: Numbers;
};

/**
 * A coarser stand-in for a command's geometry, from a `distance` in metres or below a
 * `screenSize`, the bounding sphere's diameter in pixels. Without a geometry, nothing is drawn.
 */
export type LevelOfDetail = {geometry?: Geometry} & ({distance: number} | {screenSize: number});

const CASTING = [true, false, 'only'] as const;

export const MIN_RENDER_ORDER = -128;
export const MAX_RENDER_ORDER = 127;

/** What a command's callbacks are told. One object serves all calls, so do not keep it. */
export interface DrawEvent {
  readonly command: DrawCommand;
  readonly pass: 'color' | 'shadow';
}

export interface DrawCommandOptions {
  geometry: Geometry;
  material: Material;
  /** World from model. It is kept, not copied. Default: an identity `Matrix4`. */
  modelMatrix?: Numbers;
  /** A tint on the material's colour, which does not break a batch. Default none. */
  color?: Color;
  /**
   * In world space, or in its group's space. Left out, it follows from the geometry and
   * `modelMatrix`; give one where a vertex hook moves vertices beyond that.
   */
  boundingVolume?: BoundingVolume;
  /** Any value. A pick hands it back. */
  id?: unknown;
  /** Parts that are picked one by one, as `vertex.feature` or `surface.feature` says. Default none. */
  features?: Features;
  /** Default true. What is opaque and not pickable still hides what lies behind it. */
  pickable?: boolean;
  /** Default true. Rays run no hooks, so turn it off where a hook decides the shape. */
  hitByRays?: boolean;
  /** A whole number from -128 to 127. Lower is drawn first within a pass. Default 0. */
  renderOrder?: number;
  /** Default true. With false, the command is never culled, and is drawn in every frustum. */
  cull?: boolean;
  /** Default true. With `'only'` it is drawn into shadow maps and nowhere else. */
  castShadow?: boolean | 'only';
  /** Default true. */
  receiveShadow?: boolean;
  /** Names by which commands can be hidden. Default none. */
  tags?: readonly string[];
  /**
   * Whether it is drawn last and picked first, unlit and with no depth. Its world is the screen:
   * CSS pixels from the top left. Default false.
   */
  overlay?: boolean;
  /**
   * Whether it is drawn first, behind everything and at any distance, as a sky is. It is never
   * culled or picked, and has no part in near and far. Default false.
   */
  backdrop?: boolean;
  /** Copies of the geometry, each placed within `modelMatrix`. Default none. */
  instances?: Instances | readonly Instance[] | InstanceArrays;
  /** Coarser geometries, from fine to coarse. `geometry` gives the bounds. Default none. */
  levelsOfDetail?: readonly LevelOfDetail[];
  /**
   * Called just before each draw of it: in each frustum, for each camera and each shadow map. It may
   * change the material's values for this draw. The command then batches with no other. Default none.
   */
  onBeforeDraw?: (event: DrawEvent) => void;
  /** The same just after. Default none. */
  onAfterDraw?: (event: DrawEvent) => void;
}

const OPTIONS: OptionKinds<DrawCommandOptions> = {
  geometry: 'other',
  material: 'other',
  modelMatrix: 'other',
  color: 'other',
  boundingVolume: 'other',
  id: 'other',
  features: 'other',
  pickable: 'boolean',
  hitByRays: 'boolean',
  renderOrder: 'other',
  cull: 'boolean',
  castShadow: 'other',
  receiveShadow: 'boolean',
  tags: 'other',
  overlay: 'boolean',
  backdrop: 'boolean',
  instances: 'other',
  levelsOfDetail: 'other',
  onBeforeDraw: 'other',
  onAfterDraw: 'other'
};

// `{...command}` serves as options, so a command's hidden fields pass, without being suggested.
const COPY_OPTIONS = /* @__PURE__ */ Object.setPrototypeOf(OPTIONS, {
  level: 'other',
  home: 'other',
  homeId: 'other'
}) as typeof OPTIONS;

// Only an interface can give a plain field one type to read and another to write.
/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- The constructor sets them all. */
export interface DrawCommand {
  /** The shape. */
  geometry: Geometry;
  /** How it looks. */
  material: Material;
  /**
   * World from model. It is the very object that was given, so it has the methods of a `Matrix4`
   * unless that was a plain or typed array.
   */
  get modelMatrix(): Matrix4;
  set modelMatrix(value: Numbers);
  /** A tint on the material's colour. */
  color: Color | undefined;
  /** In world space, or in its group's. Undefined, it follows from the geometry and `modelMatrix`. */
  boundingVolume: BoundingVolume | undefined;
  /** What a pick hands back. */
  id: unknown;
  /** Parts that are picked one by one. */
  features: Features | undefined;
  /** Whether a pick finds it. */
  pickable: boolean;
  /** Whether a ray finds it. */
  hitByRays: boolean;
  /** From -128 to 127. Lower is drawn first within a pass. */
  renderOrder: number;
  /** With false, it is never culled, and is drawn in every frustum. */
  cull: boolean;
  /** With `'only'` it is drawn into shadow maps and nowhere else. */
  castShadow: boolean | 'only';
  /** Whether shadows fall on it. */
  receiveShadow: boolean;
  /** Names by which it can be hidden. */
  tags: readonly string[] | undefined;
  /** Whether it is drawn last and picked first, in CSS pixels from the top left. */
  overlay: boolean;
  /** Whether it is drawn first, behind everything. */
  backdrop: boolean;
  /** Copies of the geometry, each placed within `modelMatrix`. */
  instances: Instances | undefined;
  /** Coarser geometries, from fine to coarse. */
  levelsOfDetail: readonly LevelOfDetail[] | undefined;
  /** Called just before each draw of it. */
  onBeforeDraw: ((event: DrawEvent) => void) | undefined;
  /** Called just after each draw of it. */
  onAfterDraw: ((event: DrawEvent) => void) | undefined;
  /** @internal The level of detail last drawn, for hysteresis; 0 is `geometry`, -1 none yet. */
  level: number;
  /** @internal The first group that it joined, and its number there: faster than a map. */
  home: CommandGroup | undefined;
  /** @internal */
  homeId: number;
}

/** One geometry, drawn with one material in one place. Every field may be changed in place. */
export class DrawCommand {
  constructor(options: DrawCommandOptions) {
    checkOptions('DrawCommand', options, COPY_OPTIONS);
    const {geometry, material, modelMatrix, color, instances, levelsOfDetail} = options ?? {};
    // Every command's first six fields are read every frame, so they share a cache line.
    this.geometry = checkType('geometry', geometry, Geometry, 'Geometry');
    this.modelMatrix = checkMatrix('DrawCommand: `modelMatrix`', modelMatrix ?? new Matrix4());
    this.boundingVolume = checkVolume(options.boundingVolume);
    this.instances =
      !instances || instances instanceof Instances ? instances : new Instances(instances);
    this.cull = options.cull ?? true;
    this.overlay = options.overlay ?? false;
    this.backdrop = options.backdrop ?? false;
    this.material = checkType('material', material, Material, 'Material');
    if (color !== undefined) channelsOf(color, 'DrawCommand: `color`');
    this.color = color;
    this.renderOrder = checkRenderOrder('DrawCommand: `renderOrder`', options.renderOrder ?? 0);
    this.pickable = options.pickable ?? true;
    levelsOfDetail?.forEach(checkLevel);
    this.levelsOfDetail = levelsOfDetail;
    if (options.tags !== undefined && !Array.isArray(options.tags)) {
      throw new TypeError(`DrawCommand: \`tags\` is ${describe(options.tags)}. Use an array.`);
    }
    this.tags = options.tags;
    this.castShadow = checkChoice('DrawCommand: `castShadow`', options.castShadow ?? true, CASTING);
    this.receiveShadow = options.receiveShadow ?? true;
    this.onBeforeDraw = checkCallback('onBeforeDraw', options.onBeforeDraw);
    this.onAfterDraw = checkCallback('onAfterDraw', options.onAfterDraw);
    this.id = options.id;
    this.hitByRays = options.hitByRays ?? true;
    this.features = checkFeatures(options.features);
    this.level = -1;
    this.home = undefined;
    this.homeId = 0;
  }
}

/** Returns the value if it fits the sort key. */
export function checkRenderOrder(subject: string, renderOrder: number): number {
  return checkInteger(subject, renderOrder, MIN_RENDER_ORDER, MAX_RENDER_ORDER);
}

/** A field that was given a wrong value in place says more than the error that it led to. */
export function causeOfFault(command: DrawCommand, error: unknown): unknown {
  try {
    checkType('geometry', command.geometry, Geometry, 'Geometry');
    checkMatrix('DrawCommand: `modelMatrix`', command.modelMatrix);
    checkVolume(command.boundingVolume);
    return error;
  } catch (cause) {
    return cause;
  }
}

/** Checks its form only. Its numbers may change, so each frame checks those. */
function checkVolume(volume: BoundingVolume | undefined): BoundingVolume | undefined {
  if (!volume) return undefined;
  const {center, minimum} = volume as {center?: unknown; minimum?: unknown};
  if (isNumbers(center ?? minimum)) return volume;
  throw new TypeError(
    `DrawCommand: \`boundingVolume\` is ${describe(volume)}. Use {center, radius}, ` +
      "{center, halfAxes} or one of math.gl's volumes."
  );
}

function checkCallback<T>(key: string, value: T): T {
  if (value === undefined || typeof value === 'function') return value;
  throw new TypeError(`DrawCommand: \`${key}\` is ${describe(value)}. Use a function.`);
}

function checkType<T>(key: string, value: T, type: new (options: never) => T, name: string): T {
  if (value instanceof type) return value;
  throw new TypeError(`DrawCommand: \`${key}\` is ${describe(value)}. Give it a ${name}.`);
}

function checkLevel(level: LevelOfDetail, index: number, levels: readonly LevelOfDetail[]): void {
  const subject = `DrawCommand: \`levelsOfDetail[${index}]`;
  if (level.geometry) checkType('levelsOfDetail[].geometry', level.geometry, Geometry, 'Geometry');
  const finer: {distance?: number; screenSize?: number} = levels[index - 1] ?? {};
  if ('distance' in level)
    checkNumber(`${subject}.distance\``, level.distance, finer.distance ?? 0);
  else checkNumber(`${subject}.screenSize\``, level.screenSize, 0, finer.screenSize);
}
