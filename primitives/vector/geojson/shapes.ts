import {isRaised} from '../planar/path';
import {isMembers, memberOf, quote, typeOf, type Members} from './members';
import {GeometryFault, readEach, within, type PositionReader} from './positions';

const TYPES = [
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
  'MultiPolygon'
] as const;
const MAX_COLLECTION_DEPTH = 32;

/** A geometry of RFC 7946. */
export type GeoJsonGeometry =
  | {type: 'Point'; coordinates: number[]}
  | {type: 'MultiPoint' | 'LineString'; coordinates: number[][]}
  | {type: 'MultiLineString' | 'Polygon'; coordinates: number[][][]}
  | {type: 'MultiPolygon'; coordinates: number[][][][]}
  | {type: 'GeometryCollection'; geometries: GeoJsonGeometry[]};

/** A geometry in flat arrays: for each point, line or polygon, its paths. */
export interface Shape {
  type: (typeof TYPES)[number];
  parts: Float64Array[][];
  hasHeights: boolean;
}

/** An array stands for a GeometryCollection. */
export type Shapes = Shape | Shapes[];

/** What differs between GeoJSON and TopoJSON. */
export interface Dialect {
  positions: PositionReader;
  /** The member that holds lines and rings. */
  pathMember: string;
  point: (value: unknown) => Float64Array;
  path: (value: unknown) => Float64Array;
  /** Looks at each geometry object first. */
  check: (geometry: Members) => void;
}

export function isGeometryType(type: string): boolean {
  return type === 'geometrycollection' || TYPES.some((name) => name.toLowerCase() === type);
}

function readParts(type: Shape['type'], value: unknown, {point, path}: Dialect): Float64Array[][] {
  const rings = (each: unknown): Float64Array[] => readEach(each, 'rings', path);
  if (type === 'Point') return [[point(value)]];
  if (type === 'MultiPoint') return readEach(value, 'positions', (each) => [point(each)]);
  if (type === 'LineString') return [[path(value)]];
  if (type === 'MultiLineString') return readEach(value, 'lines', (each) => [path(each)]);
  return type === 'Polygon' ? [rings(value)] : readEach(value, 'polygons', rings);
}

/** Simplifying leaves stubs in real files. They are a fault only where nothing else is left. */
function dropStubs(type: Shape['type'], parts: Float64Array[][]): Float64Array[][] {
  const least = type.endsWith('Polygon') ? 3 : type.endsWith('LineString') ? 2 : 1;
  const isWhole = (path: Float64Array | undefined): boolean => !!path && path.length >= 3 * least;
  if (parts.every((paths) => paths.length > 0 && paths.every(isWhole))) return parts;
  const kept = parts.filter(([first]) => isWhole(first)).map((paths) => paths.filter(isWhole));
  if (kept.length > 0 || !parts.some(([first]) => first?.length > 0)) return kept;
  throw new GeometryFault(`has too few positions. A ${type} needs at least ${least}`);
}

/** Reads a geometry object. Null and empty geometries give an empty array. */
export function readShapes(geometry: unknown, dialect: Dialect, depth = 0): Shapes {
  if (geometry === null) return [];
  if (!isMembers(geometry))
    throw new GeometryFault(`is ${quote(geometry)}. Give an object, or null`);
  dialect.check(geometry);
  const name = typeOf(geometry);
  const type = TYPES.find((each) => each === geometry.type || each.toLowerCase() === name);
  let member = 'type';
  try {
    if (name === 'geometrycollection') {
      member = 'geometries';
      if (depth >= MAX_COLLECTION_DEPTH) {
        throw new GeometryFault(
          `nests more than ${MAX_COLLECTION_DEPTH} collections. Flatten them`
        );
      }
      const read = (each: unknown): Shapes => readShapes(each, dialect, depth + 1);
      return readEach(memberOf(geometry, member), 'geometries', read);
    }
    if (!type) {
      const found = memberOf(geometry, 'type');
      if (found === null && dialect.pathMember === 'arcs') return [];
      throw new GeometryFault(`is ${quote(found)}. Use ${TYPES.join(', ')} or GeometryCollection`);
    }
    member = type.endsWith('Point') ? 'coordinates' : dialect.pathMember;
    const value = memberOf(geometry, member);
    if (value === null) return [];
    if (value === undefined) throw new GeometryFault(`is missing. A ${type} needs it`);
    dialect.positions.hasHeights = false;
    const parts = dropStubs(type, readParts(type, value, dialect));
    return parts.length > 0 ? {type, parts, hasHeights: dialect.positions.hasHeights} : [];
  } catch (error) {
    throw within(`.${member}`, error);
  }
}

/** The parts of all shapes of one kind. */
export function partsOf(
  shapes: Shapes,
  kind: 'Point' | 'LineString' | 'Polygon'
): Float64Array[][] {
  if (Array.isArray(shapes)) return shapes.flatMap((each) => partsOf(each, kind));
  return shapes.type.endsWith(kind) ? shapes.parts : [];
}

/** Whether a position lies off the ground. Many tools write a height of 0 where they know none. */
export function leavesTheGround(shapes: Shapes): boolean {
  if (Array.isArray(shapes)) return shapes.some(leavesTheGround);
  return shapes.hasHeights && shapes.parts.some((paths) => paths.some(isRaised));
}

/** The geometry in nested arrays again, or null for an empty one. */
export function geometryOf(shapes: Shapes): GeoJsonGeometry | null {
  if (Array.isArray(shapes)) {
    const geometries = shapes.flatMap((each) => geometryOf(each) ?? []);
    return geometries.length > 0 ? {type: 'GeometryCollection', geometries} : null;
  }
  const {type, hasHeights} = shapes;
  const parts = shapes.parts.map((paths) =>
    paths.map((path) =>
      Array.from({length: path.length / 3}, (_, i) =>
        Array.from(path.subarray(3 * i, 3 * i + (hasHeights ? 3 : 2)))
      )
    )
  );
  if (type === 'Point') return {type, coordinates: parts[0][0][0]};
  if (type === 'MultiPoint') return {type, coordinates: parts.flat(2)};
  if (type === 'LineString') return {type, coordinates: parts[0][0]};
  return type === 'MultiPolygon' ? {type, coordinates: parts} : {type, coordinates: parts.flat()};
}
