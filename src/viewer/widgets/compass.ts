import type {Camera} from '../../camera';
import {ease} from '../../camera/flight';
import {prefersReducedMotion} from '../../camera/reduced-motion';
import {isNearOrigin, uprightAxes} from '../../camera/view';
import {EARTH, onEarth} from '../../geo/chart';
import {DEGREE} from '../../geo/coordinates';
import {createButton, createPart} from './buttons';
import type {Widget, WidgetHost} from './widget';

const TURN_MILLISECONDS = 450;

/** Degrees from north that count as north. */
const NEAR_ENOUGH = 1e-4;

/** A needle that points north, on a button that turns the view that way. */
export function createCompass(host: WidgetHost): Widget {
  const {viewer, labels, options} = host;
  const button = createButton('compass', labels.compass, () => turnToNorth(host));
  const needle = button.querySelector('svg')!;
  const degrees = new Intl.NumberFormat(options.locale, {
    style: 'unit',
    unit: 'degree',
    unitDisplay: 'narrow'
  });
  let shown: string | undefined;
  return {
    element: createPart('div', 'group', button),
    update() {
      const heading = headingOf(viewer.camera);
      const rotation = `${(-heading).toFixed(1)}deg`;
      if (rotation === shown) return;
      needle.style.rotate = shown = rotation;
      button.setAttribute('aria-description', degrees.format(Math.round(heading + 360) % 360));
    }
  };
}

/**
 * From -180 to 180. It goes by the picture's right-hand side, which stays steady where the line of
 * sight passes through straight down.
 */
function headingOf({map, position, right}: Camera): number {
  const {east, north} = map.morph > 0 ? EARTH.frameAt(onEarth(map.place)) : uprightAxes(position);
  return Math.atan2(-right.dot(north), right.dot(east)) / DEGREE;
}

/** Turns about the middle of the picture, until something else takes the camera. */
function turnToNorth({viewer: {camera}, rig, signal}: WidgetHost): void {
  if (camera.map.isMorphing) return;
  rig.takeOver();
  const pivot = rig.focus(rig.centre);
  const from = headingOf(camera);
  const start = performance.now();
  const {shape} = rig;
  const step = (): void => {
    if (signal.aborted || rig.overruled || rig.shape !== shape) return;
    const share = prefersReducedMotion() ? 1 : (performance.now() - start) / TURN_MILLISECONDS;
    if (share < 1) {
      const turn = from * (1 - ease(share)) - headingOf(camera);
      rig.orbit(pivot, turn - 360 * Math.round(turn / 360), 0);
      requestAnimationFrame(step);
      return;
    }
    // North at the eye is not quite north at the pivot, so each turn leaves a little over.
    const isOff = (): boolean => Math.abs(headingOf(camera)) > NEAR_ENOUGH;
    for (let round = 0; round < 8 && isOff(); round++) rig.orbit(pivot, -headingOf(camera), 0);
    // With a pole in between, no turn about the pivot leads there.
    if (isOff() && !isNearOrigin(camera.position)) {
      camera.setView({...camera.getView(), heading: 0, roll: 0});
    }
  };
  step();
}
