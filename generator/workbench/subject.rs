//! A loaded grammar, with its generated parser. That is built when it is first asked for.

use std::cell::OnceCell;

use crate::compiled::Loaded;
use crate::conflict::ConflictKind;
use crate::diagnostic::Diagnostic;
use crate::interpret::{Arena, Interpreter};
use crate::pipeline;
use crate::table::Table;

pub(crate) struct Subject<'a> {
    pub(super) loaded: &'a Loaded,
    table: OnceCell<Result<Table, Vec<Diagnostic>>>,
    /// It takes the place of `table`.
    given: Option<Result<&'a Table, &'a [Diagnostic]>>,
    empty_table: Table,
    arena: Arena,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ambiguity {
    Found,
    Unknown,
    /// After guards, precedence, order and `@prefer` have had their say.
    NoneLeft,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(loaded: &'a Loaded) -> Self {
        Self {
            loaded,
            table: OnceCell::new(),
            given: None,
            empty_table: Table::default(),
            arena: Arena::new(),
        }
    }

    /// For a caller that has built the parser already.
    pub(crate) fn with_table(
        loaded: &'a Loaded,
        table: Result<&'a Table, &'a [Diagnostic]>,
    ) -> Self {
        Self { given: Some(table), ..Self::new(loaded) }
    }

    /// The table of the generated parser, or why there is none.
    pub(super) fn table(&self) -> Result<&Table, &[Diagnostic]> {
        let build = || Ok(pipeline::build_parser(self.loaded, &mut Vec::new())?.0);
        self.given.unwrap_or_else(|| self.table.get_or_init(build).as_ref().map_err(Vec::as_slice))
    }

    /// What the generator has shown of the productions as they are written.
    pub(super) fn ambiguity(&self) -> Ambiguity {
        let Ok(judged) = pipeline::judge(self.loaded) else { return Ambiguity::Unknown };
        match judged.verdict.conflicts.first().map(|conflict| conflict.kind) {
            Some(ConflictKind::Ambiguity) => Ambiguity::Found,
            Some(ConflictKind::Unproven) => Ambiguity::Unknown,
            None => Ambiguity::NoneLeft,
        }
    }

    /// The generated parser, if there is one and it needs none of the user's Rust.
    pub(super) fn parser(&self) -> Option<Interpreter<'_>> {
        self.interpreter(self.table().ok()?).ok()
    }

    /// An interpreter that can tokenize. Only contextual tokens need the parser for that.
    pub(crate) fn lexer(&self) -> Result<Interpreter<'_>, Diagnostic> {
        if self.loaded.lexer.is_guided()
            && let Some(parser) = self.parser()
        {
            return Ok(parser);
        }
        self.interpreter(&self.empty_table)
    }

    pub(super) fn interpreter<'t>(
        &'t self,
        table: &'t Table,
    ) -> Result<Interpreter<'t>, Diagnostic> {
        Interpreter::new(&self.arena, self.loaded, table)
    }
}
