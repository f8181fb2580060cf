// The browser decodes the picture, so unlike the other readers this one cannot run in Node.
import {Globe, heightTileTerrain} from 'farplane/primitives';
import fc from 'fast-check';
import {expect, test} from 'vitest';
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
