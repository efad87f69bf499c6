//! A file's outline, as a tree or as a list.

#![expect(deprecated, reason = "the structs cannot be built without their old field")]

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind,
    Url,
};
use picky_core::tools::{Declaration, NameKind};

use super::abilities::Abilities;
use super::position::Text;
use super::workspace::Workspace;

pub fn symbols(workspace: &Workspace, request: &DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let (document, abilities) = (workspace.get(&request.text_document.uri)?, &workspace.abilities);
    let outline = workspace.analyse(document, |analysis| analysis.outline());
    let tree: Vec<_> = outline.into_iter().map(|it| symbol(it, document.text(), abilities)).collect();
    if abilities.nested_symbols {
        return Some(DocumentSymbolResponse::Nested(tree));
    }
    let mut list = Vec::new();
    flatten(tree, None, &document.uri, &mut list);
    Some(DocumentSymbolResponse::Flat(list))
}

fn symbol(declaration: Declaration, text: Text<'_>, abilities: &Abilities) -> DocumentSymbol {
    let has_variants = declaration.members.iter().any(|it| it.kind == NameKind::Constructor);
    DocumentSymbol {
        name: declaration.name,
        detail: declaration.ty,
        kind: match (declaration.kind, abilities.later_symbol_kinds) {
            (NameKind::Function, _) => SymbolKind::FUNCTION,
            (NameKind::Variable | NameKind::Keyword, _) => SymbolKind::CONSTANT,
            (NameKind::Constructor, true) => SymbolKind::ENUM_MEMBER,
            (NameKind::Constructor, false) => SymbolKind::CONSTRUCTOR,
            (NameKind::Field, _) => SymbolKind::FIELD,
            (NameKind::Type, _) if has_variants => SymbolKind::ENUM,
            (NameKind::Type, true) => SymbolKind::STRUCT,
            (NameKind::Type, false) => SymbolKind::CLASS,
        },
        range: text.range(declaration.span),
        selection_range: text.range(declaration.name_span),
        children: Some(declaration.members.into_iter().map(|it| symbol(it, text, abilities)).collect()),
        tags: None,
        deprecated: None,
    }
}

fn flatten(tree: Vec<DocumentSymbol>, container: Option<&str>, uri: &Url, list: &mut Vec<SymbolInformation>) {
    for DocumentSymbol { name, kind, range, children, .. } in tree {
        let (location, container_name) = (Location::new(uri.clone(), range), container.map(str::to_owned));
        list.push(SymbolInformation {
            name: name.clone(),
            kind,
            location,
            container_name,
            tags: None,
            deprecated: None,
        });
        flatten(children.unwrap_or_default(), Some(&name), uri, list);
    }
}
