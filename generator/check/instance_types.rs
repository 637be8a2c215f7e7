//! Gives an instance its type.
//!
//! ```text
//! list<x> -> Vec<x>;   number -> i64;      list<number> has the type Vec<i64>
//! ```

use super::arguments::{Argument, Bindings};
use super::scope::{Meaning, Scope};
use crate::read::{Expr, ExprKind, File, Mention};

/// A type that names its parameter twice doubles with each instance around it.
const MAX_TYPE_BYTES: usize = 10_000;
const TOKEN_TYPE: &str = "self::Token<'src>";

/// The type, with that of its argument for each parameter. Fails with the reason.
pub(super) fn fill_in_type(
    file: &File,
    written: &str,
    bindings: &Bindings,
    scope: &Scope,
) -> Result<String, String> {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut filled = String::new();
    let mut rest = written;
    while let Some(start) = rest.find(is_in_word) {
        let (gap, from_word) = rest.split_at(start);
        let (word, after) =
            from_word.split_at(from_word.find(|it| !is_in_word(it)).unwrap_or(from_word.len()));
        filled += gap;
        let is_in_path = gap.trim_end().ends_with("::") || after.trim_start().starts_with("::");
        match bindings.get(word) {
            Some(argument) if !is_in_path && !gap.ends_with('\'') => {
                filled += &type_of(file, argument, scope)?
            }
            _ => filled += word,
        }
        if filled.len() > MAX_TYPE_BYTES {
            return Err(format!("it would exceed the limit of {MAX_TYPE_BYTES} bytes"));
        }
        rest = after;
    }
    Ok(filled + rest)
}

fn type_of(file: &File, argument: &Argument, scope: &Scope) -> Result<String, String> {
    let (name, application) = match argument {
        Argument::Flag(_) => return Err("a flag has no value in Rust".to_owned()),
        Argument::Mention(Mention::Name(name)) => (name, None),
        Argument::Mention(_) => return Ok(TOKEN_TYPE.to_owned()),
        Argument::Group(group) => {
            return type_of_group(file, &group.written.body, &group.bindings(), scope);
        }
        Argument::Instance(application) => (&application.name, Some(application)),
    };
    let rule = match scope.meaning(&name.text) {
        Some(Meaning::Token(_)) => return Ok(TOKEN_TYPE.to_owned()),
        Some(Meaning::Template(index)) => file.rules.get(index),
        _ => file.rules.iter().find(|rule| rule.name.text == name.text),
    };
    let Some((rule, Some(written))) = rule.map(|rule| (rule, &rule.value_type)) else {
        return Err(format!("its argument `{}` has none", name.text));
    };
    let bindings = application.map(|application| Bindings::new(rule, application));
    fill_in_type(file, &written.text, &bindings.unwrap_or_default(), scope)
}

/// What a label on it holds.
fn type_of_group(
    file: &File,
    expr: &Expr,
    bindings: &Bindings,
    scope: &Scope,
) -> Result<String, String> {
    let types_of = |parts: Vec<&Expr>| -> Result<Vec<String>, String> {
        parts.into_iter().map(|part| type_of_group(file, part, bindings, scope)).collect()
    };
    let is_punctuation = |part: &&Expr| match &part.kind {
        ExprKind::Mention { mention, .. } => {
            matches!(bindings.argument(mention), Argument::Mention(Mention::Literal(..)))
        }
        _ => false,
    };
    let found = match &expr.kind {
        ExprKind::Mention { mention, .. } => {
            Some(type_of(file, &bindings.argument(mention), scope)?)
        }
        ExprKind::Instance(instance) => {
            let argument = bindings.instance(instance, &mut Vec::new());
            argument.map(|argument| type_of(file, &argument, scope)).transpose()?
        }
        ExprKind::Choice(branches) => {
            let mut types = types_of(branches.iter().collect())?;
            types.dedup();
            types.pop().filter(|_| types.is_empty())
        }
        ExprKind::Sequence(parts) if parts.len() == 1 => types_of(vec![&parts[0]])?.pop(),
        ExprKind::Sequence(parts) => {
            let types = types_of(parts.iter().filter(|part| !is_punctuation(part)).collect())?;
            match &types[..] {
                [only] => Some(only.clone()),
                _ if types.iter().all(|it| it == TOKEN_TYPE) => None,
                _ => Some(format!("({})", types.join(", "))),
            }
        }
        _ => None,
    };
    found.ok_or_else(|| "its argument is a group that has none; make that a rule".to_owned())
}
