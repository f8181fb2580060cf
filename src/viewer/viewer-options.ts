import {Camera, type CameraView} from '../camera';
import {checkOptions, describe, type OptionKinds} from '../commands/options';
import type {SceneOptions} from '../scene';
import {SCENE_OPTIONS} from '../scene/scene-options';
import type {ControlsOptions} from './controls';
import {checkWidgets, type WidgetsOptions} from './widgets/options';

/** The options of a viewer, and of the scene inside it. */
export interface ViewerOptions extends SceneOptions {
  /** Where the camera starts. Its `mode` counts where there is no other. Default: on the whole Earth. */
  view?: CameraView & Pick<SceneOptions, 'mode'>;
  /** How mouse, touch and keys move the camera; false switches them off. Default true. */
  controls?: boolean | ControlsOptions;
  /** On-screen controls: compass, zoom, home, mode and scale bar. Default false. */
  widgets?: boolean | WidgetsOptions;
  /** Whether the data's credits show in a corner. If not, show `scene.credits` yourself. Default true. */
  credits?: boolean;
  /** Whether a bar along the top shows the progress of loading. Default true. */
  progressBar?: boolean;
  /** What a screen reader calls the picture. Default "Interactive 3D view". */
  label?: string;
}

const VIEWER_OPTIONS: OptionKinds<Omit<ViewerOptions, keyof SceneOptions>> = {
  view: 'other',
  controls: 'other',
  widgets: 'other',
  credits: 'boolean',
  progressBar: 'boolean',
  label: 'other'
};

const CONTROLS_OPTIONS: OptionKinds<ControlsOptions> = {
  enabled: 'boolean',
  inertia: 'boolean',
  doubleClickZoom: 'boolean',
  collision: 'boolean'
};

/** Refuses what is wrong while there is not yet a context to leak. */
export function checkViewerOptions(options: ViewerOptions): void {
  checkOptions('Viewer', options, {...VIEWER_OPTIONS, ...SCENE_OPTIONS});
  const {view, mode = view?.mode, controls, widgets, label = ''} = options;
  if (typeof label !== 'string') {
    throw new TypeError(`Viewer: \`label\` is ${describe(label)}. Use a string.`);
  }
  if (typeof controls !== 'boolean') checkOptions('Viewer: `controls`', controls, CONTROLS_OPTIONS);
  checkWidgets(widgets);
  if (view) checkView(view, mode);
}

/** Throws unless a camera can take the view in that mode. */
function checkView(view: CameraView, mode: SceneOptions['mode']): void {
  const camera = new Camera();
  camera.map.morph = Number(mode === 'columbus');
  camera.setView(view);
}
