/** The JSON of a table. A typed array among its members goes into the binary part. */
export type TableMembers = Record<string, unknown>;

const COMPONENT_TYPES: Record<string, string> = {
  Uint8Array: 'UNSIGNED_BYTE',
  Uint16Array: 'UNSIGNED_SHORT',
  Uint32Array: 'UNSIGNED_INT',
  Float32Array: 'FLOAT',
  Float64Array: 'DOUBLE'
};

export function concat(pieces: readonly ArrayBufferView[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.byteLength, 0));
  let at = 0;
  for (const {buffer, byteOffset, byteLength} of pieces) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  return bytes;
}

function writeTable(members: TableMembers): Uint8Array[] {
  const columns: ArrayBufferView[] = [];
  const json = JSON.stringify(members, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const byteOffset = concat(columns).length;
    columns.push(value);
    return {byteOffset, componentType: COMPONENT_TYPES[value.constructor.name], type: 'SCALAR'};
  });
  return [new TextEncoder().encode(json === '{}' ? '' : json), concat(columns)];
}

/** A b3dm, an i3dm or a pnts. It has none of the padding that the formats ask for. */
export function writeTile(
  format: 'b3dm' | 'i3dm' | 'pnts',
  features: TableMembers,
  batch: TableMembers = {},
  body: Uint8Array = new Uint8Array()
): Uint8Array<ArrayBuffer> {
  const tables = [features, batch].flatMap(writeTable);
  const isEmbedded = Number(body[0] === 'g'.charCodeAt(0));
  const header = [1, 0, ...tables.map(({length}) => length)];
  if (format === 'i3dm') header.push(isEmbedded);
  const magic = new TextEncoder().encode(format);
  const bytes = concat([magic, Uint32Array.from(header), ...tables, body]);
  new DataView(bytes.buffer).setUint32(8, bytes.length, true);
  return bytes;
}
