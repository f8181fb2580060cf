/** Puts `replacement(call, ...arguments)` in the place of a method of every context. */
export function wrap(method, replacement) {
  const original = WebGL2RenderingContext.prototype[method];
  WebGL2RenderingContext.prototype[method] = function (...all) {
    return replacement.call(this, () => original.apply(this, all), ...all);
  };
}
