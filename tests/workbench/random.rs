//! Small random grammars, held against what their definitions say by brute force.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use fastrand::Rng;
use serde_json::Value;

use crate::{json, run, run_with};

/// A symbol that has no entry is a token of one letter. The start is `S`.
type Rules = BTreeMap<String, Vec<Vec<String>>>;
type Words = BTreeSet<String>;

/// Grammars in which each rule is used and derives a sentence.
fn grammars(seed: u64, count: usize) -> impl Iterator<Item = (String, Rules)> {
    let mut rng = Rng::with_seed(seed);
    let draw = move || {
        let heads = &["S", "T", "U"][..rng.usize(1..=3)];
        let symbols = [heads, &["a", "b", "a", "b"]].concat();
        let mut text = String::new();
        for head in heads {
            for _ in 0..rng.usize(1..=3) {
                let body = (0..rng.usize(0..=3)).map(|_| symbols[rng.usize(..symbols.len())]);
                text += &format!("{head} -> {} ε\n", Vec::from_iter(body).join(" "));
            }
        }
        let rules = parse(&text);
        (text, rules)
    };
    let is_sound = |(_, rules): &(String, Rules)| {
        let first = starts(rules, 1, true);
        first.values().all(|it| !it.is_empty())
            && contexts(rules, &first, 1).iter().map(|it| &it.0).collect::<HashSet<_>>().len()
                == rules.len()
    };
    std::iter::repeat_with(draw).filter(is_sound).take(count)
}

fn parse(text: &str) -> Rules {
    let mut rules = Rules::new();
    for line in text.lines().map(str::trim).fold(String::new(), join).lines() {
        let (head, bodies) = line.split_once(" -> ").unwrap();
        let body =
            |it: &str| it.split_whitespace().filter(|&it| it != "ε").map(str::to_owned).collect();
        rules.entry(head.to_owned()).or_default().extend(bodies.split('|').map(body));
    }
    rules
}

/// Adds a line to a text, or to the text's last line if it continues that.
fn join(text: String, line: &str) -> String {
    if text.is_empty() || line.starts_with('|') { text + line } else { text + "\n" + line }
}

/// Each nonterminal's sentences up to a length. The longer ones are cut to it, or left out.
fn starts(rules: &Rules, length: usize, cuts: bool) -> BTreeMap<String, Words> {
    let mut known = BTreeMap::from_iter(rules.keys().map(|head| (head.clone(), Words::new())));
    loop {
        let derive =
            |body: &Vec<String>| before(body, &Words::from([String::new()]), &known, length, cuts);
        let next = rules
            .iter()
            .map(|(head, bodies)| (head.clone(), bodies.iter().flat_map(derive).collect()));
        let next = BTreeMap::from_iter(next);
        if next == known {
            return known;
        }
        known = next;
    }
}

fn before(
    body: &[String],
    after: &Words,
    known: &BTreeMap<String, Words>,
    length: usize,
    cuts: bool,
) -> Words {
    body.iter().rfold(after.clone(), |after, symbol| {
        let token = Words::from([symbol.clone()]);
        let pairs = known
            .get(symbol)
            .unwrap_or(&token)
            .iter()
            .flat_map(|it| after.iter().map(move |rest| (it, rest)));
        let fitting = pairs.filter(|(start, rest)| cuts || start.len() + rest.len() <= length);
        fitting
            .map(|(start, rest)| start.chars().chain(rest.chars()).take(length).collect())
            .collect()
    })
}

/// Each nonterminal with each of its local FOLLOW sets of `k` tokens.
fn contexts(rules: &Rules, first: &BTreeMap<String, Words>, k: usize) -> BTreeSet<(String, Words)> {
    let (mut found, mut pending) =
        (BTreeSet::new(), vec![("S".to_owned(), Words::from([String::new()]))]);
    while let Some((head, after)) = pending.pop() {
        if found.insert((head.clone(), after.clone())) {
            for body in &rules[&head] {
                let calls = body.iter().enumerate().filter(|(_, it)| rules.contains_key(*it));
                pending.extend(
                    calls.map(|(at, it)| {
                        (it.clone(), before(&body[at + 1..], &after, first, k, true))
                    }),
                );
            }
        }
    }
    found
}

