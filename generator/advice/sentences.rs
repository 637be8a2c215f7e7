//! Derives the sentences that pass through a production, shortest first.
//!
//! ```text
//! S -> i S E | t S e | a      E -> e S | ε      through E -> ε, and then e:   t i a e,  i i a e a
//! ```
//!
//! A derivation grows to the right from the production. When it runs out of symbols a caller is
//! chosen, which puts its shortest text in front. The search is A*, by length.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::analyse::{Callers, Sets, Shortest};
use crate::compiled::Loaded;
use crate::conflict::{Surroundings, Words, surroundings};
use crate::diagnostic::Span;
use crate::grammar::{RuleId, TokenId};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, Claim, Item, Kind, NonterminalId, Role, Symbol, Yielded};

/// A longer sentence would teach nothing.
const MAX_LENGTH: u64 = 100;
/// Steps for one search.
const MAX_STEPS: usize = 4_000;
/// A way to a token may pass a place twice, so that a construct is also tried inside itself.
const MAX_VISITS: usize = 2;

pub(super) struct Sentence {
    pub entry: NonterminalId,
    /// Ends with [`TokenId::END`].
    pub tokens: Vec<TokenId>,
}

/// What the options and loops of a production derive.
#[derive(Clone, Copy, PartialEq)]
enum Filling {
    Bare,
    /// Each is taken once.
    Full,
}

/// A derivation under way.
#[derive(Clone)]
pub(super) struct Draft {
    place: Place,
    tokens: Vec<TokenId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    stack: Vec<Item>,
    /// The outermost nonterminal so far.
    context: NonterminalId,
    yielded: Option<Yielded>,
}

/// A draft that has come to the token that was asked for.
pub(super) struct Arrival {
    pub draft: Draft,
    /// The occurrence of the token.
    pub span: Span,
    pub context: NonterminalId,
}

pub(super) struct Deriver<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    callers: Callers,
    shortest: Shortest,
    surroundings: Vec<Surroundings>,
    /// Those of all searches so far.
    pub steps: usize,
}

/// The drafts still to be followed. Of equally short ones, the latest comes first.
#[derive(Default)]
struct Queue {
    lengths: BinaryHeap<(Reverse<u64>, usize)>,
    drafts: Vec<Option<Draft>>,
}

impl Queue {
    fn pop(&mut self) -> Option<Draft> {
        let (_, index) = self.lengths.pop()?;
        self.drafts[index].take()
    }
}

impl Draft {
    /// `start` is the start of a production.
    pub(super) fn new(start: Item) -> Self {
        let place = Place { stack: vec![start], context: start.nonterminal, yielded: None };
        Self { place, tokens: Vec::new() }
    }
}

impl<'a> Deriver<'a> {
    pub(super) fn new(bnf: &'a Bnf, sets: &'a Sets) -> Self {
        let callers = Callers::new(bnf);
        let shortest = Shortest::sentences(bnf);
        // The body of a guard is in no sentence.
        let surroundings = surroundings(bnf, &callers, &shortest, u64::MAX);
        Self { bnf, sets, callers, shortest, surroundings, steps: 0 }
    }

    /// The ways in which `token` can be the next that the draft takes.
    pub(super) fn arrivals(&mut self, start: Draft, token: TokenId) -> Vec<Arrival> {
        let mut queue = Queue::default();
        self.push(start, &mut queue);
        let mut visits: HashMap<Place, usize> = HashMap::default();
        let mut arrivals = Vec::new();
        for _ in 0..MAX_STEPS {
            let Some(draft) = queue.pop() else { break };
            self.steps += 1;
            let count = visits.entry(draft.place.clone()).or_default();
            *count += 1;
            if *count > MAX_VISITS {
                continue;
            }

            let Some(&item) = draft.place.stack.last() else {
                self.advance(draft, &mut queue);
                continue;
            };
            let rest = self.bnf.rest(item);
            if !self.sets.first_of(rest).contains(token) && !self.sets.all_nullable(rest) {
                continue;
            }
            match self.token_of(&rest[0]) {
                Some(next) if next == token => {
                    let context = draft.place.context;
                    arrivals.push(Arrival { draft, span: rest[0].span, context });
                }
                Some(_) => {}
                None => self.advance(draft, &mut queue),
            }
        }
        arrivals
    }

