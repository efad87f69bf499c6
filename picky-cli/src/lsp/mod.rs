//! `picky lsp`. Checking is quick, so each question is answered from a fresh analysis.

mod diagnostics;
mod fixes;
mod folders;
mod handshake;
mod position;
mod references;
mod requests;
mod tokens;
mod workspace;

use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidChangeWorkspaceFolders, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Exit as ExitNotice, Initialized, Notification as Notice,
    PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    Initialize, PrepareRenameRequest, References, Rename, Request as Question, SemanticTokensFullRequest,
    Shutdown, SignatureHelpRequest,
};
use picky_core::tools::Refusal;
use serde_json::Value;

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

/// Answers `initialize`, and returns its parameters, unless the client leaves first.
fn greet(connection: &Connection) -> Result<Option<Value>, Box<dyn Error>> {
    for message in &connection.receiver {
        match message {
            Message::Request(request) if request.method == Initialize::METHOD => {
                connection.sender.send(Response::new_ok(request.id, handshake::introduction()).into())?;
                return Ok(Some(request.params));
            }
            Message::Request(request) => {
                let response = refuse(request, ErrorCode::ServerNotInitialized, "`initialize` comes first");
                connection.sender.send(response.into())?;
            }
            Message::Notification(notice) if notice.method == ExitNotice::METHOD => break,
            Message::Notification(_) | Message::Response(_) => {}
        }
    }
    Ok(None)
}

fn converse(connection: &Connection) -> Result<Ending, Box<dyn Error>> {
    let Some(client) = greet(connection)? else { return Ok(Ending::Abandoned) };
    let (mut workspace, mut published) = (Workspace::default(), Published::default());
    workspace.folders.extend(handshake::folders(&client));
    let mut watch_request = handshake::watch_request(&client);
    let (mut is_stale, mut ending) = (false, Ending::Abandoned);
    for message in &connection.receiver {
        // A burst of edits is checked once, but before any later question is answered.
        let question = match message {
            Message::Notification(notice) if notice.method == ExitNotice::METHOD => break,
            Message::Notification(notice) => {
                if let Some(request) = watch_request.take_if(|_| notice.method == Initialized::METHOD) {
                    connection.sender.send(request.into())?;
                }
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
        DidChangeWorkspaceFolders::METHOD => {
            let event = parameters::<DidChangeWorkspaceFolders>(notice)?.event;
            workspace
                .folders
                .retain(|known| !event.removed.iter().any(|it| it.uri.to_file_path().as_ref() == Ok(known)));
            workspace.folders.extend(event.added.iter().filter_map(|it| it.uri.to_file_path().ok()));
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
        SignatureHelpRequest::METHOD => {
            respond::<SignatureHelpRequest>(request, |it| requests::signature(workspace, &it))
        }
        DocumentSymbolRequest::METHOD => {
            respond::<DocumentSymbolRequest>(request, |it| requests::symbols(workspace, &it))
        }
        SemanticTokensFullRequest::METHOD => {
            respond::<SemanticTokensFullRequest>(request, |it| tokens::tokens(workspace, &it))
        }
        CodeActionRequest::METHOD => {
            respond::<CodeActionRequest>(request, |it| fixes::quick_fixes(workspace, &it))
        }
        References::METHOD => respond::<References>(request, |it| references::references(workspace, &it)),
        PrepareRenameRequest::METHOD => {
            attempt::<PrepareRenameRequest>(request, |it| references::prepare_rename(workspace, &it))
        }
        Rename::METHOD => attempt::<Rename>(request, |it| references::rename(workspace, &it)),
        _ => refuse(request, ErrorCode::MethodNotFound, "this is not supported"),
    }
}

fn respond<Q: Question>(request: Request, handle: impl FnOnce(Q::Params) -> Q::Result) -> Response {
    attempt::<Q>(request, |parameters| Ok(handle(parameters)))
}

/// Editors show the words of a refusal to the user.
fn attempt<Q: Question>(
    mut request: Request,
    handle: impl FnOnce(Q::Params) -> Result<Q::Result, Refusal>,
) -> Response {
    match serde_json::from_value(request.params.take()).map(handle) {
        Ok(Ok(result)) => Response::new_ok(request.id, result),
        Ok(Err(refusal)) => {
            Response::new_err(request.id, ErrorCode::RequestFailed as i32, refusal.to_string())
        }
        Err(error) => refuse(request, ErrorCode::InvalidParams, &error.to_string()),
    }
}

fn refuse(request: Request, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(request.id, code as i32, format!("{}: {reason}", request.method))
}
