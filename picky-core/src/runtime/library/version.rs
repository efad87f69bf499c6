//! Versions.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::Cost::Linear;
use super::contract::contract;
use super::typed::{parsed, typed};
use super::{Implementation, Primitive, Sig, sig};
use crate::runtime::error::Outcome;
use crate::runtime::extension::version::Version;
use crate::runtime::extension::{Extension, Work};
use crate::runtime::tariff;

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::literal(&["version"], Extension::Version, r#"{version "1.2.3"}"#).doc(
        "A version of SemVer 2.0.0. Order and equality are its precedence, which pays no heed to what follows a `+`.",
        r#"{< {version "1.0.0-rc.1"} "1.0.0"}"#,
        "true",
    ),
    typed!("string->version", string_to_version(text: String) -> (Option Version)).cost(Linear).contract(contract!(steps {+ 1 {decode {Bytes 0}}}, bytes {Bytes 0}, memory {Bytes 0})).doc(
        "Reads a version, which has all three numbers and no `v`.",
        r#"{string->version "1.2.3-a+b"}"#,
        r#"{Some {version "1.2.3-a+b"}}"#,
    ),
    typed!("string->loose-version", string_to_loose_version(text: String) -> (Option Version))
        .cost(Linear)
        .contract(contract!(steps {+ 2 {decode {Bytes 0}}}, bytes {Bytes 0}, memory {* 2 {Bytes 0}}))
        .doc("The same, but it also takes a `v`, and one or two numbers.", r#"{string->loose-version "v1.2"}"#, r#"{Some {version "1.2.0"}}"#),
];

#[inline]
pub fn string_to_version<'t>(work: &mut Work, text: &'t str) -> Outcome<Option<Version<'t>>> {
    parsed::<Version<'_>>(work, text)
}

pub fn string_to_loose_version<'t>(work: &mut Work, text: &'t str) -> Outcome<Option<Version<'t>>> {
    work.reserve(2 * text.len())?;
    work.charge(2 + tariff::decode(text.len())).map(|()| Version::read_loosely(text))
}
