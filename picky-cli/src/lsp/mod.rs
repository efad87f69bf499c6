//! `picky lsp`. Checking is quick, so each question is answered from a fresh analysis.

mod diagnostics;
mod position;
mod requests;
mod workspace;

use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument,
    DidSaveTextDocument, Exit as ExitNotice, Notification as Notice, PublishDiagnostics,
};
use lsp_types::request::{
    Completion, Formatting, GotoDefinition, HoverRequest, Request as Question, Shutdown,
};
use lsp_types::{
    CompletionOptions, OneOf, ServerCapabilities, TextDocumentSyncKind, TextDocumentSyncOptions,
    TextDocumentSyncSaveOptions,
};
use serde_json::json;

use self::diagnostics::Published;
use self::workspace::Workspace;
use crate::exit::Exit;

pub fn serve() -> Result<(), Exit> {
    let (connection, threads) = Connection::stdio();
    let ending = converse(&connection);
    drop(connection);
    let failed = |error: &dyn Error| Exit::Usage(format!("the language server stopped: {error}"));
    // The reading thread ends only with its input or after `exit`, so it is not awaited after an error.
    let ending = ending.map_err(|error| failed(&*error))?;
    threads.join().map_err(|error| failed(&error))?;
    match ending {
        Ending::ShutDown => Ok(()),
        Ending::Abandoned => Err(Exit::Reported(Exit::PROGRAM)),
    }
}

enum Ending {
    ShutDown,
    /// The client left without `shutdown`, for which the protocol asks status 1.
    Abandoned,
}

fn converse(connection: &Connection) -> Result<Ending, Box<dyn Error>> {
    let (id, _) = connection.initialize_start()?;
    let info = json!({ "name": "picky", "version": env!("CARGO_PKG_VERSION") });
    connection.initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": info }))?;
    let (mut workspace, mut published) = (Workspace::default(), Published::default());
    let (mut is_stale, mut ending) = (false, Ending::Abandoned);
    for message in &connection.receiver {
        // A burst of edits is checked once, but before any later question is answered.
        let question = match message {
            Message::Notification(notice) if notice.method == ExitNotice::METHOD => break,
            Message::Notification(notice) => {
                is_stale |= note(&mut workspace, notice).is_some();
                None
            }
            Message::Request(request) => Some(request),
            Message::Response(_) => None,
        };
        if is_stale && (question.is_some() || connection.receiver.is_empty()) {
            is_stale = false;
            for update in published.refresh(&workspace) {
                connection
                    .sender
                    .send(Notification::new(PublishDiagnostics::METHOD.into(), update).into())?;
            }
        }
        let Some(request) = question else { continue };
        let response = match ending {
            Ending::ShutDown => refuse(request, ErrorCode::InvalidRequest, "the server has shut down"),
            Ending::Abandoned if request.method == Shutdown::METHOD => {
                ending = Ending::ShutDown;
                Response::new_ok(request.id, ())
            }
            Ending::Abandoned => answer(&workspace, request),
        };
        connection.sender.send(response.into())?;
    }
    Ok(ending)
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".to_owned()]),
            ..Default::default()
        }),
        ..Default::default()
    }
}

/// Returns `None` if the notification changes nothing. A malformed one cannot be answered, so it is passed over.
fn note(workspace: &mut Workspace, notice: Notification) -> Option<()> {
    fn parameters<N: Notice>(notice: Notification) -> Option<N::Params> {
        serde_json::from_value(notice.params).ok()
    }
    match notice.method.as_str() {
        DidOpenTextDocument::METHOD => {
            let document = parameters::<DidOpenTextDocument>(notice)?.text_document;
            workspace.set(document.uri, document.version, &document.text);
        }
        DidChangeTextDocument::METHOD => {
            let change = parameters::<DidChangeTextDocument>(notice)?;
            let text = &change.content_changes.last()?.text;
            workspace.set(change.text_document.uri, change.text_document.version, text);
        }
        DidCloseTextDocument::METHOD => {
            workspace.close(&parameters::<DidCloseTextDocument>(notice)?.text_document.uri);
        }
        DidSaveTextDocument::METHOD | DidChangeWatchedFiles::METHOD => {}
        _ => return None,
    }
    Some(())
}

fn answer(workspace: &Workspace, request: Request) -> Response {
    match request.method.as_str() {
        HoverRequest::METHOD => respond::<HoverRequest>(request, |it| requests::hover(workspace, &it)),
        GotoDefinition::METHOD => {
            respond::<GotoDefinition>(request, |it| requests::definition(workspace, &it))
        }
        Completion::METHOD => respond::<Completion>(request, |it| requests::completion(workspace, &it)),
        Formatting::METHOD => respond::<Formatting>(request, |it| requests::formatting(workspace, &it)),
        _ => refuse(request, ErrorCode::MethodNotFound, "this is not supported"),
    }
}

fn respond<Q: Question>(mut request: Request, handle: impl FnOnce(Q::Params) -> Q::Result) -> Response {
    match serde_json::from_value(request.params.take()) {
        Ok(parameters) => Response::new_ok(request.id, handle(parameters)),
        Err(error) => refuse(request, ErrorCode::InvalidParams, &error.to_string()),
    }
}

fn refuse(request: Request, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(request.id, code as i32, format!("{}: {reason}", request.method))
}
