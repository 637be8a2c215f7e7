// The interpreter's lexer: the DFA as a table, inside the same run-time code as a generated lexer.

include!("../../templates/runtime/lexer/indentation.rs");
include!("../../templates/runtime/lexer/layout.rs");
include!("../../templates/runtime/lexer/modes.rs");
include!("../../templates/runtime/lexer/scan.rs");
include!("../../templates/runtime/lexer/skip.rs");
include!("../../templates/runtime/lexer/split.rs");
include!("../../templates/runtime/lexer/stored.rs");
include!("../../templates/runtime/lexer/trail.rs");
include!("../../templates/runtime/lexer/until.rs");

#[derive(Clone)]
struct Input<'src> {
    source: &'src str,
    language: &'src Language<'src>,
    stored: Stored,
    /// The tokens before they were split, if the grammar splits any.
    unsplit: Option<Stored>,
}

impl<'src> Input<'src> {
    fn new(
        source: &'src str,
        language: &'src Language<'src>,
        grammar: &crate::grammar::Grammar,
        lexer: &crate::lexer::Lexer,
    ) -> Self {
        let fitting = if u32::try_from(source.len()).is_ok() { source } else { "" };
        let stored = table_lexer::lex(fitting, grammar, lexer);
        let unsplit = (!lexer.pieces.is_empty()).then(|| stored.clone());
        Self { source, language, stored: table_lexer::split(stored, source, lexer), unsplit }
    }

    fn lexemes(&self, from: usize) -> impl Iterator<Item = Lexeme> + '_ {
        self.stored.lexemes(from)
    }

    fn cursor(&self) -> Cursor<'_> {
        self.stored.cursor()
    }

    /// What a generated `tokenize` yields.
    fn into_tokens(self) -> impl Iterator<Item = Token<'src>> {
        into_tokens(self.source, || self.unsplit.unwrap_or(self.stored))
    }
}

mod table_lexer {
    use super::{
        Closer, Layout, Lexeme, Lines, Modes, Scanned, Stored, TokenKind, Trail, Transition, settle,
    };
    use crate::grammar::{self, Grammar, TokenId};
    use crate::lexer::{self, Alphabet, Automaton, Dfa, Lexer};

    pub(super) fn lex(source: &str, grammar: &Grammar, lexer: &Lexer) -> Stored {
        let is_skipped = |lexeme: Lexeme| grammar.tokens[lexeme.kind.index()].is_skipped;
        let Some(layout) = &grammar.lexicon.layout else {
            let mut stored = Stored::for_source(source);
            read(source, grammar, lexer, |lexeme| stored.push(lexeme, is_skipped(lexeme)));
            return stored.finish(source);
        };
        let pair = |(first, second)| (kind(first), kind(second));
        let layout = Layout {
            line_break: kind(layout.line_break),
            newline: kind(layout.newline),
            indentation: layout.indentation.map(pair),
            bad_dedent: kind(layout.bad_dedent),
            bad_tabs: kind(layout.bad_tabs),
            brackets: &layout.brackets.iter().copied().map(pair).collect::<Vec<_>>(),
            block_openers: &lexer.block_openers.iter().copied().map(kind).collect::<Vec<_>>(),
        };
        let mut lines = Lines::new(source);
        read(source, grammar, lexer, |lexeme| lines.push(&layout, lexeme, is_skipped(lexeme)));
        lines.finish(&layout)
    }

    fn read(source: &str, grammar: &Grammar, lexer: &Lexer, mut push: impl FnMut(Lexeme)) {
        let lexicon = &grammar.lexicon;
        let quotes: Vec<_> = lexer.quotes.iter().map(|quote| (quote.opening.as_str(), quote.closing)).collect();
        let text_start = if source.starts_with('\u{feff}') { 3 } else { 0 };
        let mut trails: Vec<Trail> = lexer.modes.iter().map(|_| Trail::new(source)).collect();
        let mut modes = Modes::new(lexicon.start_mode.index());
        let mut at = 0;
        while at < source.len() {
            let (mode, trail) = (&lexer.modes[modes.current], &mut trails[modes.current]);
            let scanned = (lexer.prologue.as_ref().filter(|_| at == text_start))
                .map(|prologue| {
                    scan(prologue, &lexer.alphabet, source, at, &mut Trail::new(source))
                })
                .filter(|scanned| scanned.0 != TokenKind::Unknown)
                .unwrap_or_else(|| scan(mode, &lexer.alphabet, source, at, trail));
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
        let (mut state, mut at) = (Dfa::START, start);
        let (mut longest, mut closer) = ((TokenKind::Unknown, start), None);
        for c in source[start..].chars() {
            let Some(next) = dfa.next(state, alphabet.class_of(c)) else { break };
            (state, at) = (next, at + c.len_utf8());
            if let Some(pattern) = dfa.accepts[state] {
                (longest, closer) =
                    ((kind(outcomes[pattern].token), at), outcomes[pattern].closer.as_ref());
            } else if trail.is_kept()
                && watched.binary_search(&state).is_ok_and(|it| trail.is_dead_end(it, at, longest))
            {
                break;
            }
        }
        let scanned = trail.back_up(longest, at);
        closer.map_or(scanned, |closer| close(closer, source, start, scanned))
    }

    fn close(closer: &lexer::Closer, source: &str, start: usize, opener: Scanned) -> Scanned {
        let [parts, inner_openers] = [&closer.parts, &closer.inner_openers]
            .map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
        let cuts = closer.cuts.as_ref().map(|cuts| cuts.each_ref().map(|cut| (cut.count, &cut.run[..])));
        Closer { parts: &parts, cuts, is_nested: closer.is_nested, inner_openers: &inner_openers }
            .close(source, start, opener)
    }

    fn transition(mode: &Automaton, found: TokenKind) -> Transition {
        match mode.transitions.get(&found.id()).copied() {
            Some(grammar::Transition::Push(to)) => Transition::Push(to.index()),
            Some(grammar::Transition::Switch(to)) => Transition::Switch(to.index()),
            Some(grammar::Transition::Pop) => Transition::Pop,
            None => Transition::Stay,
        }
    }

    pub(super) fn split(stored: Stored, source: &str, lexer: &Lexer) -> Stored {
        if lexer.pieces.is_empty() {
            return stored;
        }
        let lexemes =
            |pieces: &lexer::Pieces| pieces.lexemes.iter().map(|piece| (kind(piece.kind), piece.length)).collect();
        let splits: Vec<Vec<_>> = lexer.pieces.iter().map(lexemes).collect();
        stored.split(source, &splits.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    fn kind(token: TokenId) -> TokenKind {
        TokenKind::from_index(token.index())
    }
}
