import {Texture} from 'farplane';

const FIRST_SIDE = 256;
/** WebGL2 promises half of this, so it is reached only where that does not hold what is in use. */
const MAX_SIDE = 4096;
/** The most texels that a sprite may have each way. */
export const MAX_SPRITE_SIDE = 2048;
/** Shelves come in steps of this many texels, so that sprites of about one height share them. */
const SHELF_STEP = 4;

/** Where a picture lies in an atlas, in texels. It moves when the atlas is repacked. */
export interface Sprite {
  x: number;
  y: number;
  readonly width: number;
  readonly height: number;
}

/** Straight-alpha sRGB texels. The outermost must be clear, or neighbours bleed into each other. */
export interface Bitmap {
  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
}

/** Rows of sprites in a square. */
class Shelves {
  private readonly open = new Map<number, {x: number; y: number}>();
  private bottom = 0;

  constructor(readonly side: number) {}

  /** Moves a sprite to a free spot, and returns whether there is one. */
  place(sprite: Sprite): boolean {
    const height = Math.ceil(sprite.height / SHELF_STEP) * SHELF_STEP;
    let shelf = this.open.get(height);
    if (!shelf || shelf.x + sprite.width > this.side) {
      if (this.bottom + height > this.side || sprite.width > this.side) return false;
      this.open.set(height, (shelf = {x: 0, y: this.bottom}));
      this.bottom += height;
    }
    Object.assign(sprite, shelf);
    shelf.x += sprite.width;
    return true;
  }
}

/** One texture for many pictures. When it is full, it drops those not in use, or grows. */
export class Atlas {
  texture = createTexture(FIRST_SIDE);
  /** Goes up whenever sprites have moved. */
  generation = 0;
  private shelves = new Shelves(FIRST_SIDE);
  private readonly sprites = new Map<string, Sprite>();

  constructor(private readonly listInUse: () => Iterable<Sprite | undefined>) {}

  get(key: string): Sprite | undefined {
    return this.sprites.get(key);
  }

  /** Returns `undefined` if what is in use leaves no room. */
  add(key: string, {data, width, height}: Bitmap): Sprite | undefined {
    const sprite = {x: 0, y: 0, width, height};
    if (!this.shelves.place(sprite) && !this.repack(sprite)) return undefined;
    this.texture.update(data, sprite);
    this.sprites.set(key, sprite);
    return sprite;
  }

  private repack(added: Sprite): boolean {
    const inUse = new Set(this.listInUse());
    const kept = [...this.sprites.values()].filter((sprite) => inUse.has(sprite));
    const all = [...kept, added].sort((a, b) => b.height - a.height);
    const area = all.reduce((sum, {width, height}) => sum + width * height, 0);
    // With half of it free, the next repacking is as far off as this one is costly.
    let side = FIRST_SIDE;
    while (side < MAX_SPRITE_SIDE && side * side < 2 * area) side *= 2;
    if (side * side < 1.4 * area) side = MAX_SIDE;
    for (; side <= MAX_SIDE; side *= 2) {
      const shelves = new Shelves(side);
      const moved = all.map((sprite) => ({...sprite}));
      if (!moved.every((sprite) => shelves.place(sprite))) continue;
      const texture = createTexture(side);
      all.forEach((sprite, i) => {
        if (sprite !== added) copy(this.texture, sprite, texture, moved[i]);
        Object.assign(sprite, moved[i]);
      });
      for (const [key, sprite] of this.sprites) if (!inUse.has(sprite)) this.sprites.delete(key);
      this.texture.dispose();
      this.texture = texture;
      this.shelves = shelves;
      this.generation++;
      return true;
    }
    return false;
  }
}

function createTexture(side: number): Texture {
  const data = new Uint8Array(4 * side * side);
  return new Texture({data, width: side, height: side, label: 'marker atlas'});
}

function copy(source: Texture, from: Sprite, target: Texture, to: Sprite): void {
  for (let row = 0; row < from.height; row++) {
    const start = 4 * ((from.y + row) * source.width + from.x);
    const texels = (source.data as Uint8Array).subarray(start, start + 4 * from.width);
    target.data?.set(texels, 4 * ((to.y + row) * target.width + to.x));
  }
}
