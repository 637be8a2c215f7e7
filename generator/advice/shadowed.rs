//! Warns of an alternative in an ordered rule whose every sentence an earlier one has too.
//!
//! ```text
//! @ordered v = path | name;      path = Name ++ ".";      name = Name | Name "." Name;
//! ```
//!
//! The proof is that the earlier alternatives derive the later one's symbols. If they do not, a call
//! among those is expanded, and each of the results must be derived: here `Name` and `Name . Name`.
//! An operator is held against the earlier operators in the same way, from after its left operand.

use super::dead::NEVER_TAKEN;
use super::preferences::preferences;
use crate::analyse::{Sets, TokenSet, graph, left_corners};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Fixity, Grammar, TokenId};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, Item, Kind, NonterminalId, Production, Role, Symbol, lower};
use crate::sorted::SortedSet;

/// How many calls are expanded for one alternative.
const MAX_EXPANSIONS: usize = 12;
/// Steps for one grammar. Past them nothing more is proved.
const MAX_STEPS: usize = 200_000;

/// A token or a call, wherever it was written.
#[derive(Clone, Copy, PartialEq)]
enum Letter {
    Token(TokenId),
    Call(NonterminalId),
}

/// Earley's item: a place in a production, which began at `origin`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Progress {
    item: Item,
    /// Nothing for one of the earlier alternatives.
    origin: Option<usize>,
    position: usize,
}

struct Prover<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    /// A `@prefer` overrules the order, so nothing is proved about these tokens.
    preferred: TokenSet,
    /// A `none` level takes sentences from its rule.
    has_none_level: bool,
    /// A precedence line overrules the order of operators.
    has_levels: bool,
    /// The nonterminals that may begin with a guard, which overrules the order too.
    guarded: HashSet<NonterminalId>,
    steps: usize,
}

pub(super) fn shadowed_alternatives(grammar: &Grammar) -> Vec<Diagnostic> {
    if !grammar.rules.iter().any(|rule| rule.is_ordered) {
        return Vec::new();
    }
    let bnf = &lower(grammar);
    let sets = &Sets::new(bnf);
    let corners = left_corners(bnf, sets);
    let families = graph::components(&corners);

    let mut guarded = HashSet::default();
    for family in &families {
        let is_guarded = |&id: &NonterminalId| {
            bnf[id].productions.iter().any(Production::is_guarded)
                || corners[id.index()].iter().any(|corner| guarded.contains(corner))
        };
        if family.iter().any(is_guarded) {
            guarded.extend(family);
        }
    }
    let mut prover = Prover {
        bnf,
        sets,
        preferred: preferences(grammar).iter().map(|preference| preference.token).collect(),
        has_none_level: grammar.precedence.iter().any(|level| level.fixity == Fixity::None),
        has_levels: !grammar.precedence.is_empty(),
        guarded,
        steps: 0,
    };

    let mut warnings = Vec::new();
    for family in &families {
        // Rules that are left-recursive through each other choose from the inside out.
        if let [id] = family[..]
            && grammar[bnf[id].rule].is_ordered
            // What one setting of the flags shadows, another may need.
            && grammar[bnf[id].rule].flags.is_empty()
            && !prover.guarded.contains(&id)
        {
            warnings.extend(prover.warnings(id));
        }
    }
    warnings
}

