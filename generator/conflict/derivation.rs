//! Plays out a list of choices, to the sentence and the nodes that they give.

use crate::analyse::Shortest;
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, TokenId};
use crate::lower::{Bnf, Item, Kind, Mark, NonterminalId};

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
pub(super) struct Derivation {
    /// In post-order.
    pub events: Vec<Event>,
    /// How many events come before the fork.
    pub fork: usize,
    /// The production that it takes there.
    pub choice: Span,
    /// That production is empty, so what follows belongs to a caller.
    pub leaves: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Event {
    Token(TokenId, Span),
    /// A node that begins at the event with this index.
    Node(AlternativeId, usize),
}

struct Frame {
    item: Item,
    is_shortest: bool,
    arguments: Vec<usize>,
    /// How many events there were before each of its symbols so far.
    starts: Vec<usize>,
}

impl Derivation {
    pub(super) fn new(bnf: &Bnf, shortest: &Shortest, script: Script) -> Self {
        let mut derivation = Self::default();
        let (mut choices, mut frames) =
            (script.choices.into_iter().enumerate(), Vec::<Frame>::new());
        let mut call = Some((script.root, Vec::new()));
        for _ in 0..MAX_STEPS {
            if let Some((id, arguments)) = call.take() {
                let (index, choice) = (!frames.last().is_some_and(|it| it.is_shortest))
                    .then(|| choices.next())
                    .flatten()
                    .unzip();
                let item = Item::start(id, choice.flatten().unwrap_or(shortest.production(id)));
                if index == Some(script.fork) {
                    let production = &bnf[id].productions[item.production];
                    (derivation.fork, derivation.choice) =
                        (derivation.events.len(), production.span);
                    derivation.leaves = production.symbols.iter().all(|it| it.is_marker());
                }
                frames.push(Frame {
                    item,
                    is_shortest: choice.flatten().is_none(),
                    arguments,
                    starts: Vec::new(),
                });
            }
            let Some(frame) = frames.last_mut() else { break };
            let Some(symbol) = bnf.rest(frame.item).first() else {
                frames.pop();
                continue;
            };
            frame.item = frame.item.next();
            frame.starts.push(derivation.events.len());
            let place = |mark: &Mark| match *mark {
                Mark::Parameter(index) => frame.arguments[index],
                Mark::Before(index) => frame.starts[index],
            };
            match &symbol.kind {
                Kind::Token(token, _) => derivation.events.push(Event::Token(*token, symbol.span)),
                Kind::Close(alternative, mark) => {
                    derivation.events.push(Event::Node(*alternative, place(mark)))
                }
                Kind::Call(target, marks) => {
                    call = Some((*target, marks.iter().map(place).collect()))
                }
                // The parts of a split token are shown as the whole.
                &Kind::Merge(token, count) if count > 1 => {
                    derivation.events.truncate(derivation.events.len() - usize::from(count));
                    derivation.events.push(Event::Token(token, symbol.span));
                }
                _ => {}
            }
        }
        derivation
    }
}

pub(super) fn tokens(events: &[Event]) -> impl Iterator<Item = (TokenId, Span)> {
    events.iter().filter_map(|event| {
        if let Event::Token(token, span) = *event { Some((token, span)) } else { None }
    })
}
