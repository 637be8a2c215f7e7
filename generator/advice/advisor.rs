//! Chooses a fix for each conflict, among those that a trial has shown to end it.
//!
//! Precedence lines are tried first, then `@prefer`, then `@ordered`, and the first that loses no
//! sentence wins. Each trial compiles the grammar, so there is a budget. When it is spent, one more
//! trial orders the rules of all the conflicts that are left.

use super::fix::{self, Fix, FixKind};
use super::levels::Written;
use super::trial::{Compile, Original, Outcome, Signature, worsened};
use crate::conflict::{Conflict, ConflictKind};
use crate::diagnostic::{Diagnostic, Edit, Span};
use crate::grammar::{Notation, RuleId};
use crate::sorted::sort_by_key;

/// The trials for a grammar may compile this many of its symbols in all, and repeat this many of its
/// steps of look-ahead, within these bounds. A small grammar can be costly to rewrite.
const SYMBOLS_FOR_TRIALS: usize = 8_000;
const STEPS_FOR_TRIALS: usize = 4_000_000;
const MIN_TRIALS: usize = 3;
const MAX_TRIALS: usize = 16;
/// Ordering a rule can bring out a conflict in another, which is then ordered too, this often.
const MAX_ORDERINGS: usize = 3;

pub(super) struct Advice {
    help: String,
    edits: Vec<Edit>,
    note: Option<String>,
    gives_levels: bool,
}

pub(super) struct Advisor<'a> {
    original: Original<'a>,
    written: Written<'a>,
    compile: Compile<'a>,
    conflicts: Vec<Signature>,
    /// One fix often serves many conflicts.
    tried: Vec<Tried>,
    max_trials: usize,
}

struct Tried {
    edits: Vec<Edit>,
    outcome: Option<Outcome>,
}

impl Advice {
    pub(super) fn add_to(self, message: Diagnostic) -> Diagnostic {
        let mut message = message.fix(self.help, self.edits);
        message.notes.extend(self.note);
        message
    }

    fn new(fix: Fix, outcome: &Outcome) -> Self {
        let mut help = fix.help;
        if let Some(lost) = &outcome.lost {
            help = help.replace(fix::LOSES_NOTHING, "");
            help += &format!(", but {lost} becomes a syntax error");
        }
        let mut note = None;
        if outcome.shadows {
            note = Some(
                "in order, an alternative is never taken, so you may want to remove that".into(),
            );
        }
        Self { help, edits: fix.edits, note, gives_levels: fix.kind == FixKind::Precedence }
    }

    /// Whether both ask for the same precedence lines, so that their conflicts have one cause.
    pub(super) fn gives_the_levels_of(&self, other: &Self) -> bool {
        self.gives_levels && self.edits == other.edits
    }
}

impl<'a> Advisor<'a> {
    pub(super) fn new(original: Original<'a>, compile: Compile<'a>) -> Self {
        let written = Written::new(&original.loaded.grammar, original.bnf, original.sets);
        let conflicts = original.rewritten.verdict.conflicts.iter();
        let conflicts = conflicts.map(|conflict| Signature::new(conflict, &[])).collect();
        let size: usize =
            original.bnf.nonterminals.iter().map(|own| 1 + own.symbols().count()).sum();
        let steps = original.rewritten.resolved.steps.max(1);
        let affordable = (SYMBOLS_FOR_TRIALS / size).min(STEPS_FOR_TRIALS / steps);
        let max_trials = affordable.clamp(MIN_TRIALS, MAX_TRIALS);
        Self { original, written, compile, conflicts, tried: Vec::new(), max_trials }
    }

    /// Advice for each conflict. The budget goes to those that come first in the text.
    pub(super) fn advise(&mut self, places: &[Span]) -> Vec<Advice> {
        let conflicts = &self.original.rewritten.verdict.conflicts;
        let mut turns = Vec::from_iter(0..conflicts.len());
        sort_by_key(&mut turns, |&index| places[index].start);
        let mut found = Vec::from_iter(conflicts.iter().map(|_| None));
        for index in turns {
            found[index] = self.best(&conflicts[index]);
        }

        let mut left = Vec::new();
        for (conflict, advice) in conflicts.iter().zip(&found) {
            if advice.is_none() && !left.contains(&conflict.rule) {
                left.push(conflict.rule);
            }
        }
        let ordered = self.ordered_together(&left);

        let mut advice = Vec::new();
        for (conflict, found) in conflicts.iter().zip(found) {
            advice.push(found.unwrap_or_else(|| self.last_resort(conflict, &ordered)));
        }
        advice
    }

    /// Replaces a `@prefer` by the order of the rules that have conflicts without it.
    pub(super) fn instead_of(&mut self, preference: Span) -> Option<Advice> {
        let grammar = &self.original.loaded.grammar;
        if grammar.notation != Notation::Ll1 {
            return None;
        }
        let removal = Edit::remove(&grammar.source, preference);
        let (fix, outcome) = self.order(&[], Some(&removal))?;
        let help = if fix.rules.is_empty() {
            "remove it".to_owned()
        } else {
            format!("remove it, and {}", fix.help)
        };
        Some(Advice::new(Fix { help, ..fix }, &outcome))
    }

