import {checkChoice, describe} from '../commands/options';

/** Typed events. A listener that throws disturbs neither the others nor the frame. */
export class Emitter<Events> {
  private readonly listeners = new Map<keyof Events, readonly ((event: never) => void)[]>();

  constructor(
    private readonly owner: string,
    private readonly types: readonly (keyof Events)[]
  ) {}

  on<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): () => void {
    checkChoice<keyof Events>(`${this.owner}.on: the event`, type, this.types);
    if (typeof listener !== 'function') {
      throw new TypeError(
        `${this.owner}.on: the listener is ${describe(listener)}. Use a function.`
      );
    }
    const call = (event: Events[Type]): void => listener(event);
    this.listeners.set(type, [...(this.listeners.get(type) ?? []), call]);
    return () => {
      const others = this.listeners.get(type)?.filter((other) => other !== call);
      this.listeners.set(type, others ?? []);
    };
  }

  has(type: keyof Events): boolean {
    return !!this.listeners.get(type)?.length;
  }

  emit<Type extends keyof Events>(type: Type, event: Events[Type]): void {
    const listeners = this.listeners.get(type) ?? [];
    for (const listener of listeners) {
      // An earlier listener may have removed it, or destroyed the owner.
      const now = this.listeners.get(type);
      if (now !== listeners && !now?.includes(listener)) continue;
      try {
        listener(event as never);
      } catch (error) {
        console.error(error);
      }
    }
  }

  clear(): void {
    this.listeners.clear();
  }
}
