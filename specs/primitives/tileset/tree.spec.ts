import {Matrix4, fromDegrees} from 'farplane';
import {Tileset} from 'farplane/primitives';
import {describe, expect, test} from 'vitest';
import {TileServer, concat, squares, stream, tileAt, tilesetOf, utf8} from '../../support/tiles';

const AT = [0, 0, 0, 100];
const GLB = squares([AT]);
const COARSE = {geometricError: 1000};

const glbs = (...paths) => Object.fromEntries(paths.map((path) => [path, GLB]));
const serve = (root, files = {}) => new TileServer({'tileset.json': tilesetOf(root), ...files});
const streamed = async (server, view = {}) => stream(await server.load(), view);

describe('refinement', () => {
  test.each([
    ['REPLACE', ['c']],
    ['ADD', ['a', 'b', 'c']],
    ['add', ['a', 'b', 'c']]
  ])('%s is inherited', async (refine, expected) => {
    const middle = tileAt(AT, 'b', {...COARSE, children: [tileAt(AT, 'c')]});
    const root = tileAt(AT, 'a', {...COARSE, refine, children: [middle]});
    expect((await streamed(serve(root, glbs('a', 'b', 'c')))).files).toEqual(expected);
  });

  test.each([
    [15, 1, ['a']],
    [17, 1, ['b']],
    [9, 2, ['b']]
  ])('an error of %d pixels, scaled by %d, draws %s', async (geometricError, scale, expected) => {
    const transform = [...new Matrix4().scale(scale)];
    const root = tileAt(AT, 'a', {geometricError, transform, children: [tileAt(AT, 'b')]});
    expect((await streamed(serve(root, glbs('a', 'b')))).files).toEqual(expected);
  });

  test.each([
    ['box', {box: [0, 0, 50, 5, 0, 0, 0, 5, 0, 0, 0, 5]}, [4, -4, 54], [4, -4, 56]],
    ['sphere', {sphere: [0, 0, 50, 5]}, [0, 4, 50], [4, 4, 50]],
    [
      'region',
      {region: [0, 0, 0.001, 0.001, 0, 100]},
      fromDegrees(0.03, 0.03, 50),
      fromDegrees(0.03, 0.03, 200)
    ]
  ])('a request volume that is a %s loads only from within', async (_, volume, inside, outside) => {
    const room = tileAt(AT, 'room', {viewerRequestVolume: volume});
    const root = tileAt(AT, 'house', {...COARSE, refine: 'ADD', children: [room]});
    const server = serve(root, glbs('house', 'room'));
    const tileset = await server.load();
    expect((await stream(tileset, {eye: outside})).files).toEqual(['house']);
    expect(server.paths).not.toContain('room');
    expect((await stream(tileset, {eye: inside})).files).toEqual(['house', 'room']);
    expect((await stream(tileset, {eye: outside})).files).toEqual(['house']);
  });
});

describe('external tilesets', () => {
  test('multiply transforms, and pass the query on from their own place', async () => {
    const move = (x) => ({transform: [...new Matrix4().translate([x, 0, 0]).scale(2)]});
    const server = serve(tileAt(AT, 'east/more?v=2', move(1)), {
      'east/more': tilesetOf(tileAt(AT, 'a b.glb', move(10))),
      'east/a b.glb': GLB
    });
    const modelMatrix = new Matrix4().translate([100, 0, 0]);
    const {commands} = await stream(await server.load({modelMatrix}, 'tileset.json?key=s%2Fx'));
    expect([...commands[0].modelMatrix.transformAsPoint([1, 0, 0])]).toEqual([125, 0, 0]);
    expect(server.requests.at(-1).url).toBe('http://127.0.0.1/east/a%20b.glb?v=2&key=s%2Fx');
  });

  test('whose root is empty leave no hole in the place of a replaced tile', async () => {
    const root = tileAt(AT, 'a', {...COARSE, children: [tileAt(AT, 'more.json')]});
    const more = tilesetOf(tileAt(AT, undefined, {geometricError: 1, children: [tileAt(AT, 'b')]}));
    const {files} = await streamed(serve(root, {...glbs('a', 'b'), 'more.json': more}));
    expect(files).toEqual(['b']);
  });

  test('that lead back to themselves are reported, and the rest is drawn', async () => {
    const children = [tileAt(AT, 'a'), tileAt(AT, 'other.json')];
    const root = tileAt(AT, undefined, {...COARSE, children});
    const other = tilesetOf(tileAt(AT, 'tileset.json'));
    const {files, errors} = await streamed(serve(root, {a: GLB, 'other.json': other}));
    expect(files).toEqual(['a']);
    expect(errors).toEqual([expect.stringContaining('a tileset that contains itself')]);
  });

  test('end at 32 deep', async () => {
    let count = 0;
    const endless = () => tilesetOf(tileAt(AT, `tileset.json?n=${count++}`));
    const {errors} = await streamed(new TileServer({'tileset.json': endless}));
    expect(errors).toEqual([expect.stringContaining('nested more than 32 deep')]);
  });
});

