import {Scene} from 'farplane';

/** A scene on the page whose clock stands still. `takeErrors` gives the scene's and GL's. */
export function createStage(width, height, options = {}) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = `width: ${width}px; height: ${height}px`;
  const scene = new Scene(canvas, {pixelRatio: 1, ...options});
  const gl = canvas.getContext('webgl2');
  const errors = [];
  scene.on('error', ({error}) => errors.push(error.message));
  scene.render(0);
  const takeErrors = () => {
    for (let code; (code = gl.getError());) {
      if (code !== gl.CONTEXT_LOST_WEBGL) errors.push(`GL error 0x${code.toString(16)}`);
    }
    return errors.splice(0);
  };
  return {scene, gl, takeErrors};
}

export async function look(scene) {
  await scene.settled();
  return scene.readPixels();
}

/** Takes the context away, and returns once the browser has given it back. */
export async function loseContext(scene, gl) {
  const loser = gl.getExtension('WEBGL_lose_context');
  const next = (type) =>
    new Promise((resolve) => {
      const stop = scene.on(type, () => resolve(stop()));
    });
  const [lost, restored] = [next('contextlost'), next('contextrestored')];
  loser.loseContext();
  await lost;
  setTimeout(() => loser.restoreContext());
  await restored;
}

export function rgbAt({data, width}, [x, y]) {
  const at = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...data.subarray(at, at + 3)];
}

/** The `[x, y]` of each pixel that differs by more than `tolerance` in some channel. */
export function changes(a, b, tolerance) {
  const changed = [];
  for (let at = 0; at < a.data.length; at += 4) {
    if ([0, 1, 2, 3].every((i) => Math.abs(a.data[at + i] - b.data[at + i]) <= tolerance)) continue;
    changed.push([(at / 4) % a.width, Math.floor(at / 4 / a.width)]);
  }
  return changed;
}

export function toDataUrl(image) {
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width,
    height: image.height
  });
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas.toDataURL();
}
