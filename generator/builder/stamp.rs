//! Remembers in OUT_DIR what a parser was generated from, so that it is not generated again.
//!
//! Cargo runs the whole build script when any grammar is touched, or anything else that it watches.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use super::{Builder, cargo};
use crate::diagnostic::Sources;

/// Its file holds a fingerprint on the first line, and the grammar's warnings after that.
pub(super) struct Stamp<'a> {
    /// `None` outside a build script.
    file: Option<PathBuf>,
    inputs: u64,
    target: &'a Path,
}

impl<'a> Stamp<'a> {
    pub(super) fn new(builder: &Builder, sources: &Sources, target: &'a Path) -> Self {
        let Builder { grammar, output: _, engine, hooks: _, libraries: _, settings, is_compact } =
            builder;
        // As a path or git dependency, Ellone can change and keep its version.
        let generator = (env!("CARGO_PKG_VERSION"), cargo::script_modified());
        let inputs = hash((generator, grammar, sources, engine, settings, is_compact));
        let name = format!("ellone-{:016x}.stamp", hash(target));
        let file = cargo::out_dir().map(|folder| folder.join(name));
        Self { file, inputs, target }
    }

    /// The warnings of the last run, if its inputs were the same and its output is untouched.
    pub(super) fn recall(&self) -> Option<String> {
        let recorded = fs::read_to_string(self.file.as_ref()?).ok()?;
        recorded.strip_prefix(&self.fingerprint()?).map(str::to_owned)
    }

    /// A stamp only saves time, so it does no harm if it cannot be written.
    pub(super) fn record(&self, warnings: &str) {
        if let (Some(file), Some(fingerprint)) = (&self.file, self.fingerprint()) {
            let _ = fs::write(file, fingerprint + warnings);
        }
    }

    fn fingerprint(&self) -> Option<String> {
        // To read a pipe or a device might never end.
        if !self.target.is_file() {
            return None;
        }
        let output = fs::read(self.target).ok()?;
        Some(format!("{:016x}\n", hash((self.inputs, output))))
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
