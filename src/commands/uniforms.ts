import {channelsOf} from './color';
import {isNumbers, type Numbers} from './numbers';
import {checkChoice, checkShaderName, describe} from './options';
import {Texture} from './texture';

const COMPONENTS: Record<UniformType, number> = {
  bool: 1,
  int: 1,
  float: 1,
  vec2: 2,
  vec3: 3,
  vec4: 4,
  mat3: 9,
  mat4: 16
};

/** The GLSL types that a uniform can have. */
export type UniformType = 'bool' | 'int' | 'float' | 'vec2' | 'vec3' | 'vec4' | 'mat3' | 'mat4';

/**
 * A number is a `float`, a boolean a `bool`, 2, 3, 4, 9 or 16 numbers a `vecN` or `matN`, and a
 * CSS colour a linear `vec4`. `{type, value}` states the type, and makes an array where `value`
 * holds several.
 */
export type UniformValue =
  number | boolean | string | Numbers | {type: UniformType; value: number | Numbers};

/** What a shader declares for a uniform. */
export interface UniformDeclaration {
  readonly name: string;
  readonly type: UniformType;
  /** How many numbers it holds in all. */
  readonly length: number;
  readonly glsl: string;
}

/** The numbers, or the colour, inside a uniform. */
export function unwrapUniform(value: UniformValue): number | boolean | string | Numbers {
  return typeof value === 'object' && value && 'value' in value ? value.value : value;
}

function inferType(subject: string, value: UniformValue): UniformType {
  if (typeof value === 'number') return 'float';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'string') {
    channelsOf(value, subject);
    return 'vec4';
  }
  const types = Object.keys(COMPONENTS) as UniformType[];
  if (isNumbers(value)) {
    const type = types.find((name) => value.length > 1 && COMPONENTS[name] === value.length);
    if (type) return type;
  } else if (value?.type) {
    return checkChoice(`${subject}: \`type\``, value.type, types);
  }
  throw new TypeError(
    `${subject} is ${describe(value)}. Use a number, a boolean, a CSS colour, 2, 3, 4, 9 or 16 ` +
      'numbers, or {type, value}. A Texture belongs in `textures`.'
  );
}

/** A copy of an option that holds values by name. */
export function copyNamed<Value>(
  subject: string,
  values: Record<string, Value> | undefined
): Record<string, Value> {
  if (typeof (values ?? {}) === 'object' && !Array.isArray(values)) return {...values};
  throw new TypeError(`${subject} is ${describe(values)}. Use an object of values by name.`);
}

/** Works out each uniform's declaration from its first value. */
export function declareUniforms(
  owner: string,
  uniforms: Record<string, UniformValue>
): UniformDeclaration[] {
  return Object.entries(uniforms).map(([name, value]) => {
    checkShaderName(owner, name);
    const subject = `${owner}: uniform "${name}"`;
    const type = inferType(subject, value);
    const inner = unwrapUniform(value);
    const length = isNumbers(inner) ? inner.length : typeof inner === 'string' ? 4 : 1;
    const count = length / COMPONENTS[type];
    if (!Number.isInteger(count) || count === 0) {
      throw new RangeError(
        `${subject} has ${length} numbers. A ${type} takes ${COMPONENTS[type]}.`
      );
    }
    return {name, type, length, glsl: `uniform ${type} ${name}${count > 1 ? `[${count}]` : ''};`};
  });
}

/** The names of the textures, each checked. */
export function declareTextures(owner: string, textures: Record<string, Texture>): string[] {
  return Object.entries(textures).map(([name, texture]) => {
    checkShaderName(owner, name);
    if (!(texture instanceof Texture)) {
      throw new TypeError(
        `${owner}: texture "${name}" is ${describe(texture)}. Use new Texture({source}).`
      );
    }
    return name;
  });
}
