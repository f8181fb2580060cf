import {Matrix4} from '@math.gl/core';
import {writeLinearColor} from '../../commands/color';
import {withCapacity} from '../../commands/numbers';
import {haveSameItems} from '../../commands/same-items';
import type {Chart} from '../../geo/chart';
import {DEGREE} from '../../geo/coordinates';
import {isNearCentre} from '../../geo/region';
import {Bvh} from '../../visibility/bvh';
import {DirectionalLight, type Light} from './light';
import {SpotLight, type LocalLight} from './local-lights';

/** Above this share of changed lights, a new tree is quicker than edits to the old. */
const REBUILD_SHARE = 0.25;
/** A range beyond this bounds nothing, and would only spoil the tree. */
const MAX_RANGE = 1e9;

const motion = /* @__PURE__ */ new Matrix4();
const sphere = new Float64Array(4);
let lastRevision = 0;

/** A light as it is drawn: on the map, moved with the place where it stands. */
export class PlacedLight {
  x = 0;
  y = 0;
  z = 0;
  /** Its unit axis; zero for a point light. */
  aimX = 0;
  aimY = 0;
  aimZ = 0;
  /** Infinite for a directional light. */
  range = 0;
  /** Linear candela or lux. The fourth is unused. */
  readonly color = new Float32Array(4);
  /** The same as one number; 0 if it does not shine. */
  strength = 0;
  /** The light's version that this follows from. */
  version = -1;
  /** New whenever any of the above changes, and shared with no other light. */
  revision = 0;

  constructor(
    readonly light: Light,
    readonly slot: number
  ) {}

  /** Whether it lights only what is near it. */
  get isBounded(): boolean {
    return this.range < MAX_RANGE;
  }

  place(chart: Chart | undefined): void {
    const {light, color} = this;
    const isDirectional = light instanceof DirectionalLight;
    const local = isDirectional ? undefined : (light as LocalLight);
    const aim = isDirectional || light instanceof SpotLight ? light.direction : undefined;
    const length = aim ? Math.sqrt(aim[0] ** 2 + aim[1] ** 2 + aim[2] ** 2) : 1;
    this.aimX = aim ? aim[0] / length : 0;
    this.aimY = aim ? aim[1] / length : 0;
    this.aimZ = aim ? aim[2] / length : 0;
    this.x = local?.position[0] ?? 0;
    this.y = local?.position[1] ?? 0;
    this.z = local?.position[2] ?? 0;
    this.range = local?.range ?? Infinity;
    if (local && chart && !isNearCentre(local.position)) {
      chart.writeMotion(local.position, motion);
      this.move(motion);
    }

    // A vector that is changed in place has met no check.
    const isSound = Number.isFinite(this.x + this.y + this.z + this.aimX + this.aimY + this.aimZ);
    const amount = isDirectional ? light.illuminance : (light as LocalLight).intensity;
    writeLinearColor(light.color, color);
    for (let i = 0; i < 3; i++) color[i] *= Math.min(amount, 1e30);
    const shines = isSound && light.show && this.range > 0;
    this.strength = shines ? 0.2126 * color[0] + 0.7152 * color[1] + 0.0722 * color[2] : 0;
    this.revision = ++lastRevision;
  }

  /** Writes the smallest sphere around all that it lights. */
  writeSphere(target: Float64Array, at: number): void {
    const {light, range} = this;
    const angle = light instanceof SpotLight ? Math.min(light.angle, 90) * DEGREE : Math.PI / 2;
    // A narrow cone has its tip and its rim on the sphere; a wide one has its rim as the equator.
    const isNarrow = angle < Math.PI / 4;
    const ahead = isNarrow ? range / (2 * Math.cos(angle)) : range * Math.cos(angle);
    target[at] = this.x + ahead * this.aimX;
    target[at + 1] = this.y + ahead * this.aimY;
    target[at + 2] = this.z + ahead * this.aimZ;
    target[at + 3] = isNarrow ? ahead : range * Math.sin(angle);
  }

