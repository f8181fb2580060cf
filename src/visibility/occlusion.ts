import type {Geometry} from '../commands/geometry';
import type {Material} from '../commands/material';

/** Whether the GPU can draw this pair now. One that it cannot hides nothing. */
export type DrawableTest = (material: Material, geometry: Geometry) => boolean;
