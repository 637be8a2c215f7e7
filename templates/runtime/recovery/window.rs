//! The tokens that recovery is working on, with its edits. They are read as they are needed.
//!
//! An index counts from the start of the window. The tokens that have been parsed come first.

use super::TokenKind;
use super::alloc::collections::VecDeque;
use super::alloc::vec::Vec;
use super::cursor::Cursor;
use super::errors::SyntaxError;
use super::input::{Input, Origin, Tokens};
use super::machine::Snapshot;
use super::token::Lexeme;

/// The most tokens that one edit deletes or inserts.
pub(super) const LONGEST_EDIT: usize = 4;

/// A token of the input as recovery has edited it.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub lexeme: Lexeme,
    pub is_missing: bool,
    /// It is missing, and stands in the place of a token that was deleted.
    is_replacement: bool,
    /// The lexer has reported an error right before it.
    follows_fault: bool,
    /// The cursor's position at it, or at the next token if it is missing.
    position: u32,
}

impl Piece {
    fn origin(self) -> Origin {
        let is_inserted = self.is_missing && !self.is_replacement;
        Origin { position: self.position as usize, is_inserted }
    }

    /// A token that is missing right before this one.
    fn missing_before(self, kind: TokenKind) -> Self {
        let start = self.lexeme.start;
        Self {
            lexeme: Lexeme { kind, start, end: start },
            is_missing: true,
            is_replacement: false,
            ..self
        }
    }
}

/// A token that has been parsed, and how things stood before it.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    pub piece: Piece,
    pub stack: Snapshot,
    /// All stacks that the parser may have had, if there are several and they have been sought.
    pub ways: Option<Snapshot>,
    /// A search has answered one of its tests.
    pub has_searched: bool,
    /// The length of the machine's log.
    pub logged: usize,
    /// The furthest token that a test had seen once this one was taken.
    pub looked: usize,
}

pub(super) struct Window<'a> {
    input: &'a Input<'a>,
    pub taken: Vec<Taken>,
    ahead: VecDeque<Piece>,
    /// At the first token that has not been read. None after the end.
    cursor: Option<Cursor<'a>>,
    /// The position of the token that it was opened for.
    obstacle: usize,
    /// From this position on, no token has been edited or has been a trouble to a fast engine.
    intact_from: usize,
    /// From this position on, the input's own tokens have been parsed as they are, and fit.
    sound_from: usize,
    /// The faults and error productions before this position have been met.
    met_to: usize,
    /// The last token that was read is a fault.
    has_read_fault: bool,
    /// How many tokens have been read, in all windows.
    pub tokens_read: usize,
    /// The errors that the lexer has reported, in all windows.
    pub faults: Vec<SyntaxError>,
}

