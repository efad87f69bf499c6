//! Hover, go to definition, completion and formatting.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, DocumentFormattingParams,
    Documentation, GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverContents, HoverParams,
    MarkupContent, MarkupKind, Position, Range, TextDocumentPositionParams, TextEdit,
};
use picky_core::compiler::program::{Analysis, Source};
use picky_core::runtime::error::Span;
use picky_core::tools::{NameKind, completions, format, word_start};

use super::position;
use super::workspace::{Document, Workspace};

fn cursor<'a>(workspace: &'a Workspace, at: &TextDocumentPositionParams) -> Option<(&'a Document, usize)> {
    let document = workspace.get(&at.text_document.uri)?;
    Some((document, position::offset(&document.file().text, at.position)))
}

fn traced<T: Send>(workspace: &Workspace, document: &Document, ask: impl FnOnce(Analysis) -> T + Send) -> T {
    Analysis::of(&Source { is_traced: true, ..workspace.source(document) }, ask)
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

pub fn hover(workspace: &Workspace, request: &HoverParams) -> Option<Hover> {
    let (document, offset) = cursor(workspace, &request.text_document_position_params)?;
    let hover = traced(workspace, document, |analysis| analysis.hover(offset))?;
    let text = format!("```picky\n{}\n```\n\n{}", hover.signature, hover.doc);
    let range = Some(position::range(document.file(), hover.span));
    Some(Hover { contents: HoverContents::Markup(markdown(text.trim_end().to_owned())), range })
}

pub fn definition(workspace: &Workspace, request: &GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let (document, offset) = cursor(workspace, &request.text_document_position_params)?;
    let location = traced(workspace, document, |analysis| {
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
    let (document, offset) = cursor(workspace, &request.text_document_position)?;
    let file = document.file();
    let (before, after) = file.text.split_at(offset);
    // Editors would take `-` or `?` for the end of a word, so each item says what it replaces.
    let word = Range::new(position::position(file, word_start(before)), position::position(file, offset));
    let names = completions(&workspace.source(document), before, after);
    let items = names.into_iter().enumerate().map(|(rank, name)| CompletionItem {
        kind: Some(kind(name.kind)),
        detail: Some(name.signature),
        documentation: (!name.doc.is_empty()).then(|| Documentation::MarkupContent(markdown(name.doc))),
        sort_text: Some(format!("{rank:08}")),
        text_edit: Some(TextEdit::new(word, name.name.clone()).into()),
        label: name.name,
        ..Default::default()
    });
    Some(CompletionResponse::Array(items.collect()))
}

fn kind(kind: NameKind) -> CompletionItemKind {
    match kind {
        NameKind::Variable => CompletionItemKind::VARIABLE,
        NameKind::Function => CompletionItemKind::FUNCTION,
        NameKind::Constructor => CompletionItemKind::CONSTRUCTOR,
        NameKind::Field => CompletionItemKind::FIELD,
        NameKind::Type => CompletionItemKind::STRUCT,
        NameKind::Keyword => CompletionItemKind::KEYWORD,
    }
}

/// A text that cannot be read is left alone. Its error is on show already.
pub fn formatting(workspace: &Workspace, request: &DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let file = workspace.get(&request.text_document.uri)?.file();
    let formatted = format(&file.name, file.text.as_bytes()).ok()?;
    let whole = Range::new(Position::new(0, 0), position::position(file, file.text.len()));
    Some((formatted != file.text).then(|| TextEdit::new(whole, formatted)).into_iter().collect())
}
