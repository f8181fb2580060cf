import {wrap} from './wrap';

const GL = WebGL2RenderingContext;
const KINDS = 'Buffer Framebuffer Program Query Renderbuffer Sampler Shader Texture VertexArray';

const BINDINGS = {
  [GL.ARRAY_BUFFER]: GL.ARRAY_BUFFER_BINDING,
  [GL.ELEMENT_ARRAY_BUFFER]: GL.ELEMENT_ARRAY_BUFFER_BINDING,
  [GL.UNIFORM_BUFFER]: GL.UNIFORM_BUFFER_BINDING,
  [GL.COPY_WRITE_BUFFER]: GL.COPY_WRITE_BUFFER_BINDING,
  [GL.PIXEL_PACK_BUFFER]: GL.PIXEL_PACK_BUFFER_BINDING,
  [GL.RENDERBUFFER]: GL.RENDERBUFFER_BINDING,
  [GL.TEXTURE_2D]: GL.TEXTURE_BINDING_2D,
  [GL.TEXTURE_CUBE_MAP]: GL.TEXTURE_BINDING_CUBE_MAP
};

/** From a format's name, such as RGBA16F. Those of depth and sRGB have four. */
function bytesPerTexel(format) {
  const name = Object.keys(GL).find((key) => GL[key] === format);
  const [, channels, bits] = name.match(/^(RG?B?A?)(8|16|32)/) ?? [];
  return channels ? (channels.length * bits) / 8 : 4;
}

/**
 * Follows what the page's contexts create and delete. The function that it returns counts the
 * living objects of each kind, and their bytes.
 */
export function startCensus() {
  const living = new Map();
  const makers = [
    ...KINDS.split(' ').map((kind) => [kind, `create${kind}`]),
    ['Sync', 'fenceSync']
  ];
  for (const [kind, create] of makers) {
    wrap(create, (call) => {
      const object = call();
      living.set(object, {kind, bytes: 0});
      return object;
    });
    wrap(`delete${kind}`, (call, object) => (living.delete(object), call()));
  }
  const weigh = (method, bytesOf) =>
    wrap(method, function (call, target, ...rest) {
      living.get(this.getParameter(BINDINGS[target])).bytes = bytesOf(...rest);
      return call();
    });
  const ofImage = (copies, format, width, height) =>
    copies * width * height * bytesPerTexel(format);
  weigh('bufferData', (data) => data.byteLength ?? data);
  weigh('texStorage2D', (levels, ...image) => ofImage(levels > 1 ? 4 / 3 : 1, ...image));
  weigh('renderbufferStorageMultisample', (samples, ...image) => ofImage(samples || 1, ...image));

  return () => {
    const counts = {};
    for (const {kind, bytes} of living.values()) {
      counts[kind] = (counts[kind] ?? 0) + 1;
      if (bytes > 0) counts[`${kind} bytes`] = (counts[`${kind} bytes`] ?? 0) + Math.round(bytes);
    }
    return counts;
  };
}
