//! Both notations, as people write, paste and save them.

#[path = "cli/support.rs"]
mod support;

use expect_test::expect;
use support::{Folder, check_cases, utf16};

#[test]
fn ll1_errors() {
    check_cases("reading/ll1-errors.txt");
}

#[test]
fn textbook_errors() {
    check_cases("reading/textbook-errors.txt");
}

#[track_caller]
fn generate(name: &str, grammar: impl AsRef<[u8]>) -> String {
    Folder::new().with(name, grammar).run(&["generate", name]).success()
}

#[track_caller]
fn tree(name: &str, grammar: &str, input: &str) -> String {
    let folder = Folder::new().with(name, grammar);
    folder
        .run(&["parse", name, "--format", "sexpr", "--text", input])
        .success()
        .trim_end()
        .to_owned()
}

const LIST: &str = "\
/// A word, such as `été`.
token Word = /[a-zé]+/;
skip Space = /\\s+/;

list -> usize = \"[\" words:Word ** \",\" \"]\" => {
    words.len()
};
";

#[test]
fn however_a_grammar_is_saved_the_parser_is_the_same() {
    let marked = format!("\u{FEFF}{LIST}");
    let variants: [(&str, Vec<u8>); 9] = [
        ("a byte order mark", marked.clone().into()),
        ("CRLF", LIST.replace('\n', "\r\n").into()),
        ("CR", LIST.replace('\n', "\r").into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(LIST, u16::to_le_bytes)),
        ("no last newline", LIST.trim_end().into()),
        ("tabs", LIST.replace(" = ", "\t=\t").replace(" ** ", "\t**\t").into()),
        ("no-break spaces", LIST.replace(' ', "\u{A0}").into()),
    ];
    let clean = generate("g.ll1", LIST);
    for (name, bytes) in variants {
        assert!(generate("g.ll1", bytes) == clean, "{name} gives another parser");
    }
}

#[test]
fn a_no_break_space_in_a_rust_string_is_kept() {
    let code =
        generate("g.ll1", "s -> String = 'a' => { \"1~m\"~.into() };".replace('~', "\u{A0}"));
    assert!(code.contains("\"1\u{A0}m\" .into()"));
}

