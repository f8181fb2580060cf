import type {DrawCommand, Matrix4} from 'farplane';
import type {TilesetFeature} from '../feature';
import type {Parts} from '../formats/part';
import type {PropertyRows} from '../metadata/schema';
import {cubeFromWorld, type Volume} from '../tree/volumes';
import {FeatureSet} from './feature-set';
import type {Look, Pose} from './look';
import {Piece} from './piece';
import {StyleTable} from './style-table';

/** A matrix on the CPU, and a record there and on the GPU. */
const INSTANCE_BYTES = 256;

/** One file of a tile, ready to be drawn. */
export class Content {
  readonly bytes: number;
  /** Whom it credits. One copyright may name several, with semicolons between them. */
  readonly credits: readonly string[];
  private readonly pieces: Piece[];
  /** By the set of features that they style, or by the ids of the instances. */
  private readonly styleTables = new Map<object, StyleTable>();
  private commands: DrawCommand[] = [];
  private clipped = new WeakMap<Volume, DrawCommand[]>();
  private pose: Pose | undefined;
  private styleVersion = -1;

  constructor(
    {parts, bytes, copyrights}: Parts,
    source: Pick<TilesetFeature, 'url' | 'metadata'>,
    private readonly look: Look
  ) {
    const sets = new Map<PropertyRows | undefined, FeatureSet>();
    this.pieces = parts.map((part) => {
      const rows = part.features?.rows;
      const set = sets.get(rows) ?? new FeatureSet(rows, source);
      sets.set(rows, set);
      bytes += ((part.instances?.length ?? 0) / 16) * INSTANCE_BYTES;
      return new Piece(part, set, look);
    });
    for (const rows of sets.keys()) bytes += rows?.bytes ?? 0;
    this.bytes = bytes;
    this.credits = copyrights
      .flatMap((line) => line.split(';'))
      .flatMap((name) => name.trim() || []);
  }

  commandsAt(worldFromTile: Matrix4): readonly DrawCommand[] {
    this.prepare(worldFromTile);
    return this.commands;
  }

  /** Commands for only as much of it as lies within a volume. */
  commandsWithin(volume: Volume, worldFromTile: Matrix4): readonly DrawCommand[] {
    const pose = this.prepare(worldFromTile);
    const commands =
      this.clipped.get(volume) ??
      this.pieces.flatMap((piece) =>
        piece.createClipped(pose, this.stylesOf(piece), cubeFromWorld(volume))
      );
    this.clipped.set(volume, commands);
    return commands;
  }

  /** Asks the style again about a feature that was picked. Returns whether it is one of these. */
  restyle(feature: TilesetFeature): boolean {
    let isFound = false;
    for (const table of this.styleTables.values()) {
      const index = table.features.indexOf(feature);
      if (index < 0) continue;
      table.refreshFeature(index, this.look);
      this.pose = undefined;
      isFound = true;
    }
    return isFound;
  }

  dispose(): void {
    for (const piece of this.pieces) piece.dispose();
    for (const {texture} of this.styleTables.values()) texture.dispose();
  }

  private prepare(worldFromTile: Matrix4): Pose {
    const {isOnMap, styleVersion} = this.look;
    if (
      this.pose?.worldFromTile === worldFromTile &&
      this.pose.isOnMap === isOnMap &&
      this.styleVersion === styleVersion
    ) {
      return this.pose;
    }
    const pose = {worldFromTile, isOnMap};
    this.commands = this.pieces.flatMap((piece) =>
      piece.createCommands(pose, this.stylesOf(piece))
    );
    this.clipped = new WeakMap();
    this.styleVersion = styleVersion;
    return (this.pose = pose);
  }

  private stylesOf({part, features}: Piece): StyleTable | undefined {
    if (!this.look.style) return undefined;
    const ids = part.features?.by === 'instance' ? part.features.ids : undefined;
    const table = this.styleTables.get(ids ?? features) ?? new StyleTable(features, ids);
    this.styleTables.set(ids ?? features, table);
    table.refresh(this.look);
    return table;
  }
}
