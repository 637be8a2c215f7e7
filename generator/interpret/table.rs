//! Lays a table out as the engine's `Language`, as `emit::table` does in a generated file.

use super::guards::Guard;
use super::language::{Bracket, Delimiter, Fault, Language, Note, Occasion, Terminal};
use super::lookahead::Test;
use super::program::{Case, Hint, Instruction, NOWHERE, Program};
use super::program::{find_cases, find_stops, index_cases, set_bits};
use super::{TokenKind, lexer};
use crate::analyse::TokenSet;
use crate::compiled::Loaded;
use crate::grammar::{Spacing, TokenId};
use crate::interpret::Arena;
use crate::table::{self, Table};

pub(super) fn language<'a>(
    arena: &'a Arena,
    Loaded { grammar, lexer, .. }: &'a Loaded,
    table: &'a Table,
) -> Language<'a> {
    let terminals = grammar.tokens().zip(&table.terminals).map(|((id, _), own)| Terminal {
        name: &own.name,
        example: &own.example,
        bracket: table.brackets.get(&id).map(bracket),
        is_literal: own.is_literal,
        steers_lexer: own.steers_lexer,
        can_occur: own.can_occur,
    });
    let node_names = grammar.alternatives().map(|(id, _)| grammar.node_name(id));
    let delimiters = lexer
        .delimiters
        .iter()
        .map(|own| Delimiter { opening: &own.text, kind: TokenKind::of(own.token) });
    let faults = table
        .faults
        .iter()
        .map(|fault| Fault { kind: TokenKind::of(fault.token), message: fault.message });
    let program = program(arena, table, grammar.tokens.len() + 1);
    let stops = arena.alloc_slice_fill_copy(program.code.len(), 0);
    find_stops(program.code, stops);
    Language {
        terminals: slice(arena, terminals),
        stops,
        node_names: slice(arena, node_names),
        program,
        follows: slice(arena, table.rows.iter().map(|row| kinds(arena, row.follow.iter()))),
        messages: slice(arena, table.messages.iter().map(String::as_str)),
        notes: slice(arena, table.notes.iter().map(|own| note(arena, own))),
        delimiters: slice(arena, delimiters),
        faults: slice(arena, faults),
        newline: grammar.lexicon.layout.as_ref().map(|layout| TokenKind::of(layout.newline)),
        blocks: lexer::blocks(grammar),
        has_spacing: grammar.has_spacing(),
        calls_hooks: false,
        stateful: None,
    }
}

fn program<'a>(arena: &'a Arena, table: &Table, width: usize) -> Program<'a> {
    let mut cases = Vec::new();
    let mut code = Vec::new();
    for (_, row) in &table.entries {
        code.extend([Instruction::Call(row.index() as u16), Instruction::End]);
    }
    for (id, row) in table.rows() {
        for (index, case) in row.cases.iter().enumerate() {
            cases.push(Case {
                row: id.index() as u16,
                on: kinds(arena, case.on.iter()),
                tests: slice(arena, case.tests.iter().filter_map(|own| test(arena, own, width))),
                is_default: row.has_default && index + 1 == row.cases.len(),
                is_shortest: index == row.shortest,
                has_whole_pairs: case.has_whole_pairs,
            });
            code.push(Instruction::Begin);
            code.extend(case.instructions(row).into_iter().map(instruction));
        }
    }
    code.push(Instruction::Begin);

    let code = slice(arena, code.into_iter());
    let cases = slice(arena, cases.into_iter());
    let begun = arena.alloc_slice_fill_copy(code.len(), 0);
    let starts = arena.alloc_slice_fill_copy(cases.len(), 0);
    find_cases(code, begun, starts);
    let cells = arena.alloc_slice_fill_copy(table.rows.len() * width, NOWHERE);
    let choosers = arena.alloc_slice_fill_copy((cases.len() * width).div_ceil(8), 0);
    index_cases(cases, starts, width, cells, choosers);
    Program { code, cases, begun, starts, cells, rows: table.rows.len(), width, choosers }
}

