// Says what acorn makes of each file named on standard input, as ECMAScript 2020, one line a file.
//
// A line is `accepted STATEMENTS FUNCTIONS` if the file is a module or a script. Otherwise it is
// `rejected MESSAGE`, with the message of the reading that has come further.

import { readFileSync } from "node:fs";
import { parse } from "acorn";

/** @typedef {import("acorn").Node} Node */

const FUNCTIONS = ["FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression"];

for (const name of readFileSync(0, "utf8").split("\n").slice(0, -1)) {
  console.log(verdict(readFileSync(name, "utf8")));
}

/** @param {string} source */
function verdict(source) {
  let furthest = { pos: -1, message: "" };
  for (const sourceType of /** @type {const} */ (["module", "script"])) {
    try {
      return `accepted ${census(parse(source, { ecmaVersion: 2020, sourceType, allowHashBang: true }))}`;
    } catch (thrown) {
      const error = /** @type {typeof furthest} */ (thrown);
      furthest = error.pos > furthest.pos ? error : furthest;
    }
  }
  return `rejected ${JSON.stringify(furthest.message)}`;
}

/** @param {Node} root */
function census(root) {
  let statements = 0;
  let functions = 0;
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    functions += Number(FUNCTIONS.includes(node.type));
    for (const [field, value] of Object.entries(node)) {
      for (const child of [value].flat()) {
        if (typeof child?.type === "string") {
          statements += Number(isStatement(child, node, field));
          pending.push(child);
        }
      }
    }
  }
  return `${statements} ${functions}`;
}

/**
 * The body of a function and the head of a `for` are none, whatever acorn calls them.
 * @param {Node} node
 * @param {Node} parent
 * @param {string} field
 */
function isStatement(node, parent, field) {
  const isPart = FUNCTIONS.includes(parent.type) || field === "init" || field === "left";
  return /(Statement|Declaration)$/.test(node.type) && !isPart;
}
