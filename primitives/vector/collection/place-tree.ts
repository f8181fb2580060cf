/** Cells stop splitting at about 20 m, so that items in one spot cannot split them for ever. */
const MAX_DEPTH = 20;

/** A square of longitude and latitude. */
export interface Cell {
  /** Its middle, in degrees. */
  readonly longitude: number;
  readonly latitude: number;
  /** Half its side, in degrees. */
  readonly reach: number;
}

interface Node<Chunk> extends Cell {
  readonly depth: number;
  chunk?: Chunk;
  children?: Node<Chunk>[];
}

/** A longitude from -180 to 180. */
export function wrapLongitude(longitude: number): number {
  return Math.abs(longitude) <= 180 ? longitude : longitude - 360 * Math.round(longitude / 360);
}

/**
 * Splits items by place: a quadtree whose leaves each have a chunk of the owner's making. It knows
 * no items. The owner splits a chunk that is too full, and files that chunk's items anew.
 */
export class PlaceTree<Chunk> {
  private root: Node<Chunk> = {longitude: 0, latitude: 0, reach: 180, depth: 0};
  private readonly nodes = new Map<Chunk, Node<Chunk>>();

  /** No cell with a chunk is wider than `maxSide` degrees. */
  constructor(
    private readonly createChunk: (cell: Cell) => Chunk,
    private readonly maxSide = 360
  ) {}

  get chunks(): IterableIterator<Chunk> {
    return this.nodes.keys();
  }

  /** The chunk for a place, which is made if there is none. */
  chunkAt(longitude: number, latitude: number): Chunk {
    const wrapped = wrapLongitude(longitude);
    let node = this.root;
    while (node.children || 2 * node.reach > this.maxSide) {
      node.children ??= quarter(node);
      node = node.children[(wrapped < node.longitude ? 0 : 1) + (latitude < node.latitude ? 0 : 2)];
    }
    if (!node.chunk) this.nodes.set((node.chunk = this.createChunk(node)), node);
    return node.chunk;
  }

  /** Drops a chunk and quarters its cell. Returns false, and does neither, if that is too small. */
  split(chunk: Chunk): boolean {
    const node = this.nodes.get(chunk);
    if (!node || node.depth >= MAX_DEPTH) return false;
    this.delete(chunk);
    node.children = quarter(node);
    return true;
  }

  /** Drops a chunk, such as an empty one. */
  delete(chunk: Chunk): void {
    const node = this.nodes.get(chunk);
    if (node) node.chunk = undefined;
    this.nodes.delete(chunk);
  }

  clear(): void {
    this.root.chunk = this.root.children = undefined;
    this.nodes.clear();
  }
}

function quarter<Chunk>({longitude, latitude, reach, depth}: Node<Chunk>): Node<Chunk>[] {
  return [0, 1, 2, 3].map((corner) => ({
    longitude: longitude + (corner & 1 ? reach : -reach) / 2,
    latitude: latitude + (corner & 2 ? reach : -reach) / 2,
    reach: reach / 2,
    depth: depth + 1
  }));
}
