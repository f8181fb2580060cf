import {Texture} from 'farplane';

/** WebGL2 promises textures of this side. */
const MAX_WIDTH = 2048;
/** More runs than this are uploaded as one. */
const MAX_RUNS = 8;

/**
 * A few `vec4`s for each item, which a vertex hook reads with `itemTexel` of
 * shaders/vector/item-table.glsl. Only the texels that changed are uploaded.
 */
export class ItemTable {
  /** Four floats a texel. It is replaced as the table grows. */
  data = new Float32Array(0);
  private texture: Texture | undefined;
  private width = 0;
  /** The first texel and the end of each run that changed. */
  private readonly runs: number[] = [];

  constructor(readonly texelsPerItem: number) {}

  /** Makes room for some items and notes that they change. Returns where they start in `data`. */
  edit(first: number, count = 1): number {
    const start = first * this.texelsPerItem;
    const end = start + count * this.texelsPerItem;
    if (4 * end > this.data.length) this.grow(end);
    if (this.texture) this.note(start, end);
    return 4 * start;
  }

  /** The texture, with all edits. It is another one after the table has grown. */
  flush(): Texture {
    if (this.data.length === 0) this.grow(1);
    const {data, width, runs} = this;
    const height = data.length / 4 / width;
    this.texture ??= new Texture({data, width, height, filter: 'nearest', label: 'item table'});
    for (let i = 0; i < runs.length; i += 2) {
      const y = Math.floor(runs[i] / width);
      const rows = Math.ceil(runs[i + 1] / width) - y;
      const x = rows > 1 ? 0 : runs[i] % width;
      const columns = rows > 1 ? width : runs[i + 1] - runs[i];
      const start = 4 * (y * width + x);
      const texels = data.subarray(start, start + 4 * columns * rows);
      this.texture.update(texels, {x, y, width: columns, height: rows});
    }
    runs.length = 0;
    return this.texture;
  }

  /** Frees the GPU's copy. */
  dispose(): void {
    this.texture?.dispose();
    this.texture = undefined;
    this.runs.length = 0;
  }

  private note(start: number, end: number): void {
    const {runs} = this;
    let at = 0;
    while (at < runs.length && (start > runs[at + 1] || end < runs[at])) at += 2;
    if (at === 2 * MAX_RUNS) {
      runs.splice(0, at, Math.min(...runs), Math.max(...runs));
      at = 0;
    }
    runs[at] = Math.min(runs[at] ?? start, start);
    runs[at + 1] = Math.max(runs[at + 1] ?? end, end);
  }

  private grow(texels: number): void {
    const wanted = Math.max(texels, 16, (1.5 * this.data.length) / 4);
    this.width = Math.min(MAX_WIDTH, 2 ** Math.ceil(Math.log2(wanted / 8)));
    const data = new Float32Array(4 * this.width * Math.ceil(wanted / this.width));
    data.set(this.data);
    this.data = data;
    this.dispose();
  }
}

/** The red, green and blue of an item in a colour column as one float, for `unpackColor`. */
export function packRgb(colors: Uint8Array, index: number): number {
  return colors[4 * index] + 256 * colors[4 * index + 1] + 65_536 * colors[4 * index + 2];
}
