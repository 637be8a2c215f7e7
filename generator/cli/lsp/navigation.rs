//! The requests about the name under the cursor.

use std::collections::BTreeMap;
use std::rc::Rc;

use lsp_types::{
    Contents, Definition, DefinitionParams, DefinitionResponse, Hover, HoverParams, Location,
    MarkupContent, MarkupKind, PrepareRenameParams, PrepareRenameResult, ReferenceParams,
    RenameParams, TextDocumentPositionParams, WorkspaceEdit,
};

use super::answers::workspace_edit;
use super::documents::Document;
use super::server::{Answer, State};
use crate::diagnostic::{Edit, Span};
use crate::editor::{Namespace, Occurrence, Symbol, check_new_name};
use crate::read::words::Kind;

/// The name under the cursor.
struct Target {
    document: Rc<Document>,
    symbol: Symbol,
    span: Span,
}

/// The files of one grammar.
type Files = Vec<Rc<Document>>;

pub(super) fn definition(
    state: &State,
    parameters: DefinitionParams,
) -> Answer<DefinitionResponse> {
    let Some(target) = Target::at(state, &parameters.text_document_position_params)? else {
        return Ok(None);
    };
    let files = target.defining_files(state);
    let found = target.occurrences(&files).filter(|(_, occurrence)| occurrence.defines.is_some());
    let locations = found.map(|(file, occurrence)| file.location(occurrence.span));
    Ok(Some(Definition::LocationList(locations.collect()).into()))
}

pub(super) fn references(state: &State, parameters: ReferenceParams) -> Answer<Vec<Location>> {
    let Some(target) = Target::at(state, &parameters.text_document_position_params)? else {
        return Ok(None);
    };
    let files = target.all_files(state);
    let is_wanted = |occurrence: &Occurrence| {
        parameters.context.include_declaration || occurrence.defines.is_none()
    };
    let found = target.occurrences(&files).filter(|(_, occurrence)| is_wanted(occurrence));
    Ok(Some(found.map(|(file, occurrence)| file.location(occurrence.span)).collect()))
}

pub(super) fn prepare_rename(
    state: &State,
    parameters: PrepareRenameParams,
) -> Answer<PrepareRenameResult> {
    let target = Target::at(state, &parameters.text_document_position_params)?;
    Ok(target
        .map(|target| PrepareRenameResult::Range(target.document.positions.range(target.span))))
}

pub(super) fn rename(state: &State, parameters: RenameParams) -> Answer<WorkspaceEdit> {
    let target = Target::at(state, &parameters.text_document_position_params)?
        .ok_or("there is no name to rename here")?;
    let files = target.all_files(state);
    target.check_rename(&files, &parameters.new_name)?;

    let edits_in = |file: &Rc<Document>| {
        let found = target.occurrences(std::slice::from_ref(file));
        let edits =
            found.map(|(_, occurrence)| Edit::replace(occurrence.span, &parameters.new_name));
        Vec::from_iter(edits.map(|edit| file.positions.edit(&edit)))
    };
    let changes = files.iter().map(|file| (&**file, edits_in(file)));
    Ok(Some(workspace_edit(changes.filter(|(_, edits)| !edits.is_empty()))))
}

pub(super) fn hover(state: &State, parameters: HoverParams) -> Answer<Hover> {
    let Some(target) = Target::at(state, &parameters.text_document_position_params)? else {
        return Ok(None);
    };
    let files = target.defining_files(state);
    let definition =
        target.occurrences(&files).find(|(_, occurrence)| occurrence.defines.is_some());
    let Some((file, definition)) = definition else { return Ok(None) };
    let Some(index) = file.index() else { return Ok(None) };

    let details = match definition.defines {
        Some(Kind::Rule) => state.analyses.facts(&target.document.uri, &target.symbol.name),
        Some(Kind::Token | Kind::Fragment) => {
            Some(&file.text[index.declaration(definition).range()])
        }
        _ => return Ok(None),
    };
    let mut parts = vec![format!("`{}`", target.symbol.name), index.docs(definition, &file.text)];
    parts.extend(details.map(code_block));
    parts.retain(|part| !part.is_empty());
    let contents = Contents::MarkupContent(MarkupContent {
        kind: MarkupKind::Markdown,
        value: parts.join("\n\n"),
    });
    Ok(Some(Hover { contents, range: Some(target.document.positions.range(target.span)) }))
}

