import {Pipeline, type PipelineJson, type Scene} from 'farplane';
import {graphOf, type Graph} from './graph';

const STORAGE_KEY = 'farplane pipeline';

/** Gives a scene the pipeline of a file. If that is refused, it throws, and the running one stays. */
export function apply(scene: Scene, file: string): void {
  const {nodes} = Pipeline.fromJSON(file);
  // A stage that goes on keeps what it has learnt, such as its exposure and its shadow maps.
  const continued = nodes.map((node) => {
    const running = scene.pipeline.stage(node.name);
    if (running?.type !== node.stage.type || running.type === 'effect') return node;
    try {
      Object.assign(running.options, node.stage.options);
    } catch {
      return node;
    }
    running.enabled = node.stage.enabled;
    return {...node, stage: running};
  });
  scene.pipeline = new Pipeline(continued);
}

/** Downloads a file, and keeps it for the next visit where the page may. */
export function save(file: PipelineJson): void {
  const text = `${JSON.stringify(file, null, 2)}\n`;
  const href = URL.createObjectURL(new Blob([text], {type: 'application/json'}));
  Object.assign(document.createElement('a'), {href, download: 'pipeline.json'}).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
  try {
    localStorage.setItem(STORAGE_KEY, text);
  } catch {
    // The download is enough.
  }
}

/** What was last saved here, if it still opens. */
export function lastSaved(): Graph | undefined {
  try {
    return graphOf(Pipeline.fromJSON(localStorage.getItem(STORAGE_KEY) ?? '').toJSON());
  } catch {
    return undefined;
  }
}
