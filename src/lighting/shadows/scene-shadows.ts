import type {BoundingVolume} from '../../commands/draw-command';
import {squaredDistance} from '../../commands/numbers';
import {distanceToBox, isBox, writeBox, writeVolumeSphere} from '../../visibility/bounds';
import type {Sun} from '../sun';
import type {Lamp} from './lamp-shadows';
import type {ShadowPlan} from './shadow-plan';
import {createShadowSettings, type ShadowSettings} from './shadow-settings';

/** What shadows cost in the last frame. */
export interface ShadowStats {
  /** Cascades, spot lights and faces of point lights. */
  maps: number;
  /** Those that were redrawn. */
  drawnMaps: number;
  /** Commands in reach of the maps, counted once for each light that was looked at. */
  casters: number;
  /** Bytes of the atlas. */
  memoryBytes: number;
}

const sphere = new Float64Array(4);
const box = new Float64Array(12);

/** What the rest of a scene sees of its shadows. */
export class SceneShadows {
  readonly settings: ShadowSettings;
  /** The point and spot lights that want a shadow in this frame. */
  readonly lamps: Lamp[] = [];
  /** The first map of each point and spot light that has a shadow in this frame. */
  readonly slots = new Map<Lamp, number>();
  /** Goes up when `slots` change. */
  slotsVersion = 0;
  /** There while shadows are wanted. It outlasts a device, so that the same picture comes back. */
  plan: ShadowPlan | undefined;
  readonly stats: ShadowStats = {maps: 0, drawnMaps: 0, casters: 0, memoryBytes: 0};

  constructor(
    private readonly sun: Sun,
    onChange: () => void
  ) {
    this.settings = createShadowSettings(onChange);
  }

  /** Whether any light casts. */
  get areWanted(): boolean {
    return this.sun.castShadow || this.lamps.length > 0;
  }

  /** Whether a volume is in the range of a lamp that had a shadow in the last frame. */
  lampsReach(volume: BoundingVolume): boolean {
    if (this.slots.size === 0) return false;
    const hasBox = isBox(volume);
    if (hasBox) writeBox(volume, box);
    else writeVolumeSphere(volume, sphere, 0);
    for (const {position, range} of this.slots.keys()) {
      const distance = hasBox
        ? distanceToBox(box, position)
        : Math.sqrt(squaredDistance(position, sphere)) - sphere[3];
      if (distance < range) return true;
    }
    return false;
  }

  /** With undefined, the light has no shadow. */
  setSlot(lamp: Lamp, slot: number | undefined): void {
    if (this.slots.get(lamp) === slot) return;
    if (slot === undefined) this.slots.delete(lamp);
    else this.slots.set(lamp, slot);
    this.slotsVersion++;
  }
}
