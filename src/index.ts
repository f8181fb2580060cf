export {Matrix3, Matrix4, Quaternion, Vector2, Vector3, Vector4} from '@math.gl/core';
export {
  AxisAlignedBoundingBox,
  BoundingSphere,
  CullingVolume,
  OrientedBoundingBox,
  Plane
} from '@math.gl/culling';
export * from './camera';
export * from './commands';
export * from './effects';
export * from './geo';
export * from './scene';
export * from './viewer';
export * from './visibility';
export {Atmosphere, type AtmosphereOptions} from './lighting/atmosphere';
export type {AmbientLight} from './lighting/daylight';
export type {CameraExposure, Exposure} from './lighting/exposure';
export {
  DirectionalLight,
  Light,
  type DirectionalLightOptions,
  type LightOptions
} from './lighting/lights/light';
export type {LightCollection, LightGrid} from './lighting/lights/light-collection';
export {
  PointLight,
  SpotLight,
  type LocalLight,
  type PointLightOptions,
  type SpotLightOptions
} from './lighting/lights/local-lights';
export type {LightStats} from './lighting/lights/scene-lights';
export type {ShadowStats} from './lighting/shadows/scene-shadows';
export type {
  LightShadow,
  ShadowFilter,
  ShadowSettings,
  SunShadow
} from './lighting/shadows/shadow-settings';
export type {Sun} from './lighting/sun';
export type {FilmicToneMapping, ToneMapping} from './lighting/tone-mapping';
export * from './passes';
export * from './pipeline';
