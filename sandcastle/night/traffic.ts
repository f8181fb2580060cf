import {CommandGroup, DrawCommand, Matrix4, SpotLight} from 'farplane';
import type {Color, FrameState, Material, Primitive} from 'farplane';
import {PITCH, bulb, lacquer} from './materials';
import {box, oneOf, random} from './streets';

/** Metres a second. */
const SPEED = 12;
const PAINTS = ['#d9dde2', '#b3261e', '#1f4e8c', '#22252a', '#f2b705'];

function part(material: Material, color: Color, at: number[], size: number[]): DrawCommand {
  const modelMatrix = new Matrix4().translate(at).scale(size);
  return new DrawCommand({geometry: box, material, color, modelMatrix});
}

/** It drives along +X. */
class Car {
  readonly modelMatrix = new Matrix4();
  readonly body: CommandGroup;
  readonly beam: SpotLight;

  constructor(
    readonly lane: Matrix4,
    readonly start: number
  ) {
    const paint = oneOf(PAINTS);
    const lamps = [-0.62, 0.62].flatMap((side) => [
      part(bulb, '#fff6e0', [2.2, side, 0.72], [0.1, 0.4, 0.2]),
      part(bulb, '#b00d05', [-2.2, side, 0.8], [0.1, 0.45, 0.16])
    ]);
    const shell = part(lacquer, paint, [0, 0, 0.6], [4.4, 1.8, 0.75]);
    const cabin = part(lacquer, '#20262e', [-0.3, 0, 1.22], [2.3, 1.6, 0.5]);
    this.body = new CommandGroup([shell, cabin, ...lamps], {modelMatrix: this.modelMatrix});
    this.beam = new SpotLight({
      position: [0, 0, 0],
      direction: lane.transformAsVector([1, 0, -0.15]),
      ...{color: '#fff6e0', intensity: 40_000, range: 34, angle: 22, innerAngle: 4}
    });
  }
}

/** Cars that drive through the streets, and bring their own lights. */
export class Traffic implements Primitive {
  moving = true;
  private readonly cars: Car[];
  private readonly bodies: CommandGroup[];
  private readonly length: number;
  private time = 0;

  constructor(count: number, blocks: number, worldFromCity: Matrix4) {
    this.length = blocks * PITCH;
    this.cars = Array.from({length: count}, (_, i) => {
      // More of them take the streets through the middle.
      const street = Math.round(((random() + random() - 1) * blocks) / 2);
      const lane = worldFromCity.clone().rotateZ((i * Math.PI) / 2);
      return new Car(lane.translate([0, street * PITCH - 3, 0]), i / count);
    });
    this.bodies = this.cars.map(({body}) => body);
  }

  update(frameState: FrameState): CommandGroup[] {
    if (this.moving) {
      this.time += frameState.deltaTime;
      frameState.requestRender();
    }
    for (const {lane, start, modelMatrix, beam} of this.cars) {
      const along = (((start + (SPEED * this.time) / this.length) % 1) - 0.5) * this.length;
      modelMatrix.copy(lane).translate([along, 0, 0]);
      modelMatrix.transformAsPoint([2.3, 0, 0.9], beam.position);
      frameState.offerLight(beam);
    }
    return this.bodies;
  }
}
