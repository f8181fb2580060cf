import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {gzipSync} from 'node:zlib';
import {feature as convert} from 'topojson-client';
import {describe, expect, onTestFinished, test} from 'vitest';
import {readGeoJson} from '../../../primitives/vector/geojson/read';
import {partsOf} from '../../../primitives/vector/geojson/shapes';
import {meshPolygon} from '../../../primitives/vector/planar/polygon-mesh';
import {box} from '../../support/planar';
import {seededRandom} from '../../support/scene';

const feature = (geometry, properties = {}) => ({type: 'Feature', properties, geometry});
const point = (...coordinates) => feature({type: 'Point', coordinates});
const collection = (...features) => ({type: 'FeatureCollection', features});
const line = box(1, 2, 3, 4).slice(0, 3);
const FEATURES = [
  {...feature({type: 'Point', coordinates: [8.5, 47.25, 400]}, {name: 'Zürich'}), id: 7},
  feature({type: 'MultiPoint', coordinates: line}),
  feature({type: 'LineString', coordinates: line}),
  feature({type: 'MultiLineString', coordinates: [line, line]}),
  feature({type: 'Polygon', coordinates: [box(-1.5, 0, 9, 9), box(2, 2, 3, 3)]}),
  feature({type: 'MultiPolygon', coordinates: [[box(0, 0, 1, 1)], [box(170, 0, -170, 1)]]}),
  feature({type: 'GeometryCollection', geometries: [{type: 'Point', coordinates: [1, 2]}]}),
  feature(null)
];
const TEXT = JSON.stringify(collection(...FEATURES), null, 1);
const LINES = FEATURES.map((each) => JSON.stringify(each));
const atlas = readFileSync('node_modules/world-atlas/countries-110m.json');

