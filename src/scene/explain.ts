import {CommandGroup} from '../commands/command-group';
import {DrawCommand} from '../commands/draw-command';
import {describe} from '../commands/options';
import type {Gpu} from '../gpu/gpu';
import {writeSphere} from '../visibility/bounds';
import {planeOutsideSphere} from '../visibility/cull-spheres';
import {BUNDLE, flagsOf, isCulled} from '../visibility/flags';
import {NOWHERE} from '../visibility/map/map-placer';
import {PlacedCommand, sourceOf} from '../visibility/placed-command';
import type {Placement} from '../visibility/placement';
import {PLANE_NAMES} from '../visibility/view';
import {BAD_BOUNDS_MESSAGE, messageOf} from './faults';
import type {Frame} from './frame';
import type {Primitive} from './frame-state';

const MESSAGES: Record<Reason, string> = {
  drawn: 'It was drawn.',
  'shader-failed': 'Its shader does not compile.',
  faulty: 'It has a fault.',
  'shader-pending': 'Its shader is still being compiled. Await scene.settled().',
  occluded: 'It is occluded by other commands.',
  'too-small': 'It is too small on screen, by scene.visibility or by its last level of detail.',
  masked:
    'It is masked by its tags: one is among scene.visibility.hiddenTags. Or it only casts a shadow.',
  'behind-horizon': 'It is behind the horizon.',
  'outside-frustum': 'It is outside the view.',
  'nothing-to-draw': 'It has nothing to draw.',
  'not-submitted':
    'It was not in the last frame. Add its primitive, return it from update(), check that its ' +
    'groups are shown, and draw a frame on a canvas that has a size.'
};

/** Why something was or was not drawn. */
export type Reason =
  | 'drawn'
  | 'shader-failed'
  | 'faulty'
  | 'shader-pending'
  | 'occluded'
  | 'too-small'
  | 'masked'
  | 'behind-horizon'
  | 'outside-frustum'
  | 'nothing-to-draw'
  | 'not-submitted';

/** What became of a command, a group or a primitive in the last frame drawn. */
export interface Explanation {
  drawn: boolean;
  /** Of several commands, that of the one that came closest to being drawn. */
  reason: Reason;
  /** The reason as a sentence. */
  message: string;
  /** The plane that it is outside of. */
  plane?: 'left' | 'right' | 'bottom' | 'top' | 'near' | 'far';
  /** How many frustums it was drawn in. */
  frustums?: number;
  /** For a group or a primitive: how many of its commands have each reason. */
  commands?: Partial<Record<Reason, number>>;
}

/** Stands for the item of a bundled member that is occluded. */
const OCCLUDED = -1;
const RANKING = Object.keys(MESSAGES);

function because(reason: Reason, details: Partial<Explanation> = {}): Explanation {
  return {drawn: reason === 'drawn', reason, message: MESSAGES[reason], ...details};
}

/** Explains a frame after the fact, by repeating its tests for the commands asked about. */
export class Explainer {
  /** By place in the order of submission. */
  private readonly items = new Map<number, number>();

  constructor(
    private readonly frame: Frame,
    private readonly gpu: Gpu | undefined
  ) {
    const {items} = frame.visible;
    const {ids, starts, ends, drawnEnds} = items.bundles;
    for (let item = 0; item < items.count; item++) {
      this.items.set(items.sequences[item], item);
      const placement = items.flags[item] & BUNDLE ? items.spaceOf(item).placement : undefined;
      if (!placement) continue;
      for (let at = starts[item]; at < ends[item]; at++) {
        this.items.set(placement.sequenceOf(ids[at]), at < drawnEnds[item] ? item : OCCLUDED);
      }
    }
  }

  explain(subject: DrawCommand | CommandGroup | Primitive): Explanation {
    if (subject instanceof DrawCommand) {
      return closest(this.explainAll((command) => command === subject)) ?? because('not-submitted');
    }
    if (subject instanceof CommandGroup) {
      const members = new Set(drawCommandsIn(subject));
      const all = this.explainAll((command) => members.has(command));
      return summarize(all, members.size > 0 ? 'not-submitted' : 'nothing-to-draw');
    }
    if (typeof subject?.update !== 'function') {
      throw new TypeError(
        `scene.explain: got ${describe(subject)}. Pass a command or a primitive.`
      );
    }
    const owner = this.frame.gathered.indexOf(subject);
    if (owner < 0) return because('not-submitted');
    const all = this.explainAll((_, index) => index === owner);
    const fault = this.frame.ownerFaults.get(owner);
    if (fault && all.length === 0) return because('faulty', {message: messageOf(fault)});
    return summarize(all, 'nothing-to-draw');
  }

