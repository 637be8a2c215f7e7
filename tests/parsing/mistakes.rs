//! Recovery on real files, with the kinds of mistake that people make. `SEED` chooses other ones.

use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use ellone::Recovery;
use ellone::unstable::Parser;

use crate::slips::shared_ends;
use crate::support::{self, Case};

/// Mistakes are far apart if this many lines lie between them.
const FAR: usize = 20;

struct Mistake {
    original: String,
    broken: String,
    lines: Range<usize>,
}

#[test]
#[ignore = "needs corpora/lua, luac5.4 and ../shared"]
fn mistakes_in_lua() {
    let mistakes = scored("lua", &support::path("corpora/lua"));
    assert_three_are_found("lua", &mistakes);
    assert_back_ends_agree("lua", &mistakes);
}

#[test]
#[ignore = "needs Python 3.11 and ../shared"]
fn mistakes_in_python() {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let library = PathBuf::from(support::run(Command::new("python3").args(["-c", script])).trim());
    assert_back_ends_agree("python", &scored("python", &library));
    // In a small corpus, many mistakes fall in the same file.
    assert_three_are_found("python", &plant("python", &library.join("asyncio")).1);
}

#[test]
#[ignore = "needs ../shared"]
fn mistakes_in_json() {
    let file: serde_json::Value =
        serde_json::from_str(&support::read("../shared/data/json/twitter.json")).unwrap();
    let corpus = tempfile::tempdir().unwrap();
    for (index, status) in file["statuses"].as_array().unwrap().iter().enumerate() {
        fs::write(corpus.path().join(format!("{index}.json")), format!("{status:#}\n")).unwrap();
    }
    let (table, mistakes) = plant("json", corpus.path());
    println!("json:\n{table}");
    assert!(figure(table.lines().last().unwrap(), "once") >= 99.0);
    assert_back_ends_agree("json", &mistakes);
}

fn scored(language: &str, corpus: &Path) -> Vec<Mistake> {
    let (table, mistakes) = plant(language, corpus);
    println!("{language}:\n{table}");
    let all = table.lines().last().unwrap();
    assert!(table.lines().all(|kind| figure(kind, "once") >= 85.0));
    assert!(figure(all, "once") >= 98.0 && figure(all, "worst") <= 8.0);
    assert!(figure(all, "sound") >= 98.0 && figure(all, "exact") >= 67.0);
    mistakes
}

fn figure(row: &str, name: &str) -> f64 {
    row.split_whitespace().skip_while(|&word| word != name).nth(1).unwrap().parse().unwrap()
}

/// The scoring tool's table, and the mistakes that it has planted.
fn plant(language: &str, corpus: &Path) -> (String, Vec<Mistake>) {
    let out = tempfile::tempdir().unwrap();
    let mut command = Command::new(support::path("../shared/tools/slip-score"));
    command.current_dir(support::path("")).args([env!("CARGO_BIN_EXE_ellone"), language]);
    let seed = std::env::var("SEED").unwrap_or("1".into());
    let table = support::run(command.arg(corpus).arg(out.path()).args(["--seed", &seed]));
    let records = fs::read_to_string(out.path().join("slips.jsonl")).unwrap();
    let mistakes = records.lines().map(|record| {
        let record: serde_json::Value = serde_json::from_str(record).unwrap();
        let read = |key: &str| fs::read_to_string(out.path().join(record[key].as_str().unwrap()));
        let line = |key: &str| record[key].as_u64().unwrap() as usize;
        Mistake {
            original: read("original").unwrap(),
            broken: read("file").unwrap(),
            lines: line("line")..line("last_line") + 1,
        }
    });
    (table, mistakes.collect())
}

fn grammar(language: &str) -> String {
    support::read(&format!("grammars/{language}.ll1"))
}

fn assert_back_ends_agree(language: &str, mistakes: &[Mistake]) {
    let inputs = mistakes.iter().step_by(5).map(|mistake| &mistake.broken);
    support::agree(&[Case::new(&grammar(language), Recovery::Repair, inputs)], &[]);
}

fn assert_three_are_found(language: &str, mistakes: &[Mistake]) {
    let triples = triples(mistakes);
    let count = |parser: &Parser| triples.iter().filter(|it| finds_all(parser, it)).count();
    let found = support::grammar(&grammar(language)).interpret(count).unwrap();
    println!("{language}: all three mistakes are found in {found} of {} files", triples.len());
    assert!(triples.len() >= 50 && found * 100 >= triples.len() * 90);
}

/// Mistakes in one file that lie far apart, in the order of the text. None is used twice.
fn triples(mistakes: &[Mistake]) -> Vec<Vec<&Mistake>> {
    let mut by_file: BTreeMap<&str, Vec<&Mistake>> = BTreeMap::new();
    for mistake in mistakes {
        by_file.entry(&mistake.original).or_default().push(mistake);
    }
    let mut triples = Vec::new();
    for mut left in by_file.into_values() {
        left.sort_by_key(|mistake| mistake.lines.start);
        while !left.is_empty() {
            let mut chosen: Vec<&Mistake> = Vec::new();
            left.retain(|mistake| {
                let is_chosen =
                    chosen.len() < 3 && chosen.last().is_none_or(|it| it.is_far_before(mistake));
                chosen.extend(is_chosen.then_some(mistake));
                !is_chosen
            });
            triples.extend((chosen.len() == 3).then_some(chosen));
        }
    }
    triples
}

fn finds_all(parser: &Parser, mistakes: &[&Mistake]) -> bool {
    let original = &mistakes[0].original;
    let (mut text, mut copied, mut places) = (Vec::new(), 0, Vec::new());
    let count_lines = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count();
    for mistake in mistakes {
        let (old, new) = mistake.change();
        text.extend(&original.as_bytes()[copied..old.start]);
        let moved =
            |line| line + count_lines(&text) - count_lines(&original.as_bytes()[..old.start]);
        places.push(moved(mistake.lines.start).saturating_sub(2)..moved(mistake.lines.end) + 2);
        text.extend(new);
        copied = old.end;
    }
    text.extend(&original.as_bytes()[copied..]);
    let errors = parser.parse(&String::from_utf8(text).unwrap(), Recovery::Repair).1;
    places.iter().all(|place| errors.iter().any(|error| place.contains(&error.line())))
}

impl Mistake {
    /// The bytes of the original that it replaces, and what with.
    fn change(&self) -> (Range<usize>, &[u8]) {
        let [head, tail] = shared_ends(&self.original, &self.broken);
        (head..self.original.len() - tail, &self.broken.as_bytes()[head..self.broken.len() - tail])
    }

    fn is_far_before(&self, other: &Self) -> bool {
        self.lines.end + FAR <= other.lines.start && self.change().0.end < other.change().0.start
    }
}
