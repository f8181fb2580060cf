import type {DrawCommand, LevelOfDetail} from '../commands/draw-command';
import type {Geometry} from '../commands/geometry';
import {planeOutsideBox, transformBox, writeBox, type BoxVolume} from './bounds';
import {BACKDROP, HAS_BOX, HAS_LEVELS, HAS_TAGS, OVERLAY, UNCULLED} from './flags';
import {sourceOf} from './placed-command';
import type {Placement} from './placement';
import type {View} from './view';
import type {VisibilitySettings} from './visibility-settings';

export type Verdict = 'drawn' | 'masked' | 'outside-frustum' | 'behind-horizon' | 'too-small';

const NO_TAGS: readonly string[] = [];

/** Makes the tests that follow the sphere test, one candidate at a time, and measures survivors. */
export class Judge {
  /** In: the candidate's sphere, in world space. */
  readonly sphere = new Float64Array(4);
  /** Out: the eye depth of its centre, of its nearest point and of its farthest. */
  readonly depths = new Float64Array(3);
  /** In: its geometry. Out: that of its level of detail. */
  geometry!: Geometry;
  /** In: its levels of detail, and the one last drawn or -1. Out: the one to draw. */
  levels: readonly LevelOfDetail[] | undefined;
  level = -1;
  /** Out: the plane that a box is outside of. */
  plane = -1;
  /** False for a view that is never shown, which must not move the hysteresis of one that is. */
  remembersLevels = true;
  /** Set for a light's view: the camera whose distances decide sizes and levels of detail. */
  castsFor: View | undefined;
  private readonly box = new Float64Array(12);
  // Settings are accessors, so the ones that every candidate needs are copied.
  private skipDistance = Infinity;
  private skipScreenSize = 0;
  private keepWorldSize = 0;
  private hysteresis = 0;
  private hiddenTags: readonly string[] = [];

  constructor(
    private readonly view: View,
    private readonly settings: VisibilitySettings
  ) {}

  /** Whether even a plain command with a sphere may be turned away. */
  get testsEverySphere(): boolean {
    return this.view.horizon.active || this.skipDistance < Infinity;
  }

  begin(): void {
    this.skipDistance = this.settings.skipDistance;
    this.skipScreenSize = this.settings.skipScreenSize;
    this.keepWorldSize = this.settings.keepWorldSize;
    this.hysteresis = this.settings.hysteresis;
    this.hiddenTags = this.settings.hiddenTags;
  }

  /** Judges a command in world space, whose sphere is set. */
  judgeCommand(flags: number, command: DrawCommand): Verdict {
    this.geometry = command.geometry;
    if (!(flags & HAS_LEVELS)) return this.judge(flags, command, undefined);
    const source = sourceOf(command);
    this.levels = command.levelsOfDetail;
    this.level = source.level;
    const verdict = this.judge(flags, command, undefined);
    if (this.remembersLevels) source.level = this.level;
    return verdict;
  }

  /** `command` is read only for tags and boxes, and is in `placement`'s space if given. */
  judge(flags: number, command: DrawCommand, placement: Placement | undefined): Verdict {
    const {sphere, depths, view} = this;
    if (flags & HAS_TAGS && this.isMasked(command)) return 'masked';
    const {eye, forward} = view;
    const depth =
      (sphere[0] - eye[0]) * forward[0] +
      (sphere[1] - eye[1]) * forward[1] +
      (sphere[2] - eye[2]) * forward[2];
    depths[0] = depth;
    depths[1] = depth - sphere[3];
    depths[2] = depth + sphere[3];
    if (flags & (UNCULLED | OVERLAY | BACKDROP)) return 'drawn';

    if (flags & HAS_BOX && !this.fitBox(command, placement)) return 'outside-frustum';
    const verdict = this.judgeSphere();
    if (verdict !== 'drawn') return verdict;
    if (flags & HAS_LEVELS && !this.chooseLevel()) return 'too-small';
    return 'drawn';
  }

  /** The tests that need only its sphere and geometry. */
  judgeSphere(): Verdict {
    const {horizon} = this.view;
    if (horizon.active && horizon.hides(this.sphere)) return 'behind-horizon';
    return this.skipDistance < Infinity && this.isTooSmall() ? 'too-small' : 'drawn';
  }

  private isMasked({tags = NO_TAGS, castShadow}: DrawCommand): boolean {
    if (castShadow === 'only' && !this.castsFor) return true;
    for (let i = 0; i < this.hiddenTags.length; i++) {
      if (tags.includes(this.hiddenTags[i])) return true;
    }
    return false;
  }

  /** Tests the box itself, and takes the tighter depths from it. */
  private fitBox(command: DrawCommand, placement: Placement | undefined): boolean {
    const {box, depths} = this;
    const {forward, planes} = this.view;
    writeBox(command.boundingVolume as BoxVolume, box);
    if (placement) transformBox(box, placement.matrix);
    this.plane = planeOutsideBox(box, planes);
    let reach = 0;
    for (let at = 3; at < 12; at += 3) {
      reach += Math.abs(box[at] * forward[0] + box[at + 1] * forward[1] + box[at + 2] * forward[2]);
    }
    depths[1] = depths[0] - reach;
    depths[2] = depths[0] + reach;
    return this.plane < 0;
  }

  /** The distance to the centre (0), and the diameter on screen (1). */
  private readonly size = new Float64Array(2);

  private measure(): Float64Array {
    const {sphere, size} = this;
    const view = this.castsFor ?? this.view;
    const x = sphere[0] - view.eye[0];
    const y = sphere[1] - view.eye[1];
    const z = sphere[2] - view.eye[2];
    size[0] = (view.planDistance || Math.sqrt(x * x + y * y + z * z)) / view.detail;
    const divisor = view.orthographic ? 1 / view.detail : size[0];
    size[1] = (sphere[3] * view.height) / view.halfHeight / divisor;
    return size;
  }

  private isTooSmall(): boolean {
    const size = this.measure();
    return (
      size[0] >= this.skipDistance &&
      size[1] < this.skipScreenSize &&
      2 * this.sphere[3] <= this.keepWorldSize &&
      // A point's size on screen has nothing to do with its bounds.
      this.geometry.topology !== 'point-list'
    );
  }

  private chooseLevel(): boolean {
    const {levels = [], level: last, hysteresis} = this;
    const size = this.measure();
    let level = 0;
    for (; level < levels.length; level++) {
      // Each threshold moves away from the level last drawn.
      const bias = last < 0 ? 1 : level < last ? 1 - hysteresis : 1 + hysteresis;
      const next = levels[level];
      const isPassed =
        'distance' in next ? size[0] >= next.distance * bias : size[1] * bias < next.screenSize;
      if (!isPassed) break;
    }
    this.level = level;
    const geometry = level === 0 ? this.geometry : levels[level - 1].geometry;
    if (geometry) this.geometry = geometry;
    return geometry !== undefined;
  }
}
