//! The reader of ANTLR 4's `.g4` files. It says what they mean in the terms of an `.ll1` file, so
//! `ellone import` has only to print the result.
//!
//! `parse` reads each file, and `assemble` joins them. `commands` and `vocabulary` work out what each
//! lexer rule and each literal stands for. Then `tokens` and `rules` write the declarations.

mod assemble;
mod characters;
mod code;
mod commands;
mod comments;
mod errors;
#[rustfmt::skip]
mod generated;
mod parse;
mod regex;
mod rules;
mod spelling;
mod syntax;
mod tokens;
mod unproductive;
mod vocabulary;

use self::assemble::Assembly;
use self::code::Guards;
pub(crate) use self::code::Obstacle;
#[cfg(feature = "unstable")]
pub(crate) use self::code::ObstacleKind;
use self::generated::{Parser, Rule};
use self::vocabulary::Vocabulary;
use super::File;
use crate::diagnostic::{Diagnostic, SourceFile, Sources, has_errors};
use crate::grammar::Notation;
#[cfg(feature = "unstable")]
use crate::{grammar::Text, sorted::sort_by_key};

const EXTENSION: &str = "g4";

/// What `ellone import` prints.
#[cfg(feature = "unstable")]
pub(crate) struct Translation {
    pub file: File,
    /// In the order of the sources. Those that have become docs are left out.
    pub comments: Vec<Text>,
    /// Where the `grammar` line of each file has its name.
    pub headers: Vec<usize>,
    /// The file is as if there were none, but for its guards.
    pub obstacles: Vec<Obstacle>,
}

pub(super) fn read(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<File> {
    let assembly = assemble::assemble(sources, diagnostics)?;
    let (file, obstacles) = file_of(&assembly, sources, diagnostics)?;
    diagnostics.extend(obstacles.iter().map(Obstacle::refusal));
    if obstacles.is_empty() { Some(file) } else { None }
}

/// The names of the files that one file refers to.
pub(super) fn references(text: &str) -> Vec<String> {
    let head = parse::unit(SourceFile { name: "", text, start: 0 }, Rule::head, &mut Vec::new());
    head.as_ref().map(assemble::references).unwrap_or_default()
}

#[cfg(feature = "unstable")]
pub(crate) fn translate(
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Translation> {
    let assembly = assemble::assemble(sources, diagnostics)?;
    let (file, obstacles) = file_of(&assembly, sources, diagnostics)?;
    let mut comments = Vec::from_iter(assembly.units.iter().flat_map(|unit| unit.comments.clone()));
    comments.retain(|comment| !comment.text.is_empty());
    sort_by_key(&mut comments, |comment| comment.span);
    let headers = assembly.units.iter().map(|unit| unit.name.span.start).collect();
    Some(Translation { file, comments, headers, obstacles })
}

fn file_of(
    assembly: &Assembly,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(File, Vec<Obstacle>)> {
    code::warn_of_actions(assembly, diagnostics);
    let effects = commands::effects(assembly, diagnostics);
    let mut vocabulary = Vocabulary::new(assembly, effects, diagnostics);
    let guards = Guards::new(assembly, &mut vocabulary);

    let mut file = File::new(sources, Notation::Antlr);
    file.is_ordered = true;
    file.has_ordered_tokens = true;
    file.rules = rules::translate(assembly, &vocabulary, &guards, diagnostics);
    unproductive::tolerate(&mut file.rules, &mut vocabulary, diagnostics);
    tokens::declare(assembly, &vocabulary, &mut file, diagnostics);

    let obstacles = code::obstacles(assembly, &guards);
    if has_errors(diagnostics) {
        diagnostics.extend(obstacles.iter().map(Obstacle::refusal));
        return None;
    }
    Some((file, obstacles))
}
