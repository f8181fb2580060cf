import type {Credit, Scene} from '../scene';
import {styledElement} from './styled-element';

/** A line in the bottom corner that credits the data in the last frame. */
export function createCreditLine(scene: Scene): HTMLElement {
  const line = styledElement('div', 'credits', {
    position: 'absolute',
    right: '0',
    bottom: '0',
    zIndex: '1',
    display: 'none',
    padding: '2px 8px',
    borderTopLeftRadius: '6px',
    background: 'rgb(0 0 0 / 60%)',
    color: '#eee',
    font: '11px/1.5 system-ui, sans-serif',
    overflowWrap: 'anywhere'
  });
  let shown: readonly Credit[] | undefined;
  scene.on('render', () => {
    if (scene.credits === shown) return;
    shown = scene.credits;
    line.replaceChildren(...shown.flatMap((credit) => [' · ', creditNode(credit)]).slice(1));
    line.style.display = shown.length > 0 ? 'block' : 'none';
  });
  return line;
}

/** Credits come from servers, so their text stays text and only web addresses become links. */
function creditNode({text, url}: Credit): Node | string {
  if (!url || !/^https?:\/\//i.test(url)) return text;
  const link = styledElement('a', 'credit-link', {color: 'inherit'});
  link.textContent = text;
  link.href = url;
  link.target = '_blank';
  link.rel = 'noopener noreferrer';
  return link;
}
