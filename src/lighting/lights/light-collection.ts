import {isNumbers, type Numbers} from '../../commands/numbers';
import {checkInteger, checkNumber, describe} from '../../commands/options';
import {checkLight, type Light} from './light';
import {LocalLight} from './local-lights';

/** Clusters across, up and in depth. */
export type LightGrid = readonly [across: number, up: number, deep: number];

const LEAST_GRID = [12, 6, 4];
const MOST_GRID = [128, 128, 64];

/** A scene's lights, beside its sun. */
export class LightCollection implements Iterable<Light> {
  /** @internal Goes up when a setting changes. */
  settingsVersion = 0;
  private readonly members = new Set<Light>();
  private snapshot: readonly Light[] | undefined;
  private resolution: LightGrid = Object.freeze([64, 36, 8]);
  private most = 16_384;

  /** @internal */
  constructor(private readonly onChange: () => void) {}

  /** How many lights it has. */
  get size(): number {
    return this.members.size;
  }

  /**
   * Into how many clusters the view is divided: across, up and in depth. From `[12, 6, 4]` to
   * `[128, 128, 64]`; default `[64, 36, 8]`. It changes the speed and never the picture.
   */
  get grid(): LightGrid {
    return this.resolution;
  }

  set grid(value: Numbers) {
    if (!isNumbers(value) || value.length !== 3) {
      throw new TypeError(`scene.lights.grid is ${describe(value)}. Use three whole numbers.`);
    }
    const [across, up, deep] = LEAST_GRID.map((least, i) =>
      checkInteger(`scene.lights.grid[${i}]`, value[i], least, MOST_GRID[i])
    );
    this.resolution = Object.freeze([across, up, deep]);
    this.noteSetting();
  }

  /** The most lights that shine in one view. The least important go first. Default 16,384. */
  get budget(): number {
    return this.most;
  }

  set budget(value: number) {
    this.most = Math.floor(checkNumber('scene.lights.budget', value, 0));
    this.noteSetting();
  }

  /** @internal */
  get castShadows(): boolean {
    return this.toArray().some((light) => light instanceof LocalLight && light.castShadow);
  }

  /** Whether a light is in it. */
  has(light: Light): boolean {
    return this.members.has(light);
  }

  /** Adds a light, unless it is there already, and returns it. */
  add<T extends Light>(light: T): T {
    if (this.has(checkLight('scene.lights.add', light))) return light;
    this.members.add(light);
    light.listeners.push(this.onChange);
    this.noteMembers();
    return light;
  }

  /** Returns whether it was there. */
  remove(light: Light): boolean {
    if (!this.members.delete(light)) return false;
    light.listeners.splice(light.listeners.indexOf(this.onChange), 1);
    this.noteMembers();
    return true;
  }

  /** Removes all lights. */
  clear(): void {
    for (const light of this.members) this.remove(light);
  }

  /** Its lights. */
  [Symbol.iterator](): Iterator<Light> {
    return this.toArray()[Symbol.iterator]();
  }

  /** @internal The same array until the set changes, and never altered. */
  toArray(): readonly Light[] {
    return (this.snapshot ??= [...this.members]);
  }

  private noteMembers(): void {
    this.snapshot = undefined;
    this.onChange();
  }

  private noteSetting(): void {
    this.settingsVersion++;
    this.onChange();
  }
}
