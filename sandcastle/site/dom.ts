/** An element of `index.html`, by its id. */
export function find<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** A new element. Strings among its children stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  if (className) created.className = className;
  created.append(...children);
  return created;
}

/** Text in which backticks mark code. */
export function prose(text: string): (Node | string)[] {
  return text.split('`').map((part, index) => (index % 2 ? element('code', '', part) : part));
}
