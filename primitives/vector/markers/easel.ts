import type {Bitmap} from './atlas';

/** A 2D canvas to paint sprites on. It is the page's own kind, which knows the page's fonts. */
export class Easel {
  private context: CanvasRenderingContext2D | undefined;

  get pen(): CanvasRenderingContext2D {
    this.context ??= document
      .createElement('canvas')
      .getContext('2d', {willReadFrequently: true}) as CanvasRenderingContext2D;
    return this.context;
  }

  /** What `paint` draws on a clear sheet. */
  capture(width: number, height: number, paint: (pen: CanvasRenderingContext2D) => void): Bitmap {
    const {pen} = this;
    const {canvas} = pen;
    if (canvas.width < width) canvas.width = width;
    if (canvas.height < height) canvas.height = height;
    pen.clearRect(0, 0, width, height);
    pen.save();
    try {
      paint(pen);
      return pen.getImageData(0, 0, width, height);
    } catch (error) {
      // A picture from another origin spoils a canvas for good.
      this.context = undefined;
      throw error;
    } finally {
      pen.restore();
    }
  }
}

/** Gives each clear texel a neighbour's colour, or filtering would draw a dark rim. */
export function bleed(bitmap: Bitmap): Bitmap {
  const {data, width} = bitmap;
  const row = 4 * width;
  const steps = [4, -4, row, -row, row + 4, row - 4, 4 - row, -4 - row];
  for (let at = 0; at < data.length; at += 4) {
    for (let i = 0; data[at + 3] === 0 && i < steps.length; i++) {
      const from = at + steps[i];
      if (from < 0 || from >= data.length || data[from + 3] === 0) continue;
      data.copyWithin(at, from, from + 3);
      break;
    }
  }
  return bitmap;
}
