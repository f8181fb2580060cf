export {
  RequestQueue,
  type FetchOptions,
  type OutgoingRequest,
  type RequestQueueOptions,
  type TransformRequest
} from '../streaming/request-queue';
export {blueMarbleImagery} from './blue-marble/blue-marble';
export {nightLightsImagery} from './blue-marble/night-lights';
export {Globe, type GlobeStats} from './globe';
export type {GlobeOptions} from './globe-options';
export {createGlobeViewer, type GlobeViewer, type GlobeViewerOptions} from './globe-viewer';
export {ImageryLayer, type ImageryLayerOptions, type ImageryLayers} from './imagery/imagery-layer';
export type {ImageryLoader, ImagerySource, ImageryTile} from './imagery/imagery-source';
export {
  wmsImagery,
  wmtsImagery,
  type WmsImageryOptions,
  type WmtsImageryOptions
} from './imagery/ogc-imagery';
export {pmtilesImagery, type PmtilesImageryOptions} from './imagery/pmtiles-imagery';
export {singleImage, type SingleImageOptions} from './imagery/single-image';
export {xyzImagery, type XyzImageryOptions} from './imagery/xyz-imagery';
export {functionTerrain, type FunctionTerrainOptions} from './terrain/function-terrain';
export {heightTileTerrain, type HeightTileTerrainOptions} from './terrain/height-tile-terrain';
export {
  quantizedMeshTerrain,
  type QuantizedMeshTerrainOptions
} from './terrain/quantized-mesh-terrain';
export type {
  HeightGridTile,
  HeightMeshTile,
  TerrainLoader,
  TerrainSource,
  TerrainTile
} from './terrain/terrain-source';
export type {
  LoadContext,
  TileLayout,
  TileLoader,
  TileRequest,
  TileSource
} from './tiles/tile-source';
export type {GeoBounds, TilingName} from './tiles/tiling';
