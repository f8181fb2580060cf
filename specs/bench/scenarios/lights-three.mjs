// three.js compiles a loop over all lights into each material.
import {litByFarplane, litByThree} from '../page/lit-field.mjs';

const COUNT = 256;
const FARPLANE = 'Farplane';
const THREE = 'three.js';

export default {
  title: `${COUNT} small moving lights`,
  contenders: {[FARPLANE]: litByFarplane(COUNT), [THREE]: litByThree(COUNT)},
  async run(bench) {
    const {main, whole} = await bench.frames({warmUpFactor: 0.5});
    bench.faster('whole frame', whole, FARPLANE, THREE, 3);
    bench.faster('main thread', main, FARPLANE, THREE);
  }
};
