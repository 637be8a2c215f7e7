//! Candidates that delete, insert or replace a few tokens near the error.

use super::TokenKind;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::candidate::{Candidate, Claim, Edit};
use super::costs;
use super::follower::Standing;
use super::habits::STATEMENT_END;
use super::language::Bracket;
use super::machine::Snapshot;
use super::patch::Patch;
use super::program::Read;
use super::race::{Meetings, Race};
use super::site::Change;
use super::token::Lexeme;

/// How many tokens before the error an edit may lie.
pub(crate) const LOOK_BACK: usize = 10;
/// Of the kinds of token that fit at a place, only so many of the likeliest are tried.
const MOST_KINDS: usize = 40;
/// The tokens on either side of an error that show what the input uses most.
const SAMPLE: usize = 200;
/// A long edit may lie so many tokens before the error, and each place may take so many steps.
const LONG_LOOK_BACK: usize = 3;
const LONG_EDIT_STEPS: usize = 40_000;
/// It inserts a few tokens of any kind, and then what those ask for.
const FREE_CHOICES: usize = 3;
pub(crate) const LONGEST_INSERTION: usize = 8;
const LONGEST_DELETION: usize = 4;
/// The most instructions that are read to find the next token that a stack asks for.
const LONGEST_DESCENT: usize = 400;

impl Race<'_, '_> {
    pub fn edits_at_the_error(&mut self) {
        let error = self.site.error;
        self.single_edits(error);
        if error > self.floor && self.is_stray_separator(error - 1) {
            self.propose(Candidate::editing(costs::LIKELY, self.edit(error - 1, 1, &[])));
        }

        // The token itself may fit once the space before it is gone.
        let found = self.site.token(error);
        let gap = self.site.token(error.saturating_sub(1)).span().end..found.span().start;
        let both = self.site.source.get(gap.start..found.span().end).unwrap_or_default();
        let is_blank_gap = !gap.is_empty() && both.trim_ascii_start() == self.site.text(found);
        if self.site.language.has_spacing && is_blank_gap && !found.is_empty() {
            let touching = Lexeme::new(found.kind, gap.start, found.span().end);
            self.propose(Candidate {
                cost: costs::LIKELY,
                edit: Edit { at: error, deleted: 1, inserted: vec![touching] },
                standing: Standing::Stretched,
                patch: None,
                claim: Some(Claim { fix: Patch::replacing(gap, ""), ..Claim::default() }),
            });
        }
    }

    pub fn earlier_edits(&mut self) {
        for at in self.earlier_places() {
            self.single_edits(at);
        }
    }

    /// The places before the error where a slip may lie, nearest first.
    pub fn earlier_places(&self) -> Vec<usize> {
        let error = self.site.error;
        let first = error.saturating_sub(LOOK_BACK).max(self.floor);
        let mut places = Vec::from_iter((first..error).rev());
        // What is lost at the start of a long line may show only at its end.
        places.extend(self.line_start(error).filter(|&start| start < first));
        places
    }

    fn single_edits(&mut self, at: usize) {
        self.propose_edit(at, 1, &[]);
        let Some(ways) = self.ways_at(at) else { return };
        let kinds = self.likely_kinds(ways, at);
        for deleted in [0, 1] {
            for &kind in &kinds {
                self.propose_edit(at, deleted, &[kind]);
            }
        }
    }

    /// Tries the shortest insertion that leads to each stack, with a few deletions after it.
    pub fn long_edits(&mut self) {
        let error = self.site.error;
        for at in (error.saturating_sub(LONG_LOOK_BACK).max(self.floor)..=error).rev() {
            let limit = self.site.machine.steps + LONG_EDIT_STEPS;
            let mut insertions = Vec::from_iter(self.ways_at(at).map(|ways| (Vec::new(), ways)));
            let mut meetings = Meetings::default();
            let mut next = 0;
            while next < insertions.len() && self.site.machine.steps < limit {
                let (kinds, ways) = insertions[next].clone();
                next += 1;
                // Edits of one token have been proposed.
                let fewest = if kinds.len() > 1 { 0 } else { 2 };
                for deleted in fewest..=LONGEST_DELETION.saturating_sub(kinds.len()) {
                    if self.suppose(ways, at, self.site.token(at + deleted).kind).is_some() {
                        self.propose_edit(at, deleted, &kinds);
                    }
                }
                let mut choices = Vec::from_iter(self.shortest_next(ways));
                if kinds.len() < FREE_CHOICES {
                    choices = self.likely_kinds(ways, at);
                }
                for kind in choices.into_iter().filter(|_| kinds.len() < LONGEST_INSERTION) {
                    let Some(after) = self.suppose(ways, at, kind) else { continue };
                    if meetings.meet(&mut self.site, at, after, 0).is_none() {
                        insertions.push(([&kinds[..], &[kind]].concat(), after));
                    }
                }
            }
        }
    }

