import {find} from './dom';

const PANES = ['code', 'inspector'] as const;
/** How far an arrow key moves the splitter, in pixels. */
const STEPS: Partial<Record<string, number>> = {ArrowLeft: 32, ArrowRight: -32};

export type Pane = (typeof PANES)[number];

/**
 * Wires up what is beside the picture: the buttons that choose its pane, and its splitter. Returns
 * the function that shows the code where there is room, until the visitor has chosen for themselves.
 */
export function setUpSide(onShow: (pane: Pane | undefined) => void): (isWide: boolean) => void {
  let hasChosen = false;
  const splitter = find('splitter');
  const side = splitter.parentElement!;

  function show(shown: Pane | undefined): void {
    side.hidden = !shown;
    for (const pane of PANES) {
      find(pane).hidden = pane !== shown;
      find(`show-${pane}`).ariaPressed = String(pane === shown);
    }
    onShow(shown);
  }
  for (const pane of PANES) {
    const button = find(`show-${pane}`);
    button.addEventListener('click', () => {
      hasChosen = true;
      show(button.ariaPressed === 'true' ? undefined : pane);
    });
  }

  function resize(width: number): void {
    side.style.setProperty('--width', `${width}px`);
    splitter.ariaValueNow = String(Math.round((100 * side.offsetWidth) / innerWidth));
  }
  splitter.addEventListener('pointerdown', ({pointerId}) => splitter.setPointerCapture(pointerId));
  splitter.addEventListener('pointermove', ({pointerId, x}) => {
    if (splitter.hasPointerCapture(pointerId)) resize(innerWidth - x);
  });
  splitter.addEventListener('keydown', ({key}) => resize(side.offsetWidth + (STEPS[key] ?? 0)));

  return (isWide) => {
    if (!hasChosen) show(innerWidth >= (isWide ? 2000 : 1000) ? 'code' : undefined);
  };
}
