export type {CaptureOptions, Refresh} from './capture';
export {ClearCommand, type ClearCommandOptions} from './clear-command';
export {parseColor, type Color} from './color';
export {CommandGroup, type Command, type CommandGroupOptions} from './command-group';
export {ComputedTexture, type ComputedTextureOptions} from './computed-texture';
export {
  DrawCommand,
  type BoundingVolume,
  type DrawCommandOptions,
  type DrawEvent,
  type LevelOfDetail
} from './draw-command';
export {
  EnvironmentMap,
  Probe,
  type Environment,
  type EnvironmentMapOptions,
  type ProbeOptions
} from './environment';
export type {Features} from './features';
export {Geometry, type GeometryOptions, type Topology} from './geometry';
export {Instances, type Instance, type InstanceArrays} from './instances';
export type {GeometryMap} from './map-geometry';
export {Material} from './material';
export type {BlendMode, MaterialOptions, ShaderHooks} from './material-options';
export type {MapName, MaterialMaps, TextureMap} from './material-maps';
export type {Numbers} from './numbers';
export {boxGeometry, cylinderGeometry, planeGeometry, sphereGeometry} from './shapes';
export type {Comparison, StencilOperation, StencilOptions} from './stencil';
export {
  Texture,
  type SamplingOptions,
  type TextureData,
  type TextureImage,
  type TextureOptions,
  type TextureRegion,
  type TextureWrap
} from './texture';
export type {UniformType, UniformValue} from './uniforms';
export type {VertexAttribute, VertexAttributeOptions} from './vertex-attribute';
