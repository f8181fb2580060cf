import {checkChoice, checkNumber, checkShaderName, describe, nameOf} from '../commands/options';
import type {Texture} from '../commands/texture';
import type {UniformValue} from '../commands/uniforms';
import {DEPTH_PORT} from '../passes/eye-depth';
import {NORMAL_PORT} from '../passes/normals';
import {DISPLAY_TARGET, LIGHT_TARGET, type Behaviour, type Port} from '../pipeline/behaviour';
import {effectShader} from '../pipeline/effect-shader';
import {plainJsonOf} from '../pipeline/material-option';
import {checkKeys, type JsonObject} from '../pipeline/options';
import {Stage} from '../pipeline/stage';
import {VELOCITY_PORT} from './motion/velocity';

export interface EffectOptions {
  /** Defines `vec4 effectMain(vec4 color, vec2 uv)`. See docs/pipeline.md. */
  glsl: string;
  /**
   * What it reads besides `color`, each as `<name>At(uv)`: `'depth'`, `'normal'`, `'velocity'`, or
   * any other name for another stage's picture. At most 6. Default none.
   */
  inputs?: readonly string[];
  /** Declared for it by name, as a material's are. Default none. */
  uniforms?: Record<string, UniformValue>;
  /** Declared for it by name, as `sampler2D`. At most 6. Default none. */
  textures?: Record<string, Texture>;
  /** Where a built-in pipeline puts it: before tone mapping, or after. Default `'display'`. */
  phase?: 'light' | 'display';
  /** The size of its output beside the canvas's, up to 1. Default 1. */
  scale?: number;
  /** Its name in a built-in pipeline, and in errors. Default `'effect'`. */
  name?: string;
}

const MAX_INPUTS = 6;
const PORTS: Record<string, Port> = {
  depth: DEPTH_PORT,
  normal: NORMAL_PORT,
  velocity: VELOCITY_PORT
};

/** JSON Schema for each option that a file can hold. */
export const EFFECT_SCHEMAS: Record<string, JsonObject> = {
  glsl: {type: 'string', default: 'vec4 effectMain(vec4 color, vec2 uv) {\n  return color;\n}'},
  inputs: {type: 'array', items: {type: 'string'}, maxItems: MAX_INPUTS, default: []},
  uniforms: {type: 'object', default: {}},
  scale: {type: 'number', minimum: 0.01, maximum: 1, default: 1}
};
/** A file has no room for textures, and gives a stage its name and its place in other ways. */
const UNSAVED = ['textures', 'name', 'phase'];

/** A full-screen effect of your own: one GLSL function of each pixel. */
export class Effect extends Stage {
  /** Change a value freely, keeping its type, and call `scene.requestRender()`. */
  readonly uniforms: Record<string, UniformValue>;
  /** Swap a texture freely. */
  readonly textures: Record<string, Texture>;
  private readonly given: EffectOptions;

  constructor(options: EffectOptions) {
    checkKeys('Effect: the options', options, [...Object.keys(EFFECT_SCHEMAS), ...UNSAVED]);
    const behaviour = behaviourOf(options);
    super({type: 'effect', options: {}, build: () => behaviour});
    this.uniforms = behaviour.effect.shader.uniforms;
    this.textures = behaviour.effect.shader.textures;
    this.given = {...options};
  }

  /** @internal */
  override get defaultName(): string {
    return this.given.name ?? this.type;
  }

  /** @internal */
  override saveOptions(subject: string): JsonObject {
    const {uniforms, textures} = this;
    const {glsl, inputs = [], scale = 1} = this.given;
    plainJsonOf(textures, subject);
    return plainJsonOf({glsl, inputs, uniforms, scale}, subject) as JsonObject;
  }
}

function behaviourOf(options: EffectOptions): Behaviour & Required<Pick<Behaviour, 'effect'>> {
  const {inputs = [], phase = 'display', scale = 1, name: label} = options;
  const subject = nameOf('Effect', label);
  if (!Array.isArray(inputs) || inputs.length > MAX_INPUTS) {
    throw new TypeError(
      `${subject}: \`inputs\` is ${describe(inputs)}. Use an array of up to ${MAX_INPUTS} names.`
    );
  }
  const ports: Record<string, Port> = {color: {format: 'color'}};
  for (const input of inputs as string[]) {
    checkShaderName(subject, input);
    ports[input] = Object.hasOwn(PORTS, input) ? PORTS[input] : {format: 'color'};
  }
  checkNumber(`${subject}: \`scale\``, scale, 0.01, 1);
  return {
    inputs: ports,
    output: 'color',
    phase: checkChoice(`${subject}: \`phase\``, phase, ['display', 'light']),
    plan: ({inputs: {color}}) => ({
      ...color,
      target: color?.isLight ? LIGHT_TARGET : DISPLAY_TARGET,
      scale
    }),
    effect: effectShader({...options, label})
  };
}
