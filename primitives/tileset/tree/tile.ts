import type {Matrix4} from 'farplane';
import type {Cached} from '../../streaming/memory-cache';
import {withoutQuery} from '../../streaming/urls';
import type {Content} from '../drawing/content';
import type {TileDescription} from './description';
import {placeVolume, scaleOf, type Volume} from './volumes';

/** What the tiles of one tileset share. */
export interface Tree {
  /** World from tileset. It is another object whenever the tileset has moved. */
  readonly worldFromTileset: Matrix4;
  report(error: Error): void;
  /** Frees what a tile holds, and stops it from loading. */
  unload(tile: Tile): void;
}

/** Where a tile is in the world. */
export interface Placement {
  readonly worldFromTileset: Matrix4;
  readonly worldFromTile: Matrix4;
  readonly volume: Volume;
  readonly requestVolume: Volume | undefined;
  /** In the world's metres. */
  readonly geometricError: number;
}

/** Traversal recurses, through the tiles of external tilesets too. */
const MAX_DEPTH = 256;
const NONE: readonly never[] = [];

/** A node of the tree, and what has been loaded for it. */
export class Tile implements Cached {
  state: 'unloaded' | 'loading' | 'loaded' | 'failed';
  contents: readonly Content[] = NONE;
  bytes = 0;
  lastUsed = -1;
  /** The highest is fetched first. */
  priority = 0;
  /** Whether its content has turned out to be more of the tree: a tileset or a subtree. */
  isLink = false;
  readonly depth: number;
  /** Whether its children are drawn with it, and not in its place. */
  readonly adds: boolean;
  private linked: readonly TileDescription[] = NONE;
  private opened: readonly Tile[] | undefined = undefined;
  private placed: Placement | undefined = undefined;

  constructor(
    readonly description: TileDescription,
    private readonly tree: Tree,
    readonly parent?: Tile
  ) {
    const {contents, refine} = description;
    this.state = contents.length > 0 ? 'unloaded' : 'loaded';
    this.depth = parent ? parent.depth + 1 : 0;
    this.adds = refine ? refine === 'ADD' : (parent?.adds ?? false);
  }

  /** Whether it is known to have nothing to draw. */
  get isEmpty(): boolean {
    return this.state === 'failed' || (this.state === 'loaded' && this.contents.length === 0);
  }

  /** Whether it gives way to its children. */
  get isReplaced(): boolean {
    return !this.adds && !this.isLink && !this.isEmpty;
  }

  /** The ancestor that it helps to replace, and that is drawn for as long as it cannot be. */
  get standIn(): Tile | undefined {
    let {parent} = this;
    while (parent?.isEmpty) parent = parent.parent;
    return parent?.isReplaced ? parent : undefined;
  }

  get placement(): Placement {
    if (this.placed?.worldFromTileset === this.tree.worldFromTileset) return this.placed;
    const {worldFromTileset} = this.tree;
    const {transform, volume, requestVolume, geometricError} = this.description;
    const above = this.parent?.placement.worldFromTile ?? worldFromTileset;
    const worldFromTile = transform ? above.clone().multiplyRight(transform) : above;
    return (this.placed = {
      worldFromTileset,
      worldFromTile,
      volume: placeVolume(volume, worldFromTile, worldFromTileset),
      requestVolume: requestVolume && placeVolume(requestVolume, worldFromTile, worldFromTileset),
      geometricError: geometricError * scaleOf(worldFromTile)
    });
  }

  /** Its children, which are made when they are first asked for. */
  get children(): readonly Tile[] {
    if (this.opened) return this.opened;
    const {description, tree} = this;
    const listed = description.children?.((error) => tree.report(error)) ?? NONE;
    const all = [...listed, ...this.linked];
    if (this.depth + 1 >= MAX_DEPTH && all.splice(0).length > 0) {
      const url = withoutQuery(description.file.url);
      tree.report(new Error(`the tiles of ${url} go more than ${MAX_DEPTH} deep, and are cut off`));
    }
    return (this.opened = all.map((child) => new Tile(child, tree, this)));
  }

  /** Whether its children have been made, so that any of them can be loaded. */
  get isOpen(): boolean {
    return this.opened !== undefined;
  }

  /** Takes the roots of the tilesets or the subtree that its content turned out to be. */
  link(roots: readonly TileDescription[]): void {
    if (roots.length === 0 && !this.isLink) return;
    this.close();
    this.linked = roots;
    this.isLink = roots.length > 0;
  }

  evict(): void {
    for (const content of this.contents) content.dispose();
    this.contents = NONE;
    this.bytes = 0;
    if (this.description.contents.length > 0) this.state = 'unloaded';
    this.link(NONE);
  }

  /** Unloads and forgets all that is below it. */
  close(): void {
    for (const child of this.opened ?? NONE) {
      child.close();
      this.tree.unload(child);
    }
    this.opened = undefined;
  }
}
