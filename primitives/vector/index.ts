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
export type {Anchor, AnchoredMarker} from './markers/sprite-style';
export {
  PolylineCollection,
  type Polyline,
  type PolylineCollectionOptions
} from './polyline/polyline-collection';
export type {LinePart, LinePositions} from './polyline/positions';
