//! Reads a grammar file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Error;
use crate::read::MAX_FILE_BYTES;

/// The file's bytes, or enough of them for [`crate::read::decode`] to refuse it.
pub(crate) fn grammar_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io("read", path, &error))?;
    Ok(bytes)
}
