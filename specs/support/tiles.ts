import {Tileset} from 'farplane/primitives';
import {concat, writeTile} from '../../sandcastle/tiles/tile-writer';
import {GlbWriter, SQUARE, flat} from './gltf';

export {concat, writeTile};

export const utf8 = (text) => new TextEncoder().encode(text);

/** The volume of a flat square that faces +Z. */
export function boxAt([x, y, z], half) {
  return {box: [x, y, z, half, 0, 0, 0, half, 0, 0, 0, 0.01]};
}

/**
 * A GLB of unlit squares that face +Z, each `[x, y, z, half]`. The attribute `ids` numbers them.
 * `describe(writer)` returns more JSON, or `primitive` for further fields of that.
 */
export function squares(list, color = [1, 1, 1], ids = '_BATCHID', describe = (_writer) => ({})) {
  const writer = new GlbWriter();
  const corners = list.flatMap((at) => SQUARE.map((value, i) => at[i % 3] + value * at[3]));
  const indices = list.flatMap((_, i) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * i + corner));
  const numbers = list.flatMap((_, i) => [i, i, i, i]);
  const attributes = {POSITION: writer.accessor(corners, 3), [ids]: writer.accessor(numbers, 1)};
  const {primitive = {}, ...json} = describe(writer);
  const own = {indices: writer.accessor(Uint16Array.from(indices), 1), material: 0, ...primitive};
  return writer.finish({
    materials: [flat([...color, 1])],
    meshes: [{primitives: [{...own, attributes: {...attributes, ...primitive.attributes}}]}],
    nodes: [{mesh: 0}],
    scenes: [{nodes: [0]}],
    ...json
  });
}

/** A tile of one square, `[x, y, z, half]`, with further fields. */
export function tileAt([x, y, z, half], uri, fields = {}) {
  const content = uri && {uri};
  return {boundingVolume: boxAt([x, y, z], half), geometricError: 0, content, ...fields};
}

/** A tileset.json whose glTF files have the world's axes. */
export function tilesetOf(root, fields = {}) {
  return {asset: {version: '1.1', gltfUpAxis: 'Z'}, geometricError: 1e6, root, ...fields};
}

export function composite(...tiles) {
  const length = 16 + concat(tiles).length;
  return concat([utf8('cmpt'), Uint32Array.of(1, length, tiles.length), ...tiles]);
}

/**
 * Files in memory, by path: bytes, text, JSON, a status, or a function that gives or promises one.
 * Requests for them go nowhere.
 */
export class TileServer {
  /** As `{path, url, headers, signal}`. */
  requests = [];

  constructor(files) {
    this.files = files;
  }

  get paths() {
    return this.requests.map(({path}) => path);
  }

  fetch = async (url, {headers, signal}) => {
    const path = decodeURIComponent(new URL(url).pathname.slice(1));
    this.requests.push({path, url, headers: Object.fromEntries(headers), signal});
    const entry = this.files[path] ?? 404;
    const file = typeof entry === 'function' ? await entry() : entry;
    if (typeof file === 'number') return new Response(null, {status: file});
    const isJson = typeof file === 'object' && !ArrayBuffer.isView(file);
    return new Response(isJson ? JSON.stringify(file) : file);
  };

  /** Keeps a file back until the returned function is called. */
  hold(path) {
    const file = this.files[path];
    let release;
    const released = new Promise((resolve) => (release = resolve));
    this.files[path] = () => released.then(() => file);
    return release;
  }

  load(options = {}, path = 'tileset.json') {
    const requests = {retryDelay: 0};
    return Tileset.load(`http://127.0.0.1/${path}`, {fetch: this.fetch, requests, ...options});
  }
}

/**
 * Streams a tileset with no scene, all in view at a pixel a metre, until it is at rest. Gives its
 * commands, and the errors and credits on the way.
 */
export async function stream(tileset, {eye = [0, 0, 0], report = undefined} = {}) {
  const [errors, credits, waits] = [[], new Set(), []];
  const frameState = {
    passes: {color: true},
    camera: {position: eye, direction: [0, 0, -1]},
    morph: 0,
    deltaTime: 0,
    signal: new AbortController().signal,
    isVisible: () => true,
    distanceTo: () => 1,
    screenSpaceError: (metres) => metres,
    requestRender() {},
    waitFor: (promise) => waits.push(promise),
    reportError: report ?? ((error) => errors.push(error.message)),
    addCredit: (credit) => credits.add(credit.text ?? credit)
  };
  for (;;) {
    const commands = [...tileset.update(frameState)];
    const files = commands.map(({id}) => new URL(id.url).pathname.slice(1)).sort();
    if (waits.length === 0) return {commands, files, errors, credits: [...credits]};
    await Promise.all(waits.splice(0));
  }
}

/** Streams a tileset of one file. */
export async function streamFile(file, {others = {}, json = {}, ...options} = {}) {
  const root = tileAt([0, 0, 0, 100], 'tile');
  const server = new TileServer({'tileset.json': tilesetOf(root, json), tile: file, ...others});
  return {...(await stream(await server.load(options))), server};
}

/** The properties of each feature of a command. */
export function propertiesOf({features}) {
  return Array.from({length: features.count}, (_, index) => features.idOf(index).properties);
}
