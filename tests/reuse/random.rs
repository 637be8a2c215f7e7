//! Random rules with a parameter and a flag, against a backtracking parser that knows of no instances.

use ellone::Recovery;
use ellone::unstable::{Grammar, Parser};
use fastrand::Rng;

use crate::support;

const RULES: usize = 3;
const LETTERS: [char; 2] = ['a', 'b'];
const LONGEST_INPUT: u32 = 6;

/// Each rule is `rN<x, f>`, and each alternative begins with a letter or with `x`.
struct Alternative {
    condition: Option<bool>,
    symbols: Vec<Symbol>,
}

#[derive(Clone, Copy)]
enum Symbol {
    /// `None` is `x`.
    Letter(Option<char>),
    /// `None` hands on `x`, or `f`.
    Call { rule: usize, letter: Option<char>, flag: Option<bool> },
}

type Rules = Vec<Vec<Alternative>>;

#[test]
fn instances_give_the_first_tree_of_a_backtracking_parser() {
    let mut rng = Rng::with_seed(1);
    let mut trees = 0;
    for _ in 0..150 {
        let rules: Rules =
            (0..RULES).map(|_| (0..3).map(|_| alternative(&mut rng)).collect()).collect();
        let text = spell(&rules);
        let expected = |input: &str| {
            let whole =
                parses(&rules, 0, 'a', true, input).into_iter().find(|(_, rest)| rest.is_empty());
            whole.map(|(tree, _)| format!("(s {tree})"))
        };
        let grammar = match Grammar::new(&text) {
            Ok(grammar) => grammar,
            Err(errors) => {
                assert!(errors.contains("derives no sentence"), "{text}{errors}");
                continue;
            }
        };
        let check = |parser: &Parser| {
            for input in inputs() {
                let outcome = support::interpret(parser, &input, Recovery::None);
                let found = outcome.errors.is_empty().then_some(outcome.tree);
                assert_eq!(found, expected(&input), "{text}on {input}");
                trees += usize::from(found.is_some());
            }
        };
        grammar.interpret(check).unwrap();
    }
    assert!(trees > 500, "only {trees} inputs had a tree");
}

fn alternative(rng: &mut Rng) -> Alternative {
    let letter = |rng: &mut Rng| rng.choice([None, Some('a'), Some('b')]).unwrap();
    let flag = |rng: &mut Rng| rng.choice([None, None, Some(true), Some(false)]).unwrap();
    let mut symbols = vec![Symbol::Letter(letter(rng))];
    for _ in 0..rng.usize(..3) {
        symbols.push(match rng.bool() {
            true => Symbol::Letter(letter(rng)),
            false => {
                Symbol::Call { rule: rng.usize(..RULES), letter: letter(rng), flag: flag(rng) }
            }
        });
    }
    Alternative { condition: flag(rng), symbols }
}

fn spell(rules: &Rules) -> String {
    let letter = |letter: Option<char>| letter.map_or("x".to_owned(), |it| format!("{it:?}"));
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Letter(own) => letter(own),
        Symbol::Call { rule, letter: given, flag } => {
            format!(
                "r{rule}<{}, {}>",
                letter(given),
                flag.map_or("f".to_owned(), |it| it.to_string())
            )
        }
    };
    let alternative = |alternative: &Alternative| {
        let condition =
            alternative.condition.map_or("", |it| if it { "@if(f) " } else { "@if(!f) " });
        condition.to_owned() + &Vec::from_iter(alternative.symbols.iter().map(symbol)).join(" ")
    };
    let mut text = "ordered;\ns = r0<'a', true>;\n".to_owned();
    for (index, rule) in rules.iter().enumerate() {
        text += &format!(
            "r{index}<x, f> = {};\n",
            Vec::from_iter(rule.iter().map(alternative)).join(" | ")
        );
    }
    text
}

/// Each tree of a beginning of the input, with what is left, in the order of backtracking.
fn parses<'a>(
    rules: &Rules,
    rule: usize,
    x: char,
    f: bool,
    input: &'a str,
) -> Vec<(String, &'a str)> {
    let mut all = Vec::new();
    for alternative in rules[rule].iter().filter(|it| it.condition.is_none_or(|wanted| wanted == f))
    {
        let mut ways = vec![(format!("(r{rule}"), input)];
        for &symbol in &alternative.symbols {
            let mut longer = Vec::new();
            for (tree, rest) in ways {
                let steps = match symbol {
                    Symbol::Letter(letter) => {
                        let letter = letter.unwrap_or(x);
                        Vec::from_iter(
                            rest.strip_prefix(letter).map(|it| (format!("\"{letter}\""), it)),
                        )
                    }
                    Symbol::Call { rule, letter, flag } => {
                        parses(rules, rule, letter.unwrap_or(x), flag.unwrap_or(f), rest)
                    }
                };
                longer.extend(
                    steps.into_iter().map(|(child, rest)| (format!("{tree} {child}"), rest)),
                );
            }
            ways = longer;
        }
        all.extend(ways.into_iter().map(|(tree, rest)| (tree + ")", rest)));
    }
    all
}

fn inputs() -> impl Iterator<Item = String> {
    (0..=LONGEST_INPUT).flat_map(|length| {
        (0..1_usize << length)
            .map(move |bits| (0..length).map(|at| LETTERS[bits >> at & 1]).collect())
    })
}
