//! Turns decisions and productions into rows.

use std::collections::{BTreeMap, HashMap};

use super::{Case, Op, Row, RowId, Table, Test, brackets, examples, notes, simplify};
use crate::analyse::{Choice, Decision, Lookahead, Sets, Shortest, TokenSet};
use crate::grammar::{Grammar, ListedToken, RuleId};
use crate::lower::{Bnf, Condition, Kind, Mark, NonterminalId, Production, Role};

/// Rows, cases and marks are numbered in 16 bits.
pub(crate) const MAX_ROWS: usize = 65_000;
/// The most symbols in the shortest derivation of a rule, which recovery may have to invent.
pub(crate) const MAX_INVENTION: u64 = 100_000;
/// What recovery would rather not invent weighs this much.
const AVOID: u64 = 1 << 32;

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
    reachable.sort_by_key(|&id| (bnf[id].rule, bnf[id].role != Role::Rule));
    let shortest = Shortest::new(bnf, |kind| match kind {
        Kind::Report(..) => AVOID,
        Kind::Token(..) => 1 << 8,
        _ => 1,
    });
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
        messages: Vec::new(),
        chain_rows: BTreeMap::new(),
    };
    let decided = reachable.iter().filter_map(|&id| Some((id, decisions[id.index()].as_ref()?)));
    let mut rows = Vec::from_iter(
        decided.map(|(id, decision)| builder.row(id, decision, shortest.production(id))),
    );
    let mut chains = Vec::from_iter(std::mem::take(&mut builder.chain_rows));
    chains.sort_by_key(|&(_, (row, _))| row);
    rows.extend(chains.into_iter().map(|(level, (_, rule))| builder.chain_row(level, rule)));
    if rows.len() > MAX_ROWS || rows.iter().any(|row| row.cases.len() > MAX_ROWS) {
        return Err(TooLarge::Rows);
    }
    Ok(Table {
        entries: bnf.entries.iter().map(|id| (bnf[*id].rule, builder.rows[id])).collect(),
        messages: builder.messages,
        notes: notes::collect(grammar, &rows),
        faults: notes::faults(grammar),
        brackets: brackets::derive(grammar),
        examples: examples(grammar),
        rows,
    })
}

struct Builder<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    sets: &'a Sets,
    rows: HashMap<NonterminalId, RowId>,
    used_parameters: Vec<Vec<bool>>,
    messages: Vec<String>,
    /// For each `none` level, the row that objects to a second operator.
    chain_rows: BTreeMap<u32, (RowId, RuleId)>,
}