#[test]
fn other_encodings_are_refused_by_name() {
    let error = |bytes: &[u8]| {
        let folder = Folder::new().with("g.ll1", bytes);
        folder.run(&["check", "g.ll1", "--message-format", "short"]).failure(1)
    };
    let errors = [
        error(b"s = t;\r\nt = \"caf\xE9\";"),
        error(b"\xFF\xFE\0\0s\0\0\0"),
        error(b"\xFF\xFEs\0\x00\xD8=\0"),
        error(b"\xFF\xFEs\0="),
        error(b"PK\x03\x04\0\0\xA5"),
    ];
    expect![[r#"
        g.ll1:2:9: error: the file is not UTF-8 (byte 0xE9): its encoding seems to be a legacy code page, such as Windows-1252
        g.ll1:1:1: error: the file is encoded as UTF-32, not UTF-8 or UTF-16
        g.ll1:1:2: error: the file is not valid UTF-16: it has half of a surrogate pair
        g.ll1:1:2: error: the file is not valid UTF-16: it ends in the middle of a character
        g.ll1:1:7: error: the file is not UTF-8 (byte 0xA5): it seems to be a binary file
    "#]].assert_eq(&errors.concat());
}

#[test]
fn the_words_of_the_notation_are_good_rule_names() {
    let words = "token skip fragment left pub inline use context error mode start layout soft split precedence until";
    let rules: String = words.split(' ').map(|word| format!("{word} = '{word}.';\n")).collect();
    let input: String = words.split(' ').map(|word| format!("{word}.")).collect();
    let tree = tree("g.ll1", &format!("s = {words};\n{rules}"), &input);
    assert!(words.split(' ').all(|word| tree.contains(&format!("({word} \"{word}.\")"))), "{tree}");
}

#[test]
fn literals_and_patterns() {
    let grammar = r#"
        /* A fragment takes the flags of its place. */
        fragment Hex = /[0-9a-f]/ | "_";
        token Number = /(?i)0x(?&Hex)+/;
        token Path = /[/a]+\/!/;
        token Odd = /[(?&]+/;
        token Time = /(?x) [0-9]+ :   # hours
                           [0-9]+/;
        token Arrow = "->";
        s = Number Path Odd Time "->" 'Select'i "SELECT"i '\x41\u{e9}\t\\\'' ε "//" "/*";
    "#;
    expect![[r#"(s "0XF_f" "/a/!" "(&?" "1:30" "->" "sELECT" "select" "Aé\t\\'" "//" "/*")"#]]
        .assert_eq(&tree("g.ll1", grammar, "0XF_f/a/!(&?1:30->sELECTselectAé\t\\'///*"));
}

#[test]
fn rust_is_copied_whole() {
    let action = r####"{ /* } /* } */ } */ let _ = ('}', '\'', '\u{7d}', b'{', "\"{", r#"}""#, br##"}"#"##); // }
        'a: loop { break 'a r#try(n.text()) } }"####;
    let value_type = "Option<Box<dyn Iterator<Item = (&'src str, [u8; 2], fn(u8) -> u8)> + 'src>>";
    let grammar = format!(
        "use crate::{{error, context::r#try}};\ntoken N = /n/;\n\
         s -> {value_type} = n:N t => {action};\nt -> &'src str = n:N => {{ n.text() }};"
    );
    let code = generate("g.ll1", grammar);
    for piece in action.lines().chain([value_type, "use crate::{error, context::r#try};"]) {
        let piece = piece.trim().trim_start_matches("{ ").trim_end_matches(" }");
        assert!(code.contains(piece), "{piece} is not in the parser");
    }
}

#[test]
fn doc_comments_reach_the_next_declaration() {
    let grammar = "/// One.\n@describe('a sum')\n/// Two.\ns = 'a'\n/// Inside.\n| 'b';\n//// Ruler.\n/* /// Hidden. */";
    let code = generate("g.ll1", grammar);
    assert!(code.lines().map(str::trim).collect::<String>().contains("/// One./// Two."));
    assert!(!code.contains("Ruler") && !code.contains("Hidden"));
}

const SUM: &str = "E -> T E'\nE' -> - T E' | ε\nT -> ( E ) | n\n";

#[test]
fn a_textbook_grammar_from_slides_gives_the_same_parser() {
    let mut variants = vec![
        format!("Exercise 3: the grammar of E\n\n\n{SUM}"),
        format!("// Sums\n{}# The end\n", SUM.replace('\n', "\n\n")),
        "1. E -> T E'\n2 E' -> - T E'\n(3) | ε\n#4 T -> ( E )\n• T -> n".to_owned(),
        "E -> T E'  (1)\nE' -> - T E'  (2)\n -> ε  (3)\nT -> ( E ) | n  (4)".to_owned(),
        "E->T E'\nE' -> - T E' |\nT ->\n  ( E ) |\n  n".to_owned(),
        "<E> ::= <T><E'>\n<E'> ::= '-' <T> <E'> | ''\n<T> ::= (<E>)|“n”".to_owned(),
        SUM.replace('E', "𝐸").replace('n', "𝑛"),
    ];
    let spellings = [
        ("->", &["→", "::=", "-->", "–>", "⟶", "⇒", "\u{F0E0}"][..]),
        ("'", &["’", "′"]),
        (" - ", &[" – ", " − ", " \"-\" "]),
        ("ε", &["ϵ", "epsilon", "eps", "λ", "''", "𝜖"]),
        (" ", &["\t", "\u{A0}", "   "]),
        (" | ", &["|", " ∣ ", "\n   | "]),
    ];
    for (plain, others) in spellings {
        variants.extend(others.iter().map(|other| SUM.replace(plain, other)));
    }
    let clean = generate("g.bnf", SUM);
    for variant in variants {
        assert!(generate("g.bnf", &variant) == clean, "this gives another parser:\n{variant}");
    }
    let compact = Folder::new().with("g.bnf", "E→TE’\nE’→-TE’|eps\nT→(E) | n");
    assert!(compact.run(&["generate", "g.bnf", "--compact"]).success() == clean);
}

#[test]
fn textbook_notation_is_recognised_under_any_name() {
    assert_eq!(tree("g.txt", SUM, "n"), r#"(E (T "n") (E'))"#);
    assert_eq!(tree("g.ll1", "S -> id = E\nE -> n", "id = n"), r#"(S "id" "=" (E "n"))"#);
    assert_eq!(tree("g", "S -> id = E ;\nE -> n", "id = n;"), r#"(S "id" "=" (E "n") ";")"#);
}

#[test]
fn textbook_tokens_that_look_like_notation() {
    let cases = [
        ("E -> λ x . E | x", "λx.x", r#"(E "λ" "x" "." (E "x"))"#),
        ("E -> a || b -> c", "a || b -> c", r#"(E "a" "||" "b" "->" "c")"#),
        (r#"S -> '|' 'S' 'ε' '\' " a ""#, r#"|Sε\"a""#, r#"(S "|" "S" "ε" "\\" "\"" "a" "\"")"#),
        (r"S -> a '\n' b", "a \n b", r#"(S "a" "\n" "b")"#),
        ("<if> ::= if <a test> < >\n<a test> ::= t", "if t<>", r#"(if "if" (a_test "t") "<" ">")"#),
    ];
    for (grammar, input, expected) in cases {
        assert_eq!(tree("g.bnf", grammar, input), expected);
    }
}

/// The productions as `table` gives them, and the messages in short.
fn productions(grammar: &str) -> (Option<serde_json::Value>, String) {
    let arguments = ["table", "g.bnf", "--format", "json", "--message-format", "short"];
    let outcome = Folder::new().with("g.bnf", grammar).run(&arguments);
    let table = outcome.stdout.parse::<serde_json::Value>().ok();
    (table.map(|table| table["productions"].clone()), outcome.stderr)
}

#[test]
fn a_pasted_grammar_is_read_as_its_author_meant() {
    let cases = Vec::from_iter(include_str!("reading/pasted.txt").split("\n=== ").skip(1));
    assert!(cases.len() > 60);
    let mut misread = Vec::new();
    for case in cases {
        let (name, grammars) = case.split_once('\n').unwrap();
        let (pasted, clean) = grammars.split_once("\n---\n").unwrap();
        let (meant, about_clean) = productions(clean);
        let (found, messages) = productions(pasted);
        if meant.is_none() || !about_clean.is_empty() || found != meant {
            misread.push(format!("{name}\n{about_clean}{messages}"));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}

#[test]
fn a_grammar_in_the_plain_notation_is_taken_word_for_word() {
    let grammars = [
        "S -> ab | ba | YES",
        "V -> a | e | i | o | u",
        "value -> [ value ] | true | null | num",
        "O -> + | ^ | / | //",
        "P -> name / P | name",
        "E -> E / n\nE -> n",
        "T -> int | T -> T | ( T -> T )",
        "E -> fun x -> E | x",
        "S -> id := E ;\nE -> E [ E ] | id",
        "B -> { L }\nL -> B L | x",
        "R -> R * | R + R | ( R ) | a",
        "S -> ( X | E ] | F )\nX -> E ) | F ]\nE -> a\nF -> b",
        "B -> ( | ) | [ | ]",
        "C -> /* T */\nT -> x",
        "V -> $ name | name $ V",
        "Item -> Items | #include | c++ | a.b | <= | ()",
        "T -> 'a | 'b",
    ];
    for grammar in grammars {
        let (found, messages) = productions(grammar);
        assert_eq!(messages, "", "{grammar}");
        let body = |production: &serde_json::Value| production["body"].as_array().unwrap().len();
        let count: usize = found.unwrap().as_array().unwrap().iter().map(body).sum();
        let words = grammar.lines().flat_map(|line| line.split(' ').skip(2));
        assert_eq!(count, words.filter(|&word| word != "|").count(), "{grammar}");
    }
}

#[test]
fn a_reading_in_doubt_makes_a_parser_but_gets_no_sets_and_no_verdict() {
    for grammar in ["S -> aSb | xk", "A -> a\nB -> b\nS -> A B"] {
        let folder = Folder::new().with("g.bnf", grammar);
        assert!(folder.run(&["generate", "g.bnf"]).stdout.contains("pub fn parse("));
        assert!(folder.run(&["check", "g.bnf"]).stdout.contains("perhaps not the one"));
        for command in ["sets", "table", "check --ll1", "trace --text a", "report -o -"] {
            let outcome = folder.run(&Vec::from_iter(command.split(' ').chain(["g.bnf"])));
            assert_eq!(outcome.stdout, "", "{command}");
            assert!(outcome.failure(1).contains("in doubt"), "{command}");
        }
    }
}

#[test]
fn an_input_may_have_the_dollar_that_ends_the_grammar() {
    let grammar = "S' -> S $\nS -> a S | b";
    for input in ["a b", "a b $", "ab$\n"] {
        assert_eq!(tree("g.bnf", grammar, input), r#"(S' (S "a" (S "b")))"#);
        let folder = Folder::new().with("g.bnf", grammar);
        assert!(folder.run(&["trace", "g.bnf", "--text", input]).success().contains("accept"));
    }
    Folder::new().with("g.bnf", grammar).run(&["parse", "g.bnf", "--text", "a $ b"]).failure(1);
    assert_eq!(tree("g.bnf", "S -> a '$'", "a $"), r#"(S "a" "$")"#);
}

#[test]
fn the_compact_flag_warns_of_a_word_that_it_splits() {
    let outcome = Folder::new().with("g.bnf", "F→(F)|id").run(&["check", "g.bnf", "--compact"]);
    assert!(outcome.stderr.contains("`id` is read as one token for each letter"));
}

#[test]
fn the_examples_of_the_reference_are_good_grammars() {
    let blocks = include_str!("../docs/notation.md").split("```").skip(1).step_by(2);
    let examples: Vec<_> = blocks.map(|block| block.split_once('\n').unwrap()).collect();
    assert!(examples.len() > 5);
    for (language, text) in examples {
        if language != "console" {
            generate(&format!("example.{language}"), text);
            continue;
        }
        let (grammar, shown) = text.split_once("$ ellone check pasted.bnf\n").unwrap();
        let folder = Folder::new().with("pasted.bnf", grammar.split_once('\n').unwrap().1);
        let outcome = folder.run(&["check", "pasted.bnf"]);
        assert_eq!(outcome.stderr + &outcome.stdout, shown);
    }
}
