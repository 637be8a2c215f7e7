//! A trace as a document: its steps, its derivation and its tree.

use super::problems::conflict_kind;
use super::record::{Action, Fate, Outlined, Step};
use super::{Method, Traced};
use crate::grammar::{Notation, TokenId};
use crate::workbench::document::{Cell, Document, Format, Style, Table};
use crate::workbench::plain::PlainSymbol;
use crate::workbench::spelling::shorten;

/// A step shows this many symbols of the stack and of the input. JSON has them all.
const WINDOW: usize = 24;
/// A deeper node of the tree has its depth in place of more indentation.
const MAX_INDENT: usize = 40;
/// The most characters of a token's text in a step, and in the tree.
const MAX_WORD: usize = 24;
const MAX_LEAF: usize = 40;

const STAR_NOTE: &str = "A step with a star is at a conflict. It goes the way that the generated \
    parser does, which has look-ahead, rewriting, precedence, guards and @prefer to go by.";
const FAR_NOTE: &str = "At a step marked far, the generated parser decides by looking far ahead: \
    it tries the ways in turn. The count says how many tokens tell them apart, and begins with the \
    next token of the input.";
const ONE_TOKEN_NOTE: &str =
    "One token is enough where the stack or an earlier look has the answer.";
const MOVED_NOTE: &str = "A mark on a step that derives nothing is for a choice that rewriting has \
    moved to that token.";
const ERROR_NOTE: &str = "Such steps are marked only up to the first error.";

/// The lines of a tree.
struct Strokes {
    branch: &'static str,
    last_branch: &'static str,
    trunk: &'static str,
}

const BOX_STROKES: Strokes = Strokes { branch: "├─ ", last_branch: "└─ ", trunk: "│  " };
const ASCII_STROKES: Strokes = Strokes { branch: "|- ", last_branch: "`- ", trunk: "|  " };

