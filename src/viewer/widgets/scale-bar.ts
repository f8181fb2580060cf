import {FLAT_MAP} from '../../camera/map-pose';
import {rightOf} from '../../camera/pose';
import {sceneWorld} from '../scene-world';
import {createPart} from './buttons';
import type {Widget, WidgetHost} from './widget';

/** In CSS pixels. */
const LONGEST = 110;

/** The metres in each unit, largest first. */
const UNITS = {
  metric: {kilometer: 1000, meter: 1, centimeter: 0.01},
  imperial: {mile: 1609.344, foot: 0.3048, inch: 0.0254}
};

/** A bar of a round length, true for the ground in the middle of the picture. */
export function createScaleBar(host: WidgetHost): Widget {
  const {units: system = 'metric', locale} = host.options;
  const units = Object.entries(UNITS[system]).map(([unit, metres]) => ({
    metres,
    format: new Intl.NumberFormat(locale, {style: 'unit', unit, maximumSignificantDigits: 1})
  }));
  const text = document.createElement('div');
  text.dir = 'auto';
  const bar = createPart('div', 'bar');
  const element = createPart('div', 'scale', text, bar);
  element.setAttribute('role', 'img');
  element.hidden = true;
  keepClearOfCredits(element, host);

  let shownMetres = 0;
  return {
    element,
    update() {
      const metresPerPixel = measureGround(host);
      if (element.hidden !== !metresPerPixel) element.hidden = !metresPerPixel;
      if (!metresPerPixel) return;
      const most = LONGEST * metresPerPixel;
      const unit = units.find(({metres}) => metres <= most) ?? units.at(-1)!;
      const count = roundDown(most / unit.metres);
      bar.style.width = `${((count * unit.metres) / metresPerPixel).toFixed(1)}px`;
      if (shownMetres === count * unit.metres) return;
      shownMetres = count * unit.metres;
      text.textContent = unit.format.format(count);
      element.setAttribute('aria-label', `${host.labels.scale}: ${text.textContent}`);
    }
  };
}

/** The metres of the Earth in a pixel across the middle of the picture, or 0 if no ground is there. */
function measureGround({viewer, rig}: WidgetHost): number {
  const {map} = viewer.camera;
  if (map.isMorphing) return 0;
  const {camera, centre} = rig;
  const hit = sceneWorld(viewer.scene).surface().hit(camera.rayAt(centre.x, centre.y));
  if (!hit) return 0;
  const drawn = rig.metresPerPixel(hit.distance(camera.position));
  if (map.morph === 0) return drawn;

  const [longitude, latitude] = FLAT_MAP.placeOf(hit);
  if (Math.abs(longitude) > 180 || Math.abs(latitude) >= 90) return 0;
  // The map stretches the Earth, so one of its metres is taken back there to be measured.
  return drawn * FLAT_MAP.toEarth(rightOf(camera).add(hit)).distance(FLAT_MAP.toEarth(hit));
}

/** To 1, 2 or 5 times a power of ten. */
function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((digit) => digit * power <= value) ?? 1);
}

/** Lifts the bar while the credits reach so far left that they would run under it. */
function keepClearOfCredits(element: HTMLElement, {viewer, signal}: WidgetHost): void {
  const credits = viewer.element.querySelector<HTMLElement>('.farplane-credits');
  if (!credits) return;
  const observer = new ResizeObserver(() => {
    const lift = credits.offsetLeft < LONGEST + 40 ? credits.offsetHeight : 0;
    element.style.setProperty('--lift', `${lift}px`);
  });
  observer.observe(credits);
  observer.observe(viewer.element);
  signal.addEventListener('abort', () => observer.disconnect());
}
