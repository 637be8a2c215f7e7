//! `ellone lsp`
//!
//! Requests are answered from the words of the files. The passes, which may be slow, run in a child
//! process, which a newer edit kills. So they block nothing, and leave no memory behind.

mod analyses;
mod analyst;
mod answers;
mod documents;
mod highlighting;
mod navigation;
mod positions;
mod server;
mod uris;

use lsp_server::Connection;
use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, HoverProviderCapability, InitializeParams,
    OneOf, RenameOptions, SemanticTokensFullOptions, SemanticTokensOptions, ServerCapabilities,
    TextDocumentSyncKind,
};
use serde_json::json;

use self::server::Server;
use super::Failure;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Be the server's child process
    #[arg(long, hide = true)]
    analyst: bool,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    if args.analyst {
        return analyst::run();
    }
    let (connection, threads) = Connection::stdio();
    let parameters = initialize(&connection).map_err(|error| {
        Failure::Usage(format!("the editor did not initialize the server: {error}"))
    })?;
    let was_shut_down = Server::new(connection, &parameters).serve();
    // After `exit` or the end of the input, the threads end by themselves.
    threads.join()?;
    if was_shut_down { Ok(()) } else { Err(Failure::Reported) }
}

fn initialize(connection: &Connection) -> Result<InitializeParams, Box<dyn std::error::Error>> {
    let (id, parameters) = connection.initialize_start()?;
    let about = json!({ "name": "ellone", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": about }))?;
    // It only tells of the folders, so an odd client loses little.
    Ok(serde_json::from_value(parameters).unwrap_or_default())
}

fn capabilities() -> ServerCapabilities {
    let completion =
        CompletionOptions { trigger_characters: Some(vec!["@".to_owned()]), ..Default::default() };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    let semantic_tokens = SemanticTokensOptions {
        legend: highlighting::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        completion_provider: Some(completion),
        definition_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        semantic_tokens_provider: Some(semantic_tokens.into()),
        ..Default::default()
    }
}
