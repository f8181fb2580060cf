import {checkNumber} from '../commands/options';

export const MIN_EV100 = -20;
export const MAX_EV100 = 40;

/** The three settings of a camera that decide its exposure. */
export interface CameraExposure {
  /** The f-number: 16 for f/16. */
  aperture: number;
  /** Seconds. */
  shutter: number;
  /** Default 100. */
  iso?: number;
}

/** How light becomes brightness. */
export class Exposure {
  /** @internal Written directly by a meter, which needs no new frame for it. */
  value = 15;
  private manual = 15;
  private isMetered = false;

  /** @internal */
  constructor(private readonly onChange: () => void) {
    Object.preventExtensions(this);
  }

  /** The exposure value at ISO 100. One more halves the brightness. Default 15: a sunny day. */
  get ev100(): number {
    return this.value;
  }

  set ev100(value: number) {
    this.value = this.manual = checkNumber('scene.exposure.ev100', value, MIN_EV100, MAX_EV100);
    this.onChange();
  }

  /** What luminance in cd/m² is multiplied by: 1.2 × 2^EV100 saturates the sensor (ISO 12232). */
  get multiplier(): number {
    return 1 / (1.2 * 2 ** this.value);
  }

  /** Whether `autoExposure` sets `ev100`. Once it stops, the value last assigned is back. */
  get automatic(): boolean {
    return this.isMetered;
  }

  /** @internal */
  beginFrame(isMetered: boolean): void {
    this.isMetered = isMetered;
    if (!isMetered) this.value = this.manual;
  }

  /** Sets `ev100` to log2(aperture² / shutter × 100 / ISO). */
  setCamera(camera: CameraExposure): void {
    const {aperture, shutter, iso = 100} = camera ?? {};
    checkNumber('scene.exposure.setCamera: `aperture`', aperture, 0.1, 1000);
    checkNumber('scene.exposure.setCamera: `shutter` (seconds)', shutter, 1e-6, 3600);
    checkNumber('scene.exposure.setCamera: `iso`', iso, 1, 1e7);
    this.ev100 = Math.log2(((aperture * aperture) / shutter) * (100 / iso));
  }
}
