import {check, checkOptions, checkRange, messageOf, type OptionKinds} from './checks';
import {readBody, unpack} from './content';
import {absoluteUrl} from './urls';

/** A request on its way out. */
export interface OutgoingRequest {
  url: string;
  headers: Record<string, string>;
  /** Default `'same-origin'`. */
  credentials?: RequestCredentials;
}

/** Returns the fields to replace, if any. It runs before each attempt, so a signature is fresh. */
export type TransformRequest = (
  request: OutgoingRequest
) => Partial<OutgoingRequest> | void | Promise<Partial<OutgoingRequest> | void>;

export interface RequestQueueOptions {
  /** How many requests may be open to one host. Default 12. */
  maxPerHost?: number;
  /** How often a request is repeated after 408, 429, 5xx or a network fault. Default 3. */
  retries?: number;
  /** Seconds before the first retry. It doubles each time. Default 0.25. */
  retryDelay?: number;
  /** Seconds that one attempt may take. Default 60. */
  timeout?: number;
  /** The largest response, packed or unpacked. Default 256 MiB. */
  maxBytes?: number;
  /** Adds headers or signs URLs. Default none. */
  transformRequest?: TransformRequest;
}

const OPTIONS: OptionKinds<RequestQueueOptions> = {
  maxPerHost: 'other',
  retries: 'other',
  retryDelay: 'other',
  timeout: 'other',
  maxBytes: 'other',
  transformRequest: 'other'
};

export interface FetchOptions {
  /** Cancels the request, waiting or open. */
  signal?: AbortSignal;
  headers?: Record<string, string>;
  /** The highest `priority` goes first. It may change while the request waits. Default: first. */
  need?: {readonly priority: number};
  /** Sends each attempt. Default: the page's `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

interface Waiter {
  readonly options: FetchOptions;
  start(): void;
}

interface Host {
  open: number;
  readonly waiting: Set<Waiter>;
}

/** The longest wait that a `Retry-After` header can ask for, in seconds. */
const MAX_RETRY_AFTER = 30;

/** A failure that another attempt may cure. */
class PassingFault extends Error {
  retryAfter = 0;
}

/** Settles when `begin` calls back, or rejects, after `cancel`, when the signal aborts. */
function abortable(
  signal: AbortSignal | undefined,
  begin: (done: () => void) => () => void
): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      cancel();
      reject(signal?.reason as Error);
    };
    signal?.addEventListener('abort', abort, {once: true});
    const cancel = begin(() => {
      signal?.removeEventListener('abort', abort);
      resolve();
    });
  });
}

function faultOf({status, headers}: Response): Error {
  const message = `the server answered ${status}`;
  if (status === 401 || status === 403) return new Error(`${message}. Check the key or token`);
  if (status !== 408 && status !== 429 && status < 500) return new Error(message);
  const fault = new PassingFault(message);
  const retryAfter = headers.get('Retry-After') ?? '';
  const seconds = Number(retryAfter) || (Date.parse(retryAfter) - Date.now()) / 1000;
  fault.retryAfter = Math.min(seconds || 0, MAX_RETRY_AFTER);
  return fault;
}

/** Fetches in order of need, a few at a time from each host, and retries what may yet succeed. */
export class RequestQueue {
  private readonly maxPerHost: number;
  private readonly retries: number;
  private readonly retryDelay: number;
  private readonly timeout: number;
  private readonly maxBytes: number;
  private readonly transformRequest: TransformRequest | undefined;
  private readonly hosts = new Map<string, Host>();
  private unfinished = 0;

  constructor(options: RequestQueueOptions = {}) {
    checkOptions('RequestQueue', options, OPTIONS);
    const {transformRequest: hook} = options;
    this.maxPerHost = checkRange('RequestQueue: `maxPerHost`', options.maxPerHost ?? 12, 1);
    this.retries = checkRange('RequestQueue: `retries`', options.retries ?? 3, 0, 20);
    this.retryDelay = checkRange('RequestQueue: `retryDelay`', options.retryDelay ?? 0.25, 0, 60);
    this.timeout = checkRange('RequestQueue: `timeout`', options.timeout ?? 60, 0.001, 86_400);
    this.maxBytes = checkRange('RequestQueue: `maxBytes`', options.maxBytes ?? 2 ** 28, 1);
    const isHook = hook === undefined || typeof hook === 'function';
    check(isHook, 'RequestQueue: `transformRequest`', hook, 'a function');
    this.transformRequest = hook;
  }

