import type {Material} from '../commands/material';
import type {Slice} from '../visibility/draw-queue';
import {BLEND, COLOR_WRITE, CULL_BACK, CULL_FRONT, DEPTH_TEST, DEPTH_WRITE} from './gl-state';
import type {ShaderPass} from './shader-pass';

/** The fixed-function state that a material asks for in a pass. */
export function stateOf(material: Material, pass: ShaderPass, kind: Slice['kind']): number {
  const {role} = pass;
  let bits = material.colorWrite && (role === 'color' || role === 'data') ? COLOR_WRITE : 0;
  if (material.translucent && role === 'color') bits |= BLEND;
  // The screen's y runs down, so the winding of an overlay says nothing of its author's intent.
  if (kind !== 'overlay' && !material.doubleSided)
    bits |= material.backSide ? CULL_FRONT : CULL_BACK;
  if (kind === 'frustum' && material.depthTest) {
    // A pick, like all data, wants the nearest surface, translucent or not.
    const writes = material.depthWrite || (role === 'data' && material.colorWrite);
    bits |= DEPTH_TEST | (writes ? DEPTH_WRITE : 0);
  }
  return pass.state ? pass.state(bits, material) : bits;
}
