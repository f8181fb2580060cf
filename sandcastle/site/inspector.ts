import type {DebugSettings, Scene, StageReport} from 'farplane';
import type {BatchRow, Choice, FrameReport, ToFrame} from '../runner/messages';
import {element, find} from './dom';
import {fieldsOf, listOf, numberOf, textOf} from './untrusted';

const FIGURES = {
  commands: 'Commands',
  visibleCommands: 'Visible',
  occludedCommands: 'Occluded',
  drawCalls: 'Draw calls',
  triangles: 'Triangles',
  uploadedBytes: 'Bytes uploaded'
} as const;
const PHASES = ['update', 'cull', 'submit'] as const;
const HISTORY_LENGTH = 60;
const MAX_PICTURE = 1024;

const count = (value: unknown): string => numberOf(value).toLocaleString('en');
const time = (value: unknown): string => `${numberOf(value).toFixed(1)} ms`;

function distance(metres: number): string {
  const [value, unit] = Math.abs(metres) < 1000 ? [metres, 'm'] : [metres / 1000, 'km'];
  return `${value.toLocaleString('en', {maximumSignificantDigits: 3})} ${unit}`;
}

/** A row of a chart. Its bar runs between two shares of the width. */
function barRow(label: (Node | string)[], from: number, to: number, value: string): HTMLElement {
  const bar = element('i', '');
  bar.style.marginLeft = `${100 * from}%`;
  bar.style.width = `${100 * (to - from)}%`;
  const parts = [element('span', '', ...label), element('div', '', bar), element('b', '', value)];
  return element('li', '', ...parts);
}

function createPicture(picture: unknown): HTMLElement {
  if (!(picture instanceof ImageData) || Math.max(picture.width, picture.height) > MAX_PICTURE) {
    return element('span', 'picture');
  }
  const {width, height} = picture;
  const canvas = Object.assign(element('canvas', 'picture'), {width, height});
  canvas.getContext('2d')?.putImageData(picture, 0, 0);
  return canvas;
}

function showFrustums(splits: number[], copies: unknown[]): void {
  // Frustums grow by a ratio, so the scale is logarithmic.
  const scale = splits.map((metres) => Math.log(Math.max(metres, 1e-3)));
  const share = (index: number): number => (scale[index] - scale[0]) / (scale.at(-1)! - scale[0]);
  const rows = splits.slice(1).map((far, index) => {
    const range = `${distance(splits[index])} to ${distance(far)}`;
    return barRow([range], share(index), share(index + 1), `${count(copies[index])} drawn`);
  });
  find('frustums').replaceChildren(...rows);
}

function showBatches(batches: unknown[], total: number): void {
  const rows = batches.map(fieldsOf<BatchRow>).map((row) => {
    const owner = element('td', '', textOf(row.owner), element('small', '', textOf(row.label)));
    const frustum = row.frustum === undefined ? '–' : count(numberOf(row.frustum) + 1);
    const cells = [frustum, count(row.batches), count(row.count)];
    return element('tr', '', owner, ...cells.map((cell) => element('td', '', cell)));
  });
  find('batches').replaceChildren(...rows);
  const shown = total > rows.length ? `The ${rows.length} largest of ${count(total)} kinds` : '';
  find('batch-note').textContent = shown || "Of the camera's view";
}

function showChoice(choice: unknown): void {
  if (!choice) return find('choice').replaceChildren();
  const {title, drawn, message, facts} = fieldsOf<Choice>(choice);
  const terms = listOf(facts)
    .map(listOf)
    .flatMap(([name, value]) => [
      element('dt', '', textOf(name)),
      element('dd', '', textOf(value))
    ]);
  const verdict = element('p', drawn === true ? 'drawn' : '', textOf(message));
  const heading = element('strong', '', textOf(title));
  find('choice').replaceChildren(heading, verdict, element('dl', '', ...terms));
}

/** Shows how the frame is made, from what the probe in the sandbox reports. */
export class Inspector {
  private readonly switches = find('inspector').querySelectorAll<HTMLElement>('[data-debug]');
  private history: number[][] = [];
  private lastFrame = -1;
  private primitives = '';
  private isOn = false;

