//! Between the protocol's URIs and the paths of files. A URI is kept as the editor has spelled it.

use std::path::{Path, PathBuf};

use url::Url;

/// Where a document is.
pub(super) struct Place {
    /// Its name tells its notation, and its imports count from its folder.
    pub path: PathBuf,
    /// It is the file at that path, and not a draft or an older version such as a `git:` URI names.
    pub is_file: bool,
}

pub(super) fn place(uri: &str) -> Place {
    let Ok(url) = Url::parse(uri) else { return Place { path: uri.into(), is_file: false } };
    match url.to_file_path() {
        Ok(path) => Place { path, is_file: url.scheme() == "file" },
        Err(()) => Place { path: url.path().into(), is_file: false },
    }
}

pub(super) fn of(path: &Path) -> String {
    Url::from_file_path(path).map_or_else(|()| path.to_string_lossy().into_owned(), String::from)
}

/// The same for all the paths that lead to one file, even before that is saved.
pub(super) fn identity(path: &Path) -> PathBuf {
    let resolve = |start: &Path| {
        let rest = path.strip_prefix(start).ok()?;
        Some(start.canonicalize().ok()?.components().chain(rest.components()).collect())
    };
    path.ancestors().find_map(resolve).unwrap_or_else(|| path.to_owned())
}