  /** How many requests are waiting, open or about to be retried. */
  get pending(): number {
    return this.unfinished;
  }

  /**
   * The body, with gzip unpacked unless a `Range` was asked for. It is undefined where the server
   * has nothing there: 404, 410 or an empty body.
   */
  async fetch(
    url: string | URL,
    options: FetchOptions = {}
  ): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const target = absoluteUrl(url);
    this.unfinished++;
    try {
      for (let attempt = 0; ; attempt++) {
        try {
          return await this.attemptInTurn(target, options);
        } catch (error) {
          if (!(error instanceof PassingFault) || attempt >= this.retries) throw error;
          // The jitter keeps a screenful of tiles from coming back all at once.
          const backOff = this.retryDelay * 2 ** attempt * (1 + Math.random() / 4);
          await abortable(options.signal, (done) => {
            const timer = setTimeout(done, 1000 * Math.max(backOff, error.retryAfter));
            return () => clearTimeout(timer);
          });
        }
      }
    } finally {
      this.unfinished--;
    }
  }

  private async attemptInTurn(url: URL, options: FetchOptions): ReturnType<RequestQueue['fetch']> {
    const host = this.hosts.get(url.host) ?? {open: 0, waiting: new Set()};
    this.hosts.set(url.host, host);
    await abortable(options.signal, (start) => {
      const waiter = {options, start};
      host.waiting.add(waiter);
      // Waiting for the end of the frame lets all of its requests compete.
      queueMicrotask(() => this.admit(host));
      return () => host.waiting.delete(waiter);
    });
    try {
      return await this.attempt(url.href, options);
    } finally {
      host.open--;
      this.admit(host);
    }
  }

  private admit(host: Host): void {
    const priorityOf = (waiter: Waiter): number => waiter.options.need?.priority ?? Infinity;
    while (host.open < this.maxPerHost) {
      let first: Waiter | undefined;
      for (const waiter of host.waiting) {
        if (!first || priorityOf(waiter) > priorityOf(first)) first = waiter;
      }
      if (!first) return;
      host.waiting.delete(first);
      host.open++;
      first.start();
    }
  }

  private async attempt(url: string, options: FetchOptions): ReturnType<RequestQueue['fetch']> {
    const plain: OutgoingRequest = {url, headers: {...options.headers}};
    const outgoing = {...plain, ...(await this.transformRequest?.(plain))};
    // A hook that returns its own headers must not cost a tile its `Accept` or `Range`.
    const headers = new Headers({...plain.headers, ...outgoing.headers});
    options.signal?.throwIfAborted();
    const controller = new AbortController();
    const {signal} = controller;
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, 1000 * this.timeout);
    options.signal?.addEventListener('abort', abort);

    let response: Response;
    let bytes: Uint8Array<ArrayBuffer> | undefined;
    try {
      const send = options.fetch ?? fetch;
      response = await send(outgoing.url, {headers, signal, credentials: outgoing.credentials});
      bytes = await readBody(response, this.maxBytes);
    } catch (cause) {
      options.signal?.throwIfAborted();
      if (cause instanceof RangeError) throw cause;
      const message = signal.aborted
        ? `no answer came within ${this.timeout} seconds`
        : `the request failed (${messageOf(cause)}). Check the connection and the server's CORS headers`;
      throw new PassingFault(message, {cause});
    } finally {
      clearTimeout(timer);
      options.signal?.removeEventListener('abort', abort);
    }
    if (response.status === 404 || response.status === 410) return undefined;
    if (!response.ok) throw faultOf(response);
    if (!bytes?.length) return undefined;
    return headers.has('Range') ? bytes : unpack(bytes, this.maxBytes);
  }
}
