import {
  checkChoice,
  checkNumber,
  checkOptions,
  describe,
  type OptionKinds
} from '../commands/options';
import type {Scene} from '../scene';

/** What `viewer.screenshot` makes. */
export interface ScreenshotOptions {
  /** Default: by the ending of `download`, or else PNG. A browser that cannot write it gives PNG. */
  type?: 'image/png' | 'image/jpeg' | 'image/webp';
  /** From 0 to 1, for JPEG and WebP. Default: the browser's. */
  quality?: number;
  /** Whether the data's credits are written in a corner. If not, give them yourself. Default true. */
  credits?: boolean;
  /** A file name under which the browser saves the picture as well. Default none. */
  download?: string;
}

const OPTIONS: OptionKinds<ScreenshotOptions> = {
  type: 'other',
  quality: 'other',
  credits: 'boolean',
  download: 'other'
};

const TYPES = ['image/png', 'image/jpeg', 'image/webp'] as const;

/** In CSS pixels, as the credit line on the page has them. */
const CREDITS = {font: '11px system-ui, sans-serif', lineHeight: 16, side: 8, margin: 2, corner: 6};

/** A browser may read a download's address long after the click, as when it first asks where to. */
const DOWNLOAD_MILLISECONDS = 60_000;

export async function takeScreenshot(scene: Scene, options: ScreenshotOptions = {}): Promise<Blob> {
  checkOptions('viewer.screenshot', options, OPTIONS);
  const {download, quality, credits = true} = options;
  if (download !== undefined && !(typeof download === 'string' && download)) {
    throw new TypeError(
      `viewer.screenshot: \`download\` is ${describe(download)}. Use a file name, such as "earth.png".`
    );
  }
  const type = checkChoice('viewer.screenshot: `type`', options.type ?? typeOf(download), TYPES);
  if (quality !== undefined) checkNumber('viewer.screenshot: `quality`', quality, 0, 1);

  const image = await scene.readPixels();
  const canvas = new OffscreenCanvas(image.width, image.height);
  const context = canvas.getContext('2d', {willReadFrequently: true})!;
  context.putImageData(image, 0, 0);
  if (credits && scene.credits.length > 0) {
    const ratio = image.width / scene.camera.viewport.width;
    drawCredits(context, scene.credits.map(({text}) => text).join(' · '), ratio);
  }
  const blob = await canvas.convertToBlob({type, quality});
  if (download) save(blob, download);
  return blob;
}

function typeOf(fileName = ''): (typeof TYPES)[number] {
  if (/\.jpe?g$/i.test(fileName)) return 'image/jpeg';
  return /\.webp$/i.test(fileName) ? 'image/webp' : 'image/png';
}

function drawCredits(
  context: OffscreenCanvasRenderingContext2D,
  text: string,
  ratio: number
): void {
  const {font, lineHeight, side, margin, corner} = CREDITS;
  const {canvas} = context;
  // From here on, the origin is the bottom right corner and the unit a CSS pixel.
  context.setTransform(ratio, 0, 0, ratio, canvas.width, canvas.height);
  context.font = font;
  const widthOf = (line: string): number => context.measureText(line).width;
  const room = Math.max(canvas.width / ratio - 2 * side, 1);
  const lines = wrap(text, (line) => widthOf(line) <= room);
  const width = Math.min(Math.max(...lines.map(widthOf)), room) + 2 * side;
  const height = lines.length * lineHeight + 2 * margin;

  context.fillStyle = 'rgb(0 0 0 / 60%)';
  context.roundRect(-width, -height, width, height, [corner, 0, 0, 0]);
  context.fill();
  context.fillStyle = '#eee';
  context.textBaseline = 'middle';
  lines.forEach((line, index) => {
    context.fillText(line, side - width, margin - height + (index + 0.5) * lineHeight, room);
  });
}

function wrap(text: string, fits: (line: string) => boolean): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function save(blob: Blob, fileName: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
}
