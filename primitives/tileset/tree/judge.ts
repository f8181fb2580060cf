import type {FrameState} from 'farplane';
import type {Tile} from './tile';
import {contains, radiusOf} from './volumes';

/** What a frame draws. */
export interface Selection {
  readonly tiles: Tile[];
  /** Tiles that failed, in whose place a part of an ancestor is drawn. */
  readonly gaps: Tile[];
}

/** Whether a tile is the empty root of an external tileset that takes another tile's place. */
function leavesHole({isEmpty, parent, description}: Tile): boolean {
  return isEmpty && !!parent?.parent?.isReplaced && parent.description.file !== description.file;
}

/** Says how much detail a frame needs, whether or not a tile is in view. */
export class Judge {
  /** Of the tile that was last measured: metres from the camera, and the pixels of a metre there. */
  distance = 0;
  pixelsPerMetre = 0;

  constructor(
    readonly frameState: FrameState,
    /** In CSS pixels. */
    private readonly maxError: number,
    /** The error, in metres, of drawing nothing at all. */
    private readonly tilesetError: number
  ) {}

  /** Measures a tile whose parent is refined, and says whether it is worth drawing. */
  wants(tile: Tile): boolean {
    const {volume} = tile.placement;
    this.distance = this.frameState.distanceTo(volume);
    this.pixelsPerMetre = this.frameState.screenSpaceError(1, this.distance);
    if (!this.mayRequest(tile)) return false;
    const {parent} = tile;
    // Many tilesets understate their error, so one is not dropped while it is large on screen.
    if (!parent) return this.shows(Math.max(this.tilesetError, 2 * radiusOf(volume)));
    // A tile that is added to may be fine enough at its far side, though not at its near one.
    return !parent.adds || parent.isLink || this.shows(parent.placement.geometricError);
  }

  /** Whether the tile that was last measured needs its children. */
  refines(tile: Tile): boolean {
    const mustRefine = tile.isLink || leavesHole(tile);
    if (!mustRefine && !this.shows(tile.placement.geometricError)) return false;
    const {children} = tile;
    if (tile.isReplaced) for (const child of children) if (!this.mayRequest(child)) return false;
    return children.length > 0;
  }

  private shows(metres: number): boolean {
    return metres * this.pixelsPerMetre > this.maxError;
  }

  private mayRequest(tile: Tile): boolean {
    const volume = tile.description.requestVolume && tile.placement.requestVolume;
    return !volume || contains(volume, this.frameState.camera.position);
  }
}
