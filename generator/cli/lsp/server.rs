//! The server's loop: it takes the editor's messages and the analysts' news in turn.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use crossbeam_channel::{Receiver, select_biased};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument, Exit,
    Notification as _, PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    PrepareRenameRequest, References, Rename, Request as _, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::{InitializeParams, PublishDiagnosticsParams, Uri};

use super::analyses::{Analyses, News};
use super::documents::{Document, Documents};
use super::{answers, highlighting, navigation, uris};

/// What the answers are made from.
pub(super) struct State {
    pub documents: Documents,
    pub analyses: Analyses,
}

/// An error says why the request is refused.
pub(super) type Answer<T> = Result<Option<T>, String>;

pub(super) struct Server {
    connection: Connection,
    news: Receiver<News>,
    state: State,
    /// The files that no analysis has seen as they are now.
    changed: BTreeSet<PathBuf>,
    /// The files for which the editor shows messages.
    marked: BTreeSet<PathBuf>,
    is_shut_down: bool,
}

impl State {
    pub(super) fn document(&self, uri: &Uri) -> Result<Rc<Document>, String> {
        self.documents.get(&uris::path(uri)).ok_or_else(|| format!("{} is not open", uri.as_str()))
    }
}

impl Server {
    pub(super) fn new(connection: Connection, parameters: &InitializeParams) -> Self {
        #[expect(deprecated, reason = "older editors give nothing else")]
        let root = parameters.root_uri.iter();
        let folders = parameters.workspace_folders.iter().flatten().map(|folder| &folder.uri);
        let folders = BTreeSet::from_iter(folders.chain(root).map(uris::path));
        let documents = Documents { folders: Vec::from_iter(folders), ..Documents::default() };

        let (sender, news) = crossbeam_channel::unbounded();
        let state = State { documents, analyses: Analyses::new(sender) };
        Self {
            connection,
            news,
            state,
            changed: BTreeSet::new(),
            marked: BTreeSet::new(),
            is_shut_down: false,
        }
    }

    /// Returns whether the editor has shut it down in order.
    pub(super) fn serve(mut self) -> bool {
        loop {
            select_biased! {
                recv(self.connection.receiver) -> message => match message {
                    Ok(Message::Notification(notification)) if notification.method == Exit::METHOD => break,
                    Ok(Message::Notification(notification)) => drop(self.take_note(notification)),
                    Ok(Message::Request(request)) => self.respond(request),
                    Ok(Message::Response(_)) => {}
                    Err(_) => break,
                },
                recv(self.news) -> news => {
                    if news.is_ok_and(|news| self.state.analyses.learn(news)) {
                        self.publish();
                    }
                },
            }
            if !self.changed.is_empty() {
                self.state
                    .analyses
                    .restart(&self.state.documents, &std::mem::take(&mut self.changed));
                self.publish();
            }
        }
        self.is_shut_down
    }

