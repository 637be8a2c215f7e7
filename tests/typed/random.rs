//! Random grammars with labels, awkward names and precedence, compiled in one batch.
//!
//! A sentence is made by a random derivation, which notes what each label holds and each action gives.
//! Ellone accepts no ambiguous grammar, so the generated code must find exactly that. Its trees, also
//! of damaged sentences, must be the interpreter's.

mod derive;
mod grammar;

use std::path::PathBuf;
use std::process::Command;

use ellone::Recovery;
use ellone::unstable::Grammar;
use fastrand::Rng;

use crate::reflect::every_accessor;
use crate::support::{self, BACKENDS};
use derive::Derivation;
use grammar::Rule;

const GRAMMARS: usize = 10;
const SENTENCES: usize = 60;
/// What `report` prints of a sentence.
const LINES_PER_SENTENCE: usize = 5;

struct Sample {
    rules: Vec<Rule>,
    text: String,
    loaded: Grammar,
}

/// What `evaluate_resilient` has made of the damaged sentences.
#[derive(Debug, Default)]
struct Mendings {
    fallbacks: usize,
    refusals: usize,
}

#[test]
fn views_and_actions_follow_the_derivation() {
    let seed = std::env::var("ELLONE_SEED").map_or(4, |seed| seed.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    let samples = accepted_samples(&mut rng);
    let program = compile(&samples);
    let mut mendings = Mendings::default();
    for (index, sample) in samples.iter().enumerate() {
        check(sample, Command::new(&program).arg(index.to_string()), &mut rng, &mut mendings);
    }
    assert!(mendings.fallbacks > 20 && mendings.refusals > 20, "{mendings:?}");
}

fn accepted_samples(rng: &mut Rng) -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut refusals = 0;
    while samples.len() < GRAMMARS {
        let rules = grammar::random(rng);
        let text = grammar::write(&rules);
        match Grammar::new(&text) {
            Ok(loaded) => samples.push(Sample { rules, text, loaded }),
            Err(error) => {
                refusals += 1;
                assert!(refusals < 4 * GRAMMARS, "too few grammars are accepted:\n{text}\n{error}");
            }
        }
    }
    samples
}

/// The program takes the index of a sample, and then sentences.
fn compile(samples: &[Sample]) -> PathBuf {
    let mut files = Vec::new();
    let mut main = String::new();
    for (index, sample) in samples.iter().enumerate() {
        let parser = sample.loaded.generate(BACKENDS[index % 2], Recovery::Synch).unwrap();
        let accessors = every_accessor(&parser, &sample.text);
        let module = format!("{parser}{accessors}{}", include_str!("random/report.rs"));
        files.push((format!("g{index}.rs"), module));
        main += &format!("mod g{index};\n");
    }
    for feature in ["fn matched", "Verdict::Peek(state::", "stacks.starts"] {
        assert!(files.iter().any(|(_, code)| code.contains(feature)), "no grammar needs {feature}");
    }
    let reports: String = (0..GRAMMARS).map(|index| format!("g{index}::report,")).collect();
    main += &format!(
        "fn main() {{
            let mut arguments = std::env::args().skip(1);
            let report = [{reports}][arguments.next().unwrap().parse::<usize>().unwrap()];
            arguments.for_each(|sentence| report(&sentence));
        }}"
    );
    files.insert(0, ("main.rs".into(), main));
    support::compile(&files, &[])
}

fn check(sample: &Sample, program: &mut Command, rng: &mut Rng, mendings: &mut Mendings) {
    let derivations: Vec<_> =
        (0..SENTENCES).map(|_| Derivation::random(&sample.rules, rng)).collect();
    let mut sentences: Vec<String> =
        derivations.iter().map(|derivation| derivation.words.join(" ")).collect();
    for derivation in &derivations {
        sentences.push(damaged(derivation.words.clone(), rng));
    }
    let trees = sample.loaded.interpret(|parser| {
        let tree = |sentence: &String| support::interpret(parser, sentence, Recovery::Synch).tree;
        Vec::from_iter(sentences.iter().map(tree))
    });

    let output = support::run(program.args(&sentences));
    let lines: Vec<&str> = output.lines().collect();
    assert_eq!(lines.len(), LINES_PER_SENTENCE * sentences.len());
    for (place, (found, tree)) in lines.chunks(LINES_PER_SENTENCE).zip(trees.unwrap()).enumerate() {
        let context = format!("for {:?} in\n{}", sentences[place], sample.text);
        assert_eq!(found[0], tree, "{context}");
        let (nodes, actors) = (typed_nodes(sample, found[3]), typed_nodes(sample, found[4]));
        if found[4] == "refused" {
            mendings.refusals += 1;
        } else if found[4].contains("fallback") {
            mendings.fallbacks += 1;
            let mut nodes = nodes.iter();
            assert!(actors.iter().all(|actor| nodes.any(|node| node == actor)), "{context}");
        } else {
            assert_eq!(nodes, actors, "{context}");
        }
        if let Some(derivation) = derivations.get(place) {
            assert_eq!(found[1], format!("{:?}", derivation.nodes), "{context}");
            assert_eq!(found[2], format!("{:?}", derivation.log), "{context}");
        }
    }
}

/// Of some names of rules, those that have both a node and an action.
fn typed_nodes<'a>(sample: &Sample, names: &'a str) -> Vec<&'a str> {
    let has_both = |rule: &Rule| rule.is_typed && !rule.is_inline;
    let counts = |&name: &&str| sample.rules.iter().any(|rule| rule.name == name && has_both(rule));
    names.split(' ').filter(counts).collect()
}

fn damaged(mut words: Vec<String>, rng: &mut Rng) -> String {
    if !words.is_empty() {
        words.remove(rng.usize(..words.len()));
    }
    words.insert(rng.usize(..=words.len()), ["a0", "b0", "(", "?", ""][rng.usize(..5)].to_owned());
    words.join(" ")
}
