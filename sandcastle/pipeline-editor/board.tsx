import {Background, ReactFlow, useReactFlow, type Edge, type XYPosition} from '@xyflow/react';
import {useEffect, useRef, type DragEvent, type ReactNode} from 'react';
import {canConnect, connect, insert, remove, usualWire} from './edits';
import {isTidy, type Graph, type StageNode} from './graph';
import {StageCard} from './stage-card';
import {DRAGGED_STAGE, StageList} from './stage-list';
import {Wire} from './wire';

const NODE_TYPES = {stage: StageCard};
const EDGE_TYPES = {wire: Wire};
const FIT = {padding: {x: '30px', top: '34px', bottom: '12px'}, maxZoom: 1.1} as const;
/** From a card's corner to its middle. */
const GRIP = {x: 84, y: 60};

interface Props {
  graph: Graph;
  edit: (change: (graph: Graph) => Graph) => void;
}

/** The list of stages, and the graph that they are dropped on. */
export function Board({graph, edit}: Props): ReactNode {
  const flow = useReactFlow<StageNode>();
  const pane = useRef<HTMLDivElement>(null);
  // As long as nobody has arranged the stages, all of them stay in sight.
  const layout = isTidy(graph) && graph.nodes.map(({id}) => id).join();
  useEffect(() => {
    if (!layout || !pane.current) return;
    const fit = (): void => void flow.fitView(FIT);
    fit();
    // The board learns its new size in this frame, and can be fitted to it in the next.
    const observer = new ResizeObserver(() => requestAnimationFrame(fit));
    observer.observe(pane.current);
    return () => observer.disconnect();
  }, [layout, flow]);

  const put = (type: string, at: XYPosition, into?: Edge): void => {
    const {x, y} = flow.screenToFlowPosition(at);
    edit(() => insert(graph, type, {x: x - GRIP.x, y: y - GRIP.y}, into));
  };
  const choose = (type: string): void => {
    const {right = 0, bottom = 0} = pane.current?.getBoundingClientRect() ?? {};
    put(type, {x: right - 110, y: bottom - 110}, usualWire(graph, type));
  };
  const drop = (event: DragEvent): void => {
    const type = event.dataTransfer.getData(DRAGGED_STAGE);
    const id = (event.target as Element).closest('.react-flow__edge')?.getAttribute('data-id');
    const into = graph.edges.find((edge) => edge.id === id);
    if (type) put(type, {x: event.clientX, y: event.clientY}, into);
  };

  return (
    <>
      <StageList onChoose={choose} />
      <ReactFlow
        ref={pane}
        nodes={graph.nodes}
        edges={graph.edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={(to) => edit((now) => ({...now, nodes: to.applyTo(now.nodes)}))}
        onEdgesChange={(to) => edit((now) => ({...now, edges: to.applyTo(now.edges)}))}
        onConnect={(ends) => edit((now) => connect(now, ends))}
        isValidConnection={(ends) => canConnect(graph, ends)}
        onBeforeDelete={({nodes}) => {
          edit((now) => nodes.reduce((left, {id}) => remove(left, id), now));
          return Promise.resolve(nodes.length === 0);
        }}
        onDrop={drop}
        deleteKeyCode={['Backspace', 'Delete']}
        connectionRadius={28}
        forceColorMode="dark"
        minZoom={0.1}
        fitView
        fitViewOptions={FIT}
      >
        <Background />
      </ReactFlow>
    </>
  );
}
