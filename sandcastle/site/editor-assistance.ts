import {
  autocompletion,
  type CompletionContext,
  type CompletionResult
} from '@codemirror/autocomplete';
import {linter, type Diagnostic} from '@codemirror/lint';
import type {Extension} from '@codemirror/state';
import {hoverTooltip, type EditorView, type Tooltip} from '@codemirror/view';
import {element, prose} from './dom';
import {askTypeScript} from './language';
import type {Description} from './language-worker';

/** CodeMirror's icon for each of TypeScript's kinds whose name differs. */
const ICONS: Partial<Record<string, string>> = {
  const: 'constant',
  let: 'variable',
  var: 'variable',
  alias: 'variable',
  parameter: 'variable',
  getter: 'property',
  string: 'text'
};
/** TypeScript's `sortText` is 11 for what is in scope, and 15 for globals and keywords. */
const GLOBAL_RANK = 15;

/** A failure to load is told once, by the check. The other helps just stay away. */
const quietly = (): undefined => undefined;

function createDescription({signature, documentation}: Description): HTMLElement {
  const words = element('p', '', ...prose(documentation));
  return element('div', 'description', element('pre', '', signature), words);
}

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  const {state, pos, explicit} = context;
  if (!explicit && !context.matchBefore(/(?:[a-z_$][\w$]*|\D\.|[(:=,] ?['"])$/i)) return null;
  const source = state.doc.toString();
  const found = await askTypeScript('complete', source, pos).catch(quietly);
  if (!found) return null;
  const options = found.entries.map(({name, kind, sortText}) => ({
    label: name,
    type: ICONS[kind] ?? kind,
    boost: GLOBAL_RANK - (parseInt(sortText) || GLOBAL_RANK),
    async info() {
      const details = await askTypeScript('describeCompletion', source, pos, name).catch(quietly);
      return details ? createDescription(details) : null;
    }
  }));
  const from = found.from ?? context.matchBefore(/[\w$]*/)?.from ?? pos;
  return {from, options, validFor: /^[\w$]*$/};
}

async function describe({state}: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await askTypeScript('describe', state.doc.toString(), offset).catch(quietly);
  if (!found) return null;
  const create = (): {dom: HTMLElement} => ({dom: createDescription(found)});
  return {pos: found.start, end: found.start + found.length, above: true, create};
}

/** Type errors in place, completions, and descriptions under the pointer. */
export function assistance(showStatus: (text: string, isFault: boolean) => void): Extension {
  async function check({state}: EditorView): Promise<Diagnostic[]> {
    try {
      const problems = await askTypeScript('check', state.doc.toString());
      const {length} = problems;
      showStatus(`${length || 'No'} ${length === 1 ? 'error' : 'errors'}`, length > 0);
      return problems.map((problem) => ({...problem, severity: 'error'}));
    } catch (error) {
      showStatus((error as Error).message, true);
      return [];
    }
  }
  return [
    linter(check, {delay: 350}),
    autocompletion({override: [complete]}),
    hoverTooltip(describe)
  ];
}
