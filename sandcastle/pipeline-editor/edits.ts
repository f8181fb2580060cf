import type {Edge, XYPosition} from '@xyflow/react';
import {createStage, forwardPipeline, type PortFormat} from 'farplane';
import {
  inOrder,
  isTidy,
  nodeOf,
  portsOf,
  stageWithPorts,
  tidy,
  wire,
  type Graph,
  type StageNode
} from './graph';

type Ends = Pick<Edge, 'source' | 'target' | 'targetHandle'>;

/** The formats that the stage of the same name makes from a scene alone. */
const BUFFERS: readonly PortFormat[] = ['depth', 'normal', 'velocity'];

function fits(output?: PortFormat, input?: PortFormat): boolean {
  return output === input || (output === 'scene' && input === 'color');
}

function portsByName({nodes}: Graph, name: string) {
  const node = nodes.find(({id}) => id === name);
  return node && portsOf(node.data);
}

export function canConnect(graph: Graph, {source, target, targetHandle}: Ends): boolean {
  const input = portsByName(graph, target)?.inputs[String(targetHandle)];
  return source !== target && fits(portsByName(graph, source)?.output, input?.format);
}

/** The new wire takes the place of any that the input had. */
export function connect(graph: Graph, {source, target, targetHandle}: Ends): Graph {
  const added = wire(source, target, String(targetHandle));
  return {...graph, edges: [...graph.edges.filter(({id}) => id !== added.id), added]};
}

/** Adds a stage with no wires, as the last node, and chooses it. */
export function add(graph: Graph, type: string, position: XYPosition): Graph {
  let name = type;
  for (let i = 2; graph.nodes.some(({id}) => id === name); i++) name = `${type} ${i}`;
  const others = graph.nodes.map((node) => ({...node, selected: false}));
  return {...graph, nodes: [...others, {...nodeOf({name, type}, position), selected: true}]};
}

/** Adds a stage in the middle of a wire, if it fits there, with the buffers that it needs. */
export function insert(graph: Graph, type: string, position: XYPosition, into?: Edge): Graph {
  const added = add(graph, type, position);
  const node = added.nodes.at(-1) as StageNode;
  if (!into) return added;
  const before = {source: into.source, target: node.id, targetHandle: portsOf(node.data).output};
  const after = {...into, source: node.id};
  if (!canConnect(added, before) || !canConnect(added, after)) return added;
  // A scene that is drawn on is gone, so all of its readers move on to the result.
  const moved = graph.edges.filter(
    (edge) => edge === into || (before.targetHandle === 'scene' && edge.source === into.source)
  );
  const wires = [before, ...moved.map((edge) => ({...edge, source: node.id}))];
  const fed = feed(wires.reduce(connect, added), node);
  const nodes = fed.nodes.map((each) => ({...each, selected: each.id === node.id}));
  return isTidy(graph) ? tidy({...fed, nodes}) : {...fed, nodes};
}

/** The wire where a built-in pipeline would have an effect. */
export function usualWire({nodes, edges}: Graph, type: string): Edge | undefined {
  const stage = createStage(type);
  if (stage.output !== 'color') return undefined;
  const {order} = forwardPipeline({effects: [stage]});
  const next = order.indexOf(type) < order.indexOf('toneMapping') ? 'toneMapping' : 'present';
  const reader = nodes.find(({data}) => data.type === next);
  return edges.find(({target, targetHandle}) => target === reader?.id && targetHandle === 'color');
}

/** Changes a stage, and cuts the wires to ports that it no longer has. A typing slip cuts none. */
export function update(graph: Graph, name: string, to: Partial<StageNode['data']>): Graph {
  const nodes = graph.nodes.map((node) =>
    node.id === name ? {...node, data: {...node.data, ...to}} : node
  );
  const arePortsKnown = nodes.every(({id, data}) => id !== name || stageWithPorts(data));
  const isKept = (edge: Edge): boolean =>
    edge.target !== name || !arePortsKnown || canConnect({...graph, nodes}, edge);
  return {...graph, nodes, edges: graph.edges.filter(isKept)};
}

/** Takes a stage out, and closes the gap that it leaves in a chain. */
export function remove(graph: Graph, name: string): Graph {
  const port = portsByName(graph, name)?.output;
  const source = graph.edges.find((edge) => edge.target === name && edge.targetHandle === port);
  const edges = graph.edges.flatMap((edge) => {
    if (edge.source === name) return source ? [{...edge, source: source.source}] : [];
    return edge.target === name ? [] : [edge];
  });
  return {...graph, nodes: graph.nodes.filter(({id}) => id !== name), edges};
}

/** Wires a stage's other inputs to the finished scene and its buffers, adding those that lack. */
function feed(graph: Graph, {id, data, position: {x, y}}: StageNode): Graph {
  for (const [port, {format}] of Object.entries(portsOf(data).inputs)) {
    const isWired = graph.edges.some((edge) => edge.target === id && edge.targetHandle === port);
    if (isWired || format === 'color') continue;
    let source = inOrder(graph)
      .filter((node) => node.id !== id && portsOf(node.data).output === format)
      .at(-1);
    if (!source && BUFFERS.includes(format)) {
      graph = add(graph, format, {x: x - 110, y: y + 110});
      graph = feed(graph, (source = graph.nodes.at(-1) as StageNode));
    }
    if (source) graph = connect(graph, {source: source.id, target: id, targetHandle: port});
  }
  return graph;
}
