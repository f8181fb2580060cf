import {checkChoice, checkOptions, describe, type OptionKinds} from '../../commands/options';

/** What the widgets are called, in their tooltips and to a screen reader. */
export interface WidgetLabels {
  /** Default "Turn to north". */
  compass: string;
  /** Default "Zoom in". */
  zoomIn: string;
  /** Default "Zoom out". */
  zoomOut: string;
  /** Default "Home view". */
  home: string;
  /** The group of the next three. Default "View mode". */
  mode: string;
  /** Default "3D globe". */
  mode3d: string;
  /** Default "Map in perspective". */
  modeColumbus: string;
  /** Default "2D map". */
  mode2d: string;
  /** Default "Scale". */
  scale: string;
}

/** Which on-screen controls a viewer has. */
export interface WidgetsOptions {
  /** Shows where north is, and turns to it. Default true. */
  compass?: boolean;
  /** Buttons that zoom in and out. Default true. */
  zoom?: boolean;
  /** A button that flies to `viewer.home`. Default true. */
  home?: boolean;
  /** Buttons for 3D, Columbus view and 2D. Default true. */
  mode?: boolean;
  /** A bar with its true length on the ground, in the middle of the picture. Default true. */
  scale?: boolean;
  /** The units of the scale bar. Default `'metric'`. */
  units?: 'metric' | 'imperial';
  /** The language of numbers and units, such as `'de'`. Default: the browser's. */
  locale?: string;
  /** Labels in place of the English ones. */
  labels?: Partial<WidgetLabels>;
}

const WIDGETS_OPTIONS: OptionKinds<WidgetsOptions> = {
  compass: 'boolean',
  zoom: 'boolean',
  home: 'boolean',
  mode: 'boolean',
  scale: 'boolean',
  units: 'other',
  locale: 'other',
  labels: 'other'
};

const LABELS: OptionKinds<WidgetLabels> = {
  compass: 'other',
  zoomIn: 'other',
  zoomOut: 'other',
  home: 'other',
  mode: 'other',
  mode3d: 'other',
  modeColumbus: 'other',
  mode2d: 'other',
  scale: 'other'
};

/** This much comes with the viewer, so that a mistake throws where it is made. */
export function checkWidgets(options: boolean | WidgetsOptions = false): void {
  if (typeof options === 'boolean') return;
  const owner = 'Viewer: `widgets`';
  checkOptions(owner, options, WIDGETS_OPTIONS);
  checkOptions(`${owner}: \`labels\``, options.labels, LABELS);
  checkChoice(`${owner}: \`units\``, options.units ?? 'metric', ['metric', 'imperial']);
  try {
    Intl.getCanonicalLocales(options.locale);
  } catch {
    throw new RangeError(
      `${owner}: \`locale\` is ${describe(options.locale)}. Use a language tag, such as "en-US".`
    );
  }
}
