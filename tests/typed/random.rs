//! Random grammars with labels, awkward names and precedence, compiled in one batch.
//!
//! A sentence is made by a random derivation, which notes what each label holds and each action gives.
//! Ellone accepts no ambiguous grammar, so the generated code must find exactly that. Its trees, also
//! of damaged sentences, must be the interpreter's.

mod derive;
mod grammar;

use std::process::Command;

use ellone::Recovery;
use ellone::unstable::Grammar;
use fastrand::Rng;

use crate::reflect::every_accessor;
use crate::support::{self, BACKENDS};
use derive::Derivation;

const GRAMMARS: usize = 10;
const SENTENCES: usize = 60;

#[test]
fn views_and_actions_follow_the_derivation() {
    let seed = std::env::var("ELLONE_SEED").map_or(4, |seed| seed.parse().unwrap());
    let (mut rng, mut refusals) = (Rng::with_seed(seed), 0);
    let (mut files, mut main, mut cases) = (Vec::new(), String::new(), Vec::new());
    while cases.len() < GRAMMARS {
        let rules = grammar::random(&mut rng);
        let text = grammar::write(&rules);
        let Ok(loaded) = Grammar::new(&text).map_err(|error| {
            refusals += 1;
            assert!(refusals < 4 * GRAMMARS, "too few grammars are accepted:\n{text}\n{error}");
        }) else {
            continue;
        };
        let parser = loaded.generate(BACKENDS[cases.len() % 2], Recovery::Synch).unwrap();
        let module =
            format!("{parser}{}{}", every_accessor(&parser), include_str!("random/report.rs"));
        files.push((format!("g{}.rs", cases.len()), module));
        main += &format!("mod g{};\n", cases.len());
        cases.push((rules, text, loaded));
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
    let program = support::compile(&files, &[]);

    for (index, (rules, text, loaded)) in cases.iter().enumerate() {
        let derivations: Vec<_> =
            (0..SENTENCES).map(|_| Derivation::random(rules, &mut rng)).collect();
        let mut sentences: Vec<String> = derivations.iter().map(|it| it.words.join(" ")).collect();
        sentences.extend(derivations.iter().map(|it| damaged(it.words.clone(), &mut rng)));
        let output = support::run(Command::new(&program).arg(index.to_string()).args(&sentences));
        let lines: Vec<&str> = output.lines().collect();
        assert_eq!(lines.len(), 3 * sentences.len());
        let trees = loaded.interpret(|parser| {
            Vec::from_iter(
                sentences.iter().map(|it| support::interpret(parser, it, Recovery::Synch).tree),
            )
        });
        for (place, (found, tree)) in lines.chunks(3).zip(trees.unwrap()).enumerate() {
            let context = format!("for {:?} in\n{text}", sentences[place]);
            assert_eq!(found[0], tree, "{context}");
            if let Some(derivation) = derivations.get(place) {
                assert_eq!(found[1], format!("{:?}", derivation.nodes), "{context}");
                assert_eq!(found[2], format!("{:?}", derivation.log), "{context}");
            }
        }
    }
}

fn damaged(mut words: Vec<String>, rng: &mut Rng) -> String {
    if !words.is_empty() {
        words.remove(rng.usize(..words.len()));
    }
    words.insert(rng.usize(..=words.len()), ["a0", "b0", "(", "?", ""][rng.usize(..5)].to_owned());
    words.join(" ")
}
