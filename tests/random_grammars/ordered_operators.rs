//! Holds ordered rules of random operators against a backtracking parser that climbs precedence, in
//! the way that ANTLR 4 rewrites a left-recursive rule. The operators share their tokens.

use ellone::Recovery;
use ellone::unstable::Parser;

use crate::support;

/// In an alternative this is the rule itself, and any other character is a token.
const OPERAND: char = 'e';
/// `?` is any of [`TOKENS`].
const FORMS: [&str; 10] = ["e?e", "e?e", "?e", "e?", "e?e?e", "e??e", "?e?e", "e?e?", "?e?", "ee"];
const TOKENS: [char; 4] = ['a', 'b', 'c', 'd'];
/// The oracle takes exponential time.
const MAX_SENTENCE: usize = 11;

struct Alternative {
    symbols: Vec<char>,
    groups_right: bool,
}

#[test]
fn an_ordered_rule_has_all_its_sentences_and_the_trees_of_precedence_climbing() {
    for seed in 0..100 {
        let mut random = fastrand::Rng::with_seed(seed);
        let rule = random_rule(&mut random);
        let text = written(&rule);
        let grammar = support::grammar(&text);

        let check = |parser: &Parser| {
            for _ in 0..40 {
                let sentence = derive(&rule, 3, &mut random);
                if sentence.len() > MAX_SENTENCE {
                    continue;
                }
                let (tree, errors) = parser.parse(&sentence, Recovery::None);
                assert!(errors.is_empty(), "{sentence} is lost in {text}");
                assert_eq!(tree.to_string(), first_tree(&rule, &sentence), "{sentence} in {text}");
            }
        };
        grammar.interpret(check).unwrap();
    }
}

fn random_rule(random: &mut fastrand::Rng) -> Vec<Alternative> {
    let mut forms = vec!["e?e", "n"];
    for _ in 0..random.usize(1..5) {
        forms.push(FORMS[random.usize(..FORMS.len())]);
    }
    random.shuffle(&mut forms);

    let mut rule = Vec::new();
    for form in forms {
        let fill =
            |symbol| if symbol == '?' { TOKENS[random.usize(..TOKENS.len())] } else { symbol };
        let symbols = form.chars().map(fill).collect();
        let is_infix = form.starts_with(OPERAND) && form.ends_with(OPERAND);
        rule.push(Alternative { symbols, groups_right: is_infix && random.usize(..3) == 0 });
    }
    rule
}

fn written(rule: &[Alternative]) -> String {
    let mut alternatives = Vec::new();
    for (index, alternative) in rule.iter().enumerate() {
        let mut text = String::new();
        for &symbol in &alternative.symbols {
            text += &if symbol == OPERAND { "e ".to_owned() } else { format!("'{symbol}' ") };
        }
        let right = if alternative.groups_right { " @right" } else { "" };
        alternatives.push(format!("{text}#x{index}{right}"));
    }
    format!("@ordered e = {};", alternatives.join(" | "))
}

fn derive(rule: &[Alternative], depth: usize, random: &mut fastrand::Rng) -> String {
    if depth == 0 || random.usize(..4) == 0 {
        return "n".into();
    }
    let mut sentence = String::new();
    for &symbol in &rule[random.usize(..rule.len())].symbols {
        match symbol {
            OPERAND => sentence += &derive(rule, depth - 1, random),
            token => sentence.push(token),
        }
    }
    sentence
}

/// A way to parse the start of the input.
struct Parse<'a> {
    tree: String,
    rest: &'a str,
}

fn first_tree(rule: &[Alternative], sentence: &str) -> String {
    let mut parses = operands(rule, sentence, 0).into_iter();
    parses.find(|parse| parse.rest.is_empty()).expect("climbing loses no sentence").tree
}

/// All ways to parse an operand that has no operator below `least`, the first to be tried first.
fn operands<'a>(rule: &[Alternative], input: &'a str, least: usize) -> Vec<Parse<'a>> {
    let mut all = Vec::new();
    for index in (0..rule.len()).filter(|&index| rule[index].symbols[0] != OPERAND) {
        let start = Parse { tree: format!("(x{index}"), rest: input };
        for primary in finish(rule, index, 0, start) {
            all.extend(climb(rule, primary, least));
        }
    }
    all
}

/// Tries infix operators, then postfix ones, and then stops.
fn climb<'a>(rule: &[Alternative], left: Parse<'a>, least: usize) -> Vec<Parse<'a>> {
    let mut operators = Vec::from_iter(0..rule.len());
    operators.retain(|&index| rule[index].symbols[0] == OPERAND && level(rule, index) >= least);
    operators.sort_by_key(|&index| rule[index].symbols.last() != Some(&OPERAND));

    let mut all = Vec::new();
    for index in operators {
        let start = Parse { tree: format!("(x{index} {}", left.tree), rest: left.rest };
        for operation in finish(rule, index, 1, start) {
            all.extend(climb(rule, operation, least));
        }
    }
    all.push(left);
    all
}

/// Parses an alternative from the symbol at `position` on.
fn finish<'a>(
    rule: &[Alternative],
    index: usize,
    position: usize,
    so_far: Parse<'a>,
) -> Vec<Parse<'a>> {
    let Alternative { symbols, groups_right } = &rule[index];
    let mut children = Vec::new();
    match symbols.get(position) {
        None => return vec![Parse { tree: so_far.tree + ")", ..so_far }],
        Some(&OPERAND) if position + 1 < symbols.len() => children = operands(rule, so_far.rest, 0),
        Some(&OPERAND) => {
            let least = level(rule, index) + usize::from(!groups_right);
            children = operands(rule, so_far.rest, least);
        }
        Some(&token) => {
            if let Some(rest) = so_far.rest.strip_prefix(token) {
                children.push(Parse { tree: format!("\"{token}\""), rest });
            }
        }
    }

    let mut all = Vec::new();
    for child in children {
        let longer = Parse { tree: format!("{} {}", so_far.tree, child.tree), rest: child.rest };
        all.extend(finish(rule, index, position + 1, longer));
    }
    all
}

fn level(rule: &[Alternative], index: usize) -> usize {
    rule.len() - index
}
