//! The engine's own file, which parsers share.

use std::path::{self, Path, PathBuf};

use super::output::{self, Freshness};
use super::{Error, input};
use crate::emit;

pub(crate) struct EngineFile<'a> {
    pub path: &'a Path,
    /// What the crate calls it, and so what a parser imports.
    pub module: &'a str,
    pub code: String,
}

impl<'a> EngineFile<'a> {
    /// `parser` is where the parser goes, if that is a file.
    pub(crate) fn new(path: &'a Path, parser: Option<&Path>) -> Result<Self, Error> {
        let module = module_name(path)?;
        if parser.is_some_and(|parser| place_of(parser) == place_of(path)) {
            return Err(Error::engine_is_parser(path));
        }
        Ok(Self { path, module, code: emit::engine_file() })
    }

    pub(crate) fn inspect(&self, grammar: &Path) -> Result<Freshness, Error> {
        output::inspect(self.path, &self.code, grammar)
    }
}

pub(super) fn module_name(path: &Path) -> Result<&str, Error> {
    let name = path.file_name().and_then(|name| name.to_str());
    let module = name.and_then(|name| name.strip_suffix(".rs"));
    module.filter(|module| is_identifier(module)).ok_or_else(|| Error::no_module_name(path))
}

fn is_identifier(name: &str) -> bool {
    syn::parse_str::<syn::Ident>(name).is_ok_and(|identifier| identifier == name)
}

/// The same for all the paths that lead to one file, even if it is yet to be written.
fn place_of(path: &Path) -> PathBuf {
    let path = output::follow_links(path).and_then(path::absolute).unwrap_or_else(|_| path.into());
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => input::identity(folder).join(name),
        _ => path,
    }
}
