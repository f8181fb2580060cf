import {Viewer, type ViewerOptions} from 'farplane';
import {Sky, type SkyOptions} from '../sky';
import {checkOptions, type OptionKinds} from '../streaming/checks';
import {Globe} from './globe';
import {GLOBE_OPTIONS, type GlobeOptions} from './globe-options';

/** The options of the viewer and its scene, and those of the globe. */
export interface GlobeViewerOptions extends ViewerOptions, GlobeOptions {
  /** The sky's options, or false to leave it out. Default true. */
  sky?: boolean | SkyOptions;
}

const OTHER_OPTIONS: OptionKinds<Omit<GlobeViewerOptions, keyof GlobeOptions>> = {
  sky: 'other',
  view: 'other',
  controls: 'other',
  widgets: 'other',
  credits: 'boolean',
  progressBar: 'boolean',
  label: 'other',
  pixelRatio: 'other',
  antialias: 'other',
  background: 'other',
  mode: 'other'
};

/** A viewer with the Earth in it. */
export interface GlobeViewer extends Viewer {
  readonly globe: Globe;
  /** With `sky: false` it is there all the same, with `show` off. */
  readonly sky: Sky;
}

/** Shows the Earth in an element, or in the one that a CSS selector finds. */
export function createGlobeViewer(
  container: HTMLElement | string,
  options: GlobeViewerOptions = {}
): GlobeViewer {
  // A bad option is refused while there is not yet a context to leak.
  checkOptions('createGlobeViewer', options, {...GLOBE_OPTIONS, ...OTHER_OPTIONS});
  const {sky: wanted = true, ...others} = options;
  const among = (kinds: object): object =>
    Object.fromEntries(Object.entries(others).filter(([key]) => key in kinds));
  const globe = new Globe(among(GLOBE_OPTIONS));
  const sky = new Sky(typeof wanted === 'boolean' ? {show: wanted} : wanted);
  const viewer = Object.assign(new Viewer(container, among(OTHER_OPTIONS)), {globe, sky});
  // The sky comes first, so that the globe chooses its detail for the fog of the same frame.
  viewer.scene.primitives.add(sky);
  viewer.scene.primitives.add(globe);
  return viewer;
}
