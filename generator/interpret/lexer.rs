//! The DFA as a table, inside the same run-time code as a generated lexer.

use super::TokenKind;
use super::cursor::Lexed;
use super::language::Blocks;
use super::layout::{Layout, Lines, Pair};
use super::modes::{Modes, Transition};
use super::scan::{Quote, Scanned, is_match, settle};
use super::split::{Fragment, split};
use super::token::{Lexeme, text_start};
use super::trail::Trail;
use super::until::{Closer, Cut};
use crate::compiled::Loaded;
use crate::grammar;
use crate::lexer::{self, Alphabet, Automaton, Dfa};

/// The tokens as the parser takes them.
pub(super) fn lex(source: &str, loaded: &Loaded) -> Lexed {
    let lexed = read_all(source, loaded);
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

pub(super) fn read_all(source: &str, loaded: &Loaded) -> Lexed {
    let Loaded { grammar, lexer, .. } = loaded;
    let is_skipped = |lexeme: Lexeme| grammar[lexeme.kind.id()].is_skipped;
    let Some(layout) = &grammar.lexicon.layout else {
        let mut lexed = Lexed::for_source(source);
        read(source, loaded, |lexeme| lexed.push(lexeme, is_skipped(lexeme)));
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
    let mut lines = Lines::new(source);
    read(source, loaded, |lexeme| lines.push(&layout, lexeme, is_skipped(lexeme)));
    lines.finish(&layout)
}

pub(super) fn blocks(grammar: &grammar::Grammar) -> Option<Blocks> {
    let grammar::Indentation { indent, dedent } = grammar.indentation()?;
    Some(Blocks { indent: TokenKind::of(indent), dedent: TokenKind::of(dedent) })
}

fn read(source: &str, Loaded { grammar, lexer, .. }: &Loaded, mut push: impl FnMut(Lexeme)) {
    let mut quotes = Vec::new();
    for quote in &lexer.quotes {
        quotes.push(Quote { opening: &quote.opening, closing: quote.closing });
    }
    let mut trails = Vec::from_iter(lexer.modes.iter().map(|_| Trail::new(source)));
    let mut modes = Modes::new(grammar.lexicon.start_mode.index());
    let mut at = 0;
    while at < source.len() {
        let mode = &lexer.modes[modes.current];
        let mut scanned = (TokenKind::Unknown, at);
        if let Some(prologue) = &lexer.prologue
            && at == text_start(source)
        {
            scanned = scan(prologue, &lexer.alphabet, source, at, &mut Trail::new(source));
        }
        if !is_match(scanned) {
            scanned = scan(mode, &lexer.alphabet, source, at, &mut trails[modes.current]);
        }
        let (kind, end) = settle(source, at, scanned, &quotes);
        modes.follow(transition(mode, kind));
        push(Lexeme::new(kind, at, end));
        at = end;
    }
}

fn scan(
    automaton: &Automaton,
    alphabet: &Alphabet,
    source: &str,
    start: usize,
    trail: &mut Trail,
) -> Scanned {
    let Automaton { dfa, watched, outcomes, .. } = automaton;
    let mut state = Dfa::START;
    let mut at = start;
    let mut longest = (TokenKind::Unknown, start);
    let mut closer = None;
    for character in source[start..].chars() {
        let Some(next) = dfa.next(state, alphabet.class_of(character)) else { break };
        state = next;
        at += character.len_utf8();
        if let Some(pattern) = dfa.accepts[state] {
            longest = (TokenKind::of(outcomes[pattern].token), at);
            closer = outcomes[pattern].closer.as_ref();
        } else if trail.is_kept()
            && let Ok(number) = watched.binary_search(&state)
            && trail.is_dead_end(number, at, longest)
        {
            break;
        }
    }
    let scanned = trail.back_up(longest, at);
    closer.map_or(scanned, |closer| close(closer, source, start, scanned))
}

fn close(closer: &lexer::Closer, source: &str, start: usize, opener: Scanned) -> Scanned {
    let cuts = closer.cuts.as_ref();
    let closer = Closer {
        parts: &Vec::from_iter(closer.parts.iter().map(String::as_str)),
        cuts: cuts
            .map(|cuts| cuts.each_ref().map(|cut| Cut { count: cut.count, ranges: &cut.run })),
        is_nested: closer.is_nested,
        inner_openers: &Vec::from_iter(closer.inner_openers.iter().map(String::as_str)),
    };
    closer.close(source, start, opener)
}

fn transition(mode: &Automaton, kind: TokenKind) -> Transition {
    match mode.transitions.get(&kind.id()) {
        Some(grammar::Transition::Push(to)) => Transition::Push(to.index()),
        Some(grammar::Transition::Switch(to)) => Transition::Switch(to.index()),
        Some(grammar::Transition::Pop) => Transition::Pop,
        None => Transition::Stay,
    }
}
