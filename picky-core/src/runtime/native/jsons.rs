//! The functions on Json.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use super::{Counted, Gathering, Json, List, Map, Plain, Run, Set};
#[cfg(feature = "json")]
use crate::runtime::json_text::{Node, Tape};
use crate::runtime::values::{Key, strings};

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

pub fn json_merge<'h>(run: &mut Run<'h>, target: Json<'h>, patch: Json<'h>) -> Option<Json<'h>> {
    let Some(count) = patch.entry_count() else { return Some(patch) };
    run.descend(true)?;
    let mut all = Gathering::expecting(count + target.entry_count().unwrap_or(0));
    let mut change = |key, old, new, run: &mut Run<'h>| match new {
        Some(Json::Null) => Some(()),
        Some(new) => all.push((key, json_merge(run, old, new)?), run),
        None => all.push((key, old), run),
    };
    target.each_entry(run, |key, old, run| change(key, old, patch.get(key, run)?, run))?;
    patch.each_entry(run, |key, new, run| {
        if target.get(key, run)?.is_some() { Some(()) } else { change(key, Json::Null, Some(new), run) }
    })?;
    Some(Json::Object(all.into_slice()))
}

#[cfg(feature = "json")]
pub fn string_to_json<'h>(run: &mut Run<'h>, text: &str) -> Option<Option<Json<'h>>> {
    run.charge(text.len()).and(run.take(text.len().checked_mul(Tape::BYTES_PER_BYTE)?))?;
    let Some(Tape { nodes, texts, .. }) = Tape::of(text) else { return Some(None) };
    let (texts, mut done) = (run.copy(&texts)?, alloc::vec::Vec::new());
    for node in nodes {
        let json = match node {
            Node::Null => Json::Null,
            Node::Boolean(boolean) => Json::Boolean(boolean),
            Node::Integer(number) => Json::Integer(number),
            Node::Float(float) => Json::Float(float),
            Node::Numeral(digits) => Json::Numeral(&texts[digits]),
            Node::Text(text) => Json::Text(&texts[text]),
            Node::Array(count) => {
                let mut elements = Gathering::expecting(count);
                done.drain(done.len() - count..).try_for_each(|element| elements.push(element, run))?;
                Json::Array(elements.into_slice())
            }
            Node::Object(count) => {
                let (parts, mut entries) =
                    (done.split_off(done.len() - count), Gathering::expecting(count / 2));
                parts
                    .chunks(2)
                    .try_for_each(|entry| entries.push((json_to_string(run, entry[0])??, entry[1]), run))?;
                let object = Json::Object(entries.into_slice());
                if json_to_dict(run, object)??.count() < count / 2 {
                    return Some(None);
                }
                object
            }
        };
        done.push(json);
    }
    Some(done.pop())
}

#[inline]
pub fn all_some<'h, T: Copy>(
    run: &mut Run<'h>,
    mut options: List<'h, Option<T>>,
) -> Option<Option<List<'h, T>>> {
    run.charge(options.count())?;
    let mut values = Gathering::expecting(options.count());
    while let Some(option) = options.next(run)? {
        let Some(value) = option else { return Some(None) };
        values.push(value, run)?;
    }
    Some(Some(values.finish()))
}

#[inline]
pub fn keys_among<'h, K: Key, V: Copy>(
    run: &mut Run<'h>,
    map: Map<'h, K, V>,
    keys: Set<'h, K>,
) -> Option<bool> {
    Some(
        map.count() <= keys.count()
            && !map.any(run, &mut |key, _, run| keys.0.has(key, run).map(|has| !has))?,
    )
}

pub fn json_to_digits<'h>(run: &mut Run<'h>, json: Json<'h>) -> Option<Option<&'h str>> {
    match json {
        Json::Text(text) | Json::Numeral(text) => Some(Some(text)),
        Json::Integer(number) => run.copy(strings::decimal(number, &mut [0; 20])).map(Some),
        Json::Float(float) => {
            run.charge(strings::FLOAT_STEPS).and(run.copy(&alloc::format!("{float:?}"))).map(Some)
        }
        _ => Some(None),
    }
}
