import {checkCrs} from './crs';
import type {Job} from './job';
import {FileFault, isMembers, memberOf, quote, typeOf, type Members} from './members';
import {GeometryFault, PositionReader, PROJECTED, within} from './positions';
import {
  geometryOf,
  isGeometryType,
  readShapes,
  type Dialect,
  type GeoJsonGeometry,
  type Shapes
} from './shapes';
import {Topology} from './topology';

/** A feature, as a pick and a style function get it. */
export interface GeoJsonFeature {
  readonly type: 'Feature';
  /** The feature's own, if it has one. */
  readonly id?: string | number;
  /** Never null. */
  readonly properties: Record<string, unknown>;
  /** Null if it is empty. */
  readonly geometry: GeoJsonGeometry | null;
}

/** Something that was left out or guessed while the rest was loaded. */
export interface GeoJsonProblem {
  /** The index in the file of the feature that was left out. None for a guess about the file. */
  readonly index?: number;
  readonly message: string;
}

export interface FeatureOptions {
  /** Which objects of a TopoJSON file to show. Default: all but a bare merger of earlier ones. */
  object?: string | readonly string[];
  /** Whether to take coordinates as WGS84 degrees, whatever a `crs` says. Default false. */
  ignoreCrs?: boolean;
  /** The most vertices. TopoJSON's count once in their arc and again in each use. Default 20 million. */
  maxVertices?: number;
}

/** What a file holds. `shapes` has an entry for each of `features`. */
export interface Contents {
  features: GeoJsonFeature[];
  shapes: Shapes[];
  problems: GeoJsonProblem[];
}

/** A file that starts with this many bad features is refused without a look at the rest. */
const MAX_LEADING_FAULTS = 1000;
/** Fewer projected features than this may be slips in a file of degrees. */
const MIN_PROJECTED = 10;
const SHAPES = /* @__PURE__ */ Symbol('shapes');

/** Nested arrays take several times the memory of flat ones, so they are made when asked for. */
const LAZY_GEOMETRY = {
  enumerable: true,
  get(this: {[SHAPES]: Shapes}) {
    return geometryOf(this[SHAPES]);
  }
};

function createFeature(id: unknown, properties: Members, shapes: Shapes): GeoJsonFeature {
  const hasId = typeof id === 'string' || typeof id === 'number';
  const feature = hasId ? {type: 'Feature', id, properties} : {type: 'Feature', properties};
  Object.defineProperty(feature, SHAPES, {value: shapes});
  return Object.defineProperty(feature, 'geometry', LAZY_GEOMETRY) as GeoJsonFeature;
}

function readProperties(owner: Members): Members {
  const properties = memberOf(owner, 'properties') ?? {};
  if (isMembers(properties)) return properties;
  // PHP writes an empty object as an empty array.
  if (Array.isArray(properties) && properties.length === 0) return {};
  throw within(
    '.properties',
    new GeometryFault(`is ${quote(properties)}. Give an object, or null`)
  );
}

function refuseRoot(root: unknown): never {
  if (!isMembers(root)) throw new FileFault(`it is ${quote(root)}. Give GeoJSON or TopoJSON`);
  if (root.spatialReference ?? root.geometryType) {
    throw new FileFault("it is Esri's JSON. Ask the service for `f=geojson`");
  }
  const complaint = isMembers(root.error) ? root.error.message : (root.error ?? root.message);
  if (typeof complaint === 'string') {
    throw new FileFault(`it is an error message (${quote(complaint)}). Check the URL and its key`);
  }
  throw new FileFault(
    `its \`type\` is ${quote(memberOf(root, 'type'))}. ` +
      'Use FeatureCollection, Feature, Topology or the type of a geometry'
  );
}

/** Walks parsed GeoJSON and TopoJSON. A feature with a fault is noted, and left out. */
export class FeatureReader {
  private readonly contents: Contents;
  private readonly dialect: Dialect;
  private readonly kept = new Set<unknown>();
  private index = 0;

