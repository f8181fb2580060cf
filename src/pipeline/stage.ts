import {observed, type Checks} from '../commands/observed';
import {checkChoice} from '../commands/options';
import type {Behaviour} from './behaviour';
import {checkKeys, type Json, type JsonObject, type OptionSpec, type OptionSpecs} from './options';

/**
 * What flows along a wire. A `'scene'` is a picture with its depth buffer, which can still be drawn
 * on, and also serves as a `'color'`.
 */
export type PortFormat =
  | 'scene'
  | 'color'
  | 'depth'
  | 'normal'
  | 'velocity'
  | 'gBuffer'
  | 'lights'
  | 'shadows'
  | 'probes'
  | 'canvas';

/** An input of a stage. */
export interface StageInput {
  readonly format: PortFormat;
  readonly optional: boolean;
}

/** @internal A kind of stage. */
export interface StageType<Options> {
  readonly type: string;
  readonly options: OptionSpecs<Options>;
  build(options: Readonly<Options>): Behaviour;
}

/** One step of a frame, with inputs and an output. Functions such as `bloom()` make them. */
export class Stage<Options extends object = object> {
  /** The name under which its kind is registered. */
  readonly type: string;
  /** Assign to any of them at any time. */
  readonly options: Options;
  /** @internal Goes up with each change. */
  version = 0;
  /** @internal */
  readonly listeners = new Set<() => void>();
  /** @internal */
  readonly kind: StageType<Options>;
  /** @internal */
  behaviour: Behaviour;
  private isEnabled = true;

  /** @internal */
  constructor(kind: StageType<Options>, given: Partial<Options> = {}) {
    this.kind = kind;
    this.type = kind.type;
    const specs = Object.entries<OptionSpec<unknown>>(kind.options);
    const keys = Object.keys(kind.options);
    checkKeys(`${kind.type}: the options`, given, keys);
    const values = specs.map(([key, spec]) => {
      const value = given[key as keyof Options];
      return [key, value === undefined ? spec.default : spec.check(`${kind.type}.${key}`, value)];
    });
    const checks = specs.map(([key, spec]) => [
      key,
      (subject: string, value: unknown) => this.rebuild(subject, key, spec.check(subject, value))
    ]);
    this.options = observed(
      kind.type,
      Object.fromEntries(values) as Options,
      Object.fromEntries(checks) as Checks<Options>,
      () => this.noteChange()
    );
    this.behaviour = kind.build({...this.options});
  }

  /** A stage that is not enabled hands its picture on untouched, and costs nothing. Default true. */
  get enabled(): boolean {
    return this.isEnabled;
  }

  set enabled(value: boolean) {
    this.isEnabled = checkChoice(`${this.type}.enabled`, value, [true, false]);
    this.noteChange();
  }

  /** What it reads, by the name of the port. */
  get inputs(): Record<string, StageInput> {
    const ports = Object.entries(this.behaviour.inputs);
    return Object.fromEntries(
      ports.map(([name, {format, optional = false}]) => [name, {format, optional}])
    );
  }

  /** What it makes. */
  get output(): PortFormat {
    return this.behaviour.output;
  }

  /** @internal What a built-in pipeline calls it. */
  get defaultName(): string {
    return this.type;
  }

  /** @internal All of its options, so that a file does not depend on defaults. */
  saveOptions(subject: string): JsonObject {
    const specs = Object.entries<OptionSpec<unknown>>(this.kind.options);
    const saved = specs.map(([key, spec]): [string, Json] => {
      const value = this.options[key as keyof Options];
      return [key, spec.save ? spec.save(value, `${subject}: \`${key}\``) : (value as Json)];
    });
    return Object.fromEntries(saved);
  }

  /** Returns the value, once it is known to work. */
  private rebuild(subject: string, key: string, value: unknown): unknown {
    const behaviour = this.kind.build({...this.options, [key]: value});
    if (wiringOf(behaviour) !== wiringOf(this.behaviour)) {
      throw new Error(`${subject} would change the stage's ports. Make a new stage and pipeline.`);
    }
    this.behaviour = behaviour;
    return value;
  }

  private noteChange(): void {
    this.version++;
    for (const listener of this.listeners) listener();
  }
}

/** All that a pipeline's order follows from. */
function wiringOf({inputs, output, drawsOn, runFrustum}: Behaviour): string {
  return JSON.stringify([inputs, output, drawsOn, !runFrustum]);
}
