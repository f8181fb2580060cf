// What both engines show. It is loaded in Node too.
import {Ellipsoid} from '@math.gl/geospatial';

export const FOVY_DEGREES = 40;
export const URL_OF_TILESET = '/tiles/tileset.json';
/** So fine that every tile is refined. */
export const MAX_ERROR = 2;

const {WGS84} = Ellipsoid;
export const TOWN_FRAME = WGS84.eastNorthUpToFixedFrame(
  WGS84.cartographicToCartesian([5.4, 52.5, 0])
);

/** The camera circles the town once in 360 frames, and always sees all of it. */
export function viewAt(frame) {
  const angle = (frame * Math.PI) / 180;
  return {
    eye: TOWN_FRAME.transformAsPoint([3400 * Math.sin(angle), -3400 * Math.cos(angle), 2500]),
    target: TOWN_FRAME.transformAsPoint([0, 0, 0]),
    up: TOWN_FRAME.transformAsVector([0, 0, 1])
  };
}
