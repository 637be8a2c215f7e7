//! Random ordered grammars, as text for Ellone and as plain productions for the backtracking parser.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use fastrand::Rng;

/// Each token is one letter.
pub const LITERALS: &str = "abcd";
/// In a grammar with soft keywords these literals are also names.
pub const SOFT: &str = "cd";
/// Stands for the token `Name`, and is a name itself.
pub const NAME: char = 'n';

/// Stands for the split token `>>`.
pub const WHOLE: char = '»';
const BRACKETS: [[char; 2]; 2] = [['(', ')'], ['<', '>']];

/// What a grammar uses besides letters.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub soft_keywords: bool,
    pub brackets: bool,
    /// `.` and `~`.
    pub any_token: bool,
    /// `>>` is a token, whose parts close brackets.
    pub split: bool,
    /// The rules also use that token as a whole, wherever they like.
    pub whole: bool,
}

const MOST_RULES: usize = 8;
const DEEPEST_GROUP: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Token(char),
    /// An index in `Ebnf::nonterminals`.
    Call(usize),
}

impl Symbol {
    pub fn calls_one_of(self, nonterminals: &[usize]) -> bool {
        matches!(self, Self::Call(callee) if nonterminals.contains(&callee))
    }
}

pub struct Production {
    /// Groups, options, loops and inline rules make no node.
    pub node: Option<String>,
    pub symbols: Vec<Symbol>,
}

/// Every rule is used and derives something. None is left recursive, and no loop can be empty.
pub struct Ebnf {
    pub text: String,
    /// The rules and then their parts, each with its productions in the order in which they are tried.
    pub nonterminals: Vec<Vec<Production>>,
    pub features: Features,
}

impl Ebnf {
    pub fn random(seed: u64) -> Self {
        Self::draw(seed, Features::default())
    }

    pub fn random_with_soft_keywords(seed: u64) -> Self {
        Self::draw(seed, Features { soft_keywords: true, ..Features::default() })
    }

    pub fn draw(seed: u64, features: Features) -> Self {
        let mut random = Rng::with_seed(seed);
        let rules = random.usize(1..=MOST_RULES);
        loop {
            let ebnf = Writer::new(random.fork(), rules, features).grammar();
            if ebnf.is_fit() {
                return ebnf;
            }
        }
    }

    /// The same grammar, in which no tie may be left to the order.
    pub fn unordered(self) -> Self {
        Self { text: self.text.replacen("ordered;\n", "", 1), ..self }
    }

    /// The letters that inputs are made of.
    pub fn alphabet(&self) -> Vec<char> {
        let mut letters = Vec::from_iter(LITERALS.chars());
        if self.features.soft_keywords {
            letters.push(NAME);
        }
        if self.features.brackets {
            letters.extend(BRACKETS.as_flattened());
        }
        letters
    }

    /// The nonterminals that a production calls.
    pub fn calls(production: &Production) -> impl Iterator<Item = usize> {
        production.symbols.iter().filter_map(|&symbol| match symbol {
            Symbol::Call(callee) => Some(callee),
            Symbol::Token(_) => None,
        })
    }

    /// The least set that holds each nonterminal with a production that passes the test.
    pub fn closure(&self, test: impl Fn(&Production, &[usize]) -> bool) -> Vec<usize> {
        let mut members = Vec::new();
        loop {
            let before = members.len();
            for (index, productions) in self.nonterminals.iter().enumerate() {
                let passes = |production| test(production, &members);
                if !members.contains(&index) && productions.iter().any(passes) {
                    members.push(index);
                }
            }
            if members.len() == before {
                return members;
            }
        }
    }

    /// The nonterminals that derive something, each after those that its simplest production calls.
    pub fn productive(&self) -> Vec<usize> {
        self.closure(|production, known| Self::calls(production).all(|call| known.contains(&call)))
    }

    /// The nonterminals that `start` calls, directly or not.
    pub fn callees(&self, start: usize) -> BTreeSet<usize> {
        self.reach(start, |production| Self::calls(production).collect())
    }

    fn reach(&self, start: usize, next: impl Fn(&Production) -> Vec<usize>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        let mut pending = vec![start];
        while let Some(caller) = pending.pop() {
            for callee in self.nonterminals[caller].iter().flat_map(&next) {
                if reached.insert(callee) {
                    pending.push(callee);
                }
            }
        }
        reached
    }

