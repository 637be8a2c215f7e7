//! Puts the operators of a family into the grammar, with their operands bounded.
//!
//! ```text
//! left "+"; prefix "if";      E -> E + E | if E B      becomes      E -> E + E₂ | if E B₃
//! ```
//!
//! E₂ is a goal for `left_corner`. B₃ is a stand-in for the copy of B that ends in E₃.

use super::drafts::{Draft, Drafts, are_markers};
use super::endings::{Bound, Ending, Start};
use super::mirrors::Reading;
use super::snapshot::{Call, Snapshot};
use super::{AFTER_HEAD, Family, Part, add_stand_in, middles};
use crate::analyse::TokenSet;
use crate::grammar::{Fixity, Grammar};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, Item, Kind, NonterminalId, Production, Role};
use crate::rewrite::operators::{Goal, Operators};
use crate::sorted::{SortedSet, sort_by_key};

pub(super) struct Binder<'a> {
    grammar: &'a Grammar,
    written: &'a Snapshot,
    family: &'a mut Family,
    bnf: &'a mut Bnf,
    operators: &'a mut Operators,
    /// The members, and all that can end in one.
    operands: HashSet<NonterminalId>,
    /// The levels of the infix and postfix operators, and one above all others.
    levels: SortedSet<u32>,
    stand_ins: HashMap<(NonterminalId, Bound), NonterminalId>,
    /// What each part reads. Empty unless an operator can lack its left operand.
    readings: Vec<Reading>,
}

