// CodeMirror, which asks Picky for all that it knows of a program.

import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { linter, lintKeymap } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";

import { Lane } from "./picky.js";

/** The milliseconds after an edit before its errors are looked for. */
const PAUSE = 300;

/** An editor of plain text, with a `value` as a form's fields have. Tab is left to move the focus. */
export class Editor {
  constructor(parent, label, onEdit, extensions = []) {
    this.view = new EditorView({
      parent,
      extensions: [
        extensions,
        history(),
        lineNumbers(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of((update) => update.docChanged && onEdit()),
      ],
    });
  }

  get value() {
    return this.view.state.doc.toString();
  }

  set value(text) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
  }
}

const paint = StateEffect.define();

const colours = StateField.define({
  create: () => Decoration.none,
  update: (marks, change) => change.effects.find((effect) => effect.is(paint))?.value ?? marks.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function element(tag, textContent) {
  return Object.assign(document.createElement(tag), { textContent });
}

/** An editor of Picky. Errors may take long, as tests are run, so they have a worker of their own. */
export class ProgramEditor extends Editor {
  #lanes = { colours: new Lane(), errors: new Lane(), other: new Lane() };

  constructor(parent, label, onEdit) {
    const extensions = [
      colours,
      EditorView.lineWrapping,
      bracketMatching(),
      closeBrackets(),
      EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["{", "[", "(", '"'] }, commentTokens: { line: "//" } }]),
      EditorView.updateListener.of((update) => update.docChanged && this.#colour()),
      linter(() => this.#errors(), { delay: PAUSE }),
      hoverTooltip((_, at, side) => this.#hover(side < 0 ? at - 1 : at), { hideOnChange: true }),
      autocompletion({ override: [(context) => this.#complete(context)] }),
      keymap.of([...closeBracketsKeymap, ...lintKeymap, { key: "Shift-Alt-f", run: () => Boolean(this.format()) }]),
    ];
    super(parent, label, onEdit, extensions);
  }

  stop() {
    Object.values(this.#lanes).forEach((lane) => lane.stop());
  }

  async format() {
    const text = await this.#ask("format");
    if (text && text !== this.value) this.value = text;
  }

  /** There is no answer if the text has changed meanwhile. */
  async #ask(ask, at) {
    const { doc } = this.view.state;
    const lane = this.#lanes[ask] ?? this.#lanes.other;
    const answer = await lane.ask({ ask, text: doc.toString(), at }).catch(() => null);
    return doc === this.view.state.doc ? answer : null;
  }

  async #colour() {
    const tokens = await this.#ask("colours");
    const marks = tokens?.filter(({ from, to }) => from < to).map((it) => Decoration.mark({ class: it.class }).range(it.from, it.to));
    if (marks) this.view.dispatch({ effects: paint.of(Decoration.set(marks)) });
  }

  async #errors() {
    const { doc } = this.view.state;
    const action = ({ title, edits }) => ({
      name: title,
      apply: (view) => view.state.doc === doc && view.dispatch({ changes: edits }),
    });
    const errors = (await this.#ask("errors")) ?? [];
    return errors.map(({ from, to, code, message, repairs }) => {
      return { from, to, message, severity: "error", source: code, actions: repairs.map(action) };
    });
  }

  async #hover(at) {
    const found = await this.#ask("hover", Math.max(at, 0));
    if (!found) return null;
    const dom = Object.assign(document.createElement("div"), { className: "hover" });
    dom.append(element("code", found.signature), element("p", found.doc));
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  }

  async #complete({ pos, explicit, state }) {
    const found = await this.#ask("completions", pos);
    const isWanted = found && (explicit || found.from < pos || state.sliceDoc(pos - 1, pos) === ".");
    return isWanted ? { ...found, filter: false } : null;
  }
}
