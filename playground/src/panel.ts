// What the current tab shows.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";

import { mountStepper } from "../../templates/workbench/stepper.js";
import { rustColours } from "./colours";
import { byId, make } from "./dom";
import type { Editor } from "./editor";
import type { Tab, View } from "./protocol";
import { Outline } from "./tree";

/** The report is one page, and here its anchors lie in several tabs. */
const DIAGRAM_ANCHOR = /^(rule|token)-/;

export class Panel {
  readonly element = byId("panel", HTMLElement);
  private outline: Outline | undefined;
  private rust: EditorView | undefined;
  /** The anchor to go to, once its tab is there. */
  private destination = "";

  constructor(
    private readonly input: Editor,
    private readonly open: (tab: Tab) => void,
  ) {
    input.onPoint((offset) => this.outline?.follow(offset));
    this.element.addEventListener("click", (event) => this.followLink(event));
  }

  show(view: View): void {
    this.outline = undefined;
    this.rust?.destroy();
    this.input.mark(undefined);
    this.element.replaceChildren();
    switch (view.kind) {
      case "none":
        this.element.append(make("p", view.reason, "faint"));
        break;
      case "tree":
        this.outline = new Outline(view.lines, (span) => this.input.mark(span));
        this.element.append(this.outline.element);
        if (view.isCut) {
          this.element.append(make("p", "The rest of the tree is not shown.", "faint"));
        }
        break;
      case "html":
        this.showSection(view.html);
        break;
      case "rust":
        this.showRust(view.code);
        break;
    }
  }

  private showSection(html: string): void {
    this.element.innerHTML = html;
    const stepper = document.getElementById("stepper");
    if (stepper) {
      mountStepper(stepper);
    }
    this.goTo(this.destination);
    this.destination = "";
  }

  private showRust(doc: string): void {
    const attributes = EditorView.contentAttributes.of({ "aria-label": "Generated Rust" });
    const extensions = [lineNumbers(), rustColours, attributes, EditorState.readOnly.of(true)];
    this.rust = new EditorView({ parent: this.element, doc, extensions });
  }

  /** The address holds the work, so a link must not change it. */
  private followLink(event: MouseEvent): void {
    const link = event.target instanceof Element ? event.target.closest("a") : null;
    const anchor = (link?.getAttribute("href") ?? link?.getAttribute("xlink:href"))?.slice(1);
    if (anchor) {
      event.preventDefault();
      if (!this.goTo(anchor)) {
        this.destination = anchor;
        this.open(DIAGRAM_ANCHOR.test(anchor) ? "diagrams" : "table");
      }
    }
  }

  private goTo(anchor: string): boolean {
    const target = anchor ? document.getElementById(anchor) : null;
    if (target) {
      target.tabIndex = -1;
      target.focus();
    }
    return target !== null;
  }
}
