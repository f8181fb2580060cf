export type {
  Collection,
  CollectionItem,
  CollectionOptions,
  ItemArrays
} from './collection/collection';
export type {Place} from './collection/columns';
