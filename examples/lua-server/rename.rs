//! Renames a variable, and leaves alone the others that have its name.

use lsp_types::{TextEdit, WorkspaceEdit};
use lua::TokenKind;
use lua::scopes::{Mention, Scopes};

use crate::document::Document;

pub fn edit(document: &Document, cursor: usize, new_name: &str) -> Result<WorkspaceEdit, String> {
    let Scopes { locals, mentions, .. } = Scopes::of(document.tree.root());
    // The cursor may stand right after the name.
    let tokens = [cursor, cursor.saturating_sub(1)].map(|offset| document.tree.token_at(offset));
    let target = mentions.iter().find(|mention| tokens.contains(&Some(mention.name)));
    let target = target.ok_or("there is no variable here")?;

    if target.local.is_some_and(|index| locals[index].is_implied) {
        return Err("`self` cannot be renamed".into());
    }
    if !lua::tokenize(new_name).map(|token| token.kind()).eq([TokenKind::Name]) {
        return Err(format!("`{new_name}` is no name"));
    }
    if mentions.iter().any(|mention| mention.name.text() == new_name) {
        return Err(format!("there is a variable `{new_name}` already"));
    }

    let is_same =
        |it: &&Mention<'_>| it.local == target.local && it.name.text() == target.name.text();
    let edit = |it: &Mention<'_>| TextEdit::new(document.range(it.name.span()), new_name.into());
    let edits = mentions.iter().filter(is_same).map(edit).collect();
    Ok(WorkspaceEdit::new([(document.uri.clone(), edits)].into()))
}
