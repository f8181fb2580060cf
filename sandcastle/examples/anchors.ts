/**
 * HTML on the globe
 * Ordinary elements that stay over their places, and hide behind the planet. Click a name to fly
 * there, or the ground to move the pin.
 */
import {Anchor, fromDegrees, toDegrees} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';

const PEAKS: [name: string, longitude: number, latitude: number, height: number][] = [
  ['Everest', 86.925, 27.988, 8849],
  ['Aconcagua', -70.011, -32.653, 6961],
  ['Denali', -151.007, 63.069, 6190],
  ['Kilimanjaro', 37.353, -3.076, 5895],
  ['Elbrus', 42.439, 43.355, 5642],
  ['Vinson', -85.617, -78.525, 4892],
  ['Puncak Jaya', 137.158, -4.079, 4884],
  ['Mont Blanc', 6.865, 45.833, 4806]
];

const viewer = createGlobeViewer('#map', {
  view: {longitude: 46, latitude: 25, height: 8_000_000},
  widgets: {compass: false, zoom: false, scale: false}
});

/** An anchor holds the middle of an element's bottom edge. The margin makes room for a tip there. */
function createCard(tag: 'button' | 'div', color: string, text: Text): HTMLElement {
  const card = document.createElement(tag);
  card.style.cssText = `margin-top: -7px; padding: 5px 10px; border: 0; border-radius: 8px;
    background: ${color}; color: #111722; font: 600 12px/1.3 system-ui; white-space: pre;
    box-shadow: 0 2px 10px #0007`;
  const tip = document.createElement('span');
  tip.style.cssText = `position: absolute; left: calc(50% - 5px); bottom: -5px; width: 10px;
    height: 10px; background: inherit; rotate: 45deg; z-index: -1`;
  card.append(text, tip);
  return card;
}

for (const [name, longitude, latitude, height] of PEAKS) {
  const card = createCard('button', 'white', new Text(`${name}\n${height.toLocaleString('en')} m`));
  card.onclick = () => viewer.camera.flyTo({longitude, latitude, height: 3_000_000});
  new Anchor(viewer, card, {position: fromDegrees(longitude, latitude, height)});
}

const pinText = new Text('Click the ground');
const pinCard = createCard('div', '#ffd166', pinText);
pinCard.style.pointerEvents = 'none';
const pin = new Anchor(viewer, pinCard, {position: fromDegrees(68, 2), clampToGround: true});

viewer.on('click', ({hit}) => {
  if (!hit?.position) return;
  const {longitude, latitude} = toDegrees(hit.position);
  pinText.data = `${longitude.toFixed(2)}°, ${latitude.toFixed(2)}°`;
  pin.position = fromDegrees(longitude, latitude);
});
