import type {Material} from '../commands/material';
import type {ShaderFunction} from '../commands/shader-inputs';
import type {Backend} from './backend';
import {MaterialProgram} from './material-program';
import type {Cached} from './resource-cache';
import {OVERLAY_PASS, type ShaderPass} from './shader-pass';
import {NO_SHADING, type Shading} from './shading';
import type {VertexLayout} from './vertex-layout';

/** Enough to switch the sky and shadows on and off without compiling again, with or without lights. */
const MAX_VARIANTS = 8;

/** What decides which program draws, besides the material. */
export interface ProgramChoice {
  /** Whether to wait for a program rather than leave its draws out. */
  readonly blocking: boolean;
  readonly shading: Shading;
  /** Whether the lights in `shading` are yet to come. Programs then draw without their loop. */
  readonly awaitsLights?: boolean;
  /** The values for the atmosphere in `shading`. */
  readonly atmosphere: ShaderFunction | undefined;
  onAtmosphereFault(error: unknown): void;
}

/** The programs of one pass, kind of vertex and kind of target. */
class Slot {
  /** From the oldest. */
  readonly variants = new Map<Shading, MaterialProgram>();
  /** The last that drew. It stands in while another compiles, so that the picture does not blink. */
  shown: MaterialProgram | undefined;

  add(shading: Shading, program: MaterialProgram): MaterialProgram {
    for (const [key, old] of this.variants) {
      if (this.variants.size < MAX_VARIANTS) break;
      if (old === this.shown) continue;
      old.destroy();
      this.variants.delete(key);
    }
    this.variants.set(shading, program);
    return program;
  }
}

/** All programs of one shader text. */
export class ProgramFamily implements Cached {
  lastUsed = 0;
  private readonly slots = new Map<ShaderPass, (Slot | undefined)[]>();
  /** By kind of vertex: the last that was asked to make the picture. */
  private readonly latest: (MaterialProgram | undefined)[] = [];

  constructor(private readonly backend: Backend) {}

  /** The program that makes the picture, if one has been asked for. */
  peek(layout: VertexLayout): MaterialProgram | undefined {
    return this.latest[layout.signature];
  }

  /** The program to draw with, its status up to date. */
  get(
    material: Material,
    layout: VertexLayout,
    pass: ShaderPass,
    choice: ProgramChoice
  ): MaterialProgram {
    const full = shadingOf(material, layout, pass, choice.shading);
    const shading = choice.awaitsLights ? full.with('lights', '') : full;
    const slot = this.slotOf(layout, pass, shading);
    const atmosphere = shading.parts.atmosphere ? choice.atmosphere : undefined;
    let program =
      slot.variants.get(shading) ??
      slot.add(
        shading,
        new MaterialProgram(this.backend, material, layout, pass, shading, atmosphere)
      );
    program.atmosphere = atmosphere;
    const status = program.poll(choice.blocking);
    if (status === 'failed' && atmosphere) {
      const failed = program;
      const plain = shading.with('atmosphere', '');
      program =
        slot.variants.get(plain) ??
        slot.add(plain, new MaterialProgram(this.backend, material, layout, pass, plain));
      // A material that compiles by itself is not to blame.
      if (program.poll(choice.blocking) === 'ready') {
        choice.onAtmosphereFault(failed.failureOfAtmosphere(atmosphere));
      }
    }
    if (program.status === 'ready') slot.shown = program;
    // The first light must find its program compiled. It starts only now, so no picture waits for it.
    if (status === 'ready' && full !== shading && !slot.variants.has(full)) {
      slot.add(full, new MaterialProgram(this.backend, material, layout, pass, full, atmosphere));
    }
    if (program.status === 'pending' && slot.shown) {
      this.backend.counters.pendingDraws++;
      program = slot.shown;
    }
    if (pass.role === 'color' && pass.name !== 'owns_depth')
      this.latest[layout.signature] = program;
    return program;
  }

  destroy(): void {
    for (const slot of [...this.slots.values()].flat()) {
      slot?.variants.forEach((program) => program.destroy());
    }
  }

  private slotOf(layout: VertexLayout, pass: ShaderPass, {hdr}: Shading): Slot {
    let slots = this.slots.get(pass);
    if (!slots) this.slots.set(pass, (slots = []));
    return (slots[layout.signature * 2 + +hdr] ??= new Slot());
  }
}

/** No more of the frame's shading than a program needs, so that a change spares the others. */
function shadingOf(material: Material, layout: VertexLayout, pass: ShaderPass, all: Shading) {
  const isLit = pass.lights?.(material, layout);
  const isShaded = material.shadowStrength > 0 && pass.role === 'color' && pass !== OVERLAY_PASS;
  const shadows = (isShaded && all.parts.shadows) || '';
  if (!pass.writesScene) return isLit ? all.asHdr : NO_SHADING.with('shadows', shadows);
  const shading = isLit ? all : all.unlit.with('shadows', shadows);
  return material.toneMapped ? shading : shading.with('toneMapping', '');
}
