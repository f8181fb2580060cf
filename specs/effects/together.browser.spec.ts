import {
  DrawCommand,
  Material,
  ambientOcclusion,
  autoExposure,
  bloom,
  boxGeometry,
  colorGrading,
  deferredPipeline,
  eastNorthUp,
  forwardPipeline,
  fromDegrees,
  grain,
  motionBlur,
  outline,
  sharpen,
  vignette
} from 'farplane';
import {Sky} from 'farplane/primitives';
import {expect, test} from 'vitest';
import {createGlobeScene, look, paintedImagery} from '../support/globe';
import {countDifferences, show} from '../support/scene';
import {hideFloatTargets, shining} from './light';

/** A tower and a lamp on an unlit globe, seen out to the horizon and the sky. */
function createLandscape() {
  const stripes = (longitude) => (Math.sin(longitude * 900) > 0 ? [240, 240, 235] : [40, 110, 30]);
  const imagery = [paintedImagery(stripes, {size: 8, maxZoom: 2})];
  const {scene} = createGlobeScene({imagery}, {width: 64, height: 48, background: 'black'});
  scene.primitives.add(new Sky({stars: 0, sunDisc: false}));
  const place = eastNorthUp(fromDegrees(0.001, 0.001));
  const geometry = boxGeometry();
  const box = (id, material, at, size) =>
    new DrawCommand({geometry, material, id, modelMatrix: place.clone().translate(at).scale(size)});
  const stone = new Material({color: 'tan'});
  show(
    scene,
    box('tower', stone, [-4, 0, 5], [5, 5, 10]),
    box('plinth', stone, [-4, 0, 0], [12, 12, 1]),
    box('lamp', shining([30, 20, 10]), [6, 0, 4], 1.5)
  );
  const [eye, target] = [place.transformAsPoint([3, -20, 7]), place.transformAsPoint([0, 0, 4])];
  scene.camera.lookAt({eye, target});
  scene.render(0);
  return scene;
}

const everyEffect = () => [
  autoExposure({compensation: 1}),
  ambientOcclusion({strength: 3}),
  motionBlur(),
  bloom({threshold: 0.5}),
  colorGrading({lut: 'LUT_1D_SIZE 2\n0 0 0\n1 0.9 0.8'}),
  outline({ids: ['tower']}),
  sharpen(),
  vignette(),
  grain()
];

test.each(['with', 'without'])(
  'all effects work at once over a globe and its sky, %s float targets',
  async (floats) => {
    if (floats === 'without') hideFloatTargets();
    const scene = createLandscape();
    const plain = await look(scene);
    expect(scene.stats.frustums).toBeGreaterThan(1);
    scene.pipeline = forwardPipeline({hdr: true});
    expect(countDifferences(await look(scene), plain, 2)).toBe(0);

    const effects = everyEffect();
    scene.pipeline = deferredPipeline({effects});
    const deferred = await look(scene);
    scene.pipeline = forwardPipeline({effects});
    const forward = await look(scene);
    expect(countDifferences(deferred, forward, 12)).toBeLessThan(64);
    for (const effect of effects.filter(({type}) => type !== 'motionBlur')) {
      effect.enabled = false;
      expect(countDifferences(await look(scene), forward, 3), effect.type).toBeGreaterThan(20);
      effect.enabled = true;
    }

    scene.antialias = 'msaa';
    const smooth = await look(scene);
    expect(countDifferences(smooth, forward, 40)).toBeLessThan(250);
    scene.canvas.style.height = '3px';
    expect((await look(scene)).height).toBe(3);
    scene.canvas.style.height = '48px';
    // The meter comes to rest a hair from where it was, which sharpening magnifies at a few edges.
    expect(countDifferences(await look(scene), smooth, 6)).toBeLessThan(10);

    const loser = scene.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    scene.on('contextlost', () => setTimeout(() => loser.restoreContext()));
    // A measurement of the light is under way as it goes.
    scene.render(0);
    loser.loseContext();
    expect(countDifferences(await look(scene), smooth, 6)).toBeLessThan(10);
  }
);
