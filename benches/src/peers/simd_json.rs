//! simd-json's tape. Unlike the other trees it holds decoded numbers and strings.

use simd_json::{Buffers, INPUT_PADDING, Node, StaticNode, Tape};

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;

pub fn row(input: Input) -> Row {
    let parse = |text| with_tape(text, |tape| std::hint::black_box(tape).0.len());
    Row::new("simd-json", input, parse, |text, _| Ok(with_tape(text, census)?))
}

/// simd-json unescapes in place, so it needs a copy of the text. Padding that copy saves it from
/// making a second one.
fn with_tape<T>(text: &str, read: impl Fn(&Tape<'_>) -> T) -> simd_json::Result<T> {
    let mut copy = [text.as_bytes(), &[0; INPUT_PADDING]].concat();
    let mut tape = Tape(Vec::new());
    simd_json::fill_tape_padded(&mut copy, text.len(), &mut Buffers::default(), &mut tape)?;
    Ok(read(&tape))
}

fn census(tape: &Tape<'_>) -> Census {
    let things = tape.0.iter().map(|node| match node {
        Node::Object { .. } => "object",
        Node::Array { .. } => "array",
        Node::String(_) => "string",
        Node::Static(StaticNode::Bool(_) | StaticNode::Null) => "constant",
        Node::Static(_) => "number",
    });
    Census::of(&census::JSON, things)
}
