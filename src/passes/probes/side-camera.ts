import {Matrix4, Vector3} from '@math.gl/core';
import type {Capture} from '../../commands/capture';
import type {Numbers} from '../../commands/numbers';
import type {Chart} from '../../geo/chart';
import {isNearCentre} from '../../geo/region';
import type {RenderTarget} from '../../gpu/render-target';
import type {StageContext, World} from '../../pipeline/context';
import {BACKDROP, HAS_TAGS, OVERLAY} from '../../visibility/flags';
import {TagFilter} from '../../visibility/tag-filter';
import type {Viewpoint} from '../../visibility/view';
import type {VisibilitySettings} from '../../visibility/visibility-settings';
import {VisibleSet} from '../../visibility/visible-set';

/** One picture that a side camera takes. */
export interface Shot {
  /** Earth-fixed. */
  readonly lens: Viewpoint;
  readonly width: number;
  readonly height: number;
  readonly capture: Capture;
  readonly cameraTags: readonly string[];
  /** The probe whose face it is, if any: the picture is then light, without that probe's mirrors. */
  readonly probe?: object;
}

const motion = /* @__PURE__ */ new Matrix4();
const STILL = /* @__PURE__ */ new Matrix4();

/** What takes the things at an Earth-fixed position to where they are drawn. */
export function motionAt(position: Numbers, chart: Chart | undefined): Readonly<Matrix4> {
  if (!chart || isNearCentre(position)) return STILL;
  chart.writeMotion(position, motion);
  return motion;
}

/** Culls and draws the frame's commands for one camera after another, beside the scene's own. */
export class SideCamera {
  private readonly visible: VisibleSet;
  private readonly filters = new WeakMap<Capture, {all: TagFilter; backdrop: TagFilter}>();

  constructor({list, visibility}: World) {
    // What these two keep from frame to frame holds for one view.
    const own = {occlusion: {value: undefined}, reuseLists: {value: false}};
    this.visible = new VisibleSet(list, Object.create(visibility, own) as VisibilitySettings);
    this.visible.culler.judge.remembersLevels = false;
  }

  /** Lends the picture to `use`. */
  take(shot: Shot, context: StageContext, use: (scene: RenderTarget) => void): void {
    const {visible} = this;
    const {view} = visible;
    const {width, height, capture, cameraTags, probe} = shot;
    const {list, land} = context.world;
    view.set(onChart(shot.lens, list.chart), width, height);
    view.setHorizon(list.chart ? undefined : land.minimumHeight);
    view.detail = capture.detail;
    visible.invalidate();
    visible.build(this.testFor(shot));
    const framing = {x: 0, y: 0, width, height};
    context.drawCamera({visible, framing, cameraTags, antialias: context.antialias}, !!probe, use);
  }

  private testFor({capture, probe}: Shot): (item: number) => boolean {
    const {items} = this.visible;
    const filters = this.filters.get(capture) ?? {
      all: new TagFilter(capture.tags, capture.withoutTags),
      backdrop: new TagFilter([], capture.withoutTags)
    };
    this.filters.set(capture, filters);
    return (item) => {
      const flags = items.flags[item];
      if (flags & OVERLAY || (probe && items.materials[item].environment === probe)) return false;
      const filter = flags & BACKDROP ? filters.backdrop : filters.all;
      return filter.takes(flags & HAS_TAGS ? items.commandOf(item).tags : undefined);
    };
  }
}

function onChart(lens: Viewpoint, chart: Chart | undefined): Viewpoint {
  const moved = motionAt(lens.position, chart);
  if (moved === STILL) return lens;
  const turn = (axis: Numbers) => new Vector3(axis as number[]).transformAsVector(moved);
  const {fovy, near, far, orthographicHeight} = lens;
  return {
    ...{fovy, near, far, orthographicHeight},
    position: new Vector3(lens.position as number[]).transform(moved),
    direction: turn(lens.direction),
    up: turn(lens.up),
    right: turn(lens.right)
  };
}
