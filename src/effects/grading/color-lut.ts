import {describe} from '../../commands/options';
import {Texture} from '../../commands/texture';
import {isSavedText, textOf, type SavedText} from '../saved-text';
import {parseCube, type Cube, type CubeTable} from './cube';

/** Over the text of the largest table. */
const MAX_BYTES = 128 * 2 ** 20;
/** color-grading.glsl knows it too. */
const CURVE_ROW = 256;

/** A colour look-up table from a `.cube` file, for `colorGrading`. It maps sRGB to sRGB. */
export class ColorLut {
  /** The file's `TITLE`. */
  readonly title: string | undefined;
  /** @internal What a pipeline's file holds. */
  readonly text: string;
  /** @internal */
  readonly cube: Cube;
  /** @internal */
  readonly textures: Record<string, Texture> = {};

  /** Reads a file's text or bytes. Throws, with the line, on what is not a `.cube` file. */
  constructor(file: string | ArrayBuffer | ArrayBufferView, {label}: {label?: string} = {}) {
    const subject = label ? `ColorLut "${label}"` : 'ColorLut';
    if (!isSavedText(file)) {
      throw new TypeError(`${subject}: got ${describe(file)}. Use a .cube file's text or bytes.`);
    }
    checkSize(subject, file);
    this.text = textOf(file);
    const {title, curves, lattice} = (this.cube = parseCube(this.text, subject));
    this.title = title;
    if (curves) this.textures.grading_curves = curveTexture(curves);
    if (lattice) this.textures.grading_lattice = latticeTexture(lattice);
  }

  /** Fetches a `.cube` file, or reads one that a user chose. */
  static async load(
    from: string | URL | Blob,
    {signal}: {signal?: AbortSignal} = {}
  ): Promise<ColorLut> {
    if (from instanceof Blob) {
      return new ColorLut(await from.arrayBuffer(), {label: (from as Partial<File>).name});
    }
    const label = String(from).slice(0, 200);
    let bytes: ArrayBuffer;
    try {
      const response = await fetch(from, {signal});
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      bytes = await response.arrayBuffer();
    } catch (cause) {
      if (signal?.aborted) throw cause;
      throw new Error(`ColorLut: cannot load ${label}: ${(cause as Error).message}`, {cause});
    }
    return new ColorLut(bytes, {label});
  }
}

function checkSize(subject: string, file: SavedText): void {
  if ((typeof file === 'string' ? file.length : file.byteLength) <= MAX_BYTES) return;
  throw new RangeError(`${subject} is over ${MAX_BYTES / 2 ** 20} MB. Save a smaller table.`);
}

function curveTexture({size, colors}: CubeTable): Texture {
  const height = Math.ceil(size / CURVE_ROW);
  const data = new Float32Array(CURVE_ROW * height * 4);
  data.set(colors);
  return new Texture({data, width: CURVE_ROW, height, filter: 'nearest'});
}

/** The planes of equal blue lie side by side in a square. */
function latticeTexture({size, colors}: CubeTable): Texture {
  const columns = Math.ceil(Math.sqrt(size));
  const width = columns * size;
  const data = new Float32Array(width * width * 4);
  for (let blue = 0; blue < size; blue++) {
    for (let green = 0; green < size; green++) {
      const from = (blue * size + green) * size * 4;
      const y = Math.floor(blue / columns) * size + green;
      data.set(colors.subarray(from, from + size * 4), (y * width + (blue % columns) * size) * 4);
    }
  }
  return new Texture({data, width, height: width});
}
