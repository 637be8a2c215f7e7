//! The run-time files, and in place of a generated file's own part, tables that are made on the spot.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::grammar::{AlternativeId, RuleId, TokenId};
use crate::options;
use crate::table::Table;

#[path = "tables.rs"]
mod tables;
#[path = "trace.rs"]
pub(super) mod trace;

include!("lexer.rs");
include!("../../templates/runtime/token.rs");
include!("../../templates/runtime/tree.rs");
include!("../../templates/runtime/records.rs");
include!("../../templates/runtime/errors.rs");
include!("../../templates/runtime/language.rs");
include!("../../templates/runtime/driver.rs");
include!("../../templates/runtime/lookahead/guards.rs");
include!("../../templates/runtime/recovery/recover.rs");
include!("../../templates/runtime/recovery/machine.rs");
include!("../../templates/runtime/recovery/explain.rs");
include!("../../templates/runtime/recovery/none.rs");
include!("../../templates/runtime/recovery/synch.rs");
include!("../../templates/runtime/recovery/repair.rs");
include!("../../templates/runtime/recovery/closers.rs");
include!("../../templates/runtime/recovery/panic.rs");
include!("../../templates/runtime/recovery/describe.rs");
include!("../../templates/runtime/recovery/indentation.rs");

pub(crate) struct Interpreter<'a> {
    loaded: &'a Loaded,
    table: &'a Table,
    language: Language<'a>,
    program: Program<'a>,
}

impl<'a> Interpreter<'a> {
    /// Refuses a grammar that needs the user's Rust. `Table::default()` is enough for `tokenize`.
    pub(crate) fn new(
        arena: &'a super::Arena,
        loaded: &'a Loaded,
        table: &'a Table,
    ) -> Result<Self, Diagnostic> {
        let language = tables::language(arena, loaded, table)?;
        let code =
            arena.alloc_slice_fill_copy(assemble(&language, &mut [], &mut []), Instruction::Fail);
        let places = arena.alloc_slice_fill_copy(language.cells.len(), 0);
        assemble(&language, code, places);
        Ok(Self { loaded, table, language, program: Program { code, places } })
    }

    /// Nothing if the rule is not an entry.
    pub(crate) fn parse<'s>(
        &'s self,
        source: &'s str,
        rule: RuleId,
        recovery: options::Recovery,
    ) -> Option<(Tree<'s>, Vec<SyntaxError>)> {
        let start = self.table.entries.iter().find(|entry| entry.0 == rule)?.1.0 as u16;
        let strategy = match recovery {
            options::Recovery::Repair if self.language.indentation.is_some() => INDENTED_REPAIR,
            options::Recovery::Repair => REPAIR,
            options::Recovery::Synch => SYNCH,
            options::Recovery::None => NONE,
        };
        Some(parse_with(
            source,
            |source| self.input(source),
            start,
            strategy,
            |input| drive(input.language, self.program, input, start),
        ))
    }

    pub(crate) fn tokenize<'s>(&'s self, source: &'s str) -> impl Iterator<Item = Token<'s>> {
        self.input(source).into_tokens()
    }

    fn input<'s>(&'s self, source: &'s str) -> Input<'s> {
        Input::new(source, &self.language, &self.loaded.grammar, &self.loaded.lexer)
    }
}

/// What is an enum in a generated file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TokenKind(u16);

// Named as the enum's variants are.
#[allow(non_upper_case_globals)]
impl TokenKind {
    const End: Self = Self(TokenId::END.0 as u16);
    const Unknown: Self = Self(TokenId::UNKNOWN.0 as u16);
    const ByteOrderMark: Self = Self(TokenId::BYTE_ORDER_MARK.0 as u16);

    const fn index(self) -> usize {
        self.0 as usize
    }

    fn from_index(index: usize) -> Self {
        Self(index as u16)
    }

    pub(crate) fn id(self) -> TokenId {
        TokenId::new(self.index())
    }
}

/// The alternative stands in for its kind, which the grammar can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeKind(pub(crate) AlternativeId);
