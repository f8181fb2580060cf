import {Matrix4, type Credit, type DrawCommand, type FrameState, type Numbers} from 'farplane';
import type {Look} from './drawing/look';
import type {TilesetFeature} from './feature';
import {DetailLimiter} from './loading/detail-limiter';
import type {Files} from './loading/files';
import {TileLoader} from './loading/tile-loader';
import type {TileDescription} from './tree/description';
import {Judge, type Selection} from './tree/judge';
import {selectLoaded, type Interest} from './tree/loaded-tiles';
import {Tile, type Tree} from './tree/tile';
import {Traversal} from './tree/traversal';
import {isSameMatrix, scaleOf} from './tree/volumes';

/** What a tileset's owner may change from frame to frame. */
export interface Settings {
  readonly maxScreenSpaceError: number;
  readonly memoryBudget: number;
  readonly memoryLimit: number;
}

/** Metres from the camera within which loaded tiles off screen serve lamps' shadows and mirrors. */
const SURROUNDINGS = 1000;

/** A tree of tiles, and the commands that each frame needs of it. */
export class TileStream implements Tree {
  worldFromTileset = new Matrix4();
  readonly root: Tile;
  readonly loader: TileLoader;
  readonly limiter = new DetailLimiter();
  /** What the last colour frame has in view. */
  readonly inView: Selection = {tiles: [], gaps: []};
  private readonly traversal: Traversal;
  private readonly commands: DrawCommand[] = [];

  constructor(
    root: TileDescription,
    private readonly tilesetError: number,
    private readonly files: Files,
    look: Look,
    readonly report: (error: Error) => void
  ) {
    this.root = new Tile(root, this);
    this.loader = new TileLoader(files, look, report);
    this.traversal = new Traversal(this.root, this.loader);
  }

  place(modelMatrix: Numbers): void {
    if (isSameMatrix(modelMatrix, this.worldFromTileset)) return;
    this.worldFromTileset = new Matrix4(Array.from(modelMatrix));
  }

  update(frameState: FrameState, settings: Settings): DrawCommand[] {
    const {passes} = frameState;
    const maxError = settings.maxScreenSpaceError * this.limiter.coarsening;
    const judge = new Judge(
      frameState,
      maxError,
      this.tilesetError * scaleOf(this.worldFromTileset)
    );
    const others: Selection = {tiles: [], gaps: []};
    if (!passes.color) {
      selectLoaded(this.root, judge, (volume) => frameState.isVisible(volume), others);
      return this.draw(others, []);
    }

    this.stream(judge, settings);
    if (passes.shadow || passes.cubeMap) {
      const matters: Interest = (volume, distance) =>
        distance < SURROUNDINGS || frameState.isShadowVisible(volume);
      this.traversal.forEachOffScreen((tile) => selectLoaded(tile, judge, matters, others));
    }
    this.commands.length = 0;
    return this.draw(others, this.draw(this.inView, this.commands));
  }

  /** Whom the tiles in view credit, the most often named first. */
  credits(): Credit[] {
    const counts = new Map<string, number>();
    for (const {contents} of this.inView.tiles) {
      for (const {credits} of contents) {
        for (const text of credits) counts.set(text, (counts.get(text) ?? 0) + 1);
      }
    }
    return [...counts].sort((a, b) => b[1] - a[1]).map(([text]) => ({text}));
  }

  /** Asks the style again about a feature that was picked. Returns whether it was found. */
  restyle(feature: TilesetFeature): boolean {
    return this.inView.tiles.some(({contents}) => contents.some((each) => each.restyle(feature)));
  }

  unload(tile: Tile): void {
    this.loader.unload(tile);
  }

  clear(): void {
    this.root.close();
    this.unload(this.root);
    this.files.clear();
    this.commands.length = this.inView.tiles.length = this.inView.gaps.length = 0;
  }

  private stream(judge: Judge, settings: Settings): void {
    const {loader, inView} = this;
    const {frameState} = judge;
    loader.cache.budget = Math.min(settings.memoryBudget, settings.memoryLimit);
    loader.beginFrame(frameState);
    inView.tiles.length = inView.gaps.length = 0;
    this.traversal.select(judge, inView);
    loader.endFrame();
    if (
      this.limiter.adapt(
        frameState.camera,
        loader.neededBytes,
        settings.memoryLimit,
        loader.loading > 0
      )
    ) {
      frameState.waitFor(Promise.resolve());
    }
  }

  private draw({tiles, gaps}: Selection, commands: DrawCommand[]): DrawCommand[] {
    for (const tile of tiles) drawTile(tile, commands);
    if (gaps.length > 0) fillGaps(gaps, commands);
    return commands;
  }
}

/** With a `gap`, only as much as lies within that tile's volume is drawn. */
function drawTile({contents, placement}: Tile, commands: DrawCommand[], gap?: Tile): void {
  for (const content of contents) {
    const own = gap
      ? content.commandsWithin(gap.placement.volume, placement.worldFromTile)
      : content.commandsAt(placement.worldFromTile);
    for (const command of own) commands.push(command);
  }
}

/** A tile that has failed keeps its share of its parent, and its siblings are drawn beside that. */
function fillGaps(gaps: readonly Tile[], commands: DrawCommand[]): void {
  const drawnWhole = new Set<Tile>();
  for (const gap of gaps) {
    const {standIn} = gap;
    if (!standIn || drawnWhole.has(standIn)) continue;
    const isAlone = standIn.children.every(({state}) => state === 'failed');
    if (isAlone) drawnWhole.add(standIn);
    drawTile(standIn, commands, isAlone ? undefined : gap);
  }
}
