import type {Example} from './catalog';
import {element, find} from './dom';

function createCard({name, title, description, thumbnail}: Example): HTMLAnchorElement {
  const picture = thumbnail
    ? Object.assign(element('img', 'picture'), {loading: 'lazy', alt: '', src: thumbnail})
    : element('div', 'picture');
  const words = element('span', '', description.replaceAll('`', ''));
  const card = element('a', '', picture, element('strong', '', title), words);
  return Object.assign(card, {href: `#${name}`, title});
}

/** The examples' thumbnails: a strip under the picture, which opens into a page of cards. */
export class Gallery {
  private readonly cards = new Map<Example, HTMLAnchorElement>();
  private readonly list = find('examples');
  private readonly button = find('show-gallery');
  private readonly filter = find<HTMLInputElement>('filter');

  constructor(examples: Example[]) {
    const {list, button, filter} = this;
    for (const example of examples) this.cards.set(example, list.appendChild(createCard(example)));
    button.addEventListener('click', () => this.expand(button.ariaPressed !== 'true'));
    filter.addEventListener('input', () => this.expand(true));
    list.addEventListener('click', ({target}) => {
      if ((target as Element).closest('a')) this.expand(false);
    });
    list.addEventListener('wheel', ({deltaY}) => (list.scrollLeft += deltaY), {passive: true});
    addEventListener('keydown', ({key}) => key === 'Escape' && this.expand(false));
    addEventListener('hashchange', () => this.expand(false));
  }

  /** Marks the example that is open, if one is. */
  select(name: string): void {
    for (const [example, card] of this.cards) {
      card.ariaCurrent = example.name === name ? 'page' : null;
    }
    this.reveal();
  }

  markEdited(isEdited: (name: string) => boolean): void {
    for (const [{name}, card] of this.cards) card.classList.toggle('edited', isEdited(name));
  }

  expand(isExpanded: boolean): void {
    if (!isExpanded) this.filter.value = '';
    this.button.ariaPressed = String(isExpanded);
    document.body.classList.toggle('browsing', isExpanded);
    const words = this.filter.value.toLowerCase().split(/\s+/);
    for (const [{title, description, source}, card] of this.cards) {
      const text = `${title} ${description} ${source}`.toLowerCase();
      card.hidden = !words.every((word) => text.includes(word));
    }
    find('no-match').hidden = [...this.cards.values()].some((card) => !card.hidden);
    if (!isExpanded) this.reveal();
  }

  private reveal(): void {
    const card = this.list.querySelector<HTMLElement>('[aria-current]');
    // `scrollIntoView` would also move the place from which Tab starts.
    if (card)
      this.list.scrollLeft = card.offsetLeft - (this.list.clientWidth - card.clientWidth) / 2;
  }
}
