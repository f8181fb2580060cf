// Readers for what the frame sends. Each takes anything, and gives a value of its type and of a
// size that the page can bear.

const MAX_TEXT = 4000;
const MAX_LIST = 100;

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value.slice(0, MAX_TEXT) : '';
}

export function numberOf(value: unknown): number {
  return typeof value === 'number' && Number.isFinite(value) ? value : 0;
}

export function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? Array.from(value.slice(0, MAX_LIST) as unknown[]) : [];
}

/** The fields of what ought to be a `Shape`, each yet to be read. */
export function fieldsOf<Shape>(value: unknown): {[Key in keyof Shape]?: unknown} {
  return typeof value === 'object' && value !== null ? value : {};
}
