//! Reads a grammar's file, and those that it refers to.

use std::fs::{self, File};
use std::io::Read;
use std::iter;
use std::path::{Path, PathBuf};

use super::Error;
use crate::diagnostic::Sources;
use crate::hash::HashMap;
use crate::read::{self, MAX_FILE_BYTES, MAX_GRAMMAR_BYTES, Undecodable};

pub(crate) enum Unread {
    Io(Error),
    NotText(PathBuf, Undecodable),
}

/// `notice` is told of each file with its bytes, or without any if it cannot be read.
/// A file that another refers to is looked for beside that one, and then in the `libraries`. If it
/// is missing, that is left for the reader, which has the place for it.
pub(crate) fn sources(
    grammar: &Path,
    libraries: &[PathBuf],
    hooks: Option<&Path>,
    mut notice: impl FnMut(&Path, Option<&[u8]>),
) -> Result<Sources, Unread> {
    for folder in libraries {
        fs::read_dir(folder).map_err(|error| Unread::Io(Error::io("read", folder, &error)))?;
    }
    let options = read::Options::for_path(grammar);
    let mut sources = sources_from(grammar, options, libraries, &Path::is_file, &mut |path| {
        text_of(path, &mut notice)
    })?;
    if let Some(path) = hooks {
        let text = text_of(path, &mut notice)?;
        sources.add_hooks(&path.to_string_lossy(), &text, &identity(path).to_string_lossy());
    }
    Ok(sources)
}

/// The same for files that may not be saved.
pub(crate) fn sources_from(
    grammar: &Path,
    options: read::Options,
    libraries: &[PathBuf],
    exists: &dyn Fn(&Path) -> bool,
    text_of: &mut dyn FnMut(&Path) -> Result<String, Unread>,
) -> Result<Sources, Unread> {
    let mut sources = Sources::new(&grammar.to_string_lossy(), &text_of(grammar)?);
    let mut paths = vec![grammar.to_owned()];
    let mut indices = HashMap::from_iter([(identity(grammar), 0)]);
    let mut from = 0;
    while from < paths.len() && sources.len() <= MAX_GRAMMAR_BYTES {
        for reference in read::references(sources.file(from).text, options) {
            let beside = paths[from].with_file_name(&reference);
            let elsewhere = libraries.iter().map(|folder| folder.join(&reference));
            let found = iter::once(beside).chain(elsewhere).find(|path| exists(path));
            let Some(path) = found.filter(|_| sources.len() <= MAX_GRAMMAR_BYTES) else { continue };
            let index = *indices.entry(identity(&path)).or_insert(paths.len());
            sources.link(from, &reference, index);
            if index == paths.len() {
                sources.add(&path.to_string_lossy(), &text_of(&path)?);
                paths.push(path);
            }
        }
        from += 1;
    }
    Ok(sources)
}

/// The same for all the paths that lead to one file.
pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn text_of(
    path: &Path,
    notice: &mut impl FnMut(&Path, Option<&[u8]>),
) -> Result<String, Unread> {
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
