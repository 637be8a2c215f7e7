//! Puts the sections together, in templates/workbench/report.html.

use askama::Template;

use super::{RewrittenSection, RulesSection, SetsSection, StepperSection, TableSection};
use crate::workbench::plain::Plain;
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
    rewritten: RewrittenSection,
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
        rewritten: RewrittenSection::new(plain.grammar),
    };
    page.to_string()
}
