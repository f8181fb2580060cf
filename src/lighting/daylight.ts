import {channelsOf, writeLinearColor, type Color} from '../commands/color';
import {observed} from '../commands/observed';
import {checkNumber} from '../commands/options';
import type {Viewpoint} from '../visibility/view';
import {Exposure} from './exposure';
import {Sun} from './sun';

/** Light that comes from all sides alike. */
export interface AmbientLight {
  /** Lux on any surface. Default 30,000. */
  illuminance: number;
  /** Default white. */
  color: Color;
}

/** What shaders read of the daylight. */
export type DaylightValues = Record<
  'sunDirection' | 'sunLight' | 'ambientLight' | 'exposure',
  Float32Array
>;

const linear = new Float32Array(4);

/** Sun, ambient light and exposure. */
export class Daylight {
  readonly sun: Sun;
  readonly ambient: AmbientLight;
  readonly exposure: Exposure;

  constructor(camera: Viewpoint, onChange: () => void) {
    this.sun = new Sun(camera, onChange);
    this.ambient = observed<AmbientLight>(
      'scene.ambient',
      {illuminance: 30_000, color: 'white'},
      {
        illuminance: (name, value) => checkNumber(name, value, 0, Number.MAX_VALUE),
        color: (name, value) => channelsOf(value, name) && value
      },
      onChange
    );
    this.exposure = new Exposure(onChange);
  }

  /** Writes each light as the exposed luminance of a white, matt surface that faces it. */
  write(values: DaylightValues): void {
    const exposure = this.exposure.multiplier;
    values.exposure[0] = exposure;
    values.sunDirection.set(this.sun.direction);
    writeLight(this.sun, exposure, values.sunLight);
    writeLight(this.ambient, exposure, values.ambientLight);
  }
}

function writeLight(light: AmbientLight, exposure: number, target: Float32Array): void {
  writeLinearColor(light.color, linear);
  for (let i = 0; i < 3; i++) target[i] = (linear[i] * light.illuminance * exposure) / Math.PI;
}
