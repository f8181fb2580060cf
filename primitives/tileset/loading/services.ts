import type {Credit} from 'farplane';
import {check, checkOptions, describe, messageOf, type OptionKinds} from '../../streaming/checks';
import {textOfMarkup} from '../../streaming/content';
import {absoluteUrl} from '../../streaming/urls';
import type {TilesetAccess, TilesetFetch, TilesetService} from './tileset-source';

export interface CesiumIonTilesOptions {
  assetId: number | string;
  /** An access token of your account. */
  token: string;
  /** For a self-hosted ion. Default `'https://api.cesium.com'`. */
  server?: string | URL;
}

const ION_OPTIONS: OptionKinds<CesiumIonTilesOptions> = {
  assetId: 'other',
  token: 'other',
  server: 'other'
};

export interface GoogleTilesOptions {
  /** A key of the Map Tiles API. */
  key: string;
  /** For a proxy. Default `'https://tile.googleapis.com/v1/3dtiles/root.json'`. */
  url?: string | URL;
}

const GOOGLE_OPTIONS: OptionKinds<GoogleTilesOptions> = {key: 'other', url: 'other'};

/** The part of the library's plug-ins that signs requests. The package's types leave it out. */
interface Auth {
  authURL: string;
  sessionToken?: string | null;
  refreshToken(): Promise<object>;
  fetch: TilesetFetch;
}

interface IonEndpoint {
  type?: string;
  url?: string;
  options?: {url?: string};
  attributions?: {html?: string}[];
}

type AuthName = 'CesiumIonAuth' | 'GoogleCloudAuth';

/** A refusal so soon after a renewal has some other cause than age. */
const MIN_RENEWAL_MILLISECONDS = 60_000;

async function signIn(name: AuthName, url: string, apiToken: string): Promise<[Auth, object]> {
  const plugins: object = await import('3d-tiles-renderer/core/plugins');
  const auth = new (plugins as Record<AuthName, new (options: object) => Auth>)[name]({apiToken});
  auth.authURL = url;
  const answer = await auth.refreshToken().catch((cause: unknown) => {
    const status = /code (\d+)$/.exec(messageOf(cause))?.[1];
    const failure = status
      ? `the server answered ${status}`
      : `the request failed (${messageOf(cause)})`;
    throw new Error(`${failure}. Check the key or token, and what it may open`, {cause});
  });
  // With none, the library would look for a session in every tile.
  auth.sessionToken ??= '';
  return [auth, answer];
}

/**
 * Signs in, and again when the service says that the token has run out. The library's own renewal
 * also follows every 404, and never recovers from one that was cancelled with its tile.
 */
async function openSession(
  name: AuthName,
  url: string,
  token: string
): Promise<{answer: object; fetch: TilesetFetch}> {
  const [first, answer] = await signIn(name, url, token);
  const refusals = name === 'GoogleCloudAuth' ? [400, 401, 403] : [401, 403];
  let latest = Promise.resolve(first);
  let renewed = -Infinity;

  const fetch: TilesetFetch = async (target, init) => {
    const send = (auth: Auth): Promise<Response> =>
      auth.fetch(target, {...init, headers: Object.fromEntries(new Headers(init.headers))});
    const used = await latest;
    const response = await send(used);
    if (!refusals.includes(response.status)) return response;
    if (performance.now() - renewed > MIN_RENEWAL_MILLISECONDS) {
      renewed = performance.now();
      latest = signIn(name, url, token).then(
        ([auth]) => auth,
        () => used
      );
    }
    const current = await latest;
    return current === used ? response : send(current);
  };
  return {answer, fetch};
}

/** A credit that comes as HTML: its words, or what its logo stands for, and its first link. */
export function creditOfMarkup(html: unknown): Credit[] {
  const markup = typeof html === 'string' ? html : '';
  const text = textOfMarkup(markup) || textOfMarkup(/\balt="([^"]*)"/.exec(markup)?.[1] ?? '');
  return text ? [{text, url: /\bhref="(https?:[^"]*)"/.exec(markup)?.[1]}] : [];
}

/** Google's Photorealistic 3D Tiles, for `Tileset.load`. */
export function googleTiles(options: GoogleTilesOptions): TilesetService {
  checkOptions('googleTiles', options, GOOGLE_OPTIONS);
  const {key, url = 'https://tile.googleapis.com/v1/3dtiles/root.json'} = options ?? {};
  check(key && typeof key === 'string', 'googleTiles: `key`', key, 'a key of the Map Tiles API');
  return {
    name: "Google's 3D Tiles",
    async open() {
      const {href} = absoluteUrl(url);
      // Each request for the root is billed, so the one that opens the session serves as the root.
      const {answer, fetch} = await openSession('GoogleCloudAuth', href, key);
      return {url: href, json: answer, fetch, credits: [{text: 'Google Maps'}]};
    }
  };
}

async function openIonAsset(endpointUrl: string, token: string): Promise<TilesetAccess> {
  const {answer, fetch} = await openSession('CesiumIonAuth', endpointUrl, token);
  const {type, url, options, attributions = []} = answer as IonEndpoint;
  if (type !== '3DTILES') throw new Error(`its type is ${describe(type)}, not 3D Tiles`);
  const credits = [attributions].flat().flatMap((each) => creditOfMarkup(each?.html));
  if (url) return {url, fetch, credits};

  // The asset is kept elsewhere, and its URL has all that is needed there.
  if (!options?.url) throw new Error('the answer has no URL');
  const key = new URL(options.url).searchParams.get('key');
  const external = key ? await googleTiles({key, url: options.url}).open() : {url: options.url};
  return {...external, credits};
}

/** An asset of Cesium ion, for `Tileset.load`. */
export function cesiumIonTiles(options: CesiumIonTilesOptions): TilesetService {
  checkOptions('cesiumIonTiles', options, ION_OPTIONS);
  const {assetId, token, server = 'https://api.cesium.com'} = options ?? {};
  check(/^\d+$/.test(String(assetId)), 'cesiumIonTiles: `assetId`', assetId, "the asset's number");
  check(token && typeof token === 'string', 'cesiumIonTiles: `token`', token, 'an access token');
  const base = absoluteUrl(server).href.replace(/\/$/, '');
  return {
    name: `asset ${assetId} of Cesium ion`,
    open: () => openIonAsset(`${base}/v1/assets/${assetId}/endpoint`, token)
  };
}
