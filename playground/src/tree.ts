// The tree as an outline. A line and its text in the input light up together.

import { make } from "./dom";
import type { Span, TreeLine } from "./protocol";

export class Outline {
  readonly element = make("ol", "", "outline");
  private readonly items: HTMLElement[];
  private current = -1;

  constructor(
    private readonly lines: TreeLine[],
    private readonly mark: (span: Span | undefined) => void,
  ) {
    this.items = lines.map((line, index) => this.item(line, index));
    this.element.append(...this.items);
    Object.assign(this.element, { role: "listbox", ariaLabel: "Tree", tabIndex: 0 });
    this.element.addEventListener("keydown", (event) => this.moveByKey(event));
    this.element.addEventListener("focus", () => this.select(Math.max(0, this.current)));
    this.element.addEventListener("mouseleave", () => this.select(-1));
  }

  /** Selects the innermost line that holds this offset of the input. */
  follow(offset: number | null): void {
    this.select(offset === null ? -1 : this.lines.findLastIndex(({ from, to }) => from <= offset && offset < to));
    this.items[this.current]?.scrollIntoView({ block: "nearest" });
  }

  private item({ kind, label, depth }: TreeLine, index: number): HTMLElement {
    const item = Object.assign(make("li", label, kind), { role: "option", id: `outline-${index}` });
    item.style.setProperty("--depth", String(depth));
    item.addEventListener("mouseenter", () => this.select(index));
    return item;
  }

  private moveByKey(event: KeyboardEvent): void {
    const last = this.lines.length - 1;
    const target = { ArrowUp: this.current - 1, ArrowDown: this.current + 1, Home: 0, End: last }[event.key];
    if (target !== undefined) {
      event.preventDefault();
      this.select(Math.max(0, Math.min(last, target)));
      this.items[this.current].scrollIntoView({ block: "nearest" });
    }
  }

  private select(index: number): void {
    this.items[this.current]?.removeAttribute("aria-selected");
    this.items[index]?.setAttribute("aria-selected", "true");
    this.element.setAttribute("aria-activedescendant", this.items[index]?.id ?? "");
    this.current = index;
    this.mark(this.lines[index]);
  }
}