  private move(m: Matrix4): void {
    const {x, y, z, aimX, aimY, aimZ} = this;
    this.x = m[0] * x + m[4] * y + m[8] * z + m[12];
    this.y = m[1] * x + m[5] * y + m[9] * z + m[13];
    this.z = m[2] * x + m[6] * y + m[10] * z + m[14];
    this.aimX = m[0] * aimX + m[4] * aimY + m[8] * aimZ;
    this.aimY = m[1] * aimX + m[5] * aimY + m[9] * aimZ;
    this.aimZ = m[2] * aimX + m[6] * aimY + m[10] * aimZ;
  }
}

/** Gives each light of a scene a slot for life, and keeps those that shine in a tree. */
export class LightIndex {
  /** By slot. */
  readonly placed: (PlacedLight | undefined)[] = [];
  /** The bounded lights that shine, by slot. */
  bvh = new Bvh(new Float64Array(0), new Uint32Array(0), 0);
  /** The others that shine. */
  readonly unbounded = new Set<PlacedLight>();
  /** Those that shine and cast a shadow. */
  readonly casting = new Set<LocalLight>();
  /** Goes up when a light comes, goes or changes. */
  version = 0;
  private readonly known = new Map<Light, PlacedLight>();
  private readonly freeSlots: number[] = [];
  private own: readonly Light[] = [];
  private readonly offered: Light[] = [];
  private changed = new Uint32Array(0);
  private chart: Chart | undefined;

  get size(): number {
    return this.known.size;
  }

  /** `own` is never altered, so the same array means the same lights. */
  update(own: readonly Light[], offered: readonly Light[], chart: Chart | undefined): void {
    if (own !== this.own || !haveSameItems(offered, this.offered)) this.admit(own, offered);
    const {placed} = this;
    const changed = (this.changed = withCapacity(this.changed, placed.length));
    let count = 0;
    for (let slot = 0; slot < placed.length; slot++) {
      const entry = placed[slot];
      if (!entry) continue;
      const {version} = entry.light;
      if (version === entry.version && chart === this.chart) continue;
      entry.version = version;
      entry.place(chart);
      this.classify(entry);
      changed[count++] = slot;
    }
    this.chart = chart;
    if (count === 0) return;
    this.version++;
    if (count > REBUILD_SHARE * this.size) this.rebuild();
    else for (let i = 0; i < count; i++) this.refit(placed[changed[i]] as PlacedLight);
  }

  private admit(own: readonly Light[], offered: readonly Light[]): void {
    const {known, placed} = this;
    const wanted = new Set([...own, ...offered]);
    this.own = own;
    this.offered.length = 0;
    for (const light of offered) this.offered.push(light);
    for (const [light, entry] of known) {
      if (wanted.has(light)) continue;
      entry.strength = 0;
      this.classify(entry);
      this.refit(entry);
      known.delete(light);
      placed[entry.slot] = undefined;
      this.freeSlots.push(entry.slot);
      this.version++;
    }
    for (const light of wanted) {
      if (known.has(light)) continue;
      const slot = this.freeSlots.pop() ?? placed.length;
      known.set(light, (placed[slot] = new PlacedLight(light, slot)));
    }
  }

  private classify(entry: PlacedLight): void {
    const {unbounded, casting} = this;
    const light = entry.light as LocalLight;
    const shines = entry.strength > 0;
    if (shines && !entry.isBounded) unbounded.add(entry);
    else if (unbounded.size > 0) unbounded.delete(entry);
    if (shines && entry.isBounded && light.castShadow) casting.add(light);
    else if (casting.size > 0) casting.delete(light);
  }

  private refit(entry: PlacedLight): void {
    if (!(entry.strength > 0 && entry.isBounded)) return this.bvh.remove(entry.slot);
    entry.writeSphere(sphere, 0);
    this.bvh.set(entry.slot, sphere);
  }

  private rebuild(): void {
    const spheres = withCapacity(this.bvh.spheres, 4 * this.size);
    const slots = withCapacity(this.bvh.ids, this.size);
    let count = 0;
    for (const entry of this.placed) {
      if (!entry || !(entry.strength > 0 && entry.isBounded)) continue;
      entry.writeSphere(spheres, 4 * count);
      slots[count++] = entry.slot;
    }
    this.bvh = new Bvh(spheres, slots, count);
  }
}
