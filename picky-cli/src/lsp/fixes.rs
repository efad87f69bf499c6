//! Quick fixes: the repairs that reports carry.

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse};
use picky_core::tools::errors;

use super::diagnostics::placed;
use super::workspace::{Workspace, workspace_edit};

/// Offers those of each error on the lines that are asked about.
pub fn quick_fixes(workspace: &Workspace, request: &CodeActionParams) -> Option<CodeActionResponse> {
    let document = workspace.get(&request.text_document.uri)?;
    let is_wanted = |kind: &CodeActionKind| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(kind);
    if !workspace.abilities.action_literals
        || request.context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(is_wanted))
    {
        return None;
    }
    let (sources, error) = errors(&workspace.source(document));
    let mut actions = Vec::new();
    for report in error.iter().flat_map(|error| error.reports()) {
        let Some((uri, diagnostic)) = placed(workspace, document, &sources, report) else { continue };
        let (shown, asked) = (diagnostic.range, request.range);
        if uri != document.uri || shown.end.line < asked.start.line || asked.end.line < shown.start.line {
            continue;
        }
        for repair in &report.repairs {
            let edits = repair
                .edits
                .iter()
                .map(|(span, text)| Some((workspace.locate(document, &sources, *span)?, text.clone())));
            let Some(edits) = edits.collect::<Option<Vec<_>>>() else { continue };
            let action = CodeAction {
                title: repair.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(workspace_edit(edits)),
                ..Default::default()
            };
            actions.push(action.into());
        }
    }
    Some(actions)
}
