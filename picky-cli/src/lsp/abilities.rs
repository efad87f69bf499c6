//! What the editor has said that it can take. It gets nothing else that the protocol makes optional.

use lsp_types::MarkupKind;
use serde_json::Value;

#[derive(Default)]
pub struct Abilities {
    pub hover: Prose,
    pub completion: Prose,
    pub signature: Prose,
    /// Whether it copes with kinds that the first version of the protocol did not have.
    pub later_completion_kinds: bool,
    pub later_symbol_kinds: bool,
    pub nested_symbols: bool,
    pub label_offsets: bool,
    /// Whether a signature may have an active parameter of its own.
    pub active_parameter: bool,
    pub action_literals: bool,
    pub prepare_rename: bool,
    pub related_information: bool,
    pub diagnostic_versions: bool,
    pub watching: bool,
}

/// How it takes documentation in one place.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Prose {
    #[default]
    Plain,
    Markdown,
}

impl Prose {
    /// The formats are in the order of its preference.
    fn among(formats: &Value) -> Self {
        let mut known =
            formats.as_array().into_iter().flatten().filter_map(|it| serde_json::from_value(it.clone()).ok());
        if known.next() == Some(MarkupKind::Markdown) { Self::Markdown } else { Self::Plain }
    }
}

impl Abilities {
    /// They are read loosely, as one odd field must not stop the server.
    pub fn of(capabilities: &Value) -> Self {
        let text = &capabilities["textDocument"];
        let (completion, symbols) = (&text["completion"], &text["documentSymbol"]);
        let (signature, diagnostics) =
            (&text["signatureHelp"]["signatureInformation"], &text["publishDiagnostics"]);
        Self {
            hover: Prose::among(&text["hover"]["contentFormat"]),
            completion: Prose::among(&completion["completionItem"]["documentationFormat"]),
            signature: Prose::among(&signature["documentationFormat"]),
            later_completion_kinds: completion["completionItemKind"]["valueSet"].is_array(),
            later_symbol_kinds: symbols["symbolKind"]["valueSet"].is_array(),
            nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            label_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            active_parameter: signature["activeParameterSupport"] == true,
            action_literals: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            prepare_rename: text["rename"]["prepareSupport"] == true,
            related_information: diagnostics["relatedInformation"] == true,
            diagnostic_versions: diagnostics["versionSupport"] == true,
            watching: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true,
        }
    }
}
