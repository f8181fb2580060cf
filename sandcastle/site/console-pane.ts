import {element, find} from './dom';
import type {Level} from '../runner/messages';

const MAX_LINES = 200;

/** What the running code logs and throws, under the editor. */
export class ConsolePane {
  private readonly list = find('console');
  private last: {key: string; count: number; badge: HTMLElement} | undefined;
  private isScrollDue = false;

  constructor(private readonly goToLine: (line: number) => void) {}

  clear(): void {
    this.list.replaceChildren();
    this.last = undefined;
  }

  add(level: Level, text: string, line?: number): void {
    const {list, last} = this;
    const key = `${level} ${line} ${text}`;
    if (last?.key === key) {
      last.badge.textContent = String(++last.count);
      return;
    }
    const badge = element('b', '');
    const row = element('li', level, badge, element('span', '', text));
    if (line !== undefined) {
      const link = row.appendChild(element('button', '', `line ${line}`));
      link.addEventListener('click', () => this.goToLine(line));
    }
    this.last = {key, count: 1, badge};
    list.append(row);
    if (list.childElementCount > MAX_LINES) list.firstElementChild?.remove();
    this.scrollSoon();
  }

  /** Scrolling lays the page out, which a loop that logs should not do for each line. */
  private scrollSoon(): void {
    if (this.isScrollDue) return;
    this.isScrollDue = true;
    requestAnimationFrame(() => {
      this.isScrollDue = false;
      this.list.scrollTop = this.list.scrollHeight;
    });
  }
}
