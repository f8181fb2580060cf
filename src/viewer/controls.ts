import {clamp} from '@math.gl/core';
import {prefersReducedMotion} from '../camera/reduced-motion';
import {canvasPoint, clickSlop} from './canvas-point';
import type {CameraRig} from './motion/camera-rig';
import type {DragMode, PointerSample} from './motion/gestures';
import {DOUBLE_CLICK_TIME, Glide, WHEEL_TIME} from './motion/glide';
import {HeldKeys, keyMotion} from './motion/held-keys';
import {PointerTracker} from './motion/pointer-tracker';

/** How a viewer's controls behave. Each is also a property of `viewer.controls`. */
export interface ControlsOptions {
  /** Whether mouse, touch and keys move the camera. If not, they scroll the page. Default true. */
  enabled?: boolean;
  /** Whether the globe runs on after a throw. Default true. */
  inertia?: boolean;
  /** Whether a double click zooms in, or out with Shift. Default true. */
  doubleClickZoom?: boolean;
  /** Whether the camera is kept above the ground, whatever moves it. Default true. */
  collision?: boolean;
}

/** @internal What the controls work with. */
export interface ControlsHost {
  readonly canvas: HTMLCanvasElement;
  readonly rig: CameraRig;
  /** Aborts when the viewer is destroyed. */
  readonly signal: AbortSignal;
  /** Asks for a call of `advance` in the next animation frame. */
  wake(): void;
}

/** One notch of a wheel is 100 pixels, and zooms by this factor. */
const ZOOM_PER_NOTCH = 1.35;
const PIXELS_PER_DELTA_MODE = [1, 33, 300];

/** A pinch on a trackpad arrives as Ctrl and a wheel, with deltas a third the size. */
const TRACKPAD_PINCH_GAIN = 3.3;
const DOUBLE_CLICK_ZOOM = 3;

/** The mouse, touch and keyboard controls of a viewer. */
export class Controls {
  /** Whether the globe runs on after a throw. Default true. */
  inertia: boolean;
  /** Whether a double click zooms in, or out with Shift. Default true. */
  doubleClickZoom: boolean;

  private readonly host: ControlsHost;
  private readonly pointers: PointerTracker;
  private readonly glide: Glide;
  private readonly keys: HeldKeys;
  private listening = true;
  private shape = 0;

  /** @internal */
  constructor(host: ControlsHost, options: ControlsOptions) {
    this.host = host;
    this.pointers = new PointerTracker(host.rig);
    this.glide = new Glide(host.rig);
    this.keys = new HeldKeys(host.rig);
    this.enabled = options.enabled ?? true;
    this.inertia = options.inertia ?? true;
    this.doubleClickZoom = options.doubleClickZoom ?? true;
    host.rig.collision = options.collision ?? true;

    this.listen('pointerdown', (event) => this.onPointerDown(event));
    this.listen('pointermove', (event) => this.onPointerMove(event));
    this.listen('pointerup', (event) => this.onPointerUp(event));
    this.listen('pointercancel', (event) => this.pointers.release(event.pointerId, Infinity));
    this.listen('contextmenu', (event) => event.preventDefault());
    this.listen('wheel', (event) => this.onWheel(event));
    this.listen('dblclick', (event) => this.onDoubleClick(event));
    this.listen('keydown', (event) => this.onKeyDown(event));
    this.listen('keyup', (event) => this.keys.release(event.code || event.key, secondsOf(event)));
    this.listen('blur', () => this.keys.clear());
  }

  /** Whether mouse, touch and keys move the camera. Switching off ends a drag at once. Default true. */
  get enabled(): boolean {
    return this.listening;
  }
  set enabled(value: boolean) {
    this.listening = value;
    this.host.canvas.style.touchAction = value ? 'none' : 'auto';
    this.host.canvas.tabIndex = value ? 0 : -1;
    if (!value) this.letGo();
  }

  /** Whether the camera is kept above the ground, whatever moves it. Default true. */
  get collision(): boolean {
    return this.host.rig.collision;
  }
  set collision(value: boolean) {
    this.host.rig.collision = value;
    this.host.wake();
  }

