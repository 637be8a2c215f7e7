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
        let used: HashSet<_> =
            contexts(rules, &first, 1).into_iter().map(|(head, _)| head).collect();
        first.values().all(|words| !words.is_empty()) && used.len() == rules.len()
    };
    std::iter::repeat_with(draw).filter(is_sound).take(count)
}

fn parse(text: &str) -> Rules {
    let mut rules = Rules::new();
    for line in text.lines().map(str::trim).fold(String::new(), join).lines() {
        let (head, bodies) = line.split_once(" -> ").unwrap();
        let body = |text: &str| {
            text.split_whitespace().filter(|&word| word != "ε").map(str::to_owned).collect()
        };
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
    let mut rests = after.clone();
    for symbol in body.iter().rev() {
        let token = Words::from([symbol.clone()]);
        let mut longer = Words::new();
        for start in known.get(symbol).unwrap_or(&token) {
            for rest in &rests {
                if cuts || start.len() + rest.len() <= length {
                    longer.insert(start.chars().chain(rest.chars()).take(length).collect());
                }
            }
        }
        rests = longer;
    }
    rests
}

/// Each nonterminal with each of its local FOLLOW sets of `k` tokens.
fn contexts(rules: &Rules, first: &BTreeMap<String, Words>, k: usize) -> BTreeSet<(String, Words)> {
    let mut found = BTreeSet::new();
    let mut pending = vec![("S".to_owned(), Words::from([String::new()]))];
    while let Some((head, after)) = pending.pop() {
        if !found.insert((head.clone(), after.clone())) {
            continue;
        }
        for body in &rules[&head] {
            for (position, symbol) in body.iter().enumerate() {
                if rules.contains_key(symbol) {
                    let follow = before(&body[position + 1..], &after, first, k, true);
                    pending.push((symbol.clone(), follow));
                }
            }
        }
    }
    found
}

fn is_ll(rules: &Rules, k: usize) -> bool {
    let first = starts(rules, k, true);
    for (head, after) in contexts(rules, &first, k) {
        let mut seen = Words::new();
        for word in rules[&head].iter().flat_map(|body| before(body, &after, &first, k, true)) {
            if !seen.insert(word) {
                return false;
            }
        }
    }
    true
}

/// Clears each rule that cannot begin with a suspect, until only left recursion keeps any suspect.
fn is_left_recursive(rules: &Rules) -> bool {
    let empty = starts(rules, 0, false);
    let is_nullable = |symbol: &&String| empty.get(*symbol).is_some_and(|words| !words.is_empty());
    let begins_with_any = |body: &[String], suspects: &BTreeSet<&String>| {
        let leading = 1 + body.iter().take_while(is_nullable).count();
        body.iter().take(leading).any(|symbol| suspects.contains(symbol))
    };

    let mut suspects: BTreeSet<_> = rules.keys().collect();
    loop {
        let is_clear =
            |head: &&String| !rules[*head].iter().any(|body| begins_with_any(body, &suspects));
        let Some(head) = suspects.iter().copied().find(is_clear) else {
            return !suspects.is_empty();
        };
        suspects.remove(head);
    }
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
            BTreeSet::from_iter(bodies.iter().map(|body| body.first())).len() == bodies.len()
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
    for (text, rules) in grammars(2, 600).filter(|(_, rules)| !is_left_recursive(rules)) {
        let least = (1..=4).find(|&k| is_ll(&rules, k));
        assert_eq!(json(&text, "table", &[])["k"], Value::from(least), "{text}");
        verdicts.insert(least);
    }
    assert_eq!(verdicts.len(), 5);
}

#[test]
fn check_and_the_table_agree_on_what_is_ll1() {
    let mut answers = BTreeSet::new();
    for (text, rules) in grammars(5, 100) {
        let is_ll1 = is_ll(&rules, 1);
        let conflicts = &json(&text, "table", &[])["conflicts"];
        assert_eq!(conflicts.as_array().unwrap().is_empty(), is_ll1, "{text}");
        assert_eq!(run(&text, "check --ll1").code, Some(i32::from(!is_ll1)), "{text}");
        answers.insert(is_ll1);
    }
    assert_eq!(answers.len(), 2);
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
                    .filter(move |step| step["set"] == set && step["nonterminal"] == **head)
            };
            for set in ["first", "follow"] {
                let mut members = Vec::from_iter(
                    steps(set).flat_map(|step| step["adds"].as_array().unwrap().clone()),
                );
                members.sort_by_key(Value::to_string);
                assert_eq!(Value::from(members), sets[set][head], "{text}");
            }
            let is_nullable = sets["nullable"].as_array().unwrap().iter().any(|name| name == head);
            assert_eq!(steps("nullable").count(), usize::from(is_nullable), "{text}");
        }
    }
}

#[test]
#[ignore = "takes a quarter of a minute without optimisation"]
fn a_trace_accepts_just_the_sentences_unless_it_names_a_conflict() {
    let mut rng = Rng::with_seed(4);
    let mut answers = BTreeSet::new();
    for (text, rules) in grammars(4, 60) {
        let language = &starts(&rules, 4, false)["S"];
        let noise = String::from_iter((0..rng.usize(..=4)).map(|_| rng.char('a'..='b')));
        for input in
            language.iter().max_by_key(|sentence| sentence.len()).into_iter().chain([&noise])
        {
            for method in ["ll", "ll --rewrite", "backtrack --rewrite", "shift-reduce"] {
                let outcome = run_with(&text, &format!("trace --method {method} --text"), &[input]);
                if outcome.code != Some(1)
                    || !["conflict", "limit"].iter().any(|word| outcome.stderr.contains(word))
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
