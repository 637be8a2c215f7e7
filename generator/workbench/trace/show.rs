//! Writes a trace: its steps, its derivation and its tree.

use std::io::Write;

use serde_json::json;

use super::Method;
use super::problems::conflict_kind;
use super::record::{Action, Fate, Step, Trace};
use crate::cli::{Failure, stdout};
use crate::grammar::{Notation, TokenId};
use crate::workbench::document::{Cell, Document, Format, Style, Table};
use crate::workbench::plain::{Plain, Symbol};
use crate::workbench::spelling::shorten;
use crate::workbench::table::production_json;

/// A step shows this many symbols of the stack and of the input. JSON has them all.
const WINDOW: usize = 24;
/// A deeper node of the tree has its depth in place of more indentation.
const MAX_INDENT: usize = 40;

pub(in crate::workbench) struct View<'a> {
    pub plain: &'a Plain<'a>,
    pub trace: &'a Trace,
    pub text: &'a str,
    pub method: Method,
}

impl View<'_> {
    pub(super) fn document(&self, format: Format) -> Document {
        let words = Vec::from_iter((0..self.trace.words.len()).map(|word| self.word(word)));
        let words = Vec::from_iter(words.iter().map(String::as_str));
        let row = |(number, step): (usize, &Step)| {
            let stack =
                self.trace.stack(step.top).map(|it| self.plain.show(self.trace.nodes[it].symbol));
            let output = step.action.production().map(|it| self.plain.show_production(it));
            vec![
                Cell::new(number.to_string(), Style::Faint),
                Cell::plain(window_backwards(stack.chain(["$"]))),
                Cell::plain(window(words[step.at..].iter().copied()).join(" ")),
                self.action(step),
                Cell::plain(output.unwrap_or_default()),
            ]
        };
        let rows = (1..).zip(&self.trace.steps).map(row).collect();
        let mut document = Document::default();
        document
            .table(Table { rows, ..Table::new(&["Step", "Stack", "Input", "Action", "Output"]) });
        self.footnote().into_iter().for_each(|text| document.paragraph(text));
        if let Some(root) = self.trace.root {
            let side = if self.method == Method::ShiftReduce { "Rightmost" } else { "Leftmost" };
            document.heading(format!("{side} derivation"));
            document.lines(self.derivation(root));
            document.heading("Tree");
            let ascii = ["|- ", "`- ", "|  "];
            document.lines(
                self.tree(
                    root,
                    if format == Format::Latex { ascii } else { ["├─ ", "└─ ", "│  "] },
                ),
            );
        }
        document
    }

    pub(in crate::workbench) fn footnote(&self) -> Option<&'static str> {
        self.trace.steps.iter().any(|step| step.is_contested).then_some(
            "A step with a star is at a conflict. It goes the way that the generated parser does, \
             which has look-ahead, rewriting, precedence, guards and @prefer to go by.",
        )
    }

    /// A word as the input has it, unless it is not to be seen there.
    pub(in crate::workbench) fn word(&self, index: usize) -> String {
        let word = &self.trace.words[index];
        let text = &self.text[word.span.clone()];
        let is_named = self.plain.grammar.notation == Notation::Textbook || text.trim().is_empty();
        if is_named && word.token != TokenId::UNKNOWN {
            self.plain.token(word.token).to_owned()
        } else {
            shorten(text, 24)
        }
    }

    pub(in crate::workbench) fn action(&self, step: &Step) -> Cell {
        let top = step.top.map(|node| self.trace.nodes[node].symbol);
        let (name, word) = (top.map_or("$", |it| self.plain.show(it)), self.word(step.at));
        let (text, style) = match (&step.action, top) {
            (Action::Derive(_), _) if self.method == Method::Backtrack => {
                ("try".into(), Style::Plain)
            }
            (Action::Match, _) => (format!("match {word}"), Style::Plain),
            (Action::Shift, _) => (format!("shift {word}"), Style::Plain),
            (Action::SkipInput, _) => (format!("error: skip {word}"), Style::Alert),
            (Action::SkipTop, Some(Symbol::Nonterminal(id)))
                if self.plain.sets.follow(id).contains(self.trace.words[step.at].token) =>
            {
                (format!("error: synch, pop {name}"), Style::Alert)
            }
            (Action::SkipTop, _) => (format!("error: pop {name}"), Style::Alert),
            (Action::Mismatch, _) => (format!("mismatch: {name} is not {word}"), Style::Alert),
            (Action::Undo(_), _) => ("backtrack: undo".into(), Style::Alert),
            (Action::Conflict(actions), _) => (conflict_kind(actions).into(), Style::Alert),
            (Action::End, _) => ("end, with errors".into(), Style::Alert),
            (Action::Reject, _) => ("reject".into(), Style::Alert),
            (Action::Accept, _) => ("accept".into(), Style::Strong),
            (action, _) => (action_name(action).into(), Style::Plain),
        };
        Cell::new(if step.is_contested { text + " (*)" } else { text }, style)
    }

    /// Each sentential form, as far as it is near the nonterminal that is derived next.
    fn derivation(&self, root: usize) -> Vec<String> {
        let is_rightmost = self.method == Method::ShiftReduce;
        let name = |&node: &usize| self.plain.show(self.trace.nodes[node].symbol);
        // Both are stacks, whose tops meet where the derivation goes on.
        let (mut done, mut pending) = (Vec::new(), vec![root]);
        let mut lines = vec![format!("  {}", name(&root))];
        while let Some(node) = pending.pop() {
            match &self.trace.nodes[node].fate {
                Fate::Children(children) if is_rightmost => pending.extend(children),
                Fate::Children(children) => pending.extend(children.iter().rev()),
                _ => {
                    done.push(node);
                    continue;
                }
            }
            let (left, right) = if is_rightmost { (&pending, &done) } else { (&done, &pending) };
            let left = window_backwards(left.iter().rev().map(name));
            let form = format!("{left} {}", window(right.iter().rev().map(name)).join(" "));
            lines.push(format!(
                "⇒ {}",
                Some(form.trim()).filter(|it| !it.is_empty()).unwrap_or("ε")
            ));
        }
        lines
    }

    fn tree(&self, root: usize, [branch, last_branch, trunk]: [&str; 3]) -> Vec<String> {
        // For the node at hand and each one above it, how many siblings are still to come.
        let (mut lines, mut siblings) = (Vec::new(), Vec::<usize>::new());
        for (node, depth) in self.trace.preorder(root) {
            siblings.truncate(depth);
            siblings.last_mut().into_iter().for_each(|count| *count -= 1);
            let mut line = String::new();
            if let Some((&own, above)) = siblings.split_last() {
                line.extend(
                    above.iter().take(MAX_INDENT).map(|&it| if it > 0 { trunk } else { "   " }),
                );
                line += if own > 0 { branch } else { last_branch };
                line.extend((above.len() > MAX_INDENT).then(|| format!("[{depth}] ")));
            }
            let (name, detail) = self.label(node);
            lines.push(format!("{line}{name} {detail}").trim_end().to_owned());
            if let Fate::Children(children) = &self.trace.nodes[node].fate {
                siblings.push(children.len());
            }
        }
        lines
    }

    /// A node's symbol, and what else there is to know once it has left the stack.
    pub(in crate::workbench) fn label(&self, node: usize) -> (&str, String) {
        let node = &self.trace.nodes[node];
        let detail = match (&node.fate, node.symbol) {
            (Fate::Children(children), _) if children.is_empty() => "→ ε".to_owned(),
            (Fate::Missing, _) => "(missing)".to_owned(),
            (&Fate::Word(word), Symbol::Token(token))
                if self.plain.grammar[token].literal.is_none() =>
            {
                format!("`{}`", shorten(&self.text[self.trace.words[word].span.clone()], 40))
            }
            _ => String::new(),
        };
        (self.plain.show(node.symbol), detail)
    }

    /// How many symbols the JSON has, with a whole stack and the rest of the input at each step.
    pub(super) fn json_size(&self) -> usize {
        let height = |step: &Step| step.top.map_or(0, |node| self.trace.nodes[node].height);
        self.trace.steps.iter().map(|step| height(step) + self.trace.words.len() - step.at).sum()
    }

    /// Writes one step at a time, since all of them together can be large.
    pub(super) fn print_json(&self) -> Result<(), Failure> {
        let (plain, trace, mut out) = (self.plain, self.trace, stdout());
        let input = Vec::from_iter(trace.words.iter().map(|word| match word.token {
            TokenId::UNKNOWN => &self.text[word.span.clone()],
            token => plain.key(Symbol::Token(token)),
        }));
        write!(out, "{{\"steps\":[")?;
        for (index, step) in trace.steps.iter().enumerate() {
            let stack = trace.stack(step.top).map(|node| plain.key(trace.nodes[node].symbol));
            let mut stack = Vec::from_iter(stack.chain(["$"]));
            stack.reverse();
            let value = json!({ "stack": stack, "input": input[step.at..], "action": action_name(&step.action) });
            write!(out, "{}\n{value}", if index > 0 { "," } else { "" })?;
        }
        let output = |step: &Step| step.action.production().map(|it| production_json(plain, it));
        let outputs = serde_json::Value::from_iter(trace.steps.iter().map(output));
        writeln!(out, "\n],\"productions\":{outputs},\"accepted\":{}}}", trace.is_accepted())?;
        Ok(out.flush()?)
    }
}

fn action_name(action: &Action) -> &'static str {
    match action {
        Action::Derive(_) => "derive",
        Action::Match => "match",
        Action::SkipInput => "skip-input",
        Action::SkipTop => "skip-top",
        Action::Mismatch => "mismatch",
        Action::Undo(_) => "backtrack",
        Action::Shift => "shift",
        Action::Reduce(_) => "reduce",
        Action::Accept => "accept",
        Action::End => "end",
        Action::Reject => "reject",
        Action::Conflict(_) => "conflict",
    }
}

/// The first symbols, and a mark if there are more.
fn window<'a>(mut symbols: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut shown = Vec::from_iter(symbols.by_ref().take(WINDOW));
    shown.extend(symbols.next().map(|_| "…"));
    shown
}

fn window_backwards<'a>(symbols: impl Iterator<Item = &'a str>) -> String {
    Vec::from_iter(window(symbols).into_iter().rev()).join(" ")
}
