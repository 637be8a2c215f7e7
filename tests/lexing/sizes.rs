//! Large lexers, and inputs on which a naive lexer would never finish.

use ellone::unstable::Grammar;
use ellone::{Backend, Recovery};

use crate::compiled;
use crate::support::{self, Case};

#[test]
fn overruns_and_openers_that_never_close_end() {
    const COUNT: usize = 100_000;
    let layout =
        "token Name = /[a-z]+/; skip Space = / +/; s = (Name | '(' | ']' | '[' | ')' | N | I | D)*;
        layout { newline N; indent I; dedent D; brackets '(' ')' '[' ']'; }";
    let repeated = [
        ("token B = /a*b/; s = 'a' B;", "a".repeat(COUNT), COUNT),
        ("token B = /(aa)*b/ | /a(ab|a)*c/; s = 'a' B;", "a".repeat(COUNT), COUNT),
        (
            r"skip C = /\/\*([^*]|\*+[^*\/])*\*+\//; s = '/' '*' ' ';",
            "/* ".repeat(COUNT),
            3 * COUNT,
        ),
        ("skip C = '/*' until '*/' nested; s = '/' '*';", "/* ".repeat(COUNT), 1),
        (r#"token S = /"([^"\\]|\\")*"/; s = S;"#, format!("\"{}", r#"\q\""#.repeat(COUNT)), 1),
        (
            "token H = /<([a-z]+)>/ until '$1'; s = H;",
            format!("<{0}b>{0}{0}", "a".repeat(COUNT)),
            1,
        ),
        (r"token G = /\((?&G)*\)/; s = G;", "(".repeat(COUNT) + &")".repeat(COUNT), 1),
        (r"token G = /\((?&G)*\)/; s = G;", "(".repeat(COUNT), 1),
        (layout, "(".repeat(COUNT) + &"]".repeat(COUNT), 2 * COUNT + 1),
        (layout, format!("(\n{} a", "\n".repeat(COUNT)), COUNT + 5),
    ];
    let cases = repeated.each_ref().map(|it| Case::new(it.0, Recovery::None, [&it.1]));
    for (tokens, (grammar, _, count)) in compiled::tokenize(&cases).iter().zip(repeated) {
        assert_eq!(tokens[0].len(), count, "{grammar}");
    }
}

#[test]
fn hundreds_of_keywords_are_told_from_names() {
    let words = Vec::from_iter(
        (0..300).map(|it| format!("{}{it}", &"keywords_of_any_length"[..1 + it % 20])),
    );
    let literals = Vec::from_iter(words.iter().map(|word| format!("'{word}'i")));
    let grammar = format!("token Name = /[A-Za-z0-9_]+/; s = Name | {};", literals.join(" | "));
    let inputs = words.iter().flat_map(|word| [word.to_uppercase(), format!("{word}_")]);
    let lists = compiled::tokenize(&[Case::new(&grammar, Recovery::None, inputs)]).remove(0);
    for (word, lists) in words.iter().zip(lists.chunks(2)) {
        assert_eq!(
            lists,
            [[(format!("`{word}`"), word.len())], [("Name".to_owned(), word.len() + 1)]]
        );
    }
}

#[test]
fn a_catch_all_token_sends_no_sign_to_a_hash_table() {
    let has_table = |rule| {
        let grammar = support::grammar(&format!("token Other = /./; s = {rule} Other;"));
        grammar.generate(Backend::Table, Recovery::None).unwrap().contains("OTHER_WORDS")
    };
    assert!(has_table("'a'") && !has_table("'(' ','"));
}

/// An optimised build of such a lexer as direct code did not end.
#[test]
fn a_very_large_lexer_is_a_table_that_reads_the_same_tokens() {
    let grammar = r##"token Huge = /[01]*1[01]{10}!/; token Bit = /[01]/; token Name = /[a-zé]+/;
        token Float = /7\./ not before /\./; token Last = /@\z/; skip Remark = "/*" until "*/";
        s = Huge Bit Name Float Last "7" "." "@" "if" "else" "while";"##;
    let parser = support::grammar(grammar).generate(Backend::Table, Recovery::None).unwrap();
    let (own, _) = parser.split_once("// ---- The engine").unwrap();
    assert!(own.contains("mod dfas") && own.lines().count() < 3_000);

    let inputs = ["010000000000!1".to_owned(), "if/* */iffé7.7..@€@".into(), "1".repeat(100_000)];
    let lists = compiled::tokenize(&[Case::new(grammar, Recovery::None, inputs)]);
    let lengths = |index: usize| Vec::from_iter(lists[0][index].iter().map(|&(_, length)| length));
    assert_eq!(lengths(0), [13, 1]);
    assert_eq!(lengths(1), [2, 5, 5, 2, 1, 1, 1, 1, 3, 1]);
    assert_eq!(lengths(2).len(), 100_000);
}

#[test]
fn a_thousand_long_literals_fit() {
    let mut rng = fastrand::Rng::with_seed(1);
    let word = |_| String::from_iter((0..40).map(|_| rng.char('a'..='z')));
    let words = Vec::from_iter((0..1000).map(word));
    let literals = Vec::from_iter(words.iter().map(|word| format!("'{word}'")));
    for name in ["/[a-z]+/", "/[0-9]+/"] {
        let grammar = format!("token Name = {name}; s = Name | {};", literals.join(" | "));
        let check = |parser: &ellone::unstable::Parser| {
            for word in &words {
                assert_eq!(compiled::interpret(parser, word), [(format!("`{word}`"), word.len())]);
            }
        };
        support::grammar(&grammar).interpret(check).unwrap();
    }
}

#[test]
fn a_counted_unicode_class_stays_compact() {
    let lines = |pattern: &str| {
        let grammar = support::grammar(&format!("token W = /{pattern}/; s = W;"));
        grammar.generate(Backend::Table, Recovery::None).unwrap().lines().count()
    };
    assert!(lines(r"\p{L}{2,12}") < lines("a") + 400);
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let singles = String::from_iter(('\u{4e00}'..).take(4100));
    let cases = [
        ("(a{1000}){1000}", "200000 NFA states"),
        ("[ab]*a[ab]{20}", "20000 DFA states"),
        ("x(a?){9000}", "20000000 steps"),
        (&singles, "4096 classes"),
    ];
    for (pattern, limit) in cases {
        let error = Grammar::new(&format!("token T = /{pattern}/; s = T;")).err().unwrap();
        assert!(error.contains(limit), "{error:.300}");
    }
}

#[test]
fn a_long_pattern_needs_no_deep_stack() {
    let generate = || {
        let grammar = support::grammar("token T = /[ab]{1,3000}/ | /x([ab][cd]){1500}/; s = T;");
        grammar.generate(Backend::Table, Recovery::None).unwrap()
    };
    let code =
        std::thread::Builder::new().stack_size(2 << 20).spawn(generate).unwrap().join().unwrap();
    assert!(code.lines().all(|line| !line.starts_with(&" ".repeat(48))));
}
