//! Keys that are skipped, and that were probably meant for a field.

use std::collections::HashSet;

use super::document::{Document, NodeId};
use crate::runtime::error::Place;

/// Shorter names are often one letter apart on purpose, as `uid` and `gid` are.
const SHORTEST: usize = 4;

/// A key that has been skipped, beside a declared field that is absent and that is spelt almost the same.
pub struct Slip {
    /// As the file has it.
    pub key: String,
    /// The field's name in data.
    pub field: String,
    /// Where the first such key is.
    pub place: Option<Place>,
}

#[cfg(feature = "tools")]
impl std::fmt::Display for Slip {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let key = crate::compiler::diagnostic::printable(&self.key);
        write!(f, "the field `{}` is absent, while the similar `{key}` is skipped", self.field)
    }
}

/// Those of one document, each once.
#[derive(Default)]
pub struct Slips<'a> {
    seen: HashSet<[&'a str; 2]>,
    keys: Vec<(NodeId, [&'a str; 2])>,
}

impl<'a> Slips<'a> {
    pub fn look_for(&mut self, absent: &'a str, skipped: &[(NodeId, &'a str)]) {
        for &(node, key) in skipped {
            if is_slip(key, absent) && self.seen.insert([key, absent]) {
                self.keys.push((node, [key, absent]));
            }
        }
    }

    pub fn found(mut self, document: &Document) -> impl Iterator<Item = Slip> {
        self.keys.sort_by_key(|&(node, _)| document.offset(node));
        self.keys.into_iter().map(|(node, [key, field])| Slip {
            key: key.to_owned(),
            field: field.to_owned(),
            place: document.place(node),
        })
    }
}

/// Whether two names differ only by case and by how their words are joined, and perhaps by one letter.
pub fn is_slip(key: &str, field: &str) -> bool {
    let letters =
        |name| str::chars(name).filter(|it| !matches!(it, '-' | '_' | '?')).map(|it| it.to_ascii_lowercase());
    let (mut key_rest, mut field_rest) = (letters(key), letters(field));
    loop {
        let (key_here, field_here) = (key_rest.clone(), field_rest.clone());
        let (written, declared) = match (key_rest.next(), field_rest.next()) {
            (None, None) => return true,
            (written, declared) if written == declared => continue,
            // `ipv4` is not `ipv6`.
            pair if [pair.0, pair.1].iter().flatten().any(char::is_ascii_digit) => return false,
            pair => pair,
        };
        let is_exchanged = || {
            let (mut key, mut field) = (key_rest.clone(), field_rest.clone());
            (key.next(), field.next()) == (declared, written) && key.eq(field)
        };
        let is_one_letter = key_rest.clone().eq(field_rest.clone())
            || key_rest.clone().eq(field_here)
            || key_here.eq(field_rest.clone())
            || is_exchanged();
        return is_one_letter && field.len() >= SHORTEST;
    }
}

#[test]
fn a_slip_is_of_case_or_of_one_letter() {
    let slips = "hostPID hostPid, host_pid host-pid?, ID id, tpye type, typ type, typpe type, tyre type, ype type, tyep type";
    let others = "hostIPC hostPid, ipv4 ipv6, key1 key, mix min, port path, eypt type, names name-space";
    for (pairs, expected) in [(slips, true), (others, false)] {
        for (key, field) in pairs.split(", ").map(|pair| pair.split_once(' ').unwrap()) {
            assert_eq!(is_slip(key, field), expected, "{key} for {field}");
        }
    }
}
