import blur from '../../shaders/shadows/blur.glsl';
import casterFragment from '../../shaders/shadows/caster.fragment.glsl';
import casterVertex from '../../shaders/shadows/caster.vertex.glsl';
import {ShaderFunction} from '../commands/shader-inputs';
import {CULL_BACK, DEPTH_OFFSET} from '../gpu/gl-state';
import type {Gpu} from '../gpu/gpu';
import type {GpuImage, RenderTarget, TargetDescription} from '../gpu/render-target';
import type {ScreenShader} from '../gpu/screen';
import type {ShaderPass} from '../gpu/shader-pass';
import type {DrawOptions} from '../gpu/submitter';
import {cornerOf, type AtlasLayout} from '../lighting/shadows/atlas-layout';
import type {ShadowMap} from '../lighting/shadows/shadow-map';
import type {ShadowFilter} from '../lighting/shadows/shadow-settings';
import type {Slice} from '../visibility/draw-queue';
import type {Rectangle} from '../visibility/view';
import {depthOffsetOf, depthScaleOf} from './shadow-block';

/** Both sides cast: a roof may be one plane, and a ridge may have only its far side loaded. */
const CASTER_PASS: ShaderPass = {
  name: 'caster',
  role: 'shadow',
  vertex: casterVertex,
  fragment: casterFragment,
  state: (bits) => (bits & ~CULL_BACK) | DEPTH_OFFSET
};

const DEPTH_ATLAS: TargetDescription = {colors: [], depthTexture: 'compared'};
const MOMENT_ATLAS: TargetDescription = {colors: ['rg32uint']};
const DEPTH_SCRATCH: TargetDescription = {colors: [], depthTexture: 'plain'};

/** The one texture that holds all maps, as depths or as moments, and the drawing of a map into it. */
export class ShadowAtlas {
  /** Whether it holds moments, which have one texel for each four of a map. */
  private readonly isVariance: boolean;
  private target: RenderTarget | undefined;
  private readonly place = new Float32Array(4);
  private readonly code = new Float32Array(3);
  private readonly blurs: ScreenShader[];

  constructor(
    private readonly gpu: Gpu,
    readonly filter: ShadowFilter
  ) {
    this.isVariance = filter === 'variance';
    const uniforms = {place: this.place, code: this.code};
    this.blurs = ['#define FP_ACROSS\n', ''].map((defines) => {
      const shader = new ShaderFunction('Shadows', 'main', 0, {glsl: defines + blur, uniforms});
      return {source: shader.source, images: ['fp_source'], inputs: [shader]};
    });
  }

  get bytes(): number {
    return this.target ? this.target.width * this.target.height * (this.isVariance ? 8 : 4) : 0;
  }

  /** Gives it a layout's size, and keeps it in use. */
  fit({area, width, height}: AtlasLayout): void {
    const {gpu} = this;
    if (area === 0) this.destroy();
    else if (this.isVariance) this.target = gpu.target(MOMENT_ATLAS, width / 2, height / 2);
    else this.target = gpu.target(DEPTH_ATLAS, width, height);
  }

  /** Lets programs read it. */
  bind(): void {
    if (this.isVariance) this.gpu.bindImage('fp_shadowMoments', this.target?.image());
    else this.gpu.bindImage('fp_shadowDepths', this.target?.depthImage());
  }

  /** Draws a slice of casters, which have been uploaded, into a map. */
  draw(map: ShadowMap, options: DrawOptions, slice: Slice, softness: number): void {
    const {pool} = this.gpu;
    const {size, view} = map;
    const atlas = this.target as RenderTarget;
    const tile = {x: cornerOf(map, 0), y: cornerOf(map, 1), width: size, height: size};
    if (!this.isVariance) return this.drawDepths(atlas, tile, map, options, slice);

    const half = size / 2;
    const depths = pool.take(DEPTH_SCRATCH, size, size);
    const across = pool.take(MOMENT_ATLAS, half, half);
    this.drawDepths(depths, {...tile, x: 0, y: 0}, map, options, slice);
    this.code.set([depthOffsetOf(view.orthographic), depthScaleOf(view), +!view.orthographic]);
    this.place.set([0, 0, softness, half - 1]);
    this.blur(0, depths.depthImage(), across);
    this.place.set([tile.x / 2, tile.y / 2]);
    this.blur(1, across.image(), atlas);
    pool.giveBack(depths);
    pool.giveBack(across);
  }

  destroy(): void {
    this.target?.destroy();
    this.target = undefined;
  }

  private drawDepths(
    target: RenderTarget,
    tile: Rectangle,
    {view}: ShadowMap,
    options: DrawOptions,
    slice: Slice
  ): void {
    const {gpu} = this;
    target.bind();
    gpu.setScissor(tile);
    gpu.clearDepthAndStencil();
    slice.near = -Infinity;
    slice.far = view.far;
    slice.isNearest = slice.isFarthest = true;
    gpu.uniforms.apply(view, slice, tile);
    gpu.submitter.drawBatches(options, slice, CASTER_PASS, slice.firstBatch, slice.endBatch);
  }

  private blur(step: number, source: GpuImage, target: RenderTarget): void {
    const [x, y, , last] = this.place;
    target.bind();
    this.gpu.setScissor({x, y, width: last + 1, height: last + 1});
    this.gpu.screen.draw(this.blurs[step], [source]);
  }
}
