/** Makes each file of a tileset, by its name. */
export type MadeUpFiles = Map<string, () => Uint8Array<ArrayBuffer> | string>;

/** A `fetch` for `Tileset.load` that answers in place of a server. */
export function fetchFrom(files: MadeUpFiles): (url: string) => Promise<Response> {
  return (url) => {
    const file = files.get(url.slice(url.lastIndexOf('/') + 1))?.();
    return Promise.resolve(new Response(file, {status: file ? 200 : 404}));
  };
}

/** A tile of a quadtree over a square: its middle and its side are in metres. */
export interface Cell {
  level: number;
  x: number;
  y: number;
  side: number;
}

export function quartersOf({level, x, y, side}: Cell): Cell[] {
  return [0, 1, 2, 3].map((i) => ({
    level: level + 1,
    x: x + (i & 1 ? side : -side) / 4,
    y: y + (i & 2 ? side : -side) / 4,
    side: side / 2
  }));
}

/** The bounding volume of a cell, from the ground up to a height. */
export function volumeOf({x, y, side}: Cell, top: number): {box: number[]} {
  return {box: [x, y, top / 2, side / 2, 0, 0, 0, side / 2, 0, 0, 0, top / 2]};
}
