export * from './globe';
export * from './model';
export * from './shapes';
export * from './occlusion-view';
export * from './sky';
export * from './tileset';
export * from './vector';