impl Traced<'_> {
    /// The format says which characters may draw the tree.
    pub(crate) fn document(&self, format: Format) -> Document {
        let mut document = Document::default();
        document.table(self.steps_table());
        if let Some(footnote) = self.footnote() {
            document.paragraph(footnote);
        }

        if let Some(root) = self.trace.root {
            let side = if self.method == Method::ShiftReduce { "Rightmost" } else { "Leftmost" };
            document.heading(format!("{side} derivation"));
            document.lines(self.derivation(root));

            let strokes = if format == Format::Latex { ASCII_STROKES } else { BOX_STROKES };
            document.heading("Tree");
            document.lines(self.tree(root, &strokes));
        }
        document
    }

    fn steps_table(&self) -> Table {
        let words = self.words();
        let mut table = Table::new(&["Step", "Stack", "Input", "Action", "Output"]);
        for (index, step) in self.trace.steps.iter().enumerate() {
            let stack = self.trace.symbols(step.top).map(|symbol| self.plain.show(symbol));
            let input = words[step.at..].iter().map(String::as_str);
            let output =
                step.action.production().map(|production| self.plain.show_production(production));
            table.rows.push(vec![
                Cell::new((index + 1).to_string(), Style::Faint),
                Cell::plain(window_backwards(stack.chain(["$"]))),
                Cell::plain(window(input).join(" ")),
                self.action(step),
                Cell::plain(output.unwrap_or_default()),
            ]);
        }
        table
    }

    pub(in crate::workbench) fn footnote(&self) -> Option<String> {
        let steps = &self.trace.steps;
        let mut notes = Vec::new();
        if steps.iter().any(|step| step.is_contested && step.far.is_none()) {
            notes.push(STAR_NOTE);
        }
        if steps.iter().any(|step| step.far.is_some()) {
            notes.push(FAR_NOTE);
            if steps.iter().any(|step| step.far == Some(1)) {
                notes.push(ONE_TOKEN_NOTE);
            }
            if steps.iter().any(|step| step.far.is_some() && step.action.production().is_none()) {
                notes.push(MOVED_NOTE);
            }
            if !self.is_accepted() {
                notes.push(ERROR_NOTE);
            }
        }
        if notes.is_empty() { None } else { Some(notes.join(" ")) }
    }

    pub(in crate::workbench) fn words(&self) -> Vec<String> {
        (0..self.trace.words.len()).map(|index| self.word(index)).collect()
    }

    /// A word as the input has it, unless it is not to be seen there.
    pub(super) fn word(&self, index: usize) -> String {
        let word = &self.trace.words[index];
        let text = &self.text[word.span.clone()];
        let is_named = self.plain.grammar.notation == Notation::Textbook || text.trim().is_empty();
        if is_named && word.token != TokenId::UNKNOWN {
            self.plain.token(word.token).to_owned()
        } else {
            shorten(text, MAX_WORD)
        }
    }

    pub(in crate::workbench) fn action(&self, step: &Step) -> Cell {
        let top = self.trace.symbol(step.top).map_or("$", |symbol| self.plain.show(symbol));
        let word = self.word(step.at);
        let alert = |text: &str| Cell::new(text, Style::Alert);
        let mut cell = match &step.action {
            Action::Derive(_) if self.method == Method::Backtrack => Cell::plain("try"),
            Action::Derive(_) | Action::Reduce(_) => Cell::plain(step.action.name()),
            Action::Match => Cell::plain(format!("match {word}")),
            Action::Shift => Cell::plain(format!("shift {word}")),
            Action::SkipInput => alert(&format!("error: skip {word}")),
            Action::SkipTop if self.is_at_synch(step) => alert(&format!("error: synch, pop {top}")),
            Action::SkipTop => alert(&format!("error: pop {top}")),
            Action::Mismatch => alert(&format!("mismatch: {top} is not {word}")),
            Action::Undo(_) => alert("backtrack: undo"),
            Action::Conflict(actions) => alert(conflict_kind(actions)),
            Action::End => alert("end, with errors"),
            Action::Reject => alert("reject"),
            Action::Accept => Cell::new("accept", Style::Strong),
        };
        match step.far {
            Some(1) => cell.text += " (far: 1 token)",
            Some(tokens) => cell.text += &format!(" (far: {tokens} tokens)"),
            None if step.is_contested => cell.text += " (*)",
            None => {}
        }
        cell
    }

    /// Whether the next word can follow the nonterminal on top of the stack.
    fn is_at_synch(&self, step: &Step) -> bool {
        let Some(PlainSymbol::Nonterminal(id)) = self.trace.symbol(step.top) else { return false };
        self.plain.sets.follow(id).contains(self.trace.words[step.at].token)
    }

    /// Each sentential form, as far as it is near the nonterminal that is derived next.
    fn derivation(&self, root: usize) -> Vec<String> {
        let is_rightmost = self.method == Method::ShiftReduce;
        let mut lines = vec![format!("  {}", self.name(root))];
        // Both are stacks, whose tops meet where the derivation goes on.
        let mut done = Vec::new();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            let Fate::Children(children) = &self.trace.nodes[node].fate else {
                done.push(node);
                continue;
            };
            let form = if is_rightmost {
                pending.extend(children);
                self.sentential_form(&pending, &done)
            } else {
                pending.extend(children.iter().rev());
                self.sentential_form(&done, &pending)
            };
            lines.push(format!("⇒ {form}"));
        }
        lines
    }

    fn sentential_form(&self, left: &[usize], right: &[usize]) -> String {
        let left = window_backwards(left.iter().rev().map(|&node| self.name(node)));
        let right = window(right.iter().rev().map(|&node| self.name(node))).join(" ");
        match format!("{left} {right}").trim() {
            "" => "ε".to_owned(),
            form => form.to_owned(),
        }
    }

    fn tree(&self, root: usize, strokes: &Strokes) -> Vec<String> {
        let mut lines = Vec::new();
        // For the node at hand and each one above it, how many siblings are still to come.
        let mut siblings: Vec<usize> = Vec::new();
        for Outlined { node, depth } in self.trace.preorder(root) {
            siblings.truncate(depth);
            if let Some(count) = siblings.last_mut() {
                *count -= 1;
            }
            let line =
                format!("{}{} {}", indent(&siblings, strokes), self.name(node), self.detail(node));
            lines.push(line.trim_end().to_owned());
            if let Fate::Children(children) = &self.trace.nodes[node].fate {
                siblings.push(children.len());
            }
        }
        lines
    }

    pub(in crate::workbench) fn name(&self, node: usize) -> &str {
        self.plain.show(self.trace.nodes[node].symbol)
    }

    /// What there is to know of a node beside its name, once it has left the stack.
    pub(in crate::workbench) fn detail(&self, node: usize) -> String {
        let node = &self.trace.nodes[node];
        match (&node.fate, node.symbol) {
            (Fate::Children(children), _) if children.is_empty() => "→ ε".to_owned(),
            (Fate::Missing, _) => "(missing)".to_owned(),
            (&Fate::Word(word), PlainSymbol::Token(token))
                if self.plain.grammar[token].literal.is_none() =>
            {
                let text = &self.text[self.trace.words[word].span.clone()];
                format!("`{}`", shorten(text, MAX_LEAF))
            }
            _ => String::new(),
        }
    }
}

/// What comes before a node's name, given how many siblings are still to come at each depth.
fn indent(siblings: &[usize], strokes: &Strokes) -> String {
    let mut text = String::new();
    let Some((&own, above)) = siblings.split_last() else { return text };
    for &count in above.iter().take(MAX_INDENT) {
        text += if count > 0 { strokes.trunk } else { "   " };
    }
    text += if own > 0 { strokes.branch } else { strokes.last_branch };
    if above.len() > MAX_INDENT {
        text += &format!("[{}] ", siblings.len());
    }
    text
}

/// The first symbols, and a mark if there are more.
fn window<'a>(mut symbols: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut shown: Vec<_> = symbols.by_ref().take(WINDOW).collect();
    if symbols.next().is_some() {
        shown.push("…");
    }
    shown
}

fn window_backwards<'a>(symbols: impl Iterator<Item = &'a str>) -> String {
    let mut shown = window(symbols);
    shown.reverse();
    shown.join(" ")
}
