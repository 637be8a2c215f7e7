// The work as the fragment of a link, which a browser sends to no server.

import { NOTATIONS, type Work } from "./protocol";

/** A short link could else unpack into gigabytes. */
const MAX_BYTES = 8 << 20;

export async function toFragment(work: Work): Promise<string> {
  const packed = new Blob([JSON.stringify(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Nothing if the fragment is damaged. */
export async function fromFragment(fragment: string): Promise<Work | undefined> {
  try {
    const binary = atob(fragment.replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]).stream();
    const text = await new Response(packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit())).text();
    return toWork(text);
  } catch {
    return undefined;
  }
}

/** Nothing if the JSON is not of a work. A notation that is not on offer is told from the text. */
export function toWork(json: string | null | undefined): Work | undefined {
  const { notation, grammar, input } = JSON.parse(json ?? "{}");
  const isWork = typeof grammar === "string" && typeof input === "string";
  return isWork ? { notation: NOTATIONS.includes(notation) ? notation : "auto", grammar, input } : undefined;
}

function limit(): TransformStream<Uint8Array, Uint8Array> {
  let total = 0;
  return new TransformStream({
    transform(chunk, controller) {
      total += chunk.length;
      if (total > MAX_BYTES) {
        throw new RangeError("the link holds too much");
      }
      controller.enqueue(chunk);
    },
  });
}
