//! Lowers EBNF to plain productions.
//!
//! ```text
//! x?          O -> x | ε
//! x*          L -> x L | ε
//! x ++ ","    P -> x T       T -> , P | ε
//! ```

mod aliases;
mod bnf;
mod production;

pub(crate) use aliases::add_aliases;
pub(crate) use bnf::*;

use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Expr, ExprKind, Grammar, RuleId};

pub(crate) fn lower(grammar: &Grammar) -> Bnf {
    let mut bnf = Bnf { entries: grammar.entries().map(Into::into).collect(), ..Bnf::default() };
    for (rule, written) in grammar.rules() {
        let span = written.name.span;
        bnf.add(Nonterminal {
            rule,
            role: Role::Rule,
            span,
            parameters: 0,
            productions: Vec::new(),
        });
    }
    for (rule, written) in grammar.rules() {
        let mut lowering = Lowering { bnf: &mut bnf, rule };
        let productions = written.alternatives.iter().map(|&id| lowering.alternative(grammar, id));
        bnf[NonterminalId::from(rule)].productions = productions.collect();
    }
    bnf
}

struct Lowering<'a> {
    bnf: &'a mut Bnf,
    rule: RuleId,
}

impl Lowering<'_> {
    fn alternative(&mut self, grammar: &Grammar, id: AlternativeId) -> Production {
        let mut production = self.production(&grammar[id].body);
        if !grammar[self.rule].is_inline {
            production = production.then(Kind::Close(id, Mark::Before(0)));
        }
        if grammar[id].error.is_some() {
            production = production.then(Kind::Report(id, Mark::Before(0)));
        }
        production
    }

    fn production(&mut self, expr: &Expr) -> Production {
        let mut symbols = Vec::new();
        self.append(expr, &mut symbols);
        Production { symbols, span: expr.span }
    }

    fn append(&mut self, expr: &Expr, symbols: &mut Vec<Symbol>) {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Token { token, prefer } => {
                Kind::Token(*token, prefer.map_or(Claim::Plain, Claim::Preferred))
            }
            ExprKind::Rule(rule) => call((*rule).into()),
            ExprKind::Labelled { item, .. } => return self.append(item, symbols),
            ExprKind::Sequence(items) => {
                return items.iter().for_each(|item| self.append(item, symbols));
            }
            ExprKind::Choice(_) => {
                let productions = self.choices(expr);
                call(self.group(span, productions))
            }
            ExprKind::Optional(item) => {
                let mut productions = self.choices(item);
                productions.push(empty(span));
                call(self.group(span, productions))
            }
            ExprKind::Repeat { item, separator: None, at_least_one: false } => {
                let list = self.group(span, Vec::new());
                let items = self.choices(item).into_iter().map(|it| it.then(call(list)));
                self.bnf[list].productions = items.chain([empty(span)]).collect();
                call(list)
            }
            ExprKind::Repeat { item, separator, at_least_one } => {
                let list = self.nonempty_list(item, separator.as_deref(), span);
                let optional = || vec![empty(span).then(call(list)), empty(span)];
                call(if *at_least_one { list } else { self.group(span, optional()) })
            }
            ExprKind::Guard { negated, body } => {
                let productions = self.choices(body);
                let body = self.group(span, productions);
                self.guard(*negated, Condition::Derives(body))
            }
            ExprKind::Predicate { negated, function } => {
                self.guard(*negated, Condition::Function(function.text.clone()))
            }
        };
        // A guard decides between productions, so in the middle of one it needs its own.
        if matches!(kind, Kind::Guard(_)) && !symbols.iter().all(Symbol::is_marker) {
            let guarded = self.group(span, vec![empty(span).then(kind)]);
            return symbols.push(Symbol { kind: call(guarded), span });
        }
        symbols.push(Symbol { kind, span });
    }

    fn nonempty_list(
        &mut self,
        item: &Expr,
        separator: Option<&Expr>,
        span: Span,
    ) -> NonterminalId {
        let (list, more) = (self.group(span, Vec::new()), self.group(span, Vec::new()));
        let item = self.production(item);
        let mut again = separator.map_or(empty(item.span), |separator| self.production(separator));
        // The guards of an item also decide whether the loop goes on.
        if separator.is_none() {
            again.symbols.extend(item.symbols.iter().take_while(|it| it.is_marker()).cloned());
        }
        self.bnf[more].productions = vec![again.then(call(list)), empty(span)];
        self.bnf[list].productions = vec![item.then(call(more))];
        list
    }

    fn choices(&mut self, expr: &Expr) -> Vec<Production> {
        match &expr.kind {
            ExprKind::Choice(choices) => choices.iter().map(|it| self.production(it)).collect(),
            ExprKind::Labelled { item, .. } => self.choices(item),
            _ => vec![self.production(expr)],
        }
    }

    fn group(&mut self, span: Span, productions: Vec<Production>) -> NonterminalId {
        self.bnf.add(Nonterminal {
            rule: self.rule,
            role: Role::Group,
            span,
            parameters: 0,
            productions,
        })
    }

    fn guard(&mut self, negated: bool, condition: Condition) -> Kind {
        self.bnf.guards.push(Guard { negated, condition });
        Kind::Guard(GuardId::new(self.bnf.guards.len() - 1))
    }
}

/// A call that hands over no marks.
pub(crate) fn call(target: NonterminalId) -> Kind {
    Kind::Call(target, Vec::new())
}

pub(crate) fn empty(span: Span) -> Production {
    Production { symbols: Vec::new(), span }
}
