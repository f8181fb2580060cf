// What more lamps cost, and the grids that the default was chosen among. The pictures differ, so
// they are compared with the lamps switched off.
import {litByFarplane} from '../page/lit-field.mjs';

const FEW = '16 lights';
const MANY = '1,024 lights';
const GRIDS = [
  [12, 6, 4],
  [32, 18, 8],
  [128, 72, 16]
];

const onGrid = (grid) => litByFarplane(1024, (scene) => (scene.lights.grid = grid));

export default {
  title: 'Small moving lights, spread over the view',
  contenders: {
    [FEW]: litByFarplane(16),
    [MANY]: litByFarplane(1024),
    [`${MANY}, deferred`]: litByFarplane(1024, (scene, {deferredPipeline}) => {
      scene.pipeline = deferredPipeline();
    }),
    ...Object.fromEntries(GRIDS.map((grid) => [`${MANY}, ${grid.join(' x ')}`, onGrid(grid)]))
  },
  async run(bench) {
    const {whole} = await bench.frames({beforeComparing: () => globalThis.switchLampsOff()});
    bench.grows('whole frame, 1,024 lights beside 16', whole, MANY, FEW, 3);
  }
};
