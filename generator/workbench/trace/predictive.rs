//! The predictive parser: the engine itself, on the table of the grammar as it is written.

use super::record::{Action, Stop, Trace};
use crate::analyse::{Callers, Decision, Lookahead, TokenSet, decide};
use crate::hash::HashSet;
use crate::interpret::{Interpreter, Move};
use crate::lower::NonterminalId;
use crate::table::{Case, Hint, MAX_ROWS, Op, Row, RowId, Table, Test};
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
    /// Nothing if the table is too large for the engine.
    pub(super) fn new(plain: &Plain, to_settle: &[Conflict]) -> Option<Self> {
        let bnf = &plain.rules.bnf;
        let callers = Callers::new(bnf);
        let contested: HashSet<_> = to_settle.iter().map(|conflict| conflict.nonterminal).collect();

        let entries = vec![(bnf[START].rule, RowId::new(START.index()))];
        let mut table = Table { entries, ..Table::default() };
        let mut productions = Vec::new();
        let mut settled = HashSet::default();
        let mut steps = 0;
        for (id, _) in bnf.nonterminals() {
            let mut decision = None;
            if contested.contains(&id) && steps < MAX_DECISION_STEPS {
                decision = decide(bnf, &plain.sets, &callers, id, &mut steps).ok();
            }
            if decision.is_some() {
                settled.insert(id);
            }
            let (case_productions, cases) = cases(plain, id, decision).into_iter().unzip();
            productions.push(case_productions);
            table.rows.push(row(plain, id, cases));
        }

        let fits = table.rows.len() <= MAX_ROWS
            && table.rows.iter().all(|row| row.cases.len() <= MAX_ROWS);
        if fits { Some(Self { table, productions, settled }) } else { None }
    }

    pub(super) fn run(
        &self,
        plain: &Plain,
        engine: &Interpreter,
        trace: &mut Trace,
    ) -> Result<(), Stop> {
        let tokens: Vec<_> = trace.words.iter().map(|word| word.token).collect();
        engine.trace(RowId::new(START.index()), &tokens, |next| match next {
            Move::Derive(case) => self.derive(plain, case, trace),
            Move::Match => trace.take(),
            Move::SkipInput => trace.skip_input(),
            Move::SkipTop => trace.skip_top(),
        })?;
        trace.finish()
    }

    /// Follows the engine, unless it has chosen in a conflict that nothing settles.
    fn derive(&self, plain: &Plain, case: usize, trace: &mut Trace) -> Result<(), Stop> {
        let Some(PlainSymbol::Nonterminal(id)) = trace.top_symbol() else {
            unreachable!("the engine's stack is the trace's")
        };
        let cell = cells::cell(plain, id, trace.token());
        let is_contested = cell.len() > 1;
        if is_contested && !self.settled.contains(&id) {
            let rivals = cell.into_iter().map(Action::Derive).collect();
            return Err(trace.stop(Action::Conflict(rivals)));
        }
        trace.derive(plain, self.productions[id.index()][case])?;
        trace.mark_contested(is_contested);
        Ok(())
    }
}

/// Each case with its production. Without a decision, a case is taken on its predict set.
fn cases(plain: &Plain, id: NonterminalId, decision: Option<Decision>) -> Vec<(usize, Case)> {
    let mut cases = Vec::new();
    if let Some(decision) = decision {
        for choice in decision.choices {
            let index = plain.productions_of(id).start + choice.production;
            cases.push((
                index,
                case(id, &plain.productions[index].body, choice.on, choice.lookahead),
            ));
        }
    } else {
        for index in plain.productions_of(id) {
            let production = &plain.productions[index];
            cases.push((index, case(id, &production.body, production.predict.clone(), None)));
        }
    }
    cases
}

fn case(
    id: NonterminalId,
    body: &[PlainSymbol],
    on: TokenSet,
    lookahead: Option<Lookahead>,
) -> Case {
    let op = |symbol: &PlainSymbol| match *symbol {
        PlainSymbol::Token(token) => Op::Expect(token),
        PlainSymbol::Nonterminal(id) => Op::Call(RowId::new(id.index()), Vec::new()),
    };
    let ops: Vec<_> = body.iter().map(op).collect();
    let test = |lookahead| match lookahead {
        Lookahead::Peek(paths) => Test::Peek(paths),
        Lookahead::Far { .. } => Test::Far(RowId::new(id.index()), Hint::default()),
    };
    let tests = lookahead.into_iter().map(test).collect();
    Case { on, tests, level: None, ops, ..Case::default() }
}

fn row(plain: &Plain, id: NonterminalId, mut cases: Vec<Case>) -> Row {
    // The textbook only pops a nonterminal, so what the engine invents in its place is empty.
    cases.push(case(id, &[], TokenSet::default(), None));
    let nonterminal = &plain.rules.bnf[id];
    Row {
        rule: nonterminal.rule,
        role: nonterminal.role,
        span: nonterminal.span,
        parameters: 0,
        has_default: false,
        shortest: cases.len() - 1,
        follow: plain.sets.follow(id).clone(),
        cases,
    }
}
