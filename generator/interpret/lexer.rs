//! What drives the scans, with the same run-time code as a generated lexer.

use super::TokenKind;
use super::contest::Referee;
use super::cursor::Lexed;
use super::guide::Structure;
use super::input::Limit;
use super::language::{Blocks, Language};
use super::layout::{Layout, Lines, Pair};
use super::modes::Modes;
use super::pairs::Enclosure;
use super::scan::{Quote, is_match, settle};
use super::scanner::{ModeScanner, Reading, Scanner};
use super::split::{Fragment, split};
use super::token::{Lexeme, text_start};
use crate::compiled::Loaded;
use crate::grammar::{self, Sequel, Transition};
use crate::lexer::{self, Automaton};
use crate::table::Table;

/// The parser that contextual tokens depend on.
#[derive(Clone, Copy)]
pub(super) struct Parse<'a> {
    pub language: &'a Language<'a>,
    pub start: u16,
    pub table: &'a Table,
}

/// The tokens as the parser takes them.
pub(super) fn lex(source: &str, loaded: &Loaded, parse: Parse) -> Lexed {
    let lexed = read_all(source, loaded, parse);
    if loaded.lexer.pieces.is_empty() {
        return lexed;
    }
    let fragment =
        |piece: &lexer::Piece| Fragment { kind: TokenKind::of(piece.kind), length: piece.length };
    let mut splits = Vec::new();
    for pieces in &loaded.lexer.pieces {
        splits.push(Vec::from_iter(pieces.lexemes.iter().map(fragment)));
    }
    split(lexed, source, &Vec::from_iter(splits.iter().map(Vec::as_slice)))
}

pub(super) fn read_all(source: &str, loaded: &Loaded, parse: Parse) -> Lexed {
    let Loaded { grammar, lexer, .. } = loaded;
    let Some(layout) = &grammar.lexicon.layout else {
        let mut lexed = Lexed::for_bytes(source.len());
        read(source, loaded, parse, &mut lexed);
        return lexed.finish(source);
    };

    let kind = TokenKind::of;
    let pair = |&grammar::BracketPair { opener, closer }| Pair {
        opener: kind(opener),
        closer: kind(closer),
    };
    let layout = Layout {
        line_break: kind(layout.line_break),
        newline: kind(layout.newline),
        blocks: blocks(grammar),
        bad_dedent: kind(layout.bad_dedent),
        bad_tabs: kind(layout.bad_tabs),
        brackets: &Vec::from_iter(layout.brackets.iter().map(pair)),
        block_openers: &Vec::from_iter(lexer.block_openers.iter().copied().map(kind)),
    };
    let lines = Lines::new(source, Lexed::for_bytes(source.len()));
    let mut store = LaidOut { lines, layout: &layout };
    read(source, loaded, parse, &mut store);
    store.lines.finish(&layout)
}

/// Where tokens go as they are read.
pub(super) trait Store {
    fn add(&mut self, lexeme: Lexeme, is_skipped: bool);
    fn before(&mut self, at: usize, may_be_skipped: bool) -> &[Lexeme];
    fn lexed(&mut self) -> &mut Lexed;
}

struct LaidOut<'a> {
    lines: Lines<'a>,
    layout: &'a Layout<'a>,
}

impl Store for Lexed {
    fn add(&mut self, lexeme: Lexeme, is_skipped: bool) {
        self.push(lexeme, is_skipped);
    }

    fn before(&mut self, _: usize, _: bool) -> &[Lexeme] {
        &self.tokens
    }

    fn lexed(&mut self) -> &mut Lexed {
        self
    }
}

impl Store for LaidOut<'_> {
    fn add(&mut self, lexeme: Lexeme, is_skipped: bool) {
        self.lines.push(self.layout, lexeme, is_skipped);
    }

    fn before(&mut self, at: usize, may_be_skipped: bool) -> &[Lexeme] {
        self.lines.before(self.layout, at, may_be_skipped)
    }

    fn lexed(&mut self) -> &mut Lexed {
        &mut self.lines.lexed
    }
}

