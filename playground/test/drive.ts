// Drives the built page in Chromium. Arguments: its address, the browser, and a folder for screenshots.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { chromium, type BrowserContextOptions, type Page } from "playwright-core";

const [address, executablePath, shots] = process.argv.slice(2);
const LAPTOP = { width: 1280, height: 720 };
const PHONE = { width: 375, height: 740 };
const TABS = ["Tree", "Sets", "Table", "Stepper", "Rewritten", "Diagrams", "Rust"];
const EXPRESSIONS = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const MARKUP = "</script><img src=x onerror=alert(1)><!--";

const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
try {
  const checks = [fromConflictToLink, everyExampleWorks, markupStaysText, damagedLink, keyboardAlone, slowWork, layouts];
  const keeping = [anExampleLosesNothing, aReloadLosesNothing, aLinkHasNothingToUndo, theMouseLeavesTheInputAlone];
  const views = [anyNotation, stepsAreTheTables, rustToTakeAway, theTableOutlastsTheInput, manyMessages];
  for (const drive of [...checks, ...keeping, ...views]) {
    await check(drive);
  }
  await check(aTapLeavesThePageAlone, { viewport: PHONE, hasTouch: true, isMobile: true });
  await failedDownloads();
} finally {
  await browser.close();
}

/** The page must log nothing, open no dialog and load nothing from elsewhere. */
async function check(drive: (page: Page) => Promise<void>, options: BrowserContextOptions = {}): Promise<void> {
  const page = await browser.newPage({ viewport: LAPTOP, permissions: ["clipboard-read", "clipboard-write"], ...options });
  page.setDefaultTimeout(120_000);
  const complaints: string[] = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("dialog", (dialog) => complaints.push(dialog.message()));
  page.on("request", (request) => request.url().startsWith(address) || complaints.push(request.url()));
  await visit(page, address);
  await drive(page);
  assert.deepEqual(complaints, []);
  await page.close();
  console.log(`playground: ${drive.name} is fine`);
}

async function visit(page: Page, url: string): Promise<void> {
  await page.goto("about:blank");
  await page.goto(url);
  await answered(page);
}

async function answered(page: Page): Promise<void> {
  await page.waitForSelector('#panel[aria-busy="false"]');
}

function editor(page: Page, name: string) {
  return page.getByRole("textbox", { name, exact: true });
}

async function type(page: Page, name: string, text: string): Promise<void> {
  await editor(page, name).press("ControlOrMeta+A");
  await page.keyboard.type(text);
  await answered(page);
}

async function open(page: Page, name: string): Promise<void> {
  await page.getByRole("tab", { name }).click();
  await answered(page);
}

function lines(page: Page, selector: string): Promise<string[]> {
  return page.locator(selector).allInnerTexts();
}

function linkTo(grammar: string, input: string): string {
  return `${address}#${deflateSync(JSON.stringify({ notation: "ll1", grammar, input })).toString("base64url")}`;
}

async function fromConflictToLink(page: Page): Promise<void> {
  await type(page, "Grammar", 'e = e "+" e | "😀";');
  await type(page, "Input", "😀+😀+😀");
  assert.match((await lines(page, "#grammar-pane .messages li")).join(), /error: .*ambiguous/);
  assert.ok((await page.locator("#grammar-pane .cm-lintRange-error").count()) > 0);
  await open(page, "Table");
  assert.equal(await page.locator("td.conflict").count(), 1);

  await page.getByRole("button", { name: "Fix" }).click();
  await answered(page);
  assert.deepEqual(await lines(page, ".messages li"), []);
  await open(page, "Tree");
  await page.locator(".outline li").nth(1).hover();
  assert.equal((await lines(page, ".marked")).join(""), "😀+😀");

  await open(page, "Stepper");
  await page.click("#forward");
  assert.deepEqual(await lines(page, "#stack li"), ["e", '"+"', "e", "$"]);
  await page.click("#last");
  assert.deepEqual(await lines(page, "#action"), ["accept"]);

  await page.getByRole("button", { name: "Copy link" }).click();
  await page.waitForSelector("#notice:has-text('link')");
  const grammar = await editor(page, "Grammar").innerText();
  await visit(page, page.url());
  assert.match(grammar, /precedence/);
  assert.equal(await editor(page, "Grammar").innerText(), grammar);
  assert.equal(await editor(page, "Input").innerText(), "😀+😀+😀");
}

async function everyExampleWorks(page: Page): Promise<void> {
  for (const title of (await lines(page, "#examples option")).slice(2)) {
    await page.selectOption("#examples", title);
    await answered(page);
    assert.equal((await lines(page, ".messages li:not(.note)")).length > 0, title.includes("conflict"), title);
    for (const tab of title.includes("conflict") ? ["Sets"] : TABS) {
      await open(page, tab);
      assert.deepEqual(await lines(page, "#panel > .faint"), [], `${title}, ${tab}`);
    }
  }
  assert.match(await page.locator("#panel").innerText(), /@generated by Ellone/);
}

