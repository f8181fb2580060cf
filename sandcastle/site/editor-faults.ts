import {StateEffect, StateField} from '@codemirror/state';
import {Decoration, EditorView, WidgetType, type DecorationSet} from '@codemirror/view';
import {element} from './dom';

/** Puts what a run has thrown under a line, which counts from 1. */
export const addFault = StateEffect.define<{line: number; message: string}>();
export const clearFaults = StateEffect.define();

class Message extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  toDOM(): HTMLElement {
    return element('div', 'fault', this.text);
  }
}

/** The faults of the last run. Each follows its line, until that line is edited. */
export const faults = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, {changes, effects, startState, newDoc}) {
    const isUntouched = (at: number): boolean => {
      const {from, to} = startState.doc.lineAt(at);
      return !changes.touchesRange(from, to);
    };
    let marks = before.update({filter: isUntouched}).map(changes);
    for (const effect of effects) {
      if (effect.is(clearFaults)) marks = Decoration.none;
      if (!effect.is(addFault)) continue;
      const {from, to} = newDoc.line(effect.value.line);
      const widget = new Message(effect.value.message);
      marks = marks.update({
        filter: (at) => at < from || at > to,
        add: [
          Decoration.line({class: 'faulty'}).range(from),
          Decoration.widget({widget, block: true, side: 1}).range(to)
        ],
        sort: true
      });
    }
    return marks;
  },
  provide: (field) => EditorView.decorations.from(field)
});
