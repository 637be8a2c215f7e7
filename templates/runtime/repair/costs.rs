//! What a repair costs. The likelier the mistake that it undoes, the cheaper it is.

/// The text itself shows the mistake: a quote is open, or a sign is that of another language.
pub(crate) const EVIDENT: usize = 2;
/// The indentation shows where a closer is lost.
pub(crate) const PLACED: usize = 3;
/// A common slip, such as a misspelled keyword, or a separator that is lost or stray.
pub(crate) const LIKELY: usize = 4;
/// A block has lost its first line.
pub(crate) const HEADER: usize = 5;
/// Such as `=` for `==`. Many signs look alike, so it does not beat an insertion.
pub(crate) const MISSPELLED_SIGN: usize = 6;

/// Any other edit, so that one slip is likelier than two.
const EDIT: usize = 3;
/// For each token. People leave out more than they add.
const INSERTION: usize = 2;
const DELETION: usize = 4;
/// A wrong token is one slip, so it costs less than a deletion and an insertion.
const REPLACEMENT: usize = 5;
/// A slip is likeliest where it is noticed.
pub(crate) const BEFORE_THE_ERROR: usize = 3;
/// A stray closer is likelier than a lost opener.
pub(crate) const OPENER: usize = 3;
/// The most that a slip of one token costs at the error.
pub(crate) const SLIP: usize = EDIT + REPLACEMENT;
/// For each bracket that is left without a partner, where a trial stops before that shows.
pub(crate) const STRAY_BRACKET: isize = 4;
/// A slip seldom reaches across a `;` into the next statement.
pub(crate) const JOIN: usize = 8;
/// An edit that leads into an error production has mended nothing.
pub(crate) const ERROR_PRODUCTION: usize = 8;

/// To drop lines. They go wrong as a whole, so their tokens count for little.
const STRETCH: usize = 8;
const LINE: usize = 2;
const TOKENS_PER_POINT: usize = 2;

/// A repair that stops at an error which another avoids pays for that error too.
pub(crate) const LATER_ERROR: usize = 16;
/// It pays less if the other only drops that place, since there may be a mistake of its own.
pub(crate) const DROPPED_ERROR: usize = 12;
/// It pays far more if hardly anything parses in between.
pub(crate) const BURST: usize = 200;

/// The cost of an edit for which nothing else speaks.
pub(crate) const fn edit(deleted: usize, inserted: usize) -> usize {
    let replaced = if deleted < inserted { deleted } else { inserted };
    EDIT + REPLACEMENT * replaced
        + INSERTION * (inserted - replaced)
        + DELETION * (deleted - replaced)
}

pub(crate) const fn stretch(lines: usize, tokens: usize) -> usize {
    STRETCH + LINE * lines + tokens / TOKENS_PER_POINT
}
