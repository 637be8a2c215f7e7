//! The reader of textbook files: `E' -> + T E' | ε`, and what slides, papers and posts make of that.
//!
//! In the plain notation a word with a rule is a nonterminal, and any other is a literal token. Each
//! step of [`read`] looks for one way to depart from that, and judges it by the whole grammar. It
//! reports the choice that it makes, or the doubt that keeps it from one.

mod arrows;
mod bars;
mod definitions;
mod doubts;
mod ebnf;
mod empty;
mod end;
#[rustfmt::skip]
mod generated;
mod glue;
mod heads;
mod latex;
mod plain;
mod remarks;
mod report;
mod rules;
mod runs;
mod spelling;
mod vocabulary;
mod words;

use self::doubts::Context;
use self::heads::Heads;
use self::plain::Plain;
use self::report::Report;
use self::words::Kind;
use super::File;
use crate::diagnostic::{Diagnostic, Sources, has_errors};
use crate::grammar::Notation;

pub(super) fn read(
    source: &Sources,
    is_compact: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    let plain = Plain::new(source);
    let mut report = Report::default();
    if plain.is_latex {
        report.choose("its LaTeX undone");
    }

    // Each production has one line, with nothing else on it.
    let mut lines = words::read(&plain);
    arrows::promote_weak(&mut lines, &mut report);
    let mut lines = arrows::split(lines, &mut report);
    let heads = Heads::new(&lines);
    remarks::remove(&mut lines, &heads, &mut report);
    let mut definitions = definitions::collect(&lines, &heads, &mut report);

    // Each word is one symbol.
    let style = if is_compact {
        glue::split_all(&mut definitions, &mut report)
    } else {
        glue::split(&mut definitions, &heads, &mut report)
    };
    for word in definitions.iter_mut().flat_map(|definition| &mut definition.words) {
        word.kind = heads.rule_of(word).map_or(word.kind, Kind::Rule);
    }

    // Each bare word that is left is a token.
    bars::mark_slashes(&mut definitions, &heads, style, &mut report);
    bars::fill_ellipses(&mut definitions, &mut report);
    ebnf::mark(&mut definitions, &mut report);
    empty::mark(&mut definitions, &mut report);
    let has_end_marker = end::mark(&mut definitions, heads.firsts.len(), &plain);

    let rules = rules::build(&definitions, &heads, &plain);
    let rules = rules.map_err(|error| report.diagnostics.push(error)).ok();
    let rules = rules.filter(|_| !has_errors(&report.diagnostics));
    if rules.is_some() {
        let context = Context { heads: &heads, style, is_latex: plain.is_latex };
        doubts::check(&definitions, &context, &mut report);
        if !report.choices.is_empty() && !definitions.is_empty() {
            diagnostics.push(rules::show(&definitions, &heads, &report.choices));
        }
    }
    for label in report.diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.labels) {
        label.span = plain.origin(label.span);
    }
    diagnostics.append(&mut report.diagnostics);

    let file = File::new(source, Notation::Textbook);
    Some(File { rules: rules?, is_in_doubt: report.is_in_doubt, has_end_marker, ..file })
}

/// How many lines plainly begin with a production.
pub(super) fn count_productions(text: &str) -> usize {
    Plain::new(text).text.lines().filter(|line| words::is_production(line)).count()
}