    /// The shortest sentences that the drafts grow into, at most `count`.
    pub(super) fn sentences(&mut self, starts: Vec<Draft>, count: usize) -> Vec<Sentence> {
        let mut queue = Queue::default();
        for start in starts {
            self.push(start, &mut queue);
        }
        let mut sentences = Vec::new();
        let mut seen = HashSet::default();
        for _ in 0..MAX_STEPS {
            let Some(draft) = queue.pop() else { break };
            self.steps += 1;
            let entry = draft.place.context;
            if draft.place.stack.is_empty() && self.callers.is_entry(entry) {
                let tokens = [&draft.tokens[..], &[TokenId::END]].concat();
                // An ambiguous grammar derives a sentence many times.
                if seen.insert((entry, tokens.clone())) {
                    sentences.push(Sentence { entry, tokens });
                }
                if sentences.len() == count {
                    break;
                }
            }
            self.advance(draft, &mut queue);
        }
        sentences
    }

    /// Short sentences in which the call at `site` takes the production `inner`. The options and loops
    /// of either rule are left out or taken, since a loss may need both to go on after an operand.
    pub(super) fn nested(&mut self, site: Item, inner: usize) -> Vec<Sentence> {
        let mut sentences: Vec<Sentence> = Vec::new();
        for outer_filling in [Filling::Bare, Filling::Full] {
            for inner_filling in [Filling::Bare, Filling::Full] {
                if let Some(tokens) = self.called_text(site, inner, inner_filling)
                    && let Some(sentence) = self.surround(tokens, site, outer_filling)
                    && sentences.iter().all(|other| other.tokens != sentence.tokens)
                {
                    sentences.push(sentence);
                }
            }
        }
        sentences
    }

    fn called_text(&self, site: Item, production: usize, filling: Filling) -> Option<Vec<TokenId>> {
        let callee = self.bnf.rest(site).first()?.target()?;
        self.text(&self.bnf[callee].productions[production].symbols, filling)
    }

    /// Makes a sentence of what the call at `site` derives. `filling` is for the rule of that call.
    fn surround(
        &mut self,
        mut tokens: Vec<TokenId>,
        site: Item,
        mut filling: Filling,
    ) -> Option<Sentence> {
        let mut entry = site.nonterminal;
        let mut caller = Some(site);
        while let Some(site) = caller {
            self.steps += 1;
            tokens.splice(..0, self.text(self.symbols_before(site), filling)?);
            tokens.extend(self.text(self.bnf.rest(site.next()), filling)?);
            entry = site.nonterminal;
            caller = self.surroundings[entry.index()].caller;
            if self.bnf[entry].role == Role::Rule {
                filling = Filling::Bare;
            }
        }
        tokens.push(TokenId::END);
        if self.callers.is_entry(entry) { Some(Sentence { entry, tokens }) } else { None }
    }

    fn text(&self, symbols: &[Symbol], filling: Filling) -> Option<Vec<TokenId>> {
        let mut tokens = Vec::new();
        for symbol in symbols {
            let mut chosen = std::slice::from_ref(symbol);
            if filling == Filling::Full
                && let Some(taken) = self.taken_once(symbol)
            {
                chosen = taken;
            }
            tokens.extend(self.shortest_text(chosen)?);
        }
        Some(tokens)
    }

