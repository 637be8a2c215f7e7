//! Standard output and standard error. Neither panics when its reader has gone.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

use anstream::{AutoStream, ColorChoice};

use super::Failure;

/// Large enough that a big tree costs few system calls.
const BUFFER_BYTES: usize = 1 << 16;

/// Writes all of a command's output.
pub(super) fn print(output: impl Display) -> Result<(), Failure> {
    let mut out = stdout();
    write!(out, "{output}")?;
    Ok(out.flush()?)
}

/// Standard output, byte for byte. Flush it at the end, or an error goes unseen.
pub(crate) fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock())
}

/// On a terminal, unless `NO_COLOR` is set.
pub(super) fn is_stdout_coloured() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

pub(super) fn is_stderr_coloured() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// If standard error cannot be written, there is nowhere to say so.
pub(super) fn to_stderr(text: &str) {
    if !text.is_empty() {
        // An old Windows console needs its colours translated.
        let _ = AutoStream::always(io::stderr().lock()).write_all(text.as_bytes());
    }
}