async function markupStaysText(page: Page): Promise<void> {
  await visit(page, linkTo(`/// ${MARKUP}\ns = "${MARKUP}" | "${MARKUP}" "&amp;";`, MARKUP + MARKUP));
  assert.match((await lines(page, "#input-pane .messages li")).join(), /error/);
  for (const tab of TABS) {
    await open(page, tab);
    assert.equal(await page.locator("img[src=x]").count(), 0, tab);
    assert.ok(tab === "Rust" || (await page.locator("#panel").textContent())?.includes("</script><img"), tab);
  }
}

async function damagedLink(page: Page): Promise<void> {
  await visit(page, `${address}#${MARKUP}`);
  assert.match(await page.locator("#notice").innerText(), /damaged/);
  assert.equal(await page.locator("img[src=x]").count(), 0);
}

async function keyboardAlone(page: Page): Promise<void> {
  const tabTo = async (name: string) => {
    for (let presses = 0; presses < 12; presses += 1) {
      await page.keyboard.press("Tab");
      if (name === (await page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent))) {
        return;
      }
    }
    assert.fail(`the Tab key does not reach ${name}`);
  };
  await tabTo("Grammar");
  await tabTo("Fix");
  await page.keyboard.press("Enter");
  await answered(page);
  assert.deepEqual(await lines(page, ".messages li"), []);

  await tabTo("Tree");
  await tabTo("Tree");
  await page.keyboard.press("ArrowDown");
  assert.deepEqual(await lines(page, ".marked"), ["let side = 3;"]);
  for (const key of ["Shift+Tab", "Shift+Tab", "ArrowRight", "ArrowRight", "ArrowRight"]) {
    await page.keyboard.press(key);
  }
  await answered(page);
  await tabTo("First");
  await page.keyboard.press("End");
  assert.deepEqual(await lines(page, "#action"), ["accept"]);
}

/** While the worker is busy, the page takes an edit, and then shows the answer to that. */
async function slowWork(page: Page): Promise<void> {
  const slow = linkTo('ordered; s = "i" s "e" s | "i" s | "x";', `${"i".repeat(6000)}x${"ex".repeat(3000)}`);
  await page.goto(slow);
  await page.waitForSelector('#panel[aria-busy="true"]');
  await type(page, "Input", "ix");
  assert.deepEqual(await lines(page, ".outline li"), ["s", '"i"', "s", '"x"']);
}

async function layouts(page: Page): Promise<void> {
  for (const [name, size, colorScheme] of [["laptop", LAPTOP, "light"], ["phone", PHONE, "dark"]] as const) {
    await page.setViewportSize(size);
    await page.emulateMedia({ colorScheme });
    for (const tab of TABS) {
      await open(page, tab);
      assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= size.width, `${name}, ${tab}`);
      if (tab === "Tree") {
        await page.locator(".outline .node", { hasText: "multiply" }).hover();
      }
      if (shots) {
        await page.screenshot({ path: join(shots, `${name}-${tab.toLowerCase()}.png`), fullPage: true });
      }
    }
  }
}

async function paste(page: Page, name: string, text: string): Promise<void> {
  await editor(page, name).press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
  await answered(page);
}

async function shows(page: Page, name: string, text: string): Promise<void> {
  await editor(page, name).filter({ hasText: text }).waitFor();
}

async function anExampleLosesNothing(page: Page): Promise<void> {
  await type(page, "Grammar", "S -> mine");
  await page.selectOption("#examples", "Queries");
  await page.selectOption("#examples", "JSON");
  await page.getByRole("button", { name: "Back to your text" }).click();
  await shows(page, "Grammar", "S -> mine");
  await page.goForward();
  await shows(page, "Input", "primes");

  await type(page, "Grammar", "S -> yours");
  await page.selectOption("#examples", "Lua");
  await editor(page, "Grammar").press("ControlOrMeta+Z");
  assert.equal(await editor(page, "Grammar").innerText(), "S -> yours");
}

async function aReloadLosesNothing(page: Page): Promise<void> {
  for (const text of ["S -> a b c d e f g", "S -> h"]) {
    await editor(page, "Grammar").press("ControlOrMeta+A");
    await page.keyboard.type(text, { delay: 50 });
    await page.reload();
    await answered(page);
    assert.equal(await editor(page, "Grammar").innerText(), text);
  }
}

async function aLinkHasNothingToUndo(page: Page): Promise<void> {
  await visit(page, linkTo("S -> a", "a"));
  await editor(page, "Grammar").press("ControlOrMeta+Z");
  assert.equal(await editor(page, "Grammar").innerText(), "S -> a");
}

async function theMouseLeavesTheInputAlone(page: Page): Promise<void> {
  await visit(page, linkTo('skip S = /\\s+/; s = "word"*;', "word\n".repeat(200)));
  const scroller = page.locator("#input-pane .cm-scroller");
  await scroller.evaluate((element) => element.scrollTo(0, 2000));
  const box = await scroller.boundingBox();
  assert.ok(box);
  await page.mouse.move(box.x + 200, box.y + 20);
  await page.mouse.move(box.x + 220, box.y + 50, { steps: 5 });
  assert.equal(await page.locator(".outline [aria-selected]").innerText(), "s");
  assert.ok((await scroller.evaluate((element) => element.scrollTop)) > 1900);
}