describe('implicit tiling', () => {
  const implicit = (fields = {}, tiling = {}) =>
    tileAt(AT, '{level}/{x}/{y}', {
      ...COARSE,
      refine: 'ADD',
      implicitTiling: {
        subdivisionScheme: 'QUADTREE',
        subtreeLevels: 2,
        availableLevels: 3,
        subtrees: {uri: 'sub/{level}.{x}.{y}'},
        ...tiling
      },
      ...fields
    });
  const ALL = {constant: 1};
  const NONE = {constant: 0};

  test('reads JSON and binary subtrees, several contents, and rows of metadata', async () => {
    // The root and its children 1 (x = 1) and 2 (y = 1); then the subtree of Morton index 6.
    const bits = Uint8Array.of(0b01101, 0b01000, 1 << 6, 0, 10, 11, 12);
    const views = [
      [0, 1],
      [1, 1],
      [2, 2],
      [4, 3]
    ];
    const top = {
      buffers: [{uri: 'bits', byteLength: 7}],
      bufferViews: views.map(([byteOffset, byteLength]) => ({buffer: 0, byteOffset, byteLength})),
      tileAvailability: {bitstream: 0},
      contentAvailability: [{bitstream: 0}, {bitstream: 1}],
      childSubtreeAvailability: {bitstream: 2},
      tileMetadata: 0,
      propertyTables: [{class: 'tile', count: 3, properties: {n: {values: 3}}}]
    };
    const json = utf8(
      JSON.stringify({
        tileAvailability: ALL,
        contentAvailability: [ALL, NONE],
        childSubtreeAvailability: NONE
      })
    );
    const contents = [{uri: '{level}/{x}/{y}'}, {uri: 'more/{level}/{x}/{y}'}];
    const schema = {classes: {tile: {properties: {n: {type: 'SCALAR', componentType: 'UINT8'}}}}};
    const expected = ['0/0/0', '1/0/1', '1/1/0', '2/2/1', 'more/1/0/1'];
    const server = new TileServer({
      'tileset.json': tilesetOf(implicit({content: undefined, contents}), {schema}),
      'sub/0.0.0': top,
      'sub/bits': bits,
      'sub/2.2.1': concat([utf8('subt'), Uint32Array.of(1, json.length, 0, 0, 0), json]),
      ...glbs(...expected)
    });
    const {files, errors, commands} = await streamed(server);
    expect({files, errors}).toEqual({files: expected, errors: []});
    expect(commands.find(({id}) => id.url.endsWith('1/0/1')).id.metadata).toEqual({n: 12});
  });

  test('reads several contents as 1.0 states them, and a table without a count', async () => {
    const contents = [{uri: 'a{level}{x}{y}'}, {uri: 'b{level}{x}{y}'}];
    const several = (fields) => ({extensions: {'3DTILES_multiple_contents': fields}});
    const schema = {classes: {tile: {properties: {n: {type: 'SCALAR', componentType: 'UINT8'}}}}};
    const server = new TileServer({
      'tileset.json': tilesetOf(implicit({content: undefined, ...several({contents})}), {schema}),
      'sub/0.0.0': {
        buffers: [{uri: 'bits'}],
        bufferViews: [
          {buffer: 0, byteLength: 1},
          {buffer: 0, byteOffset: 1, byteLength: 2}
        ],
        tileAvailability: {bitstream: 0},
        childSubtreeAvailability: NONE,
        tileMetadata: 0,
        propertyTables: [{class: 'tile', properties: {n: {values: 1}}}],
        ...several({contentAvailability: [NONE, ALL]})
      },
      'sub/bits': Uint8Array.of(0b10001, 7, 8),
      ...glbs('b000', 'b111')
    });
    const {files, errors, commands} = await streamed(server);
    expect({files, errors}).toEqual({files: ['b000', 'b111'], errors: []});
    expect(commands.map(({id}) => id.metadata.n).sort()).toEqual([7, 8]);
  });

  test('gives up on a view that needs billions of tiles', async () => {
    const root = implicit({geometricError: 1e30}, {subtreeLevels: 20, availableLevels: 20});
    const full = {tileAvailability: ALL, childSubtreeAvailability: NONE};
    const {errors} = await streamed(serve(root, {'sub/0.0.0': full}));
    expect(errors).toEqual([expect.stringContaining('one view needs over 100000 tiles')]);
  });
});

