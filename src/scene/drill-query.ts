import type {DrawCommand} from '../commands/draw-command';
import type {FeatureIds} from '../gpu/submitter';
import type {PickCell, PickJob} from '../passes/pick';
import {transformSphere} from '../visibility/bounds';
import {planeOutsideSphere} from '../visibility/cull-spheres';
import type {Slice} from '../visibility/draw-queue';
import {PICKABLE} from '../visibility/flags';
import {DistinctHits} from './distinct-hits';
import {positionAt, type Candidates, type Hit, type PickList} from './pick-candidates';
import {nearestPixel, samplesAround, type PickQuery, type Samples} from './pick-queries';

/** The side of a target, in pixels. More cells than fit take several. */
const SHEET_SIZE = 1024;

/** Something that may lie under the point. Lower ranks are drawn later, and so lie on top. */
interface Suspect extends Pick<
  PickCell,
  'slice' | 'entry' | 'instance' | 'features' | 'showsLift'
> {
  rank: number;
  /** Its place among the suspects of the first round. */
  order: number;
  pickable: boolean;
  /** The search that it carries on. */
  search?: Search;
}

/** Some parts of a command with features, among which more may lie under the point. */
interface Search extends Pick<Suspect, 'instance' | 'rank' | 'order'> {
  first: number;
  end: number;
}

/** What a cell showed. It has no hit if it cannot be picked. */
interface Find {
  suspect: Suspect;
  /** Along the view direction, as drawn. */
  depth: number;
  hit: Hit | undefined;
  object: number;
}

/**
 * All that lies under a point, front to back. Each suspect is drawn into a cell of its own, so
 * one read answers for any depth of stack. A cell shows only one of a command's features, so the
 * rest are searched in further rounds. Those go by command, as other frames may come between.
 */
export function drillQuery(x: number, y: number, radius: number): PickQuery<Hit[]> {
  const finds: Find[] = [];
  let searches: Map<DrawCommand, Search[]> | undefined;
  return {
    nothing: [],
    get isUnfinished() {
      return !!searches?.size;
    },
    place: (size) => samplesAround(size, x, y, radius),
    plan(samples, list, candidates) {
      const all = listSuspects(list);
      const {items, view} = list.frame.visible;
      const forward = [...view.forward];
      // What is lifted takes a second cell, which tells its place in the stack.
      const suspects = (searches ? resume(searches, all, candidates) : all).flatMap((suspect) => {
        const {glsl} = items.materials[list.queue.entryItems[suspect.entry]];
        return glsl.vertex?.includes('.lift') ? [suspect, {...suspect, showsLift: true}] : suspect;
      });
      const perJob = Math.max(1, Math.floor(SHEET_SIZE / samples.columns)) ** 2;
      const jobs: PickJob[] = [];
      for (let first = 0; first < suspects.length; first += perJob) {
        jobs.push(layOut(suspects.slice(first, first + perJob), samples));
      }
      const decode = (pixels: Uint32Array[]): Hit[] => {
        const found = collect(jobs, pixels, suspects, candidates, forward);
        for (const find of found) finds.push(find);
        searches = searchesAfter(found);
        return frontToBack(finds);
      };
      return {jobs, decode};
    }
  };
}

function resume(
  searches: Map<DrawCommand, Search[]>,
  suspects: Suspect[],
  candidates: Candidates
): Suspect[] {
  return suspects.flatMap((suspect) => {
    if (!suspect.features) return [];
    const [firstId, parts] = suspect.features;
    return (searches.get(candidates.entries[suspect.entry].command) ?? [])
      .filter(({instance}) => instance === suspect.instance)
      .map((search): Suspect => {
        const {rank, order, first, end} = search;
        return {...suspect, rank, order, search, features: [firstId, parts, first, end]};
      });
  });
}

/** What is left of each range that had a find. Halving it keeps a deep stack to a few rounds. */
function searchesAfter(finds: Find[]): Map<DrawCommand, Search[]> {
  const searches = new Map<DrawCommand, Search[]>();
  // A command that lies in several frustums has a find in each, and they cut the same range.
  const ranges = new Map<DrawCommand, Map<Search | number, Find[]>>();
  for (const find of finds) {
    if (!find.hit || !find.suspect.features) continue;
    const byRange = ranges.get(find.hit.command) ?? new Map<Search | number, Find[]>();
    const key = find.suspect.search ?? find.suspect.instance;
    ranges.set(find.hit.command, byRange.set(key, [...(byRange.get(key) ?? []), find]));
  }
  for (const [command, byRange] of ranges) {
    const next: Search[] = [];
    for (const cuts of byRange.values()) {
      const {instance, rank, order, features} = cuts[0].suspect;
      const parts = cuts.map(({hit}) => (hit?.feature ?? -1) + 1).sort((a, b) => a - b);
      const [, , start, stop] = features as FeatureIds;
      let first = start;
      for (const end of [...parts, stop]) {
        const middle = first + Math.ceil((end - first) / 2);
        if (first < middle) next.push({instance, rank, order, first, end: middle});
        if (middle < end) next.push({instance, rank, order, first: middle, end});
        first = end + 1;
      }
    }
    if (next.length > 0) searches.set(command, next);
  }
  return searches;
}

