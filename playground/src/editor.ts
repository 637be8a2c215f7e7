// A text that the user edits, with its messages underlined and listed below it.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";

import { make } from "./dom";
import type { Message, Span } from "./protocol";

const MAX_LISTED = 50;

/** The change is not the user's typing. */
const replaced = Annotation.define<true>();
const setMark = StateEffect.define<DecorationSet>();
const marked = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMark))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly list = make("ul", "", "messages");

  constructor(parent: HTMLElement, label: string, colours: Extension, onEdit: () => void) {
    const listener = EditorView.updateListener.of(({ docChanged, transactions }) => {
      if (docChanged) {
        // Their places are those of the old text.
        this.list.inert = true;
        if (!transactions.some((transaction) => transaction.annotation(replaced))) {
          onEdit();
        }
      }
    });
    const keys = keymap.of([...defaultKeymap, ...historyKeymap]);
    const attributes = EditorView.contentAttributes.of({ "aria-label": label });
    this.extensions = [lineNumbers(), history(), keys, attributes, marked, colours, listener];
    this.view = new EditorView({ parent, extensions: this.extensions });
    this.list.ariaLabel = `${label} messages`;
    parent.append(this.list);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts over, with nothing to undo. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
    this.list.inert = true;
  }

  /** It can be undone. */
  replace(insert: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    const annotations = [replaced.of(true), isolateHistory.of("full")];
    this.view.dispatch({ changes, annotations, selection: { anchor: 0 } });
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Calls back with the offset under the pointer. */
  onPoint(listen: (offset: number | null) => void): void {
    this.view.contentDOM.addEventListener("mousemove", (event) => listen(this.view.posAtCoords(event)));
    this.view.contentDOM.addEventListener("mouseleave", () => listen(null));
  }

  mark(span: Span | undefined): void {
    const isVisible = span && span.from < span.to && span.to <= this.view.state.doc.length;
    const ranges = isVisible ? [Decoration.mark({ class: "marked" }).range(span.from, span.to)] : [];
    this.view.dispatch({ effects: setMark.of(Decoration.set(ranges)) });
  }

  showMessages(messages: Message[]): void {
    // A note is about the whole text.
    const diagnostics = messages.flatMap(({ from, to, severity, text }) =>
      severity === "note" ? [] : [{ from, to, severity, message: text }],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    this.list.replaceChildren(...messages.slice(0, MAX_LISTED).map((message) => this.item(message)));
    if (messages.length > MAX_LISTED) {
      this.list.append(make("li", `${messages.length - MAX_LISTED} more are not listed, but they are underlined.`, "note"));
    }
    this.list.inert = false;
  }

  /** Scrolls the editor alone, and only if no part of the span is in sight. */
  reveal({ from, to }: Span): void {
    const { scrollDOM, state } = this.view;
    const { top } = this.view.lineBlockAt(Math.min(from, state.doc.length));
    const { bottom } = this.view.lineBlockAt(Math.min(to, state.doc.length));
    const margin = this.view.defaultLineHeight;
    if (bottom < scrollDOM.scrollTop + margin || top > scrollDOM.scrollTop + scrollDOM.clientHeight - margin) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    }
  }

  private item({ from, severity, text, fix }: Message): HTMLElement {
    const item = make("li", "", severity);
    if (severity === "note") {
      item.append(make("span", `${severity}: ${text}`));
      return item;
    }
    const line = this.view.state.doc.lineAt(from);
    const place = make("button", `${line.number}:${from - line.from + 1}`);
    place.addEventListener("click", () => {
      this.view.dispatch({ selection: { anchor: from }, scrollIntoView: true });
      this.view.focus();
    });
    item.append(place, make("span", `${severity}: ${text}`));

    if (fix.length > 0) {
      item.appendChild(make("button", "Fix")).addEventListener("click", () => {
        this.view.dispatch({ changes: fix });
        this.view.focus();
      });
    }
    return item;
  }
}
