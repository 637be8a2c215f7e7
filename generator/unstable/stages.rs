//! The lowered grammar, the rewritten grammar and the decisions, as text.
//!
//! ```text
//! sum.tail1($0)
//!   1 -> "+" @1 Number {close term from @1} {close add from $0} sum.tail1($0)
//!   2 -> ε
//! ```
//!
//! A nonterminal that the author did not write is named after its rule and its role. Markers stand
//! in braces. `@0` is a mark that is set where it stands, and `$0` is one that the caller hands over.

use std::collections::BTreeSet;

use crate::analyse::{Choice, Decision, Lookahead, TokenSet};
use crate::conflict::{ConflictKind, Rewritten, Verdict};
use crate::diagnostic::{Diagnostic, Source, Sources};
use crate::grammar::{Grammar, Origin, TokenId};
use crate::hash::HashMap;
use crate::lower::{
    Bnf, Claim, Condition, GuardId, Kind, Mark, NonterminalId, Production, Role, Symbol,
};
use crate::rewrite::Resolved;
use crate::{pipeline, read};

/// Shows what each stage makes of a grammar. Of one that rewriting refuses, it shows the lowered
/// grammar and the errors. Fails with the errors of a grammar that cannot be lowered.
pub fn stages(text: &str) -> Result<String, String> {
    let show_errors = |errors: &[Diagnostic]| Source::new("grammar", text).short(errors);
    let mut diagnostics = Vec::new();
    let Some(loaded) =
        pipeline::load(&Sources::new("grammar", text), read::Options::default(), &mut diagnostics)
    else {
        return Err(show_errors(&diagnostics));
    };
    let grammar = &loaded.grammar;

    let bnf = pipeline::lower_grammar(&loaded);
    let lowered = Printer::new(grammar, &bnf).nonterminals();
    let mut dump = section("lowered", &lowered);

    match pipeline::rewrite_grammar(grammar, bnf) {
        Ok(Rewritten { verdict, .. }) if has_ambiguity(&verdict) => {
            dump += &section("refused", &show_errors(&verdict.diagnostics(grammar)));
        }
        Ok(Rewritten { resolved, .. }) => {
            let printer = Printer::new(grammar, &resolved.bnf);
            let rewritten = printer.nonterminals();
            if rewritten != lowered {
                dump += &section("rewritten", &rewritten);
            }
            dump += &section("decisions", &printer.decisions(&resolved));
        }
        Err(errors) => dump += &section("refused", &show_errors(&errors)),
    }
    Ok(dump)
}

/// The indented body under its title, or nothing if there is no body.
fn section(title: &str, body: &str) -> String {
    if body.is_empty() {
        return String::new();
    }
    let mut text = format!("{title}\n");
    for line in body.lines() {
        text += &format!("  {line}\n");
    }
    text
}

struct Printer<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    names: Vec<String>,
}

impl<'a> Printer<'a> {
    /// Rewrites only append nonterminals, so each has the same name in every stage.
    fn new(grammar: &'a Grammar, bnf: &'a Bnf) -> Self {
        let mut names = Vec::new();
        let mut counts = HashMap::default();
        for (id, nonterminal) in bnf.nonterminals() {
            let rule = &grammar[nonterminal.rule].name.text;
            if id == NonterminalId::from(nonterminal.rule) {
                names.push(rule.clone());
                continue;
            }
            let role = match nonterminal.role {
                Role::Rule => "copy",
                Role::Operand(_) => "operand",
                Role::Group => "group",
                Role::Seed => "seed",
                Role::Tail => "tail",
                Role::Alias(_) => "alias",
                Role::Hook(_) => "hook",
                Role::Spacing(_) => "spacing",
            };
            let count = counts.entry((nonterminal.rule, role)).or_insert(0);
            *count += 1;
            names.push(format!("{rule}.{role}{count}"));
        }
        Self { grammar, bnf, names }
    }

    /// Those that the entries reach. Productions are numbered where there is a choice.
    fn nonterminals(&self) -> String {
        let mut text = String::new();
        for id in self.bnf.reachable() {
            let parameters = Vec::from_iter((0..self.bnf[id].parameters).map(Mark::Parameter));
            let head = self.call(id, &parameters);
            if let [only] = &self.bnf[id].productions[..] {
                text += &format!("{head} -> {}\n", self.production(only));
                continue;
            }
            text += &format!("{head}\n");
            for (index, production) in self.bnf[id].productions.iter().enumerate() {
                text += &format!("  {} -> {}\n", index + 1, self.production(production));
            }
        }
        text
    }

