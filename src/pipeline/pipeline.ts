import {connect, endOf, neededBy, type PipelineNode, type Vertex} from './graph';
import type {JsonObject} from './options';
import {schedule, type Group} from './schedule';
import type {Stage} from './stage';

/** The version of the files that `toJSON` writes. */
export const PIPELINE_VERSION = 1;

/** One stage in a file. */
export interface StageJson {
  name: string;
  type: string;
  /** Default true. */
  enabled?: boolean;
  options?: JsonObject;
  inputs?: Record<string, string>;
}

/** A pipeline as a file holds it. */
export interface PipelineJson {
  version: number;
  stages: StageJson[];
  /** Anything that a tool wants to keep, such as where an editor shows each stage. */
  extras?: JsonObject;
}

/** How a frame is made: stages, and the wires between them. The wires are fixed, the options not. */
export class Pipeline {
  // Declared alone: effects/pipeline-file.ts adds it.
  /** Reads what `toJSON` wrote: the object, or a file's text or bytes. Throws, with the stage's name. */
  declare static readonly fromJSON: (
    file: PipelineJson | string | ArrayBuffer | ArrayBufferView
  ) => Pipeline;

  /** All stages, as they were given. */
  readonly nodes: readonly Required<PipelineNode>[];
  /** The names of the stages that the canvas needs, in the order in which they run. */
  readonly order: readonly string[];
  /** Saved and loaded with it, and otherwise left alone. Default undefined. */
  extras: JsonObject | undefined;
  /** @internal */
  readonly groups: readonly Group[];
  /** @internal */
  readonly end: Vertex;

  /** Throws, with the stage's name, on a cycle, a missing input or a format mismatch. */
  constructor(nodes: readonly PipelineNode[]) {
    const vertices = connect(nodes);
    this.end = endOf(vertices);
    const needed = neededBy(this.end, (vertex) => vertex.sources.values());
    this.groups = schedule(vertices.filter((vertex) => needed.has(vertex)));
    this.order = this.groups.flat().map(({name}) => name);
    this.nodes = nodes.map(({name, stage, inputs}) => ({name, stage, inputs: {...inputs}}));
  }

  /** The stage of a name, to change its options or switch it off. */
  stage<Options extends object = Record<string, unknown>>(
    name: string
  ): Stage<Options> | undefined {
    return this.nodes.find((node) => node.name === name)?.stage as Stage<Options> | undefined;
  }

  /** What `Pipeline.fromJSON` reads. Throws where a stage holds what JSON cannot, such as a texture. */
  toJSON(): PipelineJson {
    const stages = this.nodes.map(({name, stage, inputs}) => ({
      name,
      type: stage.type,
      ...(!stage.enabled && {enabled: false}),
      options: stage.saveOptions(`Pipeline: stage "${name}"`),
      inputs
    }));
    const {extras} = this;
    return structuredClone({version: PIPELINE_VERSION, stages, ...(extras && {extras})});
  }

  /** @internal Goes up with each change to a stage. */
  get version(): number {
    let sum = 0;
    for (const {stage} of this.nodes) sum += stage.version;
    return sum;
  }

  /** @internal */
  get metersLight(): boolean {
    for (const group of this.groups) {
      for (const {stage} of group) if (stage.enabled && stage.behaviour.metersLight) return true;
    }
    return false;
  }

  /** @internal Calls back after each change to a stage. Returns the function that stops it. */
  watch(listener: () => void): () => void {
    for (const {stage} of this.nodes) stage.listeners.add(listener);
    return () => this.nodes.forEach(({stage}) => stage.listeners.delete(listener));
  }
}