describe('a bad tileset', () => {
  const valid = tilesetOf(tileAt(AT, 'a'));

  test.each([
    ['is missing', 404, 'the server has no such file'],
    ['is refused', 403, 'the server answered 403. Check the key or token'],
    ['is cut off', JSON.stringify(valid).slice(0, 50), 'it is not JSON'],
    ['is a page', '<html><body>Not here</body></html>', 'HTML or XML page ("Not here")'],
    ['is a glTF', {asset: {version: '2.0'}}, 'Load it with Model.load'],
    ['is a GLB', GLB, 'Load it with Model.load'],
    ['is a tile', 'b3dm....', 'it is a single b3dm tile'],
    ['is of a later version', {...valid, asset: {version: '2.0'}}, 'it is 3D Tiles "2.0"'],
    ['requires an extension', {...valid, extensionsRequired: ['X_y']}, 'it requires "X_y"'],
    ['refines in no known way', tilesetOf(tileAt(AT, 'a', {refine: 'ADD.'})), 'not ADD or REPLACE'],
    ['has no volume', tilesetOf({}), 'its `boundingVolume` has no box, region or sphere'],
    ['is in degrees', tilesetOf({boundingVolume: {region: [5, 50, 6, 51, 0, 9]}}), 'in radians']
  ])('that %s is named with the cause, and without its key', async (_, file, cause) => {
    const server = new TileServer({'tileset.json': file});
    const {message} = await server.load({}, 'tileset.json?key=secret').catch((error) => error);
    expect(message).toContain('Tileset: cannot load http://127.0.0.1/tileset.json: ');
    expect(message).toContain(cause);
    expect(message).not.toContain('secret');
  });

  test('loses only the tiles that make no sense', async () => {
    const children = [null, tileAt(AT, 'b', {transform: [1]}), tileAt(AT, 'a')];
    const root = tileAt(AT, undefined, {...COARSE, children});
    const {files, errors} = await streamed(serve(root, glbs('a', 'b')));
    expect(files).toEqual(['a']);
    expect(errors).toEqual([
      expect.stringContaining('it is null, not an object'),
      expect.stringContaining('its `transform` is [1], not 16 numbers')
    ]);
  });

  test('is cut off 256 tiles deep', async () => {
    let root = tileAt(AT, 'a');
    for (let i = 0; i < 300; i++) root = tileAt(AT, undefined, {...COARSE, children: [root]});
    const {errors} = await streamed(serve(root));
    expect(errors).toEqual([expect.stringContaining('go more than 256 deep')]);
  });
});

test.each([
  [{maximumScreenSpaceError: 4}, 'an option is "maximumScreenSpaceError". Use one of'],
  [{memoryBudget: NaN}, '`memoryBudget` is NaN. Use a number of 0 or more'],
  [{style: {color: 'red'}}, '`style` is an object. Use a function']
])('the option %j is refused before any request', async (options, message) => {
  const server = serve(tileAt(AT, 'a'));
  await expect(server.load(options)).rejects.toThrow(message);
  expect(server.requests).toEqual([]);
});

test('loading needs a source, and can be cancelled', async () => {
  await expect(Tileset.load(undefined)).rejects.toThrow('the source is undefined. Use a URL');
  const signal = AbortSignal.abort();
  await expect(serve(tileAt(AT, 'a')).load({signal})).rejects.toBe(signal.reason);
});