    fn propose_edit(&mut self, at: usize, deleted: usize, kinds: &[TokenKind]) {
        let (language, error) = (self.site.language, self.site.error);
        if at + deleted >= self.site.tokens.len() {
            return;
        }
        let mut cost = self.edit_cost(at, deleted, kinds.len());
        match (deleted, kinds) {
            (1, []) if at == error && self.is_stray_separator(at) => cost = costs::LIKELY,
            (0, &[kind]) if at == error && self.is_lost_separator(at, kind) => cost = costs::LIKELY,
            _ => {}
        }
        let last_bracket = kinds.iter().rev().find_map(|&kind| {
            language.bracket(kind).filter(|&bracket| bracket != Bracket::Between)
        });
        if let Some(Bracket::Opens(_)) = last_bracket {
            cost += costs::OPENER;
        }
        if at < error {
            cost += costs::BEFORE_THE_ERROR;
        }
        let candidate = Candidate::editing(cost, self.edit(at, deleted, kinds));
        self.propose(candidate.clone());

        // The lexer would have read the rest otherwise. To ask it is costly, so few edits do.
        let inserts_steering = kinds.iter().any(|&kind| {
            let terminal = language.terminal(kind);
            terminal.steers_lexer && (terminal.is_closer() || language.newline.is_none())
        });
        let deletes_steering = kinds.is_empty() && self.site.terminal(at).steers_lexer;
        if deleted <= 1 && kinds.len() <= 1 && (inserts_steering || deletes_steering) {
            self.propose(Candidate { patch: Some(self.fix(&candidate.edit)), ..candidate });
        }
    }

    pub fn edit_cost(&self, at: usize, deleted: usize, inserted: usize) -> usize {
        let all_but_last = &self.site.tokens[at..at + deleted.saturating_sub(1)];
        let joins_statements =
            all_but_last.iter().any(|&token| self.site.text(token) == STATEMENT_END);
        costs::edit(deleted, inserted) + costs::JOIN * usize::from(joins_statements)
    }

    /// An inserted token is empty, and touches the one before it. A replacement keeps its place.
    pub fn edit(&self, at: usize, deleted: usize, kinds: &[TokenKind]) -> Edit {
        let mut span = self.replaced_range(at, deleted);
        let mut inserted = Vec::new();
        for &kind in kinds {
            inserted.push(Lexeme::new(kind, span.start, span.end));
            span.start = span.end;
        }
        Edit { at, deleted, inserted }
    }

    /// It stands beside another, or at either end of a list. Else an item is as likely to be lost.
    pub fn is_stray_separator(&self, at: usize) -> bool {
        let before = self.site.terminal(at.saturating_sub(1));
        let follows_no_item =
            before.is_separator() || matches!(before.bracket, Some(Bracket::Opens(_)));
        let after = self.site.terminal(at + 1);
        self.site.terminal(at).is_separator()
            && (follows_no_item || after.is_closer() || after.is_separator())
    }

    /// A separator is far likelier than an operator between two items in brackets, and where one
    /// has stood just before: within this line, or at the end of the last.
    fn is_lost_separator(&mut self, at: usize, kind: TokenKind) -> bool {
        let site = &self.site;
        let is_touching = site.token(at.saturating_sub(1)).end == site.token(at).start;
        if !site.language.terminal(kind).is_separator() || is_touching || at == 0 {
            return false;
        }
        let line = self.line_start(at - 1).unwrap_or(0);
        let like_places = if self.begins_line(at) {
            line.saturating_sub(1)..line
        } else {
            line.max(at.saturating_sub(LOOK_BACK))..at
        };
        let is_habit = site.tokens[like_places].iter().any(|token| token.kind == kind);
        is_habit && site.language.newline.is_none()
            || self.innermost_opener(at).is_some_and(|it| !self.site.terminal(it).is_keyword())
    }