impl<'a> Window<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self {
            input,
            taken: Vec::new(),
            ahead: VecDeque::new(),
            cursor: None,
            obstacle: 0,
            intact_from: 0,
            sound_from: 0,
            met_to: 0,
            has_read_fault: false,
            tokens_read: 0,
            faults: Vec::new(),
        }
    }

    /// Starts again at the cursor, for the sake of the token at the position `obstacle`.
    pub fn open(&mut self, cursor: Cursor<'a>, obstacle: usize) {
        self.taken.clear();
        self.ahead.clear();
        self.has_read_fault = false;
        self.cursor = Some(cursor);
        self.obstacle = obstacle;
        self.intact_from = obstacle + 1;
    }

    /// Reads the tokens before the index `end`. Returns it, or less if the input ends first.
    #[inline]
    pub fn read_to(&mut self, end: usize) -> usize {
        while self.len() < end && self.cursor.is_some() {
            self.read();
        }
        end.min(self.len())
    }

    fn len(&self) -> usize {
        self.taken.len() + self.ahead.len()
    }

    fn read(&mut self) {
        let Some(cursor) = &mut self.cursor else { return };
        let position = cursor.position();
        let mut lexeme = cursor.current;
        cursor.advance_slowly();
        // A run of text that matches nothing is one slip.
        while lexeme.kind == TokenKind::Unknown
            && cursor.current.kind == TokenKind::Unknown
            && cursor.current.start == lexeme.end
        {
            lexeme.end = cursor.current.end;
            cursor.advance_slowly();
        }
        if lexeme.kind == TokenKind::End {
            self.cursor = None;
        }
        self.tokens_read += 1;

        let piece = Piece {
            lexeme,
            is_missing: false,
            is_replacement: false,
            follows_fault: core::mem::take(&mut self.has_read_fault),
            position: position as u32,
        };
        match self.input.language.faults.iter().find(|fault| fault.kind == lexeme.kind) {
            Some(fault) => {
                self.faults.push(SyntaxError::new(lexeme.span(), fault.message.into()));
                self.has_read_fault = true;
                self.disturb(piece);
            }
            None => self.ahead.push_back(piece),
        }
    }

    /// A token that has been read. The end repeats.
    #[inline]
    pub fn token(&self, index: usize) -> Lexeme {
        match self.piece(index) {
            Some(piece) => piece.lexeme,
            None => {
                debug_assert!(self.cursor.is_none(), "the token has not been read");
                Lexeme::end_of(self.input.source)
            }
        }
    }

    #[inline]
    fn piece(&self, index: usize) -> Option<Piece> {
        match self.taken.get(index) {
            Some(taken) => Some(taken.piece),
            None => self.ahead.get(index - self.taken.len()).copied(),
        }
    }

    /// Any token. The end repeats.
    #[inline]
    pub fn fetch(&mut self, index: usize) -> Lexeme {
        self.read_to(index + 1);
        self.token(index)
    }

    fn origin(&mut self, index: usize) -> Origin {
        self.read_to(index + 1);
        let end = Origin { position: usize::MAX, is_inserted: false };
        self.piece(index).map_or(end, Piece::origin)
    }

    /// The index of the next token to be parsed.
    pub fn next(&self) -> usize {
        self.taken.len()
    }

    /// Whether the next token follows a fault, and is met for the first time.
    #[inline]
    pub fn meet_fault(&mut self) -> bool {
        self.read_to(self.next() + 1);
        self.is_after_fault() && self.meet_report()
    }

    #[inline]
    pub fn is_after_fault(&self) -> bool {
        self.ahead.front().is_some_and(|next| next.follows_fault)
    }

    /// Whether a mistake that is reported at the next token is met for the first time.
    pub fn meet_report(&mut self) -> bool {
        let Some(next) = self.ahead.front() else { return false };
        let is_new = next.position as usize >= self.met_to;
        self.met_to = self.met_to.max(next.position as usize + 1);
        is_new
    }

    /// Lets the mistake stand that is reported at the next token.
    pub fn accept_mistake(&mut self) {
        if let Some(next) = self.ahead.front() {
            let position = next.position as usize + usize::from(!next.follows_fault);
            self.sound_from = self.sound_from.max(position);
        }
    }

    /// The first token from which a fast engine could parse the input up to the next one.
    pub fn first_sound(&self) -> Option<usize> {
        let is_sound = |piece: Piece| piece.position as usize >= self.sound_from;
        let mut index = self.taken.partition_point(|taken| !is_sound(taken.piece));
        while self.piece(index)?.is_missing {
            index += 1;
        }
        (index <= self.next() && is_sound(self.piece(index)?)).then_some(index)
    }

    /// The cursor's position at a token that has been read.
    pub fn position(&self, index: usize) -> Option<usize> {
        Some(self.piece(index)?.position as usize)
    }

    pub fn is_unedited(&self) -> bool {
        self.sound_from == 0
    }

    /// Counts the next token as parsed.
    pub fn take(&mut self, stack: Snapshot, logged: usize, looked: usize, has_searched: bool) {
        if let Some(piece) = self.ahead.pop_front() {
            self.taken.push(Taken { piece, stack, ways: None, has_searched, logged, looked });
        }
    }

    /// Counts a token that is not there as parsed.
    pub fn take_missing(&mut self, kind: TokenKind, stack: Snapshot, logged: usize) {
        if let Some(next) = self.ahead.front() {
            self.sound_from = self.sound_from.max(next.position as usize);
            let piece = next.missing_before(kind);
            self.taken.push(Taken {
                piece,
                stack,
                ways: None,
                has_searched: false,
                logged,
                looked: 0,
            });
        }
    }

    /// Makes the tokens from `index` on unparsed again.
    pub fn rewind(&mut self, index: usize) {
        for taken in self.taken.drain(index..).rev() {
            self.ahead.push_front(taken.piece);
        }
    }

    /// Drops an unparsed token.
    pub fn remove(&mut self, index: usize) {
        self.disturb_at(index);
        if let Some(removed) = self.ahead.remove(index - self.taken.len()) {
            self.sound_from = self.sound_from.max(removed.position as usize + 1);
        }
    }

    /// Drops all unparsed tokens but the end.
    pub fn remove_rest(&mut self) {
        while self.fetch(self.next()).kind != TokenKind::End {
            self.remove(self.next());
        }
    }

    /// Edits unparsed tokens.
    pub fn apply(&mut self, edit: &Edit) {
        let Some(next) = self.piece(edit.at) else { return };
        self.disturb(next);
        self.sound_from = self.sound_from.max(next.position as usize);
        let mut index = edit.at;
        for &kind in edit.inserted() {
            let is_replacement = edit.replaces(index) && !next.origin().is_inserted;
            let piece = Piece { is_replacement, ..next.missing_before(kind) };
            self.ahead.insert(index - self.taken.len(), piece);
            index += 1;
        }
        for _ in 0..edit.deleted {
            self.remove(index);
        }
    }

    /// Keeps the fast engines away until the token at `index` has been parsed.
    pub fn disturb_at(&mut self, index: usize) {
        if let Some(piece) = self.piece(index) {
            self.disturb(piece);
        }
    }

    fn disturb(&mut self, piece: Piece) {
        self.intact_from = self.intact_from.max(piece.position as usize + 1);
    }

    pub fn has_passed_obstacle(&self) -> bool {
        self.taken.last().is_some_and(|taken| taken.piece.position as usize > self.obstacle)
    }

    /// The position of the token at `index`, if the input's own tokens can stand for all from there.
    pub fn intact_position(&self, index: usize) -> Option<usize> {
        let position = self.piece(index)?.position as usize;
        if position >= self.intact_from { Some(position) } else { None }
    }
}

