import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { minimalSetup } from "codemirror";

const setMatches = StateEffect.define();
const matchMark = Decoration.mark({ class: "match" });

const matches = StateField.define({
  create: () => Decoration.none,
  update(marks, transaction) {
    const ranges = transaction.effects.find((effect) => effect.is(setMatches))?.value;
    return ranges
      ? Decoration.set(
          ranges.map(({ from, to }) => matchMark.range(from, to)),
          true,
        )
      : marks.map(transaction.changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

// The colours are the page's, which follow the system's light or dark mode.
const look = [
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.modifier, tags.definition(tags.propertyName)], color: "var(--accent)" },
      { tag: [tags.string, tags.number, tags.bool, tags.variableName], color: "var(--value)" },
      { tag: [tags.comment, tags.punctuation], color: "var(--quiet)" },
    ]),
  ),
  EditorView.theme({
    ".cm-gutters": { background: "var(--panel)", color: "var(--quiet)", border: "none" },
    ".cm-cursor": { borderLeftColor: "var(--text)" },
    ".cm-tooltip": { background: "var(--panel)" },
    ".cm-selectionBackground": { background: "var(--line) !important" },
  }),
];

/** A CodeMirror editor. Tab leaves it, so that the page works by keyboard. */
export function createEditor(name, language, onUpdate) {
  const view = new EditorView({
    parent: document.getElementById(name),
    extensions: [
      minimalSetup,
      lineNumbers(),
      language,
      look,
      matches,
      EditorView.contentAttributes.of({ "aria-label": name }),
      EditorView.updateListener.of(onUpdate),
    ],
  });
  return {
    get value() {
      return view.state.doc.toString();
    },
    set value(insert) {
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
    },
    showMatches: (ranges) => view.dispatch({ effects: setMatches.of(ranges.filter(({ from, to }) => from < to)) }),
    showProblems(problems) {
      const { doc } = view.state;
      const diagnostics = problems.map(({ severity, text, line = 1, column = 1 }) => {
        const { from, to } = doc.line(Math.min(line, doc.lines));
        return {
          from: Math.min(from + column - 1, to),
          to,
          severity: severity === "note" ? "info" : severity,
          message: text,
        };
      });
      view.dispatch(setDiagnostics(view.state, diagnostics));
    },
  };
}
