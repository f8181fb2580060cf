/** What could not be stored. It lasts as long as the page does. */
const unsaved = new Map<string, string | undefined>();

const keyOf = (name: string): string => `farplane sandcastle ${name}`;

export function recall(name: string): string | undefined {
  if (unsaved.has(name)) return unsaved.get(name);
  try {
    return localStorage.getItem(keyOf(name)) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Keeps a text for later visits, or forgets it. Returns false if the browser does not let it. */
export function remember(name: string, text: string | undefined): boolean {
  try {
    if (text === undefined) localStorage.removeItem(keyOf(name));
    else localStorage.setItem(keyOf(name), text);
    unsaved.delete(name);
    return true;
  } catch {
    unsaved.set(name, text);
    return false;
  }
}
