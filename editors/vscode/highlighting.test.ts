// Runs the highlighting on the engine that VS Code uses.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import test from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { type IGrammar, INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const FILE = "ellone.tmLanguage.json";

async function load(): Promise<IGrammar> {
  await loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
  const registry = new Registry({
    onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
    loadGrammar: async (scope) => (scope === "source.ellone" ? parseRawGrammar(readFileSync(FILE, "utf8"), FILE) : null),
  });
  const grammar = await registry.loadGrammar("source.ellone");
  assert.ok(grammar);
  return grammar;
}

test("each kind of word has its scope", async () => {
  const grammar = await load();
  const rule = 'pub e -> i64 = a:Number "//" #sum => { (\'}\', "{") } | Last; // end';
  const token = "token Slash = /[/]\\// -> push inner;";
  for (const [line, word, scope] of [
    [rule, "e ->", "entity.name.function"],
    [rule, "a:", "variable.other.property"],
    [rule, '"//"', "string.quoted.ellone"],
    [rule, "#sum", "variable.other.enummember"],
    [rule, "('}'", "meta.embedded.block.rust"],
    [rule, "Last", "entity.name.type.ellone"],
    [rule, "// end", "comment"],
    [token, "token", "keyword"],
    [token, "\\//", "string.regexp"],
    [token, "push", "keyword"],
  ]) {
    const found = grammar.tokenizeLine(line, INITIAL).tokens.find(({ endIndex }) => endIndex > line.indexOf(word));
    assert.ok(found?.scopes.at(-1)?.startsWith(scope), `${word} is ${found?.scopes}`);
  }
});

test("nothing is left open at the end of a real grammar", async () => {
  const grammar = await load();
  const names = readdirSync("../../grammars").filter((name) => name.endsWith(".ll1"));
  const paths = names.map((name) => `../../grammars/${name}`);
  for (const path of [...paths, "../../demo-calculator/src/calc.ll1"]) {
    let stack = INITIAL;
    for (const line of readFileSync(path, "utf8").split("\n")) {
      stack = grammar.tokenizeLine(line, stack).ruleStack;
    }
    assert.equal(stack.depth, 1, path);
  }
});