impl Builder<'_> {
    fn row(&mut self, id: NonterminalId, decision: &Decision, shortest: usize) -> Row {
        let nonterminal = &self.bnf[id];
        let is_default = |choice: &&Choice| {
            Some(choice.production) == decision.default && choice.lookahead.is_none()
        };
        let mut cases: Vec<Case> = Vec::new();
        let mut by_ops: HashMap<Case, usize> = HashMap::new();
        let mut invented = None;
        for choice in decision.choices.iter().filter(|it| !is_default(it) && !it.on.is_empty()) {
            let mut case = self.case(id, choice.production, choice.lookahead.as_ref());
            if let Some(first) =
                case.ops.iter_mut().find(|op| matches!(op, Op::Expect(_) | Op::Call(..)))
                && matches!(first, Op::Expect(_))
            {
                *first = Op::Shift;
            }
            // Cases that differ only in their token become one.
            let index = if case.tests.is_empty() {
                *by_ops.entry(case.clone()).or_insert(cases.len())
            } else {
                cases.len()
            };
            cases.extend((index == cases.len()).then_some(case));
            cases[index].on.add_all(&choice.on);
            invented = invented.or((choice.production == shortest).then_some(index));
        }
        // A production that no token chooses is still there to be invented.
        if invented.is_none() && decision.default != Some(shortest) {
            invented = Some(cases.len());
            cases.push(self.case(id, shortest, None));
        }
        if let Some(default) = decision.default {
            let first = self.sets.first_of(&nonterminal.productions[default].symbols);
            let on = decision.choices.iter().filter(is_default).flat_map(|it| it.on.iter());
            cases.push(Case {
                on: on.filter(|&it| first.contains(it)).collect(),
                ..self.case(id, default, None)
            });
        }
        // A line end is where panic mode should stop, even inside a bracket that was never closed.
        let mut follow = self.sets.follow(id).clone();
        self.grammar.lexicon.layout.iter().for_each(|layout| follow.insert(layout.newline));
        Row {
            rule: nonterminal.rule,
            role: nonterminal.role,
            parameters: self.used_parameters[id.index()].iter().filter(|&&it| it).count(),
            has_default: decision.default.is_some(),
            shortest: invented.unwrap_or(cases.len() - 1),
            follow,
            cases,
        }
    }

    fn case(
        &mut self,
        id: NonterminalId,
        production: usize,
        lookahead: Option<&Lookahead>,
    ) -> Case {
        let production = &self.bnf[id].productions[production];
        let ops = self.ops(id, production);
        let guard = |guard| {
            let crate::lower::Guard { negated, condition } = &self.bnf[guard];
            match condition {
                Condition::Derives(body) => Test::Guard {
                    expected: !negated,
                    ops: vec![Op::Call(self.rows[body], Vec::new())],
                },
                Condition::Function(path) => {
                    Test::Function { expected: !negated, path: path.clone() }
                }
            }
        };
        let reading = ops.iter().filter_map(|op| match op {
            Op::Call(row, _) => Some(Op::Call(*row, Vec::new())),
            _ => matches!(op, Op::Expect(_)).then(|| op.clone()),
        });
        let lookahead = lookahead.map(|it| match it {
            Lookahead::Peek(paths) => Test::Peek(paths.clone()),
            Lookahead::Trial => Test::Guard { expected: true, ops: reading.collect() },
        });
        let level = if let Some(&Kind::Operator(_, level)) = production.head() {
            Some(level)
        } else {
            None
        };
        Case {
            on: TokenSet::default(),
            tests: production.guards().map(guard).chain(lookahead).collect(),
            level,
            ops,
        }
    }

    fn ops(&mut self, id: NonterminalId, production: &Production) -> Vec<Op> {
        // How many ops come before each symbol.
        let (mut ops, mut offsets) = (Vec::new(), Vec::new());
        for symbol in &production.symbols {
            offsets.push(ops.len());
            let used = &self.used_parameters;
            let rename = |mark: &Mark| match *mark {
                Mark::Parameter(index) => {
                    Mark::Parameter(used[id.index()][..index].iter().filter(|&&it| it).count())
                }
                Mark::Before(index) => Mark::Before(offsets[index]),
            };
            ops.push(match &symbol.kind {
                Kind::Token(token, _) => Op::Expect(*token),
                Kind::Call(target, marks) => {
                    let needed =
                        marks.iter().zip(&used[target.index()]).filter(|(_, is_used)| **is_used);
                    Op::Call(self.rows[target], needed.map(|(mark, _)| rename(mark)).collect())
                }
                Kind::Close(alternative, mark) => Op::Close(*alternative, rename(mark)),
                Kind::Report(alternative, mark) => {
                    let (mark, error) = (rename(mark), self.grammar[*alternative].error.as_ref());
                    Op::Report(
                        self.message(error.map(|it| it.text.clone()).unwrap_or_default()),
                        mark,
                    )
                }
                Kind::Merge(token, count) => Op::Merge(*token, *count),
                Kind::Unchained(level) => {
                    let next =
                        (RowId::new(self.rows.len() + self.chain_rows.len()), self.bnf[id].rule);
                    Op::Call(self.chain_rows.entry(*level).or_insert(next).0, Vec::new())
                }
                Kind::Guard(_) | Kind::Operator(..) | Kind::Yield(..) => continue,
            });
        }
        ops
    }

    /// Reports a second operator of a `none` level, which then parses as if the level were `left`.
    fn chain_row(&mut self, level: u32, rule: RuleId) -> Row {
        let grammar = self.grammar;
        let objection = |&ListedToken { token, .. }| {
            let name = grammar[token].display_name();
            let message = self.message(format!(
                "{name} cannot be chained: it is non-associative, so group one side"
            ));
            Case {
                on: TokenSet::from_iter([token]),
                tests: Vec::new(),
                level: None,
                ops: vec![Op::Report(message, Mark::Before(0))],
            }
        };
        let mut cases =
            Vec::from_iter(grammar.precedence[level as usize - 1].tokens.iter().map(objection));
        cases.push(Case {
            on: TokenSet::default(),
            tests: Vec::new(),
            level: None,
            ops: Vec::new(),
        });
        let follow = self.grammar.tokens().map(|(token, _)| token).collect();
        Row {
            rule,
            role: Role::Tail,
            parameters: 0,
            has_default: true,
            shortest: cases.len() - 1,
            follow,
            cases,
        }
    }

    fn message(&mut self, text: String) -> usize {
        self.messages.iter().position(|it| *it == text).unwrap_or_else(|| {
            self.messages.push(text);
            self.messages.len() - 1
        })
    }
}
