//! How a compiled parser hands its tree or its tokens to the command. Both hold this file.
//!
//! A reply is a row of numbers and texts. It ends in its own length, since a hook may have printed
//! something before it.

use core::ops::Range;

use super::cursor::Lexed;
use super::locate::locate;
use super::records::{NODE, Records};
use super::token::Lexeme;
use super::{SyntaxError, TokenKind};

const NUMBER_BYTES: usize = size_of::<u64>();

pub(crate) fn of_tree<'e>(
    records: &Records,
    errors: impl ExactSizeIterator<Item = &'e SyntaxError>,
) -> Vec<u8> {
    let mut reply = Writer::default();
    reply.list(records.all.iter().enumerate(), |reply, (index, record)| {
        reply.number(record.tag.into());
        // A node begins at a record, and has no length of its own.
        let start = record.start as usize;
        reply.span(start..if record.is_leaf() { records.end(index) } else { 0 });
        reply.number(record.is_leaf().into());
    });
    reply.list(errors, Writer::error);
    reply.finish()
}

pub(crate) fn of_tokens(source: &str, lexed: &Lexed) -> Vec<u8> {
    let mut reply = Writer::default();
    reply.list(Vec::from_iter(lexed.lexemes(source, 0)).into_iter(), |reply, lexeme| {
        reply.number(lexeme.kind.index());
        reply.span(lexeme.span());
    });
    let mut errors = lexed.errors.clone();
    errors.extend(
        lexed.limit.map(|limit| SyntaxError::new(limit.at..limit.at, limit.message.into())),
    );
    locate(&mut errors, source);
    reply.list(errors.iter(), Writer::error);
    reply.finish()
}

/// What the hooks have printed, and the reply. None if there is no reply.
pub(crate) fn split(output: &[u8]) -> Option<(&[u8], &[u8])> {
    let (rest, length) = output.split_last_chunk()?;
    rest.split_at_checked(rest.len().checked_sub(u64::from_le_bytes(*length) as usize)?)
}

pub(crate) fn tree(reply: &[u8]) -> Option<(Records, Vec<SyntaxError>)> {
    let mut reader = Reader(reply);
    let mut records = Records::default();
    for _ in 0..reader.number()? {
        let (tag, span, is_leaf) = (reader.number()? as u16, reader.span()?, reader.number()? != 0);
        match (is_leaf, span.is_empty()) {
            (false, _) => records.push_node(span.start, tag & !NODE),
            (true, true) => records.push_empty_at(span.start as u32, tag),
            (true, false) => records.push_token(Lexeme::new(
                TokenKind::from_index(tag.into()),
                span.start,
                span.end,
            )),
        }
    }
    Some((records, reader.list(Reader::error)?))
}

pub(crate) fn tokens(reply: &[u8]) -> Option<(Vec<Lexeme>, Vec<SyntaxError>)> {
    let mut reader = Reader(reply);
    let lexemes = reader
        .list(|reader| Some(Lexeme::new(reader.kind()?, reader.number()?, reader.number()?)))?;
    Some((lexemes, reader.list(Reader::error)?))
}

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: usize) {
        self.0.extend((number as u64).to_le_bytes());
    }

    fn span(&mut self, span: Range<usize>) {
        self.number(span.start);
        self.number(span.end);
    }

    fn text(&mut self, text: &str) {
        self.number(text.len());
        self.0.extend(text.as_bytes());
    }

    fn list<T>(&mut self, items: impl ExactSizeIterator<Item = T>, write: impl Fn(&mut Self, T)) {
        self.number(items.len());
        items.for_each(|item| write(self, item));
    }

    fn error(&mut self, error: &SyntaxError) {
        self.span(error.span());
        self.number(error.line);
        self.number(error.column);
        self.text(&error.message);
        self.list(error.expected.iter(), |reply, kind| reply.number(kind.index()));
        self.list(error.edits.iter(), |reply, (span, text)| {
            reply.span(span.clone());
            reply.text(text);
        });
        self.list(error.opener().into_iter(), Self::span);
    }

    fn finish(mut self) -> Vec<u8> {
        self.number(self.0.len());
        self.0
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn number(&mut self) -> Option<usize> {
        let (bytes, rest) = self.0.split_first_chunk::<NUMBER_BYTES>()?;
        self.0 = rest;
        Some(u64::from_le_bytes(*bytes) as usize)
    }

    fn kind(&mut self) -> Option<TokenKind> {
        self.number().map(TokenKind::from_index)
    }

    fn span(&mut self) -> Option<Range<usize>> {
        Some(self.number()?..self.number()?)
    }

    fn text(&mut self) -> Option<String> {
        let length = self.number()?;
        let (bytes, rest) = self.0.split_at_checked(length)?;
        self.0 = rest;
        String::from_utf8(bytes.to_vec()).ok()
    }

    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| read(self)).collect()
    }

    fn error(&mut self) -> Option<SyntaxError> {
        Some(SyntaxError {
            span: self.span()?,
            line: self.number()?,
            column: self.number()?,
            message: self.text()?,
            expected: self.list(Self::kind)?,
            edits: self.list(|reader| Some((reader.span()?, reader.text()?)))?,
            opener: self.list(Self::span)?.pop(),
        })
    }
}
