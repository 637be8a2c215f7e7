// Runs the generator. The first message is its compiled module, and each later one a request.

import type { Request } from "./protocol";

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
  const request = new TextEncoder().encode(JSON.stringify(data, wellFormed));
  bytesAt(generator.reserve(request.length), request.length).set(request);
  const length = generator.answer();
  postMessage(JSON.parse(new TextDecoder().decode(bytesAt(generator.address(), length))));
});

function bytesAt(address: number, length: number): Uint8Array {
  // The address comes as a signed number.
  return new Uint8Array(generator.memory.buffer, address >>> 0, length);
}

/** Half of a surrogate pair is no text to Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}
