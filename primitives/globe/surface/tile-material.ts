import {Material, Texture} from 'farplane';
import fragment from '../../../shaders/globe/tile.fragment.glsl';
import vertex from '../../../shaders/globe/tile.vertex.glsl';
import {MAX_SLOTS, SLOT_FLOATS, type Slot} from '../imagery/slot';

/** What decides the shader. It is the same for all tiles, so no tile ever waits for a compile. */
export interface Variant {
  /** How many imagery textures a tile can have. */
  readonly slots: number;
  readonly lit: boolean;
  readonly night: boolean;
  readonly slopes: boolean;
  readonly shadowStrength: number;
}

const PICTURES = Array.from({length: MAX_SLOTS}, (_, slot) => `picture${slot}`);

/** The shader and the values that all tiles of a globe share. */
export class SurfaceStyle {
  /** sRGB. */
  readonly baseColor = new Float32Array(4);
  /** Transparent as a picture, and level land as a slope map. */
  readonly blank = new Texture({data: new Uint8Array(4), width: 1, height: 1});
  readonly level = new Texture({data: Uint8Array.of(127, 127), width: 1, height: 1});
  variant: Variant = {slots: 0, lit: false, night: false, slopes: false, shadowStrength: 0};
  fragment = '';
  relief = 0;
  shadowStrength = 0;

  choose(slotsWanted: number, lit: boolean, night: boolean, slopes: boolean): void {
    const slots = slotsWanted > 4 ? MAX_SLOTS : Math.max(slotsWanted, 1);
    const old = this.variant;
    const {shadowStrength} = this;
    const isSame = old.slots === slots && old.lit === lit && old.night === night;
    if (isSame && old.slopes === slopes && old.shadowStrength === shadowStrength) return;
    this.variant = {slots, lit, night, slopes, shadowStrength};
    const defines = Object.entries({slots, lit, night, slopes}).map(
      ([name, value]) => `#define ${name.toUpperCase()} ${Number(value)}\n`
    );
    this.fragment = defines.join('') + fragment;
  }
}

/** One tile's material, and the way to point it at textures. */
export class TileMaterial {
  readonly material: Material;
  readonly variant: Variant;
  /** The scale and offset from the tile into its slope map. */
  readonly slopeTransform = new Float32Array(4);
  private readonly slots: Float32Array;

  constructor(
    private readonly style: SurfaceStyle,
    exaggeration: number
  ) {
    const {slots, lit, slopes, shadowStrength} = (this.variant = style.variant);
    const {slopeTransform} = this;
    this.slots = new Float32Array(slots * SLOT_FLOATS);
    this.material = new Material({
      label: 'globe',
      lit,
      shadowStrength,
      uniforms: {
        baseColor: style.baseColor,
        slots: {type: 'vec4', value: this.slots},
        slotCount: 0,
        ...(slopes && {slopeTransform, exaggeration, relief: 0})
      },
      textures: {
        ...Object.fromEntries(PICTURES.slice(0, slots).map((name) => [name, style.blank])),
        ...(slopes && {slopeMap: style.level})
      },
      glsl: {vertex, fragment: style.fragment}
    });
  }

  /** Shows the first `count` slots, the first on top. */
  setSlots(slots: readonly Slot[], count: number): void {
    const {textures, uniforms} = this.material;
    uniforms.slotCount = count;
    for (let i = 0; i < this.variant.slots; i++) {
      const slot = i < count ? slots[count - 1 - i] : undefined;
      textures[PICTURES[i]] = slot?.picture?.texture ?? this.style.blank;
      slot?.write(this.slots, i * SLOT_FLOATS);
    }
  }

  setSlopeMap(map: Texture | undefined): void {
    this.material.textures.slopeMap = map ?? this.style.level;
    this.material.uniforms.relief = this.style.relief;
  }
}
