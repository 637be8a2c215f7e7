//! Lowers EBNF to plain productions.
//!
//! ```text
//! x?          O -> x | ε
//! x*          L -> x L | ε
//! x*?         L -> ε | x L
//! x ++ ","    P -> x T       T -> , P | ε
//! ```

mod aliases;
mod bnf;
mod production;

pub(crate) use aliases::add_aliases;
pub(crate) use bnf::*;

use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Expr, ExprKind, Grammar, RuleId, TokenId, Version, Versions};
use crate::sorted::SortedSet;

/// The alternatives that end in a `Kind::Close`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Closing {
    Nodes,
    /// Also those of the inline rules that have a value.
    NodesAndValues,
    /// For the coverage of a grammar's tests.
    #[cfg(feature = "cli")]
    All,
}

pub(crate) fn lower(grammar: &Grammar) -> Bnf {
    lower_closing(grammar, Closing::Nodes)
}

pub(crate) fn lower_closing(grammar: &Grammar, closing: Closing) -> Bnf {
    let mut bnf = Bnf { entries: grammar.entries().map(Into::into).collect(), ..Bnf::default() };
    // The versions come before all groups, so that the index of each is also its nonterminal's.
    let versions = &Versions::of(grammar);
    for &Version { rule, .. } in &versions.all {
        let written = &grammar[rule];
        bnf.add(Nonterminal {
            rule,
            role: Role::Rule,
            span: written.name.span,
            parameters: 0,
            is_ordered: written.is_ordered,
            productions: Vec::new(),
        });
    }

    for (index, Version { rule, setting }) in versions.all.iter().enumerate() {
        let closes = match closing {
            Closing::Nodes => !grammar[*rule].is_inline,
            Closing::NodesAndValues => !grammar[*rule].is_inline || grammar.has_value(*rule),
            #[cfg(feature = "cli")]
            Closing::All => true,
        };
        let mut lowering =
            Lowering { grammar, versions, bnf: &mut bnf, rule: *rule, setting, closes };
        for &alternative in &grammar[*rule].alternatives {
            if lowering.derives(&grammar[alternative].body) {
                let production = lowering.alternative(alternative);
                lowering.bnf[NonterminalId::new(index)].productions.push(production);
            }
        }
    }
    drop_final_ends(&mut bnf);
    bnf
}

/// A `$` says nothing new where it ends a rule that is only ever an entry point.
fn drop_final_ends(bnf: &mut Bnf) {
    let symbols = bnf.nonterminals.iter().flat_map(Nonterminal::symbols);
    let called = SortedSet::from_iter(symbols.filter_map(Symbol::target));
    for id in (0..bnf.nonterminals.len()).map(NonterminalId::new) {
        if bnf[id].role != Role::Rule || called.contains(&id) {
            continue;
        }
        for production in &mut bnf[id].productions {
            if let Some(last) = production.symbols.iter().rposition(|symbol| !symbol.is_marker())
                && production.symbols[last].is_end()
            {
                production.symbols.remove(last);
            }
        }
    }
}

/// Adds the groups and guards of one version of a rule, and leaves out what its flags rule out.
struct Lowering<'a> {
    grammar: &'a Grammar,
    versions: &'a Versions,
    setting: &'a [bool],
    bnf: &'a mut Bnf,
    rule: RuleId,
    /// Its alternatives end in a `Kind::Close`.
    closes: bool,
}

