//! Picky's names as Rust identifiers.

use std::collections::HashMap;

use picky_core::compiler::interface::Name;
use picky_core::compiler::naming;
use picky_core::runtime::error::{Code, Report};
use proc_macro2::{Ident, Span};

/// Sorted.
#[rustfmt::skip]
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else",
    "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop",
    "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "static", "struct",
    "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

#[derive(Clone, Copy)]
pub enum Case {
    Snake,
    Screaming,
    Camel,
}

impl Case {
    /// `None` if the name has no letters to make one of.
    pub fn spell(self, name: &str) -> Option<String> {
        match self {
            Self::Snake => naming::snake_case(name),
            Self::Screaming => naming::screaming_case(name),
            Self::Camel => naming::camel_case(name),
        }
    }

    /// [`Namespace::claim`] has reported a name that has no spelling, so any stand-in will do.
    pub fn ident(self, name: &str, span: Span) -> Ident {
        identifier(self.spell(name).as_deref().unwrap_or("__unspellable"), span)
    }
}

pub fn identifier(spelling: &str, span: Span) -> Ident {
    if KEYWORDS.binary_search(&spelling).is_ok() {
        Ident::new_raw(spelling, span)
    } else {
        Ident::new(spelling, span)
    }
}

/// The Rust names that one scope has given out.
#[derive(Default)]
pub struct Namespace<'n> {
    /// A name with no owner is the macro's own.
    owners: HashMap<String, Option<&'n Name>>,
}

impl<'n> Namespace<'n> {
    pub fn reserving(names: &[&str]) -> Self {
        Self { owners: names.iter().map(|&name| (name.to_owned(), None)).collect() }
    }

    /// Takes the Rust name for `name`, or says why it cannot have one.
    pub fn claim(&mut self, name: &'n Name, case: Case) -> Option<Report> {
        let text = &name.text;
        let Some(spelling) = case.spell(text) else {
            let report = Report::new(Code::Syntax, format!("`{text}` has no spelling in Rust"));
            return Some(report.at(name.span).help("start the name with a letter"));
        };
        let report = match self.owners.get(&spelling) {
            Some(Some(first)) => Report::new(
                Code::Duplicate,
                format!("`{}` and `{text}` would both be `{spelling}` in Rust", first.text),
            )
            .related(first.span, format!("the first is `{}`", first.text)),
            Some(None) => Report::new(
                Code::Duplicate,
                format!("`{text}` would be `{spelling}` in Rust, which every module has"),
            ),
            None => {
                self.owners.insert(spelling, Some(name));
                return None;
            }
        };
        Some(report.at(name.span).help(format!("rename `{text}`")))
    }
}

#[test]
fn names_follow_rust_conventions() {
    let spelled = |case: Case, name| case.ident(name, Span::call_site()).to_string();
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
