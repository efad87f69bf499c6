//! References and rename, over the open documents and the files of the editor's folders.

use std::convert::Infallible;

use lsp_types::{
    Location, PrepareRenameResponse, ReferenceParams, RenameParams, TextDocumentPositionParams, WorkspaceEdit,
};
use picky_core::tools::{self, Refusal, Subject};

use super::workspace::{Document, Workspace, workspace_edit};

fn subject<'a>(workspace: &'a Workspace, at: &TextDocumentPositionParams) -> Option<(&'a Document, Subject)> {
    let (document, offset) = workspace.cursor(at)?;
    Some((document, workspace.analyse(document, |analysis| analysis.subject(offset))?))
}

/// Gathers locations from each program that could name the subject, or that holds `rival`. Each is given once.
fn search<E>(
    workspace: &Workspace,
    (document, subject): &(&Document, Subject),
    rival: Option<&str>,
    mut find: impl FnMut(&Document) -> Result<Vec<Location>, E>,
) -> Result<Vec<Location>, E> {
    let mut found = find(document)?;
    if !subject.is_local {
        let words: Vec<&str> = rival.into_iter().chain([subject.name.as_str()]).collect();
        let closed = workspace.closed_documents(document, &words);
        for other in workspace.documents().filter(|it| it.uri != document.uri).chain(&closed) {
            found.extend(find(other)?);
        }
    }
    found.sort_by(|left, right| (&left.uri, left.range.start).cmp(&(&right.uri, right.range.start)));
    found.dedup();
    Ok(found)
}

pub fn references(workspace: &Workspace, request: &ReferenceParams) -> Option<Vec<Location>> {
    let target = subject(workspace, &request.text_document_position)?;
    let Ok(found) = search::<Infallible>(workspace, &target, None, |root| {
        Ok(workspace.analyse(root, |analysis| {
            let all = analysis.references(&target.1).into_iter();
            let wanted = all.filter(|it| request.context.include_declaration || !it.is_declaration);
            wanted.filter_map(|it| workspace.locate(root, &analysis.sources, it.span)).collect()
        }))
    });
    Some(found)
}

pub fn prepare_rename(
    workspace: &Workspace,
    at: &TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>, Refusal> {
    let Some((document, subject)) = subject(workspace, at) else { return Ok(None) };
    subject.check_renameable()?;
    let range = document.text().range(subject.span);
    Ok(Some(PrepareRenameResponse::RangeWithPlaceholder { range, placeholder: subject.name }))
}

pub fn rename(workspace: &Workspace, request: &RenameParams) -> Result<Option<WorkspaceEdit>, Refusal> {
    let Some(target) = subject(workspace, &request.text_document_position) else { return Ok(None) };
    let name = &request.new_name;
    let found = search(workspace, &target, Some(name), |root| {
        let (sources, spans) = tools::rename(&workspace.traced(root), &target.1, name)?;
        Ok(spans.into_iter().filter_map(|span| workspace.locate(root, &sources, span)).collect())
    })?;
    Ok(Some(workspace_edit(found.into_iter().map(|location| (location, name.clone())))))
}
