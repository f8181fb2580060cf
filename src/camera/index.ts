export {Camera, type FlightOptions, type LookAtOptions} from './camera';
export {CameraTexture, type CameraTextureOptions} from './camera-texture';
export type {CameraView} from './view';
export type {ViewBoundsOptions} from './fit-volume';
