/** What a read-out shows. Numbers get thousands separators, and `undefined` is a dash. */
export type Reading = string | number | undefined;

/** The range and first value of a slider. */
export interface SliderOptions {
  min: number;
  max: number;
  value: number;
  /** Default: a hundredth of the range. */
  step?: number;
  /** Shown after the value. Default: none. */
  unit?: string;
}

/** Often enough to look live, seldom enough to be read. */
const REFRESH_MILLISECONDS = 250;
/** In a window of fewer pixels an open panel would hide the picture, so it starts folded. */
const LEAST_WIDTH = 520;

const numberFormat = new Intl.NumberFormat('en', {maximumFractionDigits: 3});

function format(reading: Reading): string {
  return typeof reading === 'number' ? numberFormat.format(reading) : (reading ?? '–');
}

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {}
): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), properties);
}

/** Controls and live figures over an example. A callback runs on each change, not at the start. */
export class Panel {
  private readonly body = element('div', {className: 'panel-body'});

  constructor(title = 'Controls') {
    const panel = element('details', {className: 'panel', open: innerWidth >= LEAST_WIDTH});
    panel.append(element('summary', {textContent: title}), this.body);
    document.body.append(panel);
  }

  /** Starts a group of rows. */
  heading(text: string): void {
    this.body.append(element('h2', {textContent: text}));
  }

  /** A switch. */
  toggle(label: string, value: boolean, onChange: (value: boolean) => unknown): void {
    const input = element('input', {type: 'checkbox', role: 'switch', checked: value});
    input.addEventListener('change', () => onChange(input.checked));
    this.addRow(label, input);
  }

  /** A number within a range. */
  slider(label: string, options: SliderOptions, onChange: (value: number) => unknown): void {
    const {min, max, value, step = (max - min) / 100, unit = ''} = options;
    const input = element('input', {type: 'range', min: `${min}`, max: `${max}`, step: `${step}`});
    const output = element('span', {className: 'panel-value'});
    const show = (shown: number): void => {
      output.textContent = `${format(shown)} ${unit}`.trim();
      input.style.setProperty('--filled', `${(100 * (shown - min)) / (max - min)}%`);
    };
    input.valueAsNumber = value;
    input.addEventListener('input', () => {
      show(input.valueAsNumber);
      onChange(input.valueAsNumber);
    });
    show(value);
    this.addRow(label, output, input);
  }

  /** One of several choices. */
  select<Choice extends string | number>(
    label: string,
    choices: readonly Choice[],
    value: NoInfer<Choice>,
    onChange: (value: Choice) => unknown
  ): void {
    const select = element('select');
    select.append(...choices.map((choice) => new Option(format(choice))));
    select.selectedIndex = choices.indexOf(value);
    select.addEventListener('change', () => onChange(choices[select.selectedIndex]));
    this.addRow(label, select);
  }

  /** A button. Neighbouring buttons share a row while they fit. */
  button(label: string, onClick: () => unknown): void {
    const button = element('button', {type: 'button', textContent: label});
    button.addEventListener('click', () => onClick());
    this.body.append(button);
  }

  /** A line of text, reported on Enter or when the field loses focus. */
  text(
    label: string,
    {value = '', placeholder = ''}: {value?: string; placeholder?: string},
    onChange: (value: string) => unknown
  ): void {
    const input = element('input', {type: 'text', value, placeholder, spellcheck: false});
    input.addEventListener('change', () => onChange(input.value));
    this.addRow(label, input);
  }

  /** A figure that follows `read`, or that is set through the returned function. */
  readout(label: string, read?: () => Reading): (reading: Reading) => void {
    const output = element('span', {className: 'panel-value'});
    const show = (reading: Reading): void => {
      output.textContent = format(reading);
    };
    show(read?.());
    if (read) setInterval(() => show(read()), REFRESH_MILLISECONDS);
    this.addRow(label, output);
    return show;
  }

  /** A sentence or two. The returned function replaces them. */
  note(text: string): (text: string) => void {
    const note = this.body.appendChild(element('p', {textContent: text}));
    return (replacement) => {
      note.textContent = replacement;
    };
  }

  private addRow(label: string, ...controls: HTMLElement[]): void {
    const row = element('label');
    row.append(element('span', {textContent: label}), ...controls);
    this.body.append(row);
  }
}
