//! A backtracking parser. It shares no code with the generator.
//!
//! Each call lists all its matches, in the order in which backtracking comes to them. Of those that
//! end at the same place only the first can be part of the first tree, so the others are dropped.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::{fmt, thread};

use bumpalo::Bump;

use super::ebnf::{Ebnf, NAME, SOFT, Symbol, WHOLE};

const SHORT_INPUT: usize = 100;
const LARGE_STACK: usize = 256 << 20;

/// What may stand at a place: a token, or with None the end of the input.
pub type Expected = BTreeSet<Option<char>>;

/// The first token that no sentence can go on with.
#[derive(Debug, PartialEq)]
pub struct Failure {
    pub position: usize,
    pub expected: Expected,
}

/// The first tree. A soft keyword may be a name, unless it is written as a capital.
pub fn parse(ebnf: &Ebnf, input: &str) -> Result<String, Failure> {
    with_backtracker(ebnf, input, |mut parser| {
        for found in parser.call(0, 0).iter() {
            if found.end == input.len() {
                return Ok(found.trees.to_string().trim_start().to_owned());
            }
            parser.note(found.end, None);
        }
        Err(parser.furthest)
    })
}

/// How many matches are joined on the way. It is cubic in the input where a grammar is very ambiguous.
pub fn work(ebnf: &Ebnf, input: &str) -> usize {
    with_backtracker(ebnf, input, |mut parser| {
        parser.call(0, 0);
        parser.work
    })
}

/// Whether some rule has two trees for a part of the input. Then so has some sentence.
pub fn shows_ambiguity(ebnf: &Ebnf, input: &str) -> bool {
    with_backtracker(ebnf, input, |mut parser| {
        parser.call(0, 0);
        parser.has_dropped
    })
}

/// It recurses as deep as the input, so long input gets a stack that Ellone itself does not.
fn with_backtracker<T: Send>(
    ebnf: &Ebnf,
    input: &str,
    work: impl FnOnce(Backtracker) -> T + Send,
) -> T {
    let run = || work(Backtracker::new(ebnf, &Bump::new(), input));
    if input.len() <= SHORT_INPUT {
        return run();
    }
    let builder = thread::Builder::new().stack_size(LARGE_STACK);
    thread::scope(|scope| builder.spawn_scoped(scope, run).unwrap().join().unwrap())
}

struct Match<'a> {
    end: usize,
    trees: &'a Trees<'a>,
}

/// Matches share their parts, since a text for each would take cubic space.
enum Trees<'a> {
    None,
    Token(char),
    Whole,
    Node(&'a str, &'a Self),
    Joined(&'a Self, &'a Self),
}

/// S-expressions, each after a space.
impl fmt::Display for Trees<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Token(letter) => write!(f, " \"{letter}\""),
            Self::Whole => write!(f, " \">>\""),
            Self::Node(name, children) => write!(f, " ({name}{children})"),
            Self::Joined(head, tail) => write!(f, "{head}{tail}"),
        }
    }
}

struct Backtracker<'a> {
    ebnf: &'a Ebnf,
    arena: &'a Bump,
    input: Vec<char>,
    /// The matches of each nonterminal at each position.
    known: HashMap<(usize, usize), Rc<[Match<'a>]>>,
    furthest: Failure,
    work: usize,
    has_dropped: bool,
}

impl<'a> Backtracker<'a> {
    fn new(ebnf: &'a Ebnf, arena: &'a Bump, input: &str) -> Self {
        Self {
            ebnf,
            arena,
            input: input.chars().collect(),
            known: HashMap::new(),
            furthest: Failure { position: 0, expected: Expected::new() },
            work: 0,
            has_dropped: false,
        }
    }

    fn call(&mut self, nonterminal: usize, start: usize) -> Rc<[Match<'a>]> {
        if let Some(matches) = self.known.get(&(nonterminal, start)) {
            return Rc::clone(matches);
        }
        let mut matches = Vec::new();
        let mut ends = BTreeSet::new();
        for production in &self.ebnf.nonterminals[nonterminal] {
            for Match { end, mut trees } in self.sequence(&production.symbols, start) {
                if let Some(name) = &production.node {
                    trees = self.arena.alloc(Trees::Node(name, trees));
                }
                if ends.insert(end) {
                    matches.push(Match { end, trees });
                } else {
                    self.has_dropped = true;
                }
            }
        }
        let matches = Rc::from(matches);
        self.known.insert((nonterminal, start), Rc::clone(&matches));
        matches
    }

    fn sequence(&mut self, symbols: &[Symbol], start: usize) -> Vec<Match<'a>> {
        let mut heads = vec![Match { end: start, trees: &Trees::None }];
        for &symbol in symbols {
            let mut ends = BTreeSet::new();
            for head in std::mem::take(&mut heads) {
                let tails = match symbol {
                    Symbol::Call(nonterminal) => self.call(nonterminal, head.end),
                    Symbol::Token(token) => self.token(token, head.end).into_iter().collect(),
                };
                self.work += tails.len();
                for tail in tails.iter() {
                    if ends.insert(tail.end) {
                        let trees = self.arena.alloc(Trees::Joined(head.trees, tail.trees));
                        heads.push(Match { end: tail.end, trees });
                    } else {
                        self.has_dropped = true;
                    }
                }
            }
        }
        heads
    }

    fn token(&mut self, token: char, position: usize) -> Option<Match<'a>> {
        self.note(position, Some(token));
        if token == WHOLE {
            // The lexer pairs the signs of a run from the left.
            let before = self.input[..position].iter().rev().take_while(|&&sign| sign == '>');
            let is_there = before.count() % 2 == 0 && self.input[position..].starts_with(&['>'; 2]);
            return is_there.then(|| Match { end: position + 2, trees: &Trees::Whole });
        }
        if token == NAME {
            SOFT.chars().for_each(|keyword| self.note(position, Some(keyword)));
        }
        let &found = self.input.get(position)?;
        let letter = found.to_ascii_lowercase();
        if letter != token && !(token == NAME && SOFT.contains(found)) {
            return None;
        }
        Some(Match { end: position + 1, trees: self.arena.alloc(Trees::Token(letter)) })
    }

    fn note(&mut self, position: usize, expected: Option<char>) {
        if position > self.furthest.position {
            self.furthest = Failure { position, expected: Expected::new() };
        }
        if position == self.furthest.position {
            self.furthest.expected.insert(expected);
        }
    }
}
