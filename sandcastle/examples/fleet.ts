/**
 * A fleet
 * Each airliner is a Model of its own, with its own place, heading and tint. They share one mesh
 * and go out in one draw, and a minimum size keeps them in sight from space. Click one.
 */
import {Vector3, fromDegrees, toDegrees, type FrameState} from 'farplane';
import {Model, createGlobeViewer} from 'farplane/primitives';
import {airliner} from '../models/airliner';
import {Panel} from '../panel';

// prettier-ignore
const AIRPORTS: Record<string, [longitude: number, latitude: number]> = {
  Anchorage: [-150, 61.2], Bogotá: [-74.1, 4.7], Cairo: [31.4, 30.1], 'Cape Town': [18.6, -34],
  Chicago: [-87.9, 42], Dakar: [-17.1, 14.7], Delhi: [77.1, 28.6], Dubai: [55.4, 25.3],
  Helsinki: [25, 60.3], Istanbul: [28.7, 41.3], Lagos: [3.3, 6.6], Lisbon: [-9.1, 38.8],
  London: [-0.5, 51.5], 'Los Angeles': [-118.4, 33.9], 'Mexico City': [-99.1, 19.4],
  Miami: [-80.3, 25.8], Nairobi: [36.9, -1.3], 'New York': [-73.8, 40.6], Reykjavík: [-22.6, 64],
  Santiago: [-70.8, -33.4], 'São Paulo': [-46.5, -23.4], Singapore: [104, 1.4],
  Sydney: [151.2, -33.9], Tokyo: [139.8, 35.6]
};
const LIVERIES = ['#ffffff', '#ffd166', '#ff8f6b', '#8fe3ff'];
const CRUISING_HEIGHT = 11_000;
const METRES_A_SECOND = 250;

const viewer = createGlobeViewer('#map');
viewer.camera.setView({longitude: -22, latitude: 12, height: 3.4e6, pitch: -66});
const original = await Model.load(airliner({detail: false}), {minScreenSize: 34});
const names = Object.keys(AIRPORTS);
const anyAirport = (): string => names[Math.floor(Math.random() * names.length)];

class Flight {
  readonly model = original.clone({id: this, color: LIVERIES[Math.floor(Math.random() * 4)]});
  from = '';
  to = anyAirport();
  private start = new Vector3();
  private end = new Vector3();
  private flown = 0;
  private length = 0;

  constructor() {
    this.depart();
    this.flown = Math.random() * this.length;
    this.fly(0);
  }

  fly(metres: number): void {
    this.flown += metres;
    if (this.flown > this.length) this.depart();
    const here = toDegrees(this.positionAt(this.flown));
    const ahead = toDegrees(this.positionAt(this.flown + 1000));
    const east = ((ahead.longitude - here.longitude + 540) % 360) - 180;
    const eastwards = east * Math.cos((here.latitude * Math.PI) / 180);
    this.model.longitude = here.longitude;
    this.model.latitude = here.latitude;
    this.model.heading = (Math.atan2(eastwards, ahead.latitude - here.latitude) * 180) / Math.PI;
  }

  private depart(): void {
    this.from = this.to;
    while (this.to === this.from) this.to = anyAirport();
    this.start = fromDegrees(...AIRPORTS[this.from]);
    this.end = fromDegrees(...AIRPORTS[this.to]);
    this.length = this.start.angle(this.end) * this.start.len();
    this.flown = 0;
    this.model.height = CRUISING_HEIGHT * (0.8 + 0.4 * Math.random());
  }

  /** Along the great circle. */
  private positionAt(metres: number): Vector3 {
    const radius = this.start.len();
    const position = this.start.clone().scale(Math.sin((this.length - metres) / radius));
    position.addScaledVector(this.end, Math.sin(metres / radius));
    return position.normalize().scale(radius);
  }
}

const flights: Flight[] = [];
let speedUp = 300;

function resize(count: number): void {
  for (const {model} of flights.splice(count)) viewer.scene.primitives.remove(model);
  while (flights.length < count) flights.push(new Flight());
  for (const {model} of flights) viewer.scene.primitives.add(model);
}

viewer.scene.primitives.add({
  update({deltaTime}: FrameState) {
    for (const flight of flights) flight.fly(Math.min(deltaTime, 0.1) * speedUp * METRES_A_SECOND);
    return undefined;
  }
});
resize(1000);

const panel = new Panel('Fleet');
panel.select('Airliners', [100, 1000, 5000, 20_000], 1000, resize);
panel.slider('Speed', {min: 0, max: 2000, value: speedUp, unit: '×'}, (value) => (speedUp = value));
panel.slider('Least size', {min: 0, max: 80, step: 1, value: 34, unit: 'px'}, (pixels) => {
  for (const model of [original, ...flights.map(({model}) => model)]) model.minScreenSize = pixels;
});
panel.readout('Draw calls', () => viewer.scene.stats.drawCalls);
const showFlight = panel.note('Click an airliner.');

viewer.on('click', ({hit}) => {
  const flight = hit?.primitive instanceof Model ? (hit.primitive.id as Flight) : undefined;
  showFlight(flight ? `From ${flight.from} to ${flight.to}.` : 'Click an airliner.');
});
