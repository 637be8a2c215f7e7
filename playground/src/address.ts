// Keeps the work in the page's address. That takes a moment, so until then each edit is in the tab's storage.

import { fromFragment, toFragment, toWork } from "./link";
import type { Work } from "./protocol";

/** Some browsers limit how often the address may change. */
const DELAY_MS = 400;

export class Address {
  /** What the address does not hold yet. */
  private draft: Work | undefined;
  private isScheduled = false;
  /** The changes of the address, one after the other. */
  private queue = Promise.resolve();

  /** The work at the current address, or nothing if that has none. */
  async read(): Promise<Work | undefined> {
    this.draft = toWork(withStorage((storage) => storage.getItem(key())));
    this.schedule();
    return this.draft ?? fromFragment(location.hash.slice(1));
  }

  keep(work: Work): void {
    this.draft = work;
    this.storeDraft();
    this.schedule();
  }

  /** Resolves when the address holds the work. */
  write(work: Work): Promise<void> {
    this.keep(work);
    return this.enqueue(work, "replaceState");
  }

  /** Goes on to other work, so that the browser's Back leads to the earlier. */
  async push(earlier: Work, later: Work): Promise<void> {
    void this.write(earlier);
    this.draft = later;
    await this.enqueue(later, "pushState");
  }

  private schedule(): void {
    if (this.isScheduled) {
      return;
    }
    this.isScheduled = true;
    setTimeout(() => {
      this.isScheduled = false;
      if (this.draft) {
        void this.enqueue(this.draft, "replaceState");
      }
    }, DELAY_MS);
  }

  private enqueue(work: Work, change: "replaceState" | "pushState"): Promise<void> {
    this.queue = this.queue.then(() => this.change(work, change));
    return this.queue;
  }

  private async change(work: Work, change: "replaceState" | "pushState"): Promise<void> {
    const before = location.hash;
    const fragment = await toFragment(work);
    // The user may have gone to another link in the meantime.
    if (location.hash !== before) {
      return;
    }
    withStorage((storage) => storage.removeItem(key()));
    history[change](null, "", `#${fragment}`);
    if (this.draft === work) {
      this.draft = undefined;
    }
    this.storeDraft();
  }

  private storeDraft(): void {
    if (this.draft) {
      withStorage((storage) => storage.setItem(key(), JSON.stringify(this.draft)));
    }
  }
}

/** A draft belongs to the address at which it was written. */
function key(): string {
  return `draft${location.hash}`;
}

/** The storage may be full or forbidden, and then the address alone must do. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
