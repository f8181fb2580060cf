/**
 * The custom element
 * <farplane-globe> is the Earth as an HTML element. It follows its attributes, and tells of picks
 * with DOM events.
 */
import {toDegrees} from 'farplane';
import 'farplane/element';
import {Panel} from '../panel';

const VIEWS: Record<string, string> = {
  Himalaya: '84,14,2600000,pitch:-63',
  Andes: '-84,-32,3200000,heading:50,pitch:-65',
  Arctic: '-30,78,7000000'
};

document.querySelector('#map')!.innerHTML = `
  <farplane-globe view="${VIEWS.Himalaya}" widgets="compass zoom scale" hover></farplane-globe>`;

const globe = document.querySelector('farplane-globe')!;
globe.style.height = '100%';

const panel = new Panel('Attributes');
panel.select('view', Object.keys(VIEWS), 'Himalaya', (name) => {
  globe.setAttribute('view', VIEWS[name]);
});
panel.select('mode', ['3d', 'columbus', '2d'], '3d', (mode) => globe.setAttribute('mode', mode));
panel.toggle('controls', true, (isOn) => globe.setAttribute('controls', String(isOn)));

const showPlace = panel.readout('farplane-hover');
globe.addEventListener('farplane-hover', ({detail: {hit}}) => {
  if (!hit?.position) return showPlace('space');
  const {longitude, latitude} = toDegrees(hit.position);
  showPlace(`${longitude.toFixed(1)}°, ${latitude.toFixed(1)}°`);
});
