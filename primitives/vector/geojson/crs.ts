import {FileFault, isMembers, memberOf, quote, type Members} from './members';

/** Codes, URNs, URLs, PROJ strings and WKT that mean longitude and latitude on WGS84. */
const WGS84_NAMES = [
  /^(4326|4979)$/,
  /\bepsg(_?|\b.*\b)(4326|4979)(\/[a-z4]*)*(\.\w+)?$/,
  /\bcrs[\s:_]?84h?$/,
  /:ogc:2:84$/,
  /^(gcs_)?wgs[\s_-]?(19)?84$/,
  /^\+proj=(longlat|latlong)\b.*=wgs84\b/,
  /^geogc(r)?s\["(gcs_)?wgs[\s_]?(19)?84"/
];

function nameOf(crs: unknown): string {
  if (typeof crs === 'string' || typeof crs === 'number') return `${crs}`;
  const properties = isMembers(crs) ? (memberOf(crs, 'properties') ?? crs) : undefined;
  if (!isMembers(properties)) return quote(crs);
  const name = ['name', 'href', 'urn', 'code', 'wkid']
    .map((key) => memberOf(properties, key))
    .find((value) => typeof value === 'string' || typeof value === 'number');
  return typeof name === 'number' ? `EPSG:${name}` : (name ?? '');
}

/** Throws, naming it, if an object declares a reference system other than WGS84. */
export function checkCrs(object: Members): void {
  if (object.crs === undefined || object.crs === null) return;
  const name = nameOf(object.crs).trim().slice(0, 200);
  if (name === '' || WGS84_NAMES.some((pattern) => pattern.test(name.toLowerCase()))) return;
  throw new FileFault(
    `its \`crs\` is "${name}", not WGS84. Reproject it, for example with ` +
      '`ogr2ogr -t_srs EPSG:4326`, or give `ignoreCrs: true` if its degrees are close enough'
  );
}
