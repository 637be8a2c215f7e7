//! Puts the sections together, in templates/workbench/report.html.

use askama::Template;

use super::{RulesSection, SetsSection, StepperSection, TableSection};
use crate::grammar::Grammar;
use crate::workbench::plain::Plain;
use crate::workbench::rewrite::rewrite;
use crate::workbench::subject::Subject;
use crate::workbench::trace::Traced;

const STYLE: &str = include_str!("../../../templates/workbench/report.css");
const SCRIPT: &str = include_str!("../../../templates/workbench/stepper.js");

#[derive(Template)]
#[template(path = "workbench/report.html")]
struct Page<'a> {
    title: &'a str,
    stepper: Option<StepperSection>,
    rules: RulesSection<'a>,
    sets: SetsSection,
    table: TableSection<'a>,
    /// Or why the rewrite gave up.
    rewritten: Result<Rewrite, String>,
}

struct Rewrite {
    titles: Vec<String>,
    grammar: String,
}

/// `title` is also what the page's messages call the grammar.
pub(crate) fn page(
    title: &str,
    subject: &Subject,
    plain: &Plain,
    traced: Option<&Traced>,
) -> String {
    let page = Page {
        title,
        stepper: traced.map(StepperSection::new),
        rules: RulesSection::new(plain),
        sets: SetsSection::new(plain),
        table: TableSection::new(subject, plain),
        rewritten: rewritten(plain.grammar),
    };
    page.to_string()
}

fn rewritten(grammar: &Grammar) -> Result<Rewrite, String> {
    let rewritten = rewrite(grammar).map_err(|error| error.message)?;
    let titles = rewritten.changes.iter().map(|change| change.title.clone()).collect();
    Ok(Rewrite { titles, grammar: rewritten.show(grammar) })
}
