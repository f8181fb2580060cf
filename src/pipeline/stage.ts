import type {Color} from '../commands/color';
import type {Framing} from '../gpu/frame-uniforms';
import type {Gpu} from '../gpu/gpu';
import type {DrawOptions, FeatureIds} from '../gpu/submitter';
import type {Slice} from '../visibility/draw-queue';
import type {Rectangle, View} from '../visibility/view';

/** How edges are smoothed. */
export type Antialias = 'msaa' | 'fxaa' | 'none';

/** One entry, or one instance of it, with a part of the pick target to itself. */
export interface PickCell {
  slice: Slice;
  entry: number;
  /** -1 for an entry without instances. */
  instance: number;
  /** Which of its features to draw, if it has any. */
  features: FeatureIds | undefined;
  framing: Framing;
  scissor: Rectangle;
}

/** What a pick wants drawn. */
export interface PickJob {
  /** The size of the target. */
  width: number;
  height: number;
  /** With cells, nothing hides anything else, and one read tells all that lies under a point. */
  cells: readonly PickCell[] | undefined;
  /** By entry, for those that have features. */
  features?: ReadonlyMap<number, FeatureIds>;
}

/** What a stage has to work with. */
export interface StageContext extends DrawOptions {
  readonly gpu: Gpu;
  readonly view: View;
  readonly framing: Framing;
  readonly background: Color;
  readonly antialias: Antialias;
  readonly tintFrustums: boolean;
  readonly pick: PickJob | undefined;
}

interface StageDeclaration {
  readonly name: string;
  /** Names of what must be drawn first. A stage that draws on top of something reads it too. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
}

/** Runs once a frame. */
export interface FrameStage extends StageDeclaration {
  run(context: StageContext): void;
}

/** Runs for each frustum. Neighbouring ones take turns: all for the farthest, then for the next. */
export interface FrustumStage extends StageDeclaration {
  runFrustum(context: StageContext, slice: Slice): void;
}

export type Stage = FrameStage | FrustumStage;
