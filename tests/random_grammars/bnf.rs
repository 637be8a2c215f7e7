//! Small grammars, and what they mean by brute force. It shares no code with the generator.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use ellone::unstable::{Child, Event, Parser, Tree};

pub const TOKENS: &str = "abcd";
const RULES: &str = "SABCDEFG";
const GROUPS: &str = "XYZ";

/// Each production is a string of the letters in `TOKENS` and `RULES`.
/// A letter of `GROUPS` makes no node, and is written out as EBNF wherever it is used.
pub struct Bnf(pub BTreeMap<char, Vec<String>>, BTreeMap<char, String>);

/// Each sentence, and one or two of its derivations: trees with numbered productions, and groups in angle brackets.
pub type Language = BTreeMap<String, Vec<String>>;

impl Bnf {
    /// Two to four rules, of up to three alternatives, of up to three symbols. Every rule is used and derives something.
    pub fn random(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        loop {
            let rules = &RULES[..random.usize(2..=4)];
            let symbols = Vec::from_iter(TOKENS.chars().chain(rules.chars()));
            let mut rule = |name| {
                let count = random.usize(1..=3);
                let mut production = || {
                    String::from_iter(
                        (0..random.usize(0..=3)).map(|_| symbols[random.usize(..symbols.len())]),
                    )
                };
                (name, Vec::from_iter(BTreeSet::from_iter((0..count).map(|_| production()))))
            };
            let bnf = Self(rules.chars().map(&mut rule).collect(), BTreeMap::new());
            if bnf.is_reduced() {
                return bnf;
            }
        }
    }

    /// Four to eight rules. Tokens come first more often, or nearly all would be ambiguous.
    pub fn random_large(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        loop {
            let rules = &RULES[..random.usize(4..=8)];
            let first_symbols = Vec::from_iter(TOKENS.repeat(4).chars().chain(rules.chars()));
            let later_symbols = Vec::from_iter(TOKENS.repeat(3).chars().chain(rules.chars()));
            let mut bnf = Self(BTreeMap::new(), BTreeMap::new());
            for name in rules.chars() {
                let mut productions = BTreeSet::new();
                for _ in 0..random.usize(1..=3) {
                    let mut production = String::new();
                    for position in 0..random.usize(0..=6).div_ceil(2) {
                        let symbols = if position == 0 { &first_symbols } else { &later_symbols };
                        production.push(symbols[random.usize(..symbols.len())]);
                    }
                    productions.insert(production);
                }
                bnf.0.insert(name, Vec::from_iter(productions));
            }
            if bnf.is_reduced() {
                return bnf;
            }
        }
    }

    /// The same grammar, with its `*` and `+` lowered to left recursion.
    pub fn with_left_lists(&self) -> Self {
        let mut bnf = Self(self.0.clone(), self.1.clone());
        for (&name, productions) in &mut bnf.0 {
            if GROUPS.contains(name)
                && let Some(element) = productions[0].strip_suffix(name)
                && (productions[1].is_empty() || productions[1] == element)
            {
                productions[0] = format!("{name}{element}");
            }
        }
        bnf
    }

    /// One or two rules, with two or three options, loops or choices in them.
    pub fn random_ebnf(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        loop {
            let mut bnf = Self(BTreeMap::new(), BTreeMap::new());
            let rules = &RULES[..random.usize(1..=2)];
            let mut symbols = Vec::from_iter(TOKENS.repeat(3).chars().chain(rules.chars()));
            for name in GROUPS[..random.usize(2..=3)].chars().chain(rules.chars()) {
                let mut sequence = |most| {
                    String::from_iter(
                        (0..random.usize(1..=most)).map(|_| symbols[random.usize(..symbols.len())]),
                    )
                };
                let (a, b) = if GROUPS.contains(name) {
                    (sequence(2), sequence(2))
                } else {
                    (sequence(3), sequence(3))
                };
                let (x, y) = (bnf.spell(&a), bnf.spell(&b));
                let (productions, text) =
                    match if GROUPS.contains(name) { random.usize(..5) } else { 4 } {
                        0 => ([a, String::new()], format!("({x})?")),
                        1 => ([format!("{a}{name}"), String::new()], format!("({x})*")),
                        2 => ([format!("{a}{name}"), a], format!("({x})+")),
                        3 => ([format!("{a}{b}{name}"), a], format!("(({x}) ++ ({y}))")),
                        _ => ([a, b], format!("({x} | {y})")),
                    };
                bnf.0.insert(name, productions.into());
                bnf.1.extend(GROUPS.contains(name).then_some((name, text)));
                symbols.extend([name; 3].into_iter().filter(|&it| GROUPS.contains(it)));
            }
            if bnf.is_reduced() && bnf.0.values().all(|it| it[0] != it[1]) {
                return bnf;
            }
        }
    }

