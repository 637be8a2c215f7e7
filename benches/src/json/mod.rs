//! JSON values. Every contender builds serde_json's `Value`, and all but serde_json itself decode
//! their tokens with the same two functions, so the rows differ only in how they parse.

pub mod decode;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::census::{self, Census};

/// Checks a value against serde_json's reading of the same text.
pub fn describe(text: &str, value: &Value) -> Result<Census> {
    ensure!(is_same(value, &serde_json::from_str(text)?), "the value is not serde_json's");
    let (mut pending, mut things) = (vec![value], Vec::new());
    while let Some(value) = pending.pop() {
        match value {
            Value::Object(members) => {
                things.push("object");
                things.extend(members.keys().map(|_| "string"));
                pending.extend(members.values());
            }
            Value::Array(items) => {
                things.push("array");
                pending.extend(items);
            }
            Value::String(_) => things.push("string"),
            Value::Number(_) => things.push("number"),
            Value::Bool(_) | Value::Null => things.push("constant"),
        }
    }
    Ok(Census::of(&census::JSON, things))
}

fn is_same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Object(a), Value::Object(b)) => {
            a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| is_same(a, b))
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b))
        }
        // In its fastest form serde_json may round the last two bits of a float wrongly.
        _ if a.is_f64() && b.is_f64() => {
            a.as_f64().zip(b.as_f64()).is_some_and(|(a, b)| a.to_bits().abs_diff(b.to_bits()) < 4)
        }
        _ => a == b,
    }
}
