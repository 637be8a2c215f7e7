//! Tokens that contain themselves, on long input and against a plain backtracking matcher.

use std::collections::HashSet;

use ellone::Recovery;
use ellone::unstable::Parser;
use fastrand::Rng;

use crate::compiled;
use crate::support::{self, Case};

const MENTION: &str = "/** takes image/* files */ a b\n";

/// A comment with this body, and a token for any other character.
fn comments(body: &str) -> String {
    format!("grammar G; s: (C | X)* EOF; C: '/*' {body}; X: .;")
}

#[test]
fn the_usual_comment_ends_where_backtracking_first_ends_it() {
    const PIECES: [&str; 6] = ["/*", "/*", "*/", "/", "*", "some plain text"];
    let mut rng = Rng::with_seed(1);
    let check = |parser: &Parser| {
        for _ in 0..500 {
            let input = String::from_iter((0..40).map(|_| rng.choice(PIECES).unwrap()));
            let mut rest = &input[..];
            for token in parser.tokenize(&input) {
                let body = rest.strip_prefix("/*");
                let after = body.and_then(|body| after_comment(body, 1, &mut HashSet::new()));
                let length = after.map_or(1, |after| rest.len() - after.len());
                assert_eq!(token.text(), &rest[..length], "{input}");
                rest = &rest[length..];
            }
        }
    };
    support::grammar(&comments("(C | .)*? '*/'")).interpret(check).unwrap();
}

/// Prefers a closer to an opener, and that to plain text.
fn after_comment<'a>(
    text: &'a str,
    depth: usize,
    tried: &mut HashSet<(&'a str, usize)>,
) -> Option<&'a str> {
    if depth == 0 {
        return Some(text);
    }
    if !tried.insert((text, depth)) {
        return None;
    }
    let ways = [
        (text.strip_prefix("*/"), depth - 1),
        (text.strip_prefix("/*"), depth + 1),
        (text.get(1..), depth),
    ];
    ways.into_iter().find_map(|(rest, depth)| after_comment(rest?, depth, tried))
}

/// In quadratic time these would run out of steps. The counts are those of ANTLR's lexer.
#[test]
fn thousands_of_comments_may_mention_an_opener() {
    const COUNT: usize = 5_000;
    const AFTER_LAST: usize = " a b\n".len();
    let unclosed = "/* ".repeat(COUNT);
    let mentions = MENTION.repeat(COUNT);
    let bodies = [
        ("(C | .)*? '*/'", [1 + AFTER_LAST, unclosed.len()]),
        (".*? (C .*?)* '*/'", [1 + AFTER_LAST, unclosed.len()]),
        ("(C | .)*? ('*/' | EOF)", [1, 1]),
    ];
    let cases =
        bodies.map(|(body, _)| Case::new(&comments(body), Recovery::None, [&mentions, &unclosed]));
    for (lists, (body, counts)) in compiled::tokenize(&cases).iter().zip(bodies) {
        assert_eq!(Vec::from_iter(lists.iter().map(Vec::len)), counts, "{body}");
    }
}

#[test]
fn errors_after_many_such_comments_are_all_found() {
    let grammar =
        "grammar G; s: ID* EOF; ID: [a-z]+; C: '/*' (C | .)*? '*/' -> skip; WS: [ \\n]+ -> skip;";
    let input = MENTION.repeat(1_500) + &"a ? b c d e\n".repeat(300);
    let check = |parser: &Parser| support::interpret(parser, &input, Recovery::Repair).errors.len();
    assert_eq!(support::grammar(grammar).interpret(check).unwrap(), 300);
}
