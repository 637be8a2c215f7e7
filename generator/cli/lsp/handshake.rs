//! What the server and the editor tell each other at the start.

use std::path::PathBuf;

use lsp_server::Request;
use lsp_types::{LspNotificationMethod, LspRequestMethod, TextDocumentSyncKind};
use serde_json::{Value, json};

use super::{highlighting, uris};

/// The files that a grammar can import.
const WATCHED: &str = "**/*.{ll1,g4}";

/// The answer to `initialize`.
pub(super) fn introduction() -> Value {
    let capabilities = json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::Full, "save": true },
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        "codeActionProvider": true,
        "completionProvider": { "triggerCharacters": ["@"] },
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "semanticTokensProvider": { "legend": highlighting::legend(), "full": true },
    });
    let about = json!({ "name": "ellone", "version": env!("CARGO_PKG_VERSION") });
    json!({ "capabilities": capabilities, "serverInfo": about })
}

/// Those of the editor's workspace. Older editors give only a root.
pub(super) fn folders(parameters: &Value) -> Vec<PathBuf> {
    let listed = parameters["workspaceFolders"].as_array().into_iter().flatten();
    let uris = listed.map(|folder| &folder["uri"]).chain([&parameters["rootUri"]]);
    uris.filter_map(Value::as_str).map(|uri| uris::place(uri).path).collect()
}

/// Asks the editor to tell of changes on the disk, if it can.
pub(super) fn watch_request(parameters: &Value) -> Option<Request> {
    let watching = &parameters["capabilities"]["workspace"]["didChangeWatchedFiles"];
    let registration = json!({
        "id": "grammars",
        "method": LspNotificationMethod::WorkspaceDidChangeWatchedFiles.as_str(),
        "registerOptions": { "watchers": [{ "globPattern": WATCHED }] },
    });
    let method = LspRequestMethod::ClientRegisterCapability.to_string();
    let request = Request::new(0.into(), method, json!({ "registrations": [registration] }));
    (watching["dynamicRegistration"] == true).then_some(request)
}
