// Drives reports in Chromium. Arguments: the command, the browser, and a folder for screenshots.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const [ellone, executablePath, shots] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "ellone-report-"));
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
try {
  await check("expression", "tests/textbook/expression.bnf", "n + n * n", 0, stepsForwardAndBack);
  await check("errors", "tests/textbook/expression.bnf", "* n * + n", 1, showsRecovery);
  const lua = "local function f(a, ...) return a.b[1] ^ -2 .. 'x' end\n".repeat(100);
  await check("lua", "grammars/lua.ll1", lua, 0, followsTheParser);
  const markup = "</script><img/src=x/onerror=alert(1)><!--";
  const grammar = join(folder, "markup.ll1");
  writeFileSync(grammar, `/// ${markup}\ns = "${markup}" | "${markup}" "&amp;";`);
  await check("markup", grammar, markup, 0, async (page) => {
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.locator("#rule-0 .docs").innerText(), markup);
    assert.match(await page.locator("#input .current").innerText(), /^<\/script><img/);
  });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}

/**
 * Opens a report, which must log no error, load nothing else and fit a narrow screen.
 * @param {string} name
 * @param {string} grammar
 * @param {string} input
 * @param {number} status What the command exits with.
 * @param {(page: Page) => Promise<void>} drive
 */
async function check(name, grammar, input, status, drive) {
  const file = join(folder, `${name}.html`);
  const run = spawnSync(ellone, ["report", grammar, "--text", input, "-o", file], { encoding: "utf8" });
  assert.equal(run.status, status, run.stderr);
  assert.doesNotMatch(readFileSync(file, "utf8"), /(href|src)="https?:/);
  const [page, url] = [await browser.newPage(), pathToFileURL(file).href];
  /** @type {string[]} */
  const complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => request.url() === url || complaints.push(request.url()));
  await page.goto(url);
  await drive(page);
  const deadLinks = await page.$$eval("a", (links) =>
    links
      .map((it) => it.getAttribute("href") ?? it.getAttribute("xlink:href") ?? "")
      .filter((href) => !document.getElementById(href.slice(1))),
  );
  assert.deepEqual(deadLinks, []);
  const light = await view(page, `${name}-light`, "light", 1100);
  assert.notEqual(await view(page, `${name}-dark`, "dark", 375), light);
  assert.deepEqual(complaints, []);
  await page.close();
  console.log(`report: ${name} is fine`);
}

/**
 * Returns the colour of the page.
 * @param {Page} page
 * @param {string} name
 * @param {"light" | "dark"} colorScheme
 * @param {number} width
 */
async function view(page, name, colorScheme, width) {
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 1000 });
  await page.evaluate(() => scrollTo(0, 0));
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, name);
  if (shots) {
    await page.screenshot({ path: join(shots, `${name}.png`) });
  }
  return page.evaluate(() => getComputedStyle(document.body).backgroundColor);
}

/**
 * @param {Page} page
 * @param {string} selector
 */
function lines(page, selector) {
  return page.locator(selector).allInnerTexts();
}

/** @param {Page} page */
async function stepsForwardAndBack(page) {
  assert.deepEqual(await lines(page, "#tree li"), ["E"]);
  await page.click("#forward");
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await lines(page, "#stack li"), ["F", "T'", "E'", "$"]);
  assert.deepEqual(await lines(page, "#cell li"), ["M[F, n]", "F → n"]);
  assert.deepEqual(await lines(page, "td.current"), ["F → n"]);
  assert.deepEqual(await lines(page, "#tree li"), ["E", "T", "F", "T'", "E'"]);
  await page.click("#back");
  assert.deepEqual(await lines(page, "#tree li"), ["E", "T", "E'"]);
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await lines(page, "#action, #count"), ["Step 17 of 17", "accept"]);
  await page.keyboard.press("ArrowLeft");
  assert.deepEqual(await lines(page, "#action"), ["derive E' → ε"]);
  await page.locator("#slider").fill("10");
  assert.deepEqual(await lines(page, "#input .current, #cell .current"), ["*", "T' → * F T'"]);
}

/** @param {Page} page */
async function showsRecovery(page) {
  assert.deepEqual(await lines(page, "#action, #cell li"), ["error: skip *", "M[E, *]", "empty"]);
  await page.locator("#slider").fill("7");
  assert.deepEqual(await lines(page, "#cell li"), ["M[F, +]", "synch"]);
  await page.click("#forward");
  assert.ok((await lines(page, "#tree li")).includes("F (missing)"));
}

/** @param {Page} page */
async function followsTheParser(page) {
  const heights = await page.$$eval(".nonterminal rect", (all) => all.map((it) => it.getBoundingClientRect().height));
  assert.equal(new Set(heights.map(Math.round)).size, 1, "all diagrams have one scale");
  await page.click("#rule-0 svg a");
  assert.deepEqual(await lines(page, ":target h3"), ["block"]);
  await page.click("#last");
  assert.deepEqual(await lines(page, "#action"), ["accept"]);
  assert.ok((await page.locator("#tree li").count()) < 400);
  await page.locator("#slider").fill("3");
  assert.deepEqual(await lines(page, "#cell .current"), ['stat → "local" "function" Name funcbody']);
}
