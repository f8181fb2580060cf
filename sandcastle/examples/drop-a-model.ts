/**
 * Drop a model
 * Drop a GLB file on the globe, or a glTF file together with its buffers and pictures. It hovers over
 * the middle of the view, and stays in your browser. Click a part to read its name.
 */
import {toDegrees} from 'farplane';
import {Model, createGlobeViewer, type ModelNode, type ModelSource} from 'farplane/primitives';
import {airliner} from '../models/airliner';
import {Panel} from '../panel';

const VIEW = {heading: 215, pitch: -12};

const viewer = createGlobeViewer('#map');
const {scene, camera} = viewer;
const chooser = Object.assign(document.createElement('input'), {type: 'file', multiple: true});
const panel = new Panel('Drop a model');
panel.button('Choose files…', () => chooser.click());
const showStatus = panel.note('');

let model: Model | undefined;
let loading: AbortController | undefined;
let animation = 0;

function play(index: number): void {
  if (!model?.animations.length) return showAnimation('none');
  animation = index % model.animations.length;
  void model.play(animation, {fade: 0.3});
  showAnimation(model.animations[animation].name || `number ${animation}`);
}

async function open(source: ModelSource, place: {longitude: number; latitude: number}) {
  loading?.abort();
  const {signal} = (loading = new AbortController());
  showStatus('Reading…');
  try {
    const next = await Model.load(source, {...place, clampToGround: true, signal});
    // Files come in every unit, and with their origin anywhere.
    next.scale = 20 / (next.boundingSphere.radius || 20);
    next.height = 3000;
    if (model) scene.primitives.remove(model);
    model = scene.primitives.add(next);
    camera.viewBounds(model.boundingSphere, VIEW);
    showStatus(`Nodes: ${model.nodes.length}. ${model.copyright ?? ''}`);
    play(0);
  } catch (error) {
    if (!signal.aborted) showStatus((error as Error).message);
  }
}

async function openFiles(list: FileList | null | undefined): Promise<void> {
  const files = Array.from(list ?? []);
  if (files.length === 0) return;
  const hit = await scene.pick(scene.canvas.clientWidth / 2, scene.canvas.clientHeight / 2);
  const {longitude, latitude} = toDegrees(hit?.position ?? camera.position);
  await open(files, {longitude, latitude});
}

const showAnimation = panel.readout('Animation');
panel.button('Next animation', () => play(animation + 1));
panel.button('Stop', () => model?.stop({fade: 0.3}));
for (const angle of ['heading', 'pitch', 'roll'] as const) {
  const label = angle[0].toUpperCase() + angle.slice(1);
  panel.slider(label, {min: -180, max: 180, step: 1, value: 0, unit: '°'}, (degrees) =>
    model?.set({[angle]: degrees})
  );
}
const showNode = panel.readout('Clicked');
viewer.on('click', ({hit}) => {
  const node = hit && hit.primitive === model ? (hit.id as ModelNode) : undefined;
  showNode(node && (node.name || `node ${node.index}`));
});

chooser.addEventListener('change', () => void openFiles(chooser.files));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  void openFiles(event.dataTransfer?.files);
});

await open(airliner(), {longitude: -77.5, latitude: 24.6});
if (model) camera.viewBounds({center: model.boundingSphere.center, radius: 14}, VIEW);
