//! Reads the editor's messages, and writes the server's. One that is malformed ends nothing.

use std::io::{self, BufRead, Read, Write};

use crossbeam_channel::Receiver;
use lsp_server::{ErrorCode, Message};
use serde::Serialize;
use serde_json::{Value, json};

const LENGTH_HEADER: &str = "content-length:";
/// `\u` and four digits.
const ESCAPE_LENGTH: usize = 6;

/// A message, or the response that refuses it.
pub(super) type Incoming = Result<Message, Value>;

/// The channel ends with the input.
pub(super) fn listen() -> io::Result<Receiver<Incoming>> {
    let (sender, receiver) = crossbeam_channel::unbounded();
    std::thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| read_body(&mut input)).all(|body| sender.send(parse(&body)).is_ok())
    })?;
    Ok(receiver)
}

/// If the editor has gone, its input ends too, and with that the server.
pub(super) fn send(message: impl Serialize) {
    let mut message = json!(message);
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    let mut output = io::stdout().lock();
    let _ = write!(output, "Content-Length: {}\r\n\r\n{body}", body.len());
    let _ = output.flush();
}

/// `lsp_server` reads a body only together with its JSON, which must be mended first.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of that body stands before the header.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        } else if let (Some(length), "") = (length, line.trim()) {
            break length;
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    Some(body)
}

fn parse(body: &[u8]) -> Incoming {
    let text = without_lone_surrogates(&String::from_utf8_lossy(body));
    let value: Value = serde_json::from_str(&text)
        .map_err(|error| refusal(&Value::Null, ErrorCode::ParseError, &error))?;
    let id = value["id"].clone();
    serde_json::from_value(value).map_err(|error| refusal(&id, ErrorCode::InvalidRequest, &error))
}

fn refusal(id: &Value, code: ErrorCode, error: &serde_json::Error) -> Value {
    json!({ "id": id, "error": { "code": code as i32, "message": error.to_string() } })
}

/// JSON may hold half of a surrogate pair, and Rust's text may not. U+FFFD moves no position.
fn without_lone_surrogates(json: &str) -> String {
    let unit =
        |text: &str| u16::from_str_radix(text.get(..ESCAPE_LENGTH)?.strip_prefix(r"\u")?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        let (before, escapes) = rest.split_at(start);
        mended += before;
        let units = [0, ESCAPE_LENGTH].into_iter().map_while(|start| unit(escapes.get(start..)?));
        let (length, replacement) = match char::decode_utf16(units).next() {
            Some(Ok(character)) => (ESCAPE_LENGTH * character.len_utf16(), None),
            Some(Err(_)) => (ESCAPE_LENGTH, Some(r"\uFFFD")),
            None if escapes.starts_with(r"\\") => (r"\\".len(), None),
            None => (r"\".len(), None),
        };
        mended += replacement.unwrap_or(&escapes[..length]);
        rest = &escapes[length..];
    }
    mended + rest
}
