import {MAX_SPRITE_SIDE, type Bitmap} from './atlas';
import {Easel} from './easel';

/** Text whose first letter is of a script that runs from right to left. */
const RIGHT_TO_LEFT =
  /^\P{L}*(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** What decides the shape of a text. */
export interface TextShape {
  readonly text: string;
  readonly font: string;
  readonly scale: number;
  readonly haloWidth: number;
  /** How its lines align: 0 for left, 0.5 for centred and 1 for right. */
  readonly align: number;
}

/** A text as the browser sets it. Lengths are CSS pixels from the top left of its lines' box. */
export interface TextLayout {
  readonly shape: TextShape;
  readonly width: number;
  readonly height: number;
  /** Left, top, right and bottom of all that is painted, halo included. */
  readonly ink: readonly number[];
  readonly lines: readonly {text: string; x: number; y: number}[];
}

/** Where in a text's bitmap its lines' box starts, and the texels to a CSS pixel. */
export interface TextRaster {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly density: number;
}

/** With a clear texel around the ink. A text that is too large for that gets fewer texels. */
export function rasterOf({ink}: TextLayout, pixelRatio: number): TextRaster {
  const longest = Math.max(ink[2] - ink[0], ink[3] - ink[1]);
  const density = Math.min(pixelRatio, (MAX_SPRITE_SIDE - 4) / longest);
  const left = Math.ceil(-ink[0] * density) + 1;
  const top = Math.ceil(-ink[1] * density) + 1;
  const width = left + Math.ceil(ink[2] * density) + 1;
  return {left, top, width, height: top + Math.ceil(ink[3] * density) + 1, density};
}

/**
 * Has the browser set whole lines, so that joining, reordering, ligatures, fallback fonts and emoji
 * are all as on the page. It paints them at the very size at which they show.
 */
export class Typesetter {
  private readonly easel = new Easel();
  private font = '';

  measure(shape: TextShape): TextLayout {
    const {text, scale, haloWidth, align} = shape;
    const pen = this.penFor(shape);
    const texts = text.split(/\r\n|[\n\r]/);
    const sizes = texts.map((line) => pen.measureText(line));
    const {fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent} = sizes[0];
    const width = Math.max(...sizes.map((size) => size.width)) * scale;
    const ink = [Infinity, Infinity, -Infinity, -Infinity];
    const lines = sizes.map((size, row) => {
      const x = align * (width - size.width * scale);
      const y = (row * (ascent + descent) + ascent) * scale;
      ink[0] = Math.min(ink[0], x - size.actualBoundingBoxLeft * scale - haloWidth);
      ink[1] = Math.min(ink[1], y - size.actualBoundingBoxAscent * scale - haloWidth);
      ink[2] = Math.max(ink[2], x + size.actualBoundingBoxRight * scale + haloWidth);
      ink[3] = Math.max(ink[3], y + size.actualBoundingBoxDescent * scale + haloWidth);
      return {text: texts[row], x, y};
    });
    // Outlines are measured at the font's own size, to the nearest pixel of that.
    const slack = Math.max(scale - 1, 0);
    const widened = ink.map((edge, i) => edge + (i < 2 ? -slack : slack));
    return {shape, width, height: texts.length * (ascent + descent) * scale, ink: widened, lines};
  }

  paint(layout: TextLayout, raster: TextRaster, color: string, haloColor: string): Bitmap {
    const {scale, haloWidth} = layout.shape;
    const {left, top, width, height, density} = raster;
    const zoom = scale * density;
    // Growing the canvas resets its font.
    this.font = '';
    const bitmap = this.easel.capture(width, height, (pen) => {
      this.penFor(layout.shape).scale(zoom, zoom);
      Object.assign(pen, {fillStyle: color, strokeStyle: haloColor, lineJoin: 'round'});
      pen.lineWidth = (2 * haloWidth) / scale;
      for (const method of haloWidth > 0
        ? (['strokeText', 'fillText'] as const)
        : (['fillText'] as const)) {
        for (const {text, x, y} of layout.lines) {
          // A baseline between two rows of pixels would blur every letter.
          pen[method](text, (left + x * density) / zoom, (top + Math.round(y * density)) / zoom);
        }
      }
    });
    this.font = '';
    return bitmap;
  }

  /** The loading of the web fonts that a text needs, if it has to wait for any. */
  loadFonts({font, text}: TextShape): Promise<unknown> | undefined {
    const {fonts} = document;
    return fonts.size === 0 || fonts.check(font, text) ? undefined : fonts.load(font, text);
  }

  /** Call it when fonts have loaded. */
  reset(): void {
    this.font = '';
  }

  private penFor({font, text}: TextShape): CanvasRenderingContext2D {
    const {pen} = this.easel;
    if (font !== this.font) pen.font = this.font = font;
    pen.textAlign = 'left';
    pen.direction = RIGHT_TO_LEFT.test(text) ? 'rtl' : 'ltr';
    return pen;
  }
}
