import {COLORS, FOVY_DEGREES, WORLD} from '../page/field.mjs';

const BULK = 'Farplane, setMany';
const SINGLY = 'Farplane, set for each';
const CESIUM = 'CesiumJS, PointPrimitiveCollection';
const POSES = 4;
const SIZE = 4;

/**
 * Has the camera look down on the whole field, so that no point is culled, and the points go through
 * a few poses. Returns those in Earth-fixed metres, and a colour for each point by its sector.
 */
function prepare(field) {
  const place = field.place.bind(field);
  const height = (2.1 * field.eyeHeight) / Math.tan((FOVY_DEGREES * Math.PI) / 360);
  field.place = (box, frame, ...rest) => place(box, 10 * (frame % POSES), ...rest);
  field.view = (frame, basis) => ({
    eye: basis.transformAsPoint([0, 0, height]),
    target: basis.transformAsPoint([0, 0, 0]),
    up: basis.transformAsVector([0, 1, 0])
  });
  const matrix = new Array(16).fill(0);
  const poses = Array.from({length: POSES}, (_, pose) =>
    field.boxes.map((box) => field.place(box, pose, WORLD, matrix).slice(12, 15))
  );
  const sectorOf = ({east, north}) => Math.floor(4 * (Math.atan2(east, north) / Math.PI + 1)) % 8;
  return {poses, colors: field.boxes.map((box) => COLORS[sectorOf(box)])};
}

function farplaneWith(moverOf) {
  return async ({farplane, createScene, contender}, canvas, field) => {
    const {PointCollection} = await import('farplane/primitives');
    const {poses, colors} = prepare(field);
    const places = poses.map((pose) => pose.map((position) => [...farplane.toDegrees(position)]));
    const scene = await createScene(canvas);
    const points = scene.primitives.add(
      new PointCollection({defaults: {size: SIZE}, items: {position: places[0], color: colors}})
    );
    return contender(scene, field, moverOf(points, places));
  };
}

function inBulk(points, places) {
  const arrays = places.map((pose) => Float64Array.from(pose.flat()));
  return (frame) => points.setMany({position: arrays[frame % POSES]});
}

function singly(points, places) {
  return (frame) => {
    const pose = places[frame % POSES];
    for (let i = 0; i < pose.length; i++) points.set(i, {position: pose[i]});
  };
}

function withCesium({cesium, createScene, contender}, canvas, field) {
  const {poses, colors} = prepare(field);
  const positions = poses.map((pose) => pose.map((position) => new cesium.Cartesian3(...position)));
  const scene = createScene(canvas);
  const collection = scene.primitives.add(new cesium.PointPrimitiveCollection());
  const points = colors.map((color, i) =>
    collection.add({position: positions[0][i], color: new cesium.Color(...color), pixelSize: SIZE})
  );
  return contender(scene, field, (frame) => {
    const pose = positions[frame % POSES];
    for (let i = 0; i < points.length; i++) points[i].position = pose[i];
  });
}

const field = {count: 100_000, movingShare: 1};

/**
 * The timed frame hands every point its new position, and draws. Positions are worked out before, in
 * each engine's own form: degrees here, and `Cartesian3` for CesiumJS, which has no bulk update.
 */
export default {
  title: '100,000 points, all in view and all moving on each frame',
  contenders: {
    [BULK]: {engine: 'farplane', field, create: farplaneWith(inBulk)},
    [SINGLY]: {engine: 'farplane', field, create: farplaneWith(singly)},
    [CESIUM]: {engine: 'cesium', field, create: withCesium}
  },
  async run(bench) {
    const {main, whole} = await bench.frames();
    bench.faster('main thread', main, BULK, CESIUM, 5);
    bench.faster('main thread, one call a point', main, SINGLY, CESIUM);
    bench.faster('whole frame', whole, BULK, CESIUM);
  }
};
