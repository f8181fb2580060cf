import {WebGLDevice} from './generated/luma';

/** Texture units. Materials count up from the first of theirs. */
export const ENTRIES_UNIT = 0;
export const RECORDS_UNIT = 1;
/** Nothing samples it, so an upload never disturbs a draw. It is the active unit between calls. */
export const UPLOAD_UNIT = 2;
export const FIRST_MATERIAL_UNIT = 3;
export const FIRST_ATMOSPHERE_UNIT = 11;
/** WebGL2 promises 32 units in all, so a texture can be computed in the middle of binding others. */
export const FIRST_COMPUTING_UNIT = 24;

/**
 * The samplers and uniform blocks that all programs share, each with a place of its own. Units 18
 * to 23 are for light. A fragment shader has 16 samplers: 8 for the material, 3 for the atmosphere
 * and 5 for these.
 */
export const ENGINE_SAMPLERS = {
  fp_entries: ENTRIES_UNIT,
  fp_records: RECORDS_UNIT,
  fp_ownEnvironment: 15,
  fp_shifts: 16,
  fp_clusters: 18,
  fp_lightLists: 19,
  fp_lightTable: 20,
  fp_shadowDepths: 21,
  fp_shadowMoments: 22,
  fp_environment: 23,
  fp_sceneDepth: 17
} as const;
export const ENGINE_BLOCKS = {
  fp_Frame: 0,
  fp_Lights: 4,
  fp_Shadows: 5,
  fp_Environment: 6,
  fp_Motion: 7
} as const;

/** What a device has done in the present frame. */
export class Counters {
  drawCalls = 0;
  screenDraws = 0;
  triangles = 0;
  uploadedBytes = 0;
  /** Draws that were left out because their program is still being compiled. */
  pendingDraws = 0;
  linkedPrograms = 0;

  reset(): void {
    this.drawCalls = this.triangles = this.uploadedBytes = this.pendingDraws = 0;
    this.linkedPrograms = this.screenDraws = 0;
  }
}

/** Makes a luma.gl device on a context, which may have had one before it was lost. */
export function createDevice(gl: WebGL2RenderingContext): WebGLDevice {
  Reflect.deleteProperty(gl, 'luma');
  return new WebGLDevice({
    _handle: gl,
    createCanvasContext: {canvas: gl.canvas},
    // It would turn on two dozen extensions that nothing uses, each by a call to the GPU process.
    _initializeFeatures: false,
    debug: false,
    debugWebGL: false,
    debugShaders: 'never'
  });
}
