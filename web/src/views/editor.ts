// The editor of the plant's text.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { foldGutter, foldKeymap, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic as Marker, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { Annotation, Compartment, EditorState, Transaction } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Diagnostic } from "../api/types";
import { sentence } from "../wording";

const colours = HighlightStyle.define([
  { tag: tags.definition(tags.propertyName), color: "#0b5fa5" },
  { tag: tags.comment, color: "#66707a", fontStyle: "italic" },
  { tag: tags.string, color: "#8a4b00" },
  { tag: [tags.separator, tags.punctuation, tags.bracket], color: "#66707a" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-gutters": { background: "var(--tint)", color: "var(--muted)", borderColor: "var(--line)" },
  ".cm-activeLine, .cm-activeLineGutter": { backgroundColor: "#0b5fa510" },
  ".cm-lintRange-error": { backgroundColor: "#b0002018" },
});

const fromServer = Annotation.define<boolean>();

export class Editor {
  private readonly view: EditorView;
  private readonly access = new Compartment();
  private lineEnd = "\n";

  constructor(host: HTMLElement, onTyped: (text: string) => void) {
    // In a shadow root its styles are adopted sheets, which a strict content security policy allows.
    const root = host.attachShadow({ mode: "open" });
    this.view = new EditorView({
      parent: root,
      root,
      extensions: [
        [lineNumbers(), foldGutter(), lintGutter(), highlightActiveLine(), highlightActiveLineGutter()],
        [yaml(), syntaxHighlighting(colours), theme, history(), search({ top: true }), this.access.of([])],
        // The page has its own use for Ctrl+Enter.
        keymap.of([
          ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
          ...historyKeymap,
          ...searchKeymap,
          ...foldKeymap,
          ...lintKeymap,
        ]),
        EditorView.contentAttributes.of({ "aria-label": "The plant's text" }),
        EditorView.updateListener.of(({ docChanged, transactions }) => {
          if (docChanged && !transactions.some((each) => each.annotation(fromServer))) onTyped(this.text());
        }),
      ],
    });
  }

  /** With the line ends that it came with. */
  text(): string {
    const { doc } = this.view.state;
    return doc.sliceString(0, doc.length, this.lineEnd);
  }

  setText(text: string): void {
    if (text === this.text()) return;
    this.lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
    const first = this.view.state.doc.length === 0;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      annotations: [fromServer.of(true), Transaction.addToHistory.of(!first)],
    });
  }

  setLocked(locked: boolean): void {
    this.view.dispatch({ effects: this.access.reconfigure(EditorState.readOnly.of(locked)) });
  }

  mark(diagnostics: Diagnostic[]): void {
    const markers = diagnostics.map(({ severity, line, cause, fix }): Marker => {
      const { from, to, text } = this.line(line);
      return {
        from: from + text.length - text.trimStart().length,
        to,
        severity,
        message: `${sentence(cause)} ${sentence(fix)}`,
      };
    });
    this.view.dispatch(setDiagnostics(this.view.state, markers));
  }

  goTo(line: number): void {
    const { from } = this.line(line);
    this.view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }

  private line(number: number) {
    const { doc } = this.view.state;
    return doc.line(Math.max(1, Math.min(doc.lines, number)));
  }
}
