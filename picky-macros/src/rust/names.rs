//! Picky's names as Rust identifiers.

pub use picky_core::compiler::boundary::Case;
use proc_macro2::{Ident, Span};

/// Sorted.
#[rustfmt::skip]
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else",
    "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop",
    "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "static", "struct",
    "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// A name that has no spelling has been reported, so any stand-in will do.
pub fn ident(case: Case, name: &str, span: Span) -> Ident {
    identifier(case.spell(name).as_deref().unwrap_or("__unspellable"), span)
}

pub fn identifier(spelling: &str, span: Span) -> Ident {
    if KEYWORDS.binary_search(&spelling).is_ok() {
        Ident::new_raw(spelling, span)
    } else {
        Ident::new(spelling, span)
    }
}

#[test]
fn names_follow_rust_conventions() {
    let spelled = |case: Case, name| ident(case, name, Span::call_site()).to_string();
    for (name, rust) in [
        ("monthly-price", "monthly_price"),
        ("valid?", "is_valid"),
        ("has-role?", "has_role"),
        ("tree->list", "tree_to_list"),
        ("apiVersion", "api_version"),
        ("type", "r#type"),
        ("self", "self_"),
        ("größe", "größe"),
    ] {
        assert_eq!(spelled(Case::Snake, name), rust);
    }
    assert_eq!(spelled(Case::Screaming, "max-seats"), "MAX_SEATS");
    assert_eq!(spelled(Case::Camel, "Read-only"), "ReadOnly");
    assert_eq!(Case::Snake.spell("<+>"), None);
}
