// The row of tabs. The arrow keys move along it.

import { byId } from "./dom";
import { TABS, type Tab } from "./protocol";

export class Tabs {
  current: Tab = "tree";

  constructor(private readonly onChange: () => void) {
    for (const [index, tab] of TABS.entries()) {
      button(tab).addEventListener("click", () => this.open(tab));
      button(tab).addEventListener("keydown", (event) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        if (step) {
          this.open(TABS[(index + step + TABS.length) % TABS.length]);
          button(this.current).focus();
        }
      });
    }
    this.markCurrent();
  }

  open(tab: Tab): void {
    this.current = tab;
    this.markCurrent();
    this.onChange();
  }

  private markCurrent(): void {
    for (const tab of TABS) {
      button(tab).ariaSelected = String(tab === this.current);
      button(tab).tabIndex = tab === this.current ? 0 : -1;
    }
    byId("panel", HTMLElement).setAttribute("aria-labelledby", button(this.current).id);
    byId("rust-tools", HTMLElement).hidden = this.current !== "rust";
  }
}

function button(tab: Tab): HTMLButtonElement {
  return byId(`tab-${tab}`, HTMLButtonElement);
}