/// Some tokens deleted, and others inserted in their place.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub at: usize,
    pub deleted: usize,
    kinds: [TokenKind; LONGEST_EDIT],
    length: usize,
}

impl Edit {
    pub fn deleting(at: usize, deleted: usize) -> Self {
        Self { at, deleted, kinds: [TokenKind::End; LONGEST_EDIT], length: 0 }
    }

    pub fn inserting(at: usize, kind: TokenKind) -> Self {
        Self::deleting(at, 0).and_inserting(kind)
    }

    pub fn and_deleting(self, deleted: usize) -> Self {
        Self { deleted, ..self }
    }

    pub fn and_inserting(mut self, kind: TokenKind) -> Self {
        self.kinds[self.length] = kind;
        self.length += 1;
        self
    }

    /// Whether the token that it inserts at `index` takes the place of one that it deletes.
    fn replaces(&self, index: usize) -> bool {
        index == self.at && self.deleted > 0
    }

    pub fn inserted(&self) -> &[TokenKind] {
        &self.kinds[..self.length]
    }
}

/// What a trial supposes about the tokens.
#[derive(Clone, Copy)]
pub(super) enum Change<'e> {
    None,
    /// One token has another kind, and keeps its text.
    Kind {
        at: usize,
        kind: TokenKind,
    },
    /// Nothing is skipped before one token.
    Touching {
        at: usize,
    },
    Edit(&'e Edit),
}

/// The window from one token on, as it would be after a change.
pub(super) struct View<'w, 'a> {
    pub window: &'w mut Window<'a>,
    pub current: usize,
    pub change: Change<'w>,
}

impl Tokens for View<'_, '_> {
    #[inline(always)]
    fn peek(&mut self, distance: usize) -> Lexeme {
        let index = self.current + distance;
        match self.change {
            Change::Kind { at, kind } if at == index => Lexeme { kind, ..self.window.fetch(index) },
            Change::Edit(edit) if edit.at <= index => match edit.inserted().get(index - edit.at) {
                Some(&kind) => {
                    let start = self.window.fetch(edit.at).start;
                    Lexeme { kind, start, end: start }
                }
                None => self.window.fetch(index - edit.length + edit.deleted),
            },
            _ => self.window.fetch(index),
        }
    }

    fn position(&self) -> usize {
        self.current
    }

    fn origin(&mut self, distance: usize) -> Origin {
        let index = self.current + distance;
        match self.change {
            Change::Edit(edit) if index >= edit.at + edit.length => {
                self.window.origin(index - edit.length + edit.deleted)
            }
            Change::Edit(edit) if index >= edit.at => {
                let next = self.window.origin(edit.at);
                Origin { is_inserted: next.is_inserted || !edit.replaces(index), ..next }
            }
            Change::Touching { at } if at == index => {
                Origin { is_inserted: true, ..self.window.origin(index) }
            }
            _ => self.window.origin(index),
        }
    }
}
