import {channelsOf, type Color} from './color';
import {checkEnvironment, type Environment} from './environment';
import {declareMaps, type MapName, type MaterialMaps} from './material-maps';
import {
  MATERIAL_OPTIONS,
  type BlendMode,
  type MaterialOptions,
  type ShaderHooks
} from './material-options';
import {checkChoice, checkInteger, checkNumber, checkOptions, describe, nameOf} from './options';
import {resolveStencil, type StencilOptions} from './stencil';
import type {Texture} from './texture';
import {
  copyNamed,
  declareTextures,
  declareUniforms,
  type UniformDeclaration,
  type UniformValue
} from './uniforms';

const BLEND_MODES: readonly BlendMode[] = ['opaque', 'mask', 'blend', 'additive'];

/** Of the 16 textures that WebGL2 promises a shader, the rest are the engine's. */
const MAX_TEXTURES = 8;

/** The options that may be changed later. */
const LIVE_OPTIONS = [
  'color',
  'emissive',
  'emissiveStrength',
  'emissiveLuminance',
  'metallic',
  'roughness',
  'alphaCutoff',
  'maps',
  'uniforms',
  'textures'
] as const;

let nextSerial = 0;

let lastHashed = {text: '', hash: 0};

/** Tiles make one material after another from the same long shader, so the last is remembered. */
function hash(text: string): number {
  if (text === lastHashed.text) return lastHashed.hash;
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  lastHashed = {text, hash: value >>> 2};
  return lastHashed.hash;
}

/**
 * How a surface looks. The colours, the factors and the values in `maps`, `uniforms` and `textures`
 * are read afresh each frame. Everything else is fixed: make a variant with `clone`.
 */
export class Material {
  /** @internal */
  readonly serial = nextSerial++;
  /** @internal The same for materials that share their programs. */
  readonly shaderHash: number;
  /** Whether it is drawn after opaque commands, from back to front. */
  readonly translucent: boolean;

  /** Multiplied by the command's tint and the vertex colours. */
  color: Color;
  /** Added whatever the light. */
  emissive: Color;
  /** Multiplies `emissive`. */
  emissiveStrength: number;
  /** The cd/m² of a white `emissive`. Undefined, it shows at any exposure. */
  emissiveLuminance: number | undefined;
  /** From 0 to 1. */
  metallic: number;
  /** From 0 to 1. */
  roughness: number;
  /** With `blend: 'mask'`, the alpha below which a fragment is discarded. */
  alphaCutoff: number;
  /** Swap a map or move it freely. Adding or dropping one takes a `clone`. */
  readonly maps: MaterialMaps;
  /** Change a value freely, keeping its type. */
  readonly uniforms: Record<string, UniformValue>;
  /** Swap a texture freely. */
  readonly textures: Record<string, Texture>;

  readonly lit: boolean;
  readonly blend: BlendMode;
  readonly doubleSided: boolean;
  readonly backSide: boolean;
  readonly twoPass: boolean;
  readonly coating: boolean;
  readonly toneMapped: boolean;
  readonly environment: Environment | undefined;
  readonly transmission: number;
  readonly ior: number;
  /** 0 for a lit material, on which shadows follow from the light. */
  readonly shadowStrength: number;
  readonly depthTest: boolean;
  readonly depthWrite: boolean;
  readonly colorWrite: boolean;
  readonly stencil: Readonly<Required<StencilOptions>> | undefined;
  readonly glsl: Readonly<ShaderHooks>;
  readonly label: string | undefined;

  /** @internal */
  readonly uniformDeclarations: readonly UniformDeclaration[];
  /** @internal */
  readonly textureNames: readonly string[];
  /** @internal */
  readonly mapNames: readonly MapName[];
  /** @internal All that decides the text of its shaders. */
  readonly shaderKey: string;
  private readonly options: MaterialOptions;

