//! The generated parser's tree, as a leftmost derivation in the grammar as it is written.
//!
//! ```text
//! list = "[" Number* "]";     (list "[" "1" "]")     list, [, list_1 → Number list_1, 1, list_1 → ε, ]
//! ```
//!
//! That parser runs on rewritten rules, but its tree says which written alternative made each node.
//! Groups and inline rules make no node, so their productions are found by trial.

use std::ops::Range;

use super::record::{Action, MAX_NODES, MAX_STEPS, Stop, Trace, Word};
use crate::diagnostic::Diagnostic;
use crate::grammar::{RuleId, TokenId};
use crate::interpret::{Event, Interpreter};
use crate::lower::NonterminalId;
use crate::options::Recovery;
use crate::workbench::plain::{Plain, PlainSymbol, START};
use crate::workbench::table::cells;

/// What the generated parser made of an input.
pub(super) struct Parsed {
    /// As the parser took them: a soft keyword may be a name, and a split token its parts.
    pub words: Vec<Word>,
    items: Vec<Item>,
    errors: Vec<Diagnostic>,
}

/// A step of a walk through the tree.
#[derive(Clone, Copy)]
enum Item {
    /// A node of this rule, and the index of its alternative.
    Enter(RuleId, usize),
    /// The index of its word, unless it was invented.
    Token(TokenId, Option<usize>),
    Leave,
}

/// A step of a leftmost derivation.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Derive(usize),
    Take(usize),
    Missing,
}

impl Parsed {
    pub(super) fn new(
        plain: &Plain,
        parser: &Interpreter,
        text: &str,
        lexed: &[Word],
    ) -> Option<Self> {
        let (tree, errors) = parser.parse(text, RuleId::START, Recovery::Synch)?;
        let (mut words, mut items) = (Vec::new(), Vec::new());
        let mut lexed = lexed.iter().cloned().peekable();
        for event in tree.root().walk() {
            items.push(match event {
                Event::Enter(node) => {
                    let rule = plain.grammar[node.kind().0].rule;
                    let index = plain.grammar[rule].alternatives.binary_search(&node.kind().0);
                    Item::Enter(rule, index.ok()?)
                }
                Event::Token(token) if token.is_missing() => Item::Token(token.kind().id(), None),
                Event::Token(token) => {
                    let word = Word { token: token.kind().id(), span: token.span() };
                    let is_skipped = |it: &Word| it.span.end <= word.span.start && *it != word;
                    words.extend(std::iter::from_fn(|| lexed.next_if(is_skipped)));
                    lexed.next_if(|it| it.span.end <= word.span.end);
                    words.push(word);
                    Item::Token(token.kind().id(), Some(words.len() - 1))
                }
                Event::Leave(_) => Item::Leave,
            });
        }
        words.extend(lexed);
        let errors = errors.iter().map(|it| Diagnostic::error(it.message()).at(it.span().into()));
        Some(Self { words, items, errors: errors.collect() })
    }

    pub(super) fn run(&self, plain: &Plain, trace: &mut Trace) -> Result<(), Stop> {
        trace.parser_errors = Some(self.errors.clone());
        let moves = self.moves(plain).ok_or(Stop::Limit)?;
        let invented = invented_lengths(plain, &moves);
        let mut taken = moves
            .iter()
            .filter_map(|it| if let Move::Take(word) = it { Some(*word) } else { None });
        let mut next_word = || taken.next().unwrap_or(self.words.len() - 1);
        let (mut index, mut next) = (0, next_word());
        loop {
            (trace.at..next).try_for_each(|_| trace.skip_input())?;
            match moves.get(index) {
                None => return trace.finish(),
                Some(&Move::Derive(production)) if invented[index] == 0 => {
                    let cell =
                        cells::cell(plain, plain.productions[production].head, trace.token());
                    trace.derive(plain, production)?;
                    trace.mark_contested(cell.len() > 1);
                }
                Some(Move::Take(_)) => {
                    trace.take()?;
                    next = next_word();
                }
                Some(Move::Derive(_) | Move::Missing) => trace.skip_top()?,
            }
            index += invented[index].max(1);
        }
    }

    /// The same tree as a bottom-up parser builds it.
    pub(super) fn bottom_up(&self, plain: &Plain) -> Vec<Action> {
        // Each production under way, with how many of its symbols are still to come.
        let (mut actions, mut open) = (Vec::new(), Vec::new());
        for step in self.moves(plain).unwrap_or_default() {
            open.last_mut().into_iter().for_each(|(_, left): &mut (usize, usize)| *left -= 1);
            match step {
                Move::Derive(it) => open.push((it, plain.productions[it].body.len())),
                Move::Take(_) | Move::Missing => actions.push(Action::Shift),
            }
            while let Some((production, _)) = open.pop_if(|(_, left)| *left == 0) {
                actions.push(Action::Reduce(production));
            }
        }
        actions
    }

