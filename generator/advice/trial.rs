//! Applies a fix to the text, compiles the result, and sees what has become of the grammar.

use super::dead::dead_alternatives;
use super::fix::{Fix, FixKind};
use super::preferences::{Inquiry, preferences};
use super::recognise::{Answer, Recogniser};
use super::sentences::{Deriver, Draft, Sentence};
use super::shadowed::shadowed_alternatives;
use crate::analyse::Sets;
use crate::compiled::Loaded;
use crate::conflict::{Conflict, ConflictKind, Event, Rewritten, idle_hints};
use crate::diagnostic::{Edit, Sources};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lower::{Bnf, Item};
use crate::rewrite::Resolved;
use crate::sorted::{SortedMap, sort, sort_by_key};

/// How many sentences of each sort are parsed, to see whether a fix loses one.
const MAX_SHORTEST: usize = 200;
const MAX_NESTED: usize = 600;
/// With more nonterminals, short sentences are too many for a search to be trusted with a `@prefer`.
const MAX_SEARCHABLE: usize = 20;
/// Steps of parsing for one fix.
const MAX_STEPS: usize = 200_000;

/// Runs the passes on a text. Nothing if it has an error that is no conflict.
pub(crate) type Compile<'a> = &'a dyn Fn(&Sources) -> Option<(Loaded, Rewritten)>;

/// The grammar that needs advice.
pub(super) struct Original<'a> {
    pub loaded: &'a Loaded,
    pub rewritten: &'a Rewritten,
    /// Lowered, and not rewritten.
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
}

/// What a fix has done.
#[derive(Clone)]
pub(super) struct Outcome {
    /// The conflicts that are left.
    pub conflicts: Vec<Signature>,
    /// A sentence that it loses, as a message shows it.
    pub lost: Option<String>,
    /// It is a `@prefer` that may well lose a sentence that was not found.
    pub is_doubtful: bool,
    /// The order now leaves an alternative nothing.
    pub shadows: bool,
}

/// What a conflict is known by in another version of the text.
#[derive(Clone)]
pub(super) struct Signature {
    pub rule: RuleId,
    is_error: bool,
    sentence: Vec<TokenId>,
    /// Where its two choices begin, in the original text.
    choices: [usize; 2],
}

impl Signature {
    /// `edits` have made the conflict's text from the original.
    pub(super) fn new(conflict: &Conflict, edits: &[Edit]) -> Self {
        let mut sentence = Vec::new();
        for event in conflict.ways.iter().flat_map(|way| &way.events) {
            if let Event::Token(token, _) = *event {
                sentence.push(token);
            }
        }
        let mut choices =
            conflict.ways.each_ref().map(|way| offset_before(edits, way.choice.start));
        sort(&mut choices);
        Self {
            rule: conflict.rule,
            is_error: conflict.kind == ConflictKind::Ambiguity,
            sentence,
            choices,
        }
    }

    pub(super) fn is_among(&self, others: &[Self]) -> bool {
        others.iter().any(|other| {
            other.rule == self.rule
                && (other.sentence == self.sentence || other.choices == self.choices)
        })
    }
}

/// Where an offset of the edited text was. One in new text goes to the start of its edit.
fn offset_before(edits: &[Edit], offset: usize) -> usize {
    let mut offset = offset;
    for edit in edits {
        if offset < edit.span.start + edit.text.len() {
            return offset.min(edit.span.start);
        }
        offset = offset - edit.text.len() + edit.span.range().len();
    }
    offset
}

/// The rules that have more conflicts, or more errors, `after` than `before`.
pub(super) fn worsened(before: &[Signature], after: &[Signature]) -> Vec<RuleId> {
    #[derive(Default)]
    struct Growth {
        conflicts: isize,
        errors: isize,
    }
    let mut growths: SortedMap<RuleId, Growth> = SortedMap::new();
    for (conflicts, change) in [(before, -1), (after, 1)] {
        for conflict in conflicts {
            let growth = growths.entry(conflict.rule).or_default();
            growth.conflicts += change;
            growth.errors += if conflict.is_error { change } else { 0 };
        }
    }
    growths.retain(|_, growth| growth.conflicts > 0 || growth.errors > 0);
    growths.into_keys().collect()
}

