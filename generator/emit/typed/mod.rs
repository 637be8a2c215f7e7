//! Writes the typed views, the visitor and the actions.

use super::names::Names;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::typed::Types;

pub(crate) fn render(_: &Grammar, _: &Types, _: &Names) -> Result<String, Diagnostic> {
    Ok(String::new())
}
