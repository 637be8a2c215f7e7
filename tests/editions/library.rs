//! A library with parsers as modules, and one included among names that could shadow its own.

#![no_std]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

extern crate alloc;

use alloc::string::ToString;

/// Sums.
#[rustfmt::skip]
pub mod sums;

/// Generics.
#[rustfmt::skip]
pub mod generics;

/// Words.
#[rustfmt::skip]
pub mod words;

/// Pairs.
#[rustfmt::skip]
pub mod pairs;

/// Settings.
#[rustfmt::skip]
pub mod settings;

/// Units.
#[rustfmt::skip]
pub mod units;

/// Places.
#[rustfmt::skip]
pub mod places;

/// Lines.
#[rustfmt::skip]
pub mod lines;

/// Blocks.
pub mod blocks {
    include!("blocks.rs");

    fn is_loud(mut ahead: Ahead<'_>) -> bool {
        let before = ahead.behind().next().map_or(0, |token| token.span().end);
        ahead.next().is_some_and(|token| {
            let gap = &ahead.source()[before..token.span().start];
            gap.trim().is_empty() && token.text().chars().all(char::is_uppercase)
        })
    }

    macro_rules! shadow {
        ($($name:ident)*) => {$(
            /// The user's own.
            pub struct $name;
        )*};
    }
    shadow!(Result Option Vec String Box Token Range Iterator Ok Err Some None);
}

/// Panics if a parser is wrong.
pub fn check() {
    assert_eq!(sums::evaluate("\u{202E} + 2, {{\u{202E} + 3*/ + 4").unwrap(), [2, 7]);
    let errors = sums::parse("\u{202E} + + 2").unwrap_err();
    let error: &dyn core::error::Error = &errors;
    assert!(error.to_string().starts_with("1:5: "));

    let tree = blocks::parse("when é:\n  HEY\nwhen \"so\"").unwrap();
    let kinds = tree.ast().statement().map(|statement| statement.node().kind());
    assert!(kinds.eq([blocks::NodeKind::When, blocks::NodeKind::Say]));
    assert!(tree.to_string().contains("(shout \"HEY\""));
    assert_eq!(blocks::parse_resilient("when a:\n    b\n  c\n").1.len(), 1);

    let source = r#"let a<b<c>> d = #=""."= >> e() (* (* *) *) f g - --->! h - >!"#;
    assert_eq!(generics::parse(source).unwrap().ast().line().count(), 3);
    assert!(
        generics::parse("let a<b c = d() >> e()").unwrap_err().to_string().starts_with("1:9: ")
    );

    assert!(pairs::parse("(x, (x, x)) ;").unwrap().to_string().starts_with("(line (tuple"));
    assert_eq!(pairs::parse_resilient("(x, (x x)) =").1.len(), 1);

    let source = "largest_number_of_keys (((a))) expected_number_of_rows 'a b' # c";
    assert_eq!(settings::parse(source).unwrap().ast().key().count(), 2);

    assert_eq!(places::parse("1=<a>b>,2=2").unwrap().ast().key().count(), 2);
    assert_eq!(lines::parse("a /b/ c\n/d e/\n").unwrap().ast().line().count(), 2);

    assert_eq!(units::evaluate("unit km; 2 km-1 s- -3").unwrap(), 22);
    assert!(units::evaluate("2 m -1").is_err() && units::evaluate("2 km").is_err());

    let word = |span| (words::TokenKind::Word, span);
    assert_eq!(words::parse("a b", [word(0..1), word(2..3)]).unwrap().ast().word().count(), 2);
    assert_eq!(words::parse_resilient("", []).1.len(), 1);
}
