/**
 * The globe
 * One line shows the Earth, with no key, server or copied asset. Drag to turn it, scroll to zoom,
 * and click to see where you are.
 */
import {toDegrees} from 'farplane';
import {createGlobeViewer} from 'farplane/primitives';
import {Panel} from '../panel';

const viewer = createGlobeViewer('#map');

const panel = new Panel('The globe');
const showPlace = panel.readout('Clicked');
viewer.on('click', ({hit}) => {
  if (!hit?.position) return showPlace('space');
  const {longitude, latitude} = toDegrees(hit.position);
  showPlace(`${longitude.toFixed(2)}°, ${latitude.toFixed(2)}°`);
});

panel.readout('Tiles', () => viewer.globe.stats.drawnTiles);
panel.button('Himalaya', () =>
  viewer.camera.flyTo({longitude: 85, latitude: 8, height: 3_000_000, pitch: -55})
);
panel.button('Andes', () =>
  viewer.camera.flyTo({longitude: -68, latitude: -20, height: 6_000_000})
);
panel.button('Antarctica', () =>
  viewer.camera.flyTo({longitude: 0, latitude: -90, height: 8_000_000})
);
