//! The server's loop: it takes the editor's messages and the analysts' news in turn.

use std::collections::BTreeSet;
use std::rc::Rc;

use crossbeam_channel::{Receiver, select_biased};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    CodeActionRequest, CompletionRequest, DefinitionRequest, DidChangeTextDocumentParams,
    DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    DocumentFormattingRequest, DocumentSymbolRequest, HoverRequest, LspNotificationMethod as Note,
    LspRequestMethod as Method, PrepareRenameRequest, PublishDiagnosticsParams, ReferencesRequest,
    RenameRequest, SemanticTokensRequest,
    TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument as WholeText, Uri,
    WorkspaceFolder,
};
use serde_json::from_value;

use super::analyses::Analyses;
use super::documents::{Document, Documents};
use super::transport::{Incoming, send};
use super::{answers, handshake, highlighting, navigation, uris};

/// What the answers are made from.
pub(super) struct State {
    pub documents: Documents,
    pub analyses: Analyses,
}

/// An error says why the request is refused.
pub(super) type Answer<T> = Result<Option<T>, String>;

pub(super) struct Server {
    state: State,
    phase: Phase,
    /// It is sent once the editor is ready for requests.
    watch_request: Option<Request>,
    /// The URIs for which the editor shows messages, or waits for some.
    marked: BTreeSet<String>,
}

#[derive(PartialEq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

impl State {
    pub(super) fn document(&self, uri: &Uri) -> Result<Rc<Document>, String> {
        self.documents.by_uri(&uri.0).ok_or_else(|| format!("{uri} is not open"))
    }
}

impl Server {
    /// Returns whether the editor has shut it down in order.
    pub(super) fn serve(editor: &Receiver<Incoming>) -> bool {
        let (sender, news) = crossbeam_channel::unbounded();
        let state = State { documents: Documents::default(), analyses: Analyses::new(sender) };
        let mut server =
            Self { state, phase: Phase::New, watch_request: None, marked: BTreeSet::new() };
        loop {
            select_biased! {
                recv(editor) -> incoming => match incoming {
                    Ok(Ok(Message::Notification(note))) if note.method == Note::Exit.as_str() => break,
                    Ok(Ok(Message::Notification(note))) => drop(server.take_note(note)),
                    Ok(Ok(Message::Request(request))) => send(server.respond(request)),
                    Ok(Ok(Message::Response(_))) => {}
                    Ok(Err(refusal)) => send(refusal),
                    Err(_) => break,
                },
                recv(news) -> news => {
                    if news.is_ok_and(|news| server.state.analyses.learn(news)) {
                        server.publish();
                    }
                },
            }
        }
        server.phase == Phase::ShutDown
    }

    /// A notification gets no answer, even if it is wrong.
    fn take_note(
        &mut self,
        Notification { method, params }: Notification,
    ) -> serde_json::Result<()> {
        match Note::from(method.as_str()) {
            _ if self.phase != Phase::Running => return Ok(()),
            Note::Initialized => self.watch_request.take().into_iter().for_each(send),
            Note::TextDocumentDidOpen => {
                let opened = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                self.open(Document::new(opened.uri.0, Some(opened.version), &opened.text));
            }
            Note::TextDocumentDidChange => {
                let change: DidChangeTextDocumentParams = from_value(params)?;
                if let Some(WholeText(last)) = change.content_changes.last() {
                    let uri = change.text_document.text_document_identifier.uri;
                    self.open(Document::new(uri.0, Some(change.text_document.version), &last.text));
                }
            }
            Note::TextDocumentDidClose => {
                let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.state.documents.open.remove(&uri.0);
                self.marked.remove(&uri.0);
                send_messages(uri.0, None, Vec::new());
            }
            Note::WorkspaceDidChangeWorkspaceFolders => {
                let change = from_value::<DidChangeWorkspaceFoldersParams>(params)?.event;
                let path = |folder: &WorkspaceFolder| uris::place(&folder.uri.0).path;
                let folders = &mut self.state.documents.folders;
                folders.retain(|own| !change.removed.iter().any(|folder| path(folder) == *own));
                folders.extend(change.added.iter().map(path));
            }
            // The analyses see for themselves what has changed on the disk.
            Note::TextDocumentDidSave | Note::WorkspaceDidChangeWatchedFiles => {}
            _ => return Ok(()),
        }
        self.state.analyses.update(&self.state.documents);
        self.publish();
        Ok(())
    }

