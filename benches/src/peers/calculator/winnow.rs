//! The calculator on winnow. It dispatches on the first character, and its names are ASCII.

use winnow::ascii::{float, multispace0};
use winnow::combinator::{opt, peek, preceded, separated, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

use crate::env::{Env, divisor};

type Parsed<T> = Result<T, EmptyError>;

pub fn evaluate(text: &str, env: &mut Env) -> Option<f64> {
    let mut input = text.trim_start();
    let target = opt(terminated(name, sign('='))).parse_next(&mut input).ok()?;
    let value = sum(&mut input, env).ok().filter(|_| input.is_empty())?;
    Some(target.map_or(value, |name| env.set(name, value)))
}

fn sum(input: &mut &str, env: &Env) -> Parsed<f64> {
    let mut value = product(input, env)?;
    while let Some(operator) = opt(sign(one_of(['+', '-']))).parse_next(input)? {
        let operand = product(input, env)?;
        value = if operator == '+' { value + operand } else { value - operand };
    }
    Ok(value)
}

fn product(input: &mut &str, env: &Env) -> Parsed<f64> {
    let mut value = signed(input, env)?;
    while let Some(operator) = opt(sign(one_of(['*', '/', '%']))).parse_next(input)? {
        let operand = signed(input, env)?;
        value = match operator {
            '*' => value * operand,
            '/' => value / divisor(operand).map_err(|_| EmptyError)?,
            _ => value % divisor(operand).map_err(|_| EmptyError)?,
        };
    }
    Ok(value)
}

fn signed(input: &mut &str, env: &Env) -> Parsed<f64> {
    let base = match peek(any).parse_next(input)? {
        '-' => {
            return preceded(sign('-'), |input: &mut _| Ok(-signed(input, env)?)).parse_next(input);
        }
        '(' => preceded(sign('('), terminated(|input: &mut _| sum(input, env), sign(')')))
            .parse_next(input)?,
        '0'..='9' | '.' => terminated(float, multispace0).parse_next(input)?,
        _ => named(input, env)?,
    };
    match opt(sign('^')).parse_next(input)? {
        Some(_) => Ok(f64::powf(base, signed(input, env)?)),
        None => Ok(base),
    }
}

fn named(input: &mut &str, env: &Env) -> Parsed<f64> {
    let name = name(input)?;
    let list = separated(0.., |input: &mut _| sum(input, env), sign(','));
    let arguments: Option<Vec<f64>> =
        opt(preceded(sign('('), terminated(list, sign(')')))).parse_next(input)?;
    let value = match arguments {
        Some(arguments) => env.call(name, &arguments),
        None => env.get(name),
    };
    value.map_err(|_| EmptyError)
}

fn name<'src>(input: &mut &'src str) -> Parsed<&'src str> {
    let first = one_of(('a'..='z', 'A'..='Z', '_'));
    let rest = take_while(0.., ('a'..='z', 'A'..='Z', '0'..='9', '_'));
    terminated((first, rest).take(), multispace0).parse_next(input)
}

fn sign<'src>(
    sign: impl Parser<&'src str, char, EmptyError>,
) -> impl Parser<&'src str, char, EmptyError> {
    terminated(sign, multispace0)
}