    /// If the symbol calls what can be empty, the shortest production of that which is not.
    fn taken_once(&self, symbol: &Symbol) -> Option<&'a [Symbol]> {
        let callee = symbol.target().filter(|&callee| self.sets.is_nullable(callee))?;
        let productions = self.bnf[callee].productions.iter();
        productions
            .map(|production| &production.symbols[..])
            .filter(|symbols| !self.sets.all_nullable(symbols))
            .min_by_key(|symbols| self.shortest.cost_of(symbols))
    }

    /// Queues all that one step makes of a draft.
    fn advance(&self, mut draft: Draft, queue: &mut Queue) {
        let Some(item) = draft.place.stack.pop() else {
            for &site in self.callers.sites(draft.place.context) {
                let Some(mut tokens) = self.shortest_text(self.symbols_before(site)) else {
                    continue;
                };
                tokens.extend(&draft.tokens);
                let stack = vec![site.next()];
                let place = Place { stack, context: site.nonterminal, ..draft.place };
                self.push(Draft { place, tokens }, queue);
            }
            return;
        };

        let symbol = &self.bnf.rest(item)[0];
        if !self.bnf.rest(item.next()).iter().all(Symbol::builds) {
            draft.place.stack.push(item.next());
        }
        if self.token_of(symbol).is_some() {
            draft
                .tokens
                .extend(self.shortest_text(std::slice::from_ref(symbol)).unwrap_or_default());
            draft.place.yielded = None;
            self.push(draft, queue);
        } else if let Some(callee) = symbol.target() {
            for production in (0..self.bnf[callee].productions.len()).rev() {
                let mut inner = draft.clone();
                inner.place.stack.push(Item::start(callee, production));
                self.push(inner, queue);
            }
        }
    }

    /// Moves a draft on to a token or a call, and queues it unless precedence rules it out.
    fn push(&self, mut draft: Draft, queue: &mut Queue) {
        let Place { stack, context, yielded } = &mut draft.place;
        while let Some(item) = stack.pop() {
            let Some(symbol) = self.bnf.rest(item).first() else { continue };
            if !symbol.is_marker() {
                stack.push(item);
                break;
            }
            if symbol.kind.is_barred_by(*yielded) {
                return;
            }
            *yielded = symbol.kind.add_yield(*yielded);
            stack.push(item.next());
        }

        let ahead = stack.iter().map(|&item| self.shortest.cost_of(self.bnf.rest(item)));
        let around = self.surroundings[context.index()].tokens;
        let length = ahead.chain([around]).fold(draft.tokens.len() as u64, u64::saturating_add);
        if length <= MAX_LENGTH {
            queue.lengths.push((Reverse(length), queue.drafts.len()));
            queue.drafts.push(Some(draft));
        }
    }

    /// The token that the author wrote there. No other stands in for it in these sentences.
    fn token_of(&self, symbol: &Symbol) -> Option<TokenId> {
        match symbol.kind {
            Kind::Token(_, Claim::Soft) => None,
            _ => written_token(self.bnf, symbol),
        }
    }

    fn symbols_before(&self, item: Item) -> &'a [Symbol] {
        &self.bnf[item.nonterminal].productions[item.production].symbols[..item.position]
    }

    /// Nothing if even that is too long.
    fn shortest_text(&self, symbols: &[Symbol]) -> Option<Vec<TokenId>> {
        if self.shortest.cost_of(symbols) > MAX_LENGTH {
            return None;
        }
        Some(self.shortest.tokens(self.bnf, symbols).collect())
    }
}

/// The token that a symbol was written as, also where it now calls the token's alias.
pub(super) fn written_token(bnf: &Bnf, symbol: &Symbol) -> Option<TokenId> {
    if let Kind::Token(token, _) = symbol.kind {
        return Some(token);
    }
    match bnf[symbol.target()?].role {
        Role::Alias(token) => Some(token),
        _ => None,
    }
}

impl Sentence {
    /// For a message, in backticks.
    pub(super) fn show(&self, loaded: &Loaded) -> String {
        let mut tokens = Vec::new();
        let mut position = 0;
        while let Some(&token) = self.tokens.get(position)
            && token != TokenId::END
        {
            tokens.push(token);
            // The parts of a split token are shown as the whole.
            let split = loaded.lexer.pieces.iter().find(|pieces| pieces.token == token);
            position += split.map_or(1, |pieces| pieces.lexemes.len());
        }
        let text = match Words::new(&loaded.grammar).join(tokens.into_iter()).as_str() {
            "" => "the empty input".to_owned(),
            words => format!("`{words}`"),
        };
        if self.entry == RuleId::START.into() {
            return text;
        }
        let entry = &loaded.grammar.rules[self.entry.index()];
        format!("{text} (from `{}`)", entry.name.text)
    }
}