pub(super) fn blocks(grammar: &grammar::Grammar) -> Option<Blocks> {
    let grammar::Indentation { indent, dedent } = grammar.indentation()?;
    Some(Blocks { indent: TokenKind::of(indent), dedent: TokenKind::of(dedent) })
}

fn read(source: &str, loaded: &Loaded, parse: Parse, store: &mut impl Store) {
    let Loaded { grammar, lexer, .. } = loaded;
    let mut quotes = Vec::new();
    for quote in &lexer.quotes {
        quotes.push(Quote { opening: &quote.opening, closing: quote.closing });
    }
    let splits = Vec::from_iter(lexer.pieces.iter().map(|pieces| {
        Vec::from_iter(pieces.lexemes.iter().map(|piece| TokenKind::of(piece.kind)))
    }));
    let splits = Vec::from_iter(splits.iter().map(Vec::as_slice));
    let inner =
        Vec::from_iter(
            parse.table.enclosures.iter().map(|enclosure| {
                Vec::from_iter(enclosure.inner.iter().copied().map(TokenKind::of))
            }),
        );
    let enclosures =
        Vec::from_iter(parse.table.enclosures.iter().zip(&inner).map(|(own, inner)| Enclosure {
            opener: TokenKind::of(own.opener),
            closer: TokenKind::of(own.closer),
            inner,
        }));
    let structure = Structure { splits: &splits, enclosures: &enclosures };
    let mut referee = Referee::new(source, parse.language, parse.start, structure);
    let mut reading = Reading::new(source, loaded);
    let mut prologue = lexer.prologue.as_ref().map(|prologue| Scanner::new(prologue, source));
    let mut scanners = Vec::new();
    for (automaton, contest) in lexer.modes.iter().zip(&lexer.contests) {
        scanners.push(ModeScanner::new(automaton, contest.as_ref(), parse.table, source));
    }
    let mut modes = Modes::new(grammar.lexicon.start_mode.index());

    // Before `at`, if tokens with `more` have come since.
    let mut start = 0;
    let mut at = 0;
    loop {
        let mode = &lexer.modes[modes.current];
        let mut scanned = (TokenKind::Unknown, at);
        if at == source.len() {
            let Some(last) = mode.last_token.filter(|_| start < at && modes.may_stall(at)) else {
                break;
            };
            scanned = (TokenKind::of(last), at);
        } else if let Some(prologue) = &mut prologue
            && at == text_start(source)
        {
            scanned = prologue.scan(&mut reading, at);
        }
        if !is_match(scanned) {
            scanned = scanners[modes.current].scan(&mut reading, &mut referee, store, at);
        }
        let (kind, end) = match mode.empty_tokens.first().map(|empty| empty.token) {
            Some(token) if !is_match(scanned) && modes.may_stall(at) => (TokenKind::of(token), at),
            _ => settle(source, at, scanned, &quotes),
        };
        if let Some(message) = reading.matcher.limit().or(referee.limit(scanned)).or(modes.limit())
        {
            store.add(Lexeme::new(TokenKind::Unknown, start, source.len()), false);
            store.lexed().limit = Some(Limit { at, message });
            return;
        }
        follow(&mut modes, mode, kind);
        at = end;
        if grammar[kind.id()].sequel != Some(Sequel::More) {
            let token = grammar.handed_over_as(kind.id());
            store.add(Lexeme::new(TokenKind::of(token), start, end), grammar[token].is_skipped);
            start = end;
        }
    }
    if start < at {
        store.add(Lexeme::new(TokenKind::Unknown, start, at), false);
    }
    store.lexed().is_costly = reading.matcher.is_costly();
}

fn follow(modes: &mut Modes, mode: &Automaton, kind: TokenKind) {
    for transition in mode.transitions.get(&kind.id()).into_iter().flatten() {
        match transition {
            Transition::Push(to) => modes.push(to.index()),
            Transition::Switch(to) => modes.switch(to.index()),
            Transition::Pop => modes.pop(),
            Transition::Do(_) => unreachable!("the interpreter takes no grammar with hooks"),
        }
    }
}
