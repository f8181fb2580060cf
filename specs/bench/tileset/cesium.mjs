// The release build, which has none of the argument checks in the package's source.
import * as cesium from '/cesium/index.js';
import {FOVY_DEGREES, MAX_ERROR, URL_OF_TILESET} from './look.mjs';

/** The bare widget, with no globe or sky. It draws all the time, as it asks for tiles only then. */
export function createView(container, {width, height}) {
  globalThis.CESIUM_BASE_URL = '/cesium/';
  const widget = new cesium.CesiumWidget(container, {
    globe: false,
    skyBox: false,
    skyAtmosphere: false,
    contextOptions: {webgl: {antialias: false}},
    creditContainer: document.createElement('div'),
    msaaSamples: 4,
    scene3DOnly: true,
    orderIndependentTranslucency: false,
    useBrowserRecommendedResolution: true
  });
  const {scene, camera, canvas} = widget;
  // This stands in for its stylesheet.
  Object.assign(canvas.style, {width: `${width}px`, height: `${height}px`});
  widget.resize();
  widget.clock.currentTime = cesium.JulianDate.fromIso8601('2025-06-21T12:00:00Z');
  scene.backgroundColor = cesium.Color.MAGENTA;
  const halfHeight = Math.tan(cesium.Math.toRadians(FOVY_DEGREES / 2));
  camera.frustum.fov = 2 * Math.atan((halfHeight * width) / height);
  let tileset;

  return {
    canvas,
    onFrame: (listener) => scene.postRender.addEventListener(listener),
    async load() {
      tileset = await cesium.Cesium3DTileset.fromUrl(URL_OF_TILESET, {
        maximumScreenSpaceError: MAX_ERROR,
        // These would put tiles off, or draw a sky map that Farplane does not.
        dynamicScreenSpaceError: false,
        foveatedScreenSpaceError: false,
        cullRequestsWhileMoving: false,
        environmentMapOptions: {enabled: false}
      });
      scene.primitives.add(tileset);
    },
    isComplete: () => !!tileset?.tilesLoaded && tileset.statistics.selected > 0,
    aim({eye, target, up}) {
      const [destination, at, above] = [eye, target, up].map((v) => new cesium.Cartesian3(...v));
      const {subtract, normalize, cross} = cesium.Cartesian3;
      const direction = normalize(subtract(at, destination, at), at);
      const right = cross(direction, above, above);
      const upright = normalize(cross(right, direction, right), right);
      camera.setView({destination, orientation: {direction, up: upright}});
    },
    setPixelRatio(ratio) {
      widget.resolutionScale = ratio;
      widget.resize();
    },
    draw() {
      widget.useDefaultRenderLoop = false;
      widget.render();
    },
    tiles: () => tileset.statistics.selected
  };
}
