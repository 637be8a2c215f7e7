//! JSON to a value on LALRPOP: as it comes, and with the lexer that its manual suggests for speed.

use std::rc::Rc;

use lalrpop_util::lalrpop_mod;
use logos::Logos;
use serde_json::Value;

use super::logos::Token;

lalrpop_mod!(
    #[allow(clippy::all)]
    own_lexer
);
lalrpop_mod!(
    #[allow(clippy::all)]
    with_logos
);

/// The generated file, lexer included.
pub const JSON_PARSER: &str = include_str!(concat!(env!("OUT_DIR"), "/own_lexer.rs"));

/// Compiles the lexer's patterns once, outside the timing.
pub fn parser_with_own_lexer() -> impl Fn(&str) -> Option<Value> + Clone {
    let parser = Rc::new(own_lexer::JsonParser::new());
    move |text| parser.parse(text).ok()
}

pub fn parse_with_logos(text: &str) -> Option<Value> {
    let tokens = Token::lexer(text).spanned().map(|(token, at)| Ok((at.start, token?, at.end)));
    with_logos::JsonParser::new().parse(text, tokens).ok()
}
