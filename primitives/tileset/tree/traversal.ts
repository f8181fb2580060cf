import * as library from '3d-tiles-renderer/core';
import type {Judge, Selection} from './judge';
import type {Tile} from './tile';

/** A tile as the library's traversal sees it. The library adds `internal` and `traversal`. */
interface Node {
  readonly tile: Tile;
  readonly parent: Node | null;
  /** Always less than its parent's, which turns off the library's own guesses from it. */
  readonly geometricError: number;
  refine: 'ADD' | 'REPLACE';
  /** Empty in a frame in which it is not refined. */
  children: Node[];
  /** The nodes of `known`, its tile's children when it was last refined. */
  below: Node[];
  known: readonly Tile[] | undefined;
  readonly internal: library.TileInternalData;
  readonly traversal: library.TileTraversalData;
}

/** What a subclass uses and the package's types leave out. Its version is pinned for that. */
interface Renderer {
  rootTileset: {root: Node} | null;
  rootLoadingState: number;
  errorTarget: number;
  lruCache: {scheduleUnload(): void};
  update(): void;
  preprocessNode(node: object, basePath: string, parent: Node | null): void;
}

/** Where the traversal sends what it finds. */
export interface TileNeeds {
  /** Keeps a tile in memory. */
  keep(tile: Tile): void;
  load(tile: Tile): void;
  report(error: Error): void;
}

/** A wrong geometric error can ask for billions of empty tiles. */
const MAX_VISITS = 100_000;
/** Puts a tile that is off screen behind all that are on it. */
const OFF_SCREEN_PRIORITY = 1e-9;
const NO_NODES: Node[] = [];

const {TilesRendererBase, LOADED, UNLOADED} = library as object as {
  TilesRendererBase: new () => Renderer;
  LOADED: number;
  UNLOADED: number;
};

/**
 * Chooses the tiles of a colour frame with the traversal of 3d-tiles-renderer, which swaps a tile
 * for its children only once they can all be drawn. The library loads and frees nothing here: its
 * caches are shared by the whole page, its queues wait for animation frames, and it tells content
 * by the file's extension.
 */
export class Traversal extends TilesRendererBase {
  private readonly visited: Node[] = [];
  private judge!: Judge;
  private hasOverflowed = false;

  constructor(
    root: Tile,
    private readonly needs: TileNeeds
  ) {
    super();
    this.rootTileset = {root: this.createNode(root, null)};
    this.rootLoadingState = LOADED;
    this.errorTarget = 1;
    this.lruCache = {scheduleUnload() {}};
  }

  select(judge: Judge, {tiles, gaps}: Selection): void {
    this.judge = judge;
    this.visited.length = 0;
    this.update();
    for (const node of this.visited) {
      const {tile, traversal} = node;
      if (isDrawn(node)) tiles.push(tile);
      const isGap = tile.state === 'failed' && traversal.inFrustum && node.children.length === 0;
      if (isGap && !isCovered(node)) gaps.push(tile);
    }
    if (this.visited.length < MAX_VISITS || this.hasOverflowed) return;
    this.hasOverflowed = true;
    this.needs.report(
      new Error(`one view needs over ${MAX_VISITS} tiles. Raise \`maxScreenSpaceError\``)
    );
  }

  /** Visits the branches that the last selection left out for being off screen. */
  forEachOffScreen(visit: (tile: Tile) => void): void {
    for (const node of this.visited) {
      const isBranch = !node.traversal.inFrustum && (node.parent?.traversal.inFrustum ?? true);
      if (isBranch && !isCovered(node)) visit(node.tile);
    }
  }

  /** The library calls this once a frame for each tile that it reaches, before it reads the tile. */
  calculateTileViewErrorWithPlugin(
    node: Node,
    target: {inView: boolean; error: number; distanceFromCamera: number}
  ): void {
    const {judge} = this;
    const {tile, internal} = node;
    const {isEmpty, placement} = tile;
    const isWanted = judge.wants(tile);
    const inView = isWanted && judge.frameState.isVisible(placement.volume);
    // The library loads every sibling. One is needed only where turning to it would bring back a
    // coarser tile.
    const matters = inView || (isWanted && tile.standIn !== undefined);
    const mayRefine = this.visited.push(node) < MAX_VISITS && (inView || (matters && isEmpty));
    const refines = mayRefine && judge.refines(tile);
    if (matters) this.needs.keep(tile);
    if (matters && tile.state !== 'loaded') {
      const blur = (tile.parent ?? tile).placement.geometricError * judge.pixelsPerMetre;
      tile.priority = (inView ? 1 : OFF_SCREEN_PRIORITY) * (blur + 1 / (1 + judge.distance));
    }

    node.children = refines ? this.childrenOf(node) : NO_NODES;
    // Shown as an external tileset, an empty tile is not ready before its children are.
    node.refine = isEmpty || tile.isReplaced ? 'REPLACE' : 'ADD';
    internal.hasUnrenderableContent = isEmpty && refines;
    internal.hasContent = internal.hasRenderableContent = matters && !isEmpty;
    internal.loadingState = isEmpty || tile.state === 'loaded' ? LOADED : UNLOADED;
    target.inView = inView;
    target.error = refines ? Infinity : 0;
    target.distanceFromCamera = judge.distance;
  }

  queueTileForDownload({tile}: Node): void {
    if (tile.state === 'unloaded') this.needs.load(tile);
  }

  // Children are made, tiles kept and the selection read above, so these have nothing left to do.
  ensureChildrenArePreprocessed(): void {}
  markTileUsed(): void {}
  invokeOnePlugin(): void {}
  invokeAllPlugins(): void {}

  private childrenOf(node: Node): Node[] {
    const {children} = node.tile;
    if (node.known !== children) node.below = children.map((tile) => this.createNode(tile, node));
    node.known = children;
    return node.below;
  }

  private createNode(tile: Tile, parent: Node | null): Node {
    const geometricError = -tile.depth;
    const node = {
      tile,
      parent,
      geometricError,
      refine: 'REPLACE',
      children: NO_NODES,
      below: NO_NODES,
      known: undefined,
      // The library makes this a getter that holds the tileset. Were it new, V8 would keep that
      // getter in a hidden class, and the tileset with it.
      cached: undefined
    };
    this.preprocessNode(node, '', parent);
    return node as object as Node;
  }
}

/** The library also calls an empty tile visible, where the traversal ends at it. */
function isDrawn({traversal, internal}: Node): boolean {
  return traversal.visible && internal.hasRenderableContent;
}

/** Whether an ancestor is drawn in a node's place. */
function isCovered(node: Node): boolean {
  for (let above = node.parent; above; above = above.parent) {
    if (isDrawn(above) && above.tile.isReplaced) return true;
  }
  return false;
}
