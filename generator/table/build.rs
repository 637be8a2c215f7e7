//! Turns decisions and productions into rows.

use super::extras::{Extras, Messages, Purpose};
use super::{Case, Hint, Op, Row, RowId, Table, Test, brackets, notes, simplify, terminals};
use crate::analyse::{Choice, Decision, Lookahead, Seconds, Sets, Shortest, TokenSet, guard_holds};
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Grammar, HookCall, RuleId, Spacing, TokenId};
use crate::hash::HashMap;
use crate::lower::{Bnf, Condition, Guard, Kind, Mark, NonterminalId, Production, Role};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// Rows, cases and marks are numbered in 16 bits.
pub(crate) const MAX_ROWS: usize = 65_000;
/// The most symbols in the shortest derivation of a rule, which recovery may have to invent.
pub(crate) const MAX_INVENTION: u64 = 100_000;

/// Recovery invents the lightest derivation. A call or a marker only breaks ties.
const STRUCTURE_WEIGHT: u64 = 1;
/// A token outweighs the structure around it, so that the fewest tokens are invented.
const TOKEN_WEIGHT: u64 = 1 << 8;
/// An error production outweighs any derivation that may be invented, so it is the last resort.
const REPORT_WEIGHT: u64 = 1 << 32;

pub(crate) enum TooLarge {
    Rows,
    Invention(RuleId),
}

pub(crate) fn build(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    decisions: &[Option<Decision>],
) -> Result<Table, TooLarge> {
    let mut reachable = bnf.reachable();
    sort_by_key(&mut reachable, |&id| (bnf[id].rule, bnf[id].role != Role::Rule));

    let length = Shortest::new(bnf, |_| 1);
    if let Some(&id) = reachable.iter().find(|&&id| length.cost(id) > MAX_INVENTION) {
        return Err(TooLarge::Invention(bnf[id].rule));
    }

    let mut builder = Builder {
        grammar,
        bnf,
        sets,
        rows: reachable.iter().enumerate().map(|(index, &id)| (id, RowId::new(index))).collect(),
        used_parameters: simplify::used_parameters(bnf, &reachable),
        messages: Messages::default(),
        extras: Extras::default(),
        seconds: None,
    };
    let shortest = Shortest::new(bnf, weight);
    let mut rows = Vec::new();
    for &id in &reachable {
        if let Some(decision) = &decisions[id.index()] {
            rows.push(builder.row(id, decision, shortest.production(id)));
        }
    }
    rows.extend(builder.extras.rows(grammar, bnf, &mut builder.messages));
    if rows.len() > MAX_ROWS || rows.iter().any(|row| row.cases.len() > MAX_ROWS) {
        return Err(TooLarge::Rows);
    }

    Ok(Table {
        entries: bnf.entries.iter().map(|id| (bnf[*id].rule, builder.rows[id])).collect(),
        messages: builder.messages.all,
        notes: notes::collect(grammar, &rows),
        faults: notes::faults(grammar),
        brackets: brackets::derive(grammar),
        enclosures: Vec::new(),
        predecessors: SortedMap::new(),
        terminals: terminals(grammar),
        rows,
    })
}

