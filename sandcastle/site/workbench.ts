import {decode} from '@jridgewell/sourcemap-codec';
import type {FromFrame, Modules, Place} from '../runner/messages';
import type {Example, Program} from './catalog';
import {carriesCode} from './code-link';
import {ConsolePane} from './console-pane';
import {find} from './dom';
import {Editor} from './editor';
import {Inspector} from './inspector';
import {askTypeScript} from './language';
import {Sandbox, type Received} from './sandbox';
import {recall, remember} from './storage';
import {fieldsOf, numberOf, textOf} from './untrusted';

/** The stored name of edited code that has been started and has not reached its end. */
const UNFINISHED = 'unfinished';
/** What an example keeps shares the browser's few megabytes with the drafts. */
const MAX_KEPT_LENGTH = 2 ** 20;

const draftName = (name: string): string => `draft ${name}`;
const keptName = (name: string): string => `kept ${name}`;

export function hasDraft(name: string): boolean {
  return recall(draftName(name)) !== undefined;
}

/** One example's code: it is edited, kept, compiled and run here, and its faults are shown. */
export class Workbench {
  readonly editor = new Editor(() => this.keepDraft());
  readonly inspector = new Inspector((message) => this.sandbox.send(message));
  private readonly console = new ConsolePane((line) => this.editor.goToLine(line));
  private readonly sandbox: Sandbox;
  private example: Example | undefined;
  /** What the frame runs, and the source map of that. */
  private running: {source: string; lines: ReturnType<typeof decode>} | undefined;
  private runs = 0;

  constructor(
    modules: Modules,
    private readonly onEdit: () => void
  ) {
    this.sandbox = new Sandbox(modules, (type, message) => this.receive(type, message));
    addEventListener('pagehide', () => this.running && remember(UNFINISHED, undefined));
  }

  /** Shows an example, with the edits last made to it. It runs, unless there is a `fault` to tell. */
  open(example: Example, fault?: string): void {
    this.stop();
    const draft = recall(draftName(example.name));
    // Where the frame shares the page's thread, an endless loop would hang every later visit too.
    const hasHung = draft !== undefined && recall(UNFINISHED) === example.name;
    this.example = example;
    this.editor.open(draft ?? example.source);
    this.showDraft(draft !== undefined, true);
    if (fault) this.notify(fault, true);
    else if (hasHung) this.notify('Your edit did not get to its end last time. Run it when ready.');
    else void this.run();
  }

  /** Puts the original code back, as an edit that can be undone. */
  reset(): void {
    this.editor.source = this.example?.source ?? '';
    void this.run();
  }

  async run(): Promise<void> {
    const {source} = this.editor;
    const own = source === this.example?.source ? this.example.program : undefined;
    this.stop();
    const run = this.runs;
    const program = own ?? (await this.compile(source, () => run === this.runs));
    if (!program) return;
    this.notify('');
    const name = this.example?.name ?? '';
    if (!own) remember(UNFINISHED, name);
    this.running = {source, lines: decode(program.mappings)};
    this.sandbox.run(program.code, {isFromLink: carriesCode(name), kept: recall(keptName(name))});
  }

  /** Says something over the picture, or with '' nothing. */
  notify(text: string, isFault = false): void {
    const className = isFault ? 'error' : '';
    Object.assign(find('notice'), {textContent: text, hidden: !text, className});
  }

  private stop(): void {
    this.runs++;
    if (this.running) remember(UNFINISHED, undefined);
    this.running = undefined;
    this.sandbox.stop();
    this.console.clear();
    this.inspector.clear();
    this.editor.clearFaults();
  }

  private async compile(source: string, isWanted: () => boolean): Promise<Program | undefined> {
    this.notify('Compiling…');
    const compiled = await askTypeScript('compile', source).catch((error: Error) => error);
    if (!isWanted()) return undefined;
    this.editor.assist();
    if ('code' in compiled) return compiled;
    const line = 'from' in compiled ? source.slice(0, compiled.from).split('\n').length : undefined;
    this.showFault(compiled.message, source, line);
    return undefined;
  }

  private keepDraft(): void {
    const {example, editor} = this;
    if (!example) return;
    const draft = editor.source === example.source ? undefined : editor.source;
    this.showDraft(draft !== undefined, remember(draftName(example.name), draft));
  }

  private keepText(text: unknown): void {
    const name = this.example?.name ?? '';
    if (carriesCode(name) || typeof text !== 'string' || text.length > MAX_KEPT_LENGTH) return;
    remember(keptName(name), text);
  }

  private showDraft(isEdited: boolean, isStored: boolean): void {
    const note = isStored ? 'edited' : 'edited, but this browser keeps nothing';
    find('file').dataset.note = isEdited ? note : '';
    find('reset').hidden = !isEdited;
    this.onEdit();
  }

  private receive(type: FromFrame['type'], message: Received): void {
    if (type === 'ready') this.inspector.connect();
    else if (type === 'started') remember(UNFINISHED, undefined);
    else if (type === 'keep') this.keepText(message.text);
    else if (type === 'report') this.inspector.showReport(message.report);
    else if (type === 'stages') this.inspector.showStages(message.stages);
    else if (type === 'log') {
      const text = textOf(message.text);
      const line = this.lineOf(message.place);
      if (message.level === 'error') this.showFault(text, this.running?.source, line);
      else this.console.add(message.level === 'warn' ? 'warn' : 'log', text, line);
    }
  }

  private showFault(text: string, source: string | undefined, line: number | undefined): void {
    this.console.add('error', text, line);
    this.notify(line === undefined ? text : `Line ${line}: ${text}`, true);
    // After an edit, the number may be that of another line.
    if (line !== undefined && source === this.editor.source) this.editor.showFault(line, text);
  }

  /** The line of the source that a place in the compiled code comes from. */
  private lineOf(place: unknown): number | undefined {
    const {line, column} = fieldsOf<Place>(place);
    const segments = this.running?.lines[numberOf(line) - 1] ?? [];
    const segment = segments.findLast(([start]) => start < numberOf(column)) ?? segments.at(0);
    return segment?.[2] === undefined ? undefined : segment[2] + 1;
  }
}
