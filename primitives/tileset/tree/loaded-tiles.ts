import type {Judge, Selection} from './judge';
import type {Tile} from './tile';
import type {Volume} from './volumes';

/** Whether a volume, so many metres from the camera, matters to a pass. */
export type Interest = (volume: Volume, distance: number) => boolean;

/**
 * Selects the best of what is loaded under a tile, and leaves no trace: picks and shadows must
 * neither load nor disturb the traversal. Returns whether nothing is lacking.
 */
export function selectLoaded(
  tile: Tile,
  judge: Judge,
  matters: Interest,
  selection: Selection
): boolean {
  if (!judge.wants(tile) || !matters(tile.placement.volume, judge.distance)) return true;
  const {tiles, gaps} = selection;
  const isDrawable = tile.state === 'loaded' && !tile.isEmpty;
  if (tile.isOpen && judge.refines(tile)) {
    const [tileCount, gapCount] = [tiles.length, gaps.length];
    let isWhole = true;
    for (const child of tile.children) {
      if (!selectLoaded(child, judge, matters, selection)) isWhole = false;
    }
    if (tile.isEmpty || (tile.isReplaced && (isWhole || !isDrawable))) return isWhole;
    if (tile.isReplaced) [tiles.length, gaps.length] = [tileCount, gapCount];
  }
  if (isDrawable) tiles.push(tile);
  if (tile.state === 'failed') gaps.push(tile);
  return isDrawable || tile.isEmpty;
}
