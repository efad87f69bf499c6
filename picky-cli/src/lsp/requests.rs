//! Hover, go to definition, completion, signature help, symbols and formatting.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, DocumentFormattingParams,
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Documentation, GotoDefinitionParams,
    GotoDefinitionResponse, Hover, HoverContents, HoverParams, MarkupContent, MarkupKind,
    ParameterInformation, ParameterLabel, Range, SignatureHelp, SignatureHelpParams, SignatureInformation,
    SymbolKind, TextEdit,
};
use picky_core::runtime::error::Span;
use picky_core::tools::{Declaration, NameKind, completions, format, word_start};

use super::position::{Text, width};
use super::workspace::Workspace;

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

fn documentation(doc: String) -> Option<Documentation> {
    (!doc.is_empty()).then(|| Documentation::MarkupContent(markdown(doc)))
}

pub fn hover(workspace: &Workspace, request: &HoverParams) -> Option<Hover> {
    let (document, offset) = workspace.cursor(&request.text_document_position_params)?;
    let (hover, cost) =
        workspace.analyse(document, |analysis| Some((analysis.hover(offset)?, analysis.cost_at(offset))))?;
    let text = format!("```picky\n{}\n```\n\n{}", hover.signature, hover.doc);
    let text = format!("{}\n\n{}", text.trim_end(), cost.unwrap_or_default());
    let range = Some(document.text().range(hover.span));
    Some(Hover { contents: HoverContents::Markup(markdown(text.trim_end().to_owned())), range })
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
        kind: Some(kind(name.kind)),
        detail: Some(name.signature),
        documentation: documentation(name.doc),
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

pub fn signature(workspace: &Workspace, request: &SignatureHelpParams) -> Option<SignatureHelp> {
    let (document, offset) = workspace.cursor(&request.text_document_position_params)?;
    let signature = workspace.analyse(document, |analysis| analysis.signature(offset))?;
    let parameters = signature.parameters.iter().map(|bytes| ParameterInformation {
        label: ParameterLabel::LabelOffsets([bytes.start, bytes.end].map(|at| width(&signature.label[..at]))),
        documentation: None,
    });
    // With none given, editors would mark the first.
    let active_parameter = Some(signature.active.unwrap_or(signature.parameters.len()) as u32);
    let only = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: signature.label,
        documentation: documentation(signature.doc),
        active_parameter,
    };
    Some(SignatureHelp { signatures: vec![only], active_signature: Some(0), active_parameter })
}

pub fn symbols(workspace: &Workspace, request: &DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let document = workspace.get(&request.text_document.uri)?;
    let outline = workspace.analyse(document, |analysis| analysis.outline());
    Some(DocumentSymbolResponse::Nested(outline.into_iter().map(|it| symbol(document.text(), it)).collect()))
}

#[expect(deprecated, reason = "the struct cannot be built without its old field")]
fn symbol(text: Text<'_>, declaration: Declaration) -> DocumentSymbol {
    let has_variants = declaration.members.iter().any(|it| it.kind == NameKind::Constructor);
    DocumentSymbol {
        name: declaration.name,
        detail: declaration.ty,
        kind: match declaration.kind {
            NameKind::Function => SymbolKind::FUNCTION,
            NameKind::Variable | NameKind::Keyword => SymbolKind::CONSTANT,
            NameKind::Constructor => SymbolKind::ENUM_MEMBER,
            NameKind::Field => SymbolKind::FIELD,
            NameKind::Type if has_variants => SymbolKind::ENUM,
            NameKind::Type => SymbolKind::STRUCT,
        },
        range: text.range(declaration.span),
        selection_range: text.range(declaration.name_span),
        children: Some(declaration.members.into_iter().map(|it| symbol(text, it)).collect()),
        tags: None,
        deprecated: None,
    }
}

/// A text that cannot be read is left alone. Its error is on show already.
pub fn formatting(workspace: &Workspace, request: &DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let text @ Text { file, .. } = workspace.get(&request.text_document.uri)?.text();
    let formatted = format(&file.name, file.text.as_bytes()).ok()?;
    let whole = Range::new(text.position(0), text.position(file.text.len()));
    Some((formatted != file.text).then(|| TextEdit::new(whole, formatted)).into_iter().collect())
}