    fn production(&self, production: &Production) -> String {
        let used_marks = BTreeSet::from_iter(production.symbols.iter().flat_map(Symbol::marks));
        let mut words = Vec::new();
        for (position, symbol) in production.symbols.iter().enumerate() {
            let here = Mark::Before(position);
            if used_marks.contains(&here) {
                words.push(mark_name(here));
            }
            words.push(self.symbol(symbol));
        }
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    fn symbol(&self, symbol: &Symbol) -> String {
        match symbol.kind {
            Kind::Token(token, Claim::Plain) => self.token(token),
            Kind::Token(token, Claim::Soft) => format!("soft({})", self.token(token)),
            Kind::Token(token, Claim::Preferred(_)) => format!("prefer({})", self.token(token)),
            Kind::Call(target, ref marks) => self.call(target, marks),
            Kind::Close(alternative, mark) => {
                let node = self.grammar.node_name(alternative);
                format!("{{close {node} from {}}}", mark_name(mark))
            }
            Kind::Report(alternative, mark) => {
                let node = self.grammar.node_name(alternative);
                format!("{{report {node} from {}}}", mark_name(mark))
            }
            Kind::Merge(token, count) => format!("{{merge {count} as {}}}", self.token(token)),
            Kind::Hook(call) => self.grammar.written_call(call),
            Kind::Spacing(spacing) => spacing.written().to_owned(),
            Kind::Guard(guard) => self.guard(guard),
            Kind::Operator(operand, level) => {
                format!("{{operator of {} at level {level}}}", self.name(operand))
            }
            Kind::Yield(operand, level) => {
                format!("{{no operator of {} from level {level}}}", self.name(operand))
            }
            Kind::Unchained(level) => format!("{{unchained at level {level}}}"),
        }
    }

    fn call(&self, target: NonterminalId, marks: &[Mark]) -> String {
        if marks.is_empty() {
            return self.name(target).to_owned();
        }
        let marks = Vec::from_iter(marks.iter().copied().map(mark_name));
        format!("{}({})", self.name(target), marks.join(", "))
    }

    fn guard(&self, id: GuardId) -> String {
        let guard = &self.bnf[id];
        let word = if guard.negated { "unless" } else { "if" };
        match &guard.condition {
            Condition::Derives(body) => format!("{{{word} {}}}", self.name(*body)),
            Condition::Hook(hook) => format!("{{{word} {}()}}", self.grammar[*hook].name.text),
        }
    }

    /// Those of the nonterminals that have a choice, each in the order in which it is tried.
    fn decisions(&self, resolved: &Resolved) -> String {
        let mut text = String::new();
        for id in self.bnf.reachable() {
            if self.bnf[id].productions.len() > 1
                && let Some(decision) = &resolved.decisions[id.index()]
            {
                text += &section(self.name(id), &self.decision(id, decision));
            }
        }
        text
    }

    fn decision(&self, id: NonterminalId, decision: &Decision) -> String {
        let mut text = String::new();
        for choice in &decision.choices {
            let tokens = self.tokens(&choice.on);
            let condition = self.condition(id, choice);
            text += &format!("{} on {tokens}{condition}\n", choice.production + 1);
        }
        if let Some(default) = decision.default {
            text += &format!("{} by default\n", default + 1);
        }
        text
    }

    fn condition(&self, id: NonterminalId, choice: &Choice) -> String {
        let spacing = choice.spacing.map(|spacing| format!(", {}", spacing.written()));
        let lookahead = match &choice.lookahead {
            Some(Lookahead::Peek(paths)) => {
                let paths = Vec::from_iter(paths.iter().map(|path| self.path(path)));
                format!(", before {}", paths.join(" or "))
            }
            Some(Lookahead::Far { .. }) => ", if it leads to a whole parse".to_owned(),
            None if self.bnf[id].productions[choice.production].is_guarded() => {
                ", if its guards hold".to_owned()
            }
            None => String::new(),
        };
        spacing.unwrap_or_default() + &lookahead
    }

    fn path(&self, path: &[TokenSet]) -> String {
        let sets = Vec::from_iter(path.iter().map(|tokens| self.tokens(tokens)));
        sets.join(" ")
    }

    fn tokens(&self, tokens: &TokenSet) -> String {
        let names = Vec::from_iter(tokens.iter().map(|token| self.token(token)));
        match &names[..] {
            [only] => only.clone(),
            _ => format!("[{}]", names.join(" ")),
        }
    }

    fn token(&self, id: TokenId) -> String {
        let token = &self.grammar[id];
        if id == TokenId::END {
            "$".to_owned()
        } else if token.origin == Origin::Literal {
            format!("{:?}", token.name.text)
        } else {
            token.name.text.clone()
        }
    }

    fn name(&self, id: NonterminalId) -> &str {
        &self.names[id.index()]
    }
}

fn mark_name(mark: Mark) -> String {
    match mark {
        Mark::Parameter(index) => format!("${index}"),
        Mark::Before(position) => format!("@{position}"),
    }
}

fn has_ambiguity(verdict: &Verdict) -> bool {
    verdict.conflicts.iter().any(|conflict| conflict.kind == ConflictKind::Ambiguity)
}
