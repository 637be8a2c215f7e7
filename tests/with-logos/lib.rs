//! A generated parser that takes its tokens from logos.

use std::ops::Range;

use logos::Logos;

pub mod parser {
    include!(concat!(env!("OUT_DIR"), "/lists.rs"));
}

use parser::TokenKind;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Lexeme {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"\p{L}+")]
    Word,
    #[regex(";[^\n]*", allow_greedy = true)]
    Comment,
}

/// The tokens in the form that `parser::parse` takes.
pub fn lex(source: &str) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
    let kind = |lexeme| match lexeme {
        Ok(Lexeme::Open) => TokenKind::LParen,
        Ok(Lexeme::Close) => TokenKind::RParen,
        Ok(Lexeme::Word) => TokenKind::Word,
        Ok(Lexeme::Comment) => TokenKind::Comment,
        Err(()) => TokenKind::Unknown,
    };
    Lexeme::lexer(source).spanned().map(move |(lexeme, span)| (kind(lexeme), span))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tree_holds_the_text_that_logos_skipped() {
        let source = " (a ; note\n (é)) ";
        let tree = parser::parse(source, lex(source)).unwrap();
        assert_eq!(tree.to_string(), r#"(list "(" (word "a") (list "(" (word "é") ")") ")")"#);
        let texts: Vec<_> = tree.tokens().map(|token| token.text()).collect();
        assert_eq!(texts, [" ", "(", "a", " ", "; note", "\n ", "(", "é", ")", ")", " "]);
        assert!(parser::tokenize(source, lex(source)).eq(tree.tokens()));
    }

    #[test]
    fn text_that_logos_refuses_is_one_error() {
        let source = "(a\n ? b)";
        let errors = parser::parse(source, lex(source)).unwrap_err();
        assert_eq!(errors.iter().map(|it| (it.line(), it.column())).collect::<Vec<_>>(), [(2, 2)]);
    }

    #[test]
    fn no_span_can_break_the_tree() {
        let source = "(é€)";
        let offsets = || (0..=source.len() + 1).chain([usize::MAX]);
        let spans = || offsets().flat_map(|start| offsets().map(move |end| start..end));
        for (first, second) in spans().flat_map(|first| spans().map(move |it| (first.clone(), it)))
        {
            for kind in [TokenKind::Word, TokenKind::Comment, TokenKind::End] {
                let tokens = [(TokenKind::LParen, first.clone()), (kind, second.clone())];
                let (tree, errors) = parser::parse_resilient(source, tokens.clone());
                assert_eq!(
                    tree.tokens().map(|it| it.text()).collect::<String>(),
                    source,
                    "{tokens:?}"
                );
                assert!(!errors.is_empty());
            }
        }
    }
}
