import {parseColor, type Color} from 'farplane';
import {check} from '../../streaming/checks';
import {isMembers, numberOf, type Members} from './members';

/** How a feature looks. What is left out comes from its simplestyle properties, or the options. */
export interface GeoJsonFeatureStyle {
  /** The inside of polygons. Default: a translucent amber. */
  fill?: Color;
  /** Lines, and the outlines of polygons. Default: a pale amber. */
  stroke?: Color;
  /** CSS pixels. Default 1.5 for outlines, and 2 for lines. */
  strokeWidth?: number;
  /** The dots that stand for points. Default: the `fill` that is given, or else amber. */
  markerColor?: Color;
  /** The diameter of a dot, in CSS pixels. Default 10. */
  markerSize?: number;
  /** Text beside a point. Default none. */
  label?: string;
  /** Metres by which polygons rise, as lit solids. Default 0. */
  extrusion?: number;
  /** Of draped features, the higher lies on top. Default 0. */
  zIndex?: number;
  /** Default true. */
  show?: boolean;
}

/** A style with every layer applied. `symbol` is the letter or digit on a dot. */
export type FullStyle = Required<Omit<GeoJsonFeatureStyle, 'strokeWidth'>> & {
  strokeWidth: number | undefined;
  symbol: string;
};

/** Amber shows on sea, forest, desert and ice, and on a plain dark or light background. */
const DEFAULTS: FullStyle = {
  fill: '#ffb52e4d',
  stroke: '#ffd98a',
  strokeWidth: undefined,
  markerColor: '#ffa51f',
  markerSize: 10,
  label: '',
  symbol: '',
  extrusion: 0,
  zIndex: 0,
  show: true
};
/** What simplestyle 1.1 gives a `fill` without a `fill-opacity`. */
const SIMPLE_FILL_OPACITY = 0.6;
const MARKER_SIZES: Record<string, number> = {small: 7, medium: 10, large: 15};
/** A dot with a symbol on it is this much larger. */
const SYMBOL_SCALE = 2;
const MAX_PIXELS = 1000;

function tryColor(value: unknown): number[] | undefined {
  try {
    return parseColor(value as Color);
  } catch {
    return undefined;
  }
}

type Rule = [isValid: (value: unknown) => unknown, cure: string];

const COLOR: Rule = [tryColor, 'a CSS colour, or [r, g, b, a?] from 0 to 1'];
const between = (min: number, max: number): Rule => [
  (value) => typeof value === 'number' && value >= min && value <= max,
  `a number from ${min} to ${max}`
];
const RULES: Record<keyof GeoJsonFeatureStyle, Rule> = {
  fill: COLOR,
  stroke: COLOR,
  strokeWidth: /* @__PURE__ */ between(0, MAX_PIXELS),
  markerColor: COLOR,
  markerSize: /* @__PURE__ */ between(0, MAX_PIXELS),
  label: [(value) => typeof value === 'string', 'a string'],
  extrusion: /* @__PURE__ */ between(0, 1e9),
  zIndex: /* @__PURE__ */ between(-1e9, 1e9),
  show: [(value) => typeof value === 'boolean', 'true or false']
};

function isStyleField(key: string): key is keyof GeoJsonFeatureStyle {
  return Object.hasOwn(RULES, key);
}

/** Checks a style, and writes what it gives over `target`. */
export function applyStyle(
  target: FullStyle,
  style: GeoJsonFeatureStyle,
  subject: () => string
): void {
  if (!isMembers(style)) check(false, `${subject()} the style`, style, 'an object, such as {fill}');
  for (const [key, value] of Object.entries(style) as [string, unknown][]) {
    if (value === undefined || value === null) continue;
    if (!isStyleField(key)) {
      const fields = Object.keys(RULES).join(', ');
      throw new RangeError(`${subject()} \`${key}\` is not part of a style. Use ${fields}.`);
    }
    const [isValid, cure] = RULES[key];
    if (!isValid(value)) check(false, `${subject()} \`${key}\``, value, cure);
    Object.assign(target, {[key]: value});
  }
  target.markerColor = style.markerColor ?? style.fill ?? target.markerColor;
}

/** The style of a feature that says nothing itself. */
export function baseStyle(options: GeoJsonFeatureStyle): FullStyle {
  const style = {...DEFAULTS};
  applyStyle(style, options, () => 'GeoJson:');
  return style;
}

function simpleColor(color: unknown, opacity: unknown, fallback: Color, usualAlpha = 1): Color {
  if (color === undefined && opacity === undefined) return fallback;
  const text = typeof color === 'string' ? color.trim() : '';
  const css = text === 'none' ? 'transparent' : text.replace(/^(?=([\da-f]{3}){1,2}$)/i, '#');
  const own = css ? tryColor(css) : undefined;
  const [red, green, blue, alpha] = own ?? parseColor(fallback);
  const stated = Math.min(Math.max(numberOf(opacity), 0), 1);
  if (stated >= 0) return [red, green, blue, own ? stated * alpha : stated];
  return [red, green, blue, own && alpha === 1 ? usualAlpha : alpha];
}

/** A copy of `base` with a feature's simplestyle properties. Those that make no sense are ignored. */
export function withSimpleStyle(base: FullStyle, properties: Members): FullStyle {
  const width = numberOf(properties['stroke-width']);
  const size = properties['marker-size'];
  const sizeName = typeof size === 'string' ? size.trim().toLowerCase() : '';
  const mark = properties['marker-symbol'];
  const isText = typeof mark === 'string' || typeof mark === 'number';
  const symbol = isText && /^([a-z]|\d\d?)$/i.test(`${mark}`) ? `${mark}`.toUpperCase() : '';
  const diameter = Object.hasOwn(MARKER_SIZES, sizeName) ? MARKER_SIZES[sizeName] : base.markerSize;
  return {
    ...base,
    fill: simpleColor(properties.fill, properties['fill-opacity'], base.fill, SIMPLE_FILL_OPACITY),
    stroke: simpleColor(properties.stroke, properties['stroke-opacity'], base.stroke),
    strokeWidth: width >= 0 ? Math.min(width, MAX_PIXELS) : base.strokeWidth,
    markerColor: simpleColor(properties['marker-color'], undefined, base.markerColor),
    markerSize: symbol ? Math.min(SYMBOL_SCALE * diameter, MAX_PIXELS) : diameter,
    symbol
  };
}
