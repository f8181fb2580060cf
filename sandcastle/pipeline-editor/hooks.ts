import {inspectPipeline, type PipelineJson, type Scene, type StageReport} from 'farplane';
import {useEffect, useRef, useState, type Dispatch, type SetStateAction} from 'react';
import {keptText} from '../kept-text';
import {fileOf, graphOf, portsOf, type Graph} from './graph';
import {apply} from './live-pipeline';

/** An inspection stalls, so it waits until the scene has rested this many milliseconds. */
const REST = 300;
/** Changes of options within this many milliseconds of each other, a slider's, are undone as one. */
const ONE_EDIT = 500;

interface Inspection {
  reports: StageReport[];
  stages: string[][];
}

/** The graph, which outlasts a run and a visit, unless the code then starts from another pipeline. */
export function useKeptGraph(start: PipelineJson): [Graph, Dispatch<SetStateAction<Graph>>] {
  const [graph, setGraph] = useState(() => keptGraph(start) ?? graphOf(start));
  const text = JSON.stringify({start, file: fileOf(graph)});
  const written = useRef(text);
  useEffect(() => {
    if (text === written.current || isDragged(graph)) return;
    written.current = text;
    keptText.write(text);
  }, [text, graph]);
  return [graph, setGraph];
}

function keptGraph(start: PipelineJson): Graph | undefined {
  try {
    const kept = JSON.parse(keptText.read() ?? '') as Record<'start' | 'file', PipelineJson>;
    if (JSON.stringify(kept.start) !== JSON.stringify(start)) return undefined;
    const graph = graphOf(kept.file);
    // This throws on a stage that the code no longer registers.
    graph.nodes.forEach(({data}) => portsOf(data));
    return graph;
  } catch {
    return undefined;
  }
}

/** Keeps the scene's pipeline that of the graph. Returns why it is not, and the last fault. */
export function useLivePipeline(scene: Scene, graph: Graph): {refusal: string; fault: string} {
  const [state, setState] = useState({refusal: '', fault: ''});
  const stages = JSON.stringify(fileOf(graph).stages);
  useEffect(() => {
    let refusal = '';
    try {
      apply(scene, `{"version": 1, "stages": ${stages}}`);
    } catch (error) {
      refusal = (error as Error).message;
    }
    setState({refusal, fault: ''});
    return scene.on('error', ({error}) => setState({refusal, fault: error.message}));
  }, [scene, stages]);
  return state;
}

/** What the stages did: soon after each change of pipeline, and whenever the scene comes to rest. */
export function useInspection(scene: Scene): Inspection {
  const [inspection, setInspection] = useState<Inspection>({reports: [], stages: []});
  useEffect(() => {
    let timer: number | undefined;
    let seen: unknown;
    let isDue = false;
    const inspect = (): void => {
      isDue = false;
      setInspection({stages: scene.stats.stages, reports: inspectPipeline(scene, {width: 192})});
    };
    const wait = (): void => {
      if (isDue && seen === scene.pipeline) return;
      isDue = seen !== scene.pipeline;
      seen = scene.pipeline;
      clearTimeout(timer);
      timer = window.setTimeout(inspect, REST);
    };
    wait();
    return scene.on('render', wait);
  }, [scene]);
  return inspection;
}

/** Returns the function that goes back an edit, if there is one to go back. */
export function useUndo(graph: Graph, setGraph: (graph: Graph) => void): (() => void) | undefined {
  const [past, setPast] = useState<Graph[]>([]);
  const last = useRef({graph, time: 0});
  useEffect(() => {
    if (isDragged(graph)) return;
    const before = last.current;
    const isRearranged = !areArrangedAlike(before.graph, graph);
    const isTuned =
      !isRearranged && graph.nodes.some(({data}, i) => data !== before.graph.nodes[i].data);
    const now = performance.now();
    if (isRearranged || (isTuned && now - before.time > ONE_EDIT)) {
      setPast((all) => [...all, before.graph]);
    }
    last.current = {graph, time: isRearranged ? 0 : isTuned ? now : before.time};
  }, [graph]);
  const earlier = past.at(-1);
  if (!earlier) return undefined;
  return () => {
    last.current = {graph: earlier, time: 0};
    setPast(past.slice(0, -1));
    setGraph(earlier);
  };
}

function isDragged({nodes}: Graph): boolean {
  return nodes.some(({dragging}) => dragging);
}

function areArrangedAlike(...graphs: [Graph, Graph]): boolean {
  const [a, b] = graphs.map(({nodes, edges}) =>
    JSON.stringify([
      nodes.map(({id, position: {x, y}}) => [id, x, y]),
      edges.map(({id, source}) => [id, source])
    ])
  );
  return a === b;
}
