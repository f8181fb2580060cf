import {describe} from '../../streaming/checks';

/** Values by name. */
export type Properties = Record<string, unknown>;

/** Rows of properties, which are read only when they are asked for. */
export interface PropertyRows {
  readonly count: number;
  /** The memory that they hold. */
  readonly bytes: number;
  rowAt(index: number): Properties;
}

/** One property of every row. */
export type Column = readonly [name: string, valueAt: (index: number) => unknown];

/** What is added to a number, after it has been multiplied. Each has the shape of the value. */
export interface Scaling {
  offset?: unknown;
  scale?: unknown;
}

export interface ClassProperty extends Scaling {
  type: string;
  componentType?: string;
  enumType?: string;
  array?: boolean;
  count?: number;
  normalized?: boolean;
  noData?: unknown;
  default?: unknown;
  semantic?: string;
}

export interface Schema {
  classes?: Record<string, {properties?: Record<string, ClassProperty>}>;
  enums?: Record<string, {valueType?: string; values?: {name: string; value: number}[]}>;
}

/** An instance of a class, with its values in JSON. */
export interface Entity {
  class?: string;
  properties?: Properties;
}

/** A float holds every whole number up to here, and a shader gets a feature's id as one. */
export const MAX_ROWS = 2 ** 24;

/** Features are styled one by one up to the highest id, so a file that holds no data has fewer. */
export const MAX_BARE_IDS = 2 ** 20;

/** The most features that so many bytes can tell apart, at a bit each. */
export function mostFeaturesIn(bytes: number): number {
  return Math.min(Math.max(8 * bytes, MAX_BARE_IDS), MAX_ROWS);
}

export function checkCount(name: string, count: unknown, most = MAX_ROWS): number {
  if (typeof count === 'number' && Number.isInteger(count) && count >= 0 && count <= most) {
    return count;
  }
  throw new Error(`${name} is ${describe(count)}, not a whole number from 0 to ${most}`);
}

export function rowsOf(count: number, columns: readonly Column[], bytes = 0): PropertyRows {
  // To assign that name would change the object's prototype.
  const named = columns.filter(([name]) => name !== '__proto__');
  return {
    count,
    bytes,
    rowAt(index) {
      const row: Properties = {};
      for (const [name, valueAt] of named) row[name] = valueAt(index);
      return row;
    }
  };
}

export function propertiesOfClass(
  schema: Schema | undefined,
  name: string | undefined
): [string, ClassProperty][] {
  const definition = schema?.classes?.[name ?? ''];
  if (!definition) throw new Error(`its metadata schema has no class ${describe(name)}`);
  const properties = Object.entries(definition.properties ?? {});
  const [id, wrong] = properties.find(([, each]) => typeof each !== 'object' || !each) ?? [];
  if (id === undefined) return properties;
  throw new Error(
    `its metadata schema defines ${describe(id)} as ${describe(wrong)}, not an object`
  );
}

function isSame(value: unknown, marker: unknown): boolean {
  if (Array.isArray(value)) {
    return (
      Array.isArray(marker) &&
      value.length === marker.length &&
      value.every((member, i) => isSame(member, marker[i]))
    );
  }
  if (typeof value === 'bigint') return Number(value) === Number(marker);
  // JSON states a float32 with digits that it does not keep.
  return value === marker || (typeof marker === 'number' && value === Math.fround(marker));
}

function rescale(value: unknown, range: number, offset: unknown, scale: unknown): unknown {
  if (Array.isArray(value)) {
    const at = (numbers: unknown, i: number): unknown =>
      Array.isArray(numbers) ? numbers[i] : numbers;
    return value.map((member, i) => rescale(member, range, at(offset, i), at(scale, i)));
  }
  const fraction = range > 1 ? Math.max(Number(value) / range, -1) : Number(value);
  return fraction * Number(scale ?? 1) + Number(offset ?? 0);
}

/** Turns what is stored into what it stands for. A table may have a `scaling` of its own. */
export function interpreterOf(
  property: ClassProperty,
  scaling: Scaling = {}
): (stored: unknown) => unknown {
  const {offset = property.offset, scale = property.scale} = scaling;
  const [, unsigned, bits] = /^(U?)INT(\d+)$/.exec(property.componentType ?? '') ?? [];
  const range = property.normalized && bits ? 2 ** (Number(bits) - (unsigned ? 0 : 1)) - 1 : 1;
  const isScaled = range > 1 || offset !== undefined || scale !== undefined;
  return (stored) => {
    if (stored === undefined || isSame(stored, property.noData)) return property.default;
    return isScaled ? rescale(stored, range, offset, scale) : stored;
  };
}

/** The values of an entity. Without a class to go by, they are taken as they stand. */
export function readEntity(entity: Entity | undefined, schema: Schema | undefined): Properties {
  const stored = entity?.properties ?? {};
  if (!schema?.classes?.[entity?.class ?? '']) return {...stored};
  return Object.fromEntries(
    propertiesOfClass(schema, entity?.class)
      .map(([name, property]) => [name, interpreterOf(property)(stored[name])] as const)
      .filter(([, value]) => value !== undefined)
  );
}