  constructor(options: MaterialOptions = {}) {
    this.options = {...options};
    this.label = options.label;
    const name = nameOf('Material', this.label);
    checkOptions(name, options, MATERIAL_OPTIONS);
    this.color = options.color ?? 'white';
    this.emissive = options.emissive ?? 'black';
    channelsOf(this.color, `${name}: \`color\``);
    channelsOf(this.emissive, `${name}: \`emissive\``);
    const {emissiveStrength = 1, emissiveLuminance} = options;
    this.emissiveStrength = checkNumber(
      `${name}: \`emissiveStrength\``,
      emissiveStrength,
      0,
      Number.MAX_VALUE
    );
    checkNumber(`${name}: \`emissiveLuminance\``, emissiveLuminance ?? 0, 0, Number.MAX_VALUE);
    this.emissiveLuminance = emissiveLuminance;
    this.metallic = checkNumber(`${name}: \`metallic\``, options.metallic ?? 0, 0, 1);
    this.roughness = checkNumber(`${name}: \`roughness\``, options.roughness ?? 1, 0, 1);
    this.alphaCutoff = checkNumber(`${name}: \`alphaCutoff\``, options.alphaCutoff ?? 0.5, 0, 1);

    this.lit = options.lit ?? true;
    this.toneMapped = options.toneMapped ?? this.lit;
    this.environment = checkEnvironment(`${name}: \`environment\``, options.environment);
    this.transmission = checkNumber(`${name}: \`transmission\``, options.transmission ?? 0, 0, 1);
    this.ior = checkNumber(`${name}: \`ior\``, options.ior ?? 1.5, 1, 5);
    this.blend = checkChoice(`${name}: \`blend\``, options.blend ?? 'opaque', BLEND_MODES);
    this.translucent = this.blend === 'blend' || this.blend === 'additive';
    this.doubleSided = options.doubleSided ?? false;
    this.backSide = options.backSide ?? false;
    this.twoPass = this.doubleSided && this.blend === 'blend' && (options.twoPass ?? true);
    this.coating = options.coating ?? false;
    const strength = checkNumber(`${name}: \`shadowStrength\``, options.shadowStrength ?? 0, 0, 1);
    this.shadowStrength = this.lit ? 0 : strength;
    this.depthTest = options.depthTest ?? true;
    this.depthWrite = options.depthWrite ?? !this.translucent;
    this.colorWrite = options.colorWrite ?? true;
    this.stencil = options.stencil && resolveStencil(name, options.stencil);

    this.uniforms = copyNamed(`${name}: \`uniforms\``, options.uniforms);
    this.textures = copyNamed(`${name}: \`textures\``, options.textures);
    this.uniformDeclarations = declareUniforms(name, this.uniforms);
    this.textureNames = declareTextures(name, this.textures);
    this.maps = {...options.maps};
    this.mapNames = declareMaps(name, this.maps);
    const textureCount = this.textureNames.length + this.mapNames.length;
    checkInteger(`${name}: the number of textures`, textureCount, 0, MAX_TEXTURES);
    this.glsl = checkHooks(name, options.glsl ?? {});

    this.shaderKey = [
      this.lit,
      this.toneMapped,
      this.shadowStrength,
      !this.environment,
      this.transmission && [this.transmission, this.ior],
      this.blend,
      this.uniformDeclarations.map((uniform) => uniform.glsl).join(''),
      this.textureNames,
      this.mapNames,
      this.glsl.vertex,
      this.glsl.fragment
    ].join('\0');
    this.shaderHash = hash(this.shaderKey);
  }

  /** @internal The options that would make it as it is now. */
  get presentOptions(): MaterialOptions {
    const values = LIVE_OPTIONS.map((key) => [key, this[key]] as const);
    return {...this.options, ...Object.fromEntries(values)};
  }

  /** A new material with this one's present values, and the given options in their place. */
  clone(options: MaterialOptions = {}): Material {
    return new Material({
      ...this.presentOptions,
      ...options,
      maps: {...this.maps, ...options.maps},
      uniforms: {...this.uniforms, ...options.uniforms},
      textures: {...this.textures, ...options.textures}
    });
  }
}

function checkHooks(owner: string, glsl: ShaderHooks): ShaderHooks {
  const isValid =
    typeof glsl === 'object' &&
    Object.entries(glsl).every(
      ([stage, text]) =>
        (stage === 'vertex' || stage === 'fragment') && typeof (text ?? '') === 'string'
    );
  if (!isValid) {
    throw new TypeError(
      `${owner}: \`glsl\` is ${describe(glsl)}. Use {vertex, fragment}, each a string or left out.`
    );
  }
  return {...glsl};
}
