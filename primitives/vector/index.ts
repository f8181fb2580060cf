export type {
  Collection,
  CollectionItem,
  CollectionOptions,
  ItemArrays
} from './collection/collection';
export type {Place} from './collection/columns';
export {BillboardCollection, type Billboard} from './markers/billboard-collection';
export {LabelCollection, type Label, type LabelCollectionOptions} from './markers/label-collection';
export type {Marker, MarkerCollection, MarkerCollectionOptions} from './markers/marker-collection';
export type {BillboardImage} from './markers/pictures';
export {PointCollection, type Point} from './markers/point-collection';
export type {MarkerAnchor, AnchoredMarker} from './markers/sprite-style';
export {
  PolylineCollection,
  type Polyline,
  type PolylineCollectionOptions
} from './polyline/polyline-collection';
export type {LinePart, LinePositions} from './polyline/positions';
export {PolygonCollection, type Polygon} from './polygon/polygon-collection';
export type {Ring, Rings} from './polygon/rings';
export type {GeoJsonFeature, GeoJsonProblem} from './geojson/features';
export {GeoJson, type GeoJsonOptions, type GeoJsonStyle} from './geojson/geojson';
export type {GeoJsonSource} from './geojson/read';
export type {GeoJsonGeometry} from './geojson/shapes';
export type {GeoJsonFeatureStyle} from './geojson/style';
