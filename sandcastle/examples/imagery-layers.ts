/**
 * Imagery layers
 * The Blue Marble, the night lights, one picture over a rectangle, and a source of your own that
 * draws each tile's address. Change their opacity and their order.
 */
import {
  createGlobeViewer,
  nightLightsImagery,
  singleImage,
  type ImagerySource
} from 'farplane/primitives';
import {Panel} from '../panel';

function paint(size: number, draw: (pen: OffscreenCanvasRenderingContext2D) => void) {
  const canvas = new OffscreenCanvas(size, size);
  const pen = canvas.getContext('2d');
  if (pen) draw(pen);
  return canvas;
}

const storm = singleImage({
  bounds: [-52, 12, -12, 46],
  image: paint(512, (pen) => {
    for (let step = 0; step < 2400; step++) {
      const out = step / 2400;
      const angle = -7 * Math.sqrt(out) + (step * Math.PI) / 1.5 + Math.sin(step * 12.9) * 0.4;
      const radius = 22 + 205 * out;
      pen.fillStyle = `hsl(${20 + 190 * out} 95% 60% / ${0.22 * (1.05 - out)})`;
      pen.beginPath();
      pen.arc(256 + radius * Math.cos(angle), 256 + radius * Math.sin(angle), 11, 0, 2 * Math.PI);
      pen.fill();
    }
  })
});

const addresses: ImagerySource = {
  tiling: 'web-mercator',
  loadTile: ({z, x, y}) =>
    paint(256, (pen) => {
      pen.strokeStyle = pen.fillStyle = 'white';
      pen.strokeRect(0, 0, 256, 256);
      pen.font = '15px sans-serif';
      pen.fillText(`${z} / ${x} / ${y}`, 10, 24);
    })
};

const viewer = createGlobeViewer('#map', {view: {longitude: -12, latitude: 30, height: 8_500_000}});
const {imagery} = viewer.globe;
const layers = {
  'Night lights': imagery.add(nightLightsImagery(), {opacity: 0}),
  Storm: imagery.add(storm),
  'Tile addresses': imagery.add(addresses, {opacity: 0.6})
};

const panel = new Panel('Layers');
for (const [name, layer] of Object.entries(layers)) {
  panel.heading(name);
  panel.toggle('Show', layer.show, (show) => (layer.show = show));
  panel.slider('Opacity', {min: 0, max: 1, value: layer.opacity}, (to) => (layer.opacity = to));
  panel.button('Bring to the top', () => imagery.move(layer, imagery.size - 1));
}
