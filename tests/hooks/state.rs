//! Look-ahead and recovery leave the state of the hooks as a plain parse would.

use std::collections::HashMap;
use std::process::Command;

use ellone::{Backend, Builder};
use fastrand::Rng;

use crate::support;

const NAMES: [&str; 3] = ["a", "b", "c"];
const STRAYS: [&str; 10] = ["a", "b", "type", ";", "*", "{", "}", "(", ")", "!"];

/// For each input and back end, it prints the nodes, the number of errors, and the nodes that the
/// repaired text has by itself. All invented names are empty, so they become one unused name.
const MAIN: &str = r#"
mod descent;
mod table;

macro_rules! report {
    ($parser:ident, $input:expr) => {{
        let nodes = |tree: &$parser::Tree| {
            let entered = tree.root().walk().filter_map(|event| match event {
                $parser::Event::Enter(node) => Some(format!("{:?}", node.kind())),
                _ => None,
            });
            Vec::from_iter(entered).join(" ")
        };
        let (tree, errors) = $parser::parse_resilient($input);
        let words = tree.root().walk().filter_map(|event| match event {
            $parser::Event::Token(token) if !token.is_missing() => Some(token.text().to_owned()),
            $parser::Event::Token(token) if token.kind() == $parser::TokenKind::Name => Some("z".to_owned()),
            $parser::Event::Token(token) => Some(token.kind().to_string().replace('`', "")),
            _ => None,
        });
        let repaired = Vec::from_iter(words).join(" ");
        let plain = $parser::parse(&repaired).map_or("refused".to_owned(), |tree| nodes(&tree));
        println!("{}|{}|{plain}", nodes(&tree), errors.len());
    }};
}

fn main() {
    for input in std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap().lines() {
        report!(table, input);
        report!(descent, input);
    }
}
"#;

/// Writes a program of scopes.ll1, and the nodes that it must have.
struct Writer {
    rng: Rng,
    are_types: HashMap<&'static str, bool>,
    words: Vec<&'static str>,
    nodes: Vec<&'static str>,
}

impl Writer {
    fn program(seed: u64) -> Self {
        let (are_types, words) = Default::default();
        let mut writer =
            Self { rng: Rng::with_seed(seed), are_types, words, nodes: vec!["Program"] };
        (0..12).for_each(|_| writer.statement(0));
        writer
    }

    fn add(&mut self, nodes: &[&'static str], words: &[&'static str]) {
        self.nodes.extend(nodes);
        self.words.extend(words);
    }

    fn statement(&mut self, depth: usize) {
        let [first, second] = [(); 2].map(|()| NAMES[self.rng.usize(..NAMES.len())]);
        let is_type = |name| self.are_types.get(name) == Some(&true);
        match (self.rng.usize(..5), is_type(first), is_type(second)) {
            (0, ..) if depth < 4 => self.block(depth),
            (1, true, false) => {
                self.add(&["Use", "Cast", "Type", "Variable"], &["(", first, ")", second, ";"])
            }
            (2.., false, false) => {
                self.add(&["Use", "Product", "Variable", "Variable"], &[first, "*", second, ";"])
            }
            (2.., true, _) => {
                self.add(&["Declaration", "Type"], &[first, "*", second, ";"]);
                self.are_types.insert(second, false);
            }
            _ => {
                self.add(&["Alias"], &["type", second, ";"]);
                self.are_types.insert(second, true);
            }
        }
    }

    /// Only its last token tells whether it is a scope.
    fn block(&mut self, depth: usize) {
        let (is_scope, outside) = (self.rng.bool(), self.are_types.clone());
        self.add(&[if is_scope { "Loud" } else { "Open" }], &["{"]);
        (0..self.rng.usize(..5)).for_each(|_| self.statement(depth + 1));
        self.add(&[], &["}", if is_scope { "!" } else { "?" }]);
        if is_scope {
            self.are_types = outside;
        }
    }

    fn slip(&mut self) {
        let at = self.rng.usize(..self.words.len());
        if self.rng.bool() {
            self.words.remove(at);
        } else {
            self.words.insert(at, STRAYS[self.rng.usize(..STRAYS.len())]);
        }
    }
}

struct Report {
    nodes: String,
    errors: usize,
    plain: String,
}

/// What both back ends agree on for each program.
fn reports(programs: &[Writer]) -> Vec<Report> {
    let parser = |backend| {
        let builder = Builder::new(support::path("tests/hooks/scopes.ll1")).backend(backend);
        builder.hooks(support::path("tests/hooks/scopes.rs")).generate().unwrap()
    };
    let files = [
        ("main.rs".into(), MAIN.into()),
        ("table.rs".into(), parser(Backend::Table)),
        ("descent.rs".into(), parser(Backend::Descent)),
    ];
    let inputs = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&inputs, String::from_iter(programs.iter().map(|it| it.words.join(" ") + "\n")))
        .unwrap();
    let output = support::run(Command::new(support::compile(&files, &[])).arg(inputs.path()));

    let lines = Vec::from_iter(output.lines());
    assert_eq!(lines.len(), 2 * programs.len());
    let report = |pair: &[&str]| {
        assert_eq!(pair[0], pair[1]);
        let fields = Vec::from_iter(pair[0].split('|'));
        Report {
            nodes: fields[0].into(),
            errors: fields[1].parse().unwrap(),
            plain: fields[2].into(),
        }
    };
    lines.chunks(2).map(report).collect()
}

#[test]
fn look_ahead_and_recovery_leave_the_state_of_a_plain_parse() {
    let valid = Vec::from_iter((0..200).map(Writer::program));
    for (program, report) in valid.iter().zip(reports(&valid)) {
        assert_eq!(
            (report.nodes, report.errors),
            (program.nodes.join(" "), 0),
            "{}",
            program.words.join(" ")
        );
    }

    let mut broken = valid;
    broken.iter_mut().for_each(Writer::slip);
    let reports = reports(&broken);
    for (program, report) in broken.iter().zip(&reports) {
        assert_eq!(report.nodes, report.plain, "{}", program.words.join(" "));
    }
    let with_errors = |count| reports.iter().filter(|report| report.errors == count).count();
    assert!(with_errors(0) < 20 && with_errors(1) > 150, "{} {}", with_errors(0), with_errors(1));
}
