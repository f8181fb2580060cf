/**
 * Box selection
 * Weather stations stand on the mountains, and follow the terrain as it refines. Hold Shift and drag
 * to select all that show in a box, or click one. What a ridge hides is left out.
 */
import {createGlobeViewer, LabelCollection, PointCollection} from 'farplane/primitives';
import type {Hit} from 'farplane';
import {seededRandom} from '../city/plan';
import {generated, landCover} from '../mountains/generated-world';
import {Panel} from '../panel';

const view = {longitude: 11.3, latitude: 7.1, height: 5200, heading: 20, pitch: -27};
const viewer = createGlobeViewer('#map', {
  view,
  terrain: generated,
  imagery: [landCover],
  relief: 1
});
const {scene, canvas} = viewer;

const RESTING = {color: '#38bdf8', size: 6};
const SELECTED = {color: '#ffb020', size: 9};
const random = seededRandom(3);
const stations = scene.primitives.add(
  new PointCollection({
    defaults: {...RESTING, clampToGround: true, outlineWidth: 1.25, outlineColor: '#0b1220'},
    items: Array.from({length: 600}, (_, i) => ({
      id: `Station ${i + 1}`,
      position: [random(11.22, 11.45), random(7.12, 7.3)]
    }))
  })
);
const names = scene.primitives.add(
  new LabelCollection({
    defaults: {clampToGround: true, anchor: 'bottom', offset: [0, -7], font: '600 12px sans-serif'},
    pickable: false
  })
);

const panel = new Panel('Box selection');
const showCount = panel.readout('Selected');
let selected: number[] = [];

function select(hits: Hit[]): void {
  for (const index of selected) stations.set(index, RESTING);
  selected = hits.flatMap(({primitive, feature}) =>
    primitive === stations ? (feature ?? []) : []
  );
  names.clear();
  for (const index of selected) {
    stations.set(index, SELECTED);
    const station = stations.get(index);
    if (station) names.add({position: station.position, text: String(station.id)});
  }
  showCount(selected.length);
}
viewer.on('click', ({hit}) => select(hit ? [hit] : []));

let isAlwaysBox = false;
panel.toggle('Drag selects', isAlwaysBox, (on) => (isAlwaysBox = on));
const box = viewer.element.appendChild(document.createElement('div'));
box.style.cssText =
  'position: absolute; outline: 1px solid #ffb020; background: #ffb02022; pointer-events: none';
box.hidden = true;

function startBox({offsetX: x, offsetY: y, pointerId, shiftKey, target}: PointerEvent): void {
  if (target !== canvas || !(shiftKey || isAlwaysBox)) return;
  viewer.controls.enabled = false;
  canvas.setPointerCapture(pointerId);
  canvas.onpointermove = ({offsetX, offsetY}) => {
    box.hidden = false;
    box.style.left = `${Math.min(x, offsetX)}px`;
    box.style.top = `${Math.min(y, offsetY)}px`;
    box.style.width = `${Math.abs(offsetX - x)}px`;
    box.style.height = `${Math.abs(offsetY - y)}px`;
  };
  canvas.onlostpointercapture = () => {
    const {offsetLeft, offsetTop, offsetWidth, offsetHeight, hidden} = box;
    if (!hidden)
      void scene.pickRectangle(offsetLeft, offsetTop, offsetWidth, offsetHeight).then(select);
    canvas.onpointermove = canvas.onlostpointercapture = null;
    box.hidden = viewer.controls.enabled = true;
  };
}
// On the way down to the canvas, so that the controls never see the drag.
viewer.element.addEventListener('pointerdown', startBox, {capture: true});

// It starts with a box in the middle of the picture.
await scene.settled();
const {clientWidth: width, clientHeight: height} = canvas;
select(await scene.pickRectangle(0.4 * width, 0.35 * height, 0.3 * width, 0.35 * height));