    pub fn has_groups(&self) -> bool {
        !self.1.is_empty()
    }

    fn spell(&self, symbols: &str) -> String {
        let spell = |it| {
            self.1.get(&it).cloned().unwrap_or(if TOKENS.contains(it) {
                format!("'{it}'")
            } else {
                it.into()
            })
        };
        Vec::from_iter(symbols.chars().map(spell)).join(" ")
    }

    fn is_reduced(&self) -> bool {
        let (mut productive, mut reached) =
            (BTreeSet::from_iter(TOKENS.chars()), BTreeSet::from(['S']));
        for _ in self.0.keys() {
            for (&name, production) in self.productions() {
                productive
                    .extend(production.chars().all(|it| productive.contains(&it)).then_some(name));
                reached.extend(if reached.contains(&name) { production } else { "" }.chars());
            }
        }
        self.0.keys().all(|name| productive.contains(name) && reached.contains(name))
    }

    pub fn productions(&self) -> impl Iterator<Item = (&char, &str)> {
        self.0
            .iter()
            .flat_map(|(name, productions)| productions.iter().map(move |it| (name, it.as_str())))
    }

    /// All sentences up to a length. Once they are many, it stops at a length that has one with two trees.
    pub fn language(&self, length: usize) -> Language {
        self.language_until(length, |language| {
            language.len() > 500 && language.values().any(|trees| trees.len() > 1)
        })
    }

    pub fn whole_language(&self, length: usize) -> Language {
        self.language_until(length, |_| false)
    }

