//! The calculator on LALRPOP and logos.

use lalrpop_util::lalrpop_mod;
use logos::Logos;

use crate::env::Env;

lalrpop_mod!(
    #[allow(clippy::all)]
    calculator
);

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"\s+")]
pub enum Token<'src> {
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number(&'src str),
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'src str),
    #[token("=")]
    Equal,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
}

pub fn evaluate(text: &str, env: &mut Env) -> Option<f64> {
    let tokens = Token::lexer(text).spanned().map(|(token, at)| Ok((at.start, token?, at.end)));
    calculator::LineParser::new().parse(env, tokens).ok()
}
