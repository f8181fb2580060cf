import {FileFault, numberOf, quote} from './members';

/** Twenty turns: a day of a satellite's track whose longitudes run on. */
const MAX_LONGITUDE = 7200;
/** Reprojection leaves the poles a little beyond 90 degrees. */
const MAX_LATITUDE = 90.0001;
const MAX_HEIGHT = 1e9;

/** Ends the message about a position that is far off the Earth. */
export const PROJECTED =
  'looks like projected coordinates. Reproject them to WGS84 degrees (EPSG:4326)';

/** A fault within a geometry. `path` gains its place as it passes up, so reading builds no text. */
export class GeometryFault extends Error {
  path = '';
}

/** Reads each member of an array, and adds its index to the place of a fault. */
export function readEach<Result>(list: unknown, what: string, read: (each: unknown) => Result) {
  if (!Array.isArray(list)) throw new GeometryFault(`is ${quote(list)}, not an array of ${what}`);
  const results = new Array<Result>(list.length);
  for (let index = 0; index < list.length; index++) {
    try {
      results[index] = read(list[index]);
    } catch (error) {
      throw within(`[${index}]`, error);
    }
  }
  return results;
}

/** Puts a step before the place of a fault, and returns the fault. */
export function within(step: string, error: unknown): unknown {
  if (error instanceof GeometryFault) error.path = step + error.path;
  return error;
}

/** Degrees have no thousands, so a comma in them is a decimal one. */
function degreesOf(value: unknown): number {
  return numberOf(typeof value === 'string' ? value.replace(',', '.') : value);
}

function explain(position: unknown, x: number, y: number, height: number): string {
  const found = `is ${quote(position)}`;
  if (Array.isArray(position) && Array.isArray(position[0])) {
    return `${found}, where its type has a position. Check the type, and the depth of the brackets`;
  }
  if (typeof position === 'number') {
    return `${found}, where its type has an array. Check the type, and the depth of the brackets`;
  }
  if (Number.isNaN(x + y + height)) return `${found}. Give [longitude, latitude] as numbers`;
  if (Math.abs(height) > MAX_HEIGHT) return `${found}. Give the height in metres`;
  if (Math.abs(x) <= 360 && Math.abs(y) <= 360) {
    return `${found}, whose latitude is beyond 90 degrees. Check that longitude comes first`;
  }
  return `${found}, which ${PROJECTED}`;
}

/** How a file's numbers become degrees. Quantised TopoJSON counts each from the one before. */
export interface Transform {
  scale: number[];
  translate: number[];
}

/** Checks positions, packs them into flat arrays, and counts them against a limit. */
export class PositionReader {
  /** Whether a position had a third number. The caller clears it. */
  hasHeights = false;
  private left: number;

  constructor(private readonly maxVertices: number) {
    this.left = maxVertices;
  }

  count(vertices: number): void {
    if ((this.left -= vertices) >= 0) return;
    throw new FileFault(
      `it has more than ${this.maxVertices} vertices. Simplify it, or raise \`maxVertices\``
    );
  }

  point(position: unknown, transform?: Transform): Float64Array {
    if (Array.isArray(position) && position.length === 0) return new Float64Array(0);
    try {
      return this.path([position], transform);
    } catch (error) {
      if (error instanceof GeometryFault) error.path = '';
      throw error;
    }
  }

  path(positions: unknown, transform?: Transform): Float64Array {
    if (!Array.isArray(positions)) throw new GeometryFault(explain(positions, NaN, NaN, NaN));
    this.count(positions.length);
    const path = new Float64Array(3 * positions.length);
    for (let index = 0, column = 0, row = 0; index < positions.length; index++) {
      const position: unknown = positions[index];
      const isList = Array.isArray(position) || ArrayBuffer.isView(position);
      const numbers = (isList ? position : []) as ArrayLike<unknown>;
      let x = typeof numbers[0] === 'number' ? numbers[0] : degreesOf(numbers[0]);
      let y = typeof numbers[1] === 'number' ? numbers[1] : degreesOf(numbers[1]);
      let height = 0;
      if (numbers.length > 2 && (numbers[2] ?? '') !== '') {
        height = numberOf(numbers[2]);
        this.hasHeights = true;
      }
      if (transform) {
        x = (column += x) * transform.scale[0] + transform.translate[0];
        y = (row += y) * transform.scale[1] + transform.translate[1];
      }
      const isOnEarth = Math.abs(x) <= MAX_LONGITUDE && Math.abs(y) <= MAX_LATITUDE;
      if (!isOnEarth || !(Math.abs(height) <= MAX_HEIGHT)) {
        const shown = transform && !Number.isNaN(x + y) ? [x, y] : position;
        throw within(`[${index}]`, new GeometryFault(explain(shown, x, y, height)));
      }
      path[3 * index] = x;
      path[3 * index + 1] = Math.min(Math.max(y, -90), 90);
      path[3 * index + 2] = height;
    }
    return path;
  }
}
