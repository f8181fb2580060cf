import type {Camera, CameraView} from '../camera';
import {describe} from '../commands/options';
import {WGS84} from '../geo';
import {Scene} from '../scene';
import {Controls} from './controls';
import {createCreditLine} from './credit-line';
import {createFailureNotice} from './failure-notice';
import {CameraRig} from './motion/camera-rig';
import {PickEvents, type ViewerEvent, type ViewerEventType} from './pick-events';
import {createProgressBar} from './progress-bar';
import {RenderLoop} from './render-loop';
import {sceneWorld} from './scene-world';
import type {ScreenshotOptions} from './screenshot';
import {styledElement} from './styled-element';
import {checkViewerOptions, type ViewerOptions} from './viewer-options';
import {watchSize} from './watch-size';
import {checkWidgets, type WidgetsOptions} from './widgets/options';

/** A scene on a page: it fills a container, follows the user's input, and draws when something changes. */
export class Viewer {
  /** What is drawn. */
  readonly scene: Scene;
  /** The scene's camera. */
  readonly camera: Camera;
  /** The mouse, touch and keyboard controls. */
  readonly controls: Controls;
  /** The canvas that the scene draws on. */
  readonly canvas: HTMLCanvasElement;
  /** The one element that the viewer adds to its container. Position your own overlays inside it. */
  readonly element: HTMLElement;
  /** Where the home button leads. Default: where the camera started. */
  home: CameraView;

  private readonly lifetime = new AbortController();
  private readonly events: PickEvents;
  private readonly rig: CameraRig;
  private widgetsOptions: boolean | WidgetsOptions = false;
  private widgetsLifetime: AbortController | undefined;

  /** `container` is an element or a CSS selector. It sets the size, so give it a height. */
  constructor(container: HTMLElement | string, options: ViewerOptions = {}) {
    checkViewerOptions(options);
    const {view, controls = true, credits = true, progressBar = true, ...others} = options;
    const {label, widgets = false, mode = view?.mode, ...rest} = others;
    const parent = findContainer(container);

    const {signal} = this.lifetime;
    const canvas = (this.canvas = createCanvas(label));
    const scene = (this.scene = new Scene(canvas, {...rest, mode}));
    this.camera = scene.camera;
    if (view) this.camera.setView(view);

    this.element = createFrame();
    this.element.append(canvas);
    if (credits) this.element.append(createCreditLine(scene));
    if (progressBar) this.element.append(createProgressBar(scene));
    parent.append(this.element);

    const rig = (this.rig = new CameraRig(this.camera, sceneWorld(scene)));
    const beforeFrame = (time: number): boolean => {
      rig.unbury();
      return this.controls.advance(time);
    };
    const loop = new RenderLoop(scene, beforeFrame, signal);
    this.camera.onFlightStep = () => rig.unbury();
    scene.on('render', () => rig.unbury());

    this.events = new PickEvents(canvas, scene, signal);
    this.controls = new Controls(
      {canvas, rig, signal, wake: () => loop.wake()},
      typeof controls === 'boolean' ? {enabled: controls} : controls
    );

    this.measure();
    if (!view) fitNarrowPicture(this.camera);
    this.home = this.camera.getView();
    this.widgets = widgets;
    const onResize = (): void => {
      this.measure();
      scene.requestRender();
      // Waiting for the next frame would show the old picture stretched.
      loop.drawNow();
    };
    watchSize(canvas, onResize, signal);
    scene.ready.then(
      () => loop.wake(),
      (error: unknown) => signal.aborted || canvas.replaceWith(createFailureNotice(error))
    );
  }

  /** Whether `destroy` has been called. */
  get destroyed(): boolean {
    return this.lifetime.signal.aborted;
  }