  /** @internal Moves on to `time`, in seconds of `performance.now()`. True while there is more to come. */
  advance(time: number): boolean {
    this.followShape();
    const gliding = this.glide.advance(time);
    return this.keys.advance(time) || gliding;
  }

  /** @internal Scales the distance to the middle of the picture, as a double click there does. */
  zoomBy(factor: number): void {
    this.followShape();
    const at = {...this.host.rig.centre, time: performance.now() / 1000};
    this.zoom(at, factor, DOUBLE_CLICK_TIME);
  }

  private letGo(): void {
    this.pointers.clear();
    this.glide.stop();
    this.keys.clear();
  }

  /** A change of the scene's mode ends whatever the user was doing. */
  private followShape(): void {
    if (this.shape !== this.host.rig.shape) this.letGo();
    this.shape = this.host.rig.shape;
  }

  private listen<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => unknown
  ): void {
    const {canvas, signal} = this.host;
    const onEvent = (event: HTMLElementEventMap[Type]): void => {
      this.followShape();
      if (this.listening) listener(event);
    };
    canvas.addEventListener(type, onEvent, {signal, passive: false});
  }

  private sample(event: MouseEvent): PointerSample {
    return {...canvasPoint(this.host.canvas, event), time: secondsOf(event)};
  }

  private onPointerDown(event: PointerEvent): void {
    if (event.button > 2) return;
    const {canvas} = this.host;
    // Otherwise the middle button starts the browser's own scrolling, and Shift selects text.
    if (event.button === 1 || event.shiftKey) event.preventDefault();
    canvas.focus({preventScroll: true, focusVisible: false});
    // The browser knows no pointer that a script made up, and refuses to capture it.
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    // A first finger means that no other is down, whatever was missed.
    if (event.isPrimary) this.pointers.clear();
    this.glide.stop();
    this.pointers.press(event.pointerId, this.sample(event), {
      mode: dragMode(event),
      slop: clickSlop(event)
    });
  }

  private onPointerMove(event: PointerEvent): void {
    if (!this.pointers.has(event.pointerId)) return;
    // A dialog or a switch of windows can swallow the release.
    if (event.isTrusted && event.buttons === 0) this.pointers.release(event.pointerId, Infinity);
    else this.pointers.move(event.pointerId, this.sample(event));
  }

  private onPointerUp(event: PointerEvent): void {
    const velocity = this.pointers.release(event.pointerId, secondsOf(event));
    if (!velocity || !this.inertia || prefersReducedMotion()) return;
    this.glide.throw(velocity, secondsOf(event));
    this.host.wake();
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const gain = event.ctrlKey ? TRACKPAD_PINCH_GAIN : 1;
    const pixels = event.deltaY * PIXELS_PER_DELTA_MODE[event.deltaMode] * gain;
    if (!pixels) return;
    this.zoom(this.sample(event), ZOOM_PER_NOTCH ** clamp(pixels / 100, -10, 10), WHEEL_TIME);
  }

  private onDoubleClick(event: MouseEvent): void {
    if (!this.doubleClickZoom) return;
    const factor = DOUBLE_CLICK_ZOOM ** (event.shiftKey ? 1 : -1);
    this.zoom(this.sample(event), factor, DOUBLE_CLICK_TIME);
  }

  private zoom(at: PointerSample, factor: number, easing: number): void {
    this.glide.zoomBy(at, factor, {time: at.time, easing: prefersReducedMotion() ? 0 : easing});
    this.host.wake();
  }

  private onKeyDown(event: KeyboardEvent): void {
    // While Command is down, macOS reports no release of any other key.
    if (event.metaKey) this.keys.clear();
    const motion = keyMotion(event.key, event.shiftKey);
    if (!motion || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.glide.stop();
    this.keys.press(event.code || event.key, motion, secondsOf(event));
    this.host.wake();
  }
}

function dragMode(event: PointerEvent): DragMode {
  if (event.altKey) return 'look';
  return event.button > 0 || event.shiftKey || event.ctrlKey ? 'orbit' : 'pan';
}

function secondsOf(event: Event): number {
  return event.timeStamp / 1000;
}
