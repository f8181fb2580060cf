// The services are mocks on loopback, written from the providers' descriptions of their APIs.
import {Tileset, cesiumIonTiles, googleTiles} from 'farplane/primitives';
import {describe, expect, onTestFinished, test} from 'vitest';
import {serve} from '../../../build/server.mjs';
import {squares, stream, tileAt, tilesetOf} from '../../support/tiles';

const AT = [0, 0, 0, 100];
const glbBy = (copyright) =>
  squares([AT], undefined, undefined, () => ({asset: {version: '2.0', copyright}}));
const parentOf = (...uris) =>
  tilesetOf(
    tileAt(AT, undefined, {geometricError: 1000, children: uris.map((uri) => tileAt(AT, uri))})
  );

/** `answer({path, query, headers})` gives bytes, JSON or a status. */
async function mock(answer) {
  const requests = [];
  const {url, close} = await serve([
    (request, response) => {
      const {pathname: path, searchParams} = new URL(request.url, url);
      requests.push({path, query: Object.fromEntries(searchParams), headers: request.headers});
      const file = answer(requests.at(-1)) ?? 404;
      if (typeof file === 'number') response.writeHead(file).end();
      else response.end(ArrayBuffer.isView(file) ? file : JSON.stringify(file));
    }
  ]);
  onTestFinished(close);
  const count = (wanted) => requests.filter(({path}) => path.endsWith(wanted)).length;
  return {url, requests, count};
}

test('headers and the query reach every file of the origin, and no other origin', async () => {
  const other = await mock(() => glbBy('Other'));
  const own = await mock(({path}) =>
    path === '/a' ? glbBy('Own') : parentOf('a', `${other.url}/b`)
  );
  const options = {headers: {Authorization: 'Bearer t'}, credit: 'Given'};
  const {files, credits} = await stream(await Tileset.load(`${own.url}/root?key=k`, options));
  expect(files).toEqual(['a', 'b']);
  expect(credits.sort()).toEqual(['Given', 'Other', 'Own']);
  const sent = ({requests}) =>
    requests.map(({query, headers}) => [query.key, headers.authorization]);
  expect(sent(own)).toEqual([
    ['k', 'Bearer t'],
    ['k', 'Bearer t']
  ]);
  expect(sent(other)).toEqual([[undefined, undefined]]);
});

/** Sessions are named s1, s2 and so on, and only the latest is good. */
async function mockGoogle() {
  const state = {session: 0};
  const server = await mock(({path, query}) => {
    if (query.key !== 'good') return 403;
    if (path === '/root.json') return parentOf(`/files/more.json?session=s${++state.session}`);
    if (query.session !== `s${state.session}`) return 400;
    if (path === '/files/more.json') return parentOf('a.glb', 'b.glb');
    return glbBy(path.endsWith('a.glb') ? 'Rare;Common' : 'Common');
  });
  return {...server, state, root: `${server.url}/root.json`};
}

describe("Google's tiles", () => {
  test('open one session, send it with the key, and credit each source once', async () => {
    const google = await mockGoogle();
    const {files, credits} = await stream(
      await Tileset.load(googleTiles({key: 'good', url: google.root}))
    );
    expect(files).toEqual(['files/a.glb', 'files/b.glb']);
    expect(credits).toEqual(['Google Maps', 'Common', 'Rare']);
    expect(google.count('root.json')).toBe(1);
  });

  test('open another session when the first has run out', async () => {
    const google = await mockGoogle();
    const tileset = await Tileset.load(googleTiles({key: 'good', url: google.root}));
    google.state.session++;
    expect(await stream(tileset)).toMatchObject({errors: [], files: {length: 2}});
    expect(google.count('root.json')).toBe(2);
  });

  test('say that a key is refused, without showing it', async () => {
    const {root} = await mockGoogle();
    await expect(Tileset.load(googleTiles({key: 'wrong', url: root}))).rejects.toThrow(
      /^Tileset: cannot load Google's 3D Tiles: the server answered 403. Check the key or token, and what it may open$/
    );
  });
});

describe('Cesium ion', () => {
  const attributions = [{html: '<a href="https://example.com/terms">&copy; <b>Survey</b></a>'}];

  async function mockIon(uris = ['a', 'b']) {
    const state = {token: 0};
    const assets = await mock(({path, headers}) => {
      if (headers.authorization !== `Bearer t${state.token}`) return 401;
      return {'/tileset.json': parentOf(...uris), '/a': glbBy(), '/b': glbBy()}[path];
    });
    const api = await mock(({path, query}) => {
      if (query.access_token !== 'good') return 401;
      if (path === '/v1/assets/2/endpoint') return {type: 'IMAGERY'};
      const url = `${assets.url}/tileset.json`;
      return {type: '3DTILES', url, accessToken: `t${++state.token}`, attributions};
    });
    const load = (assetId = 1, token = 'good') =>
      Tileset.load(cesiumIonTiles({assetId, token, server: api.url}));
    return {api, assets, state, load};
  }

  test("sends the asset's own token to the asset's host alone, and credits as text", async () => {
    const other = await mock(() => glbBy());
    const {assets, load} = await mockIon(['a', `${other.url}/c`]);
    expect(await stream(await load())).toMatchObject({files: ['a', 'c'], credits: ['© Survey']});
    expect(JSON.stringify(assets.requests)).not.toContain('good');
    expect(other.requests.map(({headers}) => headers.authorization)).toEqual([undefined]);
  });

  test('renews a token that has run out once for all tiles, and not for a missing tile', async () => {
    const {api, state, load} = await mockIon(['a', 'b', 'missing']);
    const tileset = await load();
    state.token++;
    expect(await stream(tileset)).toMatchObject({files: ['a', 'b'], errors: {length: 1}});
    expect(api.count('endpoint')).toBe(2);
  });

  test('follows an asset that is kept at Google', async () => {
    const google = await mockGoogle();
    const options = {url: `${google.root}?key=good`};
    const api = await mock(() => ({
      type: '3DTILES',
      externalType: '3DTILES',
      options,
      attributions
    }));
    const tileset = await Tileset.load(cesiumIonTiles({assetId: 1, token: 't', server: api.url}));
    expect(await stream(tileset)).toMatchObject({files: {length: 2}, errors: []});
  });

  test('names a wrong token and an asset of another kind', async () => {
    const {load} = await mockIon();
    await expect(load(1, 'bad')).rejects.toThrow('asset 1 of Cesium ion: the server answered 401');
    await expect(load(2)).rejects.toThrow('its type is "IMAGERY", not 3D Tiles');
    expect(() => load('../1')).toThrow('`assetId` is "../1"');
  });
});
