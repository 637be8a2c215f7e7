// The tree as an outline. A line and its text in the input light up together.

import { make } from "./dom";
import type { Editor } from "./editor";
import type { TreeLine } from "./protocol";

export class Outline {
  readonly element = make("ol", "", "outline");
  private readonly items: HTMLElement[];
  private current = -1;

  constructor(
    private readonly lines: TreeLine[],
    private readonly input: Editor,
    private readonly scroller: HTMLElement,
  ) {
    this.items = lines.map((line, index) => this.item(line, index));
    this.element.append(...this.items);
    Object.assign(this.element, { role: "listbox", ariaLabel: "Tree", tabIndex: 0 });
    this.element.addEventListener("keydown", (event) => this.moveByKey(event));
    this.element.addEventListener("focus", () => this.choose(Math.max(0, this.current)));
    this.element.addEventListener("mouseleave", () => this.select(-1));
  }

  /** Selects the innermost line that holds this offset of the input. */
  follow(offset: number | null): void {
    this.select(offset === null ? -1 : this.lines.findLastIndex(({ from, to }) => from <= offset && offset < to));
    this.scrollToCurrent();
  }

  private item({ kind, label, depth }: TreeLine, index: number): HTMLElement {
    const item = Object.assign(make("li", label, kind), { role: "option", id: `outline-${index}` });
    item.style.setProperty("--depth", String(depth));
    item.addEventListener("mouseenter", () => this.choose(index));
    return item;
  }

  private moveByKey(event: KeyboardEvent): void {
    const last = this.lines.length - 1;
    const target = { ArrowUp: this.current - 1, ArrowDown: this.current + 1, Home: 0, End: last }[event.key];
    if (target !== undefined) {
      event.preventDefault();
      this.choose(Math.max(0, Math.min(last, target)));
      this.scrollToCurrent();
    }
  }

  /** The user is in the tree, so the input may move. */
  private choose(index: number): void {
    this.select(index);
    this.input.reveal(this.lines[index]);
  }

  /** `scrollIntoView` would move the whole page, and on a phone the tree would come under the finger. */
  private scrollToCurrent(): void {
    const line = this.items[this.current]?.getBoundingClientRect();
    const { top } = this.scroller.getBoundingClientRect();
    if (line) {
      const below = line.bottom - top - this.scroller.clientHeight;
      this.scroller.scrollTop += Math.min(line.top - top, Math.max(0, below));
    }
  }

  private select(index: number): void {
    this.items[this.current]?.removeAttribute("aria-selected");
    this.items[index]?.setAttribute("aria-selected", "true");
    this.element.setAttribute("aria-activedescendant", this.items[index]?.id ?? "");
    this.current = index;
    this.input.mark(this.lines[index]);
  }
}
