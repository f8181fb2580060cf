import type {Credit} from 'farplane';

/** Sends one request, as the page's `fetch` does. */
export type TilesetFetch = (url: string, init: RequestInit) => Promise<Response>;

/** A tileset that a service has granted. */
export interface TilesetAccess {
  /** Where its tileset.json is. */
  readonly url: string;
  /** That file, if the service has sent it already. Default: it is fetched. */
  readonly json?: object;
  /** Sends its requests with what the service needs. Default: the page's `fetch`. */
  readonly fetch?: TilesetFetch;
  /** Shown while any tile is drawn. Default none. */
  readonly credits?: readonly Credit[];
}

/** A service that must be asked before a tileset can be loaded. */
export interface TilesetService {
  /** Names it in errors. */
  readonly name: string;
  /** Finds out where the tileset is, and how to ask for its files. */
  open(): Promise<TilesetAccess>;
}
