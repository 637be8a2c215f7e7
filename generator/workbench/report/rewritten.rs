//! The section of the grammar as a course rewrites it.

use askama::Template;

use crate::grammar::Grammar;
use crate::workbench::rewrite::rewrite;

#[derive(Template)]
#[template(path = "workbench/rewritten.html")]
pub(crate) struct RewrittenSection {
    /// Or why the rewrite gave up.
    rewritten: Result<Rewrite, String>,
}

struct Rewrite {
    titles: Vec<String>,
    grammar: String,
}

impl RewrittenSection {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let rewritten = rewrite(grammar).map_err(|error| error.message).map(|rewritten| Rewrite {
            titles: rewritten.changes.iter().map(|change| change.title.clone()).collect(),
            grammar: rewritten.show(grammar),
        });
        Self { rewritten }
    }
}
