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
use crate::diagnostic::{Diagnostic, Sources, one_line};
use crate::grammar::Text;
use crate::read::File;
use crate::read::antlr::{self, Obstacle, ObstacleKind, Translation};

const ORDER: &str = "\
// As in ANTLR, the earlier alternative wins, and so does the earlier token.
ordered;
ordered tokens;
";

/// Warns of all the code that is left for the author to write.
pub(crate) fn import(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
    let Translation { file, mut comments, headers, obstacles } =
        antlr::translate(sources, diagnostics)?;
    let mut functions = BTreeSet::new();
    for obstacle in &obstacles {
        comments.extend(reminder(obstacle));
        let is_new = match &obstacle.kind {
            ObstacleKind::ParserPredicate { function } => {
                functions.insert((function.as_str(), one_line(&obstacle.code)))
            }
            ObstacleKind::LexerPredicate | ObstacleKind::SuperClass => true,
        };
        if is_new {
            diagnostics.push(warning(obstacle));
        }
    }
    comments.sort_by_key(|comment| comment.span);

    let mut declarations = declarations::of(&file);
    sort(&mut declarations, sources, &headers);
    let Comments { preface, afterword } =
        comments::attach(comments, sources, headers[0], &mut declarations);

    let mut paragraphs = vec![layout::comments(&preface), ORDER.to_owned()];
    if !functions.is_empty() {
        let mut list = "// Write these functions, each a `fn(Ahead<'_>) -> bool`:\n".to_owned();
        for (function, code) in functions {
            list += &format!("//   {function}, for {{{code}}}?\n");
        }
        paragraphs.push(list);
    }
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

/// A comment, so that the file itself says what it lacks.
fn reminder(Obstacle { kind, code, span }: &Obstacle) -> Option<Text> {
    let code = one_line(code);
    let text = match kind {
        ObstacleKind::ParserPredicate { .. } => return None,
        ObstacleKind::LexerPredicate => format!("// TODO: this lacks the predicate {{{code}}}?"),
        ObstacleKind::SuperClass => format!("// TODO: this grammar lacks the superClass {code}"),
    };
    Some(Text { text, span: *span })
}

fn warning(obstacle: &Obstacle) -> Diagnostic {
    let warning = match &obstacle.kind {
        ObstacleKind::ParserPredicate { function } => Diagnostic::warning(format!(
            "write the function `{function}`"
        ))
        .help("it is a `fn(Ahead<'_>) -> bool`, and a guard calls it in place of this predicate"),
        ObstacleKind::LexerPredicate => Diagnostic::warning(
            "this predicate is left out, so the token may match more than it did",
        )
        .help("say the same with patterns and modes, or bring your own lexer"),
        ObstacleKind::SuperClass => Diagnostic::warning(
            "this `superClass` is left out, with all that it does to the tokens",
        )
        .help("if it makes tokens, say the same with modes or a `layout`, or bring your own lexer"),
    };
    warning.at(obstacle.span)
}
