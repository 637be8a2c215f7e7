//! Sentences of a random grammar, and texts that nearly are.

use std::ops::Range;

use fastrand::Rng;

use super::backtrack;
use super::ebnf::{Ebnf, NAME, Production, SOFT, Symbol, WHOLE};

/// Every input up to this length is parsed.
const ALL_INPUTS: usize = 3;
/// The sizes of the random sentences, in choices of a production.
const SIZES: Range<usize> = 2..32;
/// Enough to nest deeper than the descent engine goes.
const LONGEST: usize = 1024;
/// A sentence may cost the backtracking parser this much. Far more, and look-ahead is rightly
/// past its own budget.
const MOST_WORK: usize = 50_000;

pub struct Inputs<'a> {
    ebnf: &'a Ebnf,
    random: Rng,
    /// Each nonterminal has a production that only calls earlier ones.
    productive: Vec<usize>,
    /// The nonterminals that derive sentences of any length.
    unbounded: Vec<usize>,
}

impl<'a> Inputs<'a> {
    pub fn new(ebnf: &'a Ebnf) -> Self {
        let is_recursive = |&index: &usize| ebnf.callees(index).contains(&index);
        let recursive = Vec::from_iter((0..ebnf.nonterminals.len()).filter(is_recursive));
        let unbounded = ebnf.closure(|production, known| {
            Ebnf::calls(production).any(|call| recursive.contains(&call) || known.contains(&call))
        });
        Self { ebnf, random: Rng::with_seed(0), productive: ebnf.productive(), unbounded }
    }

    /// Inputs that are short enough for the backtracking parser.
    pub fn short(&mut self) -> Vec<String> {
        let mut inputs = self.all(ALL_INPUTS);
        for size in SIZES {
            let sentence = self.sentence(size);
            if backtrack::work(self.ebnf, &sentence) <= MOST_WORK {
                inputs.extend([self.with_slip(&sentence), sentence]);
            }
        }
        inputs
    }

    /// A sentence of up to `LONGEST` choices, or fewer if it has too many trees.
    pub fn long_sentence(&mut self) -> String {
        let mut longest = String::new();
        let mut size = SIZES.start;
        while size <= LONGEST {
            let sentence = self.sentence(size);
            if backtrack::work(self.ebnf, &sentence) > MOST_WORK {
                break;
            }
            longest = sentence;
            size *= 2;
        }
        longest
    }

    /// All strings of tokens up to a length.
    fn all(&self, length: usize) -> Vec<String> {
        let mut strings = vec![String::new()];
        let mut shorter = 0;
        while strings[shorter].len() < length {
            for letter in self.ebnf.alphabet() {
                strings.push(format!("{}{letter}", strings[shorter]));
            }
            shorter += 1;
        }
        strings
    }

    /// Whether a short sentence has two trees, with one reading of its soft keywords.
    pub fn show_ambiguity(&mut self) -> bool {
        let sentences = Vec::from_iter(SIZES.map(|size| self.derive(size).to_uppercase()));
        sentences.iter().any(|sentence| backtrack::shows_ambiguity(self.ebnf, sentence))
    }

    fn sentence(&mut self, size: usize) -> String {
        let tokens = self.derive(size).replace(WHOLE, ">>");
        tokens.chars().map(|token| self.spell(token)).collect()
    }

    /// Derives from the left. It grows for `size` choices, which nests it deeply if the grammar can,
    /// and then ends in the simplest way.
    fn derive(&mut self, size: usize) -> String {
        let mut sentence = String::new();
        let mut pending = vec![Symbol::Call(0)];
        let mut choices = 0;
        while let Some(symbol) = pending.pop() {
            let nonterminal = match symbol {
                Symbol::Call(nonterminal) => nonterminal,
                Symbol::Token(token) => {
                    sentence.push(token);
                    continue;
                }
            };
            let production = if choices < size {
                let others_grow = pending.iter().any(|&later| self.can_grow(later));
                let must_grow = !others_grow || self.random.bool();
                self.any_production(nonterminal, must_grow)
            } else {
                self.simplest_production(nonterminal)
            };
            choices += 1;
            pending.extend(production.symbols.iter().rev());
        }
        sentence
    }

    /// Deletes, inserts or replaces a token, or cuts the text short.
    pub fn with_slip(&mut self, text: &str) -> String {
        let (head, tail) = text.split_at(self.random.usize(..=text.len()));
        let after_next = tail.get(1..).unwrap_or_default();
        let letter = self.random.choice(self.ebnf.alphabet()).unwrap();
        match self.random.usize(..4) {
            0 => format!("{head}{after_next}"),
            1 => format!("{head}{letter}{tail}"),
            2 => format!("{head}{letter}{after_next}"),
            _ => head.to_owned(),
        }
    }

    fn spell(&mut self, token: char) -> char {
        if token != NAME {
            return token;
        }
        self.random.choice(Vec::from_iter(SOFT.chars().chain([NAME]))).unwrap()
    }

    fn can_grow(&self, symbol: Symbol) -> bool {
        symbol.calls_one_of(&self.unbounded)
    }

    fn any_production(&mut self, nonterminal: usize, must_grow: bool) -> &'a Production {
        let mut productions = Vec::from_iter(&self.ebnf.nonterminals[nonterminal]);
        if must_grow && self.unbounded.contains(&nonterminal) {
            productions.retain(|choice| choice.symbols.iter().any(|&part| self.can_grow(part)));
        }
        self.random.choice(productions).unwrap()
    }

    fn simplest_production(&self, nonterminal: usize) -> &'a Production {
        let earlier = self.productive.split(|&other| other == nonterminal).next().unwrap();
        let ends = |choice: &&Production| Ebnf::calls(choice).all(|call| earlier.contains(&call));
        self.ebnf.nonterminals[nonterminal].iter().find(ends).unwrap()
    }
}
