//! Lays a table out as the engine's `Language`, as `emit::table` does in a generated file.

use super::{
    Bracket, Case, Language, NodeKind, Note, Occasion, Row, Symbol, Test, TokenKind, fill_cells,
};
use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::grammar::{RuleId, TokenId};
use crate::interpret::Arena;
use crate::table::{self, Op, Step, Table};

pub(super) fn language<'a>(
    arena: &'a Arena,
    loaded: &'a Loaded,
    table: &'a Table,
) -> Result<Language<'a>, Diagnostic> {
    let Loaded { grammar, lexer, .. } = loaded;
    if grammar.lexicon.is_external {
        return Err(Diagnostic::error(
            "this grammar's tokens come from a lexer in Rust, which the command cannot run",
        )
        .at(grammar[RuleId::START].name.span)
        .help("generate the parser, and hand it the tokens"));
    }
    if let Some((row, table::Test::Function { path, .. })) =
        table.tests().find(|it| matches!(it.1, table::Test::Function { .. }))
    {
        return Err(Diagnostic::error(format!(
            "a guard calls the Rust function `{path}`, which the command cannot run"
        ))
        .at(grammar[row.rule].name.span)
        .help("generate the parser, and compile it with that function"));
    }
    let rows = slice(arena, table.rows.iter().map(|it| row(arena, it)));
    let cells = arena.alloc_slice_fill_copy(rows.len() * grammar.tokens.len(), 0);
    if !rows.is_empty() {
        fill_cells(rows, cells);
    }
    let example = |id: TokenId| table.examples.get(id.index()).map_or("", String::as_str);
    let note = |note: &'a table::Note| {
        let occasion = match note.occasion {
            table::Occasion::Describe => Occasion::Describe,
            table::Occasion::Missing => Occasion::Missing,
            table::Occasion::Unexpected => Occasion::Unexpected,
        };
        Note(
            occasion,
            slice(arena, note.rows.iter().map(|it| it.0 as u16)),
            kinds(arena, note.found.iter().copied()),
            &note.text,
        )
    };
    let bracket = |bracket| match bracket {
        table::Bracket::Opens(closer) => Bracket::Opens(kind(closer)),
        table::Bracket::Between => Bracket::Between,
        table::Bracket::Closes => Bracket::Closes,
    };
    Ok(Language {
        tokens: slice(
            arena,
            grammar.tokens().map(|(id, it)| (&*arena.alloc_str(&it.display_name()), example(id))),
        ),
        nodes: slice(
            arena,
            grammar.alternatives().map(|(id, _)| (NodeKind(id), grammar.node_name(id))),
        ),
        rows,
        cells,
        messages: slice(arena, table.messages.iter().map(String::as_str)),
        notes: slice(arena, table.notes.iter().map(note)),
        delimiters: slice(
            arena,
            lexer
                .delimiters
                .iter()
                .map(|delimiter| (delimiter.text.as_str(), kind(delimiter.token))),
        ),
        brackets: slice(
            arena,
            table.brackets.iter().map(|&(token, it)| (kind(token), bracket(it))),
        ),
        indentation: grammar.indentation().map(|(indent, dedent)| (kind(indent), kind(dedent))),
        faults: slice(arena, table.faults.iter().map(|&(token, text)| (kind(token), text))),
    })
}

fn row<'a>(arena: &'a Arena, row: &table::Row) -> Row<'a> {
    let test = |test: &table::Test| match test {
        table::Test::Peek(paths) => {
            let path = |path: &Vec<_>| {
                slice(
                    arena,
                    path.iter().map(|set: &crate::analyse::TokenSet| kinds(arena, set.iter())),
                )
            };
            Some(Test::Peek(slice(arena, paths.iter().map(path))))
        }
        table::Test::Guard { expected, ops } => {
            Some(Test::Guard(*expected, symbols(arena, Op::steps(ops, 0))))
        }
        table::Test::Function { .. } => None,
    };
    let case = |case: &table::Case| {
        Case(
            kinds(arena, case.on.iter()),
            slice(arena, case.tests.iter().filter_map(test)),
            symbols(arena, case.steps(row)),
        )
    };
    let (cases, follow) =
        (slice(arena, row.cases.iter().map(case)), kinds(arena, row.follow.iter()));
    Row { cases, has_default: row.has_default, shortest: row.shortest as u16, follow }
}

fn symbols(arena: &Arena, steps: Vec<Step>) -> &[Symbol] {
    arena.alloc_slice_fill_iter(steps.into_iter().map(|step| match step {
        Step::Shift => Symbol::Shift,
        Step::Expect(token) => Symbol::Expect(kind(token)),
        Step::Call(row) => Symbol::Call(row.0 as u16),
        Step::Open => Symbol::Open,
        Step::Close(alternative) => Symbol::Close(alternative.0 as u16),
        Step::Wrap(alternative, depth) => Symbol::Wrap(alternative.0 as u16, depth),
        Step::Repeat(depth) => Symbol::Repeat(depth),
        Step::Forget(depth) => Symbol::Forget(depth),
        Step::Merge(token, count) => Symbol::Merge(kind(token), count),
        Step::Report(message, depth) => Symbol::Report(message as u16, depth),
    }))
}

fn kinds(arena: &Arena, tokens: impl Iterator<Item = TokenId>) -> &[TokenKind] {
    slice(arena, tokens.map(kind))
}

fn kind(token: TokenId) -> TokenKind {
    TokenKind::from_index(token.index())
}

fn slice<T>(arena: &Arena, items: impl Iterator<Item = T>) -> &[T] {
    arena.alloc_slice_fill_iter(Vec::from_iter(items))
}
