// What the page and generator/playground/ say to each other. Offsets count units of UTF-16.

export const NOTATIONS = ["ll1", "textbook", "compact", "antlr"] as const;
export const TABS = ["tree", "sets", "table", "stepper", "diagrams", "rust"] as const;

export type Notation = (typeof NOTATIONS)[number];
export type Tab = (typeof TABS)[number];

/** What a link holds. */
export interface Work {
  notation: Notation;
  grammar: string;
  input: string;
}

export interface Request extends Work {
  tab: Tab;
  backend: string;
}

export interface Span {
  from: number;
  to: number;
}

export interface Message extends Span {
  severity: "error" | "warning";
  text: string;
  fix: (Span & { insert: string })[];
}

export interface TreeLine extends Span {
  kind: "node" | "token" | "missing";
  label: string;
  depth: number;
}

export type View =
  | { kind: "none"; reason: string }
  | { kind: "tree"; lines: TreeLine[]; isCut: boolean }
  // A section of the report, in which all text is escaped.
  | { kind: "html"; html: string }
  | { kind: "rust"; code: string };

export interface Answer {
  grammarMessages: Message[];
  inputMessages: Message[];
  view: View;
}
