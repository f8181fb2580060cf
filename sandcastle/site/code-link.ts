// A link's hash carries code as `#code=1.<data>`. In version 1 the data is UTF-8, compressed as
// zlib (RFC 1950), in base64url without padding. zlib's checksum is what shows up a damaged link.
// Links are kept for ever, so a new format takes a new number, and this one stays readable.

const PREFIX = '#code=';
const VERSION = '1';
/** A few kilobytes of link could otherwise unpack into gigabytes. */
const MAX_BYTES = 2 ** 20;

const DAMAGED =
  'This link is damaged: part of it is missing or changed. Some mail and chat programs cut long ' +
  'links short, so ask for it again, and copy all of it.';
const TOO_LONG = 'A link carries at most 1 MB of code. Load large data from a URL instead.';

export function carriesCode(hash: string): boolean {
  return hash.startsWith(PREFIX);
}

/** The hash that carries some code. */
export async function hashOfCode(code: string): Promise<string> {
  const plain = new Blob([code]);
  if (plain.size > MAX_BYTES) throw new RangeError(TOO_LONG);
  const packed = plain.stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `${PREFIX}${VERSION}.${base64.replace(/\+/g, '-').replace(/\//g, '_').replace(/=/g, '')}`;
}

/** The code that a hash carries. Its errors are written for whoever opened the link. */
export async function codeOfHash(hash: string): Promise<string> {
  const [, version, data] = /^(\d+)\.(.*)$/.exec(hash.slice(PREFIX.length)) ?? [];
  if (version === undefined) throw new Error(DAMAGED);
  if (version !== VERSION) {
    throw new Error(
      `This link has format ${version}, and this sandcastle reads format ${VERSION}. ` +
        'Open it in a newer one.'
    );
  }
  const code = await unpack(data).catch((cause: unknown) => {
    throw new Error(DAMAGED, {cause});
  });
  if (code === undefined) throw new RangeError(TOO_LONG);
  return code;
}

/** Gives up, with undefined, once there is too much. */
async function unpack(data: string): Promise<string | undefined> {
  const binary = atob(data.replace(/-/g, '+').replace(/_/g, '/'));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  const reader = packed.stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MAX_BYTES;) {
    const {done, value} = await reader.read();
    if (done) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}