    fn is_fit(&self) -> bool {
        let count = self.nonterminals.len();
        let used = self.callees(0);
        let uses = |token| {
            let mut productions = self.nonterminals.iter().flatten();
            productions.any(|production| production.symbols.contains(&Symbol::Token(token)))
        };
        (1..count).all(|index| used.contains(&index))
            && self.productive().len() == count
            && !self.is_left_recursive()
            && (!self.features.soft_keywords || SOFT.chars().chain([NAME]).all(uses))
    }

    /// A loop over what can be empty is left recursion too.
    fn is_left_recursive(&self) -> bool {
        let nullable = self.closure(|production, known| {
            production.symbols.iter().all(|symbol| symbol.calls_one_of(known))
        });
        let left_calls = |production: &Production| {
            let empty =
                production.symbols.iter().take_while(|symbol| symbol.calls_one_of(&nullable));
            let symbols = production.symbols.iter().take(empty.count() + 1).copied().collect();
            Self::calls(&Production { node: None, symbols }).collect()
        };
        (0..self.nonterminals.len()).any(|index| self.reach(index, left_calls).contains(&index))
    }
}

/// A part of a rule, in both forms.
#[derive(Default)]
struct Phrase {
    text: String,
    symbols: Vec<Symbol>,
}

struct Writer {
    random: Rng,
    rules: usize,
    /// The rule that is being written.
    rule: usize,
    /// Few tokens make many ties.
    tokens: Vec<char>,
    /// Of ten items, how many have an operator.
    operator_share: usize,
    has_lazy_operators: bool,
    ebnf: Ebnf,
}

impl Writer {
    fn new(mut random: Rng, rules: usize, features: Features) -> Self {
        let mut text = String::from("ordered;\n");
        let mut tokens = Vec::from_iter(LITERALS.chars());
        if features.soft_keywords {
            text += "token Name = /[cdn]/;\nsoft 'c' 'd';\n";
            tokens.extend([NAME, NAME]);
        } else {
            tokens.truncate(random.usize(2..=LITERALS.len()));
        }
        if features.brackets {
            // `.` stands for these too, whether or not the rules name them.
            for (index, token) in LITERALS.chars().chain(BRACKETS.concat()).enumerate() {
                text += &format!("token T{index} = '{token}';\n");
            }
        }
        if features.split {
            text += "token Whole = '>>';\nsplit '>>';\n";
        }
        if features.whole {
            tokens.push(WHOLE);
        }
        let nonterminals = Vec::from_iter((0..rules).map(|_| Vec::new()));
        Self {
            rules,
            rule: 0,
            tokens,
            operator_share: random.usize(0..=4),
            has_lazy_operators: random.bool(),
            ebnf: Ebnf { text, nonterminals, features },
            random,
        }
    }

    fn grammar(mut self) -> Ebnf {
        let mut bodies = Vec::new();
        for rule in 0..self.rules {
            self.rule = rule;
            bodies.push(self.alternatives(1..=3, 0));
            self.ebnf.nonterminals[rule] = productions(&bodies[rule]);
        }

        for (rule, alternatives) in bodies.into_iter().enumerate() {
            let may_be_inline = rule > 0 && !self.ebnf.callees(rule).contains(&rule);
            let is_inline = may_be_inline && self.random.usize(..4) == 0;
            let has_names = !is_inline && self.random.bool();
            let mut texts = Vec::new();
            for (index, Phrase { mut text, .. }) in alternatives.into_iter().enumerate() {
                let node = &mut self.ebnf.nonterminals[rule][index].node;
                if has_names {
                    text += &format!(" #r{rule}_{index}");
                    *node = Some(format!("r{rule}_{index}"));
                } else if !is_inline {
                    *node = Some(format!("r{rule}"));
                }
                texts.push(text);
            }
            let keyword = if is_inline { "inline " } else { "" };
            self.ebnf.text += &format!("{keyword}r{rule} = {};\n", texts.join(" | "));
        }
        self.ebnf
    }

    fn alternatives(&mut self, counts: RangeInclusive<usize>, depth: usize) -> Vec<Phrase> {
        let mut alternatives: Vec<Phrase> = Vec::new();
        for _ in 0..self.random.usize(counts) {
            let mut sequence = Phrase::default();
            let longest = if depth == 0 { 6 } else { 4 };
            for _ in 0..self.random.usize(0..=longest).div_ceil(2) {
                let item = self.item(depth);
                sequence.text += &format!("{} ", item.text);
                sequence.symbols.extend(item.symbols);
            }
            if sequence.text.pop().is_none() {
                sequence.text.push('ε');
            }
            if alternatives.iter().all(|earlier| earlier.text != sequence.text) {
                alternatives.push(sequence);
            }
        }
        alternatives
    }

