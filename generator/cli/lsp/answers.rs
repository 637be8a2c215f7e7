//! The requests about a whole file or a place in it: quick fixes, completion, the outline and formatting.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, CompletionItem,
    CompletionItemKind, CompletionParams, CompletionResponse, DocumentFormattingParams,
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, SymbolKind, TextEdit,
    WorkspaceEdit,
};

use super::documents::Document;
use super::server::{Answer, State};
use crate::diagnostic::{Edit, Span};
use crate::editor::{self, Heading, Occurrence, Suggestion, SuggestionKind};
use crate::format;
use crate::read::words::Kind;

pub(super) fn quick_fixes(
    state: &State,
    parameters: CodeActionParams,
) -> Answer<Vec<CodeActionResponse>> {
    let document = state.document(&parameters.text_document.uri)?;
    let asked = parameters.range;
    let mut actions = Vec::new();
    for message in state.analyses.current_messages().remove(&*document.uri).unwrap_or_default() {
        let marked = message.diagnostic.range;
        // By lines, since a place such as that of a missing `;` is hard to hit.
        let is_near = marked.start.line <= asked.end.line && asked.start.line <= marked.end.line;
        let Some(fix) = message.fix.as_ref().filter(|_| is_near) else { continue };
        actions.push(CodeActionResponse::CodeAction(CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![message.diagnostic.clone()]),
            edit: Some(workspace_edit([(&*document, fix.edits.clone())])),
            ..Default::default()
        }));
    }
    Ok(Some(actions))
}

pub(super) fn workspace_edit<'a>(
    changes: impl IntoIterator<Item = (&'a Document, Vec<TextEdit>)>,
) -> WorkspaceEdit {
    let fitted = |(document, edits): (&Document, Vec<TextEdit>)| {
        (document.uri.clone().into(), edits.iter().map(|edit| document.fitted(edit)).collect())
    };
    WorkspaceEdit { changes: Some(changes.into_iter().map(fitted).collect()), ..Default::default() }
}

pub(super) fn completion(
    state: &State,
    parameters: CompletionParams,
) -> Answer<CompletionResponse> {
    let place = parameters.text_document_position_params;
    let document = state.document(&place.text_document.uri)?;
    if document.index().is_none() {
        return Ok(None);
    }
    let files = state.documents.grammar_of(&document);
    let indices = Vec::from_iter(files.iter().filter_map(|file| file.index()));
    let (suggestions, typed) =
        editor::suggestions(&document.text, &indices, document.offset(place.position));
    let item = |Suggestion { text, kind }| CompletionItem {
        text_edit: Some(document.positions.edit(&Edit::replace(typed, &text)).into()),
        label: text,
        kind: Some(match kind {
            SuggestionKind::Keyword => CompletionItemKind::Keyword,
            SuggestionKind::Name(Kind::Rule) => CompletionItemKind::Function,
            SuggestionKind::Name(Kind::Token | Kind::Fragment) => CompletionItemKind::Constant,
            SuggestionKind::Name(Kind::Mode) => CompletionItemKind::Module,
            SuggestionKind::Name(Kind::Parameter) => CompletionItemKind::Variable,
            SuggestionKind::Name(Kind::Node) => CompletionItemKind::EnumMember,
        }),
        ..Default::default()
    };
    Ok(Some(CompletionResponse::CompletionItemList(suggestions.into_iter().map(item).collect())))
}

pub(super) fn outline(
    state: &State,
    parameters: DocumentSymbolParams,
) -> Answer<DocumentSymbolResponse> {
    let document = state.document(&parameters.text_document.uri)?;
    let Some(index) = document.index() else { return Ok(None) };
    let entry = |Heading { name, kind, span, nodes }| {
        let nodes = nodes.iter().map(|node| symbol(&document, node, Kind::Node, node.span));
        DocumentSymbol { children: Some(nodes.collect()), ..symbol(&document, name, kind, span) }
    };
    Ok(Some(DocumentSymbolResponse::DocumentSymbolList(
        index.outline().into_iter().map(entry).collect(),
    )))
}

#[expect(deprecated, reason = "the field `deprecated` has no default")]
fn symbol(document: &Document, name: &Occurrence, kind: Kind, span: Span) -> DocumentSymbol {
    DocumentSymbol {
        name: name.symbol.name.clone(),
        kind: match kind {
            Kind::Rule => SymbolKind::Function,
            Kind::Token | Kind::Fragment => SymbolKind::Constant,
            Kind::Mode => SymbolKind::Namespace,
            Kind::Parameter => SymbolKind::Variable,
            Kind::Node => SymbolKind::EnumMember,
        },
        range: document.positions.range(span),
        selection_range: document.positions.range(name.span),
        detail: None,
        tags: None,
        deprecated: None,
        children: None,
    }
}

/// A file that has a syntax error stays as it is.
pub(super) fn formatting(
    state: &State,
    parameters: DocumentFormattingParams,
) -> Answer<Vec<TextEdit>> {
    let document = state.document(&parameters.text_document.uri)?;
    let formatted = document.index().and_then(|_| format::format(&document.text).ok());
    let edit = formatted.map(|formatted| changed_lines(&document.text, &formatted));
    Ok(edit.map(|edit| {
        edit.iter().map(|edit| document.fitted(&document.positions.edit(edit))).collect()
    }))
}

/// The lines before and after stay, and with them the editor's marks and cursor.
fn changed_lines(old: &str, new: &str) -> Option<Edit> {
    if old == new {
        return None;
    }
    let start = shared_length(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let kept = shared_length(
        old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()),
    );
    Some(Edit::replace(Span { start, end: old.len() - kept }, &new[start..new.len() - kept]))
}

fn shared_length<'a>(lines: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
    lines.take_while(|(line, other)| line == other).map(|(line, _)| line.len()).sum()
}