    /// The stacks before the token at `at`, whatever comes from there on.
    pub fn ways_at(&mut self, at: usize) -> Option<Snapshot> {
        // The token before may well have begun an error production.
        self.site.machine.allows_reports = true;
        let ways = self.site.ways_before(at, Change { at, ..Change::default() });
        self.site.machine.allows_reports = false;
        ways
    }

    /// The stacks after a token that is supposed to stand at `at`, whatever follows it.
    pub fn suppose(&mut self, ways: Snapshot, at: usize, kind: TokenKind) -> Option<Snapshot> {
        let start = self.replaced_range(at, 0).start;
        self.site.machine.lookahead.forget();
        let change = Change { at, deleted: 0, inserted: &[Lexeme::new(kind, start, start)] };
        self.site.shift(ways, at, change, at)
    }

    /// The tokens that some stacks can take, so ordered that ties go to punctuation, then to a name
    /// before a keyword that could stand for one, and then to what the input uses most.
    pub fn likely_kinds(&mut self, ways: Snapshot, at: usize) -> Vec<TokenKind> {
        // A token that fits nowhere passes every place that could have taken one.
        self.site.machine.asked = Some(Vec::new());
        self.suppose(ways, at, TokenKind::ByteOrderMark);
        let language = self.site.language;
        let program = language.program;
        let mut uses = vec![0; language.terminals.len()];
        for place in self.site.machine.asked.take().unwrap_or_default() {
            match program.code[place].read() {
                Some(Read::Row(row)) => {
                    let cases = &program.cases[program.cases.partition_point(|it| it.row < row)..];
                    for case in cases.iter().take_while(|it| it.row == row && !it.is_default) {
                        case.on.iter().for_each(|kind| uses[kind.index()] = 1);
                    }
                }
                _ => program.token_at(place).into_iter().for_each(|kind| uses[kind.index()] = 1),
            }
        }
        for token in self.site.tokens[at.saturating_sub(SAMPLE)..].iter().take(2 * SAMPLE) {
            uses[token.kind.index()] += usize::from(uses[token.kind.index()] > 0);
        }
        self.site.machine.steps += SAMPLE + uses.len();

        let rank = |kind: TokenKind| {
            let (terminal, uses) = (language.terminal(kind), uses[kind.index()]);
            let is_word = terminal.example.starts_with(char::is_alphabetic);
            let class = match terminal.bracket {
                _ if terminal.is_separator() => 0,
                Some(Bracket::Closes | Bracket::Between) if !terminal.is_keyword() => 1,
                _ if !terminal.is_literal && (uses > 1 || is_word) => 2,
                Some(Bracket::Closes | Bracket::Between) if uses > 1 => 3,
                _ if uses > 1 => 4,
                _ => 5 + usize::from(terminal.is_keyword()),
            };
            (class, usize::MAX - uses)
        };
        let mut kinds = Vec::new();
        for kind in language.kinds().filter(|kind| uses[kind.index()] > 0) {
            let is_token = kind != TokenKind::End && kind != TokenKind::Unknown;
            let is_late = || kinds.get(MOST_KINDS - 1).is_some_and(|&it| rank(it) <= rank(kind));
            if is_token && language.terminal(kind).can_occur && !is_late() {
                kinds.insert(kinds.partition_point(|&other| rank(other) <= rank(kind)), kind);
                kinds.truncate(MOST_KINDS);
            }
        }
        kinds
    }

    /// The first token of the shortest input that a stack asks for.
    pub fn shortest_next(&mut self, mut top: Snapshot) -> Option<TokenKind> {
        let machine = &mut self.site.machine;
        let program = machine.program;
        for _ in 0..LONGEST_DESCENT {
            machine.steps += 1;
            let Some(place) = program.next_read(top.place()) else {
                top = machine.solid_below(top);
                continue;
            };
            let Some(Read::Row(row)) = program.code[place].read() else {
                return program.token_at(place).filter(|&kind| kind != TokenKind::End);
            };
            top = machine.derive(top.at(place + 1), program.shortest(row));
        }
        None
    }
}
