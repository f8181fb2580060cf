// Loaded by `import()`, with all that fits and draws shadows.
import type {Gpu} from '../gpu/gpu';
import {ShadowPlan} from '../lighting/shadows/shadow-plan';
import type {ShadowSource} from '../lighting/shadows/shadow-source';
import type {LampShadows} from '../lighting/shadows/lamp-shadows';
import type {StageContext, World} from '../pipeline/context';
import {mix} from '../visibility/caster-signature';
import type {Casters} from '../visibility/casters';
import {ShadowAtlas} from './shadow-atlas';
import {SHADOW_BLOCK, shadowSource, writeShadowBlock} from './shadow-block';

const BYTES_A_TEXEL = 4;
/** The tiles of a larger atlas could not be numbered in 30 bits. */
const MAX_ATLAS_SIDE = 16_384;

/** A light's maps that must be redrawn, by their indices. */
interface Job {
  readonly source: ShadowSource;
  readonly casters: Casters;
  readonly maps: number[];
}

/** The maps of one scene on one device. */
export class ShadowMaps {
  private readonly plan: ShadowPlan;
  private readonly atlas: ShadowAtlas;

  constructor(
    private readonly gpu: Gpu,
    private readonly world: World
  ) {
    this.plan = world.shadows.plan ??= new ShadowPlan(world.daylight.sun);
    this.plan.layout.reset(0);
    this.atlas = new ShadowAtlas(gpu, world.shadows.settings.filter);
  }

  get isOutdated(): boolean {
    return this.atlas.filter !== this.world.shadows.settings.filter;
  }

  /** Brings the maps up to date. */
  draw(context: StageContext): void {
    const {gpu, world, plan, atlas} = this;
    const {settings, stats} = world.shadows;
    const budget = 2 ** Math.floor(Math.log2(settings.memoryBudget / BYTES_A_TEXEL));
    plan.update({
      visible: context.visible,
      lamps: world.shadows.lamps,
      land: world.land,
      hasOtherCameras: world.frameState.passes.cubeMap,
      capacity: Math.min(budget, Math.min(gpu.maxSize, MAX_ATLAS_SIDE) ** 2)
    });
    atlas.fit(plan.layout);
    this.assignSlots();
    stats.drawnMaps = stats.casters = 0;
    stats.memoryBytes = atlas.bytes;
    // An upload may draw, and a tiling GPU would load the atlas again after each.
    const jobs = plan.sources.flatMap((source) => this.prepareJob(source, context) ?? []);
    for (const job of jobs) this.runJob(job, context);
  }

  /** Has the draws of one camera read the maps. */
  offer(context: StageContext): void {
    const {atlas} = this;
    const block = this.gpu.block(SHADOW_BLOCK);
    writeShadowBlock(block, this.plan, atlas.filter, context.view.eye);
    block.upload();
    atlas.bind();
    context.shading = context.shading.with('shadows', shadowSource(atlas.filter));
  }

  /** Frees the atlas, and tells the programs that stand in for others so. */
  retire(): void {
    const {shadows} = this.world;
    const block = this.gpu.block(SHADOW_BLOCK);
    block.values.method[0] = 0;
    block.upload();
    this.atlas.destroy();
    if (!shadows.areWanted) shadows.plan = undefined;
    for (const lamp of shadows.slots.keys()) shadows.setSlot(lamp, undefined);
    Object.assign(shadows.stats, {maps: 0, drawnMaps: 0, casters: 0, memoryBytes: 0});
  }

  private assignSlots(): void {
    const {shadows, frameState} = this.world;
    const {sun, sources, lamps} = this.plan;
    for (const lamp of shadows.slots.keys()) {
      if (!lamps.get(lamp)?.maps.length) shadows.setSlot(lamp, undefined);
    }
    let slot = 0;
    for (const source of sources) {
      if (source !== sun) {
        const {lamp} = source as LampShadows;
        // Primitives learn of its reach in the next frame, and may then have more casters for it.
        if (!shadows.slots.has(lamp)) frameState.waitFor(Promise.resolve());
        shadows.setSlot(lamp, slot);
      }
      slot += source.maps.length;
    }
    shadows.stats.maps = slot;
  }

  private prepareJob(source: ShadowSource, context: StageContext): Job | undefined {
    if (!source.isAimed && !source.hasBlankMap) return undefined;
    const {settings} = source;
    const casters = source.gather(this.world, context.view);
    const blur = this.atlas.filter === 'variance' ? settings.softness * 1e6 : 0;
    const maps: number[] = [];
    source.maps.forEach((map, index) => {
      const signature = mix(mix(casters.signatures[index], map.view.version), blur);
      if (signature === map.signature && !settings.needsUpdate) return;
      map.signature = signature;
      casters.enqueue(index);
      maps.push(index);
    });
    this.world.shadows.stats.casters += casters.count;
    if (settings.needsUpdate) settings.needsUpdate = false;
    if (maps.length === 0) return undefined;
    this.gpu.upload({...context, queue: casters.queue});
    return {source, casters, maps};
  }

  private runJob({source, casters, maps}: Job, context: StageContext): void {
    const {counters} = this.gpu;
    const options = {...context, queue: casters.queue};
    for (const index of maps) {
      const {pendingDraws} = counters;
      const map = source.maps[index];
      this.atlas.draw(map, options, casters.sliceOf(index), source.settings.softness);
      if (counters.pendingDraws > pendingDraws) map.signature = undefined;
    }
    this.world.shadows.stats.drawnMaps += maps.length;
  }
}
