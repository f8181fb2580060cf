export * from './globe';
export * from './shapes';
export * from './occlusion-view';
export * from './sky';
export * from './vector';
