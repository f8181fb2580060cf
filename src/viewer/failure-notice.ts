import {styledElement} from './styled-element';

/** The scene's own message speaks to a programmer, and this one to the page's visitor. */
const NO_WEBGL2 =
  'This 3D view needs WebGL2.\nTurn on hardware acceleration in your browser’s settings, or use a current browser.';

/** Takes the place of the picture when the scene cannot start, and says why. */
export function createFailureNotice(error: unknown): HTMLElement {
  const notice = styledElement('div', 'failure', {
    position: 'absolute',
    inset: '0',
    display: 'grid',
    placeContent: 'center',
    padding: '24px',
    background: '#10141c',
    color: '#e6e9ef',
    font: '15px/1.5 system-ui, sans-serif',
    textAlign: 'center',
    whiteSpace: 'pre-line'
  });
  notice.setAttribute('role', 'alert');
  const message = error instanceof Error ? error.message : String(error);
  notice.textContent = message.includes('no WebGL2') ? NO_WEBGL2 : message;
  return notice;
}
