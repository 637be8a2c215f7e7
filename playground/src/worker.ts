// Runs the generator. The first message is its compiled module, and each later one a request.

import { type Answer, type Request, dependsOnInput } from "./protocol";

/** As module.rs has them. */
interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): number;
  address(): number;
}

let generator: Exports;

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  if (data instanceof WebAssembly.Module) {
    generator = new WebAssembly.Instance(data).exports as unknown as Exports;
    return;
  }
  // The page gives up on a slow input, but not on a grammar that it still needs.
  const isAboutInput = dependsOnInput(data.tab);
  const { view } = answer({ ...data, input: "", tab: isAboutInput ? null : data.tab });
  postMessage("parsing");
  postMessage(isAboutInput ? answer(data) : { ...answer({ ...data, tab: null }), view });
});

function answer(request: Request): Answer {
  const bytes = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  bytesAt(generator.reserve(bytes.length), bytes.length).set(bytes);
  const length = generator.answer();
  return JSON.parse(new TextDecoder().decode(bytesAt(generator.address(), length)));
}

function bytesAt(address: number, length: number): Uint8Array {
  // The address comes as a signed number.
  return new Uint8Array(generator.memory.buffer, address >>> 0, length);
}

/** Half of a surrogate pair is no text to Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}
