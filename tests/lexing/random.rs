//! Random sets of tokens, against the longest match that the regex crate finds.

use ellone::Recovery;
use ellone::unstable::{Grammar, Parser};
use fastrand::Rng;
use regex::Regex;

use crate::compiled::{self, Tokens};
use crate::support::Case;

const CHARACTERS: [char; 9] = ['a', 'a', 'b', 'b', 'c', 'A', ' ', 'é', '𝄞'];
const ATOMS: [&str; 14] =
    ["a", "a", "b", "b", "c", " ", "é", "ab", "[ab]", "[a-c]", "[^a]", "[^bé]", "[cé𝄞]", r"\p{Lu}"];

#[test]
fn the_interpreter_finds_the_longest_match() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let (patterns, _, grammar) = token_set(&mut rng, false);
        let expressions = Vec::from_iter(
            patterns.iter().map(|it| Regex::new(&format!("^(?:{})$", it.regex)).unwrap()),
        );
        let check = |parser: &Parser| {
            for input in inputs(&mut rng, 12, 12) {
                check_longest(
                    &compiled::interpret(parser, &input),
                    &input,
                    &patterns,
                    &expressions,
                );
            }
        };
        grammar.interpret(check).unwrap();
    }
}

/// With only lazy repetition and no choice, the first match that the regex crate finds is the token.
#[test]
fn a_lazy_pattern_stops_where_the_rest_first_matches() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let mut atom = || rng.choice(ATOMS).unwrap();
        let pattern = format!("{}({})*?{}{}", atom(), atom(), atom(), atom());
        let expression = Regex::new(&format!("^{pattern}")).unwrap();
        let check = |parser: &Parser| {
            for input in inputs(&mut rng, 50, 12) {
                let first = compiled::interpret(parser, &input).into_iter().next();
                let found = first.filter(|(name, _)| name == "T").map(|(_, length)| length);
                assert_eq!(
                    found,
                    expression.find(&input).map(|it| it.end()),
                    "{pattern} on {input:?}"
                );
            }
        };
        Grammar::new(&format!("token T = /{pattern}/; s = T;")).unwrap().interpret(check).unwrap();
    }
}

/// Each set is a mode of one grammar, which is much quicker to compile than a parser for each.
#[test]
fn generated_lexers_agree_with_the_interpreter() {
    let mut rng = Rng::with_seed(2);
    let (mut grammar, mut all_inputs) = ("s = ;\n".to_owned(), Vec::new());
    for mode in 0..24 {
        let declarations =
            token_set(&mut rng, true).1.replace("token T", &format!("token M{mode}T"));
        grammar +=
            &format!("token '{mode}:' -> switch m{mode};\nmode m{mode} {{\n{declarations}}}\n");
        all_inputs.extend(inputs(&mut rng, 150, 60).iter().map(|input| format!("{mode}:{input}")));
    }
    compiled::tokenize(&[Case::new(&grammar, Recovery::None, all_inputs)]);
}

struct Pattern {
    written: String,
    regex: String,
    is_literal: bool,
}

/// Patterns that Ellone accepts, with their declarations and a grammar of them.
fn token_set(rng: &mut Rng, has_closers: bool) -> (Vec<Pattern>, String, Grammar) {
    loop {
        let patterns = Vec::from_iter((0..rng.usize(1..7)).map(|_| pattern(rng)));
        let mut text = String::new();
        for (index, Pattern { written, .. }) in patterns.iter().enumerate() {
            let closer = if has_closers && rng.u8(..10) == 0 { " until \"c\"" } else { "" };
            text += &format!("@describe(\"{index}\") token T{index} = {written}{closer};\n");
        }
        match Grammar::new(&format!("{text}s = T0;")) {
            Ok(grammar) => return (patterns, text, grammar),
            Err(errors) => {
                let is_fair = ["matches the empty string", "can never win"]
                    .iter()
                    .any(|it| errors.contains(it));
                assert!(is_fair, "{errors}");
            }
        }
    }
}

fn pattern(rng: &mut Rng) -> Pattern {
    let word = String::from_iter((0..rng.usize(1..4)).map(|_| rng.choice(CHARACTERS).unwrap()));
    let (written, regex) = match rng.u8(..8) {
        0 | 1 => (format!("\"{word}\""), word),
        2 => (format!("\"{word}\"i"), format!("(?i){word}")),
        _ => {
            let regex = format!("{}{}", regex(rng, 1), regex(rng, 4));
            return Pattern { written: format!("/{regex}/"), regex, is_literal: false };
        }
    };
    Pattern { written, regex, is_literal: true }
}

fn regex(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..if depth == 0 { 1 } else { 8 }) {
        0 => rng.choice(ATOMS).unwrap().to_owned(),
        1..=3 => format!("{}{}", regex(rng, depth - 1), regex(rng, depth - 1)),
        4 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => format!(
            "({}){}",
            regex(rng, depth - 1),
            rng.choice(["*", "*", "+", "?", "{2}", "{1,3}"]).unwrap()
        ),
    }
}

/// Most are made of a few repeated pieces, so that they hold long tokens and long overruns.
fn inputs(rng: &mut Rng, count: usize, length: usize) -> Vec<String> {
    let input = |_| {
        let piece =
            |_| String::from_iter((0..rng.usize(1..3)).map(|_| rng.choice(CHARACTERS).unwrap()));
        let pieces = Vec::from_iter((0..8).map(piece));
        let used = &pieces[..rng.usize(1..=8)];
        (0..rng.usize(..length)).map(|_| rng.choice(used).unwrap().as_str()).collect()
    };
    (0..count).map(input).collect()
}

fn check_longest(tokens: &Tokens, mut input: &str, patterns: &[Pattern], expressions: &[Regex]) {
    for (name, length) in tokens {
        let winner = |end: usize| {
            let text = input.get(..end)?;
            let matching = (0..patterns.len()).filter(|&index| expressions[index].is_match(text));
            Some((matching.min_by_key(|&index| !patterns[index].is_literal)?, end))
        };
        let found = name.parse::<usize>().ok().map(|index| (index, *length));
        let written = Vec::from_iter(patterns.iter().map(|it| &it.written));
        assert_eq!(found, (1..=input.len()).rev().find_map(winner), "{written:?} on {input:?}");
        input = &input[*length..];
    }
    assert_eq!(input, "");
}
