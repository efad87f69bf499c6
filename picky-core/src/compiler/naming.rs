//! Picky's names by Rust's conventions, for the macro and for `from_str` alike.
//!
//! Each function returns `None` for a name that has no letters to make an identifier of.

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::compiler::vocabulary::capitalised;

/// Those that `r#` cannot rescue.
const PATH_KEYWORDS: [&str; 4] = ["self", "Self", "super", "crate"];

/// A function or field: `valid?` is `is_valid`, `tree->list` is `tree_to_list` and `apiVersion` is `api_version`.
pub fn snake_case(name: &str) -> Option<String> {
    identifier(snake(name))
}

/// A constant: `max-seats` is `MAX_SEATS`.
pub fn screaming_case(name: &str) -> Option<String> {
    identifier(snake(name).to_uppercase())
}

/// A type or variant: `Read-only` is `ReadOnly`.
pub fn camel_case(name: &str) -> Option<String> {
    identifier(words(name).iter().map(|word| capitalised(word)).collect())
}

fn identifier(spelling: String) -> Option<String> {
    let is_valid = spelling.starts_with(is_xid_start) && spelling.chars().all(is_xid_continue);
    is_valid.then(|| if PATH_KEYWORDS.contains(&spelling.as_str()) { spelling + "_" } else { spelling })
}

fn words(name: &str) -> Vec<String> {
    let name = name.replace("->", "-to-");
    name.split(|letter| letter == '_' || !is_xid_continue(letter))
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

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
