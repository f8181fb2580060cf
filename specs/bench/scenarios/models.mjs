import {boxMesh} from '../page/box-mesh.mjs';
import {COLORS, FOVY_DEGREES, WORLD} from '../page/field.mjs';

const FARPLANE = 'Farplane, a Model each';
const CESIUM = 'CesiumJS, a Model each';

/** A lorry within the unit cube: four nodes, three meshes and two materials. */
async function lorryUrl() {
  // Node loads this file too, and reads no TypeScript.
  const {GlbWriter} = await import('../../../sandcastle/models/glb-writer.ts');
  const writer = new GlbWriter();
  const box = (taper, material) => {
    const {positions, normals, indices} = boxMesh(taper);
    const attributes = {
      POSITION: writer.accessor(positions, 3),
      NORMAL: writer.accessor(normals, 3)
    };
    return {primitives: [{attributes, indices: writer.accessor(indices, 1), material}]};
  };
  const grey = (level) => ({
    pbrMetallicRoughness: {baseColorFactor: [level, level, level, 1], metallicFactor: 0}
  });
  const bytes = writer.finish({
    materials: [grey(0.9), grey(0.5)],
    meshes: [box(1, 0), box(0.8, 0), box(1, 1)],
    nodes: [
      {mesh: 0, translation: [0, 0.1, -0.1], scale: [1, 0.8, 0.8]},
      {mesh: 1, translation: [0, 0, 0.4], scale: [1, 0.6, 0.2]},
      {mesh: 2, translation: [0, -0.4, 0.3], scale: [1, 0.2, 0.2]},
      {mesh: 2, translation: [0, -0.4, -0.3], scale: [1, 0.2, 0.2]}
    ],
    scenes: [{nodes: [0, 1, 2, 3]}],
    scene: 0
  });
  return URL.createObjectURL(new Blob([bytes]));
}

/** Has the camera look down on the whole field, so that no model is culled. */
function overlook(field) {
  const height = (2.3 * field.eyeHeight) / Math.tan((FOVY_DEGREES * Math.PI) / 360);
  field.view = (frame, basis) => ({
    eye: basis.transformAsPoint([0, 0, height]),
    target: basis.transformAsPoint([0, 0, 0]),
    up: basis.transformAsVector([0, 1, 0])
  });
}

function mover(field, models) {
  return (frame) => {
    for (let i = 0; i < models.length; i++) {
      field.place(field.boxes[i], frame, WORLD, models[i].modelMatrix);
    }
  };
}

async function withFarplane({createScene, contender}, canvas, field) {
  const {Model} = await import('farplane/primitives');
  overlook(field);
  const scene = await createScene(canvas);
  const url = await lorryUrl();
  const models = await Promise.all(
    field.boxes.map(({material}) => Model.load(url, {color: COLORS[material]}))
  );
  const move = mover(field, models);
  move(0);
  for (const model of models) scene.primitives.add(model);
  return contender(scene, field, move);
}

async function withCesium({cesium, createScene, contender}, canvas, field) {
  overlook(field);
  const scene = createScene(canvas);
  scene.light = new cesium.DirectionalLight({
    direction: new cesium.Cartesian3(...WORLD.transformAsVector([0.3, 0.3, -0.9]))
  });
  const url = await lorryUrl();
  const models = await Promise.all(
    field.boxes.map(({material}) =>
      cesium.Model.fromGltfAsync({
        url,
        color: new cesium.Color(...COLORS[material]),
        // Each moving model would otherwise draw a sky map of its own, again and again.
        environmentMapOptions: {enabled: false}
      })
    )
  );
  const place = mover(field, models);
  // Its models face east, and Farplane's north.
  const move = (frame) => {
    place(frame);
    for (const {modelMatrix} of models) {
      for (let i = 0; i < 3; i++) {
        const east = modelMatrix[i];
        modelMatrix[i] = modelMatrix[4 + i];
        modelMatrix[4 + i] = -east;
      }
    }
  };
  for (const model of models) scene.primitives.add(model);
  const result = contender(scene, field, move);
  while (!models.every(({ready}) => ready)) {
    result.draw(0);
    await new Promise((resolve) => setTimeout(resolve));
  }
  return result;
}

const field = {count: 5000, movingShare: 1};

/**
 * Each engine loads one URL 5,000 times, as its own `Model` with a tint. The timed frame writes
 * every `modelMatrix`, and draws all 20,000 meshes.
 */
export default {
  title: '5,000 copies of a model of four meshes, all in view and all moving on each frame',
  contenders: {
    [FARPLANE]: {engine: 'farplane', field, create: withFarplane},
    [CESIUM]: {engine: 'cesium', field, create: withCesium}
  },
  async run(bench) {
    const {main, whole} = await bench.frames();
    bench.faster('main thread', main, FARPLANE, CESIUM, 10);
    bench.faster('whole frame', whole, FARPLANE, CESIUM);
  }
};
