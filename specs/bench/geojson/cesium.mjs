// The release build, which has none of the argument checks in the package's source.
import * as cesium from '/cesium/index.js';
import {FOVY_DEGREES, SEA, STYLE, VIEW} from './look.mjs';

const NUDGE_MILLISECONDS = 250;

const colorOf = (css) => cesium.Color.fromCssColorString(css);

/** A bare globe. The data lies on the ellipsoid, which is the default and cheaper than draping. */
export function createMap(container, {width, height}) {
  globalThis.CESIUM_BASE_URL = '/cesium/';
  const widget = new cesium.CesiumWidget(container, {
    baseLayer: false,
    skyBox: false,
    skyAtmosphere: false,
    contextOptions: {webgl: {antialias: false}},
    creditContainer: document.createElement('div'),
    msaaSamples: 4,
    scene3DOnly: true,
    orderIndependentTranslucency: false,
    // Frames that show nothing new would take the processor from its workers.
    requestRenderMode: true,
    useBrowserRecommendedResolution: true
  });
  const {scene, camera, canvas} = widget;
  // This stands in for its stylesheet.
  Object.assign(canvas.style, {width: `${width}px`, height: `${height}px`});
  widget.resize();
  scene.globe.baseColor = colorOf(SEA);
  scene.globe.showGroundAtmosphere = scene.fog.enabled = false;
  const halfHeight = Math.tan(cesium.Math.toRadians(FOVY_DEGREES / 2));
  camera.frustum.fov = 2 * Math.atan((halfHeight * width) / height);
  camera.setView({
    destination: cesium.Cartesian3.fromDegrees(VIEW.longitude, VIEW.latitude, VIEW.height)
  });

  // `ready` stays true once it has been, so each tick's own answer counts.
  const display = widget.dataSourceDisplay;
  const update = display.update.bind(display);
  let isBuilt = false;
  let lastFrame = 0;
  scene.postRender.addEventListener(() => (lastFrame = performance.now()));
  display.update = (time) => {
    const wasBuilt = isBuilt;
    isBuilt = update(time);
    // Its primitives move on only in a frame, and it does not ask for all that they need.
    const isStalled = !isBuilt && performance.now() - lastFrame > NUDGE_MILLISECONDS;
    if (isStalled || isBuilt !== wasBuilt) scene.requestRender();
    return isBuilt;
  };

  return {
    canvas,
    onFrame: (listener) => scene.postRender.addEventListener(listener),
    isComplete: () => isBuilt && scene.globe.tilesLoaded && scene.frameState.commandList.length > 0,
    requestFrame: () => scene.requestRender(),
    async add(blob) {
      const style = {...STYLE, fill: colorOf(STYLE.fill), stroke: colorOf(STYLE.stroke)};
      const source = await cesium.GeoJsonDataSource.load(JSON.parse(await blob.text()), style);
      // With its default, rhumb lines, the fill of a polygon around a pole is never finished.
      for (const {polygon} of source.entities.values) polygon.arcType = cesium.ArcType.GEODESIC;
      await widget.dataSources.add(source);
      isBuilt = false;
    }
  };
}
