//! Recovery on real files with planted slips.

use std::collections::BTreeMap;
use std::process::Command;

use ellone::Recovery;
use ellone::unstable::{Child, Event, Parser, SyntaxError, Tree};

use crate::support::{self, Case};

/// Scores a recovery on the Lua corpus: one slip, three slips, a lost run, a lost end, files with no error.
fn score(recovery: &str) -> Vec<f64> {
    let mut command = Command::new(support::path("../shared/tools/recovery-score"));
    command.current_dir(support::path("")).args([
        "corpora/lua",
        "corpora/lua-mutants",
        "--",
        env!("CARGO_BIN_EXE_ellone"),
    ]);
    command.args([
        "parse",
        "grammars/lua.ll1",
        "--format",
        "none",
        "--message-format",
        "short",
        "--recovery",
        recovery,
    ]);
    let line = support::run(&mut command);
    println!("{recovery}: {}", line.trim());
    line.split(", ")
        .take(5)
        .map(|it| it.rsplit(' ').next().unwrap().trim_end_matches('%').parse().unwrap())
        .collect()
}

/// The files that the scoring tool has planted slips in, by the kind of slip.
fn lua_mutants() -> Vec<(String, String)> {
    let planted: BTreeMap<String, (String, serde_json::Value)> =
        serde_json::from_str(&support::read("corpora/lua-mutants/planted-1.json")).unwrap();
    planted
        .into_iter()
        .map(|(name, (kind, _))| (kind, support::read(&format!("corpora/lua-mutants/{name}"))))
        .collect()
}

#[test]
#[ignore = "needs corpora/lua and ../shared"]
fn lua_slips_are_reported_once_where_they_were_made() {
    let (repair, synch) = (score("repair"), score("synch"));
    assert!(
        repair.iter().zip([99.5, 98.0, 98.5, 99.0]).all(|(&score, target)| score >= target),
        "{repair:?}"
    );
    assert_eq!((repair[4], synch[4]), (0.0, 0.0));
}

#[test]
#[ignore = "needs corpora/lua-mutants"]
fn the_back_ends_agree_on_lua_slips() {
    let inputs = lua_mutants().into_iter().map(|it| it.1);
    support::agree(
        &[Case::new(&support::read("grammars/lua.ll1"), Recovery::Repair, inputs)],
        &["-Copt-level=1"],
    );
}

#[test]
#[ignore = "needs corpora/lua and corpora/lua-mutants"]
fn one_slip_harms_little_of_the_tree() {
    let originals = Vec::from_iter(
        support::files("corpora/lua", "lua").iter().map(|it| std::fs::read_to_string(it).unwrap()),
    );
    let check = |parser: &Parser| {
        let (mut changes, mut untouched, mut kept, mut fixes) = (Vec::new(), 0, 0, 0);
        for (_, mutant) in lua_mutants().iter().filter(|it| it.0 == "one slip") {
            let original = originals
                .iter()
                .max_by_key(|it| {
                    (
                        it.len().abs_diff(mutant.len()) < 200,
                        shared_ends(it, mutant).iter().sum::<usize>(),
                    )
                })
                .unwrap();
            let [head, tail] = shared_ends(original, mutant);
            let (tree, errors) = parser.parse(mutant, Recovery::Repair);
            changes.push(changed_tokens(parser, mutant, &tree) / errors.len());
            let found = BTreeMap::from_iter(
                statements(&tree).into_iter().map(|(span, text)| (span.start, text)),
            );
            for (span, text) in statements(&parser.parse(original, Recovery::None).0) {
                let start = match original.len() - tail {
                    _ if span.end < head => span.start,
                    end if span.start > end => span.start + mutant.len() - original.len(),
                    _ => continue,
                };
                untouched += 1;
                kept += usize::from(found.get(&start) == Some(&text));
            }
            if errors.iter().all(|error| !error.edits().is_empty()) {
                fixes += 1;
                assert_eq!(
                    parser.parse(&fixed(mutant, &errors), Recovery::None).1,
                    [],
                    "the quick fix of {errors:?}"
                );
            }
        }
        changes.sort();
        let (median, share) =
            (changes[changes.len() / 2], 100.0 * kept as f64 / f64::from(untouched));
        println!(
            "the median error skips or invents {median} tokens; {share:.2}% of {untouched} untouched statements keep their subtree"
        );
        println!("{fixes} of {} files have a quick fix", changes.len());
        assert!(median <= 2 && share >= 99.0 && fixes >= changes.len() / 5);
    };
    support::grammar(&support::read("grammars/lua.ll1")).interpret(check).unwrap();
}

