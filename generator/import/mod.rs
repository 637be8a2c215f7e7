//! Writes an ANTLR grammar as an `.ll1` file, in the order of its sources and with their comments.
//!
//! The reader has already said what the grammar means in the terms of that notation. `declarations`
//! spells each of them, `comments` finds each comment its place, and `layout` makes the lines.

mod comments;
mod declarations;
mod expressions;
mod layout;

use std::collections::BTreeSet;

use self::comments::Comments;
use self::declarations::Declaration;
use crate::diagnostic::{Diagnostic, Sources};
use crate::grammar::{ForeignCode, printable};
use crate::read::File;
use crate::read::antlr::{self, Translation};

const ORDER: &str = "\
// As in ANTLR, the earlier alternative wins, and so does the earlier token.
ordered;
ordered tokens;
";

/// Warns if there are hooks for the author to write.
pub(crate) fn import(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
    let Translation { file, comments, headers } = antlr::translate(sources, diagnostics)?;
    if let Some(first) = file.foreign_code.first() {
        let warning =
            Diagnostic::warning("the grammar holds code, for which you have to write hooks");
        let help = "`ellone hooks` writes the file to start from, for either form of the grammar";
        diagnostics.push(warning.at(first.code.span).help(help));
    }

    let mut declarations = declarations::of(&file);
    sort(&mut declarations, sources, &headers);
    let Comments { preface, afterword } =
        comments::attach(comments, sources, headers[0], &mut declarations);

    let mut paragraphs = vec![layout::comments(&preface), ORDER.to_owned()];
    paragraphs.push(list_of_hooks(&file.foreign_code));
    paragraphs.push(body(&file, &declarations));
    paragraphs.push(layout::comments(&afterword));

    let paragraphs = paragraphs.iter().map(|paragraph| paragraph.trim_matches('\n'));
    let paragraphs = Vec::from_iter(paragraphs.filter(|paragraph| !paragraph.is_empty()));
    Some(paragraphs.join("\n\n") + "\n")
}

/// The start rule stays first. Files come in the order in which their tokens win.
fn sort(declarations: &mut [Declaration], sources: &Sources, headers: &[usize]) {
    let files = Vec::from_iter(headers.iter().map(|&header| sources.index_at(header)));
    let place = |declaration: &Declaration| {
        let offset = declaration.origin?;
        Some((files.iter().position(|&file| file == sources.index_at(offset)), offset))
    };
    if let Some((_, others)) = declarations.split_first_mut() {
        others.sort_by_cached_key(|declaration| (declaration.origin.is_none(), place(declaration)));
    }
}

/// A mode's block stands where its first token did.
fn body(file: &File, declarations: &[Declaration]) -> String {
    let mut page = layout::Page::default();
    let mut written_modes = BTreeSet::new();
    for declaration in declarations {
        match declaration.mode {
            None => page.add(declaration),
            Some(mode) if written_modes.insert(mode) => {
                let members = declarations.iter().filter(|other| other.mode == Some(mode));
                page.add_mode(&file.modes[mode].name.text, members);
            }
            Some(_) => {}
        }
    }
    page.into_text()
}

/// A comment, so that the file keeps what each hook stands for.
fn list_of_hooks(foreign_code: &[ForeignCode]) -> String {
    let mut seen = BTreeSet::new();
    let mut list = String::new();
    for ForeignCode { hook, code } in foreign_code.iter().filter(|it| seen.insert(&it.hook)) {
        let words = Vec::from_iter(code.text.split_whitespace());
        list += &format!("//   {hook}: {}\n", printable(&words.join(" ")));
    }
    if list.is_empty() { list } else { format!("// The hooks stand for this code:\n{list}") }
}
