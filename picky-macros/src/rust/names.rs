//! Picky's names as Rust identifiers.

use std::collections::HashMap;

use picky_core::diagnostic::{Code, Report};
use picky_core::interface::Name;
use proc_macro2::{Ident, Span};
use unicode_ident::{is_xid_continue, is_xid_start};

/// Those that `r#` cannot rescue.
const PATH_KEYWORDS: [&str; 4] = ["self", "Self", "super", "crate"];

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

fn words(name: &str) -> Vec<String> {
    let name = name.replace("->", "-to-");
    name.split(|letter| letter == '_' || !is_xid_continue(letter))
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// `valid?` is `is_valid`, `tree->list` is `tree_to_list` and `apiVersion` is `api_version`.
fn snake(name: &str) -> String {
    let mut split = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && split.ends_with(|last: char| last.is_lowercase() || last.is_ascii_digit())
        {
            split.push('_');
        }
        split.push(letter);
    }
    let mut words = words(&split.to_lowercase());
    if name.ends_with('?')
        && !matches!(&words[..], [verb, _, ..] if ["is", "has", "can"].contains(&verb.as_str()))
    {
        words.insert(0, "is".to_owned());
    }
    words.join("_")
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Case {
    /// `None` if the name has no letters to make one of.
    pub fn spell(self, name: &str) -> Option<String> {
        let spelling = match self {
            Self::Snake => snake(name),
            Self::Screaming => snake(name).to_uppercase(),
            Self::Camel => words(name).iter().map(|word| capitalised(word)).collect(),
        };
        let is_valid = spelling.starts_with(is_xid_start) && spelling.chars().all(is_xid_continue);
        is_valid.then(|| if PATH_KEYWORDS.contains(&spelling.as_str()) { spelling + "_" } else { spelling })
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
