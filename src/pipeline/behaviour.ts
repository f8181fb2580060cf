import type {ShaderFunction} from '../commands/shader-inputs';
import type {GpuImage, RenderTarget, TargetDescription} from '../gpu/render-target';
import type {Slice} from '../visibility/draw-queue';
import type {Antialias, StageContext} from './context';
import type {PortFormat, Stage} from './stage';

/** An input of a stage. */
export interface Port {
  readonly format: PortFormat;
  readonly optional?: boolean;
  /** Makes the stage that feeds it, where a built-in pipeline has none yet. */
  readonly provider?: () => Stage;
  /** Whether the scene that feeds it must do without MSAA. */
  readonly needsOneSample?: boolean;
}

/** All outside a pipeline that decides which of its stages run, and on what. */
export interface Conditions {
  readonly antialias: Antialias;
  readonly drawsHalfFloats: boolean;
  /** Set for another camera than the scene's: whether it wants half floats. */
  readonly hdr: boolean | undefined;
  readonly cameraTags: readonly string[];
  /** The GLSL of the scene's tone mapping. */
  readonly toneMapping: string;
  /** Whether neighbouring effects share a draw. */
  readonly merge: boolean;
}

/** What is known of a stage's output before anything is drawn. */
export interface Signal {
  /** Missing for what is no picture, and for the canvas. */
  readonly target: TargetDescription | undefined;
  /** The target's size beside the camera's. Default 1. */
  readonly scale?: number;
  /** Whether it is light that has yet to be tone-mapped. */
  readonly isLight?: boolean;
  /** Whether its edges are smooth. */
  readonly isSmooth?: boolean;
}

/** What a stage is planned from. */
export interface Planning extends Conditions {
  readonly inputs: Readonly<Record<string, Signal | undefined>>;
  /** Whether a stage that reads its output needs one sample a pixel. */
  readonly needsOneSample: boolean;
}

/** A stage's own targets and memory, while it runs. */
export interface StageIo {
  /** Missing where the input is not wired, or is no picture. */
  input(port: string): RenderTarget | undefined;
  /** What it draws into, where it has a target and no `effect`. */
  readonly output: RenderTarget;
  /** A target for as long as the stage and its effect run. Take it before binding any. */
  scratch(description: TargetDescription, width: number, height: number): RenderTarget;
  /** The images of `effect.images`, in their order. `run` fills it. */
  readonly images: (GpuImage | undefined)[];
  /** What the stage keeps from frame to frame, for one device. A lost context starts it afresh. */
  state<State extends object>(create: () => State & {destroy?(): void}): State;
}

/** A stage as one GLSL function of each pixel. Neighbouring ones can share a draw. */
export interface EffectShader {
  /** Defines `vec4 effectMain(vec4 color, vec2 uv)`, and reads each input by `<port>At(uv)`. */
  readonly shader: ShaderFunction;
  /** More images that it reads, which `run` makes. Give them a prefix. */
  readonly images?: readonly string[];
  /** Default `'sampler2D'`. */
  readonly imageType?: 'sampler2D' | 'usampler2D';
  /** Whether it or `run` reads `color` around a pixel. Default: whether it names `colorAt`. */
  readonly readsPicture?: boolean;
  /** GLSL that goes before it. */
  prelude?(conditions: Conditions): string;
}

/** What a stage does with its present options. A change of option makes a new one. */
export interface Behaviour {
  readonly inputs: Readonly<Record<string, Port>>;
  readonly output: PortFormat;
  /** The input that it draws on top of, and hands on. */
  readonly drawsOn?: string;
  /** The input that it only reads, and hands on. */
  readonly watches?: string;
  /** Where a built-in pipeline puts it: before tone mapping, or (default) after. */
  readonly phase?: 'light' | 'display';
  /** Whether it sets the scene's exposure, which primitives need to know before it runs. */
  readonly metersLight?: boolean;
  /** A stage that is not active hands on its `color`, or what it draws on. Default: it is. */
  isActive?(planning: Planning): boolean;
  /** Its output, unless it hands an input on. Default: a picture like its `color` input, if any. */
  plan?(planning: Planning): Signal;
  readonly effect?: EffectShader;
  /** Runs once a frame, for the scene's camera, before any `run`. It has no targets yet. */
  prepare?(context: StageContext, io: StageIo): void;
  /** Runs once for each camera: before its `effect`, and before the first frustum. */
  run?(context: StageContext, io: StageIo): void;
  /** Runs for each frustum. Connected stages take turns: all for the farthest, then the next. */
  readonly runFrustum?: (context: StageContext, io: StageIo, slice: Slice) => void;
}

/** Linear light in sRGB bytes. */
export const DISPLAY_TARGET: TargetDescription = {colors: ['rgba8unorm-srgb']};
export const LIGHT_TARGET: TargetDescription = {colors: ['rgba16float']};
/** Depth as the bits of a float, a normal or a velocity as two halves: any device draws it. */
export const WORD_TARGET: TargetDescription = {colors: ['r32uint']};
