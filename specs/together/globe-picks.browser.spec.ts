import {expect, test} from 'vitest';
import {createGlobeScene, look, plainImagery} from '../support/globe';

test('the globe is listed once, however many tiles a pick meets', async () => {
  const imagery = [plainImagery([0, 255, 0], {maxZoom: 3})];
  const {scene, globe} = createGlobeScene({imagery}, {width: 64, height: 64});
  // Four tiles meet in the middle of the picture.
  await look(scene, {longitude: 0, latitude: 0, height: 100_000});
  expect(globe.stats.drawnTiles).toBeGreaterThanOrEqual(4);

  const answers = [
    await scene.pickAll(32, 32),
    await scene.pickAll(32, 32, {radius: 4}),
    await scene.pickRectangle(0, 0, 64, 64)
  ];
  for (const hits of answers) {
    expect(hits.map(({primitive, id, feature}) => [primitive === globe, id, feature])).toEqual([
      [true, undefined, undefined]
    ]);
  }
});
