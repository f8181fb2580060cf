import {checkFinite, describe} from '../commands/options';
import {
  checkKeys,
  type Json,
  type JsonObject,
  type OptionSpec,
  type OptionSpecs
} from '../pipeline/options';
import {Stage, type PortFormat, type StageInput} from '../pipeline/stage';
import {BUILT_IN_STAGES} from './built-in-stages';
import {Effect, EFFECT_SCHEMAS, type EffectOptions} from './effect';

/** A kind of stage that a file may name, as it is with its default options. */
export interface StageDescription {
  readonly type: string;
  readonly inputs: Record<string, StageInput>;
  readonly output: PortFormat;
  /** JSON Schema for each option, with its `default`. */
  readonly options: Record<string, JsonObject>;
}

type Factory = (options?: object) => Stage;

let builtIn: Map<string, Factory> | undefined;
const custom = /* @__PURE__ */ new Map<string, Factory>();

function builtInFactories(): Map<string, Factory> {
  const glsl = EFFECT_SCHEMAS.glsl.default as string;
  return (builtIn ??= new Map<string, Factory>([
    ...BUILT_IN_STAGES.map((create) => [create().type, create] as const),
    ['effect', (options) => new Effect({glsl, ...(options as Partial<EffectOptions>)})]
  ]));
}

/** Makes a stage of a built-in or registered type. */
export function createStage(type: string, options: object = {}): Stage<Record<string, unknown>> {
  const create = builtInFactories().get(type) ?? custom.get(type);
  if (!create) {
    throw new RangeError(
      `The stage type ${describe(type)} is unknown. Check its spelling, or call registerStage first.`
    );
  }
  const stage = create(options);
  if (!(stage instanceof Effect))
    checkKeys(`${type}: the options`, options, Object.keys(stage.options));
  return stage as Stage<Record<string, unknown>>;
}

/** Every kind of stage that a file may name now. */
export function registeredStages(): StageDescription[] {
  return [...builtInFactories(), ...custom].map(([type, create]) => {
    const stage = create();
    const saved = stage.saveOptions(type);
    const specs = Object.entries<OptionSpec<unknown>>(
      stage.kind.options as OptionSpecs<JsonObject>
    );
    const schemas = specs.map(
      ([key, {schema}]) => [key, {...schema, default: saved[key]}] as const
    );
    const options = stage instanceof Effect ? EFFECT_SCHEMAS : Object.fromEntries(schemas);
    return {type, inputs: stage.inputs, output: stage.output, options: structuredClone(options)};
  });
}

/**
 * Gives a stage of your own a name, by which files and editors know it, and returns the function
 * that makes one. `create` builds it from an `Effect` or any other stage, and is called again when
 * an option changes. Options are JSON, each of the type of its default.
 */
export function registerStage<Options extends Record<string, Json>>(
  type: string,
  defaults: Options,
  create: (options: Options) => Stage
): (options?: Partial<Options>) => Stage<Options> {
  if (typeof type !== 'string' || !type || builtInFactories().has(type)) {
    throw new RangeError(`registerStage: the type is ${describe(type)}. Use a name of your own.`);
  }
  if (typeof defaults !== 'object' || !defaults || typeof create !== 'function') {
    throw new TypeError(
      `registerStage: give "${type}" an object of defaults, and then a function.`
    );
  }
  const specs = Object.entries(defaults).map(([key, value]) => [key, specOf(value)]);
  const build = (options: Options): Stage['behaviour'] => {
    const stage = create(options);
    if (stage instanceof Stage) return stage.behaviour;
    throw new TypeError(
      `registerStage: "${type}" made ${describe(stage)}. Return an Effect or a stage.`
    );
  };
  const kind = {type, options: Object.fromEntries(specs) as OptionSpecs<Options>, build};
  const factory = (options?: Partial<Options>): Stage<Options> => new Stage(kind, options);
  // One that cannot be made with its defaults fails here, and not in the first list of stages.
  factory();
  custom.set(type, factory);
  return factory;
}

function typeOf(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
}

/** A default of null allows any value. */
function specOf(value: Json): OptionSpec<Json> {
  const type = typeOf(value);
  return {
    default: value,
    schema: value === null ? {} : {type},
    check(subject, given) {
      if (type === 'number') return checkFinite(subject, given as number);
      if (value === null || typeOf(given) === type) return given;
      throw new TypeError(
        `${subject} is ${describe(given)}. Use the type of its default: ${type}.`
      );
    }
  };
}
