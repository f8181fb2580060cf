// A built app on a page of its own, with a strict policy, beside map services on the same server.
import sharp from 'sharp';
import {afterAll, expect, onTestFinished, test} from 'vitest';
import {launchBrowser} from '../../../build/browser.mjs';
import {collectErrors} from '../../../build/example-page.mjs';
import {bundlePage, sendPageFile} from '../../../build/page-bundle.mjs';
import {projectPath} from '../../../build/paths.mjs';
import {sendText, serve} from '../../../build/server.mjs';

const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:";
const HALF_MAP = 20_037_508.342789;
const SLOW = {timeout: 120_000};

const APP = `
  import {fromDegrees} from 'farplane';
  import * as primitives from 'farplane/primitives';
  const violations = [];
  addEventListener('securitypolicyviolation', (event) => violations.push(event.violatedDirective));
  globalThis.colorsAt = async (places, view, source, options) => {
    const container = document.body.appendChild(document.createElement('div'));
    const imagery = source && [primitives[source](options)];
    const {scene} = primitives.createGlobeViewer(container, {view, imagery, sky: !source});
    await scene.settled();
    const {data, width} = await scene.readPixels();
    const colors = places.map((place) => {
      const [x, y] = scene.project(fromDegrees(...place)).map(Math.floor);
      return [...data.slice(4 * (y * width + x), 4 * (y * width + x) + 3)];
    });
    return {colors, violations, text: container.textContent};
  };`;

/** The services' one layer: its colour tells the place, to a tenth of a degree. */
const colorOf = (longitude, latitude) => [10 * longitude, 10 * (latitude - 40), 77];

/** A picture of a box in degrees, or in metres of Web Mercator. */
function paint([left, bottom, right, top], isInMetres, width, height) {
  const pixels = new Uint8ClampedArray(3 * width * height);
  for (let i = 0; i < width * height; i++) {
    const x = left + (((i % width) + 0.5) / width) * (right - left);
    const y = top + ((Math.floor(i / width) + 0.5) / height) * (bottom - top);
    const latitude = (360 / Math.PI) * Math.atan(Math.exp((Math.PI * y) / HALF_MAP)) - 90;
    pixels.set(isInMetres ? colorOf((180 * x) / HALF_MAP, latitude) : colorOf(x, y), 3 * i);
  }
  return sharp(pixels, {raw: {width, height, channels: 3}})
    .png()
    .toBuffer();
}

function getMap({VERSION, CRS, SRS, BBOX, WIDTH, HEIGHT, LAYERS, STYLES, FORMAT}) {
  const system = VERSION === '1.3.0' ? CRS : SRS;
  if (LAYERS !== 'places' || STYLES === undefined || !FORMAT || !system) {
    return '<ServiceExceptionReport><ServiceException>No such layer</ServiceException>';
  }
  const [a, b, c, d] = BBOX.split(',').map(Number);
  const box = VERSION === '1.3.0' && system === 'EPSG:4326' ? [b, a, d, c] : [a, b, c, d];
  return paint(box, system === 'EPSG:3857', Number(WIDTH), Number(HEIGHT));
}

/** Both of these well-known matrix sets start at the top left. */
function getTile(set, level, row, column) {
  const isInMetres = set === 'WebMercatorQuad';
  const [left, top] = isInMetres ? [-HALF_MAP, HALF_MAP] : [-180, 90];
  const side = (2 * top) / 2 ** level;
  const [west, north] = [left + column * side, top - row * side];
  return paint([west, north - side, west + side, north], isInMetres, 256, 256);
}

const files = await bundlePage({
  html: projectPath('specs/bench/page/index.html'),
  stdin: {contents: APP, resolveDir: projectPath()},
  entryNames: 'driver'
});
files.set(
  'index.html',
  '<link rel="icon" href="data:,"><script type="module" src="driver.js"></script>'
);

const server = await serve([
  async (request, response, next) => {
    response.setHeader('Content-Security-Policy', POLICY);
    const {pathname, searchParams} = new URL(request.url, server.url);
    const query = Object.fromEntries(searchParams);
    const [, folder, ...rest] = pathname.split('/');
    if (folder === 'app') return sendPageFile(files, rest.join('/'), response, next);
    if (folder === 'rest') return response.end(await getTile(...rest));
    const {SERVICE, REQUEST, TILEMATRIXSET, TILEMATRIX, TILEROW, TILECOL} = query;
    if (SERVICE === 'WMS' && REQUEST === 'GetMap') return response.end(await getMap(query));
    if (SERVICE !== 'WMTS' || REQUEST !== 'GetTile') return sendText(response, 400, 'No request');
    response.end(await getTile(TILEMATRIXSET, TILEMATRIX, TILEROW, TILECOL));
  }
]);
const browser = await launchBrowser();
afterAll(() => browser.close().then(() => server.close()), 60_000);

async function colorsAt(...parameters) {
  const page = await browser.newPage({viewport: {width: 640, height: 480}});
  onTestFinished(() => page.close(), 60_000);
  const errors = collectErrors(page);
  await page.goto(`${server.url}/app/`);
  return {...(await page.evaluate((all) => globalThis.colorsAt(...all), parameters)), errors};
}

test('the default globe and its sky show under a strict policy, in a sub-path', SLOW, async () => {
  const [sahara, atlantic] = [
    [10, 22],
    [-30, 20]
  ];
  const view = {longitude: -10, latitude: 20, height: 12_000_000};
  const {colors, violations, errors, text} = await colorsAt([sahara, atlantic], view);
  expect([violations, errors]).toEqual([[], []]);
  expect(colors[0][0]).toBeGreaterThan(colors[0][2] + 40);
  expect(colors[1][2]).toBeGreaterThan(colors[1][0] + 20);
  expect(text).toContain('NASA');
});

const VIEW = {longitude: 11, latitude: 50, height: 1_500_000};
const wms = {url: '/ows', layers: 'places'};
const wmts = {url: '/ows', layer: 'places', tileMatrixSet: 'WebMercatorQuad'};

test.each([
  ['wmsImagery', wms],
  ['wmsImagery', {...wms, tiling: 'geographic', tileSize: 128}],
  ['wmsImagery', {...wms, tiling: 'geographic', version: '1.1.1'}],
  ['wmtsImagery', wmts],
  ['wmtsImagery', {...wmts, tileMatrixSet: 'WorldCRS84Quad', tiling: 'geographic'}],
  ['wmtsImagery', {...wmts, url: '/rest/{TileMatrixSet}/{TileMatrix}/{TileRow}/{TileCol}'}]
])('%s with %o puts each place where it belongs', SLOW, async (source, options) => {
  const places = [3, 10, 19].flatMap((east) => [45, 50, 54].map((north) => [east, north]));
  const {colors, errors} = await colorsAt(places, VIEW, source, options);
  expect(errors).toEqual([]);
  const expected = places.flatMap((place) => colorOf(...place));
  const misses = colors.flat().map((value, i) => Math.abs(value - expected[i]));
  expect(Math.max(...misses)).toBeLessThanOrEqual(2);
});

test("a service's exception, sent with status 200, is quoted", SLOW, async () => {
  const {errors} = await colorsAt([], VIEW, 'wmsImagery', {...wms, layers: 'other'});
  expect(errors[0]).toMatch(/cannot load tile .*\/ows: .*No such layer/);
});
