import {Pipeline, type PipelineJson, type Scene} from 'farplane';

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

/** Downloads a file. */
export function save(file: PipelineJson): void {
  const text = `${JSON.stringify(file, null, 2)}\n`;
  const href = URL.createObjectURL(new Blob([text], {type: 'application/json'}));
  Object.assign(document.createElement('a'), {href, download: 'pipeline.json'}).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
