import {channelsOf, type Color} from '../commands/color';
import {checkEnvironment, type Environment} from '../commands/environment';
import {checkChoice, checkNumber, describe, type OptionKinds} from '../commands/options';
import {checkToneMapping, type ToneMapping} from '../lighting/tone-mapping';
import {forwardPipeline} from '../passes/forward-pipeline';
import type {Antialias} from '../pipeline/context';
import {Pipeline} from '../pipeline/pipeline';
import type {SceneMode} from './frame-state';

export interface SceneOptions {
  /** Device pixels to a CSS pixel. Default: the display's, as it is at each frame. */
  pixelRatio?: number;
  /** Default `'msaa'`, with four samples. */
  antialias?: Antialias;
  /** Default black. With an alpha below 1, the page shows through. */
  background?: Color;
  /** The globe, or the flat map. Default `'3d'`. */
  mode?: SceneMode;
}

export const SCENE_OPTIONS: OptionKinds<SceneOptions> = {
  pixelRatio: 'other',
  antialias: 'other',
  background: 'other',
  mode: 'other'
};

/** The settings that say how a scene's picture is made. Each may be changed at any time. */
export abstract class PictureSettings {
  private fixedPixelRatio: number | undefined;
  private smoothing: Antialias = 'msaa';
  private backgroundColor: Color = 'black';
  private curve: ToneMapping = 'neutral';
  private surroundings: Environment | undefined;
  private stages = forwardPipeline();
  /** @internal */
  protected unwatchPipeline = this.stages.watch(() => this.requestRender());

  /** Asks for a frame. */
  abstract requestRender(): void;

  /** Device pixels to a CSS pixel. Set `undefined` to follow the display again. */
  get pixelRatio(): number {
    return this.fixedPixelRatio ?? globalThis.devicePixelRatio ?? 1;
  }

  set pixelRatio(value: number | undefined) {
    if (value !== undefined) checkNumber('scene.pixelRatio', value, 0.01, 16);
    this.fixedPixelRatio = value;
    this.requestRender();
  }

  /** How edges are smoothed. */
  get antialias(): Antialias {
    return this.smoothing;
  }

  set antialias(value: Antialias) {
    this.smoothing = checkChoice('scene.antialias', value, ['msaa', 'fxaa', 'none']);
    this.requestRender();
  }

  /** The colour behind everything. */
  get background(): Color {
    return this.backgroundColor;
  }

  set background(value: Color) {
    channelsOf(value, 'scene.background');
    this.backgroundColor = value;
    this.requestRender();
  }

  /** How light becomes colour. Default `'neutral'`: Khronos PBR Neutral. */
  get toneMapping(): ToneMapping {
    return this.curve;
  }

  set toneMapping(value: ToneMapping) {
    this.curve = checkToneMapping('scene.toneMapping', value);
    this.requestRender();
  }

  /** What lights all lit materials from all around, in place of the ambient light. Default none. */
  get environment(): Environment | undefined {
    return this.surroundings;
  }

  set environment(value: Environment | undefined) {
    this.surroundings = checkEnvironment('scene.environment', value);
    this.requestRender();
  }

  /** The stages of a frame. Default `forwardPipeline()`. */
  get pipeline(): Pipeline {
    return this.stages;
  }

  set pipeline(value: Pipeline) {
    if (!(value instanceof Pipeline)) {
      throw new TypeError(
        `scene.pipeline is ${describe(value)}. Use forwardPipeline(), deferredPipeline() or Pipeline.fromJSON().`
      );
    }
    this.unwatchPipeline();
    this.stages = value;
    this.unwatchPipeline = value.watch(() => this.requestRender());
    this.requestRender();
  }
}