    fn open(&mut self, document: Document) {
        // Even a grammar without messages gets an answer for each version.
        self.marked.insert(document.uri.clone());
        self.state.documents.open.insert(document.uri.clone(), Rc::new(document));
    }

    fn respond(&mut self, request: Request) -> Response {
        let state = &self.state;
        let refusal = |code: ErrorCode, reason: &str| {
            Response::new_err(request.id.clone(), code as i32, reason.to_owned())
        };
        match Method::from(request.method.as_str()) {
            Method::Initialize if self.phase == Phase::New => {
                self.phase = Phase::Running;
                self.state.documents.folders = handshake::folders(&request.params);
                self.watch_request = handshake::watch_request(&request.params);
                Response::new_ok(request.id, handshake::introduction())
            }
            _ if self.phase == Phase::New => {
                refusal(ErrorCode::ServerNotInitialized, "the server is not initialized")
            }
            _ if self.phase == Phase::ShutDown => {
                refusal(ErrorCode::InvalidRequest, "the server is shut down")
            }
            Method::Shutdown => {
                self.phase = Phase::ShutDown;
                Response::new_ok(request.id, ())
            }
            Method::TextDocumentCodeAction => {
                answer::<CodeActionRequest>(state, request, answers::quick_fixes)
            }
            Method::TextDocumentCompletion => {
                answer::<CompletionRequest>(state, request, answers::completion)
            }
            Method::TextDocumentDocumentSymbol => {
                answer::<DocumentSymbolRequest>(state, request, answers::outline)
            }
            Method::TextDocumentFormatting => {
                answer::<DocumentFormattingRequest>(state, request, answers::formatting)
            }
            Method::TextDocumentDefinition => {
                answer::<DefinitionRequest>(state, request, navigation::definition)
            }
            Method::TextDocumentHover => answer::<HoverRequest>(state, request, navigation::hover),
            Method::TextDocumentPrepareRename => {
                answer::<PrepareRenameRequest>(state, request, navigation::prepare_rename)
            }
            Method::TextDocumentReferences => {
                answer::<ReferencesRequest>(state, request, navigation::references)
            }
            Method::TextDocumentRename => {
                answer::<RenameRequest>(state, request, navigation::rename)
            }
            Method::TextDocumentSemanticTokensFull => {
                answer::<SemanticTokensRequest>(state, request, highlighting::tokens)
            }
            _ => refusal(ErrorCode::MethodNotFound, "the server has no such method"),
        }
    }

    fn publish(&mut self) {
        let State { documents, analyses } = &self.state;
        let mut by_uri = analyses.current_messages();
        let marked = std::mem::take(&mut self.marked);
        for uri in &marked {
            by_uri.entry(uri).or_default();
        }
        for (uri, messages) in by_uri {
            let is_pending = analyses.is_pending(uri);
            if is_pending || !messages.is_empty() {
                self.marked.insert(uri.to_owned());
            }
            if !is_pending {
                let version = documents.open.get(uri).and_then(|document| document.version);
                let diagnostics = messages.iter().map(|message| message.diagnostic.clone());
                send_messages(uri.to_owned(), version, diagnostics.collect());
            }
        }
    }
}

fn send_messages(uri: String, version: Option<i32>, diagnostics: Vec<lsp_types::Diagnostic>) {
    let parameters = PublishDiagnosticsParams { uri: uri.into(), version, diagnostics };
    send(Notification::new(Note::TextDocumentPublishDiagnostics.to_string(), parameters));
}

fn answer<R: lsp_types::Request>(
    state: &State,
    Request { id, params, .. }: Request,
    work: fn(&State, R::Params) -> Result<R::Result, String>,
) -> Response {
    match from_value(params).map(|parameters| work(state, parameters)) {
        Ok(Ok(result)) => Response::new_ok(id, result),
        Ok(Err(reason)) => Response::new_err(id, ErrorCode::RequestFailed as i32, reason),
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}
