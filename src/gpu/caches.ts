import type {Environment} from '../commands/environment';
import type {Geometry} from '../commands/geometry';
import type {Records} from '../commands/records';
import type {Texture} from '../commands/texture';
import type {DrawQueue} from '../visibility/draw-queue';
import type {Backend} from './backend';
import {EnvironmentCube} from './environment-cube';
import {GpuTexture} from './gpu-texture';
import {Mesh} from './mesh';
import {MeshPools} from './mesh-pools';
import {ProgramFamily} from './program-family';
import {RenderTarget, type TargetDescription} from './render-target';
import {ResourceCache, type Cached} from './resource-cache';
import {TexelProgram} from './texel-painter';
import {VertexLayouts} from './vertex-layout';
import {WordTexture} from './word-texture';

/** Whatever a stage keeps from frame to frame. */
class Kept implements Cached {
  lastUsed = 0;
  state: {destroy?(): void} | undefined;

  destroy(): void {
    this.state?.destroy?.();
  }
}

/** All that one device holds, each by the description that it was made from. */
export class Caches {
  readonly layouts = new VertexLayouts();
  readonly pools: MeshPools;
  readonly meshes: ResourceCache<Geometry, Mesh>;
  readonly textures: ResourceCache<Texture, GpuTexture>;
  /** Those of the textures that the GPU computes, and their programs by source. */
  readonly computed = new Set<GpuTexture>();
  readonly texelPrograms: ResourceCache<string, TexelProgram>;
  /** By a material's `shaderKey`. */
  readonly programs: ResourceCache<string, ProgramFamily>;
  readonly records: ResourceCache<Records, WordTexture>;
  readonly entries: ResourceCache<DrawQueue, WordTexture>;
  readonly targets: ResourceCache<TargetDescription, RenderTarget>;
  readonly cubes: ResourceCache<Environment, EnvironmentCube>;
  readonly kept: ResourceCache<object, Kept>;

  constructor(backend: Backend) {
    this.pools = new MeshPools(backend);
    this.meshes = new ResourceCache(backend, (key) => new Mesh(backend, key, this.layouts.of(key)));
    this.textures = new ResourceCache(backend, (key) => new GpuTexture(backend, key, this));
    this.texelPrograms = new ResourceCache(backend, () => new TexelProgram(backend));
    this.programs = new ResourceCache(backend, () => new ProgramFamily(backend));
    this.records = new ResourceCache(backend, () => new WordTexture(backend, 4));
    this.entries = new ResourceCache(backend, () => new WordTexture(backend, 1));
    this.targets = new ResourceCache(backend, (key) => new RenderTarget(backend, key));
    this.cubes = new ResourceCache(backend, ({size}) => new EnvironmentCube(backend, size));
    this.kept = new ResourceCache(backend, () => new Kept());
  }

  /** Frees what was last used before a frame; by default, everything. */
  sweep(before?: number): void {
    const {meshes, textures, programs, records, entries, targets} = this;
    for (const cache of [meshes, textures, programs, records, entries, targets])
      cache.sweep(before);
    this.texelPrograms.sweep(before);
    this.cubes.sweep(before);
    this.kept.sweep(before);
  }
}
