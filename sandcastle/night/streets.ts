import {
  DrawCommand,
  Matrix4,
  PointLight,
  boxGeometry,
  planeGeometry,
  sphereGeometry
} from 'farplane';
import type {Color, Geometry, Material} from 'farplane';
import {PITCH, asphalt, bulb, facade, stone} from './materials';

type Triple = [number, number, number];

const WALLS = [
  [0.74, 0.7, 0.64],
  [0.66, 0.5, 0.42],
  [0.58, 0.62, 0.68],
  [0.8, 0.78, 0.74]
];
const SIGNS = ['#ff4fa3', '#35d8ff', '#9a6bff', '#41f0b0'];
const LAMPS_A_BLOCK = 8;
const SIGNS_A_BLOCK = 2;
export const LIGHTS_A_BLOCK = LAMPS_A_BLOCK + SIGNS_A_BLOCK;

export const box = boxGeometry();
const ball = sphereGeometry({segments: 6});

let seed = 11;
export const random = (): number => (seed = (seed * 16_807) % 2_147_483_647) / 2_147_483_647;
export const oneOf = <T>(choices: T[]): T => choices[Math.floor(random() * choices.length)];

/** What stands still in a square of blocks, in metres east, north and up from its middle. */
export class Streets {
  readonly commands: DrawCommand[] = [];
  readonly lights: PointLight[] = [];

  constructor(
    blocks: number,
    private readonly worldFromCity: Matrix4
  ) {
    this.add(
      planeGeometry(),
      asphalt,
      [0, 0, 0],
      [(blocks + 0.3) * PITCH, (blocks + 0.3) * PITCH, 1e-6]
    );
    for (let i = 0; i < blocks * blocks; i++) {
      const [x, y] = [i % blocks, Math.floor(i / blocks)].map(
        (n) => (n + 0.5 - blocks / 2) * PITCH
      );
      this.addHouses(x, y);
      this.addLights(x, y);
    }
  }

  private addHouses(x: number, y: number): void {
    this.add(box, stone, [x, y, 0], [50, 50, 0.2], '#8d8a85');
    const downtown = Math.exp(-(x ** 2 + (y - 260) ** 2) / 260 ** 2);
    for (let corner = 0; corner < 4; corner++) {
      const height = 3.4 * Math.floor(2 + 4 * random() + 34 * downtown * random() ** 3);
      const at: Triple = [x + (corner & 1 ? 10.4 : -10.4), y + (corner & 2 ? 10.4 : -10.4), 0];
      const sides = [0, 1].map(() => oneOf([15.6, 18.2, 20.8]));
      this.add(box, facade, at, [sides[0], sides[1], height], [...oneOf(WALLS), random()]);
      this.add(box, stone, [at[0] + 4 * random() - 2, at[1], height], [5, 7, 2], '#6c6c70');
    }
  }

  private addLights(x: number, y: number): void {
    const color = Math.abs(x) < PITCH ? '#e4ecff' : '#ffc27d';
    const around = (i: number, along: number, out: number, height: number): Triple => {
      const [cos, sin] = [Math.cos((i * Math.PI) / 2), Math.sin((i * Math.PI) / 2)];
      return [x + along * cos - out * sin, y + along * sin + out * cos, height];
    };
    for (let i = 0; i < LAMPS_A_BLOCK; i++) {
      const [east, north] = around(i, i < 4 ? -20 : 10, 25, 0);
      this.add(box, stone, [east, north, 0], [0.16, 0.16, 6.4], '#303236');
      this.addLight(ball, [east, north, 6.4], [0.6, 0.6, 0.5], color, 1400);
    }
    for (let i = 0; i < SIGNS_A_BLOCK; i++) {
      const at = around(Math.floor(4 * random()), 30 * random() - 15, 22.2, 3 + random());
      this.addLight(box, at, [0.3, 0.3, 2.4], oneOf(SIGNS), 700);
    }
  }

  private addLight(
    shape: Geometry,
    at: Triple,
    size: Triple,
    color: Color,
    intensity: number
  ): void {
    this.add(shape, bulb, at, size, color);
    const position = this.worldFromCity.transformAsPoint([at[0], at[1], at[2] + size[2] / 2]);
    this.lights.push(
      new PointLight({position, color, intensity, range: intensity > 1000 ? 20 : 13})
    );
  }

  private add(
    geometry: Geometry,
    material: Material,
    [x, y, z]: Triple,
    size: Triple,
    color?: Color
  ): void {
    const modelMatrix = new Matrix4().translate([x, y, z + size[2] / 2]).scale(size);
    this.commands.push(new DrawCommand({geometry, material, modelMatrix, color}));
  }
}
