import type {Atmosphere} from '../lighting/atmosphere';
import type {Light} from '../lighting/lights/light';
import type {Credit, Fog, Ground, Primitive} from './frame-state';

/** What primitives offer the scene in one frame, besides commands. */
export class Offers {
  minimumHeight: number | undefined;
  ground: Ground | undefined;
  atmosphere: Atmosphere | undefined;
  atmosphereOwner: Primitive | undefined;
  fog: Fog | undefined;
  farLimit = Infinity;
  readonly lights: Light[] = [];
  /** A new array only when its content changes. */
  credits: readonly Credit[] = [];
  private readonly offeredCredits: Credit[] = [];

  /** Whether the world is a planet, on which there is an up and a night. */
  get hasPlanet(): boolean {
    return this.minimumHeight !== undefined || this.atmosphere !== undefined;
  }

  begin(): void {
    this.atmosphere = this.atmosphereOwner = this.fog = undefined;
    this.farLimit = Infinity;
    this.minimumHeight = this.ground = undefined;
    this.offeredCredits.length = this.lights.length = 0;
  }

  addCredit(credit: Credit): void {
    if (!this.offeredCredits.some((other) => other.text === credit.text)) {
      this.offeredCredits.push(credit);
    }
  }

  end(): void {
    const {credits, offeredCredits} = this;
    const isSame =
      credits.length === offeredCredits.length &&
      offeredCredits.every(({text, url}, i) => text === credits[i].text && url === credits[i].url);
    if (!isSame) this.credits = offeredCredits.map((credit) => ({...credit}));
  }
}
