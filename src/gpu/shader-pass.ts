import outputColor from '../../shaders/material/output-color.glsl';
import outputDepth from '../../shaders/material/output-depth.glsl';
import outputPick from '../../shaders/material/output-pick.glsl';
import type {Material} from '../commands/material';
import type {VertexLayout} from './vertex-layout';

/** What a draw is for. Each pass has its own programs around the same hooks. */
export interface ShaderPass {
  /** Its shaders define `FP_` and this name in capitals. */
  readonly name: string;
  /** `'color'` makes the picture, or what it is lit from. `'depth'` and `'shadow'` take no colour. */
  readonly role: 'color' | 'shadow' | 'depth' | 'data';
  /** Declares the outputs, and defines `void fp_output(Fragment fragment, Surface surface)`. */
  readonly fragment: string;
  /** Defines `void fp_finishVertex(Vertex vertex, int slot)`, which has the last word. */
  readonly vertex?: string;
  /** Whether it lights a material, through `fp_radiance`. */
  readonly lights?: (material: Material, layout: VertexLayout) => boolean;
  /** Whether it draws into a scene's colour, and so tone-maps or leaves that for later. */
  readonly writesScene?: boolean;
  /** Changes the bits of gl-state.ts that a material asks for. */
  readonly state?: (bits: number, material: Material) => number;
}

export const COLOR_PASS: ShaderPass = {
  name: 'color',
  role: 'color',
  fragment: outputColor,
  lights: (material) => material.lit,
  writesScene: true
};

/**
 * The colour of a translucent command that a split cuts. It writes its own depth, which costs early
 * rejection and the depths of single samples, so nothing else is drawn with it.
 */
export const SEAM_PASS: ShaderPass = {...COLOR_PASS, name: 'owns_depth'};

export const OVERLAY_PASS: ShaderPass = {name: 'overlay', role: 'color', fragment: outputColor};
export const DEPTH_PASS: ShaderPass = {name: 'depth', role: 'depth', fragment: outputDepth};
export const PICK_PASS: ShaderPass = {name: 'pick', role: 'data', fragment: outputPick};
