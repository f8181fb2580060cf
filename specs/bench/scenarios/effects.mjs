// Half-float colour with tone mapping, bloom and ambient occlusion, each at its engine's defaults,
// over few enough boxes that the effects are most of the frame. Both keep four samples a pixel.
// The two engines' effects look different, so their pictures are compared with them switched off.
import {contender} from '../contenders.mjs';

const FARPLANE = 'Farplane';
const CESIUM = 'CesiumJS';
const FIELD = {count: 3000};

function setUpFarplane(scene, {ambientOcclusion, bloom, forwardPipeline}) {
  scene.pipeline = forwardPipeline({effects: [ambientOcclusion(), bloom()]});
  globalThis.switchEffectsOff = () => {
    const ran = scene.stats.stages.flat();
    const missing = ['ambientOcclusion', 'bloom', 'toneMapping'].find(
      (name) => !ran.includes(name)
    );
    if (missing) throw new Error(`${missing} did not run.`);
    scene.pipeline = forwardPipeline();
  };
}

function setUpCesium(scene) {
  const {ambientOcclusion, bloom} = scene.postProcessStages;
  scene.highDynamicRange = ambientOcclusion.enabled = bloom.enabled = true;
  globalThis.switchEffectsOff = () => {
    scene.highDynamicRange = ambientOcclusion.enabled = bloom.enabled = false;
  };
}

export default {
  title: 'HDR, bloom and ambient occlusion',
  contenders: {
    [FARPLANE]: contender('farplane', 'separate', FIELD, setUpFarplane),
    [CESIUM]: contender('cesium', 'separate', FIELD, setUpCesium)
  },
  async run(bench) {
    const {main, whole} = await bench.frames({
      beforeComparing: () => globalThis.switchEffectsOff()
    });
    bench.faster('whole frame', whole, FARPLANE, CESIUM, 1);
    bench.faster('main thread', main, FARPLANE, CESIUM);
  }
};
