import {Vector3} from '@math.gl/core';
import {isNumbers, type Numbers} from '../commands/numbers';
import {checkFinitePosition, checkOptions, describe, type OptionKinds} from '../commands/options';
import {EARTH, type Chart, type Place} from '../geo/chart';
import {WGS84} from '../geo/wgs84';
import type {View} from '../visibility/view';
import {checkViewer, type Viewer} from './viewer';

/** Where an anchor holds its element. */
export interface AnchorOptions {
  /** In world space, as `fromDegrees` gives. */
  position: Numbers;
  /** The point of the element that lies there, as shares of its width and height. Default `[0.5, 1]`. */
  origin?: readonly [x: number, y: number];
  /** Whether the position's height counts from the ground. Default false. */
  clampToGround?: boolean;
}

const OPTIONS: OptionKinds<AnchorOptions> = {
  position: 'other',
  origin: 'other',
  clampToGround: 'boolean'
};

/** The inline styles that an anchor takes over. `transform` stays the page's own. */
const STYLES = ['position', 'left', 'top', 'translate', 'visibility'] as const;

/** Metres by which a line of sight may dip under the surface, which absorbs rounding. */
const TOLERANCE = 0.5;

const anchors = new WeakMap<HTMLElement, Anchor>();

/** Holds an HTML element over a place in the world, and hides it behind the camera or the planet. */
export class Anchor {
  /** What it holds. */
  readonly element: HTMLElement;

  private readonly viewer: Viewer;
  private readonly origin: readonly number[];
  private readonly clampToGround: boolean;
  private readonly ownStyles: Record<string, string>;
  private readonly stopWatching: () => void;
  private point = new Vector3();
  private place: Place = [];
  private isShown = false;

  /** Moves `element` into the viewer, and out of any anchor that it had. */
  constructor(viewer: Viewer, element: HTMLElement, options: AnchorOptions) {
    checkOptions('Anchor', options, OPTIONS);
    this.viewer = checkViewer('Anchor', viewer);
    if (!element?.style || element.nodeType !== 1) {
      throw new TypeError(`Anchor: the element is ${describe(element)}. Pass an HTML element.`);
    }
    if (element.contains(viewer.element)) {
      throw new RangeError('Anchor: the element holds the viewer. Pass the one to lay over it.');
    }
    const {position, origin = [0.5, 1], clampToGround = false} = options ?? {};
    if (!(isNumbers(origin) && Number.isFinite(origin[0] + origin[1]))) {
      throw new TypeError(
        `Anchor: \`origin\` is ${describe(origin)}. Use two numbers, such as [0.5, 1] for the middle of the bottom edge.`
      );
    }
    this.element = element;
    this.origin = [origin[0], origin[1]];
    this.clampToGround = clampToGround;
    this.position = position;

    const {style} = element;
    anchors.get(element)?.letGo();
    anchors.set(element, this);
    this.ownStyles = Object.fromEntries(STYLES.map((name) => [name, style[name]]));
    Object.assign(style, {position: 'absolute', left: '0', top: '0', visibility: 'hidden'});
    // A child of `<farplane-globe>` stays where the page's style sheets reach it.
    if ((element.assignedSlot ?? element).parentNode !== viewer.element)
      viewer.element.append(element);
    this.stopWatching = viewer.scene.on('render', this.follow);
    viewer.signal.addEventListener('abort', this.follow);
    this.follow();
  }

  /** The place, in world space. Assign to it to move the element, which takes no frame. */
  get position(): Vector3 {
    return this.point.clone();
  }
  set position(value: Numbers) {
    checkFinitePosition('Anchor', value);
    this.point = new Vector3(value[0], value[1], value[2]);
    this.place = EARTH.placeOf(value);
    this.follow();
  }

  /** False while the place is behind the camera or the planet, before the first frame, and once removed. */
  get visible(): boolean {
    return this.isShown;
  }

  /** Takes the element off the page, with the styles that it came with. Safe more than once. */
  remove(): void {
    if (anchors.get(this.element) !== this) return;
    this.letGo();
    this.element.remove();
  }

  private letGo(): void {
    anchors.delete(this.element);
    this.stopWatching();
    this.viewer.signal.removeEventListener('abort', this.follow);
    this.isShown = false;
    Object.assign(this.element.style, this.ownStyles);
  }

  /** Goes by the frame on screen, which the camera may have left, and so reads no layout. */
  private readonly follow = (): void => {
    if (anchors.get(this.element) !== this) return;
    const {visible, list, offers} = this.viewer.scene.shownFrame;
    const {view} = visible;
    const chart = list.chart ?? EARTH;
    const ground = this.clampToGround ? offers.ground : undefined;
    const [longitude, latitude] = [this.place[0], this.place[1]];
    const height = this.place[2] + (ground?.heightAt(longitude, latitude) || 0);
    const {origin, up} = chart.frameAt([longitude, latitude, height]);
    const drawnAt = list.chart || ground ? origin : this.point;
    const isHidden =
      offers.minimumHeight !== undefined && isBehindPlanet(view, chart, {drawnAt, up, height});
    const hasPicture = view.version > 0 && !this.viewer.destroyed;
    const pixel = hasPicture && !isHidden ? view.project(drawnAt) : undefined;

    const {style} = this.element;
    this.isShown = pixel !== undefined;
    style.visibility = pixel ? this.ownStyles.visibility : 'hidden';
    if (!pixel) return;
    style.translate = pixel
      .map((pixels, axis) => `calc(${pixels.toFixed(2)}px - ${100 * this.origin[axis]}%)`)
      .join(' ');
  };
}

/** Whether the line of sight to a point dips below sea level, and below both of its own ends. */
function isBehindPlanet(
  view: View,
  chart: Chart,
  {drawnAt, up, height}: {drawnAt: Vector3; up: Vector3; height: number}
): boolean {
  if (chart.bend === 0) return false;
  const toEye = new Vector3().copy(view.eye).subtract(drawnAt);
  const distance = toEye.len();
  if (view.orthographic) toEye.copy(view.forward).negate();
  // A line that leaves a sphere's surface at a dip is lowest after radius × sin(dip).
  const toLowest = -toEye.normalize().dot(up) * (WGS84.equatorialRadius / chart.bend + height);
  if (toLowest <= 0 || toLowest >= distance) return false;
  const lowest = chart.placeOf(toEye.scale(toLowest).add(drawnAt))[2];
  return lowest < Math.min(0, height, chart.placeOf(view.eye)[2]) - TOLERANCE;
}
