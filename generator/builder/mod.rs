//! Generates a parser from a build script.

mod cargo;
mod error;
pub(crate) mod output;
mod stamp;

use std::path::{Path, PathBuf};
use std::process;

pub use self::error::Error;
use self::output::State;
use self::stamp::Stamp;
use crate::diagnostic::Source;
use crate::{Backend, Recovery, pipeline, read};

/// Turns a grammar file into a Rust file. Call it from `build.rs`, once for each grammar.
///
/// ```no_run
/// ellone::Builder::new("src/calc.ll1").build();
/// ```
///
/// The crate then takes the parser from Cargo's output folder:
///
/// ```text
/// mod parser {
///     include!(concat!(env!("OUT_DIR"), "/calc.rs"));
/// }
/// ```
///
/// To keep the parser under version control instead, give it an [`output`](Self::output).
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct Builder {
    grammar: PathBuf,
    output: Option<PathBuf>,
    backend: Backend,
    recovery: Recovery,
    is_compact: bool,
}

/// A parser's source, and the grammar's warnings, one a line.
struct Generated {
    code: String,
    warnings: String,
}

impl Builder {
    /// Starts from a grammar in either notation. In a build script, paths are relative to the
    /// folder of `Cargo.toml`.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").build();
    /// ellone::Builder::new("src/exercise.bnf").build();
    /// ```
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        Self {
            grammar: grammar.as_ref().to_owned(),
            output: None,
            backend: Backend::default(),
            recovery: Recovery::default(),
            is_compact: false,
        }
    }

    /// Chooses how the parser reads valid input. The default is [`Backend::Table`].
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").backend(ellone::Backend::Descent).build();
    /// ```
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Chooses what the parser does after a syntax error. The default is [`Recovery::Repair`].
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").recovery(ellone::Recovery::None).build();
    /// ```
    pub fn recovery(self, recovery: Recovery) -> Self {
        Self { recovery, ..self }
    }

    /// Reads a textbook grammar in which each character is a symbol, such as `S→aBa`.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/exercise.bnf").compact(true).build();
    /// ```
    pub fn compact(self, is_compact: bool) -> Self {
        Self { is_compact, ..self }
    }

    /// Writes the parser to this file, and not to `$OUT_DIR/NAME.rs`, so that it can be committed.
    ///
    /// A crate that is published, vendored or read-only builds from the file as it is.
    /// A file that Ellone did not generate is never overwritten.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").output("src/parser.rs").build();
    /// ```
    pub fn output(self, path: impl AsRef<Path>) -> Self {
        Self { output: Some(path.as_ref().to_owned()), ..self }
    }

    /// Like [`try_build`](Self::try_build), but on an error it prints the message and ends the
    /// process, which fails the build.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").build();
    /// ```
    pub fn build(&self) {
        if let Err(error) = self.try_build() {
            eprintln!("{error}");
            process::exit(1);
        }
    }

    /// Brings the parser's file up to date, passes the grammar's warnings on to Cargo, and tells
    /// it what to watch. The file is replaced in one step, and only if it would change.
    ///
    /// # Errors
    ///
    /// If the grammar cannot be read or has errors, or the parser cannot be written.
    /// The old file is then left as it was.
    ///
    /// ```no_run
    /// fn main() -> Result<(), ellone::Error> {
    ///     ellone::Builder::new("src/calc.ll1").try_build()
    /// }
    /// ```
    pub fn try_build(&self) -> Result<(), Error> {
        let target = match &self.output {
            Some(path) => path.clone(),
            None => cargo::default_output(&self.grammar)?,
        };
        let is_committed = !cargo::is_in_out_dir(&target);
        if is_committed && cargo::is_frozen() {
            cargo::watch(&target);
            return if target.is_file() { Ok(()) } else { Err(Error::not_packaged(&target)) };
        }
        cargo::watch(&self.grammar);
        if is_committed {
            cargo::watch(&target);
        }

        let text = self.read()?;
        let stamp = Stamp::new(self, &text, &target);
        if let Some(warnings) = stamp.recall() {
            cargo::warn(&warnings);
            return Ok(());
        }
        let Generated { code, warnings } = self.compile(&text)?;
        cargo::warn(&warnings);
        if self.update(&target, &code, is_committed)? {
            stamp.record(&warnings);
        }
        Ok(())
    }

    /// Returns the parser's source. It writes no file and prints nothing, not even warnings.
    ///
    /// # Errors
    ///
    /// If the grammar cannot be read or has errors.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let grammar = folder.path().join("list.ll1");
    /// std::fs::write(&grammar, r#"list = "[" "item" ** "," "]";"#)?;
    /// let source = ellone::Builder::new(&grammar).generate()?;
    /// assert!(source.contains("pub fn parse("));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn generate(&self) -> Result<String, Error> {
        Ok(self.compile(&self.read()?)?.code)
    }

    fn read(&self) -> Result<String, Error> {
        let bytes = read::grammar_bytes(&self.grammar)
            .map_err(|error| Error::io("read", &self.grammar, &error))?;
        read::decode(&bytes)
            .map_err(|it| Error::grammar(&self.grammar, &it.text, &[*it.diagnostic]))
    }

    fn compile(&self, text: &str) -> Result<Generated, Error> {
        let options =
            read::Options { is_compact: self.is_compact, ..read::Options::for_path(&self.grammar) };
        let name = self.grammar.file_name().unwrap_or_default().to_string_lossy();
        let mut d = Vec::new();
        let code = pipeline::compile(text, options, &mut d).and_then(|compiled| {
            let code = pipeline::generate(&compiled, &name, self.backend, self.recovery);
            code.map_err(|error| d.push(error)).ok()
        });
        let code = code.ok_or_else(|| Error::grammar(&self.grammar, text, &d))?;
        Ok(Generated {
            code,
            warnings: Source::new(&self.grammar.to_string_lossy(), text).short(&d),
        })
    }

    /// Returns whether the file now holds `code`. A committed one that is read-only stays as it is.
    fn update(&self, target: &Path, code: &str, is_committed: bool) -> Result<bool, Error> {
        match output::inspect(target, code, &self.grammar)? {
            State::Fresh => Ok(true),
            State::Foreign => Err(output::not_ours(target)),
            State::Stale if is_committed && output::is_read_only(target) => {
                let (target, grammar) = (target.display(), self.grammar.display());
                cargo::warn(&format!("{target} does not match {grammar}, but is read-only"));
                Ok(false)
            }
            State::Stale | State::Missing => {
                let modified = cargo::before_this_run(&self.grammar).filter(|_| is_committed);
                output::write(target, code, modified).map(|()| true)
            }
        }
    }
}
