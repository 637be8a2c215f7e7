// What the current tab shows.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";

import { mountStepper } from "../../templates/workbench/stepper.js";
import { rustColours } from "./colours";
import { byId, make } from "./dom";
import type { Editor } from "./editor";
import { type Tab, type View, type Work, sameWork } from "./protocol";
import { Outline } from "./tree";

/** The report is one page, and here its anchors lie in several tabs. */
const DIAGRAM_ANCHOR = /^(rule|token)-/;

export class Panel {
  readonly element = byId("panel", HTMLElement);
  /** The Rust that it shows, if any. */
  code = "";
  private outline: Outline | undefined;
  private rust: EditorView | undefined;
  /** The anchor to go to, once its tab is there. */
  private destination = "";
  /** What the stepper has last shown. */
  private stepped: Work | undefined;

  constructor(
    private readonly input: Editor,
    private readonly open: (tab: Tab) => void,
  ) {
    input.onPoint((offset) => this.outline?.follow(offset));
    this.element.addEventListener("click", (event) => this.followLink(event));
  }

  show(view: View, work: Work | undefined): void {
    this.code = view.kind === "rust" ? view.code : "";
    for (const id of ["copy", "save"]) {
      byId(id, HTMLButtonElement).disabled = !this.code;
    }
    this.outline = undefined;
    this.rust?.destroy();
    this.input.mark(undefined);
    this.element.replaceChildren();
    switch (view.kind) {
      case "none":
        this.element.append(make("p", view.reason, "faint"));
        break;
      case "tree":
        this.outline = new Outline(view.lines, this.input, this.element);
        this.element.append(this.outline.element);
        if (view.isCut) {
          this.element.append(make("p", "The rest of the tree is not shown.", "faint"));
        }
        break;
      case "html":
        this.showSection(view.html, work);
        break;
      case "rust":
        this.showRust(view.code);
        break;
    }
  }

  private showSection(html: string, work: Work | undefined): void {
    this.element.innerHTML = html;
    const stepper = document.getElementById("stepper");
    if (stepper) {
      mountStepper(stepper, this.stepped && work && sameWork(this.stepped, work));
      this.stepped = work;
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
      this.element.querySelector(".linked")?.classList.remove("linked");
      target.classList.add("linked");
      target.tabIndex = -1;
      target.focus();
    }
    return target !== null;
  }
}
