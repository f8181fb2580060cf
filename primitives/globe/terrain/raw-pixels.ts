import {recognize, startsWith} from '../../streaming/content';
import {createCanvas} from '../imagery/collage';
import {decodeImage} from '../imagery/picture';

/** A square picture's bytes as the file has them: no colour management, no premultiplied alpha. */
export interface RawPixels {
  side: number;
  /** Four bytes a pixel. */
  data: Uint8Array | Uint8ClampedArray;
  /** Whether blue comes first. */
  isReversed: boolean;
}

const MAX_SIDE = 4096;

export async function decodeRawPixels(bytes: Uint8Array<ArrayBuffer>): Promise<RawPixels> {
  if (recognize(bytes) === 'png') checkEnd(bytes);
  return (await byDecoder(bytes)) ?? byBitmap(bytes);
}

/** Firefox fills in the missing rows of a PNG, and they would pass for heights. */
function checkEnd(png: Uint8Array): void {
  for (let at = png.length - 4; at > 0; at--) if (startsWith(png, 'IEND', at)) return;
  throw new Error('its PNG data is cut off');
}

/**
 * Half the main thread's work of a bitmap, with no blob and one copy less. It premultiplies alpha,
 * so it serves opaque pictures only.
 */
async function byDecoder(data: Uint8Array<ArrayBuffer>): Promise<RawPixels | undefined> {
  const kind = recognize(data);
  if (typeof ImageDecoder !== 'function' || (kind !== 'png' && kind !== 'webp')) return undefined;
  const decoder = new ImageDecoder({data, type: `image/${kind}`, colorSpaceConversion: 'none'});
  // Firefox reports these as unhandled where a header is damaged.
  void Promise.allSettled([decoder.completed, decoder.tracks.ready]);
  // The bitmap's turn comes next, and says what is wrong.
  const decoded = await decoder.decode().catch(() => undefined);
  decoder.close();
  const pixels = decoded && (await takeFrame(decoded.image, /^(RGB|BGR)X$/));
  // Firefox leaves the rows after a fault white, and calls the picture complete.
  return pixels?.data.subarray(-4, -1).every((byte) => byte === 255) ? undefined : pixels;
}

/** A canvas comes last: it premultiplies alpha, and some browsers add noise against fingerprinting. */
async function byBitmap(bytes: Uint8Array<ArrayBuffer>): Promise<RawPixels> {
  const bitmap = await decodeImage(bytes, {premultiplyAlpha: 'none', colorSpaceConversion: 'none'});
  try {
    const side = checkSide(bitmap.width, bitmap.height);
    const frame = typeof VideoFrame === 'function' && new VideoFrame(bitmap, {timestamp: 0});
    const pixels = frame && (await takeFrame(frame, /^(RGB|BGR)[AX]$/));
    if (pixels) return pixels;
    const canvas = createCanvas(side, side);
    canvas.drawImage(bitmap, 0, 0);
    return {side, data: canvas.getImageData(0, 0, side, side).data, isReversed: false};
  } finally {
    bitmap.close();
  }
}

/** Closes a frame, and returns its pixels if it has one of these formats. */
async function takeFrame(frame: VideoFrame, formats: RegExp): Promise<RawPixels | undefined> {
  try {
    const format = frame.format ?? '';
    if (!formats.test(format)) return undefined;
    const side = checkSide(frame.displayWidth, frame.displayHeight);
    const data = new Uint8Array(4 * side * side);
    await frame.copyTo(data, {layout: [{offset: 0, stride: 4 * side}]});
    return {side, data, isReversed: format[0] === 'B'};
  } finally {
    frame.close();
  }
}

function checkSide(width: number, height: number): number {
  if (width === height && width <= MAX_SIDE) return width;
  throw new RangeError(`it has ${width} x ${height} pixels. Use squares up to ${MAX_SIDE}`);
}