impl Lowering<'_> {
    fn alternative(&mut self, id: AlternativeId) -> Production {
        let grammar = self.grammar;
        let mut production = self.production(&grammar[id].body);
        if self.closes {
            production = production.then(Kind::Close(id, Mark::Before(0)));
        }
        if grammar[id].error.is_some() {
            production = production.then(Kind::Report(id, Mark::Before(0)));
        }
        production
    }

    fn derives(&self, expr: &Expr) -> bool {
        self.versions.derives(expr, self.setting)
    }

    fn production(&mut self, expr: &Expr) -> Production {
        let mut symbols = Vec::new();
        self.append(expr, &mut symbols);
        Production { symbols, span: expr.span }
    }

    /// A production for each of the expression's choices, or one for all of it.
    fn choices(&mut self, expr: &Expr) -> Vec<Production> {
        match &expr.kind {
            ExprKind::Choice(choices) => {
                let open = Vec::from_iter(choices.iter().filter(|choice| self.derives(choice)));
                open.into_iter().map(|choice| self.production(choice)).collect()
            }
            ExprKind::Labelled { item, .. } => self.choices(item),
            ExprKind::AnyToken { except } => {
                let read = |token| empty(expr.span).then(Kind::Token(token, Claim::Plain));
                self.grammar.tokens_except(except).into_iter().map(read).collect()
            }
            _ => vec![self.production(expr)],
        }
    }

    fn append(&mut self, expr: &Expr, symbols: &mut Vec<Symbol>) {
        let span = expr.span;
        let mut kind = match &expr.kind {
            ExprKind::Labelled { item, .. } => return self.append(item, symbols),
            ExprKind::Sequence(parts) => {
                for part in parts {
                    self.append(part, symbols);
                }
                return;
            }
            ExprKind::Token { token, prefer } => {
                Kind::Token(*token, prefer.map_or(Claim::Plain, Claim::Preferred))
            }
            ExprKind::Rule(rule, flags) => {
                call(NonterminalId::new(self.versions.called(*rule, flags, self.setting)))
            }
            ExprKind::Condition { .. } => return,
            ExprKind::Optional { item, .. }
            | ExprKind::Repeat { item, .. }
            | ExprKind::Guard { body: item, .. }
                if !self.derives(item) =>
            {
                return;
            }
            // With no separator there is no second round.
            ExprKind::Repeat { item, separator: Some(separator), at_least_one, .. }
                if !self.derives(separator) =>
            {
                let choices = self.choices(item);
                call(if *at_least_one {
                    self.group(choices, span)
                } else {
                    self.option(choices, expr)
                })
            }
            ExprKind::Spacing(spacing) => Kind::Spacing(*spacing),
            ExprKind::Hook(call) => Kind::Hook(*call),
            ExprKind::End => Kind::Token(TokenId::END, Claim::Plain),
            ExprKind::Choice(_) | ExprKind::AnyToken { .. } => {
                let choices = self.choices(expr);
                call(self.group(choices, span))
            }
            ExprKind::Optional { item, .. } => {
                let choices = self.choices(item);
                call(self.option(choices, expr))
            }
            ExprKind::Repeat { item, separator, at_least_one: true, .. } => {
                call(self.nonempty_list(item, separator.as_deref(), expr))
            }
            ExprKind::Repeat { item, separator: None, .. } => call(self.list(item, expr)),
            ExprKind::Repeat { item, separator: Some(separator), .. } => {
                let list = self.nonempty_list(item, Some(separator), expr);
                call(self.option(vec![empty(span).then(call(list))], expr))
            }
            ExprKind::Guard { negated, body } => {
                let choices = self.choices(body);
                let body = self.group(choices, span);
                self.guard(*negated, Condition::Derives(body))
            }
            ExprKind::Predicate(call) => self.guard(call.negated, Condition::Hook(call.hook)),
        };

        // A guard decides between productions, so in the middle of one it needs its own.
        if matches!(kind, Kind::Guard(_)) && !symbols.iter().all(Symbol::is_marker) {
            kind = call(self.group(vec![empty(span).then(kind)], span));
        }
        symbols.push(Symbol { kind, span });
    }

    fn option(&mut self, choices: Vec<Production>, whole: &Expr) -> NonterminalId {
        self.group(or_nothing(choices, whole), whole.span)
    }

    fn list(&mut self, element: &Expr, whole: &Expr) -> NonterminalId {
        let list = self.group(Vec::new(), whole.span);
        let rounds = self.choices(element).iter().map(|choice| choice.then(call(list))).collect();
        self.bnf[list].productions = or_nothing(rounds, whole);
        list
    }

    fn nonempty_list(
        &mut self,
        element: &Expr,
        separator: Option<&Expr>,
        whole: &Expr,
    ) -> NonterminalId {
        let list = self.group(Vec::new(), whole.span);
        let more = self.group(Vec::new(), whole.span);
        let element = self.production(element);
        let before_next = match separator {
            Some(separator) => self.production(separator),
            // The guards of an element also decide whether the loop goes on.
            None => {
                let markers = element.leading_markers().iter();
                let symbols =
                    markers.filter(|it| !matches!(it.kind, Kind::Hook(_))).cloned().collect();
                Production { symbols, span: element.span }
            }
        };

        self.bnf[list].productions = vec![element.then(call(more))];
        self.bnf[more].productions = or_nothing(vec![before_next.then(call(list))], whole);
        list
    }

    fn group(&mut self, productions: Vec<Production>, span: Span) -> NonterminalId {
        let group = self.bnf[NonterminalId::from(self.rule)].derived(Role::Group, 0, productions);
        self.bnf.add(Nonterminal { span, ..group })
    }

    fn guard(&mut self, negated: bool, condition: Condition) -> Kind {
        let id = GuardId::new(self.bnf.guards.len());
        self.bnf.guards.push(Guard { negated, condition });
        Kind::Guard(id)
    }
}

/// Adds the empty production of an option or loop, where its turn comes.
fn or_nothing(mut productions: Vec<Production>, whole: &Expr) -> Vec<Production> {
    let position = if whole.is_lazy() { 0 } else { productions.len() };
    productions.insert(position, empty(whole.span));
    productions
}

/// A call that hands over no marks.
pub(crate) fn call(target: NonterminalId) -> Kind {
    Kind::Call(target, Vec::new())
}

pub(crate) fn empty(span: Span) -> Production {
    Production { symbols: Vec::new(), span }
}
