import {Viewer} from 'farplane';
import {expect, test} from 'vitest';

test('the viewer imports in Node, and says that it needs a browser', () => {
  expect(() => new Viewer('#map')).toThrow(/in the browser/);
});

test('the custom element imports in Node', async () => {
  const {FarplaneGlobeElement} = await import('farplane/element');
  expect(FarplaneGlobeElement.observedAttributes).toContain('view');
});