    fn language_until(&self, length: usize, is_enough: impl Fn(&Language) -> bool) -> Language {
        // For each symbol and length, the sentences that it derives.
        let mut derived: BTreeMap<(char, usize), Language> = BTreeMap::new();
        derived.extend(
            TOKENS
                .chars()
                .map(|it| ((it, 1), Language::from([(it.to_string(), vec![format!("\"{it}\"")])]))),
        );
        let mut language = Language::new();
        for length in 0..=length {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (index, (&name, production)) in self.productions().enumerate() {
                    for (sentence, children) in derive(&derived, production, length) {
                        let trees =
                            derived.entry((name, length)).or_default().entry(sentence).or_default();
                        let tree = if GROUPS.contains(name) {
                            format!("<{index}{children}>")
                        } else {
                            format!("({name}{index}{children})")
                        };
                        if trees.len() < 2 && !trees.contains(&tree) {
                            trees.push(tree);
                            changed = true;
                        }
                    }
                }
            }
            language.extend(derived.get(&('S', length)).cloned().unwrap_or_default());
            if is_enough(&language) {
                break;
            }
        }
        language
    }

    /// All strings up to a length that some sentence begins with.
    pub fn prefixes(&self, length: usize) -> BTreeSet<String> {
        let first = self.first(length);
        first[&'S'].iter().flat_map(|it| (0..=it.len()).map(|end| it[..end].to_owned())).collect()
    }

    /// FIRST_k of each symbol. A shorter string is a whole sentence.
    pub fn first(&self, k: usize) -> BTreeMap<char, BTreeSet<String>> {
        let mut first = BTreeMap::from_iter(
            TOKENS.chars().chain(['$']).map(|it| (it, BTreeSet::from([it.to_string()]))),
        );
        first.extend(self.0.keys().map(|&name| (name, BTreeSet::new())));
        loop {
            let before = first.clone();
            for (name, production) in self.productions() {
                let found = first_of(&first, production, k);
                first.get_mut(name).unwrap().extend(found);
            }
            if first == before {
                return first;
            }
        }
    }

    pub fn is_ll1(&self) -> bool {
        let first = self.first(1);
        let mut follow = BTreeSet::from([('S', "$".to_owned())]);
        let predict = |follow: &BTreeSet<(char, String)>, name: char, symbols: &str| {
            let after = follow.iter().filter(|it| it.0 == name);
            BTreeSet::from_iter(
                after.flat_map(|it| first_of(&first, &format!("{symbols}{}", it.1), 1)),
            )
        };
        for _ in 0..=2 * self.0.len() {
            for (&name, production) in self.productions() {
                for (at, symbol) in production.char_indices() {
                    follow.extend(
                        predict(&follow, name, &production[at + 1..])
                            .into_iter()
                            .map(|it| (symbol, it)),
                    );
                }
            }
        }
        let mut cells = BTreeSet::new();
        self.productions().all(|(&name, it)| {
            predict(&follow, name, it).into_iter().all(|token| cells.insert((name, token)))
        })
    }

    /// Whether the children of each node spell a production of its rule.
    pub fn is_derivation(&self, tree: &Tree, parser: &Parser) -> bool {
        let letter = |child| match child {
            Child::Node(node) => node.to_string().chars().nth(1).unwrap(),
            Child::Token(token) => parser.name(token.kind()).chars().nth(1).unwrap(),
        };
        tree.root().walk().all(|event| match event {
            Event::Enter(node) => {
                self.0[&letter(Child::Node(node))].contains(&node.children().map(letter).collect())
            }
            _ => true,
        })
    }
}

pub fn first_of(
    first: &BTreeMap<char, BTreeSet<String>>,
    symbols: &str,
    k: usize,
) -> BTreeSet<String> {
    symbols.chars().fold(BTreeSet::from([String::new()]), |heads, symbol| {
        let longer = |head: &String| {
            let tails = first[&symbol].iter().take(if head.len() == k { 1 } else { usize::MAX });
            Vec::from_iter(tails.map(|tail| head.chars().chain(tail.chars()).take(k).collect()))
        };
        heads.iter().flat_map(longer).collect()
    })
}

/// The sentences of exactly this length that the symbols derive, each with its children's trees.
fn derive(
    derived: &BTreeMap<(char, usize), Language>,
    symbols: &str,
    length: usize,
) -> Vec<(String, String)> {
    let Some(symbol) = symbols.chars().next() else {
        return Vec::from_iter((length == 0).then(Default::default));
    };
    let mut found = Vec::new();
    for (&(_, head_length), heads) in derived.range((symbol, 0)..=(symbol, length)) {
        for (tail, siblings) in derive(derived, &symbols[1..], length - head_length) {
            for (head, trees) in heads {
                found.extend(
                    trees
                        .iter()
                        .map(|tree| (format!("{head}{tail}"), format!(" {tree}{siblings}"))),
                );
            }
        }
    }
    found
}

impl fmt::Display for Bnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.has_groups() {
            let mut rules = RULES.chars().filter_map(|name| Some((name, self.0.get(&name)?)));
            return rules.try_for_each(|(name, it)| {
                writeln!(f, "{name} = {} | {};", self.spell(&it[0]), self.spell(&it[1]))
            });
        }
        let spaced = |it: &String| {
            if it.is_empty() {
                "ε".into()
            } else {
                Vec::from_iter(it.chars().map(String::from)).join(" ")
            }
        };
        let mut rules = RULES.chars().filter_map(|name| Some((name, self.0.get(&name)?)));
        rules.try_for_each(|(name, productions)| {
            writeln!(f, "{name} -> {}", Vec::from_iter(productions.iter().map(spaced)).join(" | "))
        })
    }
}
