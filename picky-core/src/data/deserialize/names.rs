//! Which field or variant of a Rust type a Picky name means.

use crate::compiler::naming::{camel_case, snake_case};
use crate::data::{Data, Key};

/// The fields of a struct, or the variants of an enum.
pub(super) type Names = &'static [&'static str];

pub(super) fn among(names: Names, name: &str) -> Option<&'static str> {
    names.iter().copied().find(|&it| it == name)
}

pub(super) fn variant_named(name: &str, variants: Names) -> Option<&'static str> {
    among(variants, name).or_else(|| among(variants, &camel_case(name)?))
}

pub(super) fn is_called(variant: &str, rust: &str) -> bool {
    // A field starts with no capital, and may well be called as its record is.
    variant.starts_with(char::is_uppercase)
        && (variant == rust || camel_case(variant).is_some_and(|spelling| spelling == rust))
}

/// Finds each key's field, as serde would pass over a key in silence if its field is optional.
/// The closest spelling wins. Two that are equally close are left for serde to refuse as a duplicate.
pub(super) fn fields_named(entries: &[(Key, Data)], fields: Names) -> Vec<Option<&'static str>> {
    let spellings: [fn(&str) -> Option<String>; 3] =
        [|key| Some(key.to_owned()), |key| Some(key.replace('-', "_")), snake_case];
    let (mut names, mut unfilled) = (vec![None; entries.len()], fields.to_vec());
    for spell in spellings {
        for ((key, _), name) in entries.iter().zip(&mut names).filter(|(_, name)| name.is_none()) {
            let Key::Text(key) = key else { continue };
            *name = spell(key).and_then(|spelling| unfilled.iter().copied().find(|&field| field == spelling));
        }
        unfilled.retain(|&field| !names.contains(&Some(field)));
    }
    names
}
