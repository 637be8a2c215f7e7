//! Holds random precedence blocks against a shunting-yard parser.

use ellone::Recovery;
use ellone::unstable::Parser;

use crate::support;

/// Each level's fixity, loosest first. Its operator is the digit of its index.
type Levels = Vec<&'static str>;

#[test]
fn operators_group_as_their_levels_say() {
    for seed in 0..150 {
        let mut random = fastrand::Rng::with_seed(seed);
        let fixity = |_| ["left", "right", "none", "prefix", "postfix"][random.usize(..5)];
        let levels: Levels = (0..2 + seed % 5).map(fixity).chain(["left"]).collect();
        let alternative = |(level, &fixity)| match fixity {
            "prefix" => format!("'{level}' e |"),
            "postfix" => format!("e '{level}' |"),
            _ => format!("e '{level}' e |"),
        };
        let alternatives = String::from_iter(levels.iter().enumerate().map(alternative));
        let lines = String::from_iter(
            levels.iter().enumerate().map(|(level, it)| format!("{it} '{level}';")),
        );
        let text = format!("e = {alternatives} 'n'; precedence {{ {lines} }}");
        let check = |parser: &Parser| {
            for input in (0..40).map(|_| sentence(&levels, &mut random)) {
                let (tree, errors) = parser.parse(&input, Recovery::None);
                assert_eq!(
                    errors.is_empty().then(|| tree.to_string()),
                    shunt(&levels, &input),
                    "{input} in {text}"
                );
            }
        };
        support::grammar(&text).interpret(check).unwrap();
    }
}

fn sentence(levels: &Levels, random: &mut fastrand::Rng) -> String {
    let (mut text, mut has_operand) = (String::new(), false);
    for level in Vec::from_iter((0..8).map(|_| random.usize(..levels.len()))) {
        match levels[level] {
            "prefix" if has_operand => continue,
            "prefix" => {}
            _ => text += if has_operand { "" } else { "n" },
        }
        text += &level.to_string();
        has_operand = levels[level] == "postfix";
    }
    text + if has_operand { "" } else { "n" }
}

/// Nothing if a `none` operator is chained.
fn shunt(levels: &Levels, input: &str) -> Option<String> {
    // Each waiting operator's level, and the start of its node.
    let (mut waiting, mut operand) = (Vec::<(usize, String)>::new(), String::new());
    for level in input.chars().map(|it| it.to_digit(10).map(|it| it as usize)) {
        let Some(level) = level else {
            operand = "(e \"n\")".into();
            continue;
        };
        let fixity = levels[level];
        while let Some((other, start)) = waiting.pop_if(|it| {
            fixity != "prefix" && (it.0 > level || (it.0 == level && fixity != "right"))
        }) {
            if other == level && fixity == "none" {
                return None;
            }
            operand = format!("{start} {operand})");
        }
        match fixity {
            "prefix" => waiting.push((level, format!("(e \"{level}\""))),
            "postfix" => operand = format!("(e {operand} \"{level}\")"),
            _ => waiting.push((level, format!("(e {operand} \"{level}\""))),
        }
    }
    Some(waiting.into_iter().rfold(operand, |operand, (_, start)| format!("{start} {operand})")))
}
