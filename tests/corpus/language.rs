//! An example grammar, run through both back ends and the interpreter.

use std::sync::Once;

use ellone::Recovery;

use crate::support::{self, Case, Outcome};

pub struct Language {
    file: &'static str,
    compiled: Once,
}

impl Language {
    pub const fn new(file: &'static str) -> Self {
        Self { file, compiled: Once::new() }
    }

    pub fn text(&self) -> String {
        support::read(self.file)
    }

    /// Demands the same tree and errors from all three, and tokens that add up to each source.
    /// An outcome is many times larger than its source, so only what `keep` makes of it is kept.
    pub fn parse<T>(&self, sources: &[String], keep: impl Fn(&str, Outcome) -> T) -> Vec<T> {
        // Tests that run at once would each compile the parsers.
        self.compiled.call_once(|| _ = self.agree(&[]));
        let batches = sources.chunks(500).flat_map(|batch| batch.iter().zip(self.agree(batch)));
        batches.map(|(source, outcome)| keep(source, outcome)).collect()
    }

    /// The first error in each source.
    pub fn first_errors(&self, sources: &[String]) -> Vec<Option<String>> {
        self.parse(sources, |_, outcome| outcome.errors.into_iter().next())
    }

    /// The s-expression of each source, or else its first error. Only the interpreter runs.
    pub fn trees<'a>(
        &self,
        sources: impl IntoIterator<Item = &'a str>,
    ) -> Vec<Result<String, String>> {
        let trees = support::grammar(&self.text()).interpret(|parser| {
            Vec::from_iter(sources.into_iter().map(|source| {
                let Outcome { tree, errors, .. } =
                    support::interpret(parser, source, Recovery::None);
                errors.into_iter().next().map_or(Ok(tree), Err)
            }))
        });
        trees.unwrap()
    }

    /// Checks each source against its verdict: true if it is valid.
    pub fn assert_verdicts(&self, cases: &[(bool, String)]) {
        let trees = self.trees(cases.iter().map(|case| case.1.as_str()));
        let wrong = cases.iter().zip(trees).filter(|(case, tree)| case.0 != tree.is_ok());
        assert_none(wrong.map(|(case, tree)| format!("{:?}: {tree:?}", case.1)));
    }

    fn agree(&self, sources: &[String]) -> Vec<Outcome> {
        let case = Case::new(&self.text(), Recovery::Repair, sources);
        support::agree(&[case], &["-C", "opt-level=1"]).remove(0)
    }
}

/// Reads a file of cases. `+ ` begins a valid source and `- ` an invalid one, a line each. In them
/// `⏎` is a line feed, `␍` a carriage return, `␉` a tab, `␌` a form feed and `␂` a byte order mark.
pub fn cases(file: &str) -> Vec<(bool, String)> {
    let signs = [('⏎', "\n"), ('␍', "\r"), ('␉', "\t"), ('␌', "\x0c"), ('␂', "\u{feff}")];
    let case = |line: &str| {
        let (verdict, source) = line.split_at(2);
        assert!(matches!(verdict, "+ " | "- "), "{file}: {line}");
        let replace = |text: String, &(sign, by): &(char, &str)| text.replace(sign, by);
        (verdict == "+ ", signs.iter().fold(source.to_owned(), replace))
    };
    support::read(file)
        .lines()
        .filter(|it| !it.is_empty() && !it.starts_with('#'))
        .map(case)
        .collect()
}

#[track_caller]
pub fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "{} wrong:\n{}", faults.len(), faults.join("\n"));
}

pub fn megabytes(sources: &[String]) -> String {
    format!("{:.1} MB", sources.iter().map(String::len).sum::<usize>() as f64 / 1e6)
}

/// The name after each `(` of an s-expression that is not inside a token's text.
pub fn node_names(tree: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    tree.bytes().enumerate().filter_map(move |(at, byte)| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        (byte == b'(' && !is_quoted).then(|| tree[at + 1..].split([' ', ')']).next())?
    })
}