  private explainAll(wanted: (command: DrawCommand, owner: number) => boolean): Explanation[] {
    const {list} = this.frame;
    const all: Explanation[] = [];
    for (let index = 0; index < list.count; index++) {
      const command = list.commands[index];
      const owner = list.owners[index];
      if (!wanted(sourceOf(command), owner)) continue;
      all.push(this.explainOne(command, list.sequences[index], owner, undefined));
    }
    for (const placement of list.placements.slice(0, list.placementCount)) {
      const {index, owner} = placement;
      if (placement.expanded) continue;
      index.group.members.forEach((member, id) => {
        if (!(member instanceof DrawCommand) || index.loose.has(id)) return;
        if (!wanted(member, owner)) return;
        all.push(this.explainOne(member, placement.sequenceOf(id), owner, placement));
      });
    }
    return all;
  }

  private explainOne(
    command: DrawCommand,
    sequence: number,
    owner: number,
    placement: Placement | undefined
  ): Explanation {
    const item = this.items.get(sequence);
    if (item !== undefined) return this.explainItem(item);
    try {
      const placed = placement ? new PlacedCommand(command).place(command, placement) : command;
      const rejection = this.explainRejection(placed);
      if (rejection) return rejection;
    } catch (error) {
      return because('faulty', {message: messageOf(error)});
    }
    const fault = this.frame.ownerFaults.get(owner);
    if (fault) return because('faulty', {message: messageOf(fault)});
    const message = 'It has changed since the last frame, or since its group was told of it.';
    return because('not-submitted', {message});
  }

  private explainItem(item: number): Explanation {
    const {items, queue} = this.frame.visible;
    if (item === OCCLUDED || items.occluded[item]) return because('occluded');
    const status = this.gpu?.programStatus(items.materials[item], items.geometries[item]);
    const fault = this.frame.itemFaults.get(item);
    if (fault) {
      return because(status === 'failed' ? 'shader-failed' : 'faulty', {message: messageOf(fault)});
    }
    if (status === 'pending') return because('shader-pending');
    const {edges, count} = queue.source.splits;
    let frustums = 0;
    for (
      let i = 0;
      i < count && !items.commandOf(item).overlay && !items.commandOf(item).backdrop;
      i++
    ) {
      const isIn =
        items.depths[item * 3 + 1] <= edges[i + 1] && items.depths[item * 3 + 2] >= edges[i];
      if (isIn) frustums++;
    }
    return because('drawn', {frustums});
  }

  private explainRejection(command: DrawCommand): Explanation | undefined {
    const {view, culler} = this.frame.visible;
    const {judge} = culler;
    if (command.geometry === NOWHERE) {
      const message =
        'It is centred deep inside the Earth, so it has no place on the map. Give its geometry a `map`.';
      return because('nothing-to-draw', {message});
    }
    if (command.geometry.indexCount === 0 || command.instances?.count === 0) {
      return because('nothing-to-draw');
    }
    if (!writeSphere(command, judge.sphere, 0) && isCulled(command)) {
      return because('faulty', {message: BAD_BOUNDS_MESSAGE});
    }
    const outside = isCulled(command) ? planeOutsideSphere(judge.sphere, 0, view.planes) : -1;
    const verdict =
      outside >= 0 ? 'outside-frustum' : judge.judgeCommand(flagsOf(command), command);
    if (verdict === 'drawn') return undefined;
    if (verdict !== 'outside-frustum') return because(verdict);
    // What is behind the eye is outside the sides too, and naming one of those would mislead.
    const isBehind = planeOutsideSphere(judge.sphere, 0, view.planes.subarray(16, 20)) >= 0;
    const plane = isBehind ? 'near' : PLANE_NAMES[outside >= 0 ? outside : judge.plane];
    const message =
      plane === 'near'
        ? 'It is outside the near plane: behind the camera, or closer than camera.near.'
        : `It is outside the ${plane} plane of the view.`;
    return because(verdict, {plane, message});
  }
}

function closest(all: Explanation[]): Explanation | undefined {
  let best = all.at(0);
  for (const each of all) {
    if (best && RANKING.indexOf(each.reason) < RANKING.indexOf(best.reason)) best = each;
  }
  return best;
}

function summarize(all: Explanation[], otherwise: Reason): Explanation {
  const commands: Explanation['commands'] = {};
  for (const {reason} of all) commands[reason] = (commands[reason] ?? 0) + 1;
  return {...(closest(all) ?? because(otherwise)), commands};
}

function* drawCommandsIn(group: CommandGroup): Generator<DrawCommand> {
  for (const member of group) {
    if (member instanceof DrawCommand) yield member;
    else if (member instanceof CommandGroup) yield* drawCommandsIn(member);
  }
}