impl<'a> Binder<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        written: &'a Snapshot,
        family: &'a mut Family,
        bnf: &'a mut Bnf,
        operators: &'a mut Operators,
    ) -> Self {
        let operands = family.operands(written, |_| false);
        let levels = family.continuations.iter().filter_map(|operator| operator.level).collect();
        Self {
            grammar,
            written,
            family,
            bnf,
            operators,
            operands,
            levels,
            stand_ins: HashMap::default(),
            readings: Vec::new(),
        }
    }

    pub(super) fn bind_all(mut self, parts: Vec<Part>, top_level: u32, drafts: &mut Drafts) {
        self.levels.insert(top_level + 1);
        if parts.iter().any(|part| part.draft.operator_position.is_some()) {
            let read = |part: &Part| Reading::new(self.written, &part.draft.production, 0);
            self.readings = parts.iter().map(read).collect();
        }

        let (mut recursive, others): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|part| part.is_recursive);
        // Where both lead to a whole parse ANTLR takes an infix operator before a postfix one.
        sort_by_key(&mut recursive, |part| {
            let is_ranked_by_order = part.line.is_none() && part.level.is_some();
            is_ranked_by_order && part.plain_right_operand().is_none()
        });

        let mut bound: HashMap<NonterminalId, Vec<Draft>> = HashMap::default();
        for part in others.iter().chain(&recursive) {
            let siblings = bound.entry(part.owner).or_default();
            if part.is_recursive
                && let Some(level) = part.level
            {
                self.operators.levels.insert(Item::start(part.owner, siblings.len()), level);
            }
            siblings.push(part.draft.with(self.bind(part)));
        }
        for (owner, productions) in bound {
            drafts.set(self.bnf, owner, productions);
        }

        // The line of an infix or postfix operator decides something only if an operand is bounded.
        if !self.family.goals.is_empty() {
            self.operators.used.extend(recursive.iter().filter_map(|part| part.line));
        }
    }

    fn bind(&mut self, part: &Part) -> Production {
        match (part.level, part.line) {
            (Some(level), Some(line)) => self.bind_by_line(part, level, line),
            (Some(level), None) => self.bind_by_order(part, level),
            (None, _) => part.draft.production.clone(),
        }
    }

    /// As in ANTLR, the order bounds only an operand that is the very last symbol.
    fn bind_by_order(&mut self, part: &Part, level: u32) -> Production {
        let mut production = part.draft.production.clone();
        if let Some(position) = part.plain_right_operand() {
            let least = self.least_level(level, part.draft.right.is_some());
            production.symbols[position].retarget(self.goal(part.owner, least));
        }
        production
    }

    fn bind_by_line(&mut self, part: &Part, level: u32, line: u32) -> Production {
        let written = &part.draft.production;
        let fixity = self.grammar.precedence[line as usize - 1].fixity;
        let from =
            if part.is_recursive { AFTER_HEAD } else { part.draft.operator_position.unwrap_or(0) };
        let mut calls = self.written.last_calls(written);
        calls.retain(|call| call.position >= from && self.operands.contains(&call.target));

        if !calls.is_empty() {
            self.make_last_options_greedy(written);
        }

        let groups_right = fixity == Fixity::Right && !self.repeats_itself(part, &calls);
        let least = self.least_level(level, groups_right);
        let mut production = written.clone();
        for call in calls {
            let first = self.start_of(part, call);
            let start = first.at(self.written, &self.operands, written, call);
            let operand = self.bounded(call.target, Bound { least, start });
            production.symbols[call.position].retarget(operand);
        }
        for middle in middles::find(self.written, self.family, &self.operands, written, from) {
            middle.stand_in_for(&mut production, self.family, self.bnf);
        }

        if fixity != Fixity::Right
            && let Some(right) = part.draft.right
        {
            self.operators.overruled.insert(right, line);
        }
        let is_infix = part.is_recursive || part.draft.operator_position.is_some();
        if !part.is_recursive || fixity == Fixity::None {
            self.operators.used.insert(line);
        }
        if is_infix && fixity == Fixity::None {
            self.note_unchained_tokens(part, from, level, line);
            return production.then(Kind::Unchained(line));
        }
        production
    }

    /// An operand is as good as optional if another alternative is the same without it.
    fn start_of(&self, part: &Part, operand: Call) -> Start {
        if part.is_recursive && operand.position == AFTER_HEAD {
            return Start::Juxtaposed;
        }
        let reading = Reading::new(self.written, &part.draft.production, 0);
        let is_last = are_markers(&part.draft.production.symbols[operand.position + 1..]);
        let has_short_form = self.readings.iter().any(|other| reading.is_one_longer_than(other));
        if is_last && has_short_form { Start::Optional } else { Start::Any }
    }

    /// As in `e ("," e)+ ","?`, an option after the last operand may take an operator's token too.
    fn make_last_options_greedy(&mut self, production: &Production) {
        for Call { target, .. } in self.written.last_calls(production) {
            if !self.operands.contains(&target) && self.family.is_greedy(self.written, target) {
                self.bnf[target].is_ordered = true;
            }
        }
    }

    /// Whether a loop at its end takes the operator again, as in `e ("," e)+`. Its operands must leave
    /// that to the loop.
    fn repeats_itself(&self, part: &Part, last_operands: &[Call]) -> bool {
        let [_, .., last] = last_operands else { return false };
        let sets = &self.written.sets;
        let own_tokens = sets.first_of(&part.draft.production.symbols[AFTER_HEAD..]);
        part.is_recursive && sets.first(last.target).intersects(&own_tokens)
    }

    /// The loosest level in the right operand. Those that no operator has make no difference.
    fn least_level(&self, level: u32, groups_right: bool) -> u32 {
        let least = if groups_right { level } else { level + 1 };
        self.levels.first_from(&least).copied().unwrap_or(least)
    }

    /// A `none` line that names an alternative does not list the tokens that would chain it. One that
    /// also begins a looser operator is left out: it may be that one.
    fn note_unchained_tokens(&mut self, part: &Part, from: usize, level: u32, line: u32) {
        if !part.is_recursive || part.draft.named.other.is_none() {
            return;
        }
        let sets = &self.written.sets;
        let mut looser = TokenSet::default();
        for operator in &self.family.continuations {
            if operator.level.is_none_or(|other| other < level) {
                looser.add_all(&sets.first_of(&operator.production.symbols[AFTER_HEAD..]));
            }
        }

        let own = sets.first_of(&part.draft.production.symbols[from..]);
        let tokens = self.bnf.unchained.entry(line).or_default();
        tokens.extend(own.iter().filter(|&token| !looser.contains(token)));
    }

    /// What an operator calls in the place of `operand`.
    fn bounded(&mut self, operand: NonterminalId, bound: Bound) -> NonterminalId {
        if self.family.has(operand) && bound.start == Start::Any {
            return self.goal(operand, bound.least);
        }
        if let Some(&stand_in) = self.stand_ins.get(&(operand, bound)) {
            return stand_in;
        }

        let is_between = |id| self.operands.contains(&id) && !self.family.has(id);
        for end in self.written.ends_of(operand, is_between) {
            if self.family.has(end) {
                self.goal(end, bound.least);
            }
        }
        let stand_in = add_stand_in(self.bnf, operand);
        self.stand_ins.insert((operand, bound), stand_in);
        self.family.endings.push(Ending { stand_in, original: operand, bound });
        stand_in
    }

    fn goal(&mut self, member: NonterminalId, least: u32) -> NonterminalId {
        *self.family.goals.entry((member, least)).or_insert_with(|| {
            let id = self.bnf.add(self.bnf[member].derived(Role::Operand(least), 0, Vec::new()));
            self.operators.bounded.push(Goal { id, member, least: Some(least) });
            id
        })
    }
}