/// The same slips as in Lua, in pieces of a real JSON file, printed with one value a line.
#[test]
#[ignore = "needs ../shared"]
fn json_slips_are_reported_once_where_they_were_made() {
    let file: serde_json::Value =
        serde_json::from_str(&support::read("../shared/data/json/twitter.json")).unwrap();
    let texts =
        Vec::from_iter(file["statuses"].as_array().unwrap().iter().map(|it| format!("{it:#}")));
    let (grammar, mut random) = (support::read("grammars/json.ll1"), fastrand::Rng::with_seed(1));
    for (slips, target) in [(1, 99.5), (3, 98.0)] {
        let plant = |parser: &Parser| {
            Vec::from_iter(
                texts.iter().cycle().take(400).map(|it| plant(parser, it, slips, &mut random)),
            )
        };
        let mutants = support::grammar(&grammar).interpret(plant).unwrap();
        let outcomes = support::agree(
            &[Case::new(&grammar, Recovery::Repair, mutants.iter().map(|it| &it.0))],
            &[],
        )
        .remove(0);
        let is_right = |((_, places), outcome): &(&(String, Vec<[usize; 2]>), support::Outcome)| {
            let lines = outcome
                .errors
                .iter()
                .map(|it| it.split(':').next().unwrap().parse::<usize>().unwrap());
            lines.len() == places.len()
                && lines
                    .zip(places)
                    .all(|(line, place)| place.iter().any(|it| it.abs_diff(line) <= 2))
        };
        let score = mutants.iter().zip(outcomes).filter(is_right).count() as f64 / 4.0;
        println!("JSON with {slips} slips: {score:.1}%");
        assert!(score >= target);
    }
}

/// The text with slips at least five lines apart. Each has its own line, and the one where serde_json notices it.
fn plant(
    parser: &Parser,
    text: &str,
    slips: usize,
    random: &mut fastrand::Rng,
) -> (String, Vec<[usize; 2]>) {
    let tokens = Vec::from_iter(parser.tokenize(text).filter(|it| !it.text().trim().is_empty()));
    let apply = |text: &str, (range, new): &(std::ops::Range<usize>, String)| {
        format!("{} {new} {}", &text[..range.start], &text[range.end..])
    };
    let mut planted: Vec<(_, [usize; 2])> = Vec::new();
    while planted.len() < slips {
        let [token, other] = [(); 2].map(|()| tokens[random.usize(1..tokens.len() - 1)]);
        let (span, other) = (token.span(), other.text().to_owned());
        let edit = [
            (span.clone(), String::new()),
            (span.start..span.start, other.clone()),
            (span.clone(), other),
        ][random.usize(..3)]
        .clone();
        let line = 1 + text[..span.start].matches('\n').count();
        let noticed = serde_json::from_str::<serde_json::Value>(&apply(text, &edit))
            .err()
            .map(|it| it.line());
        if let Some(noticed) = noticed.filter(|it| slips == 1 || it.abs_diff(line) <= 2)
            && planted.iter().all(|it| it.1[0].abs_diff(line) >= 5)
        {
            planted.push((edit, [line, noticed]));
        }
    }
    planted.sort_by_key(|it| it.1);
    (
        planted.iter().rev().fold(text.to_owned(), |text, it| apply(&text, &it.0)),
        planted.iter().map(|it| it.1).collect(),
    )
}

/// How many bytes two texts share at their start, and at their end.
pub fn shared_ends(one: &str, other: &str) -> [usize; 2] {
    let head = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    [
        head,
        one.as_bytes()[head..]
            .iter()
            .rev()
            .zip(other.as_bytes()[head..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count(),
    ]
}

/// The span and s-expression of each top-level statement.
fn statements(tree: &Tree) -> Vec<(std::ops::Range<usize>, String)> {
    let Some(Child::Node(block)) = tree.root().children().next() else {
        panic!("a chunk is a block")
    };
    block
        .children()
        .filter_map(|child| {
            if let Child::Node(it) = child { Some((it.span(), it.to_string())) } else { None }
        })
        .collect()
}

/// How many tokens were skipped or invented.
fn changed_tokens(parser: &Parser, source: &str, tree: &Tree) -> usize {
    let written = parser
        .tokenize(source)
        .filter(|it| {
            !["Space", "a comment", "FirstLine"].contains(&&*parser.declared_name(it.kind()))
        })
        .count();
    let tokens = Vec::from_iter(
        tree.root()
            .walk()
            .filter_map(|it| if let Event::Token(token) = it { Some(token) } else { None }),
    );
    let invented = tokens.iter().filter(|it| it.is_missing()).count();
    invented + written - (tokens.len() - invented)
}

fn fixed(source: &str, errors: &[SyntaxError]) -> String {
    let mut edits = Vec::from_iter(errors.iter().flat_map(SyntaxError::edits));
    edits.sort_by_key(|it| it.0.start);
    let mut text = source.to_owned();
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range.clone(), new));
    text
}