fn is_ll(rules: &Rules, k: usize) -> bool {
    let first = starts(rules, k, true);
    contexts(rules, &first, k).iter().all(|(head, after)| {
        let mut seen = Words::new();
        rules[head]
            .iter()
            .flat_map(|body| before(body, after, &first, k, true))
            .all(|it| seen.insert(it))
    })
}

fn is_left_recursive(rules: &Rules) -> bool {
    let empty = starts(rules, 0, false);
    let is_nullable = |symbol: &String| empty.get(symbol).is_some_and(|it| !it.is_empty());
    let mut left: BTreeSet<_> = rules.keys().collect();
    let is_free = |head: &&&String, left: &BTreeSet<&String>| {
        let leading = |body: &Vec<String>| 1 + body.iter().take_while(|it| is_nullable(it)).count();
        rules[**head]
            .iter()
            .all(|body| body.iter().take(leading(body)).all(|it| !left.contains(it)))
    };
    while let Some(&head) = left.iter().find(|it| is_free(it, &left)) {
        left.remove(head);
    }
    !left.is_empty()
}

#[test]
fn rewriting_keeps_the_language_and_leaves_no_left_recursion_or_common_prefix() {
    let mut recursive = 0;
    for (text, rules) in grammars(1, 450) {
        let output = run(&text, "rewrite").success();
        let rewritten = parse(&output);
        assert_eq!(
            starts(&rules, 5, false)["S"],
            starts(&rewritten, 5, false)["S"],
            "{text}\n{output}"
        );
        let is_factored = |bodies: &Vec<Vec<String>>| {
            BTreeSet::from_iter(bodies.iter().map(|it| it.first())).len() == bodies.len()
        };
        assert!(
            !is_left_recursive(&rewritten) && rewritten.values().all(is_factored),
            "{text}\n{output}"
        );
        recursive += usize::from(is_left_recursive(&rules));
    }
    assert!(recursive > 100);
}

#[test]
fn the_verdict_is_the_least_k() {
    let mut verdicts = BTreeSet::new();
    for (text, rules) in grammars(2, 600).filter(|it| !is_left_recursive(&it.1)) {
        let least = (1..=4).find(|&k| is_ll(&rules, k));
        assert_eq!(json(&text, "table", &[])["k"], Value::from(least), "{text}");
        verdicts.insert(least);
    }
    assert_eq!(verdicts.len(), 5);
}

#[test]
fn the_rounds_end_at_the_generators_sets() {
    for (text, rules) in grammars(3, 100) {
        let sets = json(&text, "sets --steps", &[]);
        for head in rules.keys() {
            let steps = |set| {
                sets["steps"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter(move |it| it["set"] == set && it["nonterminal"] == **head)
            };
            for set in ["first", "follow"] {
                let mut members = Vec::from_iter(
                    steps(set).flat_map(|it| it["adds"].as_array().unwrap().clone()),
                );
                members.sort_by_key(Value::to_string);
                assert_eq!(Value::from(members), sets[set][head], "{text}");
            }
            let is_nullable = sets["nullable"].as_array().unwrap().iter().any(|it| it == head);
            assert_eq!(steps("nullable").count(), usize::from(is_nullable), "{text}");
        }
    }
}

#[test]
fn a_trace_accepts_just_the_sentences_unless_it_names_a_conflict() {
    let (mut rng, mut answers) = (Rng::with_seed(4), BTreeSet::new());
    for (text, rules) in grammars(4, 60) {
        let language = &starts(&rules, 4, false)["S"];
        let noise = String::from_iter((0..rng.usize(..=4)).map(|_| rng.char('a'..='b')));
        for input in language.iter().max_by_key(|it| it.len()).into_iter().chain([&noise]) {
            for method in ["ll", "ll --rewrite", "backtrack --rewrite", "shift-reduce"] {
                let outcome = run_with(&text, &format!("trace --method {method} --text"), &[input]);
                if outcome.code != Some(1)
                    || !["conflict", "limit"].iter().any(|it| outcome.stderr.contains(it))
                {
                    let code = i32::from(!language.contains(input));
                    assert_eq!(
                        outcome.code,
                        Some(code),
                        "{text}{method} on {input:?}\n{}",
                        outcome.stderr
                    );
                    answers.insert((method, code));
                }
            }
        }
    }
    assert_eq!(answers.len(), 8);
}
