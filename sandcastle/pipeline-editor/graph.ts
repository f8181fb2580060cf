import type {Edge, Node, XYPosition} from '@xyflow/react';
import {
  createStage,
  type JsonObject,
  type PipelineJson,
  type Stage,
  type StageJson
} from 'farplane';

/** A stage on the board. Its name is the node's id, and its inputs are edges. */
export type StageNode = Node<{type: string; enabled: boolean; options: JsonObject}, 'stage'>;

export interface Graph {
  nodes: StageNode[];
  edges: Edge[];
  /** Those of the file that was opened, so that what other tools keep there is saved again. */
  extras?: JsonObject;
}

/** What the editor keeps in a file's `extras`. Drafts are the stages that are not wired in yet. */
interface Extras {
  places?: Record<string, XYPosition>;
  drafts?: StageJson[];
}

const SPACING = {x: 216, y: 226};

/** A stage's ports may follow from its options. Options that are refused leave the usual ones. */
export function portsOf(data: StageNode['data']): Pick<Stage, 'inputs' | 'output'> {
  return stageWithPorts(data) ?? createStage(data.type);
}

/** Undefined while the options that name the ports are refused. */
export function stageWithPorts({type, options}: StageNode['data']): Stage | undefined {
  try {
    return createStage(type, type === 'effect' ? {inputs: options.inputs ?? []} : {});
  } catch {
    return undefined;
  }
}

/** An input has one wire, so that names it. */
export function wire(source: string, target: string, port: string): Edge {
  return {id: JSON.stringify([target, port]), type: 'wire', source, target, targetHandle: port};
}

export function nodeOf(
  {name, type, enabled = true, options = {}}: StageJson,
  position: XYPosition = {x: 0, y: 0}
): StageNode {
  return {id: name, type: 'stage', position, data: {type, enabled, options}};
}

/** `Pipeline.fromJSON` does not look into `extras`, and the board cannot draw just anything. */
function checkDraft(draft: StageJson | null, index: number, names: Set<string>): void {
  const {name, type = '', options = {}, inputs = {}} = draft ?? ({} as Partial<StageJson>);
  const subject = `Draft ${index + 1} in \`extras\``;
  if (typeof name !== 'string' || !name || names.has(name)) {
    throw new TypeError(`${subject} has no name of its own. Give it one that no other stage has.`);
  }
  names.add(name);
  if (![options, inputs].every((value) => value instanceof Object && !Array.isArray(value))) {
    throw new TypeError(`${subject} has \`options\` or \`inputs\` that are no object. Use {}.`);
  }
  try {
    createStage(type);
  } catch (cause) {
    throw new TypeError(`${subject} is refused: ${(cause as Error).message}`, {cause});
  }
}

/** Throws on a draft that is no stage. */
export function graphOf(file: PipelineJson): Graph {
  const {places, drafts} = (file.extras ?? {}) as Extras;
  const waiting = Array.isArray(drafts) ? drafts : [];
  const names = new Set(file.stages.map(({name}) => name));
  waiting.forEach((draft, index) => checkDraft(draft, index, names));
  const stages = [...file.stages, ...waiting];
  const {nodes, edges} = tidy({
    nodes: stages.map((stage) => nodeOf(stage)),
    edges: stages.flatMap(({name, inputs = {}}) =>
      Object.entries(inputs).map(([port, source]) => wire(source, name, port))
    )
  });
  for (const node of nodes) {
    const place = places?.[node.id];
    if (place && Number.isFinite(place.x) && Number.isFinite(place.y)) node.position = place;
  }
  return {nodes, edges, extras: file.extras};
}

export function fileOf({nodes, edges, extras}: Graph): PipelineJson {
  const all = nodes.map(({id, data: {type, enabled, options}}): StageJson => {
    const wires = edges.filter(({target}) => target === id);
    const inputs = Object.fromEntries(
      wires.map((edge) => [String(edge.targetHandle), edge.source])
    );
    return {name: id, type, ...(!enabled && {enabled}), options, inputs};
  });
  // What leads to the canvas must be whole. Anything else may wait, as a draft.
  const needed = new Set(all.filter(({type}) => type === 'present' || type === 'overlay'));
  for (const {inputs = {}} of needed) {
    for (const stage of all) if (Object.values(inputs).includes(stage.name)) needed.add(stage);
  }
  const places = Object.fromEntries(
    nodes.map(({id, position: {x, y}}) => [id, {x: Math.round(x), y: Math.round(y)}])
  );
  const own: Extras = {places, drafts: all.filter((stage) => !needed.has(stage))};
  const stages = all.filter((stage) => needed.has(stage));
  return {version: 1, stages, extras: {...extras, ...(own as JsonObject)}};
}

/** Each stage after all that feed it, as far as cycles allow. */
export function inOrder({nodes, edges}: Graph): StageNode[] {
  const depths = new Map(nodes.map(({id}) => [id, 0]));
  const depthOf = (id: string): number => depths.get(id) ?? 0;
  for (let round = 0; round < nodes.length; round++) {
    for (const {source, target} of edges) {
      depths.set(target, Math.max(depthOf(target), depthOf(source) + 1));
    }
  }
  return [...nodes].sort((a, b) => depthOf(a.id) - depthOf(b.id));
}

/** Lays the stages out in rows, to be read like text. */
export function tidy(graph: Graph): Graph {
  const order = inOrder(graph);
  const columns = Math.max(6, Math.ceil(Math.sqrt(3.2 * order.length)));
  const nodes = graph.nodes.map((node) => {
    const index = order.indexOf(node);
    const position = {x: (index % columns) * SPACING.x, y: Math.floor(index / columns) * SPACING.y};
    return {...node, position};
  });
  return {...graph, nodes};
}

export function isTidy(graph: Graph): boolean {
  return tidy(graph).nodes.every(
    ({position: {x, y}}, i) => x === graph.nodes[i].position.x && y === graph.nodes[i].position.y
  );
}