    /// Nothing past the limit on steps.
    fn moves(&self, plain: &Plain) -> Option<Vec<Move>> {
        let goals = vec![(Goal::Symbol(PlainSymbol::Nonterminal(START)), None)];
        let place = Place { goal: Some(0), item: 0, moves: 0 };
        let mut search = Search { plain, goals, place, moves: Vec::new(), choices: Vec::new() };
        while let Some(goal) = search.place.goal {
            let (goal, below) = search.goals[goal];
            search.place.goal = below;
            if !search.meet(goal, self.items.get(search.place.item).copied()) {
                search.choose_again()?;
            }
            if search.moves.len() > MAX_STEPS || search.goals.len() > 10 * MAX_NODES {
                return None;
            }
        }
        Some(search.moves)
    }
}

#[derive(Clone, Copy)]
enum Goal {
    Symbol(PlainSymbol),
    /// The end of a node, after which only this many choices stay open.
    Leave(usize),
}

#[derive(Clone, Copy)]
struct Place {
    goal: Option<usize>,
    item: usize,
    moves: usize,
}

struct Search<'a> {
    plain: &'a Plain<'a>,
    /// Each with the one under it.
    goals: Vec<(Goal, Option<usize>)>,
    place: Place,
    moves: Vec<Move>,
    /// Where to go back to, and the productions that are left to try there.
    choices: Vec<(Place, Range<usize>)>,
}

impl Search<'_> {
    /// Returns false if it takes a choice to go on.
    fn meet(&mut self, goal: Goal, item: Option<Item>) -> bool {
        match (goal, item) {
            (Goal::Symbol(PlainSymbol::Nonterminal(id)), _) if !self.makes_node(id) => {
                let place = Place { moves: self.moves.len(), ..self.place };
                self.choices.push((place, self.plain.productions_of(id)));
                return false;
            }
            (Goal::Symbol(PlainSymbol::Nonterminal(id)), Some(Item::Enter(rule, index)))
                if id == rule.into() =>
            {
                self.push(Goal::Leave(self.choices.len()));
                self.derive(self.plain.productions_of(id).start + index);
            }
            (Goal::Symbol(PlainSymbol::Token(wanted)), Some(Item::Token(token, word)))
                if wanted == token =>
            {
                self.moves.push(word.map_or(Move::Missing, Move::Take));
            }
            (Goal::Leave(choices), Some(Item::Leave)) => self.choices.truncate(choices),
            _ => return false,
        }
        self.place.item += 1;
        true
    }

    fn choose_again(&mut self) -> Option<()> {
        while self.choices.pop_if(|(_, left)| left.start == left.end).is_some() {}
        let (place, left) = self.choices.last_mut()?;
        let production = left.next()?;
        self.place = *place;
        self.moves.truncate(self.place.moves);
        self.derive(production);
        Some(())
    }

    fn makes_node(&self, id: NonterminalId) -> bool {
        self.plain.node_of(self.plain.productions_of(id).start).is_some()
    }

    fn derive(&mut self, production: usize) {
        self.moves.push(Move::Derive(production));
        let body = &self.plain.productions[production].body;
        body.iter().rev().for_each(|&symbol| self.push(Goal::Symbol(symbol)));
    }

    fn push(&mut self, goal: Goal) {
        self.goals.push((goal, self.place.goal));
        self.place.goal = Some(self.goals.len() - 1);
    }
}

/// For each move, the length of its subtree if all the tokens in that were invented, and else 0.
fn invented_lengths(plain: &Plain, moves: &[Move]) -> Vec<usize> {
    let mut lengths = vec![0; moves.len()];
    // For each later subtree: its length, and whether it has taken and missing tokens.
    let mut subtrees: Vec<(usize, bool, bool)> = Vec::new();
    for (index, &step) in moves.iter().enumerate().rev() {
        let subtree = match step {
            Move::Take(_) => (1, true, false),
            Move::Missing => (1, false, true),
            Move::Derive(it) => subtrees
                .drain(subtrees.len() - plain.productions[it].body.len()..)
                .fold((1, false, false), |sum, it| (sum.0 + it.0, sum.1 | it.1, sum.2 | it.2)),
        };
        if let (length, false, true) = subtree {
            lengths[index] = length;
        }
        subtrees.push(subtree);
    }
    lengths
}