  /** @internal Aborts when the viewer is destroyed. */
  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  /** The on-screen controls. Their code is fetched when they are first asked for. Default false. */
  get widgets(): boolean | WidgetsOptions {
    return this.widgetsOptions;
  }
  set widgets(value: boolean | WidgetsOptions) {
    checkWidgets(value);
    this.widgetsOptions = value;
    this.widgetsLifetime?.abort();
    if (!value || this.destroyed) return;
    const {signal} = (this.widgetsLifetime = new AbortController());
    const show = async (): Promise<void> => {
      const {showWidgets} = await import('./widgets/widgets');
      showWidgets(this, this.rig, value === true ? {} : value, signal);
    };
    // A scene that cannot start has said so, and needs no buttons.
    this.scene.ready
      .then(show, () => {})
      .catch((error: unknown) => signal.aborted || console.error(error));
  }

  /** The present picture as a file, in device pixels, with the data's credits but no HTML. */
  async screenshot(options?: ScreenshotOptions): Promise<Blob> {
    const {takeScreenshot} = await import('./screenshot');
    return takeScreenshot(this.scene, options);
  }

  /**
   * Listens for clicks, double clicks or a hovering pointer, with what is under it. A frame is drawn
   * after a click, and when a hover meets something else. Returns the function that stops listening.
   */
  on(type: ViewerEventType, listener: (event: ViewerEvent) => void): () => void {
    return this.events.emitter.on(type, listener);
  }

  /** Leaves the page and frees the GPU context. Safe at any moment, and more than once. */
  destroy(): void {
    if (this.destroyed) return;
    this.lifetime.abort();
    this.widgetsLifetime?.abort();
    this.camera.cancelFlight();
    this.scene.destroy();
    this.element.remove();
  }

  /** Tells the camera its shape, so that `viewBounds` and `rayAt` are right before the next frame. */
  private measure(): void {
    const {clientWidth, clientHeight} = this.canvas;
    if (clientWidth > 0 && clientHeight > 0) this.camera.setViewport(clientWidth, clientHeight);
  }
}

/** @internal Returns the value if it is a viewer. */
export function checkViewer(subject: string, viewer: Viewer): Viewer {
  if (viewer?.scene && viewer.signal) return viewer;
  throw new TypeError(`${subject}: the viewer is ${describe(viewer)}. Pass a Viewer.`);
}

/** The camera's first view suits a wide picture; on an upright phone it would crop the Earth. */
function fitNarrowPicture(camera: Camera): void {
  const {width, height} = camera.viewport;
  if (width >= 0.75 * height || camera.map.morph > 0) return;
  const view = camera.getView();
  const distance = (camera.position.len() * 0.75 * height) / width;
  camera.setView({...view, height: distance - WGS84.equatorialRadius});
}

function findContainer(container: HTMLElement | string): Element {
  if (typeof document === 'undefined') {
    throw new Error(
      'Viewer: there is no document here. Create the viewer in the browser, on mount.'
    );
  }
  const found = typeof container === 'string' ? document.querySelector(container) : container;
  if (!found && typeof container === 'string') {
    throw new Error(
      `Viewer: no element matches "${container}". Pass a selector such as "#map", once its element is on the page.`
    );
  }
  if (typeof found?.append !== 'function') {
    throw new TypeError('Viewer: the container is not an element. Pass an element or a selector.');
  }
  if (found.localName === 'canvas') {
    throw new TypeError(
      'Viewer: the container is a canvas, and the viewer brings its own. Pass a <div>, or use new Scene(canvas).'
    );
  }
  return found;
}

function createFrame(): HTMLElement {
  return styledElement('div', 'viewer', {
    position: 'relative',
    width: '100%',
    height: '100%',
    // A container without a height gets the size of a bare canvas, rather than nothing to see.
    contain: 'strict',
    containIntrinsicSize: '300px 150px'
  });
}

function createCanvas(label = 'Interactive 3D view'): HTMLCanvasElement {
  const canvas = styledElement('canvas', 'canvas', {
    position: 'absolute',
    inset: '0',
    width: '100%',
    height: '100%',
    outlineOffset: '-2px',
    userSelect: 'none'
  });
  canvas.setAttribute('role', 'application');
  canvas.setAttribute('aria-label', label);
  return canvas;
}
