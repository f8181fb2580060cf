import {
  boxGeometry,
  CommandGroup,
  cylinderGeometry,
  DrawCommand,
  eastNorthUp,
  fromDegrees,
  Material,
  Matrix4,
  PointLight,
  sphereGeometry,
  SpotLight,
  type Color,
  type Command,
  type FrameState,
  type Geometry,
  type Primitive,
  type Scene
} from 'farplane';
import {Sky} from 'farplane/primitives';

const PLACE = /* @__PURE__ */ eastNorthUp(fromDegrees(0, 40, 20));
const MIDNIGHT = Date.UTC(2026, 7, 10);
const [BOX, BALL, DISC] = [
  boxGeometry(),
  sphereGeometry({segments: 32}),
  cylinderGeometry({segments: 64})
];
const [KNOB, ROUND] = [sphereGeometry({segments: 16}), cylinderGeometry({segments: 14})];

const stone = new Material({roughness: 0.9});
const metal = new Material({metallic: 1, roughness: 0.3});
const glazed = new Material({roughness: 0.25});
const lamp = new Material({color: 'ivory', emissive: '#ffd9a0', emissiveLuminance: 250});
const paving = new Material({
  roughness: 0.7,
  glsl: {
    vertex: `out vec2 metres;
      void vertexMain(inout Vertex vertex) { metres = vertex.position.xy * 44.0; }`,
    fragment: `in vec2 metres;
      void fragmentMain(in Fragment fragment, inout Surface surface) {
        vec2 slab = metres / 1.1;
        vec2 joint = smoothstep(0.0, 0.02 + length(fwidth(slab)), 0.5 - abs(fract(slab) - 0.5));
        float shade = fract(sin(dot(floor(slab), vec2(12.9, 78.2))) * 437.5);
        surface.color.rgb *= (0.8 + 0.25 * shade) * (0.7 + 0.3 * joint.x * joint.y);
      }`
  }
});

function part(
  geometry: Geometry,
  material: Material,
  color: Color,
  at: number[],
  size: number[] | number
) {
  const modelMatrix = new Matrix4().translate(at).scale(size);
  return new DrawCommand({geometry, material, color, modelMatrix});
}

/** One of the four sides: a wall with doors, behind a colonnade with a roof and lanterns. */
function arcade(side: number, lanterns: number[][]): DrawCommand[] {
  const parts = [
    part(BOX, stone, '#c9805a', [0, 19, 3], [39, 1, 6]),
    part(BOX, stone, '#d9cdb8', [0, 16.5, 0.15], [38, 5, 0.3]),
    part(BOX, stone, '#e4dac6', [0, 15, 5.2], [31, 1, 0.8]),
    part(BOX, stone, '#9c4f36', [0, 16.9, 5.75 + 0.002 * side], [39.4, 5.6, 0.3])
  ];
  const turn = new Matrix4().rotateZ((side * Math.PI) / 2);
  for (let x = -15; x < 15; x += 3.75) {
    parts.push(
      part(ROUND, stone, '#ece4d4', [x, 15, 2.55], [0.62, 0.62, 4.5]),
      part(BOX, stone, '#e4dac6', [x, 15, 0.45], [0.9, 0.9, 0.3]),
      part(BOX, stone, '#e4dac6', [x, 15, 4.7], [0.9, 0.9, 0.22])
    );
    if (x % 7.5 === 0) {
      parts.push(part(BOX, stone, '#2f5560', [x + 1.9, 18.5, 1.8], [1.6, 0.2, 3]));
    } else {
      const lantern = part(KNOB, lamp, 'white', [x + 1.9, 16, 3.9], 0.42);
      lantern.castShadow = false;
      parts.push(
        lantern,
        part(ROUND, stone, '#222', [x + 1.9, 16, 4.85], [0.04, 0.04, 1.5]),
        part(ROUND, stone, '#b9603c', [x + 1.9, 13.2, 0.4], [0.9, 0.9, 0.8]),
        part(KNOB, stone, '#47692f', [x + 1.9, 13.2, 1.35], 1.35)
      );
      lanterns.push(turn.transformAsPoint([x + 1.9, 16, 3.9]) as number[]);
    }
  }
  for (const {modelMatrix} of parts) modelMatrix.multiplyLeft(turn);
  return parts;
}

/** A cloister with lanterns and a carousel, under the sky. It also sets the scene's camera and time. */
export class Courtyard implements Primitive {
  readonly sky = new Sky();
  private readonly carousel: CommandGroup;
  private readonly commands: Command[];
  private isTurning = false;
  private angle = 0;

  constructor(private readonly scene: Scene) {
    const lanterns: number[][] = [];
    const building = [
      part(BOX, paving, '#b8ad9c', [0, 0, -0.5], [44, 44, 1]),
      part(DISC, stone, '#d9cdb8', [0, 0, 0.12], [10, 10, 0.24]),
      part(DISC, stone, '#e4dac6', [0, 0, 0.3], [8.6, 8.6, 0.36]),
      part(ROUND, stone, '#ece4d4', [0, 0, 1], [1.2, 1.2, 1.4]),
      part(BALL, metal, '#f2c46a', [0, 0, 2.6], 2),
      ...[0, 1, 2, 3].flatMap((side) => arcade(side, lanterns))
    ];
    const balls = ['#d1382f', '#ee9b22', '#2f9463', '#2a6fc9', '#f4f1e8', '#7a4bb0'].map(
      (color, i) =>
        part(
          BALL,
          glazed,
          color,
          [3 * Math.cos((i * Math.PI) / 3), 3 * Math.sin((i * Math.PI) / 3), 1.08],
          1.2
        )
    );
    this.carousel = new CommandGroup(balls, {modelMatrix: PLACE.clone()});
    this.commands = [new CommandGroup(building, {modelMatrix: PLACE}), this.carousel];

    for (const at of lanterns) {
      const position = PLACE.transformAsPoint(at);
      scene.lights.add(new PointLight({position, intensity: 60, range: 12, color: '#ffd9a0'}));
    }
    const [position, direction] = [
      PLACE.transformAsPoint([3, -5, 9]),
      PLACE.transformAsVector([-3, 5, -8])
    ];
    scene.lights.add(
      new SpotLight({position, direction, angle: 40, intensity: 1100, range: 24, color: '#ffeedd'})
    );
    scene.primitives.add(this.sky);
    scene.sun.castShadow = true;
    const [eye, target] = [
      [-8, -11.5, 3.1],
      [0.4, 3.8, 2.5]
    ].map((at) => PLACE.transformAsPoint(at));
    scene.camera.fovy = 44;
    scene.camera.lookAt({eye, target});
    this.hour = 19.65;
  }

  /** The local time of day. */
  get hour(): number {
    return (Number(this.scene.time) - MIDNIGHT) / 3.6e6;
  }

  set hour(value: number) {
    this.scene.time = MIDNIGHT + value * 3.6e6;
  }

  set turning(value: boolean) {
    this.isTurning = value;
    this.scene.requestRender();
  }

  update(frameState: FrameState): Command[] {
    if (this.isTurning) {
      this.angle += 4 * Math.min(frameState.deltaTime, 0.1);
      this.carousel.modelMatrix = PLACE.clone().rotateZ(this.angle);
      frameState.requestRender();
    }
    return this.commands;
  }
}
