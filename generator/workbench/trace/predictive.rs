//! The predictive parser: the engine itself, on the table of the grammar as it is written.

use std::collections::HashSet;

use super::record::{Action, Stop, Trace};
use crate::analyse::{Callers, Decision, Lookahead, TokenSet, decide};
use crate::interpret::{Interpreter, Move};
use crate::lower::NonterminalId;
use crate::table::{self, Case, Op, Row, RowId, Table, Test};
use crate::workbench::plain::{Plain, PlainSymbol, START};
use crate::workbench::table::cells;
use crate::workbench::table::conflicts::Conflict;

/// Steps of look-ahead analysis for all rows together. The rows after them keep their conflicts.
const MAX_DECISION_STEPS: usize = 3_000_000;

/// A table with a row for each nonterminal, no markers and no default cases.
pub(super) struct Predictive {
    pub table: Table,
    /// For each row, the production of each case.
    productions: Vec<Vec<usize>>,
    /// The rows whose conflicts look-ahead or `@prefer` settles.
    settled: HashSet<NonterminalId>,
}

impl Predictive {
    /// Tries to settle the given conflicts, which takes a grammar without left recursion.
    pub(super) fn new(plain: &Plain, to_settle: &[Conflict]) -> Option<Self> {
        let (bnf, mut steps) = (&plain.rules.bnf, 0);
        let callers = Callers::new(bnf);
        let contested: HashSet<_> = to_settle.iter().map(|it| it.nonterminal).collect();
        let (table, productions, settled) = Default::default();
        let mut this = Self { table, productions, settled };
        for (id, _) in bnf.nonterminals() {
            let is_tried = contested.contains(&id) && steps < MAX_DECISION_STEPS;
            let decision = is_tried.then(|| decide(bnf, &plain.sets, &callers, id, &mut steps));
            let decision = decision.and_then(Result::ok);
            this.settled.extend(decision.is_some().then_some(id));
            let (productions, cases) = cases(plain, id, decision).into_iter().unzip();
            this.productions.push(productions);
            this.table.rows.push(row(plain, id, cases));
        }
        let rows = &this.table.rows;
        let fits =
            rows.iter().map(|row| row.cases.len()).fold(rows.len(), usize::max) <= table::MAX_ROWS;
        fits.then_some(this)
    }

    pub(super) fn run(
        &self,
        plain: &Plain,
        engine: &Interpreter,
        trace: &mut Trace,
    ) -> Result<(), Stop> {
        let tokens = Vec::from_iter(trace.words.iter().map(|word| word.token));
        engine.trace(RowId::new(START.index()), &tokens, |step| {
            match (step, trace.top_symbol()) {
                (Move::Derive(case), Some(PlainSymbol::Nonterminal(id))) => {
                    let cell = cells::cell(plain, id, trace.token());
                    if cell.len() > 1 && !self.settled.contains(&id) {
                        let rivals = cell.into_iter().map(Action::Derive).collect();
                        return Err(trace.stop(Action::Conflict(rivals)));
                    }
                    trace.derive(plain, self.productions[id.index()][case])?;
                    trace.mark_contested(cell.len() > 1);
                    Ok(())
                }
                (Move::Derive(_), _) => unreachable!("the engine's stack is the trace's"),
                (Move::Match, _) => trace.take(),
                (Move::SkipInput, _) => trace.skip_input(),
                (Move::SkipTop, _) => trace.skip_top(),
            }
        })?;
        trace.finish()
    }
}

fn cases(plain: &Plain, id: NonterminalId, decision: Option<Decision>) -> Vec<(usize, Case)> {
    let with = |production: usize, on, lookahead| {
        (production, case(&plain.productions[production].body, on, lookahead))
    };
    let all = plain.productions_of(id);
    match decision {
        Some(Decision { choices, .. }) => choices
            .into_iter()
            .map(|it| with(all.start + it.production, it.on, it.lookahead))
            .collect(),
        None => all.map(|it| with(it, plain.productions[it].predict.clone(), None)).collect(),
    }
}

fn case(body: &[PlainSymbol], on: TokenSet, lookahead: Option<Lookahead>) -> Case {
    let op = |symbol: &PlainSymbol| match *symbol {
        PlainSymbol::Token(token) => Op::Expect(token),
        PlainSymbol::Nonterminal(id) => Op::Call(RowId::new(id.index()), Vec::new()),
    };
    let ops = Vec::from_iter(body.iter().map(op));
    let test = |lookahead| match lookahead {
        Lookahead::Peek(paths) => Test::Peek(paths),
        Lookahead::Trial => Test::Guard { expected: true, ops: ops.clone() },
    };
    Case { on, tests: lookahead.into_iter().map(test).collect(), level: None, ops }
}

fn row(plain: &Plain, id: NonterminalId, mut cases: Vec<Case>) -> Row {
    // The textbook only pops a nonterminal, so what the engine invents in its place is empty.
    cases.push(case(&[], TokenSet::default(), None));
    let nonterminal = &plain.rules.bnf[id];
    Row {
        rule: nonterminal.rule,
        role: nonterminal.role,
        parameters: 0,
        has_default: false,
        shortest: cases.len() - 1,
        follow: plain.sets.follow(id).clone(),
        cases,
    }
}
