//! Reads the input that a grammar is run on.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::arguments::DASH;
use super::{Failure, MessageFormat};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::read::{self, Undecodable};

/// Spans are 32 bits wide.
const MAX_INPUT_BYTES: u64 = u32::MAX as u64 - 1;

/// Some input, with its line ends and its byte order mark as they were.
pub(super) struct Input {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

/// A file that can be read, but is too large or in no known encoding.
pub(super) struct NotText {
    name: String,
    reason: Undecodable,
}

impl Input {
    /// The outer error is the system's, and the inner one is the file's own.
    pub(super) fn read(path: &Path) -> Result<Result<Self, NotText>, Error> {
        let (name, bytes) = if path == Path::new(DASH) {
            ("<stdin>".to_owned(), read_bounded(io::stdin().lock(), 0))
        } else {
            (path.to_string_lossy().into_owned(), read_file(path))
        };
        let bytes = bytes.map_err(|error| Error::io("read", path, &error))?;
        Ok(match bytes.ok_or_else(too_large).and_then(decode) {
            Ok(text) => Ok(Self { name, text }),
            Err(reason) => Err(NotText { name, reason }),
        })
    }

    /// Prints errors that point into it.
    pub(super) fn refuse(&self, messages: MessageFormat, errors: &[Diagnostic]) -> Failure {
        messages.report(&self.name, &self.text, errors);
        Failure::Reported
    }
}

impl NotText {
    pub(super) fn render(self, messages: MessageFormat) -> String {
        messages.render(&self.name, &self.reason.text, &[*self.reason.diagnostic])
    }
}

/// Nothing if there is too much to read.
fn read_file(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if length > MAX_INPUT_BYTES { Ok(None) } else { read_bounded(file, length as usize) }
}

/// Nothing if there is too much to read.
fn read_bounded(reader: impl Read, expected: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected)?;
    let length = reader.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(if length as u64 > MAX_INPUT_BYTES { None } else { Some(bytes) })
}

fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    let text = read::decode_by_mark(bytes)?;
    // Text can grow on its way from UTF-16.
    if text.len() as u64 > MAX_INPUT_BYTES { Err(too_large()) } else { Ok(text) }
}

fn too_large() -> Undecodable {
    Undecodable::as_a_whole(Diagnostic::error("the input is larger than the limit of 4 GiB"))
}
