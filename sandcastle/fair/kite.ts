import {Matrix4, Quaternion} from 'farplane';
import {GlbWriter} from '../models/glb-writer';

/** Metres from the model's origin at which the kite circles. It starts behind it. */
export const KITE_CIRCLE = 40;
const HALF_SPAN = 30;
const [COLUMNS, ROWS] = [25, 7];
const SECONDS = 24;
/** Where the joints are along the span: the body, then an elbow and a wrist on each side. */
const JOINTS = [0, -0.2, -0.6, 0.2, 0.6];

function addSail(writer: GlbWriter): object {
  const [positions, normals, colors, joints, weights, indices]: number[][] = [
    [],
    [],
    [],
    [],
    [],
    []
  ];
  for (let i = 0; i < COLUMNS * ROWS; i++) {
    const [column, row] = [i % COLUMNS, Math.floor(i / COLUMNS)];
    const across = (2 * column) / (COLUMNS - 1) - 1;
    const out = Math.abs(across);
    const [nose, tail] = [16 - 24 * out ** 1.4, -8 - 16 * (1 - out) ** 4];
    positions.push(HALF_SPAN * across, 0, nose + ((tail - nose) * row) / (ROWS - 1));
    normals.push(0, 1, 0);
    colors.push(0.9, row === 0 ? 0.55 : 0.02, 0.03);
    const [elbow, wrist] = [0.05, 0.45].map((from) => Math.min(Math.max((out - from) / 0.3, 0), 1));
    joints.push(0, ...(across < 0 ? [1, 2] : [3, 4]), 0);
    weights.push(1 - elbow, elbow - wrist, wrist, 0);
    if (row > 0 && column > 0)
      indices.push(i, i - 1, i - COLUMNS, i - COLUMNS, i - 1, i - COLUMNS - 1);
  }
  const attributes = {
    POSITION: writer.accessor(positions, 3),
    NORMAL: writer.accessor(normals, 3),
    COLOR_0: writer.accessor(colors, 3),
    JOINTS_0: writer.accessor(Uint8Array.from(joints), 4),
    WEIGHTS_0: writer.accessor(weights, 4)
  };
  return {attributes, indices: writer.accessor(Uint16Array.from(indices), 1), material: 0};
}

function addFlight(writer: GlbWriter): object {
  const turns = Array.from({length: 97}, (_, i) => (i * Math.PI) / 48);
  const times = turns.map((turn) => (SECONDS * turn) / (2 * Math.PI));
  const flap = (lag: number, side: number) => (turn: number) =>
    new Quaternion().rotateZ(0.4 * side * Math.cos(6 * turn - lag));
  const tracks: [number, string, (turn: number) => number[]][] = [
    [1, 'translation', (turn) => [-KITE_CIRCLE * Math.sin(turn), 0, -KITE_CIRCLE * Math.cos(turn)]],
    [1, 'rotation', (turn) => new Quaternion().rotateY(turn - Math.PI / 2).rotateZ(0.4)],
    [2, 'rotation', flap(1, -1)],
    [3, 'rotation', flap(2, -1)],
    [4, 'rotation', flap(1, 1)],
    [5, 'rotation', flap(2, 1)]
  ];
  const input = writer.accessor(times, 1);
  return {
    name: 'Fly',
    channels: tracks.map(([node, path], sampler) => ({sampler, target: {node, path}})),
    samplers: tracks.map(([, , valueAt]) => {
      const values = turns.flatMap((turn) => [...valueAt(turn)]);
      return {input, output: writer.accessor(values, values.length / turns.length)};
    })
  };
}

/** A GLB of a kite in the shape of a ray, skinned to five joints, with the animation "Fly". */
export function writeKite(): Uint8Array<ArrayBuffer> {
  const writer = new GlbWriter();
  const along = (share: number): number[] => [HALF_SPAN * share, 0, 0];
  const inverses = JOINTS.flatMap((share) => [...new Matrix4().translate(along(-share))]);
  return writer.finish({
    materials: [
      {doubleSided: true, pbrMetallicRoughness: {metallicFactor: 0, roughnessFactor: 0.7}}
    ],
    meshes: [{primitives: [addSail(writer)]}],
    nodes: [
      {name: 'Kite', mesh: 0, skin: 0},
      {children: [2, 4]},
      {translation: along(-0.2), children: [3]},
      {translation: along(-0.4)},
      {translation: along(0.2), children: [5]},
      {translation: along(0.4)}
    ],
    skins: [{joints: [1, 2, 3, 4, 5], inverseBindMatrices: writer.accessor(inverses, 16)}],
    animations: [addFlight(writer)],
    scenes: [{nodes: [0, 1]}]
  });
}
