import type {Color} from './color';
import type {Environment} from './environment';
import type {MaterialMaps} from './material-maps';
import type {OptionKinds} from './options';
import type {StencilOptions} from './stencil';
import type {Texture} from './texture';
import type {UniformValue} from './uniforms';

/** `'mask'` discards below `alphaCutoff`. `'blend'` and `'additive'` are translucent. */
export type BlendMode = 'opaque' | 'mask' | 'blend' | 'additive';

/** GLSL ES 3.00 that every pass is composed around. See docs/materials.md. */
export interface ShaderHooks {
  /** Defines `void vertexMain(inout Vertex vertex)`. */
  vertex?: string;
  /** Defines `void fragmentMain(in Fragment fragment, inout Surface surface)`. */
  fragment?: string;
}

export interface MaterialOptions {
  /** Default white. Its alpha counts unless `blend` is `'opaque'`. */
  color?: Color;
  /** Default true. An unlit material comes out in exactly its colour. */
  lit?: boolean;
  /** Default `'opaque'`. `'mask'` discards below `alphaCutoff`; the other two are translucent. */
  blend?: BlendMode;
  /** Default 0.5. */
  alphaCutoff?: number;
  /** Whether back faces are drawn too. Default false. */
  doubleSided?: boolean;
  /** Whether only back faces are drawn. Default false. */
  backSide?: boolean;
  /**
   * Whether a double-sided `'blend'` material draws its back faces before its front faces.
   * Default true. Turn it off for flat shapes: they need no order, and can then be batched.
   */
  twoPass?: boolean;
  /**
   * Whether a translucent material is a coat on an opaque command with the very same vertices. It
   * then meets the splits between frustums as that command does, and has its depth. Default false.
   */
  coating?: boolean;
  /** 0 to 1. Default 0. */
  metallic?: number;
  /** 0 to 1. Default 1. */
  roughness?: number;
  /** A colour that is added whatever the light. Default black. */
  emissive?: Color;
  /** Multiplies `emissive`. Default 1. */
  emissiveStrength?: number;
  /**
   * The cd/m² of a white `emissive`, which is then exposed like any other light. Default undefined:
   * it shows as its colour at any exposure.
   */
  emissiveLuminance?: number;
  /** What lights it from all around, in place of `scene.environment`. Default none. */
  environment?: Environment;
  /** 0 to 1: how much of the environment shows through it, bent as by a solid ball. Default 0. */
  transmission?: number;
  /** The index of refraction, from 1 to 5, where there is `transmission`. Default 1.5. */
  ior?: number;
  /** They multiply the colours and factors, before the fragment hook. Default none. */
  maps?: MaterialMaps;
  /** Whether bright light is rolled off rather than clipped. Default: the same as `lit`. */
  toneMapped?: boolean;
  /** 0 to 1: how much of an unlit material's light the sun's shadow takes. Default 0. */
  shadowStrength?: number;
  /** Default true. */
  depthTest?: boolean;
  /** Default true, and false where translucent. */
  depthWrite?: boolean;
  /** Default true. */
  colorWrite?: boolean;
  /** Default none. */
  stencil?: StencilOptions;
  /** Declared for the hooks by name. */
  uniforms?: Record<string, UniformValue>;
  /** Declared for the hooks by name, as `sampler2D`. At most 8, with the maps. */
  textures?: Record<string, Texture>;
  glsl?: ShaderHooks;
  /** Names the material in errors. */
  label?: string;
}

export const MATERIAL_OPTIONS: OptionKinds<MaterialOptions> = {
  color: 'other',
  lit: 'boolean',
  metallic: 'other',
  roughness: 'other',
  emissive: 'other',
  emissiveStrength: 'other',
  emissiveLuminance: 'other',
  maps: 'other',
  environment: 'other',
  transmission: 'other',
  ior: 'other',
  shadowStrength: 'other',
  toneMapped: 'boolean',
  blend: 'other',
  alphaCutoff: 'other',
  doubleSided: 'boolean',
  backSide: 'boolean',
  twoPass: 'boolean',
  coating: 'boolean',
  depthTest: 'boolean',
  depthWrite: 'boolean',
  colorWrite: 'boolean',
  stencil: 'other',
  uniforms: 'other',
  textures: 'other',
  glsl: 'other',
  label: 'other'
};
