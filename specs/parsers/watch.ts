// Watches the globals that errors and arrays are made with. It must run before any reader's module.

const made = new WeakSet();

/** The bytes of all typed arrays that have been made. */
export const allocated = {bytes: 0};

/** Whether the project wrote an error's message, and not the runtime or a library. */
export function isWorded(error) {
  return made.has(error) && !/node_modules/.test(/\n {4}at .*/.exec(error.stack)[0]);
}

function watch(name, onNew) {
  const construct = (Type, parts, target) => {
    const instance = Reflect.construct(Type, parts, target === proxy ? Type : target);
    if (instance instanceof Error) Error.captureStackTrace(instance, construct);
    onNew(instance, parts);
    return instance;
  };
  const proxy = new Proxy(globalThis[name], {construct});
  globalThis[name] = proxy.prototype.constructor = proxy;
}

// The runtime makes its own errors without these globals.
for (const name of ['Error', 'TypeError', 'RangeError', 'SyntaxError']) {
  watch(name, (error) => made.add(error));
}
for (const name of Object.getOwnPropertyNames(globalThis)) {
  if (!/\d(Clamped)?Array$/.test(name)) continue;
  watch(name, (array, [source]) => {
    if (source !== array.buffer) allocated.bytes += array.byteLength;
  });
}
