import type {Numbers} from 'farplane';
import {check} from '../../streaming/checks';
import {commonColumns} from '../collection/collection';
import {
  booleanColumn,
  choiceColumn,
  colorColumn,
  numberColumn,
  optionalBooleanColumn,
  ValueColumn
} from '../collection/columns';
import {packRgb, type ItemTable} from '../collection/item-table';
import {isList} from '../collection/places';
import {checkPositions, type LinePositions} from './positions';

/** As in shaders/vector/stroke.glsl, which also goes by the order of the choices. */
const MITER_LIMIT = 4;
const MAX_WIDTH = 1e7;

function checkDash(dash: Numbers, subject: string): void {
  const isLength = (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0;
  const isPair = isList(dash) && dash.length === 2 && isLength(dash[0]) && isLength(dash[1]);
  const isValid = isPair || (isList(dash) && dash.length === 0);
  check(isValid, subject, dash, '[dash, gap] with two lengths above 0, or [] for a solid line');
}

export function lineColumns() {
  return {
    ...commonColumns(),
    positions: new ValueColumn<LinePositions>(undefined, checkPositions, true),
    closed: booleanColumn(false),
    path: choiceColumn(['geodesic', 'linear']),
    arch: numberColumn(0, 0, 10),
    width: numberColumn(2, 0, MAX_WIDTH),
    widthUnit: choiceColumn(['pixels', 'meters']),
    outlineWidth: numberColumn(0, 0, MAX_WIDTH),
    outlineColor: colorColumn('black'),
    dash: new ValueColumn<Numbers>([], checkDash),
    join: choiceColumn(['round', 'miter', 'bevel']),
    cap: choiceColumn(['round', 'butt', 'square']),
    draped: optionalBooleanColumn(),
    zIndex: numberColumn(0)
  };
}

export type LineColumns = ReturnType<typeof lineColumns>;

/** From the middle of a line to the outer edge of its outline, in the unit of its width. */
export function reachOf({width, outlineWidth}: LineColumns, index: number): number {
  return width.data[index] / 2 + outlineWidth.data[index];
}

/** How far from its middle a line paints, at its corners. */
export function cornerReachOf(columns: LineColumns, index: number): number {
  const isRound = columns.cap.data[index] === 0 && columns.join.data[index] === 0;
  const isMitered = columns.join.get(index) === 'miter';
  return reachOf(columns, index) * (isMitered ? MITER_LIMIT : isRound ? 1 : Math.SQRT2);
}

/** Writes the two texels that `strokeOf` and `paintStroke` read in the shaders. */
export function writeStroke(columns: LineColumns, index: number, table: ItemTable): void {
  const {color, outlineColor, join, cap, widthUnit} = columns;
  const at = table.edit(index);
  const {data} = table;
  const reach = reachOf(columns, index);
  const dash = columns.dash.get(index);
  const choices = join.data[index] + 4 * cap.data[index] + 16 * widthUnit.data[index];
  data[at] = packRgb(color.data, index);
  data[at + 1] = color.data[4 * index + 3] + 256 * choices;
  data[at + 2] = reach * columns.show.data[index];
  data[at + 3] = reach > 0 ? columns.width.data[index] / 2 / reach : 1;
  data[at + 4] = packRgb(outlineColor.data, index);
  data[at + 5] = outlineColor.data[4 * index + 3];
  data[at + 6] = dash[0] ?? 0;
  data[at + 7] = dash[1] ?? 0;
}
