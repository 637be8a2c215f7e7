// What the page and generator/playground/ say to each other. Offsets count units of UTF-16.

export const NOTATIONS = ["auto", "textbook", "compact"] as const;
export const TABS = ["tree", "sets", "table", "stepper", "rewritten", "diagrams", "rust"] as const;

export type Notation = (typeof NOTATIONS)[number];
export type Tab = (typeof TABS)[number];

/** What a link holds. */
export interface Work {
  notation: Notation;
  grammar: string;
  input: string;
}

export interface Request extends Work {
  /** Nothing if only the messages are wanted. */
  tab: Tab | null;
  backend: string;
}

export interface Span {
  from: number;
  to: number;
}

export interface Message extends Span {
  severity: "error" | "warning" | "note";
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
  /** What the grammar was read as. */
  notation: string;
  grammarMessages: Message[];
  inputMessages: Message[];
  view: View | null;
}

export function dependsOnInput(tab: Tab | null): boolean {
  return tab === "tree" || tab === "stepper";
}

export function sameGrammar(one: Work, other: Work): boolean {
  return one.notation === other.notation && one.grammar === other.grammar;
}

export function sameWork(one: Work, other: Work): boolean {
  return sameGrammar(one, other) && one.input === other.input;
}
