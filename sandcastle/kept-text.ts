/** One text that an example keeps from one run to the next. */
export interface KeptText {
  read(): string | undefined;
  write(text: string): void;
}

const KEY = `farplane example ${location.pathname}`;

const inStorage: KeptText = {
  read: () => localStorage.getItem(KEY) ?? undefined,
  write(text) {
    try {
      localStorage.setItem(KEY, text);
    } catch {
      // The example goes on without a memory.
    }
  }
};

/** The sandbox has no storage, so there the runner hands the text to the site. `read` may throw. */
export const keptText = (globalThis as {keptText?: KeptText}).keptText ?? inStorage;
