//! Versions.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::Cost::Linear;
use super::contract::contract;
use super::typed::{parsed, typed};
use super::{Implementation, Primitive, Sig, sig};
use crate::runtime::error::Outcome;
use crate::runtime::extension::version::Version;
use crate::runtime::extension::{Extension, Work};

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
];

#[inline]
pub fn string_to_version<'t>(work: &mut Work, text: &'t str) -> Outcome<Option<Version<'t>>> {
    parsed::<Version<'_>>(work, text)
}
