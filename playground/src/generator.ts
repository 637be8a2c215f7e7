// The page's side of the worker. Only the latest request is answered.

import { type Answer, type Request, sameGrammar } from "./protocol";

/** Work that is no longer wanted may go on this long, since a new worker has lost the analysed grammar. */
const PATIENCE_MS = 500;
const NOT_LOADED = "The generator could not be downloaded. Check the connection, and reload the page.";
const TOO_LARGE = "This is more than a browser has memory or stack for.";

export class Generator {
  private readonly module = loadModule();
  private worker: Worker | undefined;
  private running: Request | undefined;
  /** The worker is through with the grammar, and has come to the input. */
  private isParsing = false;
  private waiting: Request | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  /** An answer that tells of a failure comes without its request. */
  constructor(private readonly show: (answer: Answer, request: Request | undefined) => void) {}

  ask(request: Request): void {
    this.waiting = request;
    if (this.running) {
      this.limitPatience();
    } else {
      void this.sendWaiting();
    }
  }

  /** An edit of the input alone does not cancel the work on the grammar. */
  private limitPatience(): void {
    const { running, waiting } = this;
    if (running && waiting && (this.isParsing || !sameGrammar(running, waiting))) {
      this.timer ??= setTimeout(() => this.cancel(), PATIENCE_MS);
    }
  }

  private async sendWaiting(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const request = this.waiting;
    this.waiting = undefined;
    this.running = request;
    this.isParsing = false;
    if (!request) {
      return;
    }
    const module = await this.module;
    if (this.running !== request) {
      return;
    }
    if (module) {
      this.worker ??= this.start(module);
      this.worker.postMessage(request, []);
    } else {
      this.fail(NOT_LOADED);
    }
  }

  private start(module: WebAssembly.Module): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }: MessageEvent<Answer | "parsing">) => {
      if (worker !== this.worker) {
        return;
      }
      if (data === "parsing") {
        this.isParsing = true;
        this.limitPatience();
      } else {
        this.finish(data, this.running);
      }
    });
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      // Only what a running script throws is an `ErrorEvent`.
      if (worker === this.worker) {
        this.fail(event instanceof ErrorEvent ? TOO_LARGE : NOT_LOADED);
      }
    });
    worker.postMessage(module, []);
    return worker;
  }

  private fail(reason: string): void {
    this.stopWorker();
    this.finish({ notation: "", grammarMessages: [], inputMessages: [], view: { kind: "none", reason } }, undefined);
  }

  private finish(answer: Answer, request: Request | undefined): void {
    if (!this.waiting) {
      this.show(answer, request);
    }
    void this.sendWaiting();
  }

  private cancel(): void {
    this.stopWorker();
    void this.sendWaiting();
  }

  private stopWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}

/** Not streamed, since a plain server may give the file a wrong type. */
async function loadModule(): Promise<WebAssembly.Module | undefined> {
  try {
    return await WebAssembly.compile(await (await fetch("ellone.wasm")).arrayBuffer());
  } catch {
    return undefined;
  }
}
