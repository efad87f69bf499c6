//! The standard library's times, which serde knows only as structs.

use std::time::Duration;

use super::names::Names;
use crate::data::{Data, DataMistake, Key};
use crate::runtime::extension::time::{Instant, SignedDuration};

/// The fields of a `Duration` or a `SystemTime` that `text` stands for. `None` is for any other struct or text.
pub(super) fn as_struct(text: &str, name: &str, fields: Names) -> Option<Result<Data, DataMistake>> {
    let signed = match (name, fields) {
        ("Duration", ["secs", "nanos"]) => text.parse::<SignedDuration>().ok()?,
        ("SystemTime", ["secs_since_epoch", "nanos_since_epoch"]) => Instant::read(text).ok()?.0,
        _ => return None,
    };
    let Ok(duration) = Duration::try_from(signed) else {
        return Some(Err(DataMistake::new(format!("`{text}` is out of range for a `{name}`"))));
    };
    let parts = [duration.as_secs().into(), duration.subsec_nanos().into()].map(Data::Integer);
    Some(Ok(Data::Object(fields.iter().map(|&field| Key::Text(field.into())).zip(parts).collect())))
}
