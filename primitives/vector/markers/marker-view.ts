import type {FrameState} from 'farplane';

/** What drawing markers needs to know of a frame's camera. */
export interface MarkerView {
  readonly frameState: FrameState;
  /** The camera's longitude, latitude and height. */
  readonly place: readonly number[];
  /** Metres to a CSS pixel: at a distance of one metre, or at any in an orthographic view. */
  readonly pixelSize: number;
  /** For an orthographic view: the distance from which a perspective one has the same scale. */
  readonly planDistance: number | undefined;
}

export function markerViewOf(frameState: FrameState): MarkerView {
  const {camera, viewport} = frameState;
  const {longitude, latitude, height} = camera.getView();
  const {orthographicHeight} = camera;
  const spread = 2 * Math.tan((camera.fovy * Math.PI) / 360);
  return {
    frameState,
    place: [longitude, latitude, height],
    pixelSize: (orthographicHeight ?? spread) / viewport.height,
    planDistance: orthographicHeight && orthographicHeight / spread
  };
}
