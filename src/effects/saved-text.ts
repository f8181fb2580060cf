/** A file's text, or its bytes. */
export type SavedText = string | ArrayBuffer | ArrayBufferView;

export function isSavedText(value: unknown): value is SavedText {
  return typeof value === 'string' || value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

/** Reads UTF-8, UTF-16 in either order or else Windows-1252, and drops a byte-order mark. */
export function textOf(saved: SavedText): string {
  if (typeof saved === 'string') return saved.replace(/^\uFEFF+/, '');
  const bytes = ArrayBuffer.isView(saved)
    ? new Uint8Array(saved.buffer, saved.byteOffset, saved.byteLength)
    : new Uint8Array(saved);
  // Both formats start with an ASCII character, half of which is zero in UTF-16.
  if (bytes[0] === 0xfe || bytes[0] === 0) return textOf(new TextDecoder('utf-16be').decode(bytes));
  if (bytes[0] === 0xff || bytes[1] === 0) return textOf(new TextDecoder('utf-16le').decode(bytes));
  try {
    return textOf(new TextDecoder('utf-8', {fatal: true}).decode(bytes));
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
