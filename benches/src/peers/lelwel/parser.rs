//! The parser that lelwel generates, and its callbacks. lelwel looks for a file of this name
//! beside the grammar, and writes a skeleton if there is none.

use logos::Logos;

use crate::peers::logos::Token;

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Span;
    type Context = ();

    fn create_tokens(_: &mut (), text: &'a str, errors: &mut Vec<Span>) -> (Vec<Token>, Vec<Span>) {
        let tokens = Token::lexer(text).spanned().map(|(token, span)| {
            let token = token.unwrap_or_else(|()| {
                errors.push(span.clone());
                Token::Error
            });
            (token, span)
        });
        tokens.unzip()
    }

    fn create_diagnostic(&self, span: Span, _: String) -> Span {
        span
    }
}
