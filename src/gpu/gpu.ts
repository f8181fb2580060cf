import {writeLinearColor, type Color} from '../commands/color';
import type {Environment} from '../commands/environment';
import type {Geometry} from '../commands/geometry';
import type {Material} from '../commands/material';
import type {Texture} from '../commands/texture';
import type {Rectangle} from '../visibility/view';
import {Backend} from './backend';
import {Caches} from './caches';
import type {Demands} from './demands';
import {ENGINE_SAMPLERS, type Counters} from './device';
import type {EnvironmentCube} from './environment-cube';
import {FrameUniforms} from './frame-uniforms';
import {COLOR_WRITE, DEPTH_WRITE} from './gl-state';
import type {GpuTexture} from './gpu-texture';
import type {ProgramStatus} from './program';
import {Readback} from './readback';
import {RecordUploader} from './record-uploader';
import type {GpuImage, RenderTarget, TargetDescription} from './render-target';
import {UNUSED_FRAMES} from './resource-cache';
import {Screen} from './screen';
import {Submitter, type DrawOptions} from './submitter';
import {TargetPool} from './target-pool';
import {UniformBlock, type BlockLayout} from './uniform-block';
import {WordTexture} from './word-texture';

const SWEEP_INTERVAL = 60;
/** Each size has targets of its own, so those of a window that is being resized must go soon. */
const UNUSED_POOL_FRAMES = 2;
const clearColor = new Float32Array(4);
const clearWords = new Uint32Array(4);

/** One device, as the stages see it: targets, uniforms and draws, with no word of WebGL. */
export class Gpu {
  readonly counters: Counters;
  readonly demands: Demands;
  readonly uniforms: FrameUniforms;
  readonly submitter: Submitter;
  readonly screen: Screen;
  readonly pool: TargetPool;
  readonly readback: Readback;
  /** The longest side that a target may have. */
  readonly maxSize: number;
  readonly drawsHalfFloats: boolean;
  private readonly backend: Backend;
  private readonly caches: Caches;
  private readonly recordUploader: RecordUploader;
  private readonly blocks = new Map<BlockLayout<string>, UniformBlock<string>>();

  constructor(gl: WebGL2RenderingContext) {
    const backend = (this.backend = new Backend(gl));
    this.counters = backend.counters;
    this.demands = backend.demands;
    this.maxSize = backend.maxTextureSize;
    this.drawsHalfFloats = backend.drawsHalfFloats;
    this.caches = new Caches(backend);
    this.uniforms = new FrameUniforms(backend);
    this.submitter = new Submitter(backend, this.caches, this.uniforms);
    this.screen = new Screen(backend, this.caches.textures);
    this.pool = new TargetPool(backend);
    this.readback = new Readback(backend);
    this.recordUploader = new RecordUploader(backend);
  }

  /** How many of each kind of resource it holds. */
  get resourceCounts(): Record<'geometries' | 'textures' | 'shaders' | 'targets', number> {
    const {meshes, textures, programs} = this.caches;
    return {
      geometries: meshes.size,
      textures: textures.size,
      shaders: programs.size,
      targets: this.pool.size
    };
  }

  beginFrame(): void {
    const frame = ++this.backend.frame;
    this.counters.reset();
    this.demands.beginFrame();
    this.pool.sweep(frame - UNUSED_POOL_FRAMES);
    if (frame % SWEEP_INTERVAL === 0) {
      this.caches.sweep(frame - UNUSED_FRAMES);
      this.screen.sweep(frame - UNUSED_FRAMES);
    }
    if (this.caches.computed.size > 0) this.refreshComputedTextures(frame - 1);
  }

  /** Uploads a queue and the records that it points to. Call it before binding a target. */
  upload(options: DrawOptions): void {
    const {queue} = options;
    const {items} = queue.source;
    const entries = this.caches.entries.get(queue);
    if (entries.version !== queue.version) entries.upload(queue.entryRecords, queue.entryCount);
    entries.version = queue.version;
    for (let space = 0; space < items.spaceCount; space++) {
      const {records} = items.spaces[space];
      try {
        this.recordUploader.synchronize(records, this.caches.records.get(records));
      } catch (error) {
        this.caches.records.release(records);
        const item = items.spaceIndices.indexOf(space);
        if (item >= 0 && item < items.count) options.onFault(items, item, error);
      }
    }
  }

  /** The one target of a description, which keeps its picture until it is resized or long unused. */
  target(description: TargetDescription, width: number, height: number): RenderTarget {
    return this.caches.targets.get(description).resize(width, height);
  }