function listSuspects(list: PickList): Suspect[] {
  const {queue} = list;
  const {items} = queue.source;
  const suspects: Suspect[] = [];
  // A clear of the colour leaves nothing of the layers before it.
  const firstLayer = queue.source.clearColors.findLastIndex((color) => color !== undefined) + 1;
  const slices = [...queue.slices.filter((slice) => slice.layer >= firstLayer), queue.overlay];
  for (const slice of slices) {
    const end = queue.batchStarts[slice.endBatch];
    for (let entry = queue.batchStarts[slice.firstBatch]; entry < end; entry++) {
      const item = queue.entryItems[entry];
      // What ignores depth lies on top of its layer, and among such the last drawn does.
      const isOnTop = slice.kind === 'overlay' || !items.materials[item].depthTest;
      const layer = slice.kind === 'overlay' ? queue.source.clearColors.length + 1 : slice.layer;
      const rank = -layer - (isOnTop ? (entry + 1) / (queue.entryCount + 1) : 0);
      const pickable = (items.flags[item] & PICKABLE) !== 0;
      const features = list.features.get(entry);
      for (const instance of instancesNear(list, item, slice)) {
        suspects.push({slice, entry, instance, features, rank, pickable, order: suspects.length});
      }
    }
  }
  return suspects;
}

/** The instances of an item whose bounds reach into the pick's frustum; -1 if it has none. */
function instancesNear(list: PickList, item: number, slice: Slice): number[] {
  const {items} = list.queue.source;
  const planes = list.planesFor(item);
  const {instances, matrix} = items.spaceOf(item);
  if (!instances) return [-1];
  const {bounds} = items.geometries[item];
  const isBounded = slice.kind === 'frustum' && !items.materials[item].glsl.vertex;
  const own = new Float64Array([bounds[0], bounds[1], bounds[2], bounds[6]]);
  const placement = new Float64Array(16);
  const sphere = new Float64Array(4);
  const near: number[] = [];
  for (let instance = 0; instance < instances.count; instance++) {
    instances.records.getMatrix(instance, placement);
    transformSphere(own, placement, sphere, 0);
    transformSphere(sphere, matrix, sphere, 0);
    if (!isBounded || planeOutsideSphere(sphere, 0, planes) < 0) near.push(instance);
  }
  return near;
}

function layOut(suspects: Suspect[], {columns: side, framing}: Samples): PickJob {
  const across = Math.ceil(Math.sqrt(suspects.length));
  const cells = suspects.map((suspect, index) => {
    const x = (index % across) * side;
    const y = Math.floor(index / across) * side;
    return {
      ...suspect,
      framing: {...framing, x: framing.x + x, y: framing.y + y},
      scissor: {x, y, width: side, height: side}
    };
  });
  return {width: across * side, height: Math.ceil(suspects.length / across) * side, cells};
}

function collect(
  jobs: PickJob[],
  pixels: Uint32Array[],
  suspects: Suspect[],
  candidates: Candidates,
  forward: number[]
): Find[] {
  const found: Find[] = [];
  let index = 0;
  jobs.forEach(({cells = [], width: stride}, job) => {
    const words = pixels[job];
    const isDrawn = (at: number): boolean => words.subarray(at, at + 4).some((word) => word !== 0);
    for (const {scissor} of cells) {
      const suspect = suspects[index++];
      // What cannot be picked hides the rest only where it covers the very point.
      const inset = suspect.pickable ? 0 : (scissor.width - 1) / 2;
      const first = (scissor.y + inset) * stride + scissor.x + inset;
      const at = nearestPixel({first, side: scissor.width - 2 * inset, stride}, isDrawn);
      if (at < 0) continue;
      const depth = positionAt(words, at).dot(forward);
      if (suspect.showsLift) {
        const last = found.at(-1);
        if (last?.suspect === suspects[index - 2]) last.depth = depth;
        continue;
      }
      const hit = candidates.hitAt(words, at);
      const object = hit ? candidates.objectOf(words[at]) : 0;
      found.push({suspect, depth, hit, object});
    }
  });
  return found;
}

function frontToBack(finds: Find[]): Hit[] {
  // At equal depths the one drawn last is on top. Among features, the first round found that.
  finds.sort(
    (a, b) =>
      a.suspect.rank - b.suspect.rank ||
      a.depth - b.depth ||
      b.suspect.order - a.suspect.order ||
      Number(!!a.suspect.search) - Number(!!b.suspect.search) ||
      (b.hit?.feature ?? -1) - (a.hit?.feature ?? -1)
  );
  const distinct = new DistinctHits();
  for (const {hit, object} of finds) {
    if (!hit) break;
    distinct.add(hit, object);
  }
  return distinct.hits;
}
