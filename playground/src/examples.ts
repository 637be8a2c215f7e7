// What the list of examples offers. The first is what the page opens with.

import json from "../../grammars/json.ll1";
import lua from "../../grammars/lua.ll1";
import python from "../../grammars/python.ll1";
import query from "../../grammars/query.ll1";
import conflict from "../examples/conflict.ll1";
import expressions from "../examples/expressions.bnf";
import language from "../examples/language.ll1";
import settings from "../examples/settings.g4";
import type { Work } from "./protocol";

export const EXAMPLES: [string, Work][] = [
  [
    "A small language",
    { notation: "ll1", grammar: language, input: "let side = 3;\nprint side * (side + 1);\nprint (2 + side;\n" },
  ],
  ["A conflict to settle", { notation: "ll1", grammar: conflict, input: "1 + 2 * 3" }],
  ["Textbook: expressions", { notation: "textbook", grammar: expressions, input: "id + id * id" }],
  ["Textbook: compact", { notation: "compact", grammar: "S→aSb|ε\n", input: "aabb" }],
  ["ANTLR: settings", { notation: "antlr", grammar: settings, input: 'name = "demo"\nports = [80, 443]\n' }],
  ["JSON", { notation: "ll1", grammar: json, input: '{"primes": [2, 3, 5], "done": false}' }],
  ["Queries", { notation: "ll1", grammar: query, input: "SELECT name FROM people WHERE age > 17 ORDER BY name;" }],
  ["Lua", { notation: "ll1", grammar: lua, input: "local function twice(x)\n  return 2 * x\nend\n" }],
  ["Python", { notation: "ll1", grammar: python, input: "def twice(x):\n    return 2 * x\n" }],
];
