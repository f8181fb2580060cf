import {parseView, type SavedView, type SceneMode, type WidgetsOptions} from 'farplane';
import {blueMarbleImagery} from '../globe/blue-marble/blue-marble';
import type {ImagerySource} from '../globe/imagery/imagery-source';
import {xyzImagery} from '../globe/imagery/xyz-imagery';
import {heightTileTerrain} from '../globe/terrain/height-tile-terrain';
import {quantizedMeshTerrain} from '../globe/terrain/quantized-mesh-terrain';
import type {TerrainSource} from '../globe/terrain/terrain-source';
import {check} from '../streaming/checks';

const MODES = ['3d', '2d', 'columbus'] as const;
const WIDGETS = ['compass', 'zoom', 'home', 'mode', 'scale'] as const;
const ENCODINGS = ['quantized-mesh', 'terrain-rgb', 'terrarium'] as const;

function subject(name: string): string {
  return `<farplane-globe>: \`${name}\``;
}

function choose<Choice extends string>(
  name: string,
  value: string,
  choices: readonly Choice[]
): Choice {
  const choice = choices.find((known) => known === value.trim().toLowerCase());
  check(choice, subject(name), value, `one of ${choices.join(', ')}`);
  return choice!;
}

/** The `view`, in the `mode` if there is one. */
export function readView(element: Element): SavedView | undefined {
  const text = element.getAttribute('view');
  if (!text) return undefined;
  const mode = element.getAttribute('mode');
  const view = parseView(mode ? `${text},mode:${mode.toLowerCase()}` : text);
  check(view, subject('view'), text, 'longitude, latitude and height, as in "11.4,47.3,9000"');
  return view;
}

export function readMode(element: Element): SceneMode {
  const mode = element.getAttribute('mode');
  if (mode) return choose('mode', mode, MODES);
  return parseView(element.getAttribute('view') ?? '')?.mode ?? '3d';
}

/** Frameworks write a boolean as "true" or "false", so that "false" counts as absent. */
export function readFlag(element: Element, name: string): string | undefined {
  const value = element.getAttribute(name);
  if (value === null || value === 'false') return undefined;
  return value === 'true' ? '' : value.trim();
}

export function readWidgets(element: Element): WidgetsOptions | boolean {
  const list = readFlag(element, 'widgets');
  if (!list) return list !== undefined;
  const names = (list.match(/[^\s,]+/g) ?? []).map((name) => choose('widgets', name, WIDGETS));
  return Object.fromEntries(WIDGETS.map((name) => [name, names.includes(name)]));
}

export function readImagery(element: Element): ImagerySource {
  const options = readSource(element, 'imagery');
  return options ? xyzImagery(options) : blueMarbleImagery();
}

export function readTerrain(element: Element): TerrainSource | undefined {
  const options = readSource(element, 'terrain');
  if (!options) return undefined;
  const given = element.getAttribute('terrain-encoding');
  const encoding = choose('terrain-encoding', given || 'quantized-mesh', ENCODINGS);
  if (encoding === 'quantized-mesh') return quantizedMeshTerrain(options);
  return heightTileTerrain({...options, encoding});
}

function readSource(
  element: Element,
  name: string
): {url: string; maxZoom?: number; credit?: string} | undefined {
  const [url, maxZoom, credit] = ['', '-max-zoom', '-credit'].map((ending) =>
    element.getAttribute(name + ending)
  );
  if (!url) return undefined;
  check(!maxZoom || /^\d+$/.test(maxZoom), subject(`${name}-max-zoom`), maxZoom, 'a whole number');
  return {url, ...(maxZoom && {maxZoom: Number(maxZoom)}), ...(credit && {credit})};
}
