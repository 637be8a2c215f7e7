//! Decides which words begin a line. The author's line breaks inside a declaration mostly stay.

use super::{Piece, WIDTH, width};
use crate::read::words::{Mark, Part};

const STEP: usize = 2;

/// A line break before a word.
#[derive(Clone, Copy)]
pub(super) struct Break {
    pub indent: usize,
    pub leaves_blank_line: bool,
}

/// What stands before each piece.
pub(super) fn find(pieces: &[Piece]) -> Vec<Option<Break>> {
    let mut indents = Vec::new();
    let mut margin = 0;
    let is_same_statement = |_: &Piece, next: &Piece| !begins_statement(next);
    for statement in pieces.chunk_by(is_same_statement) {
        if statement[0].is(Mark::CloseBlock) {
            margin = 0;
        }
        indents.extend(Statement::new(statement, margin).indents());
        if statement.iter().any(|piece| piece.is(Mark::OpenBlock)) {
            margin = STEP;
        }
    }
    indent_comments(pieces, &mut indents);

    let mut breaks = Vec::new();
    for (index, (piece, indent)) in pieces.iter().zip(indents).enumerate() {
        let follows_opening = index == 0 || pieces[index - 1].is(Mark::OpenBlock);
        let may_stand_apart =
            piece.is_comment() || piece.is(Mark::Bar) || piece.begins == Some(Part::Declaration);
        let leaves_blank_line = piece.line_ends > 1 && may_stand_apart && !follows_opening;
        breaks.push(indent.map(|indent| Break { indent, leaves_blank_line }));
    }
    breaks
}

fn begins_statement(piece: &Piece) -> bool {
    piece.begins == Some(Part::Declaration) || piece.is(Mark::CloseBlock)
}

/// A comment that begins a line stands above the next word that does.
fn indent_comments(pieces: &[Piece], indents: &mut [Option<usize>]) {
    let mut below = 0;
    for (index, piece) in pieces.iter().enumerate().rev() {
        if piece.is_comment() {
            indents[index] = if piece.line_ends > 0 || index == 0 { Some(below) } else { None };
        } else if let Some(indent) = indents[index] {
            below = if piece.is(Mark::CloseBlock) { STEP } else { indent };
        }
    }
}

/// A declaration, or the head or the end of a block, with the comments after it.
struct Statement<'a> {
    pieces: &'a [Piece<'a>],
    margin: usize,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// It has no `=`, and wraps where it must.
    List,
    OneLine,
    /// Its `=` and its `;` begin lines. Plain alternatives share a line where the author has them so.
    Packed,
    /// Each alternative begins a line too.
    Tall,
}

impl<'a> Statement<'a> {
    fn new(pieces: &'a [Piece<'a>], margin: usize) -> Self {
        let head = pieces
            .iter()
            .rposition(|piece| piece.begins == Some(Part::AfterAttribute) && piece.line_ends > 0);
        let last = pieces.iter().rposition(|piece| !piece.is_comment()).unwrap_or(0);
        let proper = &pieces[head.unwrap_or(0)..=last];

        let has = |mark| proper.iter().any(|piece| piece.is(mark));
        let is_too_wide = margin + width(proper) - proper[0].spaces > WIDTH;
        let form = if !has(Mark::Defines) {
            Form::List
        } else if proper[1..].iter().any(|piece| piece.line_ends > 0) {
            Form::Packed
        } else if is_too_wide || has(Mark::Bar) && proper.iter().any(Piece::begins_tail) {
            Form::Tall
        } else {
            Form::OneLine
        };
        Self { pieces, margin, form }
    }

    /// For each piece but the comments, its indentation if it begins a line.
    fn indents(&self) -> Vec<Option<usize>> {
        let mut indents = Vec::new();
        let mut column = 0;
        let mut is_in_tail = false;
        for (index, piece) in self.pieces.iter().enumerate() {
            is_in_tail = piece.begins_tail() || (is_in_tail && !piece.is(Mark::Bar));
            let room = if is_in_tail { usize::MAX } else { WIDTH.saturating_sub(column) };
            let indent =
                if self.begins_line(index, room) { Some(self.indent(index)) } else { None };
            column = match indent {
                Some(indent) => indent + width(&self.pieces[index..=index]) - piece.spaces,
                None => column + width(&self.pieces[index..=index]),
            };
            indents.push(indent);
        }
        indents
    }

    fn begins_line(&self, index: usize, room: usize) -> bool {
        let piece = &self.pieces[index];
        let Some(previous) = self.pieces[..index].last() else { return true };
        let is_on_own_line = piece.line_ends > 0;
        if previous.ends_in_comment()
            || (previous.is_comment() || piece.is_comment()) && is_on_own_line
        {
            return true;
        }
        if piece.is_comment() || piece.begins == Some(Part::AfterAttribute) {
            return is_on_own_line;
        }
        match self.form {
            Form::OneLine => false,
            Form::Packed | Form::Tall if piece.is(Mark::Defines) || piece.is(Mark::Semicolon) => {
                true
            }
            Form::Tall if piece.is(Mark::Bar) => true,
            _ if piece.is(Mark::Bar) => {
                let ends_line = self.pieces[index + 1].line_ends > 0;
                is_on_own_line
                    || ends_line
                    || self.is_beside_tail(index)
                    || self.width_until(index, ends_alternative) > room
            }
            _ if piece.spaces == 0 || piece.is(Mark::OpenBlock) => false,
            _ if previous.is(Mark::Defines) || previous.is(Mark::Bar) => false,
            _ => is_on_own_line || self.width_until(index, ends_phrase) > room,
        }
    }

    /// Whether the alternative before or after this `|` has a name or an action.
    fn is_beside_tail(&self, index: usize) -> bool {
        let is_within = |piece: &&Piece| !piece.is(Mark::Bar);
        let before = self.pieces[..index].iter().rev().take_while(is_within);
        before.chain(self.pieces[index + 1..].iter().take_while(is_within)).any(Piece::begins_tail)
    }

    /// Of the piece at `index`, and those after it up to one that passes the test.
    fn width_until(&self, index: usize, is_end: fn(&Piece) -> bool) -> usize {
        let length =
            1 + self.pieces[index + 1..].iter().take_while(|&piece| !is_end(piece)).count();
        width(&self.pieces[index..index + length])
    }

    fn indent(&self, index: usize) -> usize {
        let piece = &self.pieces[index];
        let is_structure =
            piece.is(Mark::Defines) || piece.is(Mark::Bar) || piece.is(Mark::Semicolon);
        let steps = match self.form {
            _ if index == 0 || piece.begins == Some(Part::AfterAttribute) => 0,
            Form::List => 1,
            _ if is_structure => 1,
            _ => 2,
        };
        self.margin + steps * STEP
    }
}

fn ends_alternative(piece: &Piece) -> bool {
    piece.is(Mark::Bar) || piece.is(Mark::Semicolon) || piece.is_comment()
}

fn ends_phrase(piece: &Piece) -> bool {
    piece.spaces > 0 || piece.is(Mark::Semicolon)
}
