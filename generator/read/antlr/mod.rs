//! The reader of ANTLR 4's `.g4` files. It says what they mean in the terms of an `.ll1` file, so
//! `ellone import` has only to print the result.
//!
//! `parse` reads each file, `assemble` joins them, `code` names their hooks, and `implied` adds the
//! rules that ANTLR does without. `commands` and `vocabulary` work out what each lexer rule and each
//! literal stands for. Then `tokens` and `rules` write the declarations.

mod assemble;
mod characters;
mod code;
mod commands;
mod comments;
mod demands;
mod errors;
#[rustfmt::skip]
mod generated;
mod hook_names;
mod implied;
mod parse;
mod properties;
mod regex;
mod rules;
mod spelling;
mod syntax;
mod token_actions;
mod tokens;
mod unproductive;
mod vocabulary;

use self::assemble::Assembly;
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
}

pub(super) fn read(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<File> {
    let mut assembly = assemble::assemble(sources, diagnostics)?;
    assembly.has_hooks = sources.hooks().is_some();
    file_of(&mut assembly, sources, diagnostics)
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
    let mut assembly = Assembly { has_hooks: true, ..assemble::assemble(sources, diagnostics)? };
    let file = file_of(&mut assembly, sources, diagnostics)?;
    let mut comments = Vec::from_iter(assembly.units.iter().flat_map(|unit| unit.comments.clone()));
    comments.retain(|comment| !comment.text.is_empty());
    sort_by_key(&mut comments, |comment| comment.span);
    let headers = assembly.units.iter().map(|unit| unit.name.span.start).collect();
    Some(Translation { file, comments, headers })
}

fn file_of(
    assembly: &mut Assembly,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    let foreign_code = code::bind(assembly, diagnostics);
    implied::add_mode_after_end(assembly);
    let effects = commands::effects(assembly, diagnostics);
    implied::add_start_rule(assembly, &effects);
    let mut vocabulary = Vocabulary::new(assembly, effects, diagnostics);

    let mut file = File::new(sources, Notation::Antlr);
    file.foreign_code = foreign_code;
    file.is_ordered = true;
    file.has_ordered_tokens = true;
    file.rules = rules::translate(assembly, &vocabulary, diagnostics);
    unproductive::tolerate(&mut file.rules, &mut vocabulary, diagnostics);
    tokens::declare(assembly, &vocabulary, &mut file, diagnostics);

    if has_errors(diagnostics) { None } else { Some(file) }
}
