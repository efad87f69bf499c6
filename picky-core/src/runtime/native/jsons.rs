//! The functions on Json.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::{Gathering, Json, List, Map, Plain, Run};
use crate::runtime::values::strings;

#[inline]
pub fn to_json<'h, T: Plain<'h>>(run: &mut Run<'h>, data: T) -> Option<Json<'h>> {
    data.to_json(run)
}

#[inline(always)]
pub fn json_get<'h>(run: &mut Run<'h>, key: &'h str, json: Json<'h>) -> Option<Option<Json<'h>>> {
    json.get(key, run)
}

pub fn json_set<'h>(run: &mut Run<'h>, key: &'h str, value: Json<'h>, json: Json<'h>) -> Option<Json<'h>> {
    json.put(key, Some(value), run)
}

pub fn json_remove<'h>(run: &mut Run<'h>, key: &'h str, json: Json<'h>) -> Option<Json<'h>> {
    if json.get(key, run)?.is_some() { json.put(key, None, run) } else { Some(json) }
}

#[inline(always)]
pub fn json_null(_: &mut Run<'_>, json: Json<'_>) -> Option<bool> {
    Some(matches!(json, Json::Null))
}

#[inline(always)]
pub fn json_to_string<'h>(_: &mut Run<'h>, json: Json<'h>) -> Option<Option<&'h str>> {
    Some(if let Json::Text(text) = json { Some(text) } else { None })
}

#[inline(always)]
pub fn json_to_number(_: &mut Run<'_>, json: Json<'_>) -> Option<Option<i64>> {
    Some(if let Json::Integer(number) = json { Some(number) } else { None })
}

#[inline]
pub fn json_to_float(run: &mut Run<'_>, json: Json<'_>) -> Option<Option<f64>> {
    Some(match json {
        Json::Integer(number) => Some(number as f64),
        Json::Float(float) => Some(float),
        Json::Numeral(digits) => {
            run.charge(strings::float_reading_steps(digits.len()))?;
            strings::finite_float(digits)
        }
        _ => None,
    })
}

#[inline(always)]
pub fn json_to_boolean(_: &mut Run<'_>, json: Json<'_>) -> Option<Option<bool>> {
    Some(if let Json::Boolean(boolean) = json { Some(boolean) } else { None })
}

#[inline(always)]
pub fn json_to_list<'h>(_: &mut Run<'h>, json: Json<'h>) -> Option<Option<List<'h, Json<'h>>>> {
    Some(json.elements())
}

#[inline]
pub fn json_to_dict<'h>(run: &mut Run<'h>, json: Json<'h>) -> Option<Option<Map<'h, &'h str, Json<'h>>>> {
    match json {
        Json::HostObject(entries, len) => Some(Some(Map::Host(entries, len))),
        Json::Object(entries) => {
            let mut all = Gathering::expecting(entries.len());
            json.each_entry(run, |key, value, run| all.push((key, value), run))?;
            Map::of(all.into_slice(), run).map(Some)
        }
        _ => Some(None),
    }
}
