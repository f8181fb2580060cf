import {isNearOrigin} from '../../camera/view';
import type {CameraRig} from '../motion/camera-rig';
import {styledElement} from '../styled-element';
import type {Viewer} from '../viewer';
import {createButton, createPart} from './buttons';
import {createCompass} from './compass';
import type {WidgetLabels, WidgetsOptions} from './options';
import {createScaleBar} from './scale-bar';
import {WIDGET_STYLE} from './style';
import type {Widget, WidgetHost} from './widget';

const ENGLISH: WidgetLabels = {
  compass: 'Turn to north',
  zoomIn: 'Zoom in',
  zoomOut: 'Zoom out',
  home: 'Home view',
  mode: 'View mode',
  mode3d: '3D globe',
  modeColumbus: 'Map in perspective',
  mode2d: '2D map',
  scale: 'Scale'
};

const ZOOM_PER_CLICK = 2;
const MORPH_SECONDS = 1.2;

/** Lays the on-screen controls over a viewer, until `signal` aborts. */
export function showWidgets(
  viewer: Viewer,
  rig: CameraRig,
  options: WidgetsOptions,
  signal: AbortSignal
): void {
  if (signal.aborted) return;
  const given = Object.entries(options.labels ?? {}).filter(([, label]) => label);
  const labels = {...ENGLISH, ...Object.fromEntries(given)};
  const host: WidgetHost = {viewer, rig, options, labels, signal};
  const {compass = true, zoom = true, home = true, mode = true, scale = true} = options;
  const buttons = [
    compass && createCompass(host),
    zoom && createZoom(host),
    home && createHome(host),
    mode && createModes(host)
  ].filter((widget) => !!widget);
  const scaleBar = scale ? [createScaleBar(host)] : [];

  const layer = styledElement('div', 'widgets', {});
  // After the canvas, so that Tab leads from the picture to its buttons.
  viewer.canvas.after(layer);
  const root = layer.attachShadow({mode: 'open'});
  // A sheet serves only the document of its own window, which may be a frame's or a pop-up's.
  const sheet = new (layer.ownerDocument.defaultView ?? window).CSSStyleSheet();
  sheet.replaceSync(WIDGET_STYLE);
  root.adoptedStyleSheets = [sheet];
  root.append(
    createPart('div', 'buttons', ...buttons.map(({element}) => element)),
    ...scaleBar.map(({element}) => element)
  );

  // `<farplane-globe>` has a shadow root of its own, through which the page styles these parts.
  const parts = [...root.querySelectorAll('[part]')].flatMap(({part}) => [...part]);
  layer.setAttribute('exportparts', [...new Set(parts)].join());

  const widgets = [...buttons, ...scaleBar];
  const update = (): void => widgets.forEach((widget) => widget.update?.());
  const stopWatching = viewer.scene.on('render', update);
  update();
  signal.addEventListener('abort', () => {
    stopWatching();
    layer.remove();
  });
}

function createZoom({viewer: {controls}, labels}: WidgetHost): Widget {
  const buttons = [
    createButton('zoom-in', labels.zoomIn, () => controls.zoomBy(1 / ZOOM_PER_CLICK)),
    createButton('zoom-out', labels.zoomOut, () => controls.zoomBy(ZOOM_PER_CLICK))
  ];
  return {element: createPart('div', 'group', ...buttons)};
}

function createHome({viewer, labels}: WidgetHost): Widget {
  const button = createButton('home', labels.home, () => {
    const {home, scene, camera} = viewer;
    // A flight is planned for one shape of the world, so a morph first jumps to its end.
    if (camera.map.isMorphing) void scene.morphTo(scene.mode, {duration: 0});
    // A home beside the map, as Columbus view allows, stands for the pole in the other modes.
    const limit = scene.mode === 'columbus' ? Infinity : 90;
    const view = {...home, latitude: Math.max(-limit, Math.min(home.latitude, limit))};
    // Flights follow the Earth's surface, which a scene built about the origin does not have.
    return camera.flyTo(view, isNearOrigin(camera.position) ? {duration: 0} : {});
  });
  return {element: createPart('div', 'group', button)};
}

function createModes({viewer: {scene}, labels}: WidgetHost): Widget {
  const names = {'3d': labels.mode3d, columbus: labels.modeColumbus, '2d': labels.mode2d};
  const modes = ['3d', 'columbus', '2d'] as const;
  const buttons = modes.map((mode) =>
    createButton(`mode-${mode}`, names[mode], () => {
      if (mode !== scene.mode) void scene.morphTo(mode, {duration: MORPH_SECONDS});
    })
  );
  const element = createPart('div', 'group', ...buttons);
  element.setAttribute('role', 'group');
  element.setAttribute('aria-label', labels.mode);
  let shown: string | undefined;
  return {
    element,
    update() {
      if (shown === scene.mode) return;
      shown = scene.mode;
      buttons.forEach((button, i) => button.setAttribute('aria-pressed', `${modes[i] === shown}`));
    }
  };
}