fn weight(kind: &Kind) -> u64 {
    match kind {
        Kind::Report(..) => REPORT_WEIGHT,
        Kind::Token(..) => TOKEN_WEIGHT,
        _ => STRUCTURE_WEIGHT,
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    sets: &'a Sets,
    rows: HashMap<NonterminalId, RowId>,
    used_parameters: Vec<Vec<bool>>,
    messages: Messages,
    /// Their rows follow those of the nonterminals.
    extras: Extras,
    /// None until a case looks far ahead.
    seconds: Option<Seconds<'a>>,
}

/// Some of the tokens of a choice.
struct Share {
    on: TokenSet,
    /// The token alone does not show that its guards hold.
    asks_guards: bool,
}

impl Builder<'_> {
    fn row(&mut self, id: NonterminalId, decision: &Decision, shortest: usize) -> Row {
        let mut cases: Vec<Case> = Vec::new();
        // Cases that differ only in their token become one.
        let mut untested: HashMap<Case, usize> = HashMap::default();
        let mut invented = None;
        // The tokens for which a guard is known to hold, so that no later case gets them.
        let mut taken = TokenSet::default();
        for (turn, choice) in decision.choices.iter().enumerate() {
            if is_default(decision, choice) {
                continue;
            }
            let is_guarded = self.bnf[id].productions[choice.production].is_guarded();
            for Share { on, asks_guards } in self.shares(id, choice, &taken) {
                let tests = self.tests(id, decision, turn, asks_guards);
                let mut case = self.case(id, choice, tests);
                shift_first_token(&mut case.ops);
                let mut index = cases.len();
                if case.tests.is_empty() && is_guarded {
                    taken.add_all(&on);
                } else if case.tests.is_empty() {
                    index = *untested.entry(case.clone()).or_insert(index);
                }
                if index == cases.len() {
                    cases.push(case);
                }
                cases[index].on.add_all(&on);
                if invented.is_none() && choice.production == shortest {
                    invented = Some(index);
                }
            }
        }
        // A production that no token chooses is still there to be invented.
        if invented.is_none() && decision.default != Some(shortest) {
            invented = Some(cases.len());
            cases.push(self.case(id, &Choice::plain(shortest), Vec::new()));
        }
        if let Some(default) = decision.default {
            cases.push(self.default_case(id, decision, default, &taken));
        }

        // A line end is where panic mode should stop, even inside a bracket that was never closed.
        let mut follow = self.sets.follow(id).clone();
        if let Some(layout) = &self.grammar.lexicon.layout {
            follow.insert(layout.newline);
        }

        Row {
            rule: self.bnf[id].rule,
            role: self.bnf[id].role,
            #[cfg(feature = "unstable")]
            span: self.bnf[id].span,
            parameters: count_used(&self.used_parameters[id.index()]),
            has_default: decision.default.is_some(),
            shortest: invented.unwrap_or(cases.len() - 1),
            follow,
            cases,
        }
    }

    /// The tokens of a choice that are not `taken`, without those on which one of its guards fails.
    fn shares(&self, id: NonterminalId, choice: &Choice, taken: &TokenSet) -> Vec<Share> {
        let production = &self.bnf[id].productions[choice.production];
        let mut sure = Share { on: TokenSet::default(), asks_guards: false };
        let mut unsure = Share { on: TokenSet::default(), asks_guards: true };
        for token in choice.on.iter().filter(|&token| !taken.contains(token)) {
            let holds = |guard| guard_holds(self.bnf, self.sets, guard, token);
            if production.guards().all(|guard| holds(guard) == Some(true)) {
                sure.on.insert(token);
            } else if production.guards().all(|guard| holds(guard) != Some(false)) {
                unsure.on.insert(token);
            }
        }
        [sure, unsure].into_iter().filter(|share| !share.on.is_empty()).collect()
    }

    /// It is taken on any token, and lists only those that it begins with.
    fn default_case(
        &mut self,
        id: NonterminalId,
        decision: &Decision,
        production: usize,
        taken: &TokenSet,
    ) -> Case {
        let first = self.sets.first_of(&self.bnf[id].productions[production].symbols);
        let choices = decision.choices.iter().filter(|choice| is_default(decision, choice));
        let tokens = choices.flat_map(|choice| choice.on.iter());
        let on = tokens.filter(|&token| first.contains(token) && !taken.contains(token)).collect();
        Case { on, ..self.case(id, &Choice::plain(production), Vec::new()) }
    }

    fn case(&mut self, id: NonterminalId, choice: &Choice, tests: Vec<Test>) -> Case {
        let production = &self.bnf[id].productions[choice.production];
        let ops = self.ops(id, production, choice.spacing);
        let level = match production.head() {
            Some(&Kind::Operator(_, level)) => Some(level),
            _ => None,
        };
        // Cases without tests may become one, wherever they are written.
        let mut span = Span::default();
        if !tests.is_empty() {
            span = self.bnf[id].choice_span(self.grammar, choice.production);
        }
        Case { tests, level, ops, span, ..Case::default() }
    }

    /// The tests of the choice that has this turn.
    fn tests(
        &mut self,
        id: NonterminalId,
        decision: &Decision,
        turn: usize,
        asks_guards: bool,
    ) -> Vec<Test> {
        let choice = &decision.choices[turn];
        let production = &self.bnf[id].productions[choice.production];
        let mut tests = Vec::from_iter(choice.spacing.map(Test::Spacing));
        if asks_guards {
            tests.extend(production.guards().map(|guard| self.guard_test(&self.bnf[guard])));
        }
        match &choice.lookahead {
            Some(Lookahead::Peek(paths)) => tests.push(Test::Peek(paths.clone())),
            Some(Lookahead::Far { .. }) => {
                let hint = self.hint(id, decision, turn);
                tests.push(Test::Far(self.rows[&id], hint));
            }
            None => {}
        }
        tests
    }

    fn hint(&mut self, id: NonterminalId, decision: &Decision, turn: usize) -> Hint {
        let Choice { production, on, .. } = &decision.choices[turn];
        let seconds = self.seconds.get_or_insert_with(|| Seconds::new(self.bnf, self.sets));
        let own = seconds.of(id, *production, on);
        let later = decision.choices[turn + 1..].iter().filter(|later| later.on.intersects(on));
        let mut rivals = SortedSet::from_iter(later.map(|later| later.production));
        // The default also gets the tokens whose last choice has tests.
        rivals.extend(decision.default.filter(|default| default != production));

        let mut others = TokenSet::default();
        for &rival in &rivals {
            others.add_all(&seconds.of(id, rival, on));
        }
        let mut sure = own.without(&others);
        let mut open = own.without(&sure);
        // The end of the input repeats, which says nothing.
        if on.contains(TokenId::END) {
            open.insert(TokenId::END);
            sure = sure.without(&open);
        }
        Hint { sure, open }
    }

    fn guard_test(&self, guard: &Guard) -> Test {
        let expected = !guard.negated;
        match guard.condition {
            Condition::Derives(body) => Test::Guard { expected, row: self.rows[&body] },
            Condition::Hook(hook) => {
                Test::of_hook(self.grammar, HookCall { hook, negated: !expected })
            }
        }
    }

    /// `tested` is known to hold before the first token.
    fn ops(
        &mut self,
        id: NonterminalId,
        production: &Production,
        tested: Option<Spacing>,
    ) -> Vec<Op> {
        let mut ops = Vec::new();
        // How many ops come before each symbol.
        let mut offsets = Vec::new();
        for symbol in &production.symbols {
            offsets.push(ops.len());
            let used = &self.used_parameters;
            let renumber = |mark: &Mark| match *mark {
                Mark::Parameter(index) => Mark::Parameter(count_used(&used[id.index()][..index])),
                Mark::Before(index) => Mark::Before(offsets[index]),
            };

            ops.push(match &symbol.kind {
                Kind::Token(TokenId::END, _) => self.call_extra(Purpose::End, id),
                Kind::Token(token, _) => Op::Expect(*token),
                Kind::Call(target, marks) => {
                    let mut arguments = Vec::new();
                    for (mark, &is_used) in marks.iter().zip(&used[target.index()]) {
                        if is_used {
                            arguments.push(renumber(mark));
                        }
                    }
                    Op::Call(self.rows[target], arguments)
                }
                Kind::Close(alternative, mark) if self.is_inline(*alternative) => {
                    Op::Act(*alternative, renumber(mark))
                }
                Kind::Close(alternative, mark) => Op::Close(*alternative, renumber(mark)),
                Kind::Report(alternative, mark) => {
                    let mark = renumber(mark);
                    let error = self.grammar[*alternative].error.as_ref();
                    let text = error.map(|error| error.text.clone()).unwrap_or_default();
                    Op::Report(self.messages.index(text), mark)
                }
                Kind::Merge(token, count) => Op::Merge(*token, *count),
                Kind::Unchained(level) => self.call_extra(Purpose::Chain { level: *level }, id),
                Kind::Spacing(spacing) => {
                    let is_first = offsets.len() <= production.leading_markers().len();
                    if is_first && tested.is_some_and(|tested| tested.implies(*spacing)) {
                        continue;
                    }
                    self.call_extra(Purpose::Spacing(*spacing), id)
                }
                Kind::Hook(call) => self.call_extra(Purpose::Hook(*call), id),
                Kind::Guard(_) | Kind::Operator(..) | Kind::Yield(..) => continue,
            });
        }
        ops
    }

    fn is_inline(&self, alternative: AlternativeId) -> bool {
        self.grammar[self.grammar[alternative].rule].is_inline
    }

    fn call_extra(&mut self, purpose: Purpose, caller: NonterminalId) -> Op {
        let index = self.extras.index(purpose, self.bnf[caller].rule);
        Op::Call(RowId::new(self.rows.len() + index), Vec::new())
    }
}

fn is_default(decision: &Decision, choice: &Choice) -> bool {
    Some(choice.production) == decision.default
        && choice.spacing.is_none()
        && choice.lookahead.is_none()
}

/// A token that comes first is the one that chose the case, so it needs no second test.
fn shift_first_token(ops: &mut [Op]) {
    let first = ops.iter_mut().find(|op| matches!(op, Op::Expect(_) | Op::Call(..)));
    if let Some(first @ Op::Expect(_)) = first {
        *first = Op::Shift;
    }
}

fn count_used(parameters: &[bool]) -> usize {
    parameters.iter().filter(|&&is_used| is_used).count()
}
