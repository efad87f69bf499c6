//! What the editor and the server tell each other of themselves.

use std::path::PathBuf;

use lsp_server::Request;
use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::request::{RegisterCapability, Request as _};
use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, OneOf, RenameOptions, SemanticTokensFullOptions,
    SemanticTokensOptions, ServerCapabilities, SignatureHelpOptions, TextDocumentSyncKind,
    TextDocumentSyncOptions, TextDocumentSyncSaveOptions, Url, WorkspaceFoldersServerCapabilities,
    WorkspaceServerCapabilities,
};
use serde_json::{Value, json};

use super::abilities::Abilities;
use super::folders::EXTENSION;
use super::tokens;

/// The folders that `initialize` names. Its parameters are read loosely, as one odd field must not stop the server.
pub fn folders(parameters: &Value) -> impl Iterator<Item = PathBuf> {
    let listed = parameters["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
    listed
        .chain([&parameters["rootUri"]])
        .filter_map(|uri| Url::parse(uri.as_str()?).ok()?.to_file_path().ok())
}

/// The request to hear of changes on disk, if the editor takes one.
pub fn watch_request(abilities: &Abilities) -> Option<Request> {
    let options = json!({ "watchers": [{ "globPattern": format!("**/*.{EXTENSION}") }] });
    let registration =
        json!({ "id": "files", "method": DidChangeWatchedFiles::METHOD, "registerOptions": options });
    let parameters = json!({ "registrations": [registration] });
    abilities
        .watching
        .then(|| Request::new("watch".to_owned().into(), RegisterCapability::METHOD.into(), parameters))
}

pub fn introduction(abilities: &Abilities) -> Value {
    json!({ "capabilities": capabilities(abilities), "serverInfo": { "name": "picky", "version": env!("CARGO_PKG_VERSION") } })
}

fn capabilities(abilities: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: tokens::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let fixes =
        CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let rename =
        RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if abilities.prepare_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(tokens.into()),
        code_action_provider: abilities.action_literals.then(|| fixes.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".to_owned()]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec![" ".to_owned()]),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..Default::default()
    }
}
