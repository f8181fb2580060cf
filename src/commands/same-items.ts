/** Whether two lists hold the very same things in the same order. It allocates nothing. */
export function haveSameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  let same = a.length === b.length;
  for (let i = 0; same && i < a.length; i++) same = a[i] === b[i];
  return same;
}
