// A text that the user edits, with its messages underlined and listed below it.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";

import { make } from "./dom";
import type { Message, Span } from "./protocol";

const MAX_LISTED = 50;

const setMark = StateEffect.define<DecorationSet>();
const marked = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMark))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  private readonly view: EditorView;
  private readonly list = make("ul", "", "messages");

  constructor(parent: HTMLElement, label: string, colours: Extension, onEdit: () => void) {
    const listener = EditorView.updateListener.of(({ docChanged }) => {
      if (docChanged) {
        // Their places are those of the old text.
        this.list.inert = true;
        onEdit();
      }
    });
    const keys = keymap.of([...defaultKeymap, ...historyKeymap]);
    const attributes = EditorView.contentAttributes.of({ "aria-label": label });
    this.view = new EditorView({
      parent,
      extensions: [lineNumbers(), history(), keys, attributes, marked, colours, listener],
    });
    this.list.ariaLabel = `${label} messages`;
    parent.append(this.list);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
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
    if (isVisible) {
      this.reveal(span.from);
    }
  }

  showMessages(messages: Message[]): void {
    const diagnostics = messages.map(({ from, to, severity, text }) => ({ from, to, severity, message: text }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    this.list.replaceChildren(...messages.slice(0, MAX_LISTED).map((message) => this.item(message)));
    this.list.inert = false;
  }

  /** Scrolls the editor alone. On a phone the page must stay at the tree. */
  private reveal(offset: number): void {
    const { scrollDOM } = this.view;
    const { top, bottom } = this.view.lineBlockAt(offset);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight) {
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
    }
  }

  private item({ from, severity, text, fix }: Message): HTMLElement {
    const line = this.view.state.doc.lineAt(from);
    const item = make("li", "", severity);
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
