import {Texture} from 'farplane';

/** As in `listTexel` of shaders/vector/texel-list.glsl. */
const ROW = 1024;
const KEPT_FLOATS = 2 ** 18;

/** A growing list of four floats an entry, to be read by a shader. */
export class TexelList {
  /** It is replaced as the list grows. */
  data = new Float32Array(4 * ROW);
  count = 0;

  /** Makes room for so many more texels, and returns `data`. */
  reserve(more: number): Float32Array {
    const length = 4 * (this.count + more);
    if (length > this.data.length) {
      const data = new Float32Array(2 * length);
      data.set(this.data);
      this.data = data;
    }
    return this.data;
  }

  push(x: number, y: number, z: number, w: number): void {
    const data = this.reserve(1);
    const at = 4 * this.count++;
    data[at] = x;
    data[at + 1] = y;
    data[at + 2] = z;
    data[at + 3] = w;
  }

  /** Empties it, and lets go of what one large job has needed. */
  clear(): void {
    this.count = 0;
    if (this.data.length > KEPT_FLOATS) this.data = new Float32Array(KEPT_FLOATS);
  }

  /** A copy of what it holds. */
  toTexture(label: string): Texture {
    const width = Math.min(this.count, ROW);
    const height = Math.ceil(this.count / ROW);
    const data = new Float32Array(4 * width * height);
    data.set(this.data.subarray(0, 4 * this.count));
    return new Texture({data, width, height, filter: 'nearest', label});
  }
}
