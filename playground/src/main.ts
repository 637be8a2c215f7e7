// Connects the parts of the page: each change asks the generator, and each answer is shown.

import { Address } from "./address";
import { grammarColours } from "./colours";
import { byId } from "./dom";
import { Editor } from "./editor";
import { EXAMPLES } from "./examples";
import { Generator } from "./generator";
import { Panel } from "./panel";
import { type Answer, NOTATIONS, type Request, type Work, dependsOnInput, sameGrammar, sameWork } from "./protocol";
import { Tabs } from "./tabs";

const notice = byId("notice", HTMLElement);
const back = byId("restore", HTMLButtonElement);
const examples = byId("examples", HTMLSelectElement);
const notation = byId("notation", HTMLSelectElement);
const backend = byId("backend", HTMLSelectElement);

const address = new Address();
const generator = new Generator(show);
const grammar = new Editor(byId("grammar-pane", HTMLElement), "Grammar", grammarColours, edited);
const input = new Editor(byId("input-pane", HTMLElement), "Input", [], edited);
const tabs = new Tabs(ask);
const panel = new Panel(input, (tab) => tabs.open(tab));
/** The request whose view the panel has. */
let shown: Request | undefined;

examples.append(...EXAMPLES.map(([title]) => new Option(title)));
examples.addEventListener("change", pickExample);
back.addEventListener("click", () => history.back());
notation.addEventListener("change", edited);
backend.addEventListener("change", ask);
byId("share", HTMLElement).addEventListener("click", share);
byId("copy", HTMLElement).addEventListener("click", copyRust);
byId("save", HTMLElement).addEventListener("click", saveRust);
addEventListener("hashchange", openAddress);
await openAddress();

function work(): Work {
  const chosen = NOTATIONS.find((known) => known === notation.value);
  return { notation: chosen ?? "auto", grammar: grammar.text, input: input.text };
}

async function openAddress(): Promise<void> {
  const linked = await address.read();
  const opened = linked ?? EXAMPLES[0][1];
  notation.value = opened.notation;
  grammar.open(opened.grammar);
  input.open(opened.input);
  back.hidden = true;
  notice.textContent = location.hash && !linked ? "The link is damaged, so this is an example." : "";
  ask();
}

async function pickExample(): Promise<void> {
  const example = EXAMPLES.find(([title]) => title === examples.value)?.[1];
  examples.value = "";
  if (!example) {
    return;
  }
  const earlier = work();
  notation.value = example.notation;
  grammar.replace(example.grammar);
  input.replace(example.input);
  notice.textContent = "";
  ask();
  // One step back then leads to the user's own text, however many examples came after it.
  if (EXAMPLES.some(([, known]) => sameWork(known, earlier))) {
    await address.write(work());
  } else {
    await address.push(earlier, work());
    back.hidden = false;
  }
}

function edited(): void {
  notice.textContent = "";
  address.keep(work());
  ask();
}

async function share(): Promise<void> {
  await address.write(work());
  await copy(location.href, "The link is copied.", "The link is in the address bar.");
}

async function copyRust(): Promise<void> {
  await copy(panel.code, "The Rust is copied.", "The browser does not allow that. Save the file instead.");
}

async function copy(text: string, success: string, failure: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notice.textContent = success;
  } catch {
    notice.textContent = failure;
  }
}

function saveRust(): void {
  const href = URL.createObjectURL(new Blob([panel.code], { type: "text/x-rust" }));
  Object.assign(document.createElement("a"), { href, download: "parser.rs" }).click();
  URL.revokeObjectURL(href);
}

function ask(): void {
  const request = { ...work(), tab: tabs.current, backend: backend.value };
  const hasView =
    shown !== undefined &&
    sameGrammar(shown, request) &&
    shown.tab === request.tab &&
    shown.backend === request.backend &&
    !dependsOnInput(request.tab);
  panel.element.ariaBusy = "true";
  panel.element.classList.toggle("stale", !hasView);
  generator.ask(hasView ? { ...request, tab: null } : request);
}

function show(answer: Answer, request: Request | undefined): void {
  notation.options[0].text = request?.notation === "auto" ? `Notation: ${answer.notation}` : "Any notation";
  grammar.showMessages(answer.grammarMessages);
  input.showMessages(answer.inputMessages);
  if (answer.view) {
    shown = request;
    panel.show(answer.view, request);
  }
  panel.element.ariaBusy = "false";
  panel.element.classList.remove("stale");
}
