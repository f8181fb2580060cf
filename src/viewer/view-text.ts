import type {CameraView} from '../camera';
import {canStand} from '../camera/map-pose';
import {checkChoice, checkNumber, describe} from '../commands/options';
import type {SceneMode} from '../scene';
import {SCENE_MODES} from '../scene/morph';

/*
 * A stored format: links that hold it must open for ever. docs/view-links.md defines it, and
 * specs/viewer/view-links-v1.ts holds links that no change may read differently.
 */

/** A camera's view, and the mode that it is seen in. `camera.setView` and `flyTo` take it as it is. */
export interface SavedView extends Required<CameraView> {
  mode: SceneMode;
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DEFAULT_ANGLES = {heading: 0, pitch: -90, roll: 0};
const ANGLES = ['heading', 'pitch', 'roll'] as const;
type Angles = typeof DEFAULT_ANGLES;

/** The most decimals that an angle is written with. */
const FINEST = 8;

/** Far past a pole or a full turn, as a tilted view of the map may stand well beside it. */
const MOST_DEGREES = 1e5;
const LOWEST = -1e6;
const HIGHEST = 1e10;

/**
 * Spells a view as links and `<farplane-globe>` hold it, such as `11.39,47.27,2500,pitch:-30`.
 * @example formatView({...viewer.camera.getView(), mode: viewer.scene.mode})
 */
export function formatView(view: CameraView & {height: number; mode?: SceneMode}): string {
  const degrees = (name: keyof CameraView, value: number): number =>
    checkNumber(`formatView: \`${name}\``, value, -MOST_DEGREES, MOST_DEGREES);
  const height = checkNumber('formatView: `height`', view?.height, LOWEST, HIGHEST);
  const mode = checkChoice('formatView: `mode`', view.mode ?? '3d', SCENE_MODES);
  if (mode !== 'columbus') checkNumber('formatView: `latitude`', view.latitude, -90, 90);
  const anglesTo = (decimals: number): Angles => {
    const angles = {...DEFAULT_ANGLES};
    for (const name of ANGLES) {
      const angle = Number(round(degrees(name, view[name] ?? angles[name]), decimals));
      if ((angle - angles[name]) % 360 !== 0) angles[name] = angle;
    }
    return angles;
  };
  // Below 20 km the ground may be at arm's length. Above, a step is 1/20,000 of the height at most.
  const isLow = height < 20_000;
  const decimals = isLow ? 7 : height < 1e6 ? 5 : 3;
  const longitude = round(degrees('longitude', view.longitude), decimals);
  let latitude = round(degrees('latitude', view.latitude), decimals);
  let angles = anglesTo(2);
  if (mode === 'columbus') {
    // Beside the map, a view that only just faces back has to do so after rounding too.
    const fine = anglesTo(FINEST);
    const isLost = (degrees: string, edge: 90 | 180): boolean =>
      canStand(+degrees, edge, fine) && !canStand(+degrees, edge, angles);
    if (isLost(longitude, 180) || isLost(latitude, 90)) angles = fine;
    // The controls can turn a camera away from the map, but no view can put it there.
    if (!canStand(+latitude, 90, angles)) latitude = `${90 * Math.sign(+latitude)}`;
  }
  const fields = [longitude, latitude, round(height, isLow ? 2 : 0)];
  for (const name of ANGLES) {
    if (angles[name] !== DEFAULT_ANGLES[name])
      fields.push(`${name}:${round(angles[name], FINEST)}`);
  }
  if (mode !== '3d') fields.push(`mode:${mode}`);
  return fields.join(',');
}

/** Reads what `formatView` writes. It gives undefined for any text that is not a view. */
export function parseView(text: string): SavedView | undefined {
  if (typeof text !== 'string') {
    throw new TypeError(`parseView: the text is ${describe(text)}. Pass a string.`);
  }
  const fields = text.split(',').map((field) => field.trim());
  const [longitude, latitude, height] = [0, 1, 2].map((index) => numberIn(fields[index]));
  const view: SavedView = {longitude, latitude, height, ...DEFAULT_ANGLES, mode: '3d'};
  // A field that is unknown, or has an unknown value, comes from a later version and is skipped.
  for (const field of fields.slice(3)) {
    const [name, value, more] = field.split(':').map((part) => part.trim());
    if (more !== undefined) continue;
    const angle = ANGLES.find((known) => known === name);
    if (angle && Math.abs(numberIn(value)) <= MOST_DEGREES) view[angle] = numberIn(value);
    if (name === 'mode') view.mode = SCENE_MODES.find((mode) => mode === value) ?? view.mode;
  }
  const isPlace =
    Math.abs(longitude) <= MOST_DEGREES &&
    Math.abs(latitude) <= (view.mode === 'columbus' ? MOST_DEGREES : 90) &&
    canStand(latitude, 90, view);
  return isPlace && height >= LOWEST && height <= HIGHEST ? view : undefined;
}

function numberIn(text = ''): number {
  return NUMBER.test(text) ? Number(text) : NaN;
}

/** Without trailing zeros, an exponent or a negative zero. */
function round(value: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? '0' : text.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');
}
