//! Shows the syntax errors of a Lua text through ariadne.
//!
//! ```text
//! echo 'print("a", (1 + 2)' | cargo run --bin report -p ellone-examples
//! ```

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use lua::SyntaxError;

fn main() -> io::Result<ExitCode> {
    let source = io::read_to_string(io::stdin())?;
    let (_, errors) = lua::parse_resilient(&source);
    for error in &errors {
        show(error, &source, io::stderr().is_terminal(), io::stderr())?;
    }
    Ok(if errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn show(error: &SyntaxError, source: &str, has_color: bool, out: impl Write) -> io::Result<()> {
    // Ellone's spans count bytes, and ariadne's count characters unless it is told.
    let config = Config::new().with_index_type(IndexType::Byte).with_color(has_color);
    let mut report = Report::build(ReportKind::Error, error.span())
        .with_config(config)
        .with_message(error.message())
        .with_label(Label::new(error.span()).with_message("here"));
    if let Some(opener) = error.opener() {
        report.add_label(Label::new(opener).with_message("its partner"));
    }
    for (range, text) in error.edits() {
        report.add_help(match (&source[range.clone()], text.trim()) {
            ("", new) => format!("insert `{new}`"),
            (old, "") => format!("remove `{old}`"),
            (old, new) => format!("replace `{old}` with `{new}`"),
        });
    }
    report.finish().write(Source::from(source), out)
}

#[test]
fn a_report_has_the_place_the_opener_and_the_fix() {
    let source = "print('é', (1 + 2)\n";
    let mut out = Vec::new();
    show(&lua::parse_resilient(source).1[0], source, false, &mut out).unwrap();
    let out = String::from_utf8(out).unwrap();
    for part in ["missing `)`", ":1:19", "its partner", "insert `)`"] {
        assert!(out.contains(part), "{part} is not in:\n{out}");
    }
}