    fn item(&mut self, depth: usize) -> Phrase {
        let body = self.atom(depth);
        if self.random.usize(..10) >= self.operator_share {
            return body;
        }

        let operator = ["?", "?", "*", "*", "+", "**", "++"][self.random.usize(..7)];
        if operator.len() == 2 {
            let separator = self.atom(DEEPEST_GROUP);
            let more = self.repeat([&separator.symbols[..], &body.symbols].concat(), false);
            let list = [&body.symbols[..], &[more]].concat();
            let symbols = if operator == "++" { list } else { vec![self.option(list, false)] };
            return Phrase {
                text: format!("{} {operator} {}", body.text, separator.text),
                symbols,
            };
        }

        let is_lazy = self.has_lazy_operators && self.random.bool();
        let symbols = match operator {
            "?" => vec![self.option(body.symbols, is_lazy)],
            "*" => vec![self.repeat(body.symbols, is_lazy)],
            _ => [&body.symbols[..], &[self.repeat(body.symbols.clone(), is_lazy)]].concat(),
        };
        Phrase {
            text: format!("{}{operator}{}", body.text, if is_lazy { "?" } else { "" }),
            symbols,
        }
    }

    fn bracketed(&mut self, depth: usize) -> Phrase {
        let [opener, closer] = self.random.choice(BRACKETS).unwrap();
        let inner = self.item(depth + 1);
        let symbols =
            [&[Symbol::Token(opener)], &inner.symbols[..], &[Symbol::Token(closer)]].concat();
        Phrase { text: format!("('{opener}' {} '{closer}')", inner.text), symbols }
    }

    fn any_token(&mut self) -> Phrase {
        let mut tokens = self.ebnf.alphabet();
        if self.ebnf.features.split {
            tokens.push(WHOLE);
        }
        let mut text = ".".to_owned();
        if self.random.bool() {
            let left_out = self.random.choice("ab()<".chars().collect::<Vec<_>>()).unwrap();
            tokens.retain(|&token| token != left_out);
            text = format!("~'{left_out}'");
        }
        let production = |token| Production { node: None, symbols: vec![Symbol::Token(token)] };
        Phrase { text, symbols: vec![self.add(tokens.into_iter().map(production).collect())] }
    }

    fn atom(&mut self, depth: usize) -> Phrase {
        let features = self.ebnf.features;
        if features.brackets && depth < DEEPEST_GROUP && self.random.usize(..4) == 0 {
            return self.bracketed(depth);
        }
        if features.any_token && self.random.usize(..15) == 0 {
            return self.any_token();
        }
        match self.random.usize(..20) {
            0..2 if depth < DEEPEST_GROUP => {
                let alternatives = self.alternatives(1..=2, depth + 1);
                let texts = Vec::from_iter(alternatives.iter().map(|phrase| phrase.text.as_str()));
                let group = self.add(productions(&alternatives));
                Phrase { text: format!("({})", texts.join(" | ")), symbols: vec![group] }
            }
            2..9 => {
                // Calls of the next rules make it likely that all are used.
                let near = (self.rule + self.random.usize(1..=2)) % self.rules;
                let rule = if self.random.bool() { near } else { self.random.usize(..self.rules) };
                Phrase { text: format!("r{rule}"), symbols: vec![Symbol::Call(rule)] }
            }
            _ => {
                let token = self.tokens[self.random.usize(..self.tokens.len())];
                let text = match token {
                    NAME => "Name".to_owned(),
                    WHOLE => "'>>'".to_owned(),
                    _ => format!("'{token}'"),
                };
                Phrase { text, symbols: vec![Symbol::Token(token)] }
            }
        }
    }

    fn repeat(&mut self, mut body: Vec<Symbol>, is_lazy: bool) -> Symbol {
        let itself = Symbol::Call(self.ebnf.nonterminals.len());
        body.push(itself);
        self.option(body, is_lazy)
    }

    fn option(&mut self, body: Vec<Symbol>, is_lazy: bool) -> Symbol {
        let choices = if is_lazy { [Vec::new(), body] } else { [body, Vec::new()] };
        self.add(choices.map(|symbols| Production { node: None, symbols }).into())
    }

    fn add(&mut self, productions: Vec<Production>) -> Symbol {
        self.ebnf.nonterminals.push(productions);
        Symbol::Call(self.ebnf.nonterminals.len() - 1)
    }
}

fn productions(alternatives: &[Phrase]) -> Vec<Production> {
    let production = |phrase: &Phrase| Production { node: None, symbols: phrase.symbols.clone() };
    alternatives.iter().map(production).collect()
}
