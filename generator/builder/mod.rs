//! Generates a parser from a build script.

mod cargo;
pub(crate) mod engine;
mod error;
mod frozen;
pub(crate) mod input;
pub(crate) mod output;
mod stamp;

use std::path::{Path, PathBuf};
use std::process;

use self::engine::EngineFile;
pub use self::error::Error;
use self::frozen::Frozen;
use self::input::Unread;
use self::output::Freshness;
use self::stamp::Stamp;
use crate::diagnostic::Sources;
use crate::options::Settings;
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
    engine: Option<PathBuf>,
    hooks: Option<PathBuf>,
    libraries: Vec<PathBuf>,
    settings: Settings,
    is_compact: bool,
}

/// A parser's source, and the grammar's warnings, one a line.
struct Generated {
    code: String,
    warnings: String,
}

impl Builder {
    /// Starts from a grammar in any notation. In a build script, paths are relative to the
    /// folder of `Cargo.toml`. ANTLR's `.g4` files need the feature `antlr`.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").build();
    /// ellone::Builder::new("src/exercise.bnf").build();
    /// ```
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        Self {
            grammar: grammar.as_ref().to_owned(),
            output: None,
            engine: None,
            hooks: None,
            libraries: Vec::new(),
            settings: Settings::default(),
            is_compact: false,
        }
    }

    /// Chooses how the parser reads valid input. The default is [`Backend::Table`].
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").backend(ellone::Backend::Descent).build();
    /// ```
    pub fn backend(self, backend: Backend) -> Self {
        Self { settings: Settings { backend, ..self.settings }, ..self }
    }

    /// Chooses what the parser does after a syntax error. The default is [`Recovery::Repair`].
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").recovery(ellone::Recovery::None).build();
    /// ```
    pub fn recovery(self, recovery: Recovery) -> Self {
        Self { settings: Settings { recovery, ..self.settings }, ..self }
    }

    /// With `false`, leaves out the typed views: the module `ast` and the method `Tree::ast`.
    /// An action that takes a view is then an error.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").views(false).build();
    /// ```
    pub fn views(self, has_views: bool) -> Self {
        Self { settings: Settings { has_views, ..self.settings }, ..self }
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
    /// A crate that is published, vendored or read-only builds from the file as it is, with a
    /// warning if that is stale.
    /// A file that Ellone did not generate is never overwritten.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").output("src/parser.rs").build();
    /// ```
    pub fn output(self, path: impl AsRef<Path>) -> Self {
        Self { output: Some(path.as_ref().to_owned()), ..self }
    }

    /// Writes the engine to this file, and leaves it out of the parser's. It is the same for every
    /// grammar, so several parsers can share it.
    ///
    /// The crate declares it beside the parser, as a module that is named after the file:
    /// `mod engine; mod parser;`. It is kept up to date in the same way as the [`output`](Self::output).
    ///
    /// ```no_run
    /// ellone::Builder::new("src/calc.ll1").output("src/parser.rs").engine("src/engine.rs").build();
    /// ```
    pub fn engine(self, path: impl AsRef<Path>) -> Self {
        Self { engine: Some(path.as_ref().to_owned()), ..self }
    }

    /// Gives the grammar its predicates and actions in Rust. `ellone hooks` writes the file to start from.
    ///
    /// It becomes a module of the parser, so the crate does not declare it. A parser with an
    /// [`output`](Self::output) of its own holds a copy.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/c.ll1").hooks("src/hooks.rs").build();
    /// ```
    pub fn hooks(self, path: impl AsRef<Path>) -> Self {
        Self { hooks: Some(path.as_ref().to_owned()), ..self }
    }

    /// Adds a folder in which to look for an import or a `tokenVocab` that is not beside the file
    /// which names it, as ANTLR's `-lib` does. Several are tried in their order.
    ///
    /// ```no_run
    /// ellone::Builder::new("src/Query.g4").lib("grammars/common").build();
    /// ```
    pub fn lib(mut self, folder: impl AsRef<Path>) -> Self {
        self.libraries.push(folder.as_ref().to_owned());
        self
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
        let Some(path) = &self.engine else { return self.build_parser(&target, None).map(drop) };

        let engine = EngineFile::new(path, Some(&target))?;
        let is_committed = !cargo::is_in_out_dir(path);
        if is_committed {
            cargo::watch(path);
        }
        let freshness = engine.inspect(&self.grammar)?;
        if is_committed && let Some(frozen) = frozen::detect() {
            match freshness {
                Freshness::Fresh => {}
                Freshness::Missing => return Err(Error::not_packaged(path, &frozen)),
                _ => self.warn_of_stale(path, &format!("is left stale, since {frozen}")),
            }
            return self.build_parser(&target, Some(engine.module)).map(drop);
        }
        if freshness == Freshness::Foreign {
            return Err(output::not_ours(path));
        }
        // A parser that has to stay stale needs the engine that it was generated for.
        if self.build_parser(&target, Some(engine.module))? {
            self.update(path, &engine.code, is_committed, &[])?;
        }
        Ok(())
    }

    /// Returns false if the file was to be updated, but is read-only.
    fn build_parser(&self, target: &Path, engine_module: Option<&str>) -> Result<bool, Error> {
        let is_committed = !cargo::is_in_out_dir(target);
        if is_committed && let Some(frozen) = frozen::detect() {
            self.compare_only(target, engine_module, &frozen)?;
            return Ok(true);
        }
        let mut files = Vec::new();
        let sources = self.read(|file| {
            cargo::watch(file);
            files.push(file.to_owned());
        });
        if is_committed {
            cargo::watch(target);
        }

        let sources = sources?;
        let stamp = Stamp::new(self, &sources, target);
        if let Some(warnings) = stamp.recall() {
            cargo::warn(&warnings);
            return Ok(true);
        }

        let settings = Settings { links_hooks: !is_committed, ..self.settings };
        let Generated { code, warnings } = self.compile(&sources, settings, engine_module)?;
        cargo::warn(&warnings);
        let is_fresh = self.update(target, &code, is_committed, &files)?;
        if is_fresh {
            stamp.record(&warnings);
        }
        Ok(is_fresh)
    }

    /// Returns the parser's source. It writes no file and prints nothing, not even warnings.
    /// With an [`engine`](Self::engine), the source leaves that out.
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
        let sources = self.read(|_| {})?;
        let engine_module = self.engine.as_deref().map(engine::module_name).transpose()?;
        Ok(self.compile(&sources, self.settings, engine_module)?.code)
    }

    /// `notice` is told of each file.
    fn read(&self, mut notice: impl FnMut(&Path)) -> Result<Sources, Error> {
        input::sources(&self.grammar, &self.libraries, self.hooks.as_deref(), |path, _| {
            notice(path)
        })
        .map_err(|unread| match unread {
            Unread::Io(error) => error,
            Unread::NotText(path, reason) => Error::grammar(
                &Sources::new(&path.to_string_lossy(), &reason.text),
                &[*reason.diagnostic],
            ),
        })
    }

    fn compile(
        &self,
        sources: &Sources,
        settings: Settings,
        engine_module: Option<&str>,
    ) -> Result<Generated, Error> {
        let mut options = read::Options::for_path(&self.grammar);
        options.is_compact = self.is_compact;
        let mut diagnostics = Vec::new();
        let Some(compiled) = pipeline::compile(sources, options, &mut diagnostics) else {
            return Err(Error::grammar(sources, &diagnostics));
        };

        let file_name = self.grammar.file_name().unwrap_or_default().to_string_lossy();
        match pipeline::generate(&compiled, sources, &file_name, settings, engine_module) {
            Ok(code) => Ok(Generated { code, warnings: sources.short(&diagnostics) }),
            Err(error) => {
                diagnostics.push(error);
                Err(Error::grammar(sources, &diagnostics))
            }
        }
    }

    /// Returns whether the file now holds `code`. A committed one that is read-only stays as it is.
    fn update(
        &self,
        target: &Path,
        code: &str,
        is_committed: bool,
        grammar_files: &[PathBuf],
    ) -> Result<bool, Error> {
        match output::inspect(target, code, &self.grammar)? {
            Freshness::Fresh => Ok(true),
            Freshness::Foreign => Err(output::not_ours(target)),
            Freshness::Stale if is_committed && output::is_read_only(target) => {
                self.warn_of_stale(target, "is read-only");
                Ok(false)
            }
            Freshness::Stale | Freshness::Missing => {
                let modified =
                    if is_committed { cargo::before_this_run(grammar_files) } else { None };
                output::write(target, code, modified)?;
                Ok(true)
            }
        }
    }

    /// For a committed parser that must stay as it is. Whoever builds such a copy cannot mend it,
    /// so nothing but a missing parser fails the build.
    fn compare_only(
        &self,
        target: &Path,
        engine_module: Option<&str>,
        frozen: &Frozen,
    ) -> Result<(), Error> {
        cargo::watch(target);
        if !target.is_file() {
            return Err(Error::not_packaged(target, frozen));
        }
        // A package may leave its grammar out, and to watch a missing file is to run every time.
        if !self.grammar.exists() || self.hooks.as_ref().is_some_and(|hooks| !hooks.exists()) {
            return Ok(());
        }
        let comparison = self.is_fresh(target, engine_module);
        if !matches!(comparison, Ok(true)) {
            self.warn_of_stale(target, &format!("is left stale, since {frozen}"));
        }
        if let Err(error) = comparison {
            cargo::warn(&error.to_string());
        }
        Ok(())
    }

    fn is_fresh(&self, target: &Path, engine_module: Option<&str>) -> Result<bool, Error> {
        let sources = self.read(cargo::watch)?;
        let stamp = Stamp::new(self, &sources, target);
        if stamp.recall().is_some() {
            return Ok(true);
        }

        let Generated { code, warnings } = self.compile(&sources, self.settings, engine_module)?;
        let is_fresh = output::inspect(target, &code, &self.grammar)? == Freshness::Fresh;
        if is_fresh {
            stamp.record(&warnings);
        }
        Ok(is_fresh)
    }

    fn warn_of_stale(&self, target: &Path, excuse: &str) {
        let target = target.display();
        let grammar = self.grammar.display();
        cargo::warn(&format!("{target} does not match {grammar}, but {excuse}"));
    }
}
