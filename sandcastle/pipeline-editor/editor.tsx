import {ReactFlowProvider} from '@xyflow/react';
import flowStyle from '@xyflow/react/dist/style.css' with {type: 'text'};
import {deferredPipeline, forwardPipeline, Pipeline, type PipelineJson, type Scene} from 'farplane';
import {useEffect, useState, type ReactNode} from 'react';
import {createRoot} from 'react-dom/client';
import {Board} from './board';
import boardStyle from './board.css' with {type: 'text'};
import editorStyle from './editor.css' with {type: 'text'};
import {fileOf, graphOf, tidy, type Graph} from './graph';
import {useInspection, useKeptGraph, useLivePipeline, useUndo} from './hooks';
import {save} from './live-pipeline';
import {OptionFields} from './option-fields';
import {Refusal, Reports} from './stage-card';

function Editor({scene, start}: {scene: Scene; start: PipelineJson}): ReactNode {
  const [graph, setGraph] = useKeptGraph(start);
  const [unread, setUnread] = useState<{message: string; beside: Graph['edges']}>();
  const {refusal, fault} = useLivePipeline(scene, graph);
  const {reports, stages} = useInspection(scene);
  const undo = useUndo(graph, setGraph);
  const chosen = graph.nodes.find(({selected}) => selected);
  const alert = (unread?.beside === graph.edges && unread.message) || refusal || fault;

  const open = (pipeline: Pipeline): void => setGraph(graphOf(pipeline.toJSON()));
  const load = async (file: File | undefined): Promise<void> => {
    try {
      if (file) open(Pipeline.fromJSON(await file.arrayBuffer()));
    } catch (error) {
      setUnread({message: `${file?.name}: ${(error as Error).message}`, beside: graph.edges});
    }
  };
  useEffect(() => {
    const drop = (event: DragEvent): void => {
      event.preventDefault();
      if (event.type === 'drop') void load(event.dataTransfer?.files[0]);
    };
    const events = ['dragover', 'drop'] as const;
    events.forEach((type) => addEventListener(type, drop));
    return () => events.forEach((type) => removeEventListener(type, drop));
  });

  return (
    <div>
      <header className="tools">
        <button onClick={() => open(forwardPipeline({hdr: true}))}>New forward</button>
        <button onClick={() => open(deferredPipeline({hdr: true}))}>New deferred</button>
        <label className="button">
          Load
          <input
            type="file"
            accept=".json"
            onChange={({target}) => void load(target.files?.[0]).then(() => (target.value = ''))}
          />
        </label>
        <button disabled={!!refusal} onClick={() => save(fileOf(graph))}>
          Save
        </button>
        <button disabled={!undo} onClick={undo}>
          Undo
        </button>
        <button onClick={() => setGraph(tidy)}>Tidy</button>
        <button
          title="Go back to the pipeline of the code"
          onClick={() => setGraph(graphOf(start))}
        >
          Revert
        </button>
        {alert ? (
          <p role="alert">{alert}</p>
        ) : (
          <ol aria-label="Order" title="The order. Stages joined by + share a pass.">
            {stages.map((names) => (
              <li key={names[0]}>{names.join(' + ')}</li>
            ))}
          </ol>
        )}
      </header>
      <Reports value={reports}>
        <Refusal value={refusal}>
          <ReactFlowProvider>
            <Board graph={graph} edit={setGraph} />
          </ReactFlowProvider>
        </Refusal>
      </Reports>
      {chosen ? <OptionFields key={chosen.id} node={chosen} edit={setGraph} /> : <Help />}
    </div>
  );
}

function Help(): ReactNode {
  return (
    <aside>
      <h2>How to edit</h2>
      <p>
        <b>Add</b> an effect with a click in the list, or drop any stage on a wire or the board.
      </p>
      <p>
        <b>Wire</b> an output to an input by dragging. Inputs in italics may stay empty.
      </p>
      <p>
        <b>Choose</b> a stage to set its options. Delete takes out the chosen stage or wire.
      </p>
      <p>Times are those of each stage alone, with a wait for the GPU.</p>
    </aside>
  );
}

/** Puts an editor for a scene's pipeline around `#map`. */
export function showPipelineEditor(scene: Scene): void {
  const textContent = flowStyle + boardStyle + editorStyle;
  const style = Object.assign(document.createElement('style'), {textContent});
  const section = Object.assign(document.createElement('section'), {id: 'pipeline-editor'});
  document.body.prepend(style, section);
  createRoot(section).render(<Editor scene={scene} start={scene.pipeline.toJSON()} />);
}
