//! Holds the values against serde_json's.

use std::collections::BTreeMap;
use std::path::Path;

use crate::parser::{Error, evaluate};
use crate::value::{Depth, Problem, Value};

fn is_same(ours: &Value, theirs: &serde_json::Value) -> bool {
    match ours {
        Value::Null => theirs.is_null(),
        Value::Bool(value) => theirs.as_bool() == Some(*value),
        Value::Number(number) => theirs.as_f64() == Some(*number),
        Value::String(text) => theirs.as_str() == Some(text),
        Value::Array(ours) => theirs.as_array().is_some_and(|theirs| {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| is_same(a, b))
        }),
        Value::Object(members) => theirs.as_object().is_some_and(|theirs| {
            // The last of two equal keys wins.
            let ours: BTreeMap<_, _> = members.iter().map(|(key, value)| (key, value)).collect();
            let has =
                |(key, a): (&&String, &&Value)| theirs.get(*key).is_some_and(|b| is_same(a, b));
            ours.len() == theirs.len() && ours.iter().all(has)
        }),
    }
}

fn agrees(source: &str) -> bool {
    let ours = evaluate(source, &mut Depth::default()).unwrap();
    is_same(&ours, &serde_json::from_str(source).unwrap())
}

/// Returns how many files of the folder it has compared.
fn compare_files(folder: &str, prefix: &str) -> usize {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(folder);
    let mut count = 0;
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name.starts_with(prefix) && name.ends_with(".json") {
            assert!(agrees(&std::fs::read_to_string(entry.path()).unwrap()), "{name}");
            count += 1;
        }
    }
    count
}

#[test]
fn every_kind_of_value() {
    assert!(agrees(
        r#"{"a": [1, -2.5e3, [], {}, true, false, null], "a\n\ud83d\ude00\u00e9": "\"\/"}"#
    ));
}

#[test]
fn an_error_has_the_span_of_its_value() {
    let failure = |source: &str| match evaluate(source, &mut Depth::default()) {
        Err(Error::Action { error, span }) => (error, span),
        other => panic!("{other:?}"),
    };
    assert_eq!(failure("[1, 1e999]"), (Problem::NumberTooLarge, 4..9));
    assert_eq!(failure(r#"[ "\ud83d" ]"#), (Problem::LoneSurrogate, 2..10));
    assert_eq!(failure(&("[".repeat(9999) + &"]".repeat(9999))), (Problem::TooDeep, 513..513));
}

#[test]
#[ignore = "needs ../shared/data/json"]
fn large_files() {
    assert_eq!(compare_files("json", ""), 3);
}

#[test]
#[ignore = "needs ../shared/data/json-conformance"]
fn conformance_files() {
    assert!(compare_files("json-conformance", "y_") > 90);
}
