//! Between the protocol's URIs and the paths of files.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::builder::input::identity;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The same for all URIs of one file. A document that is no file is known by its URI.
pub(super) fn path(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.as_str().strip_prefix("file://") else { return uri.as_str().into() };
    let decoded =
        percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).decode_utf8_lossy();
    let path = match decoded.strip_prefix('/') {
        Some(with_drive) if cfg!(windows) => with_drive.to_owned(),
        Some(_) => decoded.into_owned(),
        None => format!("//{decoded}"),
    };
    identity(path.as_ref())
}

pub(super) fn of(path: &Path) -> Uri {
    let mut text = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = text.trim_start_matches(r"\\?\").replace('\\', "/");
    }
    let encoded = utf8_percent_encode(text.trim_start_matches('/'), ESCAPED);
    format!("file:///{encoded}").parse().expect("all that could be wrong in a URI is escaped")
}
