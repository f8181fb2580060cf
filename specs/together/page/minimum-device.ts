import {demandsOfProgram} from './program-limits';
import {wrap} from './wrap';

const GL = WebGL2RenderingContext;

/** The least that a device may offer: OpenGL ES 3.0, tables 6.28 to 6.35. */
const MINIMUM = {
  MAX_3D_TEXTURE_SIZE: 256,
  MAX_ARRAY_TEXTURE_LAYERS: 256,
  MAX_COLOR_ATTACHMENTS: 4,
  MAX_COMBINED_TEXTURE_IMAGE_UNITS: 32,
  MAX_COMBINED_UNIFORM_BLOCKS: 24,
  MAX_CUBE_MAP_TEXTURE_SIZE: 2048,
  MAX_DRAW_BUFFERS: 4,
  MAX_FRAGMENT_INPUT_COMPONENTS: 60,
  MAX_FRAGMENT_UNIFORM_BLOCKS: 12,
  MAX_FRAGMENT_UNIFORM_COMPONENTS: 896,
  MAX_FRAGMENT_UNIFORM_VECTORS: 224,
  MAX_RENDERBUFFER_SIZE: 2048,
  MAX_SAMPLES: 4,
  MAX_TEXTURE_IMAGE_UNITS: 16,
  MAX_TEXTURE_SIZE: 2048,
  MAX_UNIFORM_BLOCK_SIZE: 16_384,
  MAX_UNIFORM_BUFFER_BINDINGS: 24,
  MAX_VARYING_COMPONENTS: 60,
  MAX_VARYING_VECTORS: 15,
  MAX_VERTEX_ATTRIBS: 16,
  MAX_VERTEX_OUTPUT_COMPONENTS: 64,
  MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16,
  MAX_VERTEX_UNIFORM_BLOCKS: 12,
  MAX_VERTEX_UNIFORM_COMPONENTS: 1024,
  MAX_VERTEX_UNIFORM_VECTORS: 256,
  // This one is the most that a device may ask.
  UNIFORM_BUFFER_OFFSET_ALIGNMENT: 256
};

/** The specs need this one to take the context away. */
const KEPT_EXTENSIONS = ['WEBGL_lose_context'];

const attachments = (point) =>
  point >= GL.COLOR_ATTACHMENT0 && point <= GL.COLOR_ATTACHMENT15
    ? point - GL.COLOR_ATTACHMENT0 + 1
    : 0;
const sideOf = (source) => Math.max(source.width, source.height);

/** By method, how much of each limit its arguments take. */
const DEMANDS = {
  activeTexture: (unit) => ({MAX_COMBINED_TEXTURE_IMAGE_UNITS: unit - GL.TEXTURE0 + 1}),
  bindBufferBase: (_, index) => ({MAX_UNIFORM_BUFFER_BINDINGS: index + 1}),
  bindBufferRange: (_, index, __, offset) => ({
    MAX_UNIFORM_BUFFER_BINDINGS: index + 1,
    UNIFORM_BUFFER_OFFSET_ALIGNMENT: offset % 256 === 0 ? 0 : Infinity
  }),
  bindSampler: (unit) => ({MAX_COMBINED_TEXTURE_IMAGE_UNITS: unit + 1}),
  compressedTexImage2D: (...all) => ({MAX_TEXTURE_SIZE: Math.max(all[3], all[4])}),
  copyTexImage2D: (...all) => ({MAX_TEXTURE_SIZE: Math.max(all[5], all[6])}),
  drawBuffers: (buffers) => ({MAX_DRAW_BUFFERS: buffers.length}),
  enableVertexAttribArray: (index) => ({MAX_VERTEX_ATTRIBS: index + 1}),
  framebufferRenderbuffer: (_, point) => ({MAX_COLOR_ATTACHMENTS: attachments(point)}),
  framebufferTexture2D: (_, point) => ({MAX_COLOR_ATTACHMENTS: attachments(point)}),
  framebufferTextureLayer: (_, point) => ({MAX_COLOR_ATTACHMENTS: attachments(point)}),
  renderbufferStorage: (...all) => ({MAX_RENDERBUFFER_SIZE: Math.max(all[2], all[3])}),
  renderbufferStorageMultisample: (_, samples, __, width, height) => ({
    MAX_SAMPLES: samples,
    MAX_RENDERBUFFER_SIZE: Math.max(width, height)
  }),
  texImage2D: (...all) => ({
    MAX_TEXTURE_SIZE: all.length === 6 ? sideOf(all[5]) : Math.max(all[3], all[4])
  }),
  texImage3D: (...all) => ({MAX_3D_TEXTURE_SIZE: Math.max(...all.slice(3, 6))}),
  texStorage2D: (...all) => ({MAX_TEXTURE_SIZE: Math.max(all[3], all[4])}),
  texStorage3D: (...all) => ({MAX_3D_TEXTURE_SIZE: Math.max(...all.slice(3, 6))}),
  uniformBlockBinding: (_, __, binding) => ({MAX_UNIFORM_BUFFER_BINDINGS: binding + 1})
};

/**
 * Makes every context of the page report the minimum limits, and have no optional extension.
 * It returns the most that is taken of each limit, and the calls that exceed one. Those are listed
 * and not thrown, as the engine would catch a throw.
 */
export function imposeMinimumLimits() {
  const [peaks, excesses] = [{}, []];
  const reported = new Map(Object.entries(MINIMUM).map(([name, value]) => [GL[name], value]));
  wrap('getParameter', (call, name) => reported.get(name) ?? call());
  wrap('getExtension', (call, name) => (KEPT_EXTENSIONS.includes(name) ? call() : null));
  wrap('getSupportedExtensions', () => [...KEPT_EXTENSIONS]);

  const enforce = (method, demands) => {
    for (const [limit, amount] of Object.entries(demands)) {
      peaks[limit] = Math.max(peaks[limit] ?? 0, amount);
      if (amount <= MINIMUM[limit]) continue;
      excesses.push(`${method} takes ${amount} of ${limit}`);
    }
  };
  for (const [method, demandsOf] of Object.entries(DEMANDS)) {
    wrap(method, (call, ...all) => (enforce(method, demandsOf(...all)), call()));
  }
  wrap('linkProgram', function (call, program) {
    call();
    if (this.getProgramParameter(program, GL.LINK_STATUS)) {
      enforce('linkProgram', demandsOfProgram(this, program));
    }
  });
  return {peaks, excesses};
}
