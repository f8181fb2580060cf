// The parts of a glTF 2.0 file's JSON that are read. Nothing here is trusted: see `lookup.ts`.

/** What every object may have. */
export interface JsonObject<Extensions = object> {
  name?: string;
  extensions?: Extensions & Record<string, unknown>;
  extras?: unknown;
}

export interface JsonBuffer extends JsonObject {
  uri?: string;
  byteLength: number;
}

export interface JsonByteRange {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

export interface JsonMeshopt extends JsonByteRange {
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

export interface JsonBufferView
  extends
    JsonByteRange,
    JsonObject<{EXT_meshopt_compression?: JsonMeshopt; KHR_meshopt_compression?: JsonMeshopt}> {
  byteStride?: number;
}

export interface JsonElements {
  bufferView?: number;
  byteOffset?: number;
}

export interface JsonAccessor extends JsonElements, JsonObject {
  componentType: number;
  type: string;
  count: number;
  normalized?: boolean;
  sparse?: {count: number; indices: JsonElements & {componentType: number}; values: JsonElements};
}

export interface JsonImage extends JsonObject {
  uri?: string;
  bufferView?: number;
}

export interface JsonSampler {
  magFilter?: number;
  minFilter?: number;
  wrapS?: number;
  wrapT?: number;
}

export interface JsonTexture extends JsonObject<
  Partial<Record<'EXT_texture_webp' | 'EXT_texture_avif' | 'KHR_texture_basisu', {source: number}>>
> {
  source?: number;
  sampler?: number;
}

export interface JsonTextureInfo extends JsonObject<{
  KHR_texture_transform?: {
    offset?: number[];
    rotation?: number;
    scale?: number[];
    texCoord?: number;
  };
}> {
  index: number;
  texCoord?: number;
  scale?: number;
  strength?: number;
}

export interface JsonSpecularGlossiness {
  diffuseFactor?: number[];
  diffuseTexture?: JsonTextureInfo;
  specularFactor?: number[];
  glossinessFactor?: number;
  specularGlossinessTexture?: JsonTextureInfo;
}

export interface JsonMaterial extends JsonObject<{
  KHR_materials_unlit?: object;
  KHR_materials_emissive_strength?: {emissiveStrength?: number};
  KHR_materials_pbrSpecularGlossiness?: JsonSpecularGlossiness;
}> {
  pbrMetallicRoughness?: {
    baseColorFactor?: number[];
    baseColorTexture?: JsonTextureInfo;
    metallicFactor?: number;
    roughnessFactor?: number;
    metallicRoughnessTexture?: JsonTextureInfo;
  };
  normalTexture?: JsonTextureInfo;
  occlusionTexture?: JsonTextureInfo;
  emissiveTexture?: JsonTextureInfo;
  emissiveFactor?: number[];
  alphaMode?: string;
  alphaCutoff?: number;
  doubleSided?: boolean;
}

export interface JsonPrimitive extends JsonObject<{
  KHR_draco_mesh_compression?: {bufferView: number; attributes: Record<string, number>};
}> {
  attributes?: Record<string, number>;
  indices?: number;
  material?: number;
  mode?: number;
  targets?: Record<string, number>[];
}

export interface JsonMesh extends JsonObject {
  primitives?: JsonPrimitive[];
  weights?: number[];
}

export interface JsonNode extends JsonObject<{
  KHR_lights_punctual?: {light: number};
  KHR_node_visibility?: {visible?: boolean};
  EXT_mesh_gpu_instancing?: {attributes?: Record<string, number>};
}> {
  children?: number[];
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  weights?: number[];
  mesh?: number;
  skin?: number;
  camera?: number;
}

export interface JsonAnimation extends JsonObject {
  channels?: {sampler: number; target?: {node?: number; path: string}}[];
  samplers?: {input: number; output: number; interpolation?: string}[];
}

export interface JsonLight extends JsonObject {
  type: string;
  color?: number[];
  intensity?: number;
  range?: number;
  spot?: {innerConeAngle?: number; outerConeAngle?: number};
}

export interface JsonCamera extends JsonObject {
  perspective?: {yfov: number};
  orthographic?: {ymag: number};
}

export interface GltfJson extends JsonObject<{KHR_lights_punctual?: {lights?: JsonLight[]}}> {
  asset: {version?: string; minVersion?: string; copyright?: string};
  extensionsUsed?: string[];
  extensionsRequired?: string[];
  buffers?: JsonBuffer[];
  bufferViews?: JsonBufferView[];
  accessors?: JsonAccessor[];
  images?: JsonImage[];
  samplers?: JsonSampler[];
  textures?: JsonTexture[];
  materials?: JsonMaterial[];
  meshes?: JsonMesh[];
  nodes?: JsonNode[];
  skins?: (JsonObject & {joints?: number[]; inverseBindMatrices?: number})[];
  cameras?: JsonCamera[];
  animations?: JsonAnimation[];
  scenes?: (JsonObject & {nodes?: number[]})[];
  scene?: number;
}