impl Prover<'_> {
    fn warnings(&mut self, id: NonterminalId) -> Vec<Diagnostic> {
        let nonterminal = &self.bnf[id];
        let mut warnings = Vec::new();
        let mut earlier_tokens = TokenSet::default();
        for (index, production) in nonterminal.productions.iter().enumerate() {
            let first = self.sets.first_of(&production.symbols);
            // The way out of an option or a loop has no text of its own.
            let is_written = nonterminal.role == Role::Rule || production.span != nonterminal.span;
            if is_written
                && !(self.has_levels && production.head_target() == Some(id))
                && first.iter().all(|token| earlier_tokens.contains(token))
                && let Some(earlier) = self.cover(id, index)
            {
                let mut warning = Diagnostic::warning(NEVER_TAKEN).at(production.span);
                for earlier in earlier {
                    warning =
                        warning.label(nonterminal.productions[earlier].span, "this comes first");
                }
                let note = "the rule is ordered, and what comes first matches all that this does";
                warnings.push(warning.note(note));
            }
            earlier_tokens.add_all(&first);
        }
        warnings
    }

    /// Earlier productions that together derive all that the production `later` does.
    fn cover(&mut self, id: NonterminalId, later: usize) -> Option<SortedSet<usize>> {
        let mut cover = SortedSet::new();
        let start = self.choice_point(id, later);
        let mut forms = vec![Vec::from_iter(self.bnf.rest(start).iter().filter_map(letter))];
        let mut expansions = 0;
        while let Some(form) = forms.pop() {
            if form.iter().any(|&letter| self.overrules_order(letter)) {
                return None;
            }
            if let Some(earlier) = self.deriving(id, later, &form) {
                cover.insert(earlier);
                continue;
            }

            expansions += 1;
            let position = form.iter().position(|letter| matches!(letter, Letter::Call(_)))?;
            let (Letter::Call(callee), true) = (form[position], expansions <= MAX_EXPANSIONS)
            else {
                return None;
            };
            for inner in &self.bnf[callee].productions {
                forms.push([&form[..position], &letters(inner), &form[position + 1..]].concat());
            }
        }
        Some(cover)
    }

    /// Where a production is chosen: an operator after its left operand, and any other at its start.
    fn choice_point(&self, id: NonterminalId, production: usize) -> Item {
        let start = Item::start(id, production);
        if self.bnf[id].productions[production].head_target() == Some(id) {
            return start.next();
        }
        start
    }

    /// Operators contend only with each other, and there an infix one goes before a postfix one.
    fn is_tried_before(&self, id: NonterminalId, earlier: usize, later: usize) -> bool {
        let [earlier, later] = [earlier, later].map(|index| &self.bnf[id].productions[index]);
        let is_operator = |production: &Production| production.head_target() == Some(id);
        let is_infix = |production: &Production| {
            is_operator(production) && letters(production).last() == Some(&Letter::Call(id))
        };
        is_operator(earlier) == is_operator(later) && (is_infix(earlier) || !is_infix(later))
    }

    fn overrules_order(&self, letter: Letter) -> bool {
        match letter {
            Letter::Token(token) => self.preferred.contains(token),
            Letter::Call(id) => {
                self.guarded.contains(&id) || self.sets.first(id).intersects(&self.preferred)
            }
        }
    }

    /// A production of `id` before `later` that derives the form. This is Earley's algorithm.
    fn deriving(&mut self, id: NonterminalId, later: usize, form: &[Letter]) -> Option<usize> {
        let mut pending = Vec::new();
        for earlier in (0..later).rev() {
            if self.is_tried_before(id, earlier, later)
                && !self.bnf[id].productions[earlier].has_check()
            {
                let item = self.choice_point(id, earlier);
                pending.push(Progress { item, origin: None, position: 0 });
            }
        }
        let mut seen = HashSet::default();
        // By a call's target and position: who waits for it, and where it can end.
        let mut waiting: HashMap<(NonterminalId, usize), Vec<Progress>> = HashMap::default();
        let mut ends: HashMap<(NonterminalId, usize), Vec<usize>> = HashMap::default();

        while let Some(progress) = pending.pop() {
            self.steps += 1;
            if self.steps > MAX_STEPS {
                return None;
            }
            if !seen.insert(progress) {
                continue;
            }
            let Progress { item, origin, position } = progress;
            let Some(symbol) = self.bnf.rest(item).first() else {
                if let Some(origin) = origin {
                    let call = (item.nonterminal, origin);
                    ends.entry(call).or_default().push(position);
                    pending.extend(waiting[&call].iter().map(|caller| caller.passed_to(position)));
                } else if position == form.len() {
                    return Some(item.production);
                }
                continue;
            };

            match letter(symbol) {
                None => pending.push(progress.passed_to(position)),
                Some(own) if form.get(position) == Some(&own) => {
                    pending.push(progress.passed_to(position + 1));
                }
                Some(_) => {}
            }
            if let Some(callee) = symbol.target()
                && self.may_expand(callee, form.get(position))
            {
                let call = (callee, position);
                waiting.entry(call).or_default().push(progress);
                pending.extend(
                    ends.entry(call).or_default().iter().map(|&end| progress.passed_to(end)),
                );
                for (index, production) in self.bnf[callee].productions.iter().enumerate() {
                    if !self.may_be_unchained(production) && !production.has_check() {
                        let item = Item::start(callee, index);
                        pending.push(Progress { item, origin: Some(position), position });
                    }
                }
            }
        }
        None
    }

    /// Whether the parser takes all that `id` derives, and `id` may stand before the letter `next`.
    fn may_expand(&self, id: NonterminalId, next: Option<&Letter>) -> bool {
        let first = self.sets.first(id);
        let may_begin = match next {
            Some(&Letter::Token(token)) => first.contains(token),
            Some(&Letter::Call(other)) => first.intersects(self.sets.first(other)),
            None => false,
        };
        (may_begin || self.sets.is_nullable(id)) && !self.overrules_order(Letter::Call(id))
    }

    fn may_be_unchained(&self, production: &Production) -> bool {
        self.has_none_level && production.head_target().is_some() && letters(production).len() > 1
    }
}

impl Progress {
    /// After its next symbol, which ends at `position`.
    fn passed_to(self, position: usize) -> Self {
        Self { item: self.item.next(), position, ..self }
    }
}

fn letters(production: &Production) -> Vec<Letter> {
    production.symbols.iter().filter_map(letter).collect()
}

fn letter(symbol: &Symbol) -> Option<Letter> {
    match symbol.kind {
        Kind::Token(token, _) => Some(Letter::Token(token)),
        Kind::Call(id, _) => Some(Letter::Call(id)),
        _ => None,
    }
}
