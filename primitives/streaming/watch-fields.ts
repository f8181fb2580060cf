/** Makes accessors of an object's fields. `onChange` hears of each new value, and may refuse it. */
export function watchFields<Owner extends object>(
  owner: Owner,
  keys: readonly (keyof Owner)[],
  onChange: (key: keyof Owner, value: unknown) => void
): void {
  for (const key of keys) {
    let current = owner[key];
    Object.defineProperty(owner, key, {
      get: () => current,
      set(value: typeof current) {
        if (value !== current) onChange(key, value);
        current = value;
      }
    });
  }
}
