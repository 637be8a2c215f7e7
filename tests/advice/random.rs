//! Holds advice and warnings against exhaustive derivation, on seeded random grammars.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use ellone::Recovery;
use ellone::unstable::Grammar;

use crate::edits::{follow, messages};

const TOKENS: &str = "abc";
const RULES: &str = "STU";
/// Every input up to this length is parsed.
const MAX_LENGTH: usize = 5;

/// For each rule its alternatives.
struct Sample(Vec<Vec<Vec<Part>>>);

/// Some letters of `TOKENS` and `RULES`.
struct Part {
    letters: String,
    is_optional: bool,
}

type Language = BTreeSet<String>;

#[test]
#[ignore = "takes minutes without optimisation"]
fn following_the_advice_keeps_hundreds_of_languages() {
    survey_advice(0..240);
}

#[test]
fn warnings_of_losses_are_true() {
    survey_warnings(0..50);
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn warnings_of_losses_are_true_of_hundreds() {
    survey_warnings(50..850);
}

fn survey_advice(seeds: std::ops::Range<u64>) {
    let mut results = Vec::new();
    for seed in seeds {
        let sample = Sample::new(seed);
        let text = sample.text(|| "");
        let before = messages("g.ll1", text.as_bytes());
        let says = |words| {
            before.iter().any(|message| message["message"].as_str().unwrap().contains(words))
        };
        if !says("two trees") || says("without reading") || says("behind something") {
            continue;
        }
        let fixed = follow(&text);
        assert_eq!(
            trees(&fixed).into_iter().map(|(input, _)| input).collect::<Language>(),
            sample.language(),
            "{text}\n{fixed}"
        );
        results.push(fixed);
    }
    for fix in ["precedence", "@prefer", "@ordered"] {
        assert!(results.iter().any(|fixed| fixed.contains(fix)), "no advice was {fix}");
    }
}

fn survey_warnings(seeds: std::ops::Range<u64>) {
    let mut dead_count = 0;
    for seed in seeds {
        let sample = Sample::new(seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let hinted = sample.text(|| if random.u8(..6) == 0 { "@prefer " } else { "" });
        let guards = ["| &('a') ", "| !('b' 'a') ", "| &(T) ", "| ", "| ", "| "];
        let text =
            format!("ordered;\n{}", hinted.replacen("| ", random.choice(guards).unwrap(), 1));
        let messages = messages("g.ll1", text.as_bytes());
        if messages.iter().any(|message| message["severity"] == "error") {
            continue;
        }

        let trees = LazyCell::new(|| trees(&text));
        for message in messages {
            let words = message["message"].as_str().unwrap();
            let after = &text[message["span"][1].as_u64().unwrap() as usize..];
            if words.contains("never be taken")
                && let Some(name) = after.trim_start().strip_prefix('#')
            {
                let node = format!("({}", &name[.."s0".len()]);
                assert!(trees.iter().all(|(_, tree)| !tree.contains(&node)), "{text}\n{message}");
                dead_count += 1;
            } else if let Some((_, lost)) = words.split_once("and so loses")
                && !lost.contains("from")
            {
                let lost = lost.replace([' ', '`'], "");
                assert!(
                    lost.len() > MAX_LENGTH || sample.language().contains(&lost),
                    "{text}\n{message}"
                );
                assert!(trees.iter().all(|(input, _)| *input != lost), "{text}\n{message}");
            }
        }
    }
    assert!(dead_count >= 5, "only {dead_count} alternatives were dead");
}

/// Each input that the grammar's parser takes, with its tree.
fn trees(text: &str) -> Vec<(String, String)> {
    let mut inputs = vec![String::new()];
    let mut next = 0;
    while inputs[next].len() < MAX_LENGTH {
        let shorter = inputs[next].clone();
        inputs.extend(TOKENS.chars().map(|token| format!("{shorter}{token}")));
        next += 1;
    }

    let grammar = Grammar::new(text).unwrap_or_else(|errors| panic!("{text}\n{errors}"));
    let mut trees = Vec::new();
    let parse_all = |parser: &ellone::unstable::Parser| {
        for input in &inputs {
            let (tree, errors) = parser.parse(input, Recovery::None);
            if errors.is_empty() {
                trees.push((input.clone(), tree.root().to_string()));
            }
        }
    };
    grammar.interpret(parse_all).unwrap();
    trees
}

impl Sample {
    /// Two or three rules. Each has an alternative of one token, so that it derives something.
    /// The first often has operators, or a dangling `c`.
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let names = &RULES[..random.usize(2..=RULES.len())];
        let letters = Vec::from_iter(TOKENS.chars().chain(names.chars()).chain(['S']));
        let mut rules = Vec::new();
        for _ in names.chars() {
            let token = letters[random.usize(..TOKENS.len())];
            let mut alternatives = vec![vec![Part { letters: token.into(), is_optional: false }]];
            for _ in 0..random.usize(1..=2) {
                if rules.is_empty() && random.u8(..3) == 0 {
                    let operator =
                        random.choice(["SaS", "SbS", "aS", "Sb", "SS", "aS?", "bS?"]).unwrap();
                    let part = |letter: char| match letter {
                        '?' => Part { letters: "cS".into(), is_optional: true },
                        _ => Part { letters: letter.into(), is_optional: false },
                    };
                    alternatives.push(operator.chars().map(part).collect());
                    continue;
                }
                let mut parts = Vec::new();
                for index in 0..random.usize(1..=3) {
                    let is_optional = index > 0 && random.u8(..4) == 0;
                    let length = if is_optional { random.usize(1..=2) } else { 1 };
                    let letters =
                        (0..length).map(|_| letters[random.usize(..letters.len())]).collect();
                    parts.push(Part { letters, is_optional });
                }
                alternatives.push(parts);
            }
            random.shuffle(&mut alternatives);
            rules.push(alternatives);
        }
        Self(rules)
    }

    /// `hint` says what stands before each token. The alternatives are named `s0`, `s1` and so on.
    fn text(&self, mut hint: impl FnMut() -> &'static str) -> String {
        let mut text = String::new();
        for (name, alternatives) in RULES.chars().zip(&self.0) {
            text += &format!("pub {name} =");
            for (index, parts) in alternatives.iter().enumerate() {
                text += if index > 0 { " | " } else { " " };
                for part in parts {
                    let spell = |letter: char| {
                        if letter.is_uppercase() {
                            letter.to_string()
                        } else {
                            format!("{}'{letter}'", hint())
                        }
                    };
                    let words = Vec::from_iter(part.letters.chars().map(spell)).join(" ");
                    text += &if part.is_optional {
                        format!("({words})? ")
                    } else {
                        format!("{words} ")
                    };
                }
                text += &format!("#{}{index}", name.to_ascii_lowercase());
            }
            text += ";\n";
        }
        text
    }

    /// The sentences of the first rule, up to `MAX_LENGTH`.
    fn language(&self) -> Language {
        let mut languages = vec![Language::new(); self.0.len()];
        loop {
            let mut grown = languages.clone();
            for (language, alternatives) in grown.iter_mut().zip(&self.0) {
                for parts in alternatives {
                    language.extend(derive(parts, &languages));
                }
            }
            if grown == languages {
                return languages.swap_remove(0);
            }
            languages = grown;
        }
    }
}

fn derive(parts: &[Part], languages: &[Language]) -> Language {
    let mut heads = Language::from([String::new()]);
    for part in parts {
        let skipping = if part.is_optional { heads.clone() } else { Language::new() };
        for letter in part.letters.chars() {
            let token = Language::from([letter.to_string()]);
            let tails = RULES.find(letter).map_or(&token, |rule| &languages[rule]);
            let mut longer = Language::new();
            for head in &heads {
                let fitting = tails.iter().filter(|tail| head.len() + tail.len() <= MAX_LENGTH);
                longer.extend(fitting.map(|tail| format!("{head}{tail}")));
            }
            heads = longer;
        }
        heads.extend(skipping);
    }
    heads
}
