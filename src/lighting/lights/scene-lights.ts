import type {Chart} from '../../geo/chart';
import type {Lamp} from '../shadows/lamp-shadows';
import type {Light} from './light';
import {LightCollection} from './light-collection';
import {LightIndex} from './light-index';

/** What the lights cost in the last frame, for the scene's camera. */
export interface LightStats {
  /** The scene's own, and those that primitives offered. */
  total: number;
  /** Those that shone into the view. */
  visible: number;
  /** Those that would have, but for the budget. */
  dropped: number;
  /** Those that were packed anew for the GPU. */
  packed: number;
  /** The most that any pixel looked at. */
  longestList: number;
}

/** What the rest of a scene sees of its lights. */
export class SceneLights {
  readonly collection: LightCollection;
  readonly index = new LightIndex();
  readonly stats: LightStats = {total: 0, visible: 0, dropped: 0, packed: 0, longestList: 0};

  constructor(onChange: () => void) {
    this.collection = new LightCollection(onChange);
  }

  /** Call it once the primitives have updated. It lists the lights that cast in `lamps`. */
  update(offered: readonly Light[], chart: Chart | undefined, lamps: Lamp[]): void {
    const {index, stats} = this;
    index.update(this.collection.toArray(), offered, chart);
    lamps.length = 0;
    for (const lamp of index.casting) lamps.push(lamp);
    stats.total = index.size;
    stats.visible = stats.dropped = stats.packed = stats.longestList = 0;
  }
}
