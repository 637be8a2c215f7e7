//! A JSON lexer on logos, which lelwel and LALRPOP use too, and a hand-written parser on top of it.

use anyhow::Context;
use logos::{Lexer, Logos};
use serde_json::{Map, Value};

use crate::data::Input;
use crate::harness::Row;
use crate::json::decode;
use crate::suites::Checksum;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    Error,
    #[expect(clippy::upper_case_acronyms, reason = "lelwel fixes this name")]
    EOF,
}

pub fn tokens(input: Input) -> Row {
    let sum = |text| {
        let mut tokens = Token::lexer(text).spanned();
        tokens.try_fold(Checksum::default(), |sum, (kind, span)| Some(sum.add(kind.ok()?, span)))
    };
    Row::new("logos", input, sum, |_, sum| sum.context("refused"))
}

pub fn parse(text: &str) -> Option<Value> {
    let mut lexer = Token::lexer(text);
    let value = value(next(&mut lexer)?, &mut lexer)?;
    lexer.next().is_none().then_some(value)
}

fn value(first: Token, lexer: &mut Lexer<'_, Token>) -> Option<Value> {
    Some(match first {
        Token::LeftBrace => {
            let mut members = Map::new();
            list(Token::RightBrace, lexer, |first, lexer| {
                let key = (first == Token::String).then(|| decode::string(lexer.slice()))?;
                next(lexer).filter(|&token| token == Token::Colon)?;
                members.insert(key, value(next(lexer)?, lexer)?);
                Some(())
            })?;
            Value::Object(members)
        }
        Token::LeftBracket => {
            let mut items = Vec::new();
            list(Token::RightBracket, lexer, |first, lexer| {
                items.push(value(first, lexer)?);
                Some(())
            })?;
            Value::Array(items)
        }
        Token::String => Value::String(decode::string(lexer.slice())),
        Token::Number => decode::number(lexer.slice()),
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Null => Value::Null,
        _ => return None,
    })
}

/// Reads items with commas between them, up to and including `closer`.
#[inline]
fn list<'src>(
    closer: Token,
    lexer: &mut Lexer<'src, Token>,
    mut item: impl FnMut(Token, &mut Lexer<'src, Token>) -> Option<()>,
) -> Option<()> {
    let mut first = next(lexer)?;
    if first == closer {
        return Some(());
    }
    loop {
        item(first, lexer)?;
        match next(lexer)? {
            Token::Comma => first = next(lexer)?,
            token => return (token == closer).then_some(()),
        }
    }
}

#[inline]
fn next(lexer: &mut Lexer<'_, Token>) -> Option<Token> {
    lexer.next()?.ok()
}
