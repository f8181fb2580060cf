import {DrawCommand, Geometry, Material, Matrix4, type Color} from 'farplane';
import {boxGeometry, cylinderGeometry, sphereGeometry} from 'farplane';

type Triple = [number, number, number];

/** Leaves are holes cut in a ball, and the shadow has the same holes. */
const LEAVES = `void fragmentMain(in Fragment fragment, inout Surface surface) {
  vec2 cells = fragment.uv * vec2(26.0, 13.0);
  vec2 cell = floor(cells);
  vec3 random = fract(sin(cell.x * 12.99 + cell.y * 78.23 + vec3(0.0, 1.7, 4.1)) * 437.585);
  if (distance(fract(cells), 0.3 + 0.4 * random.xy) > 0.43) discard;
  surface.color.rgb *= 0.75 + 0.5 * random.z;
}`;

/** Five windows to a wall, and a row of them every 3.2 m. */
const WINDOWS = {
  vertex: `void vertexMain(inout Vertex vertex) {
    float metres = (vertex.position.z + 0.5) * length(vertex.worldFromModel[2]);
    vertex.uv = vec2(5.0 * (vertex.position.x + vertex.position.y), metres / 3.2);
  }`,
  fragment: `void fragmentMain(in Fragment fragment, inout Surface surface) {
    vec2 inside = vec2(0.17, 0.25) - abs(fract(fragment.uv) - 0.5);
    vec2 pane = clamp(inside / fwidth(fragment.uv) + 0.5, 0.0, 1.0);
    surface.color.rgb = mix(surface.color.rgb, vec3(0.1, 0.14, 0.19), 0.85 * pane.x * pane.y);
  }`
};

const [box, cylinder, ball] = [
  boxGeometry(),
  cylinderGeometry({segments: 20}),
  sphereGeometry({segments: 14})
];
/** A roof whose ridge runs east. */
const roof = new Geometry({
  positions: [-1, -1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1, -0.8, 0, 1, 0.8, 0, 1].map((v) => v / 2),
  indices: [0, 1, 5, 0, 5, 4, 2, 3, 4, 2, 4, 5, 1, 2, 5, 3, 0, 4]
});
const plaster = new Material({roughness: 0.9});
const facade = new Material({roughness: 0.9, glsl: WINDOWS});
const foliage = new Material({doubleSided: true, glsl: {fragment: LEAVES}});
const WALLS = ['#fbf5e9', '#f6e3bd', '#fdfaf4', '#f3d3b5', '#dfe8dc', '#f2c98c', '#dde5ec'];
const ROOFS = ['#cf8562', '#c27558', '#dc9c74', '#c98b70', '#a3a3a8'];

let seed = 7;
const random = (): number => (seed = (seed * 16_807) % 2_147_483_647) / 2_147_483_647;

const anyOf = (colors: string[]): string => colors[Math.floor(random() * colors.length)];

/** A shape that stands on a point: metres east, north and up. */
function solid(shape: Geometry, [x, y, z]: Triple, size: Triple, color: Color): DrawCommand {
  const modelMatrix = new Matrix4().translate([x, y, z + size[2] / 2]).scale(size);
  return new DrawCommand({geometry: shape, material: plaster, modelMatrix, color});
}

function tree(x: number, y: number, height: number): DrawCommand[] {
  const crowns = [0.75, 0.55].map((share) => {
    const size = share * height;
    const crown = solid(ball, [x, y, 0.66 * height - size / 2], [size, size, size], '#8fb955');
    crown.material = foliage;
    crown.modelMatrix.rotateX(3 * random()).rotateZ(3 * random());
    return crown;
  });
  return [...crowns, solid(cylinder, [x, y, 0], [0.45, 0.45, 0.6 * height], '#7a6650')];
}

/** Eight houses around a yard. */
function block(x: number, y: number): DrawCommand[] {
  const parts = [solid(box, [x, y, 0], [54, 54, 0.3], '#ebe4d6'), ...tree(x, y, 11)];
  for (const east of [-16, 0, 16]) {
    for (const north of east === 0 ? [-16, 16] : [-16, 0, 16]) {
      const height = 3.2 * Math.floor(3 + 3 * random());
      const walls = solid(box, [x + east, y + north, 0], [16, 16, height], anyOf(WALLS));
      walls.material = facade;
      const top = solid(roof, [x + east, y + north, height], [17, 17, 5.5], anyOf(ROOFS));
      if (north === 0) top.modelMatrix.rotateZ(Math.PI / 2);
      const chimney: Triple = [x + east + 3, y + north - 3, height];
      parts.push(walls, top, solid(box, chimney, [1.1, 1.1, 6.5], '#f3e9da'));
    }
  }
  return parts;
}

/** Floors that stand out from a core, each a little turned. */
function tower(x: number, y: number): DrawCommand[] {
  const floors = Array.from({length: 23}, (_, floor) => {
    const slab = solid(box, [x, y, 3.6 * floor + 3.6], [27, 27, 0.9], '#fbf8f2');
    slab.modelMatrix.rotateZ(0.045 * floor);
    return slab;
  });
  const plinth = solid(box, [x, y, 0], [54, 54, 0.3], '#ebe4d6');
  return [plinth, solid(cylinder, [x, y, 0], [21, 21, 83], '#6fb0cc'), ...floors];
}

/** A lawn with trees, and a ring of columns under a roof of slats. */
function park(x: number, y: number): DrawCommand[] {
  const parts = [solid(box, [x, y, 0], [54, 54, 0.2], '#a5c470')];
  parts.push(solid(cylinder, [x, y, 0], [30, 30, 0.35], '#efe7d6'));
  for (let i = 0; i < 12; i++) {
    const [east, north] = [Math.cos((i * Math.PI) / 6), Math.sin((i * Math.PI) / 6)];
    parts.push(solid(cylinder, [x + 8 * east, y + 8 * north, 0], [0.7, 0.7, 5], '#fbf8f2'));
    const across = 1.4 * (i - 5.5);
    const length = 2 * Math.sqrt(81 - across * across);
    parts.push(solid(box, [x + across, y, 5], [0.45, length, 0.35], '#c98f5a'));
    if (i % 3 > 0) parts.push(...tree(x + 24 * east, y + 24 * north, 8 + 4 * random()));
  }
  return parts;
}

/** An architect's model of some streets, with a park and a tower, in east, north and up. */
export function quarter(): DrawCommand[] {
  const parts = [solid(box, [66, 66, -0.9], [606, 606, 1], '#c9c4bb')];
  for (let east = -3; east <= 5; east++) {
    for (let north = -3; north <= 5; north++) {
      const isPark = (east === 0 || east === 1) && (north === 0 || north === -1);
      const lot = isPark ? park : east === -1 && north === 0 ? tower : block;
      parts.push(...lot(66 * east, 66 * north));
    }
  }
  return parts;
}
