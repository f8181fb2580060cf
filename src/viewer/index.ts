export {Anchor, type AnchorOptions} from './anchor';
export type {Controls, ControlsOptions} from './controls';
export type {ViewerEvent, ViewerEventType} from './pick-events';
export type {ScreenshotOptions} from './screenshot';
export {keepViewInUrl, type UrlViewOptions} from './url-view';
export {formatView, parseView, type SavedView} from './view-text';
export {Viewer} from './viewer';
export type {ViewerOptions} from './viewer-options';
export type {WidgetLabels, WidgetsOptions} from './widgets/options';
