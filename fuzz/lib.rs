//! What the fuzz targets demand. `describe` has the demands on a tree, and the tests share it.

use ellone::unstable::{self, Event, Grammar, Notation, SyntaxError, TokenKind, Tree};
use ellone::{Backend, Recovery};

include!("../tests/support/describe.rs");

/// A refusal is explained, and each message points at whole characters.
pub fn read(bytes: &[u8], notation: Notation) {
    let reading = unstable::read(bytes, notation);
    assert!(reading.has_grammar || reading.short.contains("error: "), "a refusal has a reason");
    assert_eq!(reading.human.is_empty(), reading.short.is_empty());
    for span in reading.spans {
        assert!(reading.text.get(span.clone()).is_some(), "{span:?} lies on character boundaries");
    }
}

/// A grammar is refused with a reason, or it gives Rust, and a sound tree for each input.
pub fn generate<'a>(text: &str, inputs: impl Iterator<Item = &'a str>) {
    const RECOVERIES: [Recovery; 3] = [Recovery::Repair, Recovery::Synch, Recovery::None];

    let grammar = match Grammar::new(text) {
        Ok(grammar) => grammar,
        Err(errors) => return assert!(errors.contains("error"), "a refusal has a reason"),
    };
    // Emitting is the slowest stage, so each grammar gets one of the six pairs of options.
    let backend = [Backend::Table, Backend::Descent][text.len() % 2];
    grammar.generate(backend, RECOVERIES[text.len() % 3]).expect("the output is valid Rust");

    // This fails only if the grammar needs the user's Rust.
    let _ = grammar.interpret(|parser| {
        for input in inputs {
            let verdicts = RECOVERIES.map(|recovery| {
                let parsed = parser.parse(input, recovery);
                let is_accepted = parsed.1.is_empty();
                check_engine(&parsed, &unstable::engine(&parsed.0), "Table");
                describe(input, parsed, |kind| parser.name(kind));
                is_accepted
            });
            assert_eq!(verdicts, [verdicts[0]; 3], "recovery does not change the language");
        }
    });
}

/// The target for a language: the two parsers that `run` generated give the same sound result.
#[macro_export]
macro_rules! fuzz_parsers {
    ($language:literal) => {
        $crate::fuzz_parsers!(table, "Table", $language);
        $crate::fuzz_parsers!(descent, "Descent", $language);

        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
            let source = String::from_utf8_lossy(bytes);
            assert_eq!(table::run(&source), descent::run(&source), "the back ends agree");
        });
    };
    ($backend:ident, $engine:literal, $language:literal) => {
        mod $backend {
            include!(concat!("../parsers/", $language, "-", stringify!($backend), ".rs"));
            include!("../../tests/support/describe.rs");

            pub fn run(source: &str) -> String {
                let text: String = tokenize(source).map(|token| token.text()).collect();
                assert_eq!(text, source, "the lexer's tokens add up to the source");
                let parsed = parse_resilient(source);
                check_engine(&parsed, &format!("{:?}", parsed.0.engine()), $engine);
                let (tree, errors) = parsed;
                assert_eq!(tree.ast().span(), tree.root().span());
                let rendered: String =
                    errors.iter().take(3).map(|error| error.render(source)).collect();
                rendered + &describe(source, (tree, errors), |kind| kind.to_string())
            }
        }
    };
}
