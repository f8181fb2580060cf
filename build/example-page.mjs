/** Fails if `promise` takes longer than `seconds`. */
function within(seconds, promise, task) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`${task} took over ${seconds} s.`)), seconds * 1000);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** Collects a page's console errors and uncaught exceptions, as text. */
export function collectErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? String(error)));
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(`${message.text()} (${message.location().url})`);
  });
  return errors;
}

/** Waits until the example in a page or frame has run, and its scene has nothing left to load. */
export function settle(page, seconds = 120) {
  const settled = page.evaluate(async () => {
    await globalThis.started;
    if (!globalThis.scene) throw new Error('The example made neither a Viewer nor a Scene.');
    await globalThis.scene.settled();
  });
  return within(seconds, settled, 'Settling');
}

/** Stops a page's animation. On software GL, a screenshot otherwise queues behind its frames. */
export function freeze(page) {
  return page.evaluate(() => void (globalThis.requestAnimationFrame = () => 0));
}

/** Loads an example from a sandcastle server, failing with the compiler's message if it has one. */
export async function openExample(page, serverUrl, name) {
  const response = await page.goto(`${serverUrl}/examples/${name}/`, {timeout: 120_000});
  if (!response.ok()) throw new Error(`Example "${name}": ${await response.text()}`);
}
