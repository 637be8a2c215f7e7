//! Plays out a list of choices, to the sentence and the nodes that they give.

use crate::analyse::Shortest;
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Spacing, TokenId};
use crate::lower::{Bnf, Item, Kind, Mark, NonterminalId, Symbol};
use crate::sorted::SortedMap;

/// More than any example that a message could show. Empty nodes can double with each rule.
const MAX_STEPS: usize = 100_000;

/// A leftmost derivation.
pub(super) struct Script {
    pub root: NonterminalId,
    /// A production for each call. Nothing stands for a whole shortest derivation, and so does the end.
    pub choices: Vec<Option<usize>>,
    /// The index of the choice in which it differs from its rival.
    pub fork: usize,
}

#[derive(Default)]
pub(crate) struct Derivation {
    /// In post-order.
    pub events: Vec<Event>,
    /// How many events come before the fork.
    pub fork: usize,
    /// The production that it takes there.
    pub choice: Span,
    /// That production is empty, so what follows belongs to a caller.
    pub leaves: bool,
    /// What it asks of the gap after so many tokens.
    spacings: Vec<(usize, Spacing)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Event {
    Token(TokenId, Span),
    /// `start` is the index of its first event.
    Node {
        alternative: AlternativeId,
        start: usize,
    },
}

impl Event {
    pub(super) fn is_token(&self) -> bool {
        matches!(self, Self::Token(..))
    }
}

pub(super) fn tokens(events: &[Event]) -> impl Iterator<Item = (TokenId, Span)> {
    events.iter().filter_map(|event| match *event {
        Event::Token(token, span) => Some((token, span)),
        Event::Node { .. } => None,
    })
}

/// The events of each, from the first in which they differ.
pub(super) fn differences(ways: &[Derivation; 2]) -> [&[Event]; 2] {
    let pairs = ways[0].events.iter().zip(&ways[1].events);
    let alike = pairs.take_while(|(one, other)| one == other).count();
    ways.each_ref().map(|way| &way.events[alike..])
}

/// Whether one text can have all the gaps that both ask for.
pub(super) fn can_be_spaced_alike(ways: &[Derivation; 2]) -> bool {
    let mut asked = SortedMap::new();
    for &(gap, spacing) in ways.iter().flat_map(|way| &way.spacings) {
        let known = asked.entry(gap).or_insert(spacing);
        let Some(both) = spacing.and(*known) else { return false };
        *known = both;
    }
    true
}

impl Derivation {
    pub(super) fn new(bnf: &Bnf, shortest: &Shortest, script: &Script) -> Self {
        let mut player = Player {
            bnf,
            shortest,
            script,
            next_choice: 0,
            frames: Vec::new(),
            derivation: Self::default(),
        };
        player.call(script.root, Vec::new());
        for _ in 0..MAX_STEPS {
            if player.frames.is_empty() {
                break;
            }
            player.advance();
        }
        player.derivation
    }

    pub(crate) fn token_count(&self) -> usize {
        tokens(&self.events).count()
    }
}

struct Player<'a> {
    bnf: &'a Bnf,
    shortest: &'a Shortest,
    script: &'a Script,
    next_choice: usize,
    frames: Vec<Frame>,
    derivation: Derivation,
}

/// A production under way.
struct Frame {
    item: Item,
    /// It is part of a shortest derivation, so the script has no choices for its calls.
    is_shortest: bool,
    arguments: Vec<usize>,
    /// How many events there were before each of its symbols so far.
    starts: Vec<usize>,
}

impl Player<'_> {
    fn call(&mut self, id: NonterminalId, arguments: Vec<usize>) {
        let is_scripted = self.frames.last().is_none_or(|caller| !caller.is_shortest);
        let mut chosen = None;
        let mut is_fork = false;
        if is_scripted && let Some(&choice) = self.script.choices.get(self.next_choice) {
            chosen = choice;
            is_fork = self.next_choice == self.script.fork;
            self.next_choice += 1;
        }

        let index = chosen.unwrap_or(self.shortest.production(id));
        if is_fork {
            let production = &self.bnf[id].productions[index];
            self.derivation.fork = self.derivation.events.len();
            self.derivation.choice = production.span;
            self.derivation.leaves = production.symbols.iter().all(Symbol::is_marker);
        }
        let item = Item::start(id, index);
        self.frames.push(Frame {
            item,
            is_shortest: chosen.is_none(),
            arguments,
            starts: Vec::new(),
        });
    }

    /// Passes the next symbol of the innermost production, or ends that.
    fn advance(&mut self) {
        let Some(frame) = self.frames.last_mut() else { return };
        let Some(symbol) = self.bnf.rest(frame.item).first() else {
            self.frames.pop();
            return;
        };
        let events = &mut self.derivation.events;
        frame.item = frame.item.next();
        frame.starts.push(events.len());

        match symbol.kind {
            Kind::Token(token, _) => events.push(Event::Token(token, symbol.span)),
            Kind::Close(alternative, mark) => {
                events.push(Event::Node { alternative, start: frame.place(mark) });
            }
            Kind::Call(callee, ref marks) => {
                let arguments = marks.iter().map(|&mark| frame.place(mark)).collect();
                self.call(callee, arguments);
            }
            Kind::Spacing(spacing) => {
                self.derivation.spacings.push((tokens(events).count(), spacing));
            }
            // The parts of a split token are shown as the whole.
            Kind::Merge(token, count) if count > 1 => {
                events.truncate(events.len() - usize::from(count));
                events.push(Event::Token(token, symbol.span));
            }
            _ => {}
        }
    }
}

impl Frame {
    /// The index of the event at a mark.
    fn place(&self, mark: Mark) -> usize {
        match mark {
            Mark::Parameter(index) => self.arguments[index],
            Mark::Before(index) => self.starts[index],
        }
    }
}
