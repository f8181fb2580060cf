import {createGlobeViewer, heightTileTerrain, xyzImagery} from 'farplane/primitives';
import {FOVY_DEGREES, IMAGERY, TERRAIN, TIME, viewAt} from './journey.mjs';

/** A viewer with its defaults, which draws by itself. */
export function createGlobe(container, {lit, terrain}) {
  const viewer = createGlobeViewer(container, {
    imagery: [xyzImagery(IMAGERY)],
    terrain: terrain ? heightTileTerrain(TERRAIN) : undefined,
    view: viewAt(0),
    pixelRatio: 1,
    antialias: 'msaa',
    lit
  });
  const {scene, camera, globe} = viewer;
  camera.fovy = FOVY_DEGREES;
  scene.time = TIME;
  let pending = 0;
  scene.on('progress', (progress) => (pending = progress.pending));

  return {
    canvas: viewer.canvas,
    onFrame: (listener) => scene.on('render', listener),
    isComplete: () => pending === 0 && !scene.needsRender,
    aim: (view) => camera.setView(view),
    setPixelRatio: (ratio) => (scene.pixelRatio = ratio),
    draw: () => scene.render(),
    drawn: () => ({tiles: globe.stats.drawnTiles, triangles: globe.stats.triangles}),
    showSky(show) {
      viewer.sky.show = show;
      scene.background = show ? 'black' : 'magenta';
    }
  };
}
