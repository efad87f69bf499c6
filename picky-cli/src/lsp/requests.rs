//! Hover, go to definition, completion, signature help and formatting.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, DocumentFormattingParams,
    Documentation, GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverContents, HoverParams,
    MarkupContent, MarkupKind, ParameterInformation, ParameterLabel, Range, SignatureHelp,
    SignatureHelpParams, SignatureInformation, TextEdit,
};
use picky_core::runtime::error::Span;
use picky_core::tools::{NameKind, completions, format, word_start};

use super::abilities::{Abilities, Prose};
use super::position::{Text, width};
use super::workspace::Workspace;

fn documentation(value: String, prose: Prose) -> Option<Documentation> {
    (!value.is_empty()).then_some(match prose {
        Prose::Plain => Documentation::String(value),
        Prose::Markdown => Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value }),
    })
}

pub fn hover(workspace: &Workspace, request: &HoverParams) -> Option<Hover> {
    let (document, offset) = workspace.cursor(&request.text_document_position_params)?;
    let (hover, cost) =
        workspace.analyse(document, |analysis| Some((analysis.hover(offset)?, analysis.cost_at(offset))))?;
    let (kind, signature) = match workspace.abilities.hover {
        Prose::Plain => (MarkupKind::PlainText, hover.signature),
        Prose::Markdown => (MarkupKind::Markdown, format!("```picky\n{}\n```", hover.signature)),
    };
    let parts = [&signature, hover.doc.trim_end(), cost.as_deref().unwrap_or_default()];
    let value = parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n");
    let range = Some(document.text().range(hover.span));
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range })
}

pub fn definition(workspace: &Workspace, request: &GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let (document, offset) = workspace.cursor(&request.text_document_position_params)?;
    let location = workspace.analyse(document, |analysis| {
        let span = analysis.definition(offset).or_else(|| {
            let mut imported = workspace.imported_files(&analysis.sources, 0).into_iter();
            let (_, file) = imported.find(|(path, _)| path.range().contains(&offset))?;
            let start = analysis.sources.files()[file].start;
            Some(Span { start, end: start })
        })?;
        workspace.locate(document, &analysis.sources, span)
    });
    location.map(GotoDefinitionResponse::Scalar)
}

pub fn completion(workspace: &Workspace, request: &CompletionParams) -> Option<CompletionResponse> {
    let (document, offset) = workspace.cursor(&request.text_document_position)?;
    let text = document.text();
    let (before, after) = text.file.text.split_at(offset);
    // Editors would take `-` or `?` for the end of a word, so each item says what it replaces.
    let word = Range::new(text.position(word_start(before)), text.position(offset));
    let names = completions(&workspace.traced(document), before, after);
    let items = names.into_iter().enumerate().map(|(rank, name)| CompletionItem {
        kind: Some(kind(name.kind, &workspace.abilities)),
        detail: Some(name.signature),
        documentation: documentation(name.doc, workspace.abilities.completion),
        sort_text: Some(format!("{rank:08}")),
        text_edit: Some(TextEdit::new(word, name.name.clone()).into()),
        label: name.name,
        ..Default::default()
    });
    Some(CompletionResponse::Array(items.collect()))
}

fn kind(kind: NameKind, abilities: &Abilities) -> CompletionItemKind {
    match kind {
        NameKind::Variable => CompletionItemKind::VARIABLE,
        NameKind::Function => CompletionItemKind::FUNCTION,
        NameKind::Constructor => CompletionItemKind::CONSTRUCTOR,
        NameKind::Field => CompletionItemKind::FIELD,
        NameKind::Type if abilities.later_completion_kinds => CompletionItemKind::STRUCT,
        NameKind::Type => CompletionItemKind::CLASS,
        NameKind::Keyword => CompletionItemKind::KEYWORD,
    }
}

pub fn signature(workspace: &Workspace, request: &SignatureHelpParams) -> Option<SignatureHelp> {
    let (document, offset) = workspace.cursor(&request.text_document_position_params)?;
    let signature = workspace.analyse(document, |analysis| analysis.signature(offset))?;
    let abilities = &workspace.abilities;
    let label = |bytes: &std::ops::Range<usize>| {
        if abilities.label_offsets {
            ParameterLabel::LabelOffsets([bytes.start, bytes.end].map(|at| width(&signature.label[..at])))
        } else {
            ParameterLabel::Simple(signature.label[bytes.clone()].to_owned())
        }
    };
    let parameters = signature
        .parameters
        .iter()
        .map(|bytes| ParameterInformation { label: label(bytes), documentation: None });
    let active_parameter = signature.active.map(|active| active as u32);
    let only = SignatureInformation {
        // The protocol has no index for none, and would mark the first of any that are listed.
        parameters: active_parameter.map(|_| parameters.collect()),
        label: signature.label,
        documentation: documentation(signature.doc, abilities.signature),
        active_parameter: active_parameter.filter(|_| abilities.active_parameter),
    };
    Some(SignatureHelp { signatures: vec![only], active_signature: Some(0), active_parameter })
}

/// A text that cannot be read is left alone. Its error is on show already.
pub fn formatting(workspace: &Workspace, request: &DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let text @ Text { file, .. } = workspace.get(&request.text_document.uri)?.text();
    // This may stand for half of a surrogate pair, which a new text would lose.
    if file.text.contains(char::REPLACEMENT_CHARACTER) {
        return None;
    }
    let formatted = format(&file.name, file.text.as_bytes()).ok()?;
    let whole = Range::new(text.position(0), text.position(file.text.len()));
    Some((formatted != file.text).then(|| TextEdit::new(whole, formatted)).into_iter().collect())
}