/// The idle hints, and the alternatives that hints leave dead.
fn count_flaws(grammar: &Grammar, Rewritten { operators, resolved, .. }: &Rewritten) -> usize {
    idle_hints(grammar, operators, resolved).len() + dead_alternatives(grammar, resolved).len()
}

impl Original<'_> {
    /// Nothing if the fix brings an error, an idle hint or a dead alternative.
    pub(super) fn trial(&self, fix: &Fix, compile: Compile) -> Option<Outcome> {
        let grammar = &self.loaded.grammar;
        let (loaded, rewritten) = compile(&grammar.source.edited(&fix.edits))?;
        let resolved = &rewritten.resolved;
        let flaws = count_flaws(&loaded.grammar, &rewritten);
        if flaws > 0 && flaws > count_flaws(grammar, self.rewritten) {
            return None;
        }

        let mut lost = None;
        let mut is_doubtful = false;
        if fix.kind == FixKind::Prefer {
            let all = preferences(&loaded.grammar);
            let added = *all.iter().find(|other| other.span.start == fix.edits[0].span.start)?;
            let mut inquiry = Inquiry::new(resolved);
            let rivals = inquiry.rivals(added);
            lost = inquiry.loss(added, &rivals).map(|loss| loss.sentence);
            // A token that contends only with itself, further out, is a dangling else.
            let is_dangling = rivals
                .keys()
                .all(|rival| offset_before(&fix.edits, rival.span.start) == added.span.start);
            let is_simple = rivals.len() <= 1 && self.bnf.nonterminals.len() <= MAX_SEARCHABLE;
            is_doubtful = inquiry.is_spent() || !(is_dangling || is_simple);
        }
        let lost = lost.or_else(|| self.lost_sentence(&fix.rules, resolved));

        Some(Outcome {
            conflicts: rewritten
                .verdict
                .conflicts
                .iter()
                .map(|left| Signature::new(left, &fix.edits))
                .collect(),
            lost: lost.map(|sentence| sentence.show(self.loaded)),
            is_doubtful,
            shadows: fix.kind == FixKind::Ordered
                && shadowed_alternatives(&loaded.grammar).len()
                    > shadowed_alternatives(grammar).len(),
        })
    }

    /// A sentence through the rules that `fixed` rejects. The original's parser takes it, by order.
    fn lost_sentence(&self, rules: &[RuleId], fixed: &Resolved) -> Option<Sentence> {
        let mut sentences = self.sentences_through(rules);
        sort_by_key(&mut sentences, |sentence| sentence.tokens.len());
        let mut steps = 0;
        for sentence in sentences {
            let mut after = Recogniser::new(fixed, &sentence.tokens);
            let mut before = Recogniser::new(&self.rewritten.resolved, &sentence.tokens);
            if after.accepts(sentence.entry) == Answer::No
                && before.accepts(sentence.entry) == Answer::Yes
            {
                return Some(sentence);
            }
            steps += after.steps + before.steps;
            if steps > MAX_STEPS {
                break;
            }
        }
        None
    }

    /// The shortest ones, and one for each production in each place where the rules call for it.
    fn sentences_through(&self, rules: &[RuleId]) -> Vec<Sentence> {
        let Resolved { bnf, sets, .. } = &self.rewritten.resolved;
        let mut starts = Vec::new();
        for id in bnf.reachable().into_iter().filter(|&id| rules.contains(&bnf[id].rule)) {
            let productions = 0..bnf[id].productions.len();
            starts.extend(productions.map(|production| Draft::new(Item::start(id, production))));
        }
        let mut sentences = Deriver::new(bnf, sets).sentences(starts, MAX_SHORTEST);

        let mut nestings = Vec::new();
        for (id, _) in self.bnf.nonterminals().filter(|(_, own)| rules.contains(&own.rule)) {
            nestings.extend(self.bnf.calls(id));
        }
        let nestings = nestings.into_iter().flat_map(|(site, callee)| {
            (0..self.bnf[callee].productions.len()).map(move |inner| (site, inner))
        });
        let mut deriver = Deriver::new(self.bnf, self.sets);
        for (site, inner) in nestings.take(MAX_NESTED) {
            sentences.extend(deriver.nested(site, inner));
        }
        sentences
    }
}
