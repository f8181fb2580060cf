export {TilesetFeature, type TilesetFeatureStyle, type TilesetStyle} from './feature';
export {
  cesiumIonTiles,
  googleTiles,
  type CesiumIonTilesOptions,
  type GoogleTilesOptions
} from './loading/services';
export type {TilesetAccess, TilesetFetch, TilesetService} from './loading/tileset-source';
export type {TilesetOptions} from './options';
export {Tileset, type TilesetStats} from './tileset';
