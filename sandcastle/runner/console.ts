import {onFailure} from '../failures';
import {EXAMPLE} from './linker';
import type {FromFrame, Level, Place} from './messages';

const PLACE = new RegExp(`\\b${EXAMPLE}:(\\d+):(\\d+)`);
const MAX_ENTRIES = 12;
const MAX_CAUSES = 8;

/** A value as one line, much as a browser's console would put it. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === 'string') return depth > 0 ? JSON.stringify(value) : value;
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Error || value instanceof Date) return String(value);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Set;
  const kind = value.constructor?.name ?? 'Object';
  if (depth > 1) return kind;

  const parts: string[] = [];
  const fields = value instanceof Map ? value : Object.entries(isList ? {} : value);
  for (const entry of (isList ? value : fields) as Iterable<[unknown, unknown]>) {
    if (parts.length === MAX_ENTRIES) {
      parts.push('…');
      break;
    }
    const key = isList ? '' : `${describe(entry[0])}: `;
    parts.push(key + describe(isList ? entry : entry[1], depth + 1));
  }
  const name = kind === 'Object' || kind === 'Array' ? '' : `${kind} `;
  return name + (isList ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`);
}

/** Passes on what is logged or thrown in this frame, with the line of the example that it is from. */
export function forwardConsole(
  send: (message: FromFrame) => void,
  readable: (text: string) => string
): void {
  function placeOf(error: unknown, depth = 0): Place | undefined {
    if (!(error instanceof Error) || depth > MAX_CAUSES) return undefined;
    // The scene wraps what a primitive throws, and the cause is closer to the fault.
    const inner = placeOf(error.cause, depth + 1);
    const match = PLACE.exec(readable(error.stack ?? ''));
    return inner ?? (match ? {line: Number(match[1]), column: Number(match[2])} : undefined);
  }

  function report(level: Level, values: unknown[], caller?: Place): void {
    const text = readable(values.map((value) => describe(value)).join(' '));
    const place = values.map((value) => placeOf(value)).find(Boolean) ?? caller;
    send({type: 'log', level, text, place});
  }

  for (const method of ['log', 'info', 'warn', 'error'] as const) {
    const original = console[method].bind(console);
    console[method] = (...values: unknown[]) => {
      original(...values);
      report(method === 'info' ? 'log' : method, values, placeOf(new Error()));
    };
  }
  onFailure((reason) => report('error', [reason]));
}
