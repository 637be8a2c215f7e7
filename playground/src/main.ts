// Connects the parts of the page: each change asks the generator, and each answer is shown.

import { grammarColours } from "./colours";
import { byId } from "./dom";
import { Editor } from "./editor";
import { EXAMPLES } from "./examples";
import { Generator } from "./generator";
import { fromFragment, toFragment } from "./link";
import { Panel } from "./panel";
import { type Answer, NOTATIONS, type Work } from "./protocol";
import { Tabs } from "./tabs";

/** Some browsers limit how often the address may change. */
const LINK_DELAY_MS = 400;

const notice = byId("notice", HTMLElement);
const examples = byId("examples", HTMLSelectElement);
const notation = byId("notation", HTMLSelectElement);
const backend = byId("backend", HTMLSelectElement);

const module = await loadModule();
const generator = new Generator(module, show);
const grammar = new Editor(byId("grammar-pane", HTMLElement), "Grammar", grammarColours, edited);
const input = new Editor(byId("input-pane", HTMLElement), "Input", [], edited);
const tabs = new Tabs(ask);
const panel = new Panel(input, (tab) => tabs.open(tab));
let linkTimer: ReturnType<typeof setTimeout> | undefined;

examples.append(...EXAMPLES.map(([title]) => new Option(title)));
examples.addEventListener("change", () => {
  const example = EXAMPLES.find(([title]) => title === examples.value);
  if (example) {
    load(example[1]);
  }
});
notation.addEventListener("change", edited);
backend.addEventListener("change", ask);
byId("share", HTMLElement).addEventListener("click", share);
addEventListener("hashchange", loadLink);
await loadLink();

async function loadModule(): Promise<WebAssembly.Module> {
  try {
    // Not streamed, since a plain server may give the file a wrong type.
    return await WebAssembly.compile(await (await fetch("ellone.wasm")).arrayBuffer());
  } catch (error) {
    notice.textContent = "The generator could not be loaded.";
    throw error;
  }
}

function work(): Work {
  const chosen = NOTATIONS.find((known) => known === notation.value);
  return { notation: chosen ?? "ll1", grammar: grammar.text, input: input.text };
}

function load(loaded: Work): void {
  notation.value = loaded.notation;
  grammar.text = loaded.grammar;
  input.text = loaded.input;
  edited();
}

async function loadLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  const linked = await fromFragment(fragment);
  load(linked ?? EXAMPLES[0][1]);
  // The address stays as it came, until there is an edit.
  clearTimeout(linkTimer);
  notice.textContent = fragment && !linked ? "The link is damaged, so this is an example." : "";
}

function edited(): void {
  notice.textContent = "";
  clearTimeout(linkTimer);
  linkTimer = setTimeout(updateLink, LINK_DELAY_MS);
  ask();
}

async function updateLink(): Promise<void> {
  history.replaceState(null, "", `#${await toFragment(work())}`);
}

async function share(): Promise<void> {
  await updateLink();
  try {
    await navigator.clipboard.writeText(location.href);
    notice.textContent = "The link is copied.";
  } catch {
    notice.textContent = "The link is in the address bar.";
  }
}

function ask(): void {
  panel.element.ariaBusy = "true";
  generator.ask({ ...work(), tab: tabs.current, backend: backend.value });
}

function show(answer: Answer): void {
  grammar.showMessages(answer.grammarMessages);
  input.showMessages(answer.inputMessages);
  panel.show(answer.view);
  panel.element.ariaBusy = "false";
}
