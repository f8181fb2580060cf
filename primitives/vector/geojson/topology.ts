import {FileFault, isMembers, memberOf, numberOf, quote, typeOf, type Members} from './members';
import {GeometryFault, readEach, type PositionReader, type Transform} from './positions';
import type {Dialect} from './shapes';

function readTransform(transform: unknown): Transform | undefined {
  if (transform === undefined || transform === null) return undefined;
  const [scale, translate] = ['scale', 'translate'].map((name) => {
    const value = isMembers(transform) ? memberOf(transform, name) : undefined;
    const pair = Array.isArray(value) ? [numberOf(value[0]), numberOf(value[1])] : [NaN];
    if (pair.every(Number.isFinite)) return pair;
    throw new FileFault(`its \`transform.${name}\` is ${quote(value)}. Give two numbers`);
  });
  return {scale, translate};
}

/**
 * Reads TopoJSON straight into flat arrays. Unlike a conversion to GeoJSON, that makes no array for
 * each position, and can count what shared arcs expand to before it takes the memory.
 */
export class Topology implements Dialect {
  readonly pathMember = 'arcs';
  private readonly arcs: unknown[];
  private readonly objects: Members;
  private readonly transform: Transform | undefined;
  private readonly decoded = new Map<number, {path: Float64Array; hasHeights: boolean}>();

  constructor(
    topology: Members,
    readonly positions: PositionReader,
    readonly check: (geometry: Members) => void
  ) {
    const [arcs, objects] = [memberOf(topology, 'arcs') ?? [], memberOf(topology, 'objects')];
    if (!Array.isArray(arcs)) throw new FileFault(`its \`arcs\` is ${quote(arcs)}. Give an array`);
    if (!isMembers(objects)) {
      throw new FileFault(`its \`objects\` is ${quote(objects)}. Give geometries by name`);
    }
    this.arcs = arcs;
    this.objects = objects;
    this.transform = readTransform(memberOf(topology, 'transform'));
  }

  /**
   * The geometries of the named objects. By default those of all objects, but for one that only
   * retraces what was read before and says nothing of it, as `land` does after `countries`.
   */
  *geometries(names?: readonly string[]): Generator<unknown> {
    const known = Object.keys(this.objects);
    for (const name of names ?? known) {
      if (!known.includes(name)) {
        const choices = known.slice(0, 20).map((each) => quote(each));
        throw new FileFault(`it has no object ${quote(name)}. Use ${choices.join(', ')}`);
      }
      const object = this.objects[name];
      const isCollection = isMembers(object) && typeOf(object) === 'geometrycollection';
      const members = isCollection && memberOf(object, 'geometries');
      const geometries: unknown[] = Array.isArray(members) ? members : [object];
      if (names || !geometries.every((each) => this.retraces(each))) yield* geometries;
    }
  }

  readonly point = (position: unknown): Float64Array =>
    this.positions.point(position, this.transform);

  readonly path = (references: unknown): Float64Array => {
    const arcs = readEach(references, 'arc indices', (each) => this.arc(each));
    const length = arcs.reduce((sum, {path}) => sum + path.length - 3, arcs.length > 0 ? 3 : 0);
    this.positions.count(length / 3);
    const joined = new Float64Array(length);
    let at = 0;
    for (const {path, isReversed} of arcs) {
      if (!isReversed) joined.set(path, at);
      for (let i = 0, from = path.length - 3; isReversed && from >= 0; i += 3, from -= 3) {
        joined[at + i] = path[from];
        joined[at + i + 1] = path[from + 1];
        joined[at + i + 2] = path[from + 2];
      }
      at += path.length - 3;
    }
    return joined;
  };

  private arc(reference: unknown): {path: Float64Array; isReversed: boolean} {
    const signed = numberOf(reference);
    const index = signed < 0 ? -1 - signed : signed;
    const positions = this.arcs[index];
    if (!Array.isArray(positions) || positions.length === 0) {
      const cause = positions === undefined ? `there are ${this.arcs.length} arcs` : 'it is empty';
      throw new GeometryFault(`is ${quote(reference)}, but ${cause}. Give the index of an arc`);
    }
    let arc = this.decoded.get(index);
    try {
      arc ??= {
        path: this.positions.path(positions, this.transform),
        hasHeights: this.positions.hasHeights
      };
    } catch (error) {
      if (!(error instanceof GeometryFault)) throw error;
      throw new GeometryFault(
        `names arc ${index}, and arcs[${index}]${error.path} ${error.message}`
      );
    }
    this.decoded.set(index, arc);
    this.positions.hasHeights ||= arc.hasHeights;
    return {path: arc.path, isReversed: signed < 0};
  }

  private retraces(geometry: unknown): boolean {
    if (!isMembers(geometry) || !typeOf(geometry).endsWith('polygon')) return false;
    const {id, properties, arcs} = geometry;
    if (id !== undefined || Object.keys(properties ?? {}).length > 0) return false;
    const references = Array.isArray(arcs) ? arcs.flat(2).map(numberOf) : [NaN];
    return references.every((signed) => this.decoded.has(signed < 0 ? -1 - signed : signed));
  }
}
