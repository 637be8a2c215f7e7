// Colours for grammars and for Rust. They go by the look of a word, so that they never wait for the worker.

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { classHighlighter } from "@lezer/highlight";

const grammar = simpleMode({
  start: [
    { regex: /\/\/.*/, token: "comment" },
    { regex: /\/\*/, token: "comment", next: "comment" },
    { regex: /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/, token: "string" },
    { regex: /\/(?! )(?:\[(?:[^\]\\]|\\.)*\]|[^/\\[]|\\.)+\//, token: "string" },
    { regex: /[@#]\w+/, token: "meta" },
    { regex: /(?:token|skip|fragment|inline|pub|precedence|layout|mode|soft|grammar)\b(?!\s*[=:])/, token: "keyword" },
    { regex: /\s*(?:left|right|none|prefix|postfix)\b(?!\s*[=:])/, token: "keyword", sol: true },
    { regex: /[A-Z]\w*'*/, token: "typeName" },
    { regex: /\w+'*/, token: null },
  ],
  comment: [
    { regex: /.*?\*\//, token: "comment", next: "start" },
    { regex: /.*/, token: "comment" },
  ],
});

export const grammarColours = [StreamLanguage.define(grammar), syntaxHighlighting(classHighlighter)];
export const rustColours = [StreamLanguage.define(rust), syntaxHighlighting(classHighlighter)];
