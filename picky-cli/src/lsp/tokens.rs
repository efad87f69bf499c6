//! Semantic tokens, which give a text its colours.

use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
    SemanticTokensParams, SemanticTokensResult,
};
use picky_core::tools::{NameKind, TokenKind};

use super::position::width;
use super::workspace::Workspace;

const TYPES: [(TokenKind, SemanticTokenType); 11] = [
    (TokenKind::Name(NameKind::Variable), SemanticTokenType::VARIABLE),
    (TokenKind::Name(NameKind::Function), SemanticTokenType::FUNCTION),
    (TokenKind::Name(NameKind::Constructor), SemanticTokenType::ENUM_MEMBER),
    (TokenKind::Name(NameKind::Field), SemanticTokenType::PROPERTY),
    (TokenKind::Name(NameKind::Type), SemanticTokenType::TYPE),
    (TokenKind::Name(NameKind::Keyword), SemanticTokenType::KEYWORD),
    (TokenKind::TypeVariable, SemanticTokenType::TYPE_PARAMETER),
    (TokenKind::Number, SemanticTokenType::NUMBER),
    (TokenKind::String, SemanticTokenType::STRING),
    (TokenKind::Comment, SemanticTokenType::COMMENT),
    (TokenKind::Attribute, SemanticTokenType::DECORATOR),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY],
    }
}

pub fn tokens(workspace: &Workspace, request: &SemanticTokensParams) -> Option<SemanticTokensResult> {
    let document = workspace.get(&request.text_document.uri)?;
    let text = &document.file().text;
    // Columns are counted onward from the last token, as a generated file may be one enormous line.
    let (mut offset, mut position) = (0, document.text().position(0));
    let (mut data, mut last) = (Vec::new(), Position::default());
    for token in workspace.analyse(document, |analysis| analysis.tokens()) {
        let token_type = TYPES.iter().position(|(kind, _)| *kind == token.kind)? as u32;
        let token_modifiers_bitset = u32::from(token.is_declaration) | u32::from(token.is_built_in) << 1;
        position = advance(position, &text[offset..token.span.start as usize]);
        // Few editors take a token of several lines.
        for line in text[token.span.range()].split_inclusive('\n') {
            let (length, delta_line) = (width(line.trim_end_matches('\n')), position.line - last.line);
            if length > 0 {
                let delta_start = position.character - if delta_line == 0 { last.character } else { 0 };
                data.push(SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                last = position;
            }
            position = advance(position, line);
        }
        offset = token.span.end as usize;
    }
    Some(SemanticTokens { result_id: None, data }.into())
}

fn advance(from: Position, over: &str) -> Position {
    match over.rsplit_once('\n') {
        Some((_, last)) => Position::new(from.line + over.matches('\n').count() as u32, width(last)),
        None => Position::new(from.line, from.character + width(over)),
    }
}
