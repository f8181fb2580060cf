import type {StageContext} from './context';

/**
 * The part of a stage that only some apps need, which is fetched by the first frame that does.
 * Until it has come, frames are incomplete, just as they are while a program compiles.
 */
export class LazyCode<Module> {
  /** Missing until it has come. */
  module: Module | undefined;
  private loading: Promise<void> | undefined;
  private fault: Error | undefined;

  constructor(
    private readonly name: string,
    private readonly importModule: () => Promise<Module>
  ) {}

  /** Fetches it, once. It never rejects. */
  load(): Promise<void> {
    return (this.loading ??= this.importModule().then(
      (module) => void (this.module = module),
      (cause: unknown) => {
        this.fault = new Error(
          `The code of ${this.name} did not load, so they are left out. Check that the server ` +
            'has every chunk of the app, and reload the page.',
          {cause}
        );
      }
    ));
  }

  /** Says that a picture lacks it. */
  miss({gpu, world}: StageContext): void {
    if (this.fault) return world.reportError(this.fault);
    gpu.counters.pendingDraws++;
    void this.load();
  }
}