    /// A notification gets no answer, even if it is wrong.
    fn take_note(
        &mut self,
        Notification { method, params }: Notification,
    ) -> serde_json::Result<()> {
        match method.as_str() {
            DidOpenTextDocument::METHOD => {
                let opened = parameters::<DidOpenTextDocument>(params)?.text_document;
                self.open(Document::new(opened.uri, Some(opened.version), &opened.text));
            }
            DidChangeTextDocument::METHOD => {
                let change = parameters::<DidChangeTextDocument>(params)?;
                if let Some(last) = change.content_changes.last() {
                    let changed = change.text_document;
                    self.open(Document::new(changed.uri, Some(changed.version), &last.text));
                }
            }
            DidCloseTextDocument::METHOD => {
                let path =
                    uris::path(&parameters::<DidCloseTextDocument>(params)?.text_document.uri);
                if let Some(closed) = self.state.documents.open.remove(&path) {
                    self.notify(PublishDiagnosticsParams::new(
                        closed.uri.clone(),
                        Vec::new(),
                        None,
                    ));
                }
                self.marked.remove(&path);
                self.changed.insert(path);
            }
            DidChangeWatchedFiles::METHOD => {
                self.changed.extend(self.state.documents.open.keys().cloned())
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, document: Document) {
        // Even a grammar without messages gets an answer for each version.
        self.marked.insert(document.path.clone());
        self.changed.insert(document.path.clone());
        self.state.documents.open.insert(document.path.clone(), Rc::new(document));
    }

    fn respond(&mut self, request: Request) {
        let state = &self.state;
        let refusal = |code: ErrorCode, reason: &str| {
            Response::new_err(request.id.clone(), code as i32, reason.to_owned())
        };
        let response = match request.method.as_str() {
            _ if self.is_shut_down => refusal(ErrorCode::InvalidRequest, "the server is shut down"),
            Shutdown::METHOD => {
                self.is_shut_down = true;
                Response::new_ok(request.id, ())
            }
            CodeActionRequest::METHOD => {
                answer::<CodeActionRequest>(state, request, answers::quick_fixes)
            }
            Completion::METHOD => answer::<Completion>(state, request, answers::completion),
            DocumentSymbolRequest::METHOD => {
                answer::<DocumentSymbolRequest>(state, request, answers::outline)
            }
            Formatting::METHOD => answer::<Formatting>(state, request, answers::formatting),
            GotoDefinition::METHOD => {
                answer::<GotoDefinition>(state, request, navigation::definition)
            }
            HoverRequest::METHOD => answer::<HoverRequest>(state, request, navigation::hover),
            PrepareRenameRequest::METHOD => {
                answer::<PrepareRenameRequest>(state, request, navigation::prepare_rename)
            }
            References::METHOD => answer::<References>(state, request, navigation::references),
            Rename::METHOD => answer::<Rename>(state, request, navigation::rename),
            SemanticTokensFullRequest::METHOD => {
                answer::<SemanticTokensFullRequest>(state, request, highlighting::tokens)
            }
            _ => refusal(ErrorCode::MethodNotFound, "the server has no such method"),
        };
        self.send(response.into());
    }

    fn publish(&mut self) {
        let State { documents, analyses } = &self.state;
        let mut by_file = analyses.current_messages();
        let marked = std::mem::take(&mut self.marked);
        for path in &marked {
            by_file.entry(path).or_default();
        }
        for (path, messages) in by_file {
            let is_pending = analyses.is_pending(path);
            if is_pending || !messages.is_empty() {
                self.marked.insert(path.to_owned());
            }
            if !is_pending {
                let open = documents.open.get(path);
                let uri = open.map_or_else(|| uris::of(path), |document| document.uri.clone());
                let diagnostics =
                    messages.iter().map(|message| message.diagnostic.clone()).collect();
                self.notify(PublishDiagnosticsParams::new(
                    uri,
                    diagnostics,
                    open.and_then(|document| document.version),
                ));
            }
        }
    }

    fn notify(&self, diagnostics: PublishDiagnosticsParams) {
        self.send(Notification::new(PublishDiagnostics::METHOD.to_owned(), diagnostics).into());
    }

    fn send(&self, message: Message) {
        // If the editor has gone, its input ends too, and with that the loop.
        let _ = self.connection.sender.send(message);
    }
}

fn parameters<N: lsp_types::notification::Notification>(
    value: serde_json::Value,
) -> serde_json::Result<N::Params> {
    serde_json::from_value(value)
}

fn answer<R: lsp_types::request::Request>(
    state: &State,
    Request { id, params, .. }: Request,
    work: fn(&State, R::Params) -> Result<R::Result, String>,
) -> Response {
    match serde_json::from_value(params).map(|parameters| work(state, parameters)) {
        Ok(Ok(result)) => Response::new_ok(id, result),
        Ok(Err(reason)) => Response::new_err(id, ErrorCode::RequestFailed as i32, reason),
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}