fn test<'a>(arena: &'a Arena, test: &table::Test, width: usize) -> Option<Test<'a>> {
    match *test {
        table::Test::Peek(ref paths) => {
            Some(Test::Peek(slice(arena, paths.iter().map(|sets| path(arena, sets)))))
        }
        table::Test::Far(_, ref hint) => {
            let [sure, open] = [&hint.sure, &hint.open].map(|set| bits(arena, set, width));
            Some(Test::Far(Hint { sure, open }))
        }
        table::Test::Guard { expected, row } => {
            Some(Test::Guard(Guard::Derives { expected, row: row.index() as u16 }))
        }
        table::Test::Spacing(Spacing::Adjacent) => Some(Test::Guard(Guard::Adjacent)),
        table::Test::Spacing(Spacing::SameLine) => Some(Test::Guard(Guard::SameLine)),
        table::Test::Spacing(Spacing::NewLine) => Some(Test::Guard(Guard::NewLine)),
        table::Test::Predicate(_) | table::Test::Hook(_) => None,
    }
}

fn bits<'a>(arena: &'a Arena, set: &TokenSet, width: usize) -> &'a [u8] {
    let bits = arena.alloc_slice_fill_copy(width.div_ceil(8), 0);
    set_bits(&Vec::from_iter(set.iter().map(TokenKind::of)), 0, bits);
    bits
}

fn path<'a>(arena: &'a Arena, sets: &[TokenSet]) -> &'a [&'a [TokenKind]] {
    slice(arena, sets.iter().map(|set| kinds(arena, set.iter())))
}

fn instruction(instruction: table::Instruction) -> Instruction {
    use table::Instruction as Own;
    match instruction {
        Own::Shift => Instruction::Shift,
        Own::Expect(token) => Instruction::Expect(TokenKind::of(token)),
        Own::Call(row) => Instruction::Call(row.index() as u16),
        Own::Jump(row) => Instruction::Jump(row.index() as u16),
        Own::Ask => Instruction::Ask,
        Own::Enclose => Instruction::Enclose,
        Own::Seal => Instruction::Seal,
        Own::Open => Instruction::Open,
        Own::Close(alternative) => Instruction::Close(alternative.index() as u16),
        Own::Wrap { alternative, depth } => {
            Instruction::Wrap { alternative: alternative.index() as u16, depth }
        }
        Own::Act(alternative) => Instruction::Act(alternative.index() as u16),
        Own::Sweep => Instruction::Sweep,
        Own::Repeat { depth } => Instruction::Repeat { depth },
        Own::Forget { depth } => Instruction::Forget { depth },
        Own::Merge { token, count } => Instruction::Merge { kind: TokenKind::of(token), count },
        Own::Report { message, depth } => Instruction::Report { message: message as u16, depth },
    }
}

fn note<'a>(arena: &'a Arena, note: &'a table::Note) -> Note<'a> {
    Note {
        occasion: match note.occasion {
            table::Occasion::Describe => Occasion::Describe,
            table::Occasion::Abridge => Occasion::Abridge,
            table::Occasion::Missing => Occasion::Missing,
            table::Occasion::Unexpected => Occasion::Unexpected,
        },
        rows: slice(arena, note.rows.iter().map(|row| row.index() as u16)),
        found: kinds(arena, note.found.iter().copied()),
        text: &note.text,
    }
}

fn bracket(bracket: &table::Bracket) -> Bracket {
    match *bracket {
        table::Bracket::Opens(closer) => Bracket::Opens(TokenKind::of(closer)),
        table::Bracket::Between => Bracket::Between,
        table::Bracket::Closes => Bracket::Closes,
    }
}

fn kinds(arena: &Arena, tokens: impl Iterator<Item = TokenId>) -> &[TokenKind] {
    slice(arena, tokens.map(TokenKind::of))
}

fn slice<T>(arena: &Arena, items: impl Iterator<Item = T>) -> &[T] {
    arena.alloc_slice_fill_iter(Vec::from_iter(items))
}