fn code_block(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}

impl Target {
    fn at(state: &State, place: &TextDocumentPositionParams) -> Answer<Self> {
        let document = state.document(&place.text_document.uri)?;
        let found =
            document.index().and_then(|index| index.occurrence_at(document.offset(place.position)));
        Ok(found.map(|found| Self {
            document: document.clone(),
            symbol: found.symbol.clone(),
            span: found.span,
        }))
    }

    fn occurrences<'a>(
        &'a self,
        files: &'a [Rc<Document>],
    ) -> impl Iterator<Item = (&'a Document, &'a Occurrence)> {
        files.iter().flat_map(|file| {
            let own = file.index().into_iter().flat_map(|index| index.occurrences_of(&self.symbol));
            own.map(|occurrence| (&**file, occurrence))
        })
    }

    /// Its file's imports, or its importers too if it is not defined there.
    fn defining_files(&self, state: &State) -> Files {
        let files = state.documents.grammar_of(&self.document);
        let is_defined =
            self.occurrences(&files).any(|(_, occurrence)| occurrence.defines.is_some());
        if is_defined && !self.is_local() { files } else { self.all_files(state) }
    }

    fn is_local(&self) -> bool {
        matches!(self.symbol.namespace, Namespace::Parameter(_))
    }

    /// The files of every grammar in which the name means the same.
    fn all_files(&self, state: &State) -> Files {
        if self.is_local() {
            return vec![self.document.clone()];
        }
        let mut others = state.documents.all_grammars(&self.document);
        let mut files = BTreeMap::from([(self.document.uri.clone(), self.document.clone())]);
        let is_linked = |grammar: &Files, files: &BTreeMap<String, _>| {
            let mut shared = grammar.iter().filter(|file| files.contains_key(&file.uri));
            shared.any(|file| self.occurrences(std::slice::from_ref(file)).next().is_some())
        };
        while let Some(linked) = others.iter().position(|grammar| is_linked(grammar, &files)) {
            files.extend(
                others.swap_remove(linked).into_iter().map(|file| (file.uri.clone(), file)),
            );
        }
        files.into_values().collect()
    }

    fn check_rename(&self, files: &[Rc<Document>], new_name: &str) -> Result<(), String> {
        check_new_name(new_name)?;
        if !self.occurrences(files).any(|(_, occurrence)| occurrence.defines.is_some()) {
            return Err(format!("`{}` is not defined", self.symbol.name));
        }
        for file in files {
            let Some(index) = file.index().filter(|index| !index.has_syntax_error) else {
                return Err(format!(
                    "{} has a syntax error, so a use could be missed",
                    file.place.path.display()
                ));
            };
            let declaration = |occurrence: &Occurrence| index.words[occurrence.word].declaration;
            // A parameter hides a rule, but only in its own declaration.
            let meets = |other: &Occurrence| match (self.symbol.namespace, other.symbol.namespace) {
                (own, other) if own == other => true,
                (Namespace::Grammar, Namespace::Parameter(_))
                | (Namespace::Parameter(_), Namespace::Grammar) => index
                    .occurrences_of(&self.symbol)
                    .any(|own| declaration(own) == declaration(other)),
                _ => false,
            };
            // An undefined name is free, and so a rename can mend its uses.
            let takes_name = |other: &&Occurrence| {
                other.symbol.name == new_name && (other.defines.is_some() || self.is_local())
            };
            if new_name != self.symbol.name
                && index.occurrences.iter().filter(takes_name).any(meets)
            {
                return Err(format!("the name `{new_name}` is taken"));
            }
        }
        Ok(())
    }
}
