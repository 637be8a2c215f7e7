//! The DFA as a table, inside the same run-time code as a generated lexer.

use super::TokenKind;
use super::cursor::Lexed;
use super::language::Blocks;
use super::layout::{Layout, Lines, Pair};
use super::modes::Modes;
use super::recursion::{Matcher, Patterns, Start, Step, is_handed_over};
use super::scan::{Quote, Scanned, is_match, settle};
use super::split::{Fragment, split};
use super::token::{Lexeme, text_start};
use super::trail::Trail;
use super::until::{Closer, Cut};
use crate::compiled::Loaded;
use crate::grammar::{self, Sequel, Transition};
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
    let mut matcher = Matcher::new(source);
    let programs = Vec::from_iter(lexer.modes.iter().map(program));
    // Before `at`, if tokens with `more` have come since.
    let mut start = 0;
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
        if is_handed_over(scanned) {
            let (starts, steps) = &programs[modes.current];
            scanned = matcher.scan(&Patterns { starts, steps }, at);
        }
        let (kind, end) = match mode.empty_token {
            Some(token) if !is_match(scanned) && modes.may_stall(at) => (TokenKind::of(token), at),
            _ => settle(source, at, scanned, &quotes),
        };
        follow(&mut modes, mode, kind);
        at = end;

        let kind = match grammar[kind.id()].sequel {
            Some(Sequel::More) => continue,
            Some(Sequel::As(token)) => TokenKind::of(token),
            None => kind,
        };
        push(Lexeme::new(kind, start, end));
        start = end;
    }
    if start < at {
        push(Lexeme::new(TokenKind::Unknown, start, at));
    }
}

/// The parts of a mode's `Patterns`. They are empty if its DFA never hands over.
fn program(mode: &Automaton) -> (Vec<Start>, Vec<Step<'_>>) {
    let Some(program) = &mode.recursion else { return (Vec::new(), Vec::new()) };
    let starts = program.starts.iter();
    let starts = starts.map(|start| Start { kind: TokenKind::of(start.token), step: start.step });
    let steps = program.steps.iter().map(|step| match *step {
        lexer::Step::Read { ref set, next } => Step::Read { set, next },
        lexer::Step::Fork { ref ways, is_lazy } => Step::Fork { ways, is_lazy },
        lexer::Step::AtEnd { next } => Step::AtEnd { next },
        lexer::Step::Call { entry, back } => Step::Call { entry, back },
        lexer::Step::Return => Step::Return,
        lexer::Step::Accept { rank } => Step::Accept { rank },
    });
    (starts.collect(), steps.collect())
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
    if at == source.len()
        && let Some(pattern) = dfa.accepts_at_end[state]
    {
        return (TokenKind::of(outcomes[pattern].token), at);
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

fn follow(modes: &mut Modes, mode: &Automaton, kind: TokenKind) {
    for transition in mode.transitions.get(&kind.id()).into_iter().flatten() {
        match transition {
            Transition::Push(to) => modes.push(to.index()),
            Transition::Switch(to) => modes.switch(to.index()),
            Transition::Pop => modes.pop(),
        }
    }
}
