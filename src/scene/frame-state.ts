import type {Vector3} from '@math.gl/core';
import type {CullingVolume} from '@math.gl/culling';
import type {Camera} from '../camera/camera';
import type {Command} from '../commands/command-group';
import type {BoundingVolume} from '../commands/draw-command';
import type {Geometry} from '../commands/geometry';
import type {Numbers} from '../commands/numbers';
import type {Atmosphere} from '../lighting/atmosphere';
import type {Exposure} from '../lighting/exposure';
import type {Light} from '../lighting/lights/light';

/** Anything that can be added to a scene. It says what to draw; the scene does the rest. */
export interface Primitive {
  /** Called once a frame. Return the same commands again wherever you can: it costs nothing. */
  update(frameState: FrameState): readonly Command[] | undefined;
}

/** The round Earth, a flat map from above, or a flat map in perspective. */
export type SceneMode = '3d' | '2d' | 'columbus';

/** What a frame will run. */
export interface Passes {
  readonly color: boolean;
  /** Set, without `color`, where a pick cannot use the frame on screen. Start no loads then. */
  readonly pick: boolean;
  /** Whether some light casts shadows, so that things off screen may matter. */
  readonly shadow: boolean;
  /** Whether a probe or a second camera looks too. Return what is at hand, but load nothing for it. */
  readonly cubeMap: boolean;
  readonly overlay: boolean;
}

/** The size of the picture in CSS pixels, and the device pixels to each of them. */
export interface Viewport {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
}

/** Whom to thank for data that is on screen. */
export interface Credit {
  /** Shown as text, never as markup. */
  readonly text: string;
  readonly url?: string;
}

/** A piece of the ground. Drawn again with a translucent material, it paints on the ground. */
export interface GroundPatch {
  readonly geometry: Geometry;
  readonly modelMatrix: Numbers;
  readonly boundingVolume: {center: Numbers; halfAxes: Numbers; region: Numbers};
  /** What it covers: west, south, east and north, in degrees. */
  readonly bounds: Numbers;
  /**
   * A GLSL expression for a vertex hook: a `vec2` from (0, 0) in the north-west to (1, 1) in the
   * south-east, in step with longitude and latitude.
   */
  readonly uv: string;
  /**
   * Asks that the ground here comes in patches of a few hundred pixels from the next frame on,
   * even where it has no more detail of its own. Returns whether that is news.
   */
  requestDetail(): boolean;
}

/** The surface that the camera stays above, and that things are clamped to and draped on. */
export interface Ground {
  /**
   * What is drawn of it: another array whenever that changes. Default none: things are draped on
   * the ellipsoid.
   */
  readonly patches?: readonly GroundPatch[];
  /** Metres above the ellipsoid, as the ground is now drawn. */
  heightAt(longitude: number, latitude: number): number;
  /** Changes whenever heights may have. Default none: they never do. */
  readonly revision?: number;
}

/** How much of the distance is hidden, so that the scene need not draw it finely, or at all. */
export interface Fog {
  /** Metres beyond which nothing shows. The far plane comes in to it. Default: no limit. */
  readonly far?: number;
  /** How much of a thing is hidden at a distance in metres: from 0 to 1. */
  opacityAt(distance: number): number;
}

/**
 * What a primitive knows of a frame, and how it offers the scene more than commands. A scene
 * reuses one object, so its fields change; `requestRender`, `waitFor` and `reportError` may be
 * kept and called at any time.
 */
export interface FrameState {
  /** Counts the frames drawn, from 1. */
  readonly frameNumber: number;
  /** Seconds: the argument of `scene.render`, or the time since the scene was made. */
  readonly time: number;
  /** Seconds since the frame before; 0 in the first frame and for a pick. */
  readonly deltaTime: number;
  /** `scene.time`: the date in the world, if it has one. Do not change it. */
  readonly date: Date | undefined;
  /**
   * The unit vector towards the sun. A sun that follows the camera stays above a planet's horizon,
   * so make your offers before you read it.
   */
  readonly sunDirection: Vector3;
  /** The scene's exposure, as it was in the last frame if that is automatic. */
  readonly exposure: Pick<Readonly<Exposure>, 'ev100' | 'multiplier' | 'automatic'>;
  /** The colour view's camera, Earth-fixed in every mode. Do not move it here. */
  readonly camera: Camera;
  /** The colour view's six planes, in world space. On the map they cull nothing: use `isVisible`. */
  readonly cullingVolume: CullingVolume;
  readonly viewport: Viewport;
  /** During a morph, the mode that it leads to. */
  readonly mode: SceneMode;
  /** How flat the world is: 0 for the globe, 1 for the map. */
  readonly morph: number;
  readonly passes: Passes;
  /** The ground offered so far in this frame, or else in the one before. */
  readonly ground: Ground | undefined;
  /** Aborts when the scene is destroyed. */
  readonly signal: AbortSignal;

  /** Whether a volume is in the colour view, and not behind a horizon offered in this frame. */
  isVisible(volume: BoundingVolume): boolean;
  /**
   * Whether a volume's shadow may fall into the colour view: a lamp's, or the sun's if that is at
   * most `length` metres long (default 200,000). Always false without `passes.shadow`.
   */
  isShadowVisible(volume: BoundingVolume, length?: number): boolean;
  /** Metres from the camera to the nearest point of a volume; 0 inside it. */
  distanceTo(volume: BoundingVolume): number;
  /**
   * How many CSS pixels a length in metres covers, at a distance or at a volume's nearest point,
   * less the share that an offered fog hides.
   */
  screenSpaceError(length: number, at: number | BoundingVolume): number;

  /** Where a world position is on the canvas, in CSS pixels; undefined behind the camera. */
  project(position: Numbers): [number, number] | undefined;

  /** Asks for another frame. An animated primitive calls it in each `update`. */
  requestRender(): void;
  /**
   * Says that work is under way: `scene.settled()` waits for it, it counts towards progress, and a
   * frame follows its end. A rejection is reported as an error, unless it is an `AbortError`.
   */
  waitFor(promise: Promise<unknown>): void;
  /** Reports a fault through the scene's `error` event. The owner defaults to the one updating. */
  reportError(error: unknown, primitive?: Primitive): void;

  /**
   * Says that an opaque Earth is drawn in this frame, nowhere lower than `minimumHeight` metres
   * (default 0), so that what lies behind it is culled.
   */
  offerHorizon(minimumHeight?: number): void;
  /** Offers the ground for this frame. */
  offerGround(ground: Ground): void;
  /** Has every lit material seen through an atmosphere in this frame. The last offer counts. */
  offerAtmosphere(atmosphere: Atmosphere): void;
  /**
   * Says how much a fog hides in this frame; drawing it is an atmosphere's job. Primitives that
   * update before the offer go by the one of the frame before.
   */
  offerFog(fog: Fog): void;
  /** Has a light shine in this frame, as those of `scene.lights` do. Offer the same one again. */
  offerLight(light: Light): void;
  /** Shows a credit for this frame. */
  addCredit(credit: Credit | string): void;
}
