import type {CameraRig} from '../motion/camera-rig';
import type {Viewer} from '../viewer';
import type {WidgetLabels, WidgetsOptions} from './options';

/** What a widget works with. */
export interface WidgetHost {
  readonly viewer: Viewer;
  readonly rig: CameraRig;
  readonly options: WidgetsOptions;
  readonly labels: WidgetLabels;
  /** Aborts when the widgets are taken away. */
  readonly signal: AbortSignal;
}

/** An on-screen control. */
export interface Widget {
  readonly element: HTMLElement;
  /** Catches up with the frame that was just drawn. */
  update?(): void;
}
