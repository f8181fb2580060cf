import {describe} from '../commands/options';
import {checkKeys} from './options';
import {Stage, type PortFormat} from './stage';

/** A stage's place in a pipeline. */
export interface PipelineNode {
  /** No other stage of the pipeline has it. */
  readonly name: string;
  readonly stage: Stage;
  /** For each port, the name of the stage that feeds it. Default none. */
  readonly inputs?: Readonly<Record<string, string>>;
}

/** A node with its wires followed. */
export interface Vertex {
  readonly name: string;
  readonly stage: Stage;
  readonly sources: Map<string, Vertex>;
}

/** More than any frame needs, and few enough to plan in no time. */
export const MAX_STAGES = 256;

export function refusal(name: string, cause: string): Error {
  return new Error(`Pipeline: stage ${describe(name)} ${cause}`);
}

export function fits(output: PortFormat, input: PortFormat): boolean {
  return output === input || (output === 'scene' && input === 'color');
}

/** Follows and checks the wires. Returns each vertex after all that feed it. */
export function connect(nodes: readonly PipelineNode[]): Vertex[] {
  if (!Array.isArray(nodes) || nodes.length > MAX_STAGES) {
    throw new TypeError(
      `Pipeline: got ${describe(nodes)}. Use an array of up to ${MAX_STAGES} {name, stage, inputs}.`
    );
  }
  const byName = new Map<string, Vertex>();
  for (const node of nodes as PipelineNode[]) {
    const {name, stage} = node ?? {};
    if (typeof name !== 'string' || !name) {
      throw new TypeError(`Pipeline: a stage's name is ${describe(name)}. Give each one a name.`);
    }
    if (!(stage instanceof Stage)) throw refusal(name, `is ${describe(stage)}. Use a Stage.`);
    if (byName.has(name)) throw refusal(name, 'is there twice. Give each its own name.');
    byName.set(name, {name, stage, sources: new Map()});
  }
  for (const node of nodes as PipelineNode[]) wire(node, byName);

  const sorted = new Set<Vertex>();
  const visit = (vertex: Vertex, path: readonly Vertex[]): void => {
    if (path.includes(vertex)) {
      const cycle = [...path.slice(path.indexOf(vertex)), vertex].map(({name}) => name);
      throw refusal(
        vertex.name,
        `is in a cycle: ${cycle.join(' reads ')}. Cut one of these wires.`
      );
    }
    if (sorted.has(vertex)) return;
    for (const source of vertex.sources.values()) visit(source, [...path, vertex]);
    sorted.add(vertex);
  };
  for (const vertex of byName.values()) visit(vertex, []);
  return [...sorted];
}

function wire({name, stage, inputs = {}}: PipelineNode, byName: Map<string, Vertex>): void {
  const ports = stage.behaviour.inputs;
  checkKeys(`Pipeline: stage ${describe(name)}: \`inputs\``, inputs, Object.keys(ports));
  for (const [port, {format, optional}] of Object.entries(ports)) {
    const sourceName = Object.hasOwn(inputs, port) ? inputs[port] : undefined;
    if (sourceName === undefined && optional) continue;
    if (sourceName === undefined) {
      throw refusal(
        name,
        `is missing its input "${port}". Wire a stage that makes a ${format} to it.`
      );
    }
    const source = byName.get(sourceName);
    if (!source) {
      throw refusal(
        name,
        `reads "${port}" from ${describe(sourceName)}, which is missing. Add it.`
      );
    }
    if (!fits(source.stage.output, format)) {
      throw refusal(
        name,
        `wants the format "${format}" as "${port}", and "${source.name}" makes "${source.stage.output}". Wire another.`
      );
    }
    byName.get(name)?.sources.set(port, source);
  }
}

/** The last stage that draws on the canvas. */
export function endOf(vertices: readonly Vertex[]): Vertex {
  const read = new Set(vertices.flatMap(({sources}) => [...sources.values()]));
  const ends = vertices.filter((vertex) => vertex.stage.output === 'canvas' && !read.has(vertex));
  if (ends.length === 0) {
    throw new Error('Pipeline: nothing reaches the canvas. Add a "present" stage.');
  }
  if (ends.length > 1) {
    throw refusal(ends[1].name, `ends on the canvas, as "${ends[0].name}" does. Keep one of them.`);
  }
  return ends[0];
}

/** The scene that the canvas shows, before any effect. */
export function sceneOf(end: Vertex): Vertex | undefined {
  let vertex: Vertex | undefined = end;
  while (vertex && vertex.stage.output !== 'scene') {
    vertex = vertex.sources.get('canvas') ?? vertex.sources.get('color');
  }
  return vertex;
}

/** A vertex, and all that feed it. */
export function neededBy<Node>(end: Node, sourcesOf: (node: Node) => Iterable<Node>): Set<Node> {
  const needed = new Set([end]);
  for (const node of needed) for (const source of sourcesOf(node)) needed.add(source);
  return needed;
}
