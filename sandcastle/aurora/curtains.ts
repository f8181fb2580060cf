import {BoundingSphere, cylinderGeometry, eastNorthUp, fromDegrees} from 'farplane';
import vertex from './fold.glsl';
import fragment from './glow.glsl';

const pole = fromDegrees(-60, 88);

/** Shader hooks that make northern lights of `curtains`. They need two colours, `low` and `high`. */
export const glsl = {vertex, fragment};

/** The shape and the place of the northern lights, as options of a command. */
export const curtains = {
  geometry: cylinderGeometry({segments: 1024}),
  modelMatrix: eastNorthUp(pole),
  boundingVolume: new BoundingSphere(pole, 3.5e6)
};
