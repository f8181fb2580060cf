// CesiumJS as a witness in browser specs: it draws the same view, and the outlines are compared.

/** No sample is this colour. Give it to the Farplane scene as its `background`. */
export const BACKDROP = [1, 0, 1];

const TIMEOUT_MILLISECONDS = 90_000;

/** 1 for each pixel of an `ImageData` that is not the backdrop. */
export function silhouetteOf({data, width, height}) {
  return new Uint8Array(width * height).map((_, pixel) =>
    Number(BACKDROP.some((value, i) => Math.abs(data[pixel * 4 + i] - 255 * value) > 2))
  );
}

/** How many pixels a silhouette covers. */
export function areaOf(silhouette) {
  return silhouette.reduce((sum, value) => sum + value, 0);
}

/** The pixels that both cover, as a share of those that either does. NaN if both are empty. */
export function overlap(a, b) {
  return areaOf(a.map((value, i) => value & b[i])) / areaOf(a.map((value, i) => value | b[i]));
}

/** For points and lines: the lesser share of one's pixels that lie within `radius` of the other's. */
export function nearness(a, b, width, radius) {
  const isNear = (other, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    for (let row = y - radius; row <= y + radius; row++) {
      for (let at = Math.max(x - radius, 0); at <= Math.min(x + radius, width - 1); at++) {
        if (other[row * width + at]) return 1;
      }
    }
    return 0;
  };
  const share = (own, other) => areaOf(own.map((on, i) => on && isNear(other, i))) / areaOf(own);
  return Math.min(share(a, b), share(b, a));
}

/**
 * A bare CesiumJS scene, with no globe, sky or antialiasing, from its release build on the specs'
 * own server. Open one for a whole file: a new context compiles every shader again.
 */
export async function openCesium(width, height) {
  globalThis.CESIUM_BASE_URL = '/cesium/';
  const Cesium = await import(/* @vite-ignore */ `${location.origin}/cesium/index.js`);
  const holder = document.body.appendChild(document.createElement('div'));
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  canvas.style.cssText = `display: block; width: ${width}px; height: ${height}px`;
  holder.append(canvas);

  const scene = new Cesium.Scene({
    canvas,
    contextOptions: {webgl: {antialias: false}},
    msaaSamples: 1,
    scene3DOnly: true,
    orderIndependentTranslucency: false
  });
  scene.rethrowRenderErrors = true;
  // Its table for reflections takes software GL ten seconds to fill, and changes no outline.
  scene._brdfLutGenerator = {colorTexture: scene.context.defaultTexture, update() {}, destroy() {}};
  scene.backgroundColor = new Cesium.Color(...BACKDROP);
  scene.fog.enabled = false;
  scene.screenSpaceCameraController.enableCollisionDetection = false;
  const time = Cesium.JulianDate.fromIso8601('2020-06-21T12:00:00Z');
  const copy = new OffscreenCanvas(width, height).getContext('2d', {willReadFrequently: true});

  function render() {
    scene.initializeFrame();
    scene.render(time);
  }

  /** Draws until `isReady()`, and gives the next frame as `ImageData`. */
  async function picture(isReady = () => true) {
    const deadline = performance.now() + TIMEOUT_MILLISECONDS;
    for (render(); !isReady(); render()) {
      if (performance.now() > deadline) throw new Error('CesiumJS did not finish loading.');
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
    render();
    copy.drawImage(canvas, 0, 0);
    return copy.getImageData(0, 0, width, height);
  }

  return {
    Cesium,
    scene,
    render,
    picture,

    /** Takes the view of a Farplane camera. */
    setCamera({position, direction, up, fovy}) {
      const {camera} = scene;
      Cesium.Cartesian3.unpack([...position], 0, camera.position);
      Cesium.Cartesian3.unpack([...direction], 0, camera.direction);
      Cesium.Cartesian3.unpack([...up], 0, camera.up);
      Cesium.Cartesian3.cross(camera.direction, camera.up, camera.right);
      // Its field of view is along the longer side.
      const half = Math.tan((fovy * Math.PI) / 360) * Math.max(1, width / height);
      camera.frustum.fov = 2 * Math.atan(half);
      camera.frustum.near = 1e-3;
    },

    /** Shows one primitive in place of the last, which is destroyed, and gives its silhouette. */
    async silhouette(primitive, isReady) {
      if (!scene.primitives.contains(primitive)) {
        scene.primitives.removeAll();
        scene.primitives.add(primitive);
      }
      return silhouetteOf(await picture(isReady));
    },

    destroy() {
      scene.destroy();
      holder.remove();
    }
  };
}
