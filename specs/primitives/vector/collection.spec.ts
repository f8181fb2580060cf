import {fromDegrees} from 'farplane';
import {BillboardCollection, LabelCollection, PointCollection} from 'farplane/primitives';
import fc from 'fast-check';
import {describe, expect, onTestFinished, test} from 'vitest';
import {ValueColumn} from '../../../primitives/vector/collection/columns';
import {boxAround} from '../../../primitives/vector/collection/extent';
import {Slots} from '../../../primitives/vector/collection/slots';
import {Atlas} from '../../../primitives/vector/markers/atlas';
import {MarkerChunks} from '../../../primitives/vector/markers/marker-chunks';

const degrees = (limit) => fc.double({min: -limit, max: limit, noNaN: true});
const place = fc.tuple(degrees(540), degrees(90), degrees(1e6));

describe('a collection', () => {
  test('takes items one by one, as a list and field by field, with defaults', () => {
    const points = new PointCollection({defaults: {size: 3}, items: [{position: [1, 2], id: 'a'}]});
    expect(points.add({position: [3, 4, 5], color: 'red', size: 9})).toBe(1);
    const position = Float64Array.of(6, 7, 8, 9, 10, 11);
    expect(points.addMany({position, color: Uint8Array.of(0, 255, 0, 51, 0, 0, 0, 0)})).toBe(2);
    expect(points.addMany({position: [[12, 13]], color: [0, 0, 1, 1], show: [false]})).toBe(4);
    expect([...points.indices()].map((index) => points.get(index))).toMatchObject([
      {id: 'a', position: [1, 2, 0], size: 3, color: [1, 1, 1, 1], show: true},
      {id: 1, position: [3, 4, 5], size: 9, color: [1, 0, 0, 1]},
      {id: 2, position: [6, 7, 8], size: 3, color: [0, 1, 0, 0.2]},
      {position: [9, 10, 11]},
      {position: [12, 13, 0], color: [0, 0, 1, 1], show: false}
    ]);
    points.setMany({size: [20, 30]}, 2);
    points.set(0, {...points.get(3), color: undefined});
    expect([0, 1, 2].map((index) => points.get(index).size)).toEqual([30, 9, 20]);
  });

  test('agrees with a Map through any run of changes', () => {
    const step = fc.tuple(fc.nat(5), fc.nat(12), place, fc.constantFrom('a', 'b', 'c', undefined));
    fc.assert(
      fc.property(fc.array(step, {maxLength: 80, size: 'max'}), (steps) => {
        const points = new PointCollection();
        const twin = new Map();
        const note = (index, position, id) => {
          expect(twin.has(index)).toBe(false);
          twin.set(index, {position, id: id ?? index});
        };
        for (const [kind, index, position, id] of steps) {
          if (kind === 0) note(points.add({position, id}), position, id);
          if (kind === 1) {
            const first = points.addMany({position: [position, position, position]});
            for (let i = 0; i < 3; i++) note(first + i, position);
          }
          if (kind === 2 || kind === 3) expect(points.remove(index)).toBe(twin.delete(index));
          if (kind === 4 && twin.has(index)) {
            points.set(index, {position, id});
            twin.set(index, {position, id: id ?? twin.get(index).id});
          }
          const wanted = id ?? index;
          const holders = [...twin].filter(([, item]) => item.id === wanted).map(([at]) => at);
          expect(holders.length > 0 ? holders : [-1]).toContain(points.indexOf(wanted));
        }
        expect(points.size).toBe(twin.size);
        const sphere = points.boundingSphere;
        expect(sphere === undefined).toBe(twin.size === 0);
        for (const [index, item] of twin) {
          expect(points.get(index)).toMatchObject(item);
          const away = fromDegrees(...item.position).distance(sphere.center);
          expect(away).toBeLessThanOrEqual(sphere.radius + 1e-6);
        }
      }),
      {numRuns: 60}
    );
  });

  test('finds and removes each of 20,000 by id with a few reads of an id', () => {
    const id = Array.from({length: 20_000}, (_, i) => `item ${i}`);
    const points = new PointCollection({items: {id, position: new Float64Array(60_000)}});
    const {get} = ValueColumn.prototype;
    let reads = 0;
    onTestFinished(() => void (ValueColumn.prototype.get = get));
    ValueColumn.prototype.get = function (index) {
      reads++;
      return get.call(this, index);
    };
    for (const each of id) points.remove(points.indexOf(each));
    expect(points.size).toBe(0);
    expect(reads / id.length).toBeLessThan(20);
  });

  test('shrinks its bounding sphere to what is left', () => {
    const position = [
      [10, 45],
      [10.01, 45],
      [-100, -20]
    ];
    const points = new PointCollection({items: {position}});
    points.remove(2);
    const apart = fromDegrees(10, 45).distance(fromDegrees(10.01, 45));
    expect(points.boundingSphere.radius / (apart / 2)).toBeCloseTo(1, 2);
  });

  test.each([
    [(p) => p.add({position: [45, 100]}), /add: position is \[45, 100\].*latitude from -90 to 90/],
    [(p) => p.add({position: fromDegrees(10, 45)}), /position is .*longitude, then latitude/],
    [(p) => p.add({position: ['1', '2']}), /position is \["1", "2"\]/],
    [(p) => p.add({size: 4}), /position is missing/],
    [(p) => p.add([1, 2]), /an object with some of id, color/],
    [(p) => p.add({position: [1, 2], colour: 'red'}), /colour is not a field. Use id, color/],
    [(p) => p.set(0, {position: [5, 5], color: 'rouge'}), /set: color is "rouge". Use a CSS/],
    [(p) => p.set(0, {size: -1}), /size is -1. Use a number from 0 to/],
    [(p) => p.set('home', {size: 1}), /no item at "home".*indexOf/],
    [(p) => p.addMany([{position: [1, 2]}, {position: [NaN, 2]}]), /items\[1\].position is \[NaN/],
    [(p) => p.addMany({position: new Float64Array(4)}), /4 numbers. Give 3 for each/],
    [
      (p) => p.addMany({position: [1, 2, 3], size: [1, 2]}),
      /position is for 1 items and size for 2/
    ],
    [(p) => p.addMany({position: [1, 2, 3], color: 'red'}), /color is "red". Use an array/],
    [(p) => p.setMany({position: Float64Array.of(9, 9, NaN)}), /position\[2\] is NaN/],
    [(p) => p.setMany({color: [255, 0, 0, 255]}), /color\[0\] is 255.*Uint8Array/],
    [(p) => p.setMany({size: [1, 2]}), /no item at 1/],
    [() => new PointCollection([{position: [1, 2]}]), /Use options, such as {items}/],
    [() => new PointCollection({size: 3}), /size is not an option.*`defaults`/],
    [() => new PointCollection({defaults: {size: '3'}}), /defaults.size is "3"/],
    [() => new LabelCollection().add({position: [1, 2], text: 5}), /text is 5. Use a string/],
    [() => new LabelCollection({defaults: {font: 'Arial'}}), /font is "Arial". Use a size and/],
    [() => new BillboardCollection().add({position: [1, 2]}), /image is missing/],
    [() => new BillboardCollection({defaults: {anchor: 'middle'}}), /"middle". Use one of "center"/]
  ])('refuses bad input, and is then unchanged: %#', (act, message) => {
    const points = new PointCollection({items: [{position: [1, 2]}]});
    const before = points.get(0);
    expect(() => act(points)).toThrow(message);
    expect([points.size, points.get(0)]).toEqual([1, before]);
  });
});

test('slots do not grow while runs come and go', () => {
  const slots = new Slots();
  let before = slots.take(100);
  for (let round = 0; round < 50; round++) {
    const first = slots.take(100);
    for (let i = 0; i < 100; i++) slots.release(before + i);
    before = first;
  }
  expect(slots.taken.length).toBeLessThanOrEqual(300);
});

test('the box around a region holds all of it', () => {
  const share = fc.double({min: 0, max: 1, noNaN: true});
  fc.assert(
    fc.property(place, place, fc.tuple(share, share, share), (a, b, shares) => {
      const [low, high] = [Math.min, Math.max].map((pick) => a.map((at, i) => pick(at, b[i])));
      const {center, halfAxes} = boxAround([low[0], low[1], high[0], high[1], low[2], high[2]]);
      const inside = low.map((at, i) => Math.min(at + shares[i] * (high[i] - at), high[i]));
      const offset = fromDegrees(...inside).subtract(center);
      for (const axis of [0, 3, 6].map((at) => halfAxes.slice(at, at + 3))) {
        expect(Math.abs(offset.dot(axis))).toBeLessThanOrEqual(Math.hypot(...axis) ** 2);
      }
    }),
    {numRuns: 2000}
  );
});

describe('chunks', () => {
  const COUNT = 20_000;
  function scatter(data, seed) {
    for (let i = 0; i < COUNT; i++) {
      data.set([400 * Math.sin(i * seed), 90 * Math.sin(i * i * seed), i % 7], 3 * i);
    }
  }
  function create() {
    const columns = {
      position: {data: new Float64Array(3 * COUNT)},
      clampToGround: {data: new Uint8Array(COUNT)}
    };
    scatter(columns.position.data, 1);
    const chunks = new MarkerChunks(columns, 500, () => {});
    chunks.add(0, COUNT);
    return chunks;
  }

  test.each([
    [COUNT, 'at once'],
    [100, 'at once'],
    [COUNT, 'in turn'],
    [100, 'in turn']
  ])('hold each marker once, in its place, after %i have jumped %s', (count, how) => {
    const chunks = create();
    const places = new Float64Array(3 * COUNT);
    scatter(places, 2);
    chunks.places.set(places.subarray(0, 3 * count));
    if (how === 'at once') chunks.move(0, count, false);
    else for (let index = 0; index < count; index++) chunks.noteMove(index);
    chunks.refresh();
    const seen = [];
    let worst = 0;
    for (const {slots, table, origin, region} of chunks.all) {
      expect(slots.count).toBeLessThanOrEqual(500);
      for (let slot = 0; slot < slots.end; slot++) {
        const [east, north, up, number] = table.data.subarray(4 * slot, 4 * slot + 4);
        if (number === 0) continue;
        const held = [origin[0] + east, origin[1] + north, origin[2] + up];
        const given = fromDegrees(...chunks.places.subarray(3 * number - 3, 3 * number));
        const outside = Math.max(region[0] - held[0], held[0] - region[2], held[1] - region[3]);
        worst = Math.max(
          worst,
          given.distance(fromDegrees(held[0], Math.max(-90, Math.min(90, held[1])), held[2])),
          1e5 * outside
        );
        seen.push(number);
      }
    }
    expect([seen.length, new Set(seen).size]).toEqual([COUNT, COUNT]);
    expect(worst).toBeLessThan(1);
  });

  test('measure no region anew for one marker, and move no other', () => {
    const chunks = create();
    const state = () =>
      [...chunks.all].map(({region, table}) => ({region, data: table.data.slice()}));
    const before = state();
    chunks.remove(77);
    chunks.refresh();
    let changed = 0;
    state().forEach(({region, data}, i) => {
      expect(region).toBe(before[i].region);
      changed += data.filter((value, at) => value !== before[i].data[at]).length;
    });
    expect(changed).toBe(1);
  });

  test('take any number of markers in one spot', () => {
    const chunks = create();
    chunks.places.fill(5);
    chunks.move(0, COUNT, false);
    chunks.refresh();
    expect([...chunks.all].reduce((sum, {slots}) => sum + slots.count, 0)).toBe(COUNT);
  });
});

test('an atlas keeps the texels of what is in use, and reuses the room of the rest', () => {
  const inUse = [];
  const atlas = new Atlas(() => inUse.map(({sprite}) => sprite));
  for (let i = 1; i < 3000; i++) {
    const [width, height] = [10 + ((i * 37) % 90), 8 + ((i * 11) % 30)];
    const data = new Uint8ClampedArray(4 * width * height).fill(i % 256);
    inUse.push({sprite: atlas.add(String(i), {data, width, height}), value: i % 256});
    if (inUse.length > 60) inUse.splice(i % 60, 1);
  }
  const {data, width: side} = atlas.texture;
  expect(side).toBeLessThanOrEqual(1024);
  for (const {sprite, value} of inUse) {
    const {x, y, width, height} = sprite;
    const corners = [0, width - 1, (height - 1) * side, (height - 1) * side + width - 1];
    expect(corners.map((at) => data[4 * (y * side + x + at)])).toEqual(Array(4).fill(value));
  }
});
