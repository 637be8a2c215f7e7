//! The grammars of compiler courses, against the answers of an independent program.

mod support;

use ellone::Recovery;
use serde_json::Value;
use support::Case;

/// Each grammar with this verdict, and its answers.
fn grammars(verdict: &str) -> Vec<(String, Value)> {
    let read = |path: std::path::PathBuf| {
        let answers = std::fs::read_to_string(path.with_extension("json")).unwrap();
        (std::fs::read_to_string(path).unwrap(), serde_json::from_str::<Value>(&answers).unwrap())
    };
    support::files("tests/textbook", "bnf")
        .into_iter()
        .map(read)
        .filter(|it| it.1["verdict"] == verdict)
        .collect()
}

#[test]
fn every_parser_gives_the_listed_trees() {
    let grammars = grammars("parser");
    assert_eq!(grammars.len(), 16);
    let trees = |answers: &Value| answers["trees"].as_object().unwrap().clone();
    let cases: Vec<_> = grammars
        .iter()
        .map(|(text, answers)| Case::new(text, Recovery::Synch, trees(answers).keys()))
        .collect();
    for ((text, answers), outcomes) in grammars.iter().zip(support::agree(&cases, &[])) {
        for ((input, tree), outcome) in trees(answers).iter().zip(outcomes) {
            let found = outcome.errors.is_empty().then_some(outcome.tree.as_str());
            assert_eq!(found, tree.as_str(), "{input} in\n{text}");
        }
    }
}

#[test]
fn every_ambiguous_grammar_is_refused_with_a_shortest_sentence() {
    let grammars = grammars("ambiguous");
    assert_eq!(grammars.len(), 4);
    for (text, answers) in grammars {
        let refusal = ellone::unstable::Grammar::new(&text).err().unwrap();
        let sentence = answers["a_shortest_ambiguous_sentence"].as_str().unwrap();
        assert!(refusal.contains(&format!("ambiguous: `{sentence}` has two trees")), "{refusal}");
    }
}
