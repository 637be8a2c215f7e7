//! A language server for Lua: errors as you type, completion, an outline and rename.
//!
//! `lsp-server` and `lsp-types` speak the protocol over standard input and output. This file hands
//! their messages to the other modules, which hold all that has to do with the parser.

mod completion;
mod document;
mod outline;
mod rename;

use std::collections::HashMap;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{Completion, DocumentSymbolRequest, Rename, Request as _};
use lsp_types::{
    CompletionOptions, CompletionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentSymbolParams, OneOf, PublishDiagnosticsParams, RenameParams,
    ServerCapabilities, TextDocumentIdentifier, TextDocumentSyncKind,
};
use serde_json::{Value, from_value, json};

use document::Document;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(json!(ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        completion_provider: Some(CompletionOptions::default()),
        document_symbol_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }))?;

    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.respond(request).into())?,
            Message::Notification(notification) => match server.take_note(notification) {
                Ok(Some(reply)) => connection.sender.send(reply.into())?,
                Ok(None) => {}
                Err(error) => eprintln!("{error}"),
            },
            Message::Response(_) => {}
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

#[derive(Default)]
struct Server {
    /// By their URIs.
    documents: HashMap<String, Document>,
}

impl Server {
    /// Returns the errors of a document that has changed.
    fn take_note(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<Option<Notification>> {
        let (uri, text) = match method.as_str() {
            DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document } = from_value(params)?;
                (text_document.uri, Some(text_document.text))
            }
            DidChangeTextDocument::METHOD => {
                let mut params: DidChangeTextDocumentParams = from_value(params)?;
                let Some(change) = params.content_changes.pop() else { return Ok(None) };
                (params.text_document.uri, Some(change.text))
            }
            DidCloseTextDocument::METHOD => {
                (from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri, None)
            }
            _ => return Ok(None),
        };
        let document = text.map(|text| Document::new(uri.clone(), &text));
        let diagnostics = document.as_ref().map(Document::diagnostics).unwrap_or_default();
        match document {
            Some(document) => self.documents.insert(uri.to_string(), document),
            None => self.documents.remove(uri.as_str()),
        };
        let params = PublishDiagnosticsParams { uri, diagnostics, version: None };
        Ok(Some(Notification::new(PublishDiagnostics::METHOD.into(), params)))
    }

    fn respond(&self, Request { id, method, params }: Request) -> Response {
        let answer = match method.as_str() {
            Completion::METHOD => self.complete(params),
            DocumentSymbolRequest::METHOD => self.outline(params),
            Rename::METHOD => self.rename(params),
            _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, method),
        };
        match answer {
            Ok(value) => Response::new_ok(id, value),
            Err(error) => Response::new_err(id, ErrorCode::RequestFailed as i32, error.to_string()),
        }
    }

    fn complete(&self, params: Value) -> Result<Value> {
        let place = from_value::<CompletionParams>(params)?.text_document_position;
        let document = self.document(&place.text_document)?;
        Ok(json!(completion::items(&document.tree, document.offset(place.position))))
    }

    fn outline(&self, params: Value) -> Result<Value> {
        let params: DocumentSymbolParams = from_value(params)?;
        Ok(json!(outline::functions(self.document(&params.text_document)?)))
    }

    fn rename(&self, params: Value) -> Result<Value> {
        let RenameParams { text_document_position: place, new_name, .. } = from_value(params)?;
        let document = self.document(&place.text_document)?;
        Ok(json!(rename::edit(document, document.offset(place.position), &new_name)?))
    }

    fn document(&self, identifier: &TextDocumentIdentifier) -> Result<&Document> {
        Ok(self.documents.get(identifier.uri.as_str()).ok_or("the document is not open")?)
    }
}