  /** What this device keeps for an owner, until that has long gone unused. */
  keep<State extends object>(owner: object, create: () => State): State {
    return (this.caches.kept.get(owner).state ??= create()) as State;
  }

  forget(owner: object): void {
    this.caches.kept.release(owner);
  }

  /** Replaces an owner's texture of four words a texel, in rows as the records are. */
  uploadWords(owner: object, words: Uint32Array, texels: number): GpuImage | undefined {
    const copy = this.keep(owner, () => new WordTexture(this.backend, 4));
    copy.upload(words, texels);
    return copy.texture?.handle;
  }

  /** A texture of words that its caller destroys. */
  createWordTexture(wordsPerTexel: 1 | 2 | 4): WordTexture {
    return new WordTexture(this.backend, wordsPerTexel);
  }

  /** The one block of a layout. It lasts as long as the device, since any program may have it. */
  block<Name extends string>(layout: BlockLayout<Name>): UniformBlock<Name> {
    if (!this.blocks.has(layout)) this.blocks.set(layout, new UniformBlock(this.backend, layout));
    return this.blocks.get(layout) as UniformBlock<Name>;
  }

  /** Gives one of the engine's samplers its image, for all draws that follow. */
  bindImage(sampler: keyof typeof ENGINE_SAMPLERS, image: GpuImage | undefined): void {
    this.backend.state.bindTexture(ENGINE_SAMPLERS[sampler], image ?? null);
  }

  /** The same for a sampler of cubes. */
  bindCube(sampler: 'fp_environment' | 'fp_ownEnvironment', image: GpuImage): void {
    this.backend.state.bindTexture(ENGINE_SAMPLERS[sampler], image, true);
  }

  cubeOf(environment: Environment): EnvironmentCube {
    return this.caches.cubes.get(environment);
  }

  copyOf(texture: Texture): GpuTexture {
    return this.caches.textures.get(texture);
  }

  /** Draws go to the canvas from now on. */
  bindCanvas(width: number, height: number): void {
    this.backend.state.bindFramebuffer(null);
    this.backend.gl.viewport(0, 0, width, height);
    this.setScissor(undefined);
  }

  /** Limits draws and clears to a rectangle, in pixels from the target's bottom left. */
  setScissor(rectangle: Rectangle | undefined): void {
    const {gl} = this.backend;
    if (!rectangle) return gl.disable(gl.SCISSOR_TEST);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(rectangle.x, rectangle.y, rectangle.width, rectangle.height);
  }

  /** Fills a scene, which must be bound, with a colour that is to come out exactly. */
  clearColor(color: Color, scene: RenderTarget): void {
    const {gl, state} = this.backend;
    writeLinearColor(color, clearColor);
    for (let i = 0; i < 3; i++) clearColor[i] *= clearColor[3];
    state.set(COLOR_WRITE | DEPTH_WRITE);
    gl.clearBufferfv(gl.COLOR, 0, clearColor);
    if (scene.description.colors.length === 1) return;
    clearColor[0] = (clearColor[0] + clearColor[1] + clearColor[2]) / 3;
    gl.clearBufferfv(gl.COLOR, 1, clearColor);
  }

  /** Fills one colour of the bound target, which holds integers. */
  clearWords(index = 0, word = 0): void {
    const {gl, state} = this.backend;
    state.set(COLOR_WRITE | DEPTH_WRITE);
    gl.clearBufferuiv(gl.COLOR, index, clearWords.fill(word));
  }

  clearDepthAndStencil(): void {
    const {gl, state} = this.backend;
    state.set(COLOR_WRITE | DEPTH_WRITE);
    gl.clearBufferfi(gl.DEPTH_STENCIL, 0, 1, 0);
  }

  /** How far the program that draws something has come. One that was never asked for is pending. */
  programStatus(material: Material, geometry: Geometry): ProgramStatus {
    const family = this.caches.programs.peek(material.shaderKey);
    return family?.peek(this.caches.layouts.of(geometry))?.status ?? 'pending';
  }

  destroy(): void {
    this.readback.destroy();
    this.caches.sweep();
    this.screen.sweep();
    this.pool.sweep();
    this.uniforms.destroy();
    for (const block of this.blocks.values()) block.destroy();
    this.recordUploader.destroy();
    this.backend.device.destroy();
  }

  /** Leaving a pass to draw a texture is slow on tiling GPUs, so those in use are drawn first. */
  private refreshComputedTextures(usedSince: number): void {
    for (const texture of this.caches.computed) {
      try {
        if (texture.lastUsed >= usedSince) texture.synchronize();
      } catch {
        // It throws again for the draw that reads it, whose owner is then known.
      }
    }
  }
}
