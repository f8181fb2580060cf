import type {BoundingSphere, Command, FrameState, Primitive} from 'farplane';
import {check} from '../../streaming/checks';
import {sphereAroundShapes} from './bounds';
import {FeatureItems, type Items} from './feature-items';
import type {Contents, GeoJsonFeature, GeoJsonProblem} from './features';
import {runJob, type Job} from './job';
import {isMembers} from './members';
import {labelOf, readGeoJson, type GeoJsonSource, type ReadOptions} from './read';
import type {Shapes} from './shapes';
import {applyStyle, baseStyle, withSimpleStyle} from './style';
import type {GeoJsonFeatureStyle, FullStyle} from './style';

/** Gives a feature's look, or nothing to leave it as the file and the options have it. */
export type GeoJsonStyle = (
  feature: GeoJsonFeature,
  index: number
) => GeoJsonFeatureStyle | null | void;

/** The fields of `GeoJsonFeatureStyle` are the look of features that say nothing themselves. */
export interface GeoJsonOptions extends GeoJsonFeatureStyle, ReadOptions {
  /** Has the last word on each feature's look. Default none. */
  style?: GeoJsonStyle;
  /** Whether features lie on the terrain. By default those do that have no height other than 0. */
  draped?: boolean;
  /** Default true. */
  pickable?: boolean;
}

const OTHER_OPTIONS =
  'style draped pickable object encoding ignoreCrs headers signal maxBytes maxVertices';
const PROBLEMS_NAMED = 5;

function checkStyleFunction(style: unknown): void {
  const cure = 'a function such as (feature) => ({fill: "red"})';
  check(style === undefined || typeof style === 'function', 'GeoJson: `style`', style, cure);
}

/** Checks the options, and returns those that are a style. */
function styleIn(options: GeoJsonOptions): GeoJsonFeatureStyle {
  check(
    isMembers(options),
    'GeoJson.load: the second argument',
    options,
    'options, such as {fill}'
  );
  checkStyleFunction(options.style);
  for (const key of ['draped', 'pickable', 'show'] as const) {
    const value = options[key] ?? true;
    check(typeof value === 'boolean', `GeoJson: \`${key}\``, value, 'true or false');
  }
  // `show` is the whole file's here. What is no option at all is refused with the style's fields.
  const others = [...OTHER_OPTIONS.split(' '), 'show'];
  return Object.fromEntries(Object.entries(options).filter(([key]) => !others.includes(key)));
}

/**
 * The features of a GeoJSON or TopoJSON file. A pick's `id` is the feature.
 * @example scene.primitives.add(await GeoJson.load('countries.json', {fill: '#08f6'}))
 */
export class GeoJson implements Primitive {
  /** With false, picks pass through it. */
  pickable: boolean;
  /** In the order of the file, without those that could not be read. */
  readonly features: readonly GeoJsonFeature[];
  /** The features that were left out, which the scene reports too, and what had to be guessed. */
  readonly problems: readonly GeoJsonProblem[];
  private readonly shapes: readonly Shapes[];
  private readonly drawn = new FeatureItems();
  private readonly items: Items[] = [];
  private readonly commands: Command[] = [];
  private isShown: boolean;
  private styleFunction: GeoJsonStyle | undefined;
  private indices: Map<unknown, number> | undefined;
  private sphere: BoundingSphere | undefined;
  private frameState: FrameState | undefined;

  private constructor(
    private readonly title: string,
    private readonly base: FullStyle,
    {features, shapes, problems}: Contents,
    options: GeoJsonOptions
  ) {
    this.features = features;
    this.shapes = shapes;
    this.problems = problems;
    this.isShown = options.show ?? true;
    this.pickable = options.pickable ?? true;
    this.styleFunction = options.style;
  }

