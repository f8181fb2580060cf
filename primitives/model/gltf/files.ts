import {describe, messageOf} from '../../streaming/checks';
import {childUrl, withoutQuery} from '../../streaming/urls';

/** Gives the bytes at a URL, or undefined where there are none. */
export type FetchBytes = (url: string) => Promise<Uint8Array | undefined>;

function decodeDataUri(uri: string): Uint8Array {
  const comma = uri.indexOf(',');
  const text = uri
    .slice(comma + 1)
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const characters = /;base64$/i.test(uri.slice(0, comma)) ? atob(text) : text;
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** The bytes behind a `uri` of the file at `base`. Errors name the buffer or image as `subject`. */
export async function readUri(
  uri: string,
  subject: string,
  base: string,
  fetch: FetchBytes
): Promise<Uint8Array> {
  if (typeof uri !== 'string') throw new Error(`the \`uri\` of ${subject} is ${describe(uri)}`);
  if (/^data:/i.test(uri)) {
    try {
      return decodeDataUri(uri);
    } catch (cause) {
      throw new Error(`the data URI of ${subject} is not valid base64`, {cause});
    }
  }
  try {
    const bytes = await fetch(childUrl(uri.replaceAll('\\', '/'), base));
    if (!bytes) throw new Error('there is no such file');
    return bytes;
  } catch (cause) {
    if (cause instanceof Error && cause.name === 'AbortError') throw cause;
    throw new Error(`${subject} ("${withoutQuery(uri)}"): ${messageOf(cause)}`, {cause});
  }
}
