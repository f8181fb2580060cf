interface Load<T extends object> {
  /** Only callers with the same one share a load: it may decide what the server sends. */
  readonly owner: unknown;
  readonly controller: AbortController;
  waiting: number;
  pending?: Promise<T>;
  result?: WeakRef<T>;
}

/** Lets all who ask for one thing share one load, and its result for as long as any keeps that. */
export class SharedLoads<T extends object> {
  private readonly loads = new Map<string, Load<T>>();
  private readonly collected = new FinalizationRegistry<[string, Load<T>]>(([key, load]) =>
    this.forget(key, load)
  );

  /** A load is cancelled once every caller has aborted. One that failed is not remembered. */
  async get(
    key: string,
    owner: unknown,
    signal: AbortSignal | undefined,
    start: (signal: AbortSignal) => Promise<T>
  ): Promise<T> {
    const known = this.loads.get(key);
    const shared = known?.owner === owner ? known : undefined;
    const result = shared?.result?.deref();
    if (result) return result;

    const load = shared?.pending ? shared : {owner, controller: new AbortController(), waiting: 0};
    this.loads.set(key, load);
    const pending = this.pendingOf(key, load, start);
    load.waiting++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(signal?.reason as Error);
        if (--load.waiting > 0) return;
        this.forget(key, load);
        load.controller.abort();
      };
      signal?.addEventListener('abort', leave, {once: true});
      void pending.then(resolve, reject).finally(() => signal?.removeEventListener('abort', leave));
    });
  }

  private pendingOf(
    key: string,
    load: Load<T>,
    start: (signal: AbortSignal) => Promise<T>
  ): Promise<T> {
    return (load.pending ??= start(load.controller.signal).then(
      (result) => {
        load.pending = undefined;
        load.result = new WeakRef(result);
        this.collected.register(result, [key, load]);
        return result;
      },
      (error: unknown) => {
        this.forget(key, load);
        throw error;
      }
    ));
  }

  private forget(key: string, load: Load<T>): void {
    if (this.loads.get(key) === load) this.loads.delete(key);
  }
}
