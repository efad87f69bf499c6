//! The editor's questions, which are those of the language server.

use picky_core::compiler::program::Analysis;
use picky_core::runtime::error::{Repair, Report};
use picky_core::tools::{self, NameKind, Token, TokenKind};
use serde_json::{Value, json};

use crate::offsets::{NAME, Text};

/// More would hold up the page.
const MOST_TOKENS: usize = 50_000;

/// These are CodeMirror's words too.
fn class(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Variable => "variable",
        NameKind::Function => "function",
        NameKind::Constructor => "enum",
        NameKind::Field => "property",
        NameKind::Type => "type",
        NameKind::Keyword => "keyword",
    }
}

pub fn colours(text: &str) -> Value {
    let text = Text::new(text);
    let colour = |Token { span, kind, .. }| {
        let class = match kind {
            TokenKind::Name(kind) => class(kind),
            TokenKind::TypeVariable => "type",
            TokenKind::Number => "number",
            TokenKind::String => "string",
            TokenKind::Comment => "comment",
            TokenKind::Attribute => "attribute",
        };
        text.at(span, json!({ "class": class }))
    };
    Analysis::of(&text.traced(), |analysis| analysis.tokens())
        .into_iter()
        .take(MOST_TOKENS)
        .map(colour)
        .collect()
}

pub fn errors(text: &str) -> Value {
    let text = Text::new(text);
    let (sources, error) = tools::errors(&text.source());
    let repair = |Repair { title, edits }: &Repair| {
        let edits = edits.iter().map(|(span, insert)| text.at(*span, json!({ "insert": insert })));
        json!({ "title": title, "edits": edits.collect::<Value>() })
    };
    let shown = |report: &Report| {
        let (message, repairs) =
            (tools::message(report, &sources), report.repairs.iter().map(repair).collect::<Value>());
        text.at(
            report.span.unwrap_or_default(),
            json!({ "code": report.code.name(), "message": message, "repairs": repairs }),
        )
    };
    error.iter().flat_map(|error| error.reports()).map(shown).collect()
}

pub fn hover(text: &str, at: usize) -> Value {
    let text = Text::new(text);
    let at = text.byte(at);
    let found = Analysis::of(&text.traced(), |analysis| Some((analysis.hover(at)?, analysis.cost_at(at))));
    found.map_or(Value::Null, |(hover, cost)| {
        let doc = [hover.doc, cost.unwrap_or_default()].join("\n");
        text.at(hover.span, json!({ "signature": hover.signature, "doc": doc.trim() }))
    })
}

pub fn completions(text: &str, at: usize) -> Value {
    let text = Text::new(text);
    let (before, after) = text.text.split_at(text.byte(at));
    let options = tools::completions(&text.traced(), before, after).into_iter().map(
        |it| json!({ "label": it.name, "type": class(it.kind), "detail": it.signature, "info": it.doc }),
    );
    json!({ "from": text.unit(tools::word_start(before)), "options": options.collect::<Value>() })
}

/// A text that cannot be read is left alone. Its error is on show already.
pub fn format(text: &str) -> Value {
    json!(tools::format(NAME, text.as_bytes()).ok())
}