const read = (content, options) => readGeoJson(new Blob([content]), options);
const plain = ({features}) => JSON.parse(JSON.stringify(features));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('files as people save them', () => {
  test.each([
    ['clean', TEXT],
    ['with a byte-order mark', `\ufeff${TEXT}`],
    ['in UTF-16', utf16(`\ufeff${TEXT}`)],
    ['in UTF-16 without a mark', utf16(TEXT)],
    ['in big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16()],
    ['packed', gzipSync(TEXT)],
    ['with CRLF and an end-of-file mark', `${TEXT.replaceAll('\n', '\r\n')}\x1a`],
    ['a feature a line', `${LINES.join('\n')}\n\n`],
    ['as a text sequence', LINES.map((each) => `\x1e${each}\n`).join('')],
    ['as an array of features', JSON.stringify(FEATURES)],
    ['as a script', `var data = ${TEXT};`],
    ['in a Markdown fence', `\`\`\`json\n${TEXT}\n\`\`\`\n`],
    ['encoded twice', JSON.stringify(TEXT)],
    ['with numbers as strings', TEXT.replace(/^( +)(-?[\d.]+)/gm, '$1"$2"')],
    ['with decimal commas in strings', TEXT.replace(/^( +)(-?\d+)\.(\d+)/gm, '$1"$2,$3"')],
    ['with types in lower case', TEXT.replace(/"type": "\w+"/g, (type) => type.toLowerCase())],
    [
      'with names in another case',
      TEXT.replace(/"(type|features|geometry|coordinates)"/g, (name) => name.toUpperCase())
    ],
    ['with null and empty-array properties', TEXT.replace('{}', 'null').replace('{}', '[]')]
  ])('%s', async (_, content) => {
    const contents = await read(content);
    expect(plain(contents)).toEqual(FEATURES);
    expect(contents.problems).toEqual([]);
  });

  test('a legacy code page is read as Windows-1252, which is said, or as `encoding` says', async () => {
    const guessed = await read(Buffer.from(TEXT, 'latin1'));
    expect(plain(guessed)).toEqual(FEATURES);
    expect(guessed.problems[0].message).toMatch(/line 7, column 15 is not UTF-8.*`encoding`/);
    const told = await read(Buffer.from(TEXT, 'latin1'), {encoding: 'windows-1251'});
    expect([told.features[0].properties.name, told.problems]).toEqual(['Zьrich', []]);
  });

  test("Python's NaN is null, and __proto__ is a name like any other", async () => {
    const {features} = await read(LINES[0].replace('"name"', '"__proto__":{"a":1},"b":NaN,"name"'));
    expect(Object.entries(features[0].properties).slice(0, 2)).toEqual([
      ['__proto__', {a: 1}],
      ['b', null]
    ]);
  });

  test('a large file, which is read in pieces, gives what JSON.parse does, and lets timers run', async () => {
    const many = Array.from({length: 4000}, () => FEATURES).flat();
    many.push(
      feature({type: 'LineString', coordinates: Array(60_000).fill([1.25, 2.5])}, {a: ']"\\'})
    );
    const text = JSON.stringify(collection(...many));
    let ticks = 0;
    const timer = setInterval(() => ticks++, 0);
    const {features} = await readGeoJson(text).finally(() => clearInterval(timer));
    expect(JSON.stringify(features.map(({properties, geometry}) => [properties, geometry]))).toBe(
      JSON.stringify(many.map(({properties, geometry}) => [properties, geometry]))
    );
    expect(ticks).toBeGreaterThan(0);
  });

  test("an object's features are handed back as they are", async () => {
    const {features} = await readGeoJson(
      collection(FEATURES[0], {...point(1, 2), properties: null})
    );
    expect(features[0]).toBe(FEATURES[0]);
    expect(features[1].properties).toEqual({});
  });

  test('a URL is fetched with its headers, and errors keep its key out', async () => {
    const server = createServer(({headers}, response) => {
      response.writeHead(headers.authorization ? 200 : 404).end(TEXT);
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => server.close());
    const url = `http://127.0.0.1:${server.address().port}/a.json`;
    expect(plain(await readGeoJson(url, {headers: {Authorization: 'yes'}}))).toEqual(FEATURES);
    await expect(readGeoJson(`${url}?key=1`)).rejects.toThrow(
      `GeoJson "${url}": the server has nothing`
    );
  });
});

describe('TopoJSON', () => {
  const topology = JSON.parse(atlas);

  test('gives what topojson-client gives, and leaves out the merged land', async () => {
    expect(plain(await read(atlas))).toEqual(convert(topology, 'countries').features);
    expect(plain(await read(atlas, {object: 'land'}))).toEqual(convert(topology, 'land').features);
    await expect(read(atlas, {object: 'sea'})).rejects.toThrow(
      'no object "sea". Use "countries", "land"'
    );
  });

  test('reads points, lines and numbers as strings, and names a bad arc', async () => {
    const geometries = [
      {type: 'Point', coordinates: ['2', 2]},
      {type: 'linestring', arcs: ['-1']},
      {type: null},
      {type: 'LineString', arcs: [0, 5]}
    ];
    const {features, problems} = await readGeoJson({
      type: 'Topology',
      transform: {scale: [0.5, '2'], translate: [10, 0]},
      arcs: [
        [
          ['2', 1],
          ['2', '1']
        ]
      ],
      objects: {all: {type: 'GeometryCollection', geometries}}
    });
    expect(features.map(({geometry}) => geometry?.coordinates)).toEqual([
      [11, 4],
      [
        [12, 4],
        [11, 2]
      ],
      undefined
    ]);
    expect(problems[0].message).toMatch('feature 3: arcs[1] is 5, but there are 1 arcs');
  });

  test('counts what shared arcs expand to before it makes them', async () => {
    const objects = {line: {type: 'LineString', arcs: Array(100_000).fill(0)}};
    const bomb = {type: 'Topology', arcs: [Array(100_000).fill([0, 0])], objects};
    await expect(readGeoJson(bomb)).rejects.toThrow('more than 20000000 vertices');
  });
});

describe('reference systems', () => {
  const named = (name) => ({type: 'name', properties: {name}});

  test.each([
    null,
    'EPSG:4326',
    named('urn:ogc:def:crs:OGC:1.3:CRS84'),
    named('urn:ogc:def:crs:OGC::CRS84'),
    named('urn:ogc:def:crs:EPSG::4326'),
    named('urn:x-ogc:def:crs:EPSG:6.6:4326'),
    named('http://www.opengis.net/def/crs/OGC/0/CRS84h'),
    named('http://www.opengis.net/gml/srs/epsg.xml#4326'),
    named('epsg:4979'),
    named('CRS:84'),
    named('urn:ogc:def:crs:OGC:2:84'),
    named('EPSG_4326'),
    named('WGS 84'),
    named('+proj=longlat +datum=WGS84 +no_defs'),
    {type: 'EPSG', properties: {code: 4326}},
    {type: 'link', properties: {href: 'http://spatialreference.org/ref/epsg/4326/proj4/'}}
  ])('%j loads', async (crs) => {
    expect((await readGeoJson({...collection(point(1, 2)), crs})).features).toHaveLength(1);
  });

  test.each(['EPSG:3857', 'urn:ogc:def:crs:EPSG::4269', 'EPSG:24326', 'WGS 84 / UTM zone 32N'])(
    '%s is named, on a geometry too, unless it is to be ignored',
    async (name) => {
      const data = collection(feature({type: 'Point', coordinates: [1, 2], crs: named(name)}));
      await expect(readGeoJson(data)).rejects.toThrow(`its \`crs\` is "${name}"`);
      expect((await readGeoJson(data, {ignoreCrs: true})).features).toHaveLength(1);
    }
  );
});

describe('faults', () => {
  const nested = (depth) =>
    depth ? {type: 'GeometryCollection', geometries: [nested(depth - 1)]} : null;

  test.each([
    ['', 'it is empty'],
    ['{"type": "Point",\n "coordinates": [1, 2,]}', 'line 2, column 23: a comma stands before ]'],
    ['{"type": "Point"\n "coordinates": []}', 'line 2, column 2: a comma or } should follow'],
    ["{'type': 1}", 'line 1, column 2: a name in double quotes'],
    ['// made by hand\n{}', 'JSON has no comments'],
    [TEXT.slice(0, 150), 'the file ends'],
    ['['.repeat(1e6), 'nests more than 100 deep'],
    [JSON.stringify(nested(40)), 'nests more than 32 collections'],
    [
      JSON.stringify(point(797494, 5827326)),
      'feature 0: geometry.coordinates is [797494, 5827326], which looks like projected'
    ],
    [
      JSON.stringify(point(35, 139)),
      'latitude is beyond 90 degrees. Check that longitude comes first'
    ],
    [JSON.stringify(point('', 1)), 'Give [longitude, latitude] as numbers'],
    [
      '{"type": "Polygon", "coordinates": [[1, 2], [3, 4]]}',
      'coordinates[0][0] is 1, where its type has an array'
    ],
    ['{"type": "LineString", "coordinates": [[1, 2]]}', 'too few positions'],
    ['{"type": "Circle"}', 'its `type` is "Circle"'],
    ['{"spatialReference": {}, "features": []}', 'f=geojson'],
    ['{"error": {"message": "Token required"}}', 'an error message ("Token required")'],
    ['<!doctype html><title>Sign in</title>', 'an HTML or XML page ("Sign in")'],
    ['<?xml version="1.0"?><kml>', 'it is KML'],
    ['PK\x03\x04', 'a ZIP archive']
  ])('refusal %# names its cause', async (content, cause) => {
    await expect(read(content)).rejects.toThrow(cause);
  });

  test('limits and options are named', async () => {
    await expect(read(TEXT, {maxBytes: 100})).rejects.toThrow('Raise `maxBytes`');
    await expect(read(gzipSync(' '.repeat(1e6)), {maxBytes: 1e4})).rejects.toThrow('`maxBytes`');
    await expect(read(TEXT, {maxVertices: 10})).rejects.toThrow('raise `maxVertices`');
    await expect(read(TEXT, {encoding: 'klingon'})).rejects.toThrow('`encoding` is "klingon"');
    await expect(read(TEXT, {signal: AbortSignal.abort()})).rejects.toHaveProperty(
      'name',
      'AbortError'
    );
    await expect(readGeoJson(undefined)).rejects.toThrow('Use a URL, a Blob or an object');
    await expect(readGeoJson(new File(['?'], 'a.json'))).rejects.toThrow('GeoJson "a.json": ');
  });

  test('a map in pixels is refused, though its top edge passes for degrees', async () => {
    const rows = Array.from({length: 30}, (_, row) => point(480, 20 * row));
    await expect(readGeoJson(collection(...rows))).rejects.toThrow(/projected.*25 of its 30/);
  });

  test('a bad feature or line is reported by index, and the rest load', async () => {
    const bad = feature({type: 'Polygon', coordinates: [[...line, [5, 95]]]});
    const empty = feature({type: 'Polygon', coordinates: []});
    const {features, problems} = await readGeoJson(
      collection(point(1, 2), bad, null, empty, point(3, 4))
    );
    expect(features).toEqual([point(1, 2), empty, point(3, 4)]);
    expect(problems.map(({index}) => index)).toEqual([1, 2]);
    expect(problems[0].message).toMatch('feature 1: geometry.coordinates[0][3] is [5, 95]');

    const byLine = await read([LINES[0], LINES[1].slice(0, 30), LINES[2]].join('\n'));
    expect(plain(byLine)).toEqual([FEATURES[0], FEATURES[2]]);
    expect(byLine.problems).toEqual([{index: 1, message: expect.stringContaining('line 2')}]);
  });
});

describe('mutated files', () => {
  const ODD_VALUES = [
    null,
    true,
    '',
    'x',
    '12',
    Infinity,
    -1,
    0.5,
    180,
    -90,
    7000,
    [],
    {},
    [[]],
    'Polygon'
  ];
  const small = JSON.parse(atlas);
  small.objects = {
    few: {...small.objects.countries, geometries: small.objects.countries.geometries.slice(0, 2)}
  };
  small.arcs.length = 14;

  /** It is refused in the reader's own words, or all that is read can be drawn. */
  async function expectOrderly(source) {
    const result = await readGeoJson(source).catch((error) => error);
    if (result instanceof Error) {
      expect(result.cause, result.message).not.toBeInstanceOf(TypeError);
      expect(result.message).toMatch(/^GeoJson: (it|its|the|feature)\b/);
      return 0;
    }
    for (const rings of partsOf(result.shapes, 'Polygon')) {
      const {places} = meshPolygon(rings, 30);
      expect(places.every((value, at) => Math.abs(value) <= [180, 90, 1e9][at % 3])).toBe(true);
    }
    expect(() => plain(result)).not.toThrow();
    return 1;
  }

  test.each([
    ['GeoJSON', JSON.stringify(collection(...FEATURES))],
    ['TopoJSON', JSON.stringify(small)]
  ])('of %s load or are refused in order', async (_, text) => {
    const random = seededRandom(text.length);
    const choose = (list) => list[Math.floor(random(0, list.length))];
    let loaded = 0;
    for (let round = 0; round < 400; round++) {
      const bytes = Buffer.from(text);
      bytes[Math.floor(random(0, bytes.length))] = round % 2 ? random(0, 256) : choose(bytes);
      loaded += await expectOrderly(
        round % 10 ? bytes : bytes.subarray(0, random(0, bytes.length))
      );
      const swap = (key, value) =>
        key && random() < 0.02 ? structuredClone(choose(ODD_VALUES)) : value;
      loaded += await expectOrderly(JSON.parse(text, swap));
    }
    expect(loaded).toBeGreaterThan(200);
    expect(loaded).toBeLessThan(750);
  });
});
