import {GeoJson, createGlobeViewer} from 'farplane/primitives';
import {FOVY_DEGREES, SEA, STYLE, VIEW} from './look.mjs';

/** A bare globe that draws by itself. The data is draped on it, as it is by default. */
export function createMap(container) {
  const options = {imagery: [], baseColor: SEA, sky: false, pixelRatio: 1, antialias: 'msaa'};
  const {scene, camera, canvas} = createGlobeViewer(container, {...options, view: VIEW});
  camera.fovy = FOVY_DEGREES;
  let pending = 0;
  scene.on('progress', (progress) => (pending = progress.pending));
  return {
    canvas,
    onFrame: (listener) => scene.on('render', listener),
    isComplete: () => pending === 0 && !scene.needsRender,
    requestFrame: () => scene.requestRender(),
    add: async (blob) => void scene.primitives.add(await GeoJson.load(blob, STYLE))
  };
}
