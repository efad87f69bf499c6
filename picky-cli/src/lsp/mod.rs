//! `picky lsp`. Checking is quick, so each question is answered from a fresh analysis.

mod abilities;
mod diagnostics;
mod fixes;
mod folders;
mod handshake;
mod position;
mod references;
mod requests;
mod symbols;
mod tokens;
mod transport;
mod workspace;

use std::io;
use std::sync::mpsc::Receiver;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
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

use self::abilities::Abilities;
use self::diagnostics::Published;
use self::transport::{Incoming, send};
use self::workspace::Workspace;
use crate::exit::Exit;

pub fn serve() -> Result<(), Exit> {
    match Server::default().converse(&transport::listen()) {
        Ok(Phase::ShutDown) => Ok(()),
        // The protocol asks for this status if the client leaves without `shutdown`.
        Ok(Phase::Unstarted | Phase::Serving) => Err(Exit::Reported(Exit::PROGRAM)),
        Err(error) => Err(Exit::Usage(format!("the language server stopped: {error}"))),
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Unstarted,
    Serving,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    workspace: Workspace,
    published: Published,
    /// Whether a document has changed since the errors were published.
    is_stale: bool,
    /// It waits for `initialized`.
    watch_request: Option<Request>,
}

impl Server {
    /// Goes on until the client leaves, and gives the phase that it has left in.
    fn converse(mut self, messages: &Receiver<io::Result<Incoming>>) -> io::Result<Phase> {
        loop {
            // A burst of edits is checked once, but before any later question is answered.
            let waiting = messages.try_recv().ok();
            if waiting.as_ref().is_none_or(|message| matches!(message, Ok(Ok(Message::Request(_))))) {
                self.publish()?;
            }
            let Some(message) = waiting.or_else(|| messages.recv().ok()) else { return Ok(self.phase) };
            match message? {
                Ok(Message::Notification(notice)) if notice.method == ExitNotice::METHOD => {
                    return Ok(self.phase);
                }
                Ok(Message::Notification(notice)) if self.phase == Phase::Serving => {
                    self.watch_request
                        .take_if(|_| notice.method == Initialized::METHOD)
                        .map_or(Ok(()), send)?;
                    self.is_stale |= note(&mut self.workspace, notice).is_some();
                }
                Ok(Message::Request(request)) => send(self.response(request))?,
                Ok(Message::Notification(_) | Message::Response(_)) => {}
                Err(refusal) => transport::send_json(&refusal)?,
            }
        }
    }

    fn publish(&mut self) -> io::Result<()> {
        if !std::mem::take(&mut self.is_stale) {
            return Ok(());
        }
        let mut updates = self.published.refresh(&self.workspace).into_iter();
        updates.try_for_each(|update| send(Notification::new(PublishDiagnostics::METHOD.into(), update)))
    }

    fn response(&mut self, request: Request) -> Response {
        match (self.phase, request.method.as_str()) {
            (Phase::Unstarted, Initialize::METHOD) => {
                let abilities = Abilities::of(&request.params["capabilities"]);
                let introduction = handshake::introduction(&abilities);
                (self.phase, self.watch_request) = (Phase::Serving, handshake::watch_request(&abilities));
                self.workspace.abilities = abilities;
                self.workspace.folders.extend(handshake::folders(&request.params));
                Response::new_ok(request.id, introduction)
            }
            (Phase::Unstarted, _) => {
                refuse(request, ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::Serving, Initialize::METHOD) => {
                refuse(request, ErrorCode::InvalidRequest, "it comes only once")
            }
            (Phase::Serving, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Response::new_ok(request.id, ())
            }
            (Phase::Serving, _) => answer(&self.workspace, request),
            (Phase::ShutDown, _) => refuse(request, ErrorCode::InvalidRequest, "the server has shut down"),
        }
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
            respond::<DocumentSymbolRequest>(request, |it| symbols::symbols(workspace, &it))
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
