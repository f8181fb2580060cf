import {Vector3} from 'farplane';
import {GlbWriter} from './glb-writer';

/** An ellipse: its centre, and two half-axes. */
type Ring = [center: number[], first: number[], second: number[]];

/** Along the body, in metres from the tail: z, the height of the middle, and the radius. */
// prettier-ignore
const BODY = [
  [-13, 0.95, 0.05], [-12.4, 0.9, 0.35], [-9, 0.45, 0.95], [-5, 0, 1.45], [-3.5, 0, 1.5],
  [7, 0, 1.5], [8.6, -0.05, 1.42], [10.2, -0.3, 1.1], [11.4, -0.55, 0.7], [12.1, -0.62, 0.32],
  [12.3, -0.64, 0.01]
];
// prettier-ignore
const ENGINE = [[-1.2, 0, 0.05], [0.6, -0.15, 0.5], [2.6, -0.15, 0.68], [4.3, 0, 0.5], [4.7, 0, 0.3], [5.3, 0, 0.01]];
const ENGINE_AT = [4.1, 1.05];

function tube(stations: number[][], [x, y]: number[] = [0, 0]): Ring[] {
  return stations.map(([z, lift, radius]) => [
    [x, y + lift, z],
    [radius, 0, 0],
    [0, radius, 0]
  ]);
}

/** A wing through stations of x, y, z and half its chord, thin along `across`. */
function foil(stations: number[][], across: number[]): Ring[] {
  return stations.map(([x, y, z, chord]) => [
    [x, y, z],
    across.map((value) => value * chord * 0.14),
    [0, 0, chord]
  ]);
}

function wing(half: number[][]): Ring[] {
  const other = half.slice(1).map(([x, ...rest]) => [-x, ...rest]);
  return foil([...other.reverse(), ...half], [0, 1, 0]);
}

/** Stretches a smooth skin over each list of rings, as one primitive. */
function skin(writer: GlbWriter, shapes: Ring[][], sides: number, material: number): object {
  const points: Vector3[] = [];
  const indices: number[] = [];
  for (const rings of shapes) {
    rings.forEach(([center, first, second], ring) => {
      const start = points.length;
      for (let side = 0; side < sides; side++) {
        const angle = (2 * Math.PI * side) / sides;
        const point = new Vector3(center).addScaledVector(first, Math.cos(angle));
        points.push(point.addScaledVector(second, Math.sin(angle)));
        const [a, b] = [start + side, start + ((side + 1) % sides)];
        if (ring > 0) indices.push(a - sides, b - sides, b, a - sides, b, a);
      }
    });
  }
  const normals = points.map(() => new Vector3());
  for (let at = 0; at < indices.length; at += 3) {
    const corners = indices.slice(at, at + 3);
    const [a, b, c] = corners.map((corner) => points[corner].clone());
    const normal = b.subtract(a).cross(c.subtract(a)).normalize();
    for (const corner of corners) normals[corner].add(normal);
  }
  const attributes = {
    POSITION: writer.accessor(points.flat(), 3),
    NORMAL: writer.accessor(
      normals.flatMap((normal) => [...normal.normalize()]),
      3
    )
  };
  return {attributes, indices: writer.accessor(Uint16Array.from(indices), 1), material};
}

function windows(): Ring[][] {
  const pane = (x: number, y: number, z: number, long: number, high: number): Ring[] =>
    [-1, -0.97, 0.97, 1].map((side) => {
      const size = Math.abs(side) === 1 ? 0.01 : 1;
      return [
        [x * side, y, z],
        [0, high * size, 0],
        [0, 0, long * size]
      ];
    });
  const cabin = Array.from({length: 13}, (_, row) =>
    pane(1.53, 0.35, 6.6 - 0.85 * row, 0.17, 0.21)
  );
  return [
    ...cabin,
    tube([
      [8.8, 0.4, 0.01],
      [9.2, 0.2, 1.05],
      [10.1, 0.05, 0.93],
      [10.8, -0.1, 0.01]
    ])
  ];
}

