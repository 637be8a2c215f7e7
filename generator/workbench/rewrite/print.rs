//! Writes a rewritten grammar in the notation that it came in, so that it can be read back.

use std::collections::HashSet;

use unicode_width::UnicodeWidthStr;

use super::Rewritten;
use crate::emit::notation;
use crate::grammar::{Grammar, Notation};
use crate::lower::{self, Claim, Kind, NonterminalId, Production};
use crate::read;
use crate::workbench::plain::{START, Symbol};

/// A longer rule gets a line for each alternative.
const LINE: usize = 100;

const LL1_HEADER: &str = "\
// Rewritten to plain productions. Labels, node names, actions, messages, guards and precedence are
// left out, so it may derive more than the parser of the written grammar accepts.
";

impl Rewritten {
    pub(in crate::workbench) fn show(&self, grammar: &Grammar) -> String {
        let rules = self.rules.order.iter().map(|&id| (id, &self.rules.bnf[id].productions[..]));
        let rules = Printer::new(grammar, self).rules(rules);
        match grammar.notation {
            Notation::Textbook => rules,
            Notation::Ll1 => {
                let tokens = read::lexical_declarations(&grammar.source);
                let tokens = String::from_iter(tokens.iter().flat_map(|it| [it, "\n"]));
                format!("{LL1_HEADER}\n{tokens}\n{rules}")
            }
        }
    }

    pub(super) fn show_steps(&self, grammar: &Grammar) -> String {
        if self.steps.is_empty() {
            return "// There is no left recursion, and no common prefix.\n\n".to_owned();
        }
        let (printer, mut text) = (Printer::new(grammar, self), String::new());
        for (number, step) in (1..).zip(&self.steps) {
            let changed = step.changed.iter().filter(|it| !it.1.is_empty());
            let rules = printer.rules(changed.map(|(id, productions)| (*id, &productions[..])));
            text += &format!("// Step {number}. {}\n", step.title);
            text.extend(rules.lines().map(|line| format!("//     {line}\n")));
            text += "\n";
        }
        text
    }
}

struct Printer<'a> {
    grammar: &'a Grammar,
    names: &'a [String],
    /// The same names, for look-up.
    taken: HashSet<&'a str>,
    entries: HashSet<NonterminalId>,
}

impl<'a> Printer<'a> {
    fn new(grammar: &'a Grammar, Rewritten { rules, .. }: &'a Rewritten) -> Self {
        let taken = rules.names.iter().map(String::as_str).collect();
        let entries = rules.bnf.entries.iter().copied().collect();
        Self { grammar, names: &rules.names, taken, entries }
    }

    fn rules(&self, rules: impl Iterator<Item = (NonterminalId, &'a [Production])>) -> String {
        rules.map(|(id, productions)| self.rule(id, productions)).collect()
    }

    fn rule(&self, id: NonterminalId, productions: &[Production]) -> String {
        let (sign, end) = match self.grammar.notation {
            Notation::Textbook => ("->", ""),
            Notation::Ll1 => ("=", ";"),
        };
        let modifier = if id != START && self.entries.contains(&id) { "pub " } else { "" };
        let head = format!("{modifier}{} {sign}", self.names[id.index()]);
        let bodies = Vec::from_iter(productions.iter().map(|it| self.body(it)));
        let is_long = head.len() + bodies.iter().map(|it| it.len() + 3).sum::<usize>() > LINE;
        let indent = " ".repeat(head.width().min(LINE) - 1);
        let bar = if is_long { format!("\n{indent}| ") } else { " | ".to_owned() };
        format!("{head} {}{end}\n", bodies.join(&bar))
    }

    fn body(&self, production: &Production) -> String {
        let words = Vec::from_iter(production.symbols.iter().map(|it| self.symbol(it)));
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    fn symbol(&self, symbol: &lower::Symbol) -> String {
        let word = match (Symbol::of(symbol), self.grammar.notation) {
            (Symbol::Nonterminal(id), _) => self.names[id.index()].clone(),
            (Symbol::Token(id), Notation::Ll1) => notation::token(self.grammar, id),
            (Symbol::Token(id), Notation::Textbook) => self.terminal(&self.grammar[id].name.text),
        };
        let is_preferred = matches!(symbol.kind, Kind::Token(_, Claim::Preferred(_)));
        if is_preferred { format!("@prefer {word}") } else { word }
    }

    /// Quotes all that the textbook reader might take for something else.
    fn terminal(&self, text: &str) -> String {
        let is_rule = |c: char| self.taken.contains(&*c.to_string());
        let is_word = text.chars().all(|c| c.is_ascii_alphanumeric() && !is_rule(c) || c == '_');
        let is_mark = text.chars().all(|c| c.is_ascii_punctuation() && !"'\"|".contains(c));
        let is_reserved = self.taken.contains(text) || ["eps", "epsilon", "//"].contains(&text);
        if (is_word || is_mark) && !is_reserved {
            return text.to_owned();
        }
        let escape = |c: char| match c {
            ' ' | '“' | '”' => c.escape_unicode().to_string(),
            '\'' => c.to_string(),
            _ => c.escape_debug().to_string(),
        };
        format!("\"{}\"", String::from_iter(text.chars().map(escape)))
    }
}