  /** Reads a file, in slices that keep the page alive. It rejects if no feature can be read. */
  static async load(source: GeoJsonSource, options: GeoJsonOptions = {}): Promise<GeoJson> {
    const base = baseStyle(styleIn(options));
    const contents = await readGeoJson(source, options);
    const geoJson = new GeoJson(labelOf(source), base, contents, options);
    for (const {index, message} of contents.problems) {
      if (index === undefined) console.warn(`${geoJson.title}: ${message}.`);
    }
    await runJob(geoJson.addFeatures(options.draped), options.signal);
    return geoJson;
  }

  /** Whether it is drawn at all. */
  get show(): boolean {
    return this.isShown;
  }
  set show(show: boolean) {
    this.isShown = show;
    this.frameState?.requestRender();
  }

  /** Assigning another restyles every feature, and rebuilds no geometry. */
  get style(): GeoJsonStyle | undefined {
    return this.styleFunction;
  }
  set style(style: GeoJsonStyle | undefined) {
    checkStyleFunction(style);
    this.styleFunction = style;
    this.restyle();
  }

  /** A sphere around all features, for `camera.viewBounds`: the Earth, if there are none. */
  get boundingSphere(): BoundingSphere {
    return (this.sphere ??= sphereAroundShapes(this.shapes)).clone();
  }

  /** A sphere around one of its features. */
  boundingSphereOf(feature: GeoJsonFeature): BoundingSphere {
    const index = this.indexOf(feature);
    check(index >= 0, 'GeoJson.boundingSphereOf: the feature', feature, 'one of `features`');
    return sphereAroundShapes([this.shapes[index]]);
  }

  /** The index in `features` of a feature, such as a pick's `id`; -1 for anything else. */
  indexOf(feature: unknown): number {
    this.indices ??= new Map(this.features.map((each, index) => [each, index]));
    return this.indices.get(feature) ?? -1;
  }

  /**
   * Asks `style` again about some features, by default all. What is not one of its features is
   * passed over, so the `id` of any pick will do.
   * @example countries.restyle([previous, hovered])
   */
  restyle(features?: Iterable<unknown>): void {
    const isList = !features || Symbol.iterator in Object(features);
    check(isList, 'GeoJson.restyle: the argument', features, 'an array of features');
    const indices = features
      ? Array.from(features, (each) => this.indexOf(each))
      : this.items.keys();
    for (const index of indices) {
      if (index >= 0) this.drawn.restyle(this.items[index], this.styleOf(index));
    }
  }

  update(frameState: FrameState): readonly Command[] | undefined {
    if (!this.frameState) this.reportProblems(frameState);
    this.frameState = frameState;
    if (!this.show) return undefined;
    const {commands} = this;
    commands.length = 0;
    for (const collection of this.drawn.collections) {
      collection.pickable = this.pickable;
      for (const command of collection.update(frameState) ?? []) commands.push(command);
    }
    return commands;
  }

  private *addFeatures(draped: boolean | undefined): Job<void> {
    for (const [index, feature] of this.features.entries()) {
      this.items.push(this.drawn.add(feature, this.shapes[index], this.styleOf(index), draped));
      if (index % 4 === 0) yield;
    }
  }

  private styleOf(index: number): FullStyle {
    const feature = this.features[index];
    const style = withSimpleStyle(this.base, feature.properties);
    const own = this.styleFunction?.(feature, index);
    if (own !== undefined && own !== null) {
      applyStyle(style, own, () => `${this.title}: for feature ${index},`);
    }
    return style;
  }

  private reportProblems(frameState: FrameState): void {
    const faults = this.problems.filter(({index}) => index !== undefined);
    if (faults.length === 0) return;
    const named = faults.slice(0, PROBLEMS_NAMED).map(({message}) => `${message}.`);
    if (faults.length > named.length) named.push('`problems` lists the others.');
    const count = `${faults.length} of ${faults.length + this.features.length} features`;
    frameState.reportError(new Error(`${this.title} leaves out ${count}:\n${named.join('\n')}`));
  }
}
