//! `expected_at`, `parse_prefix` and `is_incomplete` on real languages.

use ellone::Recovery;
use ellone::unstable::{Event, Parser};

use crate::support;

const JSON: &str = r#"{"a\u00e9\n": [true, -1.5e+3, null, {}], "é": false}"#;
const LUA: &str = "local s <const> = [==[a\n]]\n]==] --[[ b\n]] .. 'c\\x41\\z\n d' -- e
for i = 0x1p-2, #t do if a ~= b then goto x elseif f{...} then ::x:: end end";
const PYTHON: &str = "def f(a,\nb=[1,\n2]):\n  '''doc\n  more'''\n  try:\n    x = a \\\n+ 1e-3
  except E:\n    pass\n  while not x != 1: x -= g(\n'''a\nb''')\nprint(f)\n";
const TOML: &str = "[a.b]\nc = [1979-05-27T07:32:00Z,\n  -inf, true]\nd = \"\"\"x\ny\"\"\" # e\n";
const JAVASCRIPT: &str = "/* a\n */ const f = async (a, b) => `c${a / 2}d` ?? /e[/]/g;
for (const x of [...f]) { if (x) break; }";

fn with_parser(name: &str, check: impl FnOnce(&Parser)) {
    support::grammar(&support::read(&format!("grammars/{name}.ll1"))).interpret(check).unwrap();
}

fn is_valid(parser: &Parser, text: &str) -> bool {
    parser.parse(text, Recovery::None).1.is_empty()
}

/// The names of the kinds that are expected at the `|`, and of the open nodes.
fn expected(parser: &Parser, marked: &str, recovery: Recovery) -> (String, String) {
    let (kinds, rules) =
        parser.expected_at(&marked.replace('|', ""), marked.find('|').unwrap(), recovery);
    (Vec::from_iter(kinds.iter().map(|&kind| parser.name(kind))).join(" "), rules.join(" "))
}

/// Each beginning of a valid text is valid or incomplete, and each of its tokens is expected.
fn check_sample(parser: &Parser, sample: &str) {
    assert!(is_valid(parser, sample), "{sample}");
    for (end, _) in sample.char_indices() {
        let beginning = &sample[..end];
        assert!(is_valid(parser, beginning) || parser.is_incomplete(beginning), "{beginning:?}");
    }
    let (tree, _) = parser.parse(sample, Recovery::None);
    for event in tree.root().walk() {
        let Event::Token(token) = event else { continue };
        let start = token.span().start;
        for source in [sample, &sample[..start]].into_iter().filter(|_| !token.text().is_empty()) {
            let (kinds, _) = parser.expected_at(source, start, Recovery::Repair);
            assert!(kinds.contains(&token.kind()), "{token:?} in {source:?}");
        }
    }
}

