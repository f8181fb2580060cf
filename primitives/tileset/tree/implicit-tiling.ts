// The library's plug-in reads only binary subtrees, one content a tile and no metadata, fetches
// past the request queue, and makes every tile of a subtree at once. These are made as needed.
import {describe} from '../../streaming/checks';
import {checkCount, type Properties} from '../metadata/schema';
import type {ContentLink, TileDescription} from './description';
import {readSubtree, type Subtree} from './subtree';
import {isNumberList, type VolumeJson} from './volumes';

export interface ImplicitTilingJson {
  subdivisionScheme?: string;
  subtreeLevels?: number;
  availableLevels?: number;
  /** One less than `availableLevels`, which took its place in 1.1. */
  maximumLevel?: number;
  subtrees?: {uri?: string};
}

/** A tile's place in the whole tree: `at` is x and y, and in an octree z. */
interface Cell {
  level: number;
  at: number[];
}

/** Coordinates stay exact far beyond this. */
const MAX_LEVELS = 48;

function fill(template: string, {level, at: [x, y, z = 0]}: Cell): string {
  const values: Record<string, number> = {level, x, y, z};
  return template.replace(/\{(level|x|y|z)\}/g, (_, name: string) => String(values[name]));
}

/** Each volume is cut from the root's, so that rounding does not add up. */
function volumeOf({box, region = []}: VolumeJson, {level, at}: Cell): VolumeJson {
  const share = 2 ** -level;
  const part = [...(box ?? region)];
  at.forEach((index, axis) => {
    if (box) {
      for (let i = 0; i < 3; i++) {
        part[i] += box[3 + 3 * axis + i] * ((2 * index + 1) * share - 1);
        part[3 + 3 * axis + i] *= share;
      }
      return;
    }
    const [low, high] = axis < 2 ? [axis, axis + 2] : [4, 5];
    const turn = axis === 0 && region[high] < region[low] ? 2 * Math.PI : 0;
    const step = (region[high] + turn - region[low]) * share;
    part[low] = region[low] + index * step;
    if (axis === 0 && part[low] >= Math.PI) part[low] -= 2 * Math.PI;
    part[high] = part[low] + step;
  });
  return box ? {box: part} : {region: part};
}

/** A tile's metadata may know a tighter volume than the rule gives. */
function tighten(volume: VolumeJson, semantics: Properties): VolumeJson {
  const {TILE_BOUNDING_BOX: box, TILE_BOUNDING_REGION: stated} = semantics;
  const {TILE_BOUNDING_SPHERE: sphere, TILE_MINIMUM_HEIGHT, TILE_MAXIMUM_HEIGHT} = semantics;
  if (isNumberList(box, 12)) return {box};
  if (isNumberList(sphere, 4) && !stated) return {sphere};
  const region = isNumberList(stated, 6) ? stated : volume.region;
  if (!region) return volume;
  const heights = [TILE_MINIMUM_HEIGHT ?? region[4], TILE_MAXIMUM_HEIGHT ?? region[5]];
  return {
    region: [...region.slice(0, 4), ...(isNumberList(heights, 2) ? heights : region.slice(4))]
  };
}

class ImplicitTree {
  readonly dimensions: number;
  private readonly branching: number;
  private readonly subtreeLevels: number;
  private readonly levels: number;
  private readonly subtreeUri: string;

  constructor(
    private readonly root: TileDescription,
    json: ImplicitTilingJson
  ) {
    const {subdivisionScheme: scheme, subtreeLevels, subtrees} = json;
    if (scheme !== 'QUADTREE' && scheme !== 'OCTREE') {
      throw new Error(`its \`subdivisionScheme\` is ${describe(scheme)}, not QUADTREE or OCTREE`);
    }
    if (root.volume.sphere) throw new Error('implicit tiling cannot divide a sphere');
    if (typeof subtrees?.uri !== 'string') throw new Error('it has no `subtrees.uri`');
    const levels = json.availableLevels ?? (json.maximumLevel ?? NaN) + 1;
    this.dimensions = scheme === 'OCTREE' ? 3 : 2;
    this.branching = 2 ** this.dimensions;
    this.levels = checkCount('`availableLevels`', levels, MAX_LEVELS);
    this.subtreeLevels = checkCount('`subtreeLevels`', subtreeLevels, MAX_LEVELS);
    if (this.subtreeLevels === 0) throw new Error('its `subtreeLevels` is 0');
    this.subtreeUri = subtrees.uri;
  }

  /** A tile that stands for a subtree until that has loaded. */
  link(cell: Cell): TileDescription {
    const {file, volume, geometricError} = this.root;
    const {branching, subtreeLevels} = this;
    const room = {tiles: this.tilesAbove(subtreeLevels), children: branching ** subtreeLevels};
    const subtree: ContentLink = {
      uri: fill(this.subtreeUri, cell),
      readSubtree: async (bytes, context) =>
        this.tile(await readSubtree(bytes, context, room, file.schema), cell, 0)
    };
    return {
      file,
      volume: volumeOf(volume, cell),
      geometricError: geometricError / 2 ** cell.level,
      contents: [subtree]
    };
  }

  /** `morton` counts within the tile's level of its subtree. */
  private tile(subtree: Subtree, cell: Cell, morton: number): TileDescription {
    const {file, volume, geometricError, contents} = this.root;
    const index = this.tilesAbove(cell.level % this.subtreeLevels) + morton;
    const {properties, semantics = {}} = subtree.tiles.metadataOf(index) ?? {};
    return {
      file,
      volume: tighten(volumeOf(volume, cell), semantics),
      geometricError: Number(semantics.TILE_GEOMETRIC_ERROR ?? geometricError / 2 ** cell.level),
      metadata: properties,
      contents: contents.flatMap(({uri, metadata}, i) => {
        if (!subtree.contents[i]?.has(index)) return [];
        const own = subtree.contents[i].metadataOf(index)?.properties;
        return [{uri: fill(uri, cell), metadata: {...metadata, ...own}}];
      }),
      children:
        cell.level + 1 < this.levels ? () => this.children(subtree, cell, morton) : undefined
    };
  }

  private children(subtree: Subtree, parent: Cell, parentMorton: number): TileDescription[] {
    const level = parent.level + 1;
    const depth = level % this.subtreeLevels;
    return Array.from({length: this.branching}, (_, corner) => corner).flatMap((corner) => {
      const cell = {level, at: parent.at.map((at, axis) => 2 * at + ((corner >> axis) & 1))};
      const morton = parentMorton * this.branching + corner;
      if (depth === 0) return subtree.children.has(morton) ? [this.link(cell)] : [];
      const exists = subtree.tiles.has(this.tilesAbove(depth) + morton);
      return exists ? [this.tile(subtree, cell, morton)] : [];
    });
  }

  private tilesAbove(depth: number): number {
    return (this.branching ** depth - 1) / (this.branching - 1);
  }
}

/** The tile that has `implicitTiling`. Its contents are templates for those below. */
export function describeImplicitRoot(
  root: TileDescription,
  json: ImplicitTilingJson
): TileDescription {
  const tree = new ImplicitTree(root, json);
  const {contents} = tree.link({level: 0, at: new Array<number>(tree.dimensions).fill(0)});
  return {...root, contents, children: undefined};
}
