//! Reads a grammar's file, and those that it refers to.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::Error;
use crate::diagnostic::Sources;
use crate::read::{self, MAX_FILE_BYTES, MAX_GRAMMAR_BYTES, Undecodable};

pub(crate) enum Unread {
    Io(Error),
    NotText(PathBuf, Undecodable),
}

/// `notice` is told of each file with its bytes, or without any if it cannot be read.
/// A missing file that the grammar refers to is left for the reader, which has the place for it.
pub(crate) fn sources(
    grammar: &Path,
    mut notice: impl FnMut(&Path, Option<&[u8]>),
) -> Result<Sources, Unread> {
    let options = read::Options::for_path(grammar);
    let mut sources = Sources::new(&grammar.to_string_lossy(), &text_of(grammar, &mut notice)?);
    let mut seen = vec![grammar.to_owned()];
    let mut pending = read::references(&sources, options);
    while let Some(name) = pending.pop() {
        let path = grammar.with_file_name(name);
        if seen.contains(&path) || !path.exists() || sources.len() > MAX_GRAMMAR_BYTES {
            continue;
        }
        let text = text_of(&path, &mut notice)?;
        sources.add(&path.to_string_lossy(), &text);
        pending.extend(read::references(&text, options));
        seen.push(path);
    }
    Ok(sources)
}

fn text_of(path: &Path, notice: &mut impl FnMut(&Path, Option<&[u8]>)) -> Result<String, Unread> {
    let bytes = bytes_of(path);
    notice(path, bytes.as_deref().ok());
    read::decode(&bytes.map_err(Unread::Io)?)
        .map_err(|reason| Unread::NotText(path.to_owned(), reason))
}

/// The file's bytes, or enough of them for [`read::decode`] to refuse it.
fn bytes_of(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io("read", path, &error))?;
    Ok(bytes)
}