#[test]
fn json() {
    with_parser("json", |parser| {
        check_sample(parser, JSON);
        for broken in ["[1 2", "[1,]", "[tx", "[1.e", r#"["\q"#, "[\"a\n", "{tru", "[?", "1 \"a"] {
            assert!(!parser.is_incomplete(broken), "{broken}");
        }

        // Some of the messages are longer than the text that is lexed at first.
        let long = format!("[{}\"{}\"]", "1, ".repeat(200), "]".repeat(3000));
        let messages = ["{\"a\": 1} ", &long, "1\n", "\"]\"", &long, "[]"];
        let stream = messages.concat() + "[1, 2";
        let mut rest = &stream[..];
        for message in messages {
            assert_eq!(parser.prefix_end(rest), Some(message.len()));
            rest = &rest[message.len()..];
        }
        assert_eq!((parser.prefix_end(rest), parser.is_incomplete(rest)), (None, true));

        for recovery in [Recovery::Repair, Recovery::Synch] {
            let after_mistakes = expected(parser, r#"[1 2, ?, [3,, 4], 5, {"a" |]"#, recovery);
            assert_eq!(after_mistakes.0, "`:`", "{recovery:?}");
        }
        assert_eq!(expected(parser, "[1 2, 3, |", Recovery::None).0, "");
        let colon = expected(parser, r#"[{"a" |"#, Recovery::None);
        assert_eq!(expected(parser, r#"[{"a" tr|"#, Recovery::None), colon);
        assert_eq!(expected(parser, r#"[{"a" "b|c"}]"#, Recovery::None), colon);
    });
}

#[test]
fn lua() {
    with_parser("lua", |parser| {
        check_sample(parser, LUA);
        for broken in ["x = 'a\n", "x += ", "x += 1", "local [[a", "x = = 1 +", "x = 1x + "] {
            assert!(!parser.is_incomplete(broken), "{broken}");
        }

        let unfinished = format!("a = 1 if b then {}", "c = 1 ".repeat(500));
        assert_eq!(parser.prefix_end(&unfinished), Some("a = 1 ".len()));
        assert_eq!(parser.prefix_end("a = 1 b += 2 c = 3"), Some("a = 1 ".len()));

        let rules = |marked| expected(parser, marked, Recovery::Repair).1;
        assert_eq!(rules("x = 1 |"), "chunk");
        assert_eq!(rules("while a do f(1) | end"), "while block chunk");
        assert_eq!(
            rules("x = = 1\nwhile a do f(1 |"),
            "args functioncall call block while block chunk"
        );
        let (kinds, _) = expected(parser, "x = (1\ny = 2\nfor i |\nz = 3", Recovery::Repair);
        assert_eq!(kinds, "`=` `,` `in`");

        // The cheapest repair of the whole text may drop what is unfinished.
        let kinds = |marked: &str| expected(parser, marked, Recovery::Repair).0;
        for mistake in ["x = 1 )", "x = 1 end", "x = 1 2", "?"] {
            for rest in ["y = |", "if a |", "local |", "f(a, |"] {
                assert_eq!(kinds(&format!("{mistake} {rest}")), kinds(rest), "{mistake} {rest}");
            }
        }
    });
}

#[test]
fn python() {
    with_parser("python", |parser| {
        check_sample(parser, PYTHON);
        for broken in ["x = 1 +\n", "if a:\nb", "if a:\n    b\n  c", "f(a b,\n"] {
            assert!(!parser.is_incomplete(broken), "{broken}");
        }
        assert_eq!(parser.prefix_end("if a:\n  if b:\n    c )"), Some(20));
        assert_eq!(parser.prefix_end("a\ntry:\n  b\n  c\n"), Some(2));

        let offers_else = |marked| expected(parser, marked, Recovery::Repair).0.contains("`else`");
        assert!(offers_else("if a:\n  b\n|") && offers_else("x = = 1\nif a:\n  b\n|\nc"));
        assert!(!offers_else("if a:\n  b\n  |"));
    });
}

#[test]
fn contextual_tokens() {
    with_parser("toml", |parser| check_sample(parser, TOML));
    with_parser("javascript", |parser| check_sample(parser, JAVASCRIPT));
}

/// In damaged text, a prefix is valid, and something is expected after what is incomplete.
#[test]
fn damaged_text_gets_sound_answers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (name, sample) in [("json", JSON), ("lua", LUA), ("toml", TOML), ("python", PYTHON)] {
        with_parser(name, |parser| {
            let recoveries = [Recovery::Repair, Recovery::Synch, Recovery::None];
            for recovery in recoveries.into_iter().cycle().take(60) {
                let mut characters = Vec::from_iter(sample.chars());
                for _ in 0..3 {
                    let moved = characters.remove(rng.usize(..characters.len()));
                    characters.insert(rng.usize(..characters.len()), moved);
                }
                let source = String::from_iter(characters);
                let end = parser.prefix_end(&source);
                assert!(end.is_none_or(|end| is_valid(parser, &source[..end])), "{source:?}");
                assert_eq!(end == Some(source.len()), is_valid(parser, &source), "{source:?}");

                let offset = rng.usize(..=source.len());
                let (kinds, rules) = parser.expected_at(&source, offset, recovery);
                assert!(kinds.is_empty() || !rules.is_empty(), "{source:?} at {offset}");
                if !is_valid(parser, &source) && parser.is_incomplete(&source) {
                    let (kinds, _) = parser.expected_at(&source, source.len(), recovery);
                    assert!(!kinds.is_empty(), "{source:?}");
                }
            }
        });
    }
}

#[test]
fn spacings_and_far_look_ahead() {
    let check = |grammar, check: fn(&Parser)| support::grammar(grammar).interpret(check).unwrap();
    check("skip Space = /\\s/; s = 'a' @adjacent 'b' | 'c' @new_line 'd';", |parser| {
        let answers = ["a", "a ", "c "].map(|text| parser.is_incomplete(text));
        assert_eq!(answers, [true, false, true]);
    });
    // The way that leads furthest is not that of the longest sentence.
    check("s = a | b '!' '!'; a = '(' a ')' | 'x'; b = '(' b ')' | 'x';", |parser| {
        let nest = format!("{}x{}", "(".repeat(3000), ")".repeat(3000));
        assert_eq!(parser.prefix_end(&format!("{nest}!x")), Some(nest.len()));
    });
}