    fn best(&mut self, conflict: &Conflict) -> Option<Advice> {
        let grammar = &self.original.loaded.grammar;
        let is_ll1 = grammar.notation == Notation::Ll1;
        let mut fixes = self.written.fixes(conflict.rule);
        if !is_ll1 && !fixes.is_empty() {
            // A `@prefer` would group every operator to the right, on one level.
            return None;
        }
        // Without an ambiguity, all that a `@prefer` can do is to lose sentences.
        if conflict.kind == ConflictKind::Ambiguity {
            fixes.extend(fix::preferences(grammar, conflict));
        }

        let mut flawed = Vec::new();
        for fix in fixes {
            let Some(outcome) = self.trial(&fix) else { continue };
            if !self.ends(conflict, &outcome) {
                continue;
            }
            if outcome.lost.is_none() && !outcome.is_doubtful {
                return Some(Advice::new(fix, &outcome));
            }
            flawed.push((fix, outcome));
        }

        if is_ll1 {
            match self.order(&[conflict.rule], None) {
                Some((fix, outcome)) if outcome.lost.is_none() => {
                    return Some(Advice::new(fix, &outcome));
                }
                Some(lossy) => flawed.push(lossy),
                // `@ordered` has not had its turn, and will have it in the last trial.
                None if self.is_spent() => return None,
                None => {}
            }
        }
        let (fix, outcome) =
            flawed.into_iter().min_by_key(|(_, outcome)| outcome.lost.is_some())?;
        Some(Advice::new(fix, &outcome))
    }

    fn ends(&self, conflict: &Conflict, outcome: &Outcome) -> bool {
        let count = |conflicts: &[Signature]| {
            conflicts.iter().filter(|other| other.rule == conflict.rule).count()
        };
        !Signature::new(conflict, &[]).is_among(&outcome.conflicts)
            && count(&outcome.conflicts) < count(&self.conflicts)
            && worsened(&self.conflicts, &outcome.conflicts).is_empty()
    }

    /// Orders the rules, and any others in which that brings out a conflict.
    fn order(&mut self, rules: &[RuleId], removal: Option<&Edit>) -> Option<(Fix, Outcome)> {
        let mut rules = rules.to_vec();
        for _ in 0..MAX_ORDERINGS {
            let mut fix = self.ordered(&rules);
            fix.edits.extend(removal.cloned());
            sort_by_key(&mut fix.edits, |edit| edit.span);
            let outcome = self.trial(&fix)?;
            if outcome.conflicts.iter().any(|left| rules.contains(&left.rule)) {
                return None;
            }
            let more = worsened(&self.conflicts, &outcome.conflicts);
            if more.is_empty() {
                return Some((fix, outcome));
            }
            rules.extend(more);
        }
        None
    }

    fn ordered(&self, rules: &[RuleId]) -> Fix {
        let ranks_operators = rules.iter().any(|&rule| !self.written.fixes(rule).is_empty());
        fix::ordered(&self.original.loaded.grammar, rules, ranks_operators)
    }

    /// The last trial. Returns those of the rules whose conflicts it ends.
    fn ordered_together(&mut self, rules: &[RuleId]) -> Vec<RuleId> {
        let grammar = &self.original.loaded.grammar;
        if rules.is_empty() || !self.is_spent() || grammar.notation != Notation::Ll1 {
            return Vec::new();
        }
        let outcome = self.original.trial(&self.ordered(rules), self.compile);
        let Some(Outcome { conflicts, lost: None, .. }) = outcome else { return Vec::new() };
        if !worsened(&self.conflicts, &conflicts).is_empty() {
            return Vec::new();
        }
        let mut ended = rules.to_vec();
        ended.retain(|&rule| conflicts.iter().all(|left| left.rule != rule));
        ended
    }

    fn last_resort(&self, conflict: &Conflict, ordered: &[RuleId]) -> Advice {
        let grammar = &self.original.loaded.grammar;
        if ordered.contains(&conflict.rule) {
            let Fix { help, edits, .. } = self.ordered(&[conflict.rule]);
            return Advice { help, edits, note: None, gives_levels: false };
        }
        let help = match grammar.notation {
            Notation::Textbook if self.written.fixes(conflict.rule).is_empty() => {
                "rewrite the productions so that only one of the two ways is left; \
                 only a `.ll1` file can choose by order"
            }
            Notation::Textbook => {
                "write a nonterminal for each level of precedence; \
                 only a `.ll1` file can declare levels"
            }
            _ => "rewrite the rule so that only one of the two ways is left",
        };
        Advice { help: help.into(), edits: Vec::new(), note: None, gives_levels: false }
    }

    /// Nothing also if the budget is spent.
    fn trial(&mut self, fix: &Fix) -> Option<Outcome> {
        if let Some(tried) = self.tried.iter().find(|tried| tried.edits == fix.edits) {
            return tried.outcome.clone();
        }
        if self.is_spent() {
            return None;
        }
        let outcome = self.original.trial(fix, self.compile);
        self.tried.push(Tried { edits: fix.edits.clone(), outcome: outcome.clone() });
        outcome
    }

    fn is_spent(&self) -> bool {
        self.tried.len() >= self.max_trials
    }
}
