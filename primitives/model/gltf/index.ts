// Load this by `import()`, so that only apps which read a file pay for the reader.
export {readGltf, type Gltf, type ReadOptions} from './read';
export type {GltfJson, JsonNode, JsonPrimitive} from './schema';
export {staticParts, type StaticPart} from './static-parts';
export type {Values} from './values';
