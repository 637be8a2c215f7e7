//! Random grammars whose tokens overlap, against the oracle.

use ellone::Recovery;
use ellone::unstable::{Event, Grammar, Parser};
use fastrand::Rng;
use regex::Regex;

use crate::oracle::{Language, Symbol, Token};
use crate::support::{self, Case};

const TOKENS: usize = 4;
const RULES: usize = 4;
const LITERALS: [&str; 5] = ["a", "b", "ab", "aa", "bab"];
const PATTERNS: [&str; 8] = ["a+", "[ab]", "[ab]+", "ab?", "a*b", "b+a?", "[ab][ab]", "(ab)+"];
const SPACINGS: [&str; 3] = ["@adjacent", "@same_line", "@new_line"];
const TEXTS: [&str; 9] = ["a", "b", "aa", "ab", "ba", "bb", "bab", "(", ")"];
const DERIVATION_STEPS: usize = 24;
const PIECES: [&str; 9] = ["a", "a", "b", "b", "ab", "a ", "b ", "\n", " "];

/// The variable `GRAMMARS` asks for more.
#[test]
fn the_interpreter_reads_and_parses_as_the_oracle_does() {
    let count = std::env::var("GRAMMARS").map_or(300, |count| count.parse().unwrap());
    let mut rng = Rng::with_seed(1);
    let mut trees = 0;
    for _ in 0..count {
        let (language, text, grammar) = draw(&mut rng);
        let check = |parser: &Parser| {
            for input in inputs(&mut rng, &language, 100) {
                let found = parse(parser, &input);
                assert_eq!(found, language.parse(&input), "{text}on {input:?}");
                trees += usize::from(found.is_some());
            }
        };
        grammar.interpret(check).unwrap();
    }
    assert!(trees > count * 10, "only {trees} inputs had a tree");
}

#[test]
fn both_back_ends_agree_with_the_interpreter() {
    let mut rng = Rng::with_seed(2);
    let case = |_| {
        let (language, text, _) = draw(&mut rng);
        Case::new(&text, Recovery::Repair, inputs(&mut rng, &language, 200))
    };
    support::agree(&Vec::from_iter((0..6).map(case)), &[]);
}

fn parse(parser: &Parser, input: &str) -> Option<(String, Vec<usize>)> {
    let (tree, errors) = parser.parse(input, Recovery::Repair);
    assert_eq!(String::from_iter(tree.tokens().map(|token| token.text())), input);
    if !errors.is_empty() {
        return None;
    }
    let mut kinds = Vec::new();
    for event in tree.root().walk() {
        if let Event::Token(token) = event {
            kinds.push(parser.declared_name(token.kind()).parse().unwrap());
        }
    }
    Some((tree.to_string(), kinds))
}

/// A grammar that Ellone takes.
fn draw(rng: &mut Rng) -> (Language, String, Grammar) {
    loop {
        let mut text = "ordered;\nskip Space = /\\s+/;\n".to_owned();
        let mut tokens = Vec::from_iter((0..TOKENS).map(|index| token(rng, index, &mut text)));
        for bracket in ["(", ")"] {
            text += &format!("@describe('{0}') token T{0} = '{bracket}';\n", tokens.len());
            let regex = Regex::new(&format!("^[{bracket}]$")).unwrap();
            tokens.push(Token { regex, is_literal: true, is_contextual: false, before: None });
        }
        let has_spacing = rng.bool();
        let rules = (0..RULES).map(|index| rule(rng, index, has_spacing, &mut text)).collect();
        match Grammar::new(&text) {
            Ok(grammar) => return (Language { tokens, rules }, text, grammar),
            Err(errors) => {
                let is_fair =
                    errors.contains("can never win") || errors.contains("derives no sentence");
                assert!(is_fair, "{text}{errors}");
            }
        }
    }
}

fn token(rng: &mut Rng, index: usize, text: &mut String) -> Token {
    let is_literal = rng.u8(..3) == 0;
    let pattern = rng.choice(if is_literal { &LITERALS[..] } else { &PATTERNS[..] }).unwrap();
    let written = if is_literal { format!("'{pattern}'") } else { format!("/{pattern}/") };
    *text += &format!("@describe('{index}') token T{index} = {written}");

    let mut before = None;
    if rng.u8(..4) == 0 {
        let (next, is_wanted) = *before.insert((rng.choice(['a', 'b', ' ']).unwrap(), rng.bool()));
        *text += &format!(" {}before '{next}'", if is_wanted { "" } else { "not " });
    }
    let is_contextual = rng.u8(..4) > 0;
    *text += &if is_contextual { format!(";\ncontextual T{index};\n") } else { ";\n".to_owned() };
    Token {
        regex: Regex::new(&format!("^({pattern})$")).unwrap(),
        is_literal,
        is_contextual,
        before,
    }
}

fn rule(rng: &mut Rng, index: usize, has_spacing: bool, text: &mut String) -> Vec<Vec<Symbol>> {
    let alternatives =
        Vec::from_iter((0..rng.usize(2..4)).map(|_| alternative(rng, index, has_spacing)));
    let spell = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => format!(" T{token}"),
        Symbol::Rule(rule) => format!(" r{rule}"),
        Symbol::Spacing(spacing) => format!(" {spacing}"),
    };
    let written = alternatives.iter().map(|symbols| String::from_iter(symbols.iter().map(spell)));
    *text += &format!("r{index} ={};\n", Vec::from_iter(written).join(" |"));
    alternatives
}

/// Before its first token it calls only later rules.
fn alternative(rng: &mut Rng, rule: usize, has_spacing: bool) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut first_callee = rule + 1;
    for _ in 0..rng.usize(..4) {
        symbols.push(match rng.u8(..6) {
            0 if has_spacing => Symbol::Spacing(rng.choice(SPACINGS).unwrap()),
            1 | 2 if first_callee < RULES => Symbol::Rule(rng.usize(first_callee..RULES)),
            _ => {
                first_callee = 0;
                Symbol::Token(rng.usize(..TOKENS))
            }
        });
    }
    if rng.u8(..4) == 0 {
        let opener = rng.usize(..=symbols.len());
        symbols.insert(opener, Symbol::Token(TOKENS));
        symbols.insert(rng.usize(opener + 1..=symbols.len()), Symbol::Token(TOKENS + 1));
    }
    symbols
}

/// Half are random, and half follow the rules.
fn inputs(rng: &mut Rng, language: &Language, count: usize) -> Vec<String> {
    let input = |index| match index % 2 {
        0 => (0..rng.usize(..6)).map(|_| rng.choice(PIECES).unwrap()).collect(),
        _ => derive(rng, language),
    };
    (0..count).map(input).collect()
}

/// A sentence, or the beginning of a long one.
fn derive(rng: &mut Rng, language: &Language) -> String {
    let mut text = String::new();
    let mut pending = vec![Symbol::Rule(0)];
    for _ in 0..DERIVATION_STEPS {
        match pending.pop() {
            Some(Symbol::Rule(rule)) => {
                pending.extend(rng.choice(&language.rules[rule]).unwrap().iter().rev())
            }
            Some(Symbol::Token(token)) => {
                let texts = TEXTS.iter().filter(|text| language.tokens[token].regex.is_match(text));
                text += rng.choice(Vec::from_iter(texts)).unwrap();
                text += rng.choice(["", " ", " ", "\n"]).unwrap();
            }
            Some(Symbol::Spacing(_)) | None => {}
        }
    }
    text
}
