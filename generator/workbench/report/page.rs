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
    /// Or else why they are left out.
    analysis: Result<Analysis<'a>, String>,
}

/// The sections that show sets.
struct Analysis<'a> {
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
    let analysis = plain.check_size().map_err(|excess| excess.message).map(|()| Analysis {
        sets: SetsSection::new(plain),
        table: TableSection::new(subject, plain),
        rewritten: RewrittenSection::new(plain.grammar),
    });
    let stepper = traced.map(StepperSection::new);
    Page { title, stepper, rules: RulesSection::new(plain), analysis }.to_string()
}