/**
 * A twin-engined airliner, 27 m across, as a GLB file. Its propellers turn in the animation
 * "Propellers". Without `detail` it is one small mesh, for a fleet.
 */
export function airliner({detail = true} = {}): Uint8Array<ArrayBuffer> {
  const writer = new GlbWriter();
  const [x, y] = ENGINE_AT;
  const sparse = (stations: number[][]): number[][] =>
    stations.filter((_, i) => detail || i % 2 === 0);
  const body = tube(sparse(BODY));
  const wings = wing([
    [0, 1.3, 1.6, 1.6],
    [4.5, 1.35, 1.6, 1.55],
    [13.2, 1.8, 1.1, 0.8],
    [13.5, 1.82, 1, 0.05]
  ]);
  const tailplane = wing([
    [0, 5.3, -11.9, 1.1],
    [3.9, 5.3, -12.4, 0.6],
    [4.1, 5.3, -12.5, 0.05]
  ]);
  const fin = foil(
    [
      [0, 0.7, -9.2, 3],
      [0, 2, -10.1, 2],
      [0, 5.3, -11.8, 1.25],
      [0, 5.5, -11.9, 0.05]
    ],
    [-1, 0, 0]
  );
  const engines = [tube(ENGINE, [x, y]), tube(ENGINE, [-x, y])];
  const paint = (baseColorFactor: number[], roughnessFactor: number): object => ({
    pbrMetallicRoughness: {baseColorFactor, roughnessFactor, metallicFactor: 0}
  });
  const materials = [
    paint([0.9, 0.9, 0.9, 1], 0.35),
    paint([0.8, 0.07, 0.03, 1], 0.3),
    paint([0.01, 0.015, 0.03, 1], 0.2)
  ];
  if (!detail) {
    const meshes = [{primitives: [skin(writer, [body, wings, tailplane, fin], 4, 0)]}];
    return writer.finish({materials, meshes, nodes: [{name: 'Airliner', mesh: 0}]});
  }

  const blades = [0, 1, 2, 3, 4, 5].map((blade): Ring[] => {
    const [cos, sin] = [Math.cos((blade * Math.PI) / 3), Math.sin((blade * Math.PI) / 3)];
    return [
      [0.1, 0.07],
      [0.9, 0.17],
      [1.7, 0.12],
      [1.95, 0.01]
    ].map(([reach, width]) => [
      [reach * cos, reach * sin, 0],
      [-width * sin, width * cos, width / 2],
      [0, 0, 0.04]
    ]);
  });
  const parts: [name: string, shapes: Ring[][], material: number][] = [
    ['Fuselage', [body], 0],
    ['Wings', [wings], 0],
    ['Tail', [fin, tailplane], 1],
    ['Engines', engines, 1],
    ['Windows', windows(), 2]
  ];
  const meshes = [...parts, ['Propeller', blades, 2] as const].map(([, shapes, material]) => ({
    primitives: [skin(writer, shapes, 24, material)]
  }));
  const nodes = [
    {name: 'Left propeller', mesh: parts.length, translation: [x, y, 4.75]},
    {name: 'Right propeller', mesh: parts.length, translation: [-x, y, 4.75]},
    ...parts.map(([name], mesh) => ({name, mesh}))
  ];
  const thirds = [0, 1, 2, 3].map((third) => (third * Math.PI) / 3);
  const sampler = {
    input: writer.accessor([0, 0.25, 0.5, 0.75], 1),
    output: writer.accessor(
      thirds.flatMap((half) => [0, 0, Math.sin(half), Math.cos(half)]),
      4
    )
  };
  const channels = [0, 1].map((node) => ({sampler: 0, target: {node, path: 'rotation'}}));
  const animations = [{name: 'Propellers', samplers: [sampler], channels}];
  return writer.finish({materials, meshes, nodes, animations});
}
