//! Finds the conflicts that a `@prefer` settles, and the sentences that it loses.
//!
//! ```text
//! s = "if" s (@prefer "else" s)? | "try" s "else" | "x";
//! ```
//!
//! Against the `else` of an outer `if` nothing is lost. Against that of `try`, `try if x else` is.

use super::recognise::{Answer, Preference, Recogniser};
use super::sentences::{Deriver, Draft, Sentence};
use crate::compiled::Loaded;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{ExprKind, Grammar, RuleId};
use crate::lower::Item;
use crate::rewrite::Resolved;
use crate::sorted::{SortedMap, SortedSet};

/// How many ways to one rival are each grown into their shortest sentence.
const MAX_WAYS: usize = 24;
/// How many more sentences are tried for one rival.
const MAX_SENTENCES: usize = 100;
/// Steps of deriving and parsing for all the `@prefer`s of a grammar.
const MAX_STEPS: usize = 300_000;

/// An occurrence of a token that a `@prefer` takes it from. Each is one conflict.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rival {
    pub span: Span,
    /// The rule in which the way to it begins.
    rule: RuleId,
}

/// The ways to each rival, shortest first.
pub(super) type Rivals = SortedMap<Rival, Vec<Draft>>;

pub(super) struct Loss {
    rival: Rival,
    pub sentence: Sentence,
}

pub(super) struct SecondConflict {
    pub warning: Diagnostic,
    pub preference: Span,
}

/// Looks into the `@prefer`s of one grammar.
pub(super) struct Inquiry<'a> {
    resolved: &'a Resolved,
    deriver: Deriver<'a>,
}

/// Warns of each `@prefer` that settles several conflicts and loses a sentence, but for the `excused`.
pub(super) fn second_conflicts(
    loaded: &Loaded,
    resolved: &Resolved,
    excused: &SortedSet<Span>,
) -> Vec<SecondConflict> {
    let mut preferences = preferences(&loaded.grammar);
    preferences.retain(|Preference { span, .. }| {
        resolved.preferences.contains(span) && !excused.contains(span)
    });
    if preferences.is_empty() {
        return Vec::new();
    }

    let mut inquiry = Inquiry::new(resolved);
    let mut warnings = Vec::new();
    for preference in preferences {
        let rivals = inquiry.rivals(preference);
        if rivals.len() > 1
            && let Some(loss) = inquiry.loss(preference, &rivals)
        {
            warnings.push(SecondConflict {
                warning: second_conflict(loaded, preference, &rivals, &loss),
                preference: preference.span,
            });
        }
    }
    warnings
}

fn second_conflict(
    loaded: &Loaded,
    preference: Preference,
    rivals: &Rivals,
    loss: &Loss,
) -> Diagnostic {
    let grammar = &loaded.grammar;
    let name = grammar[preference.token].display_name();
    let sentence = loss.sentence.show(loaded);
    let message = format!("this `@prefer` also settles a second conflict, and so loses {sentence}");
    let place = |rival: &Rival| format!("by way of `{}`", grammar[rival.rule].name.text);
    let mut warning = Diagnostic::warning(message)
        .label(preference.span, format!("this always takes the {name}"))
        .label(loss.rival.span, format!("that sentence needs it here, {}", place(&loss.rival)));

    if let Some(other) = rivals.keys().find(|&&rival| rival != loss.rival) {
        let text = format!("the other conflict is with this {name}, {}", place(other));
        warning = warning.label(other.span, text);
    }
    warning.note("the grammar derives the sentence, and the parser rejects it")
}

/// All that the author wrote.
pub(super) fn preferences(grammar: &Grammar) -> Vec<Preference> {
    let mut found = Vec::new();
    for expr in grammar.alternatives.iter().flat_map(|alternative| alternative.body.descendants()) {
        if let ExprKind::Token { token, prefer: Some(span) } = expr.kind {
            found.push(Preference { span, token });
        }
    }
    found
}

impl<'a> Inquiry<'a> {
    pub(super) fn new(resolved: &'a Resolved) -> Self {
        Self { resolved, deriver: Deriver::new(&resolved.bnf, &resolved.sets) }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.deriver.steps > MAX_STEPS
    }

    pub(super) fn rivals(&mut self, preference: Preference) -> Rivals {
        let mut rivals = Rivals::new();
        for loser in self.losers(preference) {
            if self.is_spent() {
                break;
            }
            for arrival in self.deriver.arrivals(Draft::new(loser), preference.token) {
                let rival =
                    Rival { span: arrival.span, rule: self.resolved.bnf[arrival.context].rule };
                rivals.entry(rival).or_default().push(arrival.draft);
            }
        }
        rivals
    }

    /// The starts of the productions that could go on with the token, and are not chosen on it.
    fn losers(&self, Preference { span, token }: Preference) -> Vec<Item> {
        let Resolved { bnf, sets, decisions, .. } = self.resolved;
        let mut losers = Vec::new();
        for (id, nonterminal) in bnf.nonterminals() {
            let Some(decision) = &decisions[id.index()] else { continue };
            if !decision.preferences.contains(&span) {
                continue;
            }
            let chosen = decision.choices.iter().filter(|choice| choice.on.contains(token));
            let chosen = SortedSet::from_iter(chosen.map(|choice| choice.production));
            for (index, production) in nonterminal.productions.iter().enumerate() {
                if !chosen.contains(&index) && sets.predict(id, &production.symbols).contains(token)
                {
                    losers.push(Item::start(id, index));
                }
            }
        }
        losers
    }

    /// The shortest sentence found that the parser rejects, and would take without the `@prefer`.
    pub(super) fn loss(&mut self, preference: Preference, rivals: &Rivals) -> Option<Loss> {
        let mut losses = Vec::new();
        for (&rival, ways) in rivals {
            if self.is_spent() {
                break;
            }
            let mut sentences = self.deriver.sentences(ways.clone(), MAX_SENTENCES);
            for way in ways.iter().take(MAX_WAYS) {
                sentences.extend(self.deriver.sentences(vec![way.clone()], 1));
            }
            let lost = sentences.into_iter().find(|sentence| self.loses(preference, sentence));
            losses.extend(lost.map(|sentence| Loss { rival, sentence }));
        }
        losses.into_iter().min_by_key(|loss| loss.sentence.tokens.len())
    }

    fn loses(&mut self, preference: Preference, sentence: &Sentence) -> bool {
        if self.is_spent() {
            return false;
        }
        let mut parser = Recogniser::new(self.resolved, &sentence.tokens);
        let is_rejected = parser.accepts(sentence.entry) == Answer::No;
        parser.ignored = Some(preference);
        let is_lost = is_rejected && parser.accepts(sentence.entry) == Answer::Yes;
        self.deriver.steps += parser.steps;
        is_lost
    }
}
