//! JSON to pest's pairs.

use pest::Parser;

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;

#[derive(pest_derive::Parser)]
#[grammar = "peers/pest/json.pest"]
struct Json;

pub fn row(input: Input) -> Row {
    let parse = |text| Json::parse(Rule::json, text);
    Row::new("pest", input, parse, |_, pairs| {
        let things = pairs?.flatten().filter_map(|pair| match pair.as_rule() {
            Rule::object => Some("object"),
            Rule::array => Some("array"),
            Rule::string => Some("string"),
            Rule::number => Some("number"),
            Rule::constant => Some("constant"),
            _ => None,
        });
        Ok(Census::of(&census::JSON, things))
    })
}