  constructor(private readonly send: (message: ToFrame) => void) {
    find('measure').addEventListener('click', () => send({type: 'measure'}));
    for (const button of this.switches) {
      const name = button.dataset.debug as keyof DebugSettings;
      button.addEventListener('click', () => {
        send({type: 'debug', name, isOn: button.ariaPressed !== 'true'});
      });
    }
  }

  show(isOn: boolean): void {
    this.isOn = isOn;
    this.connect();
  }

  /** Tells a frame whether to report. */
  connect(): void {
    this.send({type: 'inspect', isOn: this.isOn});
  }

  clear(): void {
    this.history = [];
    this.lastFrame = -1;
    find('stages').replaceChildren();
    find('report').hidden = true;
    find('no-frame').hidden = false;
  }

  showReport(received: unknown): void {
    const report = fieldsOf<FrameReport>(received);
    const stats = fieldsOf<Scene['stats']>(report.stats);
    const figures = Object.entries(FIGURES).map(([key, name]) => {
      const value = count(stats[key as keyof typeof FIGURES]);
      return element('div', '', element('dt', '', name), element('dd', '', value));
    });
    find('figures').replaceChildren(...figures);
    this.showTimes(numberOf(stats.frames), stats.milliseconds);
    this.showPrimitives(listOf(report.primitives).map(textOf));
    showChoice(report.choice);
    showFrustums(listOf(stats.splits).map(numberOf), listOf(report.frustums));
    showBatches(listOf(report.batches), numberOf(report.batchRows));
    const debug = fieldsOf<Record<string, boolean>>(report.debug);
    for (const button of this.switches) {
      button.ariaPressed = String(debug[button.dataset.debug!] === true);
    }
    find('report').hidden = false;
    find('no-frame').hidden = true;
  }

  showStages(received: unknown): void {
    const stages = listOf(received).map(fieldsOf<StageReport>);
    const total = stages.reduce((sum, {milliseconds}) => sum + numberOf(milliseconds), 0) || 1;
    let done = 0;
    const rows = stages.map(({name, milliseconds, picture}) => {
      const from = done;
      done += numberOf(milliseconds) / total;
      return barRow([createPicture(picture), textOf(name)], from, done, time(milliseconds));
    });
    find('stages').replaceChildren(...rows);
  }

  private showTimes(frame: number, milliseconds: unknown): void {
    if (frame === this.lastFrame) return;
    this.lastFrame = frame;
    const times = PHASES.map((phase) =>
      numberOf(fieldsOf<Record<string, number>>(milliseconds)[phase])
    );
    const sumOf = (parts: number[]): number => parts.reduce((sum, part) => sum + part);
    this.history = [...this.history, times].slice(-HISTORY_LENGTH);
    // One slow frame, such as the first, should not flatten the rest.
    const sums = this.history.map(sumOf).sort((a, b) => a - b);
    const top = 1.5 * sums[Math.floor(0.8 * (sums.length - 1))] || 1;
    const columns = this.history.map((parts) => {
      const pieces = parts.map((part, index) => {
        const piece = element('i', PHASES[index]);
        piece.style.height = `${(100 * part) / Math.max(top, sumOf(parts))}%`;
        return piece;
      });
      return element('div', '', ...pieces);
    });
    find('history').replaceChildren(...columns);
    const legend = PHASES.map((phase, index) =>
      element('li', '', element('i', phase), `${phase} `, element('b', '', time(times[index])))
    );
    find('phases').replaceChildren(...legend);
    find('frame-time').textContent = `${time(sumOf(times))} in frame ${count(frame)}`;
  }

  /** The buttons stay while the names do, so that a report does not swallow a click. */
  private showPrimitives(names: string[]): void {
    if (names.join('\n') === this.primitives) return;
    this.primitives = names.join('\n');
    const buttons = names.map((name, primitive) => {
      const button = element('button', '', name);
      button.addEventListener('click', () => this.send({type: 'choose', primitive}));
      return button;
    });
    find('primitives').replaceChildren(...buttons);
  }
}
