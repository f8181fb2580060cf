// The browser decodes the picture, so unlike the other readers this one cannot run in Node.
import {Globe, heightTileTerrain} from 'farplane/primitives';
import fc from 'fast-check';
import {expect, onTestFinished, test, vi} from 'vitest';
import {servedBy} from '../support/globe';
import {byteMutations, mutateBytes} from './mutations';

/** A tile that is 100 m high everywhere, as Terrarium spells that. */
async function flatTile(type) {
  const pen = new OffscreenCanvas(16, 16).getContext('2d');
  pen.fillStyle = 'rgb(128 100 0)';
  pen.fillRect(0, 0, 16, 16);
  return new Uint8Array(await (await pen.canvas.convertToBlob({type, quality: 1})).arrayBuffer());
}

function heightIn(bytes) {
  const terrain = heightTileTerrain({url: '/{z}/{x}/{y}', encoding: 'terrarium', maxZoom: 0});
  return new Globe({terrain, requests: servedBy(() => bytes)}).sampleHeight(10, 40);
}

test.each(['image/png', 'image/webp'])(
  'a damaged %s gives a height or a clear error',
  async (type) => {
    const tile = await flatTile(type);
    expect(await heightIn(tile)).toBe(100);
    let refused = 0;
    const holds = fc.asyncProperty(byteMutations, async (change) => {
      const result = await heightIn(mutateBytes(tile, [change])).catch((error) => error);
      if (typeof result === 'number') return Number.isFinite(result);
      expect(result.message).toMatch(/^Globe.*\/0\/0\/0: (it|its|a) /);
      refused++;
    });
    await fc.assert(holds, {seed: 1, numRuns: 60});
    expect(refused).toBeGreaterThan(5);
  }
);

test('a PNG that is cut off is refused, though Firefox decodes the rows that are there', async () => {
  const tile = await flatTile('image/png');
  const lenient = await createImageBitmap(new Blob([tile]));
  vi.stubGlobal('createImageBitmap', async () => lenient);
  await expect(heightIn(tile.slice(0, -30))).rejects.toThrow('its PNG data is cut off');
  expect(await heightIn(Uint8Array.of(...tile, 13, 10))).toBe(100);
});

test("a decoder's other promises, which Firefox rejects too, are not left unhandled", async () => {
  const refusal = () => Promise.reject(new DOMException('No metadata', 'EncodingError'));
  class RefusingDecoder {
    completed = refusal();
    tracks = {ready: refusal()};
    decode = refusal;
    close() {}
  }
  vi.stubGlobal('ImageDecoder', RefusingDecoder);
  const onUnhandled = vi.fn();
  addEventListener('unhandledrejection', onUnhandled);
  onTestFinished(() => removeEventListener('unhandledrejection', onUnhandled));
  expect(await heightIn(await flatTile('image/png'))).toBe(100);
  await new Promise((resolve) => setTimeout(resolve));
  expect(onUnhandled).not.toHaveBeenCalled();
});

test('rows that a decoder leaves white, as Firefox does after damage, are not taken for peaks', async () => {
  const layout = {format: 'BGRX', codedWidth: 16, codedHeight: 16, timestamp: 0};
  const image = new VideoFrame(new Uint8Array(4 * 16 * 16).fill(255), layout);
  vi.spyOn(ImageDecoder.prototype, 'decode').mockResolvedValue({image, complete: true});
  const tile = await flatTile('image/png');
  const pixelData = String.fromCharCode(...tile).indexOf('IDAT') + 4;
  await expect(heightIn(tile.fill(0, pixelData, pixelData + 9))).rejects.toThrow('is damaged');
});
