//! The rule for how a variant looks in data.

use super::Tagging;
use crate::runtime::values::{Payload, Wrapping};

/// The wrapping of a variant that data calls `name`, given whether each of its fields has a name.
pub(crate) fn wrapping<'t, S: From<&'t str>>(
    is_record: bool,
    tagging: &'t Tagging,
    name: S,
    mut are_named: impl ExactSizeIterator<Item = bool>,
) -> Wrapping<S> {
    let count = are_named.len();
    let payload = match are_named.next() {
        None | Some(true) => Payload::Object,
        Some(false) if count == 1 => Payload::Only,
        Some(false) => Payload::Array,
    };
    match (tagging, count) {
        _ if is_record => Wrapping::Bare(payload),
        (Tagging::Untagged, 0) => Wrapping::Null,
        (Tagging::Untagged, _) => Wrapping::Bare(payload),
        (Tagging::Internal(key), _) => Wrapping::Beside(key.as_str().into(), name, payload),
        (Tagging::External, 0) => Wrapping::Name(name),
        (Tagging::External, _) => Wrapping::Under(name, payload),
    }
}
