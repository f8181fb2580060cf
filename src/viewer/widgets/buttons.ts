const SVG = 'http://www.w3.org/2000/svg';

/** The paths of each button's icon, on a square of 20. */
const ICONS = {
  compass: ['M10 2.2l3 7.1H7z', 'M10 17.8l3-7.1H7z'],
  'zoom-in': ['M10 4.5v11M4.5 10h11'],
  'zoom-out': ['M4.5 10h11'],
  home: ['M3.75 9L10 3.5 16.25 9v7.25H12v-4.5H8v4.5H3.75z'],
  'mode-3d': [
    'M10 3a7 7 0 000 14 7 7 0 000-14zM3 10h14M10 3c-4 3.8-4 10.2 0 14 4-3.8 4-10.2 0-14z'
  ],
  'mode-columbus': ['M5.5 5.5h9l3.5 9H2zM10 5.5v9M4 9.5h12'],
  'mode-2d': ['M3 4.5h14v11H3zM10 4.5v11M3 10h14']
};

/** An element that a page can style as `::part(name)`. */
export function createPart<Tag extends 'div' | 'button'>(
  tag: Tag,
  name: string,
  ...children: Node[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.setAttribute('part', name);
  element.append(...children);
  return element;
}

/** A button with the icon of that name. */
export function createButton(
  name: keyof typeof ICONS,
  label: string,
  onClick: () => unknown
): HTMLButtonElement {
  const icon = document.createElementNS(SVG, 'svg');
  icon.setAttribute('viewBox', '0 0 20 20');
  icon.setAttribute('aria-hidden', 'true');
  for (const path of ICONS[name]) {
    icon.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', path);
  }
  const button = createPart('button', `button ${name}`, icon);
  button.type = 'button';
  button.title = label;
  button.setAttribute('aria-label', label);
  button.addEventListener('click', onClick);
  return button;
}
