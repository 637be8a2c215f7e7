// The page's side of the worker. Only the latest request is answered.

import type { Answer, Request } from "./protocol";

/** Work that is no longer wanted may go on this long, since a new worker has lost the analysed grammar. */
const PATIENCE_MS = 500;

export class Generator {
  private worker: Worker;
  private isBusy = false;
  private waiting: Request | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly show: (answer: Answer) => void,
  ) {
    this.worker = this.start();
  }

  ask(request: Request): void {
    this.waiting = request;
    if (this.isBusy) {
      this.timer ??= setTimeout(() => this.restart(), PATIENCE_MS);
    } else {
      this.sendWaiting();
    }
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<Answer>) => {
      if (worker === this.worker) {
        this.showIfWanted(data);
        this.sendWaiting();
      }
    });
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      const reason = "This is more than a browser has memory or stack for. Try the ellone command.";
      this.showIfWanted({ grammarMessages: [], inputMessages: [], view: { kind: "none", reason } });
      // A worker that fails by itself would be restarted for ever.
      if (this.isBusy) {
        this.restart();
      }
    });
    worker.postMessage(this.module, []);
    return worker;
  }

  private showIfWanted(answer: Answer): void {
    if (!this.waiting) {
      this.show(answer);
    }
  }

  private restart(): void {
    this.worker.terminate();
    this.worker = this.start();
    this.sendWaiting();
  }

  private sendWaiting(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isBusy = this.waiting !== undefined;
    if (this.waiting) {
      this.worker.postMessage(this.waiting, []);
      this.waiting = undefined;
    }
  }
}
