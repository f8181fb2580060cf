// Loaded by `import()`, with the traversal and the readers.
import {Matrix4, type Credit} from 'farplane';
import {parseJson, startsWith} from '../streaming/content';
import type {RequestQueue} from '../streaming/request-queue';
import type {Look} from './drawing/look';
import {formatOf} from './formats/containers';
import {Files} from './loading/files';
import {creditOfMarkup} from './loading/services';
import type {TilesetAccess} from './loading/tileset-source';
import type {TilesetOptions} from './options';
import {TileStream} from './tile-stream';
import {readTileset, type TilesetJson} from './tree/tileset-file';

export interface OpenedTileset {
  readonly url: string;
  readonly json: TilesetJson;
  readonly credits: Credit[];
  readonly createStream: (look: Look, report: (error: Error) => void) => TileStream;
}

function parseRoot(bytes: Uint8Array): TilesetJson {
  const format = formatOf(bytes);
  if (format) throw new Error(`it is a single ${format} tile. Load the tileset.json that names it`);
  if (startsWith(bytes, 'glTF')) throw new Error('it is a GLB. Load it with Model.load');
  return parseJson(bytes) as TilesetJson;
}

/** Fetches and checks the root's JSON. */
export async function openTileset(
  access: TilesetAccess,
  queue: RequestQueue,
  {headers, featureIds = 0, fetch, signal}: TilesetOptions
): Promise<OpenedTileset> {
  const {url} = access;
  const files = new Files(queue, {url, headers, featureIds, fetch: access.fetch ?? fetch});
  const json: TilesetJson = access.json ?? parseRoot(await files.read(url, {signal}));
  const root = await readTileset(json, files.contextOf(url, new Matrix4()));
  const {copyright, extras} = json.asset ?? {};
  return {
    url,
    json,
    credits: [
      ...(access.credits ?? []),
      ...(typeof copyright === 'string' && copyright ? [{text: copyright}] : []),
      ...[extras?.cesium?.credits ?? []].flat().flatMap((credit) => creditOfMarkup(credit?.html))
    ],
    createStream: (look, report) =>
      new TileStream(root, Number(json.geometricError) || 0, files, look, report)
  };
}
