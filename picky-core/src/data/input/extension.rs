//! Decimals, times and the other extension types, which data gives as their bare text.

use std::borrow::Cow;

use super::convert::{Built, Converter};
use super::document::{NodeId, Scalar};
use super::misfit::{Problem, Stop};
use super::numeral::prefixed;
use crate::runtime::error::Fault;
use crate::runtime::extension::{Extension, Refusal};

impl<'a> Converter<'a, '_, '_> {
    pub fn extension(&mut self, node: NodeId, extension: Extension, text: &str) -> Built<'a> {
        let heap = &mut self.machine.heap;
        // No collection is possible here, so the parser has all the room that the limit leaves.
        let threshold = std::mem::replace(&mut heap.threshold, heap.meter.memory);
        let mut work = heap.work();
        heap.threshold = threshold;
        let parsed = (extension.known().parse)(text, &mut work);
        heap.settle(&work, Ok(()))?;
        match parsed {
            Ok(packed) => self.make(|heap| {
                heap.expect_to_compile(extension, packed.words);
                heap.pack(extension, packed)
            }),
            Err(Refusal::Invalid(reason)) => Err(Stop::at(node, Problem::Invalid(extension, reason))),
            Err(Refusal::Limit(Fault::Crowded)) => Err(Fault::MemoryLimit.into()),
            Err(Refusal::Limit(fault)) => Err(fault.into()),
        }
    }
}

/// The bare text that a scalar stands for, if it is of a kind that the type takes.
pub fn bare_text(extension: Extension, scalar: Scalar, spelling: &str) -> Option<Cow<'_, str>> {
    match (extension, scalar) {
        (Extension::Decimal, Scalar::Integer | Scalar::Float) => {
            Some(prefixed(spelling).map_or(spelling.into(), |integer| integer.to_string().into()))
        }
        // The only word that looks like a Decimal is one such as `0644`, on which YAML's versions disagree.
        (Extension::Decimal, Scalar::Word) => None,
        (Extension::Time, Scalar::Word) => Some(yaml_timestamp(spelling).map_or(spelling.into(), Cow::Owned)),
        (_, Scalar::Text | Scalar::Word) => Some(spelling.into()),
        _ => None,
    }
}

/// Respells `2001-12-14 1:59:43.10 -5` as RFC 3339 has it. In YAML, a time with no offset is in UTC.
fn yaml_timestamp(text: &str) -> Option<String> {
    let (date, rest) = text.split_once(['T', 't', ' ', '\t']).filter(|_| text.len() < 64)?;
    let (time, offset) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
    let padded = |text: &str, separator: &str| {
        text.split(separator).map(|part| format!("{part:0>2}")).collect::<Vec<_>>().join(separator)
    };
    let offset = match offset.split_at_checked(1) {
        None | Some(("Z", "")) => "Z".to_owned(),
        Some((sign, hours)) if !hours.is_empty() => format!("{sign}{}", padded(hours, ":")),
        Some(_) => return None,
    };
    let is_whole = time.matches(':').count() == 2
        && !text.contains("--")
        && !text.contains("::")
        && !time.trim().ends_with(':');
    is_whole.then(|| format!("{}T{}{offset}", padded(date, "-"), padded(time.trim(), ":")))
}
