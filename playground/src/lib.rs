//! Picky for a web page: a question in JSON goes in, and its answer comes out.

mod editor;
mod examples;
mod exports;
mod offsets;
mod panes;
#[cfg(test)]
mod tests;

use serde::Deserialize;
use serde_json::{Value, json};

use self::panes::{Pane, Work};

/// Offsets count UTF-16 units, as JavaScript's do.
#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Question {
    Examples,
    Colours { text: String },
    Errors { text: String },
    Hover { text: String, at: usize },
    Completions { text: String, at: usize },
    Format { text: String },
    Pane { pane: Pane, work: Work },
}

fn answer(question: &[u8]) -> Value {
    match serde_json::from_slice(question) {
        Ok(Question::Examples) => json!(examples::all()),
        Ok(Question::Colours { text }) => editor::colours(&text),
        Ok(Question::Errors { text }) => editor::errors(&text),
        Ok(Question::Hover { text, at }) => editor::hover(&text, at),
        Ok(Question::Completions { text, at }) => editor::completions(&text, at),
        Ok(Question::Format { text }) => editor::format(&text),
        Ok(Question::Pane { pane, work }) => json!(work.show(pane)),
        Err(error) => json!({ "refused": error.to_string() }),
    }
}
