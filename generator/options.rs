//! What a user chooses about the generated parser.

/// All the choices that shape a generated file.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) struct Settings {
    pub backend: Backend,
    pub recovery: Recovery,
    /// Whether the file has the module `ast` and `Tree::ast`.
    pub has_views: bool,
    /// The parser names the path of its hooks file, and holds no copy. That suits one that is not kept.
    pub links_hooks: bool,
    /// It is a whole program, which the command runs on an input.
    pub is_program: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            backend: Backend::default(),
            recovery: Recovery::default(),
            has_views: true,
            links_hooks: false,
            is_program: false,
        }
    }
}

/// How the generated parser reads valid input. Both give the same tree and the same errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Backend {
    /// One loop over a predictive table: the smaller file.
    #[default]
    Table,
    /// One function for each rule: the faster parser.
    Descent,
}

/// What the parser does after a syntax error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Recovery {
    /// Search for the cheapest edits after which the parse goes on.
    #[default]
    Repair,
    /// Panic mode, with the textbook's synch entries.
    Synch,
    /// Stop at the first error.
    None,
}
