import type {Texture} from 'farplane';
import {isAbandoned} from '../drawing/users';

/** Keys of textures that are long gone are dropped all at once. */
const MAX_KEYS = 4096;

/** Makes a picture that many tiles name only once. Its memory counts for the first of them. */
export class SharedTextures {
  private readonly known = new Map<string, Promise<WeakRef<Texture>>>();

  readonly share = async (key: string, make: () => Promise<Texture>): Promise<Texture> => {
    const {known} = this;
    for (let entry = known.get(key); entry; entry = known.get(key)) {
      const texture = (await entry.catch(rethrowUnlessCancelled))?.deref();
      if (texture && !isAbandoned(texture)) return texture;
      if (known.get(key) === entry) known.delete(key);
    }
    if (known.size >= MAX_KEYS) known.clear();
    const made = make();
    const entry = made.then((texture) => new WeakRef(texture));
    known.set(key, entry);
    entry.catch(() => known.get(key) === entry && known.delete(key));
    return made;
  };
}

/** The tile that was fetching it may have left the view, and then another takes over. */
function rethrowUnlessCancelled(cause: unknown): undefined {
  if (!(cause instanceof Error && cause.name === 'AbortError')) throw cause;
}
