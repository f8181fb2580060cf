import {expect, test} from 'vitest';
import {mount} from './stage';

async function decode(blob) {
  const bitmap = await createImageBitmap(blob);
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
  context.drawImage(bitmap, 0, 0);
  return {
    size: [bitmap.width, bitmap.height],
    at: (x, y) => [...context.getImageData(x, y, 1, 1).data],
    /** The brightest red in a row: text, on a blue picture. */
    lightIn: (y) =>
      Math.max(...context.getImageData(0, y, bitmap.width, 1).data.filter((_, i) => i % 4 === 0))
  };
}

test('a screenshot has the picture in device pixels, and its credits unless told', async () => {
  const {viewer} = await mount({background: 'blue', pixelRatio: 1.5});
  const credit = 'The Survey of Many Lands, with the Institute of Still More Lands and Waters';
  viewer.scene.primitives.add({update: (frameState) => void frameState.addCredit(credit)});

  const blob = await viewer.screenshot();
  expect(blob.type).toBe('image/png');
  const picture = await decode(blob);
  expect(picture.size).toEqual([480, 360]);
  expect(picture.at(240, 180)).toEqual([255, 0, 0, 255]);
  expect(picture.at(479, 359)).toEqual([0, 0, 102, 255]);
  // The credit is too long for one line, and a line is 24 pixels high.
  expect([345, 321, 297].map((y) => picture.lightIn(y) > 150)).toEqual([true, true, false]);

  const bare = await decode(await viewer.screenshot({credits: false}));
  expect(bare.at(479, 359)).toEqual([0, 0, 255, 255]);
  expect((await viewer.screenshot({type: 'image/jpeg'})).type).toBe('image/jpeg');

  await expect(viewer.screenshot({type: 'png'})).rejects.toThrow(/`type` is "png"/);
  await expect(viewer.screenshot({quality: 80})).rejects.toThrow(/from 0 to 1/);
  await expect(viewer.screenshot({download: true})).rejects.toThrow(/Use a file name/);
  await expect(viewer.screenshot({format: 'png'})).rejects.toThrow(/not an option/);
  const late = viewer.screenshot();
  viewer.destroy();
  await expect(late).rejects.toThrow(/destroyed/);
});
