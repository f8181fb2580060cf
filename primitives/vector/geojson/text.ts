import {
  declaresUnicode,
  decodeSavedText,
  decodeText,
  recognize,
  startsWith,
  textOfMarkup
} from '../../streaming/content';

const CONVERT = 'Convert it to GeoJSON, for example with ogr2ogr';

/** What people mistake for GeoJSON, by its first bytes. */
const OTHER_FORMATS = [
  ['PK\x03\x04', 'a ZIP archive, such as a KMZ or a packed shapefile'],
  ['\x00\x00\x27\x0a', 'a shapefile'],
  ['SQLite format 3', 'a GeoPackage'],
  ['fgb\x03', 'a FlatGeobuf file'],
  ['PAR1', 'a Parquet file']
];

function refuseOtherFormats(bytes: Uint8Array): void {
  const format = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature));
  if (format) throw new Error(`it is ${format[1]}. ${CONVERT}`);
  const kind = recognize(bytes);
  if (kind === 'unknown') return;
  if (kind !== 'markup') throw new Error(`it is a ${kind.toUpperCase()} file. Give GeoJSON`);
  const head = decodeText(bytes.subarray(0, 4096));
  const root = /<(kml|gpx|osm)\b/i.exec(head)?.[1];
  if (root) throw new Error(`it is ${root.toUpperCase()}. ${CONVERT}`);
  const words = textOfMarkup(head).slice(0, 160);
  throw new Error(`it is an HTML or XML page ("${words}"). Check the URL and its key`);
}

/** The line and column of an offset, as an editor counts them. */
export function placeIn(text: string, offset: number): string {
  const lineEnd = text.includes('\n') ? '\n' : '\r';
  let line = 1;
  let start = 0;
  for (let at = text.indexOf(lineEnd); at >= 0 && at < offset; at = text.indexOf(lineEnd, start)) {
    line++;
    start = at + 1;
  }
  return `line ${line}, column ${offset - start + 1}`;
}

/**
 * The text of a file: UTF-16 where its first bytes say so, else UTF-8, else `encoding`. Without
 * that, bytes that are not UTF-8 are read as Windows-1252, and `warn` is told.
 */
export function decodeFile(
  bytes: Uint8Array,
  encoding: string | undefined,
  warn: (message: string) => void
): string {
  refuseOtherFormats(bytes);
  const zeros = bytes.subarray(0, 4).filter((byte) => byte === 0).length;
  if (zeros >= 2 && (bytes[2] | bytes[3]) * (bytes[0] | bytes[1]) === 0 && bytes.length >= 4) {
    throw new Error('it is UTF-32, or not text. Save it as UTF-8');
  }
  if (encoding && !declaresUnicode(bytes)) return new TextDecoder(encoding).decode(bytes);
  return decodeSavedText(bytes, (isUtf8, damaged, first) => {
    const guess = isUtf8 ? 'was replaced' : 'was read as Windows-1252';
    warn(
      `the text at ${placeIn(damaged, first)} is not UTF-8, and ${guess}. ` +
        'If letters are wrong, give `encoding` or save the file as UTF-8'
    );
  });
}
