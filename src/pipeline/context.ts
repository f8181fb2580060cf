import type {Color} from '../commands/color';
import type {Environment} from '../commands/environment';
import type {Framing} from '../gpu/frame-uniforms';
import type {Gpu} from '../gpu/gpu';
import type {RenderTarget} from '../gpu/render-target';
import type {Shading} from '../gpu/shading';
import type {DrawOptions} from '../gpu/submitter';
import type {Daylight} from '../lighting/daylight';
import type {SceneLights} from '../lighting/lights/scene-lights';
import type {SceneShadows} from '../lighting/shadows/scene-shadows';
import type {Land} from '../lighting/shadows/sun-shadows';
import type {ToneMapping} from '../lighting/tone-mapping';
import type {CommandList} from '../visibility/command-list';
import type {View} from '../visibility/view';
import type {VisibilitySettings} from '../visibility/visibility-settings';
import type {VisibleSet} from '../visibility/visible-set';

/** How edges are smoothed. */
export type Antialias = 'msaa' | 'fxaa' | 'none';

/** `'settle'` has no patience for what adapts over time. `'repeat'` redraws the frame on screen. */
export type FramePurpose = 'show' | 'settle' | 'repeat';

/** What all cameras of a frame have in common. One object serves a scene for life. */
export interface World {
  /** All that the primitives returned. Any view can cull it for itself. */
  readonly list: CommandList;
  readonly visibility: VisibilitySettings;
  readonly daylight: Daylight;
  readonly lights: SceneLights;
  readonly shadows: SceneShadows;
  readonly land: Land;
  readonly options: {
    readonly background: Color;
    readonly toneMapping: ToneMapping;
    readonly environment: Environment | undefined;
  };
  readonly debug: {readonly frustums: boolean; readonly lightClusters: boolean};
  readonly frameState: {
    readonly frameNumber: number;
    readonly time: number;
    readonly deltaTime: number;
    readonly passes: {readonly cubeMap: boolean};
    requestRender(): void;
    /** Keeps `settled` waiting, and has a frame follow. */
    waitFor(promise: Promise<unknown>): void;
  };
  /** By the index that the list knows them by. */
  readonly primitives: readonly object[];
  readonly purpose: FramePurpose;
  /** Whether some primitive was waiting for something when the frame began. */
  readonly isLoading: boolean;
  /** How many things primitives are waiting for now. */
  readonly loading: {readonly count: number};
  /**
   * Says that the next frame may differ from this one with no help from the app. If the answer is
   * true, one is asked for, and `settled` goes on.
   */
  mayChange(answer: Promise<boolean>): void;
  /** Reports a fault that belongs to no primitive, unless it has been reported already. */
  reportError(error: unknown): void;
}

/** What sets one camera's run of a pipeline apart. */
export interface CameraWork {
  /** Culled and sorted already. */
  readonly visible: VisibleSet;
  readonly framing: Framing;
  readonly cameraTags: readonly string[];
  readonly antialias: Antialias;
}

/** What any draw of commands has to work with. */
export interface DrawContext extends DrawOptions {
  readonly gpu: Gpu;
  readonly view: View;
  readonly framing: Framing;
}

/** What a stage has to work with. */
export interface StageContext extends DrawContext, CameraWork {
  readonly world: World;
  /** False for a probe's face or a second camera. */
  readonly isMainCamera: boolean;
  /** A stage that brings light adds its GLSL here, for all draws of this camera that follow. */
  shading: Shading;
  awaitsLights: boolean;
  /**
   * Runs the stages that draw the scene for another camera, in half floats if asked and possible,
   * and lends the result to `use`. Call it from `prepare`.
   */
  drawCamera(work: CameraWork, hdr: boolean, use: (scene: RenderTarget) => void): void;
}
