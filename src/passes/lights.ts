import heatMap from '../../shaders/lights/heat-map.glsl';
import lights from '../../shaders/lights/lights.glsl';
import type {Gpu} from '../gpu/gpu';
import {blockSource} from '../gpu/uniform-block';
import {ROW_BITS, type WordTexture} from '../gpu/word-texture';
import {LightClusters} from '../lighting/lights/light-clusters';
import {LIGHT_TEXELS, LightTable} from '../lighting/lights/light-table';
import {VisibleLights} from '../lighting/lights/visible-lights';
import type {StageContext} from '../pipeline/context';
import {Stage} from '../pipeline/stage';
import type {View} from '../visibility/view';

const LIGHT_BLOCK = {
  block: 'fp_Lights',
  instance: 'fp_lights',
  fields: {
    /** Where the table's positions start, from the eye. */
    origin: 'vec3',
    sharedCount: 'float',
    /** With no slices, no fragment looks for its cluster. */
    grid: 'vec3',
    /** The factor and the term that take a depth to 1 + (depth - near) / unit; slices for each bit. */
    slices: 'vec3',
    /** Tiles for each metre along the camera's axes, at a depth of one metre. */
    across: 'vec3',
    up: 'vec3',
    /** The middle of the picture in tiles, and the last tile. */
    tiles: 'vec4'
  }
} as const;

const MANTISSA_BITS = 23;

let sources: {plain: string; heat: string} | undefined;

function lightSource(showsHeat: boolean): string {
  if (!sources) {
    const constants = `#define FP_LIGHT_TEXELS ${LIGHT_TEXELS}\n#define FP_ROW_BITS ${ROW_BITS}\n`;
    const plain = `#define FP_LIGHTS\n${constants}${blockSource(LIGHT_BLOCK)}${lights}`;
    sources = {plain, heat: plain + heatMap};
  }
  return showsHeat ? sources.heat : sources.plain;
}

/** Sorts the point, spot and directional lights into clusters, for each camera. */
export function lightStage(options?: object): Stage {
  return new Stage(
    {
      type: 'lights',
      options: {},
      build: () => ({
        inputs: {shadows: {format: 'shadows', optional: true}},
        output: 'lights',
        run(context) {
          const {gpu, world} = context;
          const showsHeat = world.debug.lightClusters;
          const clustered = gpu.keep(world.lights, () => new ClusteredLights(gpu));
          clustered.offer(context);
          context.shading = context.shading.with('lights', lightSource(showsHeat));
          context.awaitsLights = !clustered.hasHadLights && !showsHeat;
        }
      })
    },
    options
  );
}

/** The three textures of one device, and what they are made from. */
class ClusteredLights {
  /** It stays set, so that a light which comes and goes does not switch programs. */
  hasHadLights = false;
  private readonly visible = new VisibleLights();
  private readonly clusters = new LightClusters();
  private readonly table = new LightTable();
  private readonly clusterTexture: WordTexture;
  private readonly listTexture: WordTexture;
  private readonly tableTexture: WordTexture;
  private view: View | undefined;
  /** The sum of the versions that the textures follow from. They only ever rise. */
  private builtFrom = -1;

  constructor(private readonly gpu: Gpu) {
    this.clusterTexture = gpu.createWordTexture(2);
    this.listTexture = gpu.createWordTexture(1);
    this.tableTexture = gpu.createWordTexture(4);
  }

  /** Has the draws of one camera read its lights. */
  offer({world, view, isMainCamera}: StageContext): void {
    const {visible, clusters, table} = this;
    const {index, collection, stats} = world.lights;
    this.hasHadLights ||= index.size > 0;
    // Without lights nothing follows from the view, so a moving camera costs nothing here.
    const lit = index.size > 0 ? view : undefined;
    const versions =
      (lit?.version ?? 0) + index.version + collection.settingsVersion + world.shadows.slotsVersion;
    if (lit !== this.view || versions !== this.builtFrom) {
      this.view = lit;
      this.builtFrom = versions;
      visible.find(index, view, collection.budget);
      if (visible.count > 0) {
        clusters.assign(visible, view, collection.grid);
        table.pack(index, visible, view, world.shadows.slots);
        stats.packed += table.writtenCount;
        this.uploadTextures();
      }
      this.uploadBlock(view, collection.grid);
    }
    if (!isMainCamera) return;
    stats.visible = visible.count;
    stats.dropped = visible.dropped;
    stats.longestList = visible.count > 0 ? clusters.longestList : 0;
  }

  destroy(): void {
    this.clusterTexture.destroy();
    this.listTexture.destroy();
    this.tableTexture.destroy();
  }

  private uploadTextures(): void {
    const {gpu, clusters, table, clusterTexture, listTexture, tableTexture} = this;
    clusterTexture.upload(clusters.clusters, clusters.clusterCount);
    listTexture.upload(clusters.lists, clusters.entryCount);
    tableTexture.patch(table.words, table.texelCount, {
      indices: table.written,
      count: table.writtenCount,
      texelsEach: LIGHT_TEXELS
    });
    gpu.bindImage('fp_clusters', clusterTexture.texture?.handle);
    gpu.bindImage('fp_lightLists', listTexture.texture?.handle);
    gpu.bindImage('fp_lightTable', tableTexture.texture?.handle);
  }

  private uploadBlock(
    {eye, right, up, halfWidth, halfHeight}: View,
    grid: readonly number[]
  ): void {
    const {clusters, table} = this;
    const block = this.gpu.block(LIGHT_BLOCK);
    const {values} = block;
    const hasLights = this.visible.count > 0;
    for (let i = 0; i < 3; i++) {
      values.origin[i] = table.origin[i] - eye[i];
      values.grid[i] = hasLights ? grid[i] : 0;
      values.across[i] = (right[i] * grid[0]) / (2 * halfWidth);
      values.up[i] = (up[i] * grid[1]) / (2 * halfHeight);
    }
    for (let i = 0; i < 2; i++) {
      values.tiles[i] = grid[i] / 2;
      values.tiles[2 + i] = grid[i] - 1;
    }
    values.sharedCount[0] = hasLights ? clusters.sharedCount : 0;
    const {near, unit, scale} = clusters.slices;
    values.slices[0] = 1 / unit;
    values.slices[1] = 1 - near / unit;
    values.slices[2] = scale / 2 ** MANTISSA_BITS;
    block.upload();
  }
}
