import type {Job} from './job';
import {placeIn} from './text';

export const MAX_NESTING = 100;
/** The most characters that go to `JSON.parse` at once: a few milliseconds' worth. */
const PIECE_LENGTH = 2 ** 18;
const MAX_BROKEN_LINES = 100;

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [
  34, 92, 91, 93, 123, 125
];
/** What stands before data that was saved as a script, or copied from Markdown. */
const PREAMBLE = /^\s*(?:(?:var|let|const)\s+[\w$]+\s*=|export\s+default|```\w*)/;
/** Python writes these for a missing number. */
const NOT_NUMBERS = /^(?:NaN|-?Infinity)$/;

/** Text that is not JSON, as opposed to a limit that is exceeded. */
class BrokenJson extends Error {}

/**
 * Reads JSON in pieces, so that a large file does not stall the page. Whatever is short enough goes
 * to `JSON.parse`. What is not, or fails there, is taken apart here, down to the faulty character.
 */
class JsonReader {
  at = 0;
  private pausedAt = 0;

  constructor(private readonly text: string) {}

  /** Skips white space, control characters and byte-order marks, and returns what follows. */
  peek(): string | undefined {
    const {text} = this;
    for (let code = text.charCodeAt(this.at); code <= 32 || code === 0xfeff || code === 0xa0;) {
      code = text.charCodeAt(++this.at);
    }
    return text[this.at];
  }

  *value(depth: number): Job<unknown> {
    if (this.at - this.pausedAt > PIECE_LENGTH / 8) {
      this.pausedAt = this.at;
      yield;
    }
    const first = this.peek();
    if (first !== '[' && first !== '{') return this.scalar();
    const end = this.findClose(depth);
    try {
      if (end > 0) return this.take(end);
    } catch {
      // Taking it apart finds the place.
    }
    this.at++;
    const close = first === '[' ? ']' : '}';
    const members: unknown[] = [];
    while (this.peek() !== close) {
      if (members.length > 0) {
        this.expect(',', `a comma or ${close}`);
        if (this.peek() === close) this.fail(`a comma stands before ${close}. Remove it`);
      }
      members.push(first === '[' ? yield* this.value(depth + 1) : yield* this.entry(depth + 1));
    }
    this.at++;
    return first === '[' ? members : Object.fromEntries(members as [string, unknown][]);
  }

  private *entry(depth: number): Job<[unknown, unknown]> {
    if (this.peek() !== '"') this.failExpecting('a name in double quotes');
    const name = this.scalar();
    this.expect(':', 'a colon');
    return [name, yield* this.value(depth)];
  }

  private scalar(): unknown {
    const {text, at} = this;
    const isString = text[at] === '"';
    const word = isString ? '' : /^[\w.+-]*/.exec(text.slice(at, at + 400))![0];
    if (NOT_NUMBERS.test(word)) {
      this.at += word.length;
      return null;
    }
    const end = isString ? this.findQuote(at) + 1 : at + word.length;
    try {
      return this.take(end);
    } catch {
      if (!isString) this.failExpecting('a value');
      if (end > text.length) this.fail('the file ends inside this text. Check that it is complete');
      this.fail('this text lacks its closing quote, or has a raw line break, tab or backslash');
    }
  }

  private take(end: number): unknown {
    const value: unknown = JSON.parse(this.text.slice(this.at, end));
    this.at = end;
    return value;
  }

  /** Where the string that opens at `start` closes, or else the end of the text. */
  private findQuote(start: number): number {
    const {text} = this;
    let at = start + 1;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) return at;
      if (code === BACKSLASH) at++;
    }
    return text.length;
  }

  /** The end of the array or object that opens here, or -1 if that is more than a piece away. */
  private findClose(depth: number): number {
    const {text} = this;
    const limit = Math.min(this.at + PIECE_LENGTH, text.length);
    for (let at = this.at, open = 0; at < limit; at++) {
      const code = text.charCodeAt(at);
      if (code < OPEN_ARRAY) {
        if (code === QUOTE) at = this.findQuote(at);
      } else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) {
        if (--open === 0) return at + 1;
      } else if ((code === OPEN_ARRAY || code === OPEN_OBJECT) && ++open + depth > MAX_NESTING) {
        throw new RangeError(
          `it nests more than ${MAX_NESTING} deep at ${placeIn(text, at)}. Check its brackets`
        );
      }
    }
    return -1;
  }

  private expect(character: string, name: string): void {
    if (this.peek() !== character) this.failExpecting(name);
    this.at++;
  }

  private failExpecting(name: string): never {
    const found = this.text.slice(this.at, this.at + 20).split(/[\r\n]/)[0];
    if (!found) this.fail(`the file ends where ${name} should follow. Check that it is complete`);
    if (/^\/[/*]|^#/.test(found)) this.fail('JSON has no comments. Remove this one');
    this.fail(`${name} should follow, not \`${found}\``);
  }

  private fail(cause: string): never {
    throw new BrokenJson(`the JSON is broken at ${placeIn(this.text, this.at)}: ${cause}`);
  }
}

/**
 * The JSON values in a text: one, or several in a row, as in a file with a feature a line. There,
 * a broken line after the first becomes an `Error` among the values.
 */
export function* readJsonValues(text: string): Job<unknown[]> {
  const reader = new JsonReader(text);
  reader.at = PREAMBLE.exec(text.slice(0, 200))?.[0].length ?? 0;
  const values: unknown[] = [];
  let brokenLines = 0;
  let isByLine = false;
  for (let next = reader.peek(); next !== undefined; next = reader.peek()) {
    const start = reader.at;
    if (values.length > 0 && ',;`'.includes(next)) {
      reader.at++;
      continue;
    }
    try {
      values.push(yield* reader.value(0));
      if (values.length === 1) isByLine = text.indexOf('\n', start) >= reader.at;
    } catch (error) {
      if (!isByLine || !(error instanceof BrokenJson) || ++brokenLines > MAX_BROKEN_LINES) {
        throw error;
      }
      values.push(new Error(`starts at ${placeIn(text, start)}, and ${error.message}`));
      reader.at = text.indexOf('\n', start) + 1 || text.length;
    }
  }
  return values;
}
