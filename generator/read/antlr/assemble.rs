//! Joins the files of a grammar: the one that was named, its `tokenVocab`, and their imports.

use std::path::Path;

use super::syntax::{Rule, Unit, UnitKind};
use super::{EXTENSION, Rule as Entry, parse};
use crate::diagnostic::{Diagnostic, Sources};
use crate::grammar::Text;
use crate::hash::HashMap;
use crate::read::NO_SUCH_FILE;

/// All that the files declare. Where several define a rule, the importer's is the one that counts.
#[derive(Default)]
pub(super) struct Assembly {
    /// A literal that no lexer rule names is a token of its own.
    pub is_combined: bool,
    pub ignores_case: bool,
    /// Hooks will stand for its code.
    pub has_hooks: bool,
    pub parser_rules: Vec<Rule>,
    pub lexer_rules: Vec<Rule>,
    /// The files, without their rules.
    pub units: Vec<Unit>,
}

/// The names of the files that may hold what a file refers to.
pub(super) fn references(unit: &Unit) -> Vec<String> {
    let vocabulary = unit.vocabulary.iter().filter(|_| unit.kind == UnitKind::Parser);
    let stems = unit.imports.iter().chain(vocabulary).map(stem);
    stems.map(|stem| format!("{stem}.{EXTENSION}")).collect()
}

/// `tokenVocab` may have a folder or a package before the name.
fn stem(reference: &Text) -> &str {
    reference.text.rsplit(['/', '\\', '.']).next().unwrap_or_default()
}

pub(super) fn assemble(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Assembly> {
    let grammars =
        sources.files().filter(|file| sources.hooks().is_none_or(|it| it.start != file.start));
    let units = Vec::from_iter(grammars.map(|file| parse::unit(file, Entry::file, diagnostics)));
    if units.iter().any(Option::is_none) {
        return None;
    }
    let mut files = Files { sources, units, assembly: Assembly::default(), diagnostics };

    let root = files.units[0].take()?;
    let Unit { kind, ignores_case, .. } = root;
    let vocabulary = root.vocabulary.clone();
    if let Some(error) = unusable_root(&root) {
        files.diagnostics.push(error);
        return None;
    }
    files.assembly.is_combined = kind == UnitKind::Combined;
    files.assembly.ignores_case = ignores_case;
    files.add_with_imports(root)?;

    if let (UnitKind::Parser, Some(name)) = (kind, vocabulary) {
        let index = files.find(&name)?;
        let Some(lexer) = files.units[index].take().filter(|unit| unit.kind != UnitKind::Parser)
        else {
            let message = format!("`{}` is not a lexer grammar", name.text);
            files.diagnostics.push(Diagnostic::error(message).at(name.span));
            return None;
        };
        files.assembly.ignores_case = lexer.ignores_case;
        files.add_with_imports(lexer)?;
    }
    Some(files.assembly)
}

fn unusable_root(root: &Unit) -> Option<Diagnostic> {
    if root.kind != UnitKind::Parser || root.vocabulary.is_some() {
        return None;
    }
    let message =
        format!("the parser grammar `{}` does not say which lexer it has", root.name.text);
    let help = "write `options { tokenVocab = MyLexer; }`, or name the grammar that imports it";
    Some(Diagnostic::error(message).at(root.name.span).help(help))
}

struct Files<'a> {
    sources: &'a Sources,
    /// One for each file. It is taken when it joins the assembly.
    units: Vec<Option<Unit>>,
    assembly: Assembly,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Files<'_> {
    /// Depth first, and each file once. Their rules must suit the root, whatever their own file is.
    fn add_with_imports(&mut self, root: Unit) -> Option<()> {
        // The file that defines each rule, by its index in the assembly, and the rule's name there.
        let mut definitions: HashMap<String, (usize, Text)> = HashMap::default();
        let mut pending = Vec::new();
        let kind = root.kind;
        let mut next = Some(root);
        let mut is_whole = true;
        loop {
            if let Some(mut unit) = next.take() {
                for rule in std::mem::take(&mut unit.rules) {
                    self.add_rule(rule, kind, &mut definitions);
                }
                pending.extend(unit.imports.iter().rev().cloned());
                self.assembly.units.push(unit);
            }
            let Some(name) = pending.pop() else { break };
            match self.find(&name) {
                Some(index) => next = self.units[index].take(),
                None => is_whole = false,
            }
        }
        if is_whole { Some(()) } else { None }
    }

    fn add_rule(
        &mut self,
        rule: Rule,
        kind: UnitKind,
        definitions: &mut HashMap<String, (usize, Text)>,
    ) {
        let name = &rule.name;
        let misplaced = match (kind, rule.is_lexical()) {
            (UnitKind::Lexer, false) => Some("a parser rule cannot stand in a lexer grammar"),
            (UnitKind::Parser, true) => Some("a lexer rule cannot stand in a parser grammar"),
            _ => None,
        };
        if let Some(message) = misplaced {
            let note = "the name of a lexer rule begins with a capital letter, and no other does";
            self.diagnostics.push(Diagnostic::error(message).at(name.span).note(note));
        }

        let file = self.assembly.units.len();
        match definitions.get(&name.text) {
            Some((home, first)) if *home == file => {
                let error = Diagnostic::error(format!("`{}` is defined twice", name.text));
                self.diagnostics.push(error.at(name.span).label(first.span, "first defined here"));
            }
            Some(_) => {}
            None => {
                definitions.insert(name.text.clone(), (file, name.clone()));
                let Assembly { parser_rules, lexer_rules, .. } = &mut self.assembly;
                let rules = if rule.is_lexical() { lexer_rules } else { parser_rules };
                rules.push(rule);
            }
        }
    }

    /// The index of the file that a name refers to.
    fn find(&mut self, reference: &Text) -> Option<usize> {
        let stem = stem(reference);
        let has_stem = |name: &str| Path::new(name).file_stem().is_some_and(|own| own == stem);
        let index =
            self.sources.files().take(self.units.len()).position(|file| has_stem(file.name));
        if index.is_none() {
            let message = format!("{NO_SUCH_FILE} `{stem}.{EXTENSION}` beside this grammar");
            let help =
                "copy it into the same folder, or name its folder with `--lib` or `Builder::lib`";
            self.diagnostics.push(Diagnostic::error(message).at(reference.span).help(help));
        }
        index
    }
}
