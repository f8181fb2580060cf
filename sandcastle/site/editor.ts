import {acceptCompletion, closeBrackets, closeBracketsKeymap} from '@codemirror/autocomplete';
import {defaultKeymap, history, historyKeymap, indentWithTab} from '@codemirror/commands';
import {javascript} from '@codemirror/lang-javascript';
import {bracketMatching, indentOnInput, syntaxHighlighting} from '@codemirror/language';
import {lintGutter, nextDiagnostic} from '@codemirror/lint';
import {Compartment, EditorState, type Extension} from '@codemirror/state';
import {EditorView, highlightActiveLine, keymap, lineNumbers, tooltips} from '@codemirror/view';
import {tagHighlighter, tags} from '@lezer/highlight';
import {find} from './dom';
import {assistance} from './editor-assistance';
import {addFault, clearFaults, faults} from './editor-faults';

const HIGHLIGHTER = tagHighlighter([
  {tag: tags.comment, class: 'comment'},
  {tag: tags.keyword, class: 'keyword'},
  {tag: [tags.string, tags.regexp], class: 'string'},
  {tag: [tags.number, tags.bool, tags.null], class: 'literal'},
  {tag: [tags.typeName, tags.className], class: 'type'},
  {tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: 'call'},
  {tag: [tags.punctuation, tags.operator], class: 'punctuation'}
]);

/** The TypeScript editor. */
export class Editor {
  private readonly view = new EditorView({parent: find('editor')});
  private readonly status = find('problems');
  private readonly help = new Compartment();
  private readonly assistance = assistance((text, isFault) => this.showStatus(text, isFault));
  private readonly extensions: Extension;
  private isAssisting = false;

  constructor(onChange: () => void) {
    this.extensions = [
      lintGutter(),
      lineNumbers(),
      history(),
      highlightActiveLine(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      javascript({typescript: true}),
      syntaxHighlighting(HIGHLIGHTER),
      faults,
      tooltips({parent: document.body}),
      keymap.of([
        // The page runs the code on this key, so it must not also add a line.
        {key: 'Mod-Enter', run: () => true},
        {key: 'Tab', run: acceptCompletion},
        {key: 'F8', run: nextDiagnostic},
        ...[indentWithTab, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]
      ]),
      EditorView.lineWrapping,
      EditorView.darkTheme.of(true),
      EditorView.contentAttributes.of({'aria-label': 'TypeScript code'}),
      EditorView.updateListener.of(({docChanged}) => docChanged && onChange())
    ];
    this.view.dom.addEventListener('focusin', () => this.assist());
    this.view.dom.addEventListener('pointermove', () => this.assist());
    this.status.addEventListener('click', () => {
      this.view.focus();
      nextDiagnostic(this.view);
    });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces the text, as an edit that can be undone. */
  set source(insert: string) {
    this.view.dispatch({changes: {from: 0, to: this.view.state.doc.length, insert}});
  }

  /** Starts on another text, with a history of its own. */
  open(doc: string): void {
    const help = this.help.of(this.isAssisting ? this.assistance : []);
    this.view.setState(EditorState.create({doc, extensions: [this.extensions, help]}));
    this.view.scrollDOM.scrollTo(0, 0);
    this.showStatus(this.isAssisting ? 'Checking…' : 'TypeScript', false);
  }

  /** Loads the language service. Whoever only looks at the picture never does. */
  assist(): void {
    if (this.isAssisting) return;
    this.isAssisting = true;
    this.showStatus('Loading TypeScript…', false);
    this.view.dispatch({effects: this.help.reconfigure(this.assistance)});
  }

  /** The first fault of a run is brought into sight. One that recurs leaves the scrolling alone. */
  showFault(line: number, message: string): void {
    const {state} = this.view;
    if (line > state.doc.lines) return;
    const isFirst = state.field(faults).size === 0;
    this.view.dispatch({effects: addFault.of({line, message})});
    if (!isFirst) return;
    this.view.dispatch({
      effects: EditorView.scrollIntoView(state.doc.line(line).to, {y: 'center'})
    });
  }

  clearFaults(): void {
    this.view.dispatch({effects: clearFaults.of(null)});
  }

  goToLine(line: number): void {
    const {doc} = this.view.state;
    const anchor = doc.line(Math.min(line, doc.lines)).from;
    const effects = EditorView.scrollIntoView(anchor, {y: 'center'});
    this.view.dispatch({selection: {anchor}, effects});
    this.view.focus();
  }

  private showStatus(text: string, isFault: boolean): void {
    this.status.textContent = text;
    this.status.classList.toggle('error', isFault);
  }
}