async function aTapLeavesThePageAlone(page: Page): Promise<void> {
  await page.locator("#input-pane .cm-line").nth(2).tap({ position: { x: 30, y: 10 } });
  await page.waitForSelector(".outline [aria-selected]");
  assert.deepEqual(await page.evaluate(() => [scrollY, document.activeElement?.ariaLabel]), [0, "Input"]);
}

async function anyNotation(page: Page): Promise<void> {
  const lexer = "lexer grammar L;\nA : 'a' ;\n";
  const parser = "// é\nparser grammar P;\noptions { tokenVocab = L; }\ns : A ;\n";
  await paste(page, "Input", "a");
  const grammars = [
    ["Ellone", 's = "a";'],
    ["textbook", "$S \\to aS \\mid \\epsilon$"],
    ["textbook", "s : 'a' s | /* empty */ ;"],
    ["textbook", 's = "a" { "b" } .'],
    ["ANTLR", "grammar G;\ns : 'a' ;"],
    ["ANTLR", lexer + parser],
    ["ANTLR", parser + lexer],
  ];
  for (const [name, grammar] of grammars) {
    await paste(page, "Grammar", grammar);
    assert.deepEqual(await lines(page, ".messages li:not(.note)"), [], grammar);
    assert.match((await lines(page, ".outline .token"))[0], /"a"/, grammar);
    assert.equal(await page.locator("#notation :checked").textContent(), `Notation: ${name}`);
  }

  await paste(page, "Grammar", lexer + parser.replace(": A", ": b"));
  assert.deepEqual(await lines(page, "#grammar-pane .cm-lintRange-error"), ["b"]);
  for (const grammar of [parser, 'import "b.ll1"; s = "a";', "grammar G; s : {p()}? 'a' {q();} ; A : 'b' {r();} ;"]) {
    await paste(page, "Grammar", grammar);
    const messages = (await lines(page, "#grammar-pane .messages li")).join();
    assert.match(messages, /error/);
    assert.doesNotMatch(messages, /folder|no file|`--|`ellone/);
  }

  const pasted = readFileSync("../tests/reading/pasted.txt", "utf8").split("\n=== ").slice(1);
  await open(page, "Sets");
  for (const entry of pasted) {
    const grammar = entry.slice(entry.indexOf("\n") + 1, entry.indexOf("\n---\n"));
    await paste(page, "Grammar", grammar);
    assert.equal(await page.locator("#sets").count(), 1, grammar);
  }
}

async function stepsAreTheTables(page: Page): Promise<void> {
  await visit(page, linkTo(EXPRESSIONS, "( id + * id )"));
  await open(page, "Stepper");
  while (!(await page.locator("#action").innerText()).startsWith("error")) {
    await page.click("#forward");
  }
  const step = await lines(page, "#count, #action, #cell li");
  assert.deepEqual(step.slice(1), ["error: synch, pop T", "M[T, *]", "synch"]);

  await page.click("#cell a");
  await answered(page);
  assert.deepEqual(await lines(page, "tr:has(td.linked) th, td.linked"), ["T", "synch"]);
  await open(page, "Stepper");
  assert.deepEqual(await lines(page, "#count, #action, #cell li"), step);
  await open(page, "Rewritten");
  assert.match(await page.locator("#panel pre").innerText(), /E' -> \+ T E' \| ε/);
}

async function rustToTakeAway(page: Page): Promise<void> {
  await open(page, "Rust");
  await page.getByRole("button", { name: "Copy Rust" }).click();
  await page.waitForSelector("#notice:has-text('copied')");
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.match(copied, /pub fn parse\(/);
  assert.deepEqual([download.suggestedFilename(), readFileSync(await download.path(), "utf8")], ["parser.rs", copied]);
}

async function theTableOutlastsTheInput(page: Page): Promise<void> {
  await open(page, "Table");
  const table = await page.locator("#table").elementHandle();
  await type(page, "Input", "let");
  assert.equal(await page.locator("#input-pane .messages li").count(), 1);
  assert.equal(await table?.evaluate((element) => element.isConnected), true);
}

async function manyMessages(page: Page): Promise<void> {
  await paste(page, "Grammar", `s = ${Array.from({ length: 60 }, (_, index) => `r${index}`).join(" ")};`);
  assert.match(await page.locator("#grammar-pane .messages li").last().innerText(), /^10 more/);
}

async function failedDownloads(): Promise<void> {
  for (const file of ["ellone.wasm", "worker.js"]) {
    const page = await browser.newPage();
    await page.route(`**/${file}`, (route) => route.abort());
    await visit(page, linkTo("S -> a", "a"));
    assert.match(await page.locator("#panel").innerText(), /could not be downloaded/, file);
    assert.equal(await editor(page, "Grammar").innerText(), "S -> a");
    await page.close();
  }
  console.log("playground: failedDownloads is fine");
}
