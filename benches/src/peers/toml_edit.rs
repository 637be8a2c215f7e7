//! TOML on toml_edit, to the document that borrows its source. It decodes values and checks keys.

use toml_edit::visit::{Visit, visit_array, visit_inline_table};
use toml_edit::{Array, Document, InlineTable};

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;

pub fn row(input: Input) -> Row {
    Row::new("toml_edit", input, Document::parse, |_, document| {
        let mut things = Things(Vec::new());
        things.visit_table(document?.as_table());
        Ok(Census::of(&census::TOML, things.0))
    })
}

struct Things(Vec<&'static str>);

impl Visit<'_> for Things {
    fn visit_array(&mut self, array: &Array) {
        self.0.push("array");
        visit_array(self, array);
    }

    fn visit_inline_table(&mut self, table: &InlineTable) {
        if !table.is_dotted() {
            self.0.push("inline table");
        }
        visit_inline_table(self, table);
    }
}