  /** With `keepsObjects` the values are the caller's, whose features are handed back as they are. */
  constructor(
    private readonly options: FeatureOptions,
    private readonly keepsObjects: boolean,
    problems: GeoJsonProblem[]
  ) {
    this.contents = {features: [], shapes: [], problems};
    const positions = new PositionReader(options.maxVertices ?? 2e7);
    this.dialect = {
      positions,
      pathMember: 'coordinates',
      point: (value) => positions.point(value),
      path: (value) => positions.path(value),
      check: options.ignoreCrs ? () => {} : checkCrs
    };
  }

  *read(values: readonly unknown[]): Job<Contents> {
    if (values.length === 0) throw new FileFault('it is empty. Check that it was saved in full');
    const isAlone = values.length === 1 && !Array.isArray(values[0]);
    for (const root of values.flat()) {
      const type = isMembers(root) ? typeOf(root) : '';
      if (isMembers(root) && type === 'featurecollection') yield* this.readCollection(root);
      else if (isMembers(root) && type === 'topology') yield* this.readTopology(root);
      else if (isAlone && type !== 'feature' && !isGeometryType(type)) refuseRoot(root);
      else if (this.attempt(root, this.dialect)) yield;
    }
    if (this.index > 0 && this.contents.features.length === 0) this.giveUp();
    this.refuseProjected();
    return this.contents;
  }

  private *readCollection(collection: Members): Job<void> {
    this.dialect.check(collection);
    const features = memberOf(collection, 'features');
    // PostGIS gives null for a query without rows.
    if (features === null) return;
    if (!Array.isArray(features)) {
      throw new FileFault(`its \`features\` is ${quote(features)}. Give an array`);
    }
    for (const feature of features) if (this.attempt(feature, this.dialect)) yield;
  }

  private *readTopology(root: Members): Job<void> {
    const {positions, check} = this.dialect;
    const {object} = this.options;
    check(root);
    const topology = new Topology(root, positions, check);
    for (const geometry of topology.geometries(typeof object === 'string' ? [object] : object)) {
      if (this.attempt(geometry, topology)) yield;
    }
  }

  /** Reads a feature or notes its fault. Returns whether it is time to look at the clock. */
  private attempt(value: unknown, dialect: Dialect): boolean {
    const index = this.index++;
    const {features, problems} = this.contents;
    try {
      if (value instanceof Error) throw new GeometryFault(value.message);
      this.readFeature(value, dialect);
    } catch (error) {
      if (!(error instanceof GeometryFault)) throw error;
      const place = error.path && `: ${error.path.slice(1)}`;
      problems.push({index, message: `feature ${index}${place} ${error.message}`});
      if (features.length === 0 && this.index >= MAX_LEADING_FAULTS) this.giveUp();
    }
    return index % 4 === 0;
  }

  private readFeature(value: unknown, dialect: Dialect): void {
    if (!isMembers(value)) throw new GeometryFault(`is ${quote(value)}. Give a Feature`);
    const type = typeOf(value);
    const isBare = dialect !== this.dialect || isGeometryType(type);
    if (!isBare && type !== 'feature' && type !== '') {
      throw within('.type', new GeometryFault(`is ${quote(memberOf(value, 'type'))}. Use Feature`));
    }
    dialect.check(value);
    let shapes: Shapes;
    try {
      shapes = readShapes(isBare ? value : memberOf(value, 'geometry'), dialect);
    } catch (error) {
      throw isBare ? error : within('.geometry', error);
    }
    const properties = readProperties(value);
    const isOwn = this.keepsObjects && !isBare && properties === value.properties;
    const isKept = isOwn && this.kept.size < this.kept.add(value).size;
    this.contents.shapes.push(shapes);
    this.contents.features.push(
      isKept ? (value as object as GeoJsonFeature) : createFeature(value.id, properties, shapes)
    );
  }

  /** In a map that is projected to pixels, the features along one edge pass for degrees. */
  private refuseProjected(): void {
    const {features, problems} = this.contents;
    const projected = problems.filter(({message}) => message.endsWith(PROJECTED));
    if (projected.length < Math.max(features.length, MIN_PROJECTED)) return;
    throw new FileFault(
      `${projected[0].message}. That goes for ${projected.length} of its ${this.index} features`
    );
  }

  private giveUp(): never {
    const first = this.contents.problems.find(({index}) => index !== undefined);
    const others = this.index > 1 ? `. None of its first ${this.index} features can be read` : '';
    throw new FileFault(`${first?.message}${others}`);
  }
}
