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
    { notation: "auto", grammar: language, input: "let side = 3;\nprint side * (side + 1);\nprint (2 + side;\n" },
  ],
  ["A conflict to settle", { notation: "auto", grammar: conflict, input: "1 + 2 * 3" }],
  ["Textbook: expressions", { notation: "auto", grammar: expressions, input: "id + id * id" }],
  ["Textbook: as pasted", { notation: "auto", grammar: "E→E+T|T\nT→T*F|F\nF→(E)|id\n", input: "(id + id) * id" }],
  ["ANTLR: settings", { notation: "auto", grammar: settings, input: 'name = "demo"\nports = [80, 443]\n' }],
  ["JSON", { notation: "auto", grammar: json, input: '{"primes": [2, 3, 5], "done": false}' }],
  ["Queries", { notation: "auto", grammar: query, input: "SELECT name FROM people WHERE age > 17 ORDER BY name;" }],
  ["Lua", { notation: "auto", grammar: lua, input: "local function twice(x)\n  return 2 * x\nend\n" }],
  ["Python", { notation: "auto", grammar: python, input: "def twice(x):\n    return 2 * x\n" }],
];
