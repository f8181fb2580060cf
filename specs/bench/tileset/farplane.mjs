import {Viewer} from 'farplane';
import {Tileset} from 'farplane/primitives';
import {FOVY_DEGREES, MAX_ERROR, URL_OF_TILESET} from './look.mjs';

export function createView(container) {
  const viewer = new Viewer(container, {pixelRatio: 1, antialias: 'msaa', background: 'magenta'});
  const {scene, camera} = viewer;
  camera.fovy = FOVY_DEGREES;
  let tileset;

  return {
    canvas: viewer.canvas,
    ready: scene.ready,
    onFrame: (listener) => scene.on('render', listener),
    async load() {
      tileset = await Tileset.load(URL_OF_TILESET, {maxScreenSpaceError: MAX_ERROR});
      scene.primitives.add(tileset);
    },
    isComplete: () => tileset?.progress === 1 && !scene.needsRender,
    aim: (view) => camera.lookAt(view),
    setPixelRatio: (ratio) => (scene.pixelRatio = ratio),
    draw: () => scene.render(),
    tiles: () => tileset.stats.drawnTiles
  };
}
