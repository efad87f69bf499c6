//! The menu of examples. The page starts with the first.

use serde_json::{Value, json};

macro_rules! text {
    ($name:literal) => {
        include_str!(concat!("../examples/", $name))
    };
}

/// Each has a title, the pane that shows it best, and whichever parts of the page it fills.
pub fn all() -> Vec<Value> {
    vec![
        json!({
            "title": "Why a rule said no", "pane": "reasons",
            "program": text!("reasons.picky"), "input": text!("pod.yaml"), "inputFormat": "yaml",
        }),
        json!({ "title": "A first typing derivation", "pane": "derivation", "program": text!("derivation.picky") }),
        json!({ "title": "A type error, and its repair", "pane": "result", "program": text!("mistake.picky") }),
        json!({ "title": "Recursion that is proved to end", "pane": "result", "program": text!("recursion.picky") }),
        json!({ "title": "Configuration as YAML", "pane": "result", "program": text!("configuration.picky"), "format": "yaml" }),
        json!({
            "title": "A price that cannot fail or be slow", "pane": "cost",
            "program": text!("price.picky"), "input": r#"{"seats": 3, "roles": ["editor"]}"#,
        }),
        json!({
            "title": "A condition in CEL", "pane": "cel", "program": "",
            "cel": "request.path.startsWith('/admin') && !('staff' in request.groups)",
            "variables": "request : Json", "input": r#"{"path": "/admin/users", "groups": ["guests"]}"#,
        }),
        json!({
            "title": "What an edit changes", "pane": "diff",
            "program": text!("shipping.picky"), "earlier": text!("shipping.picky").replace("{> total", "{>= total"),
        }),
        json!({ "title": "A claim that catches an edit", "pane": "result", "program": text!("claim.picky") }),
    ]
}
