//! Taking Strings apart, and hashing them.

#![expect(missing_docs, reason = "the definition of each primitive documents it")]

use alloc::string::String;
use alloc::vec::Vec;

use super::Cost::Linear;
use super::contract::contract;
use super::typed::typed;
use super::{Implementation, Primitive, Sig, sig};
use crate::runtime::error::Outcome;
use crate::runtime::extension::Work;
use crate::runtime::tariff;
use crate::runtime::values::{Heap, Value, strings};

pub(super) const PRIMITIVES: &[Primitive] = &[
    typed!("strip-prefix", strip_prefix(text: String, prefix: String) -> (Option String))
        .cost(Linear)
        .contract(contract!(steps {pass {Bytes 1}}, size {- {Size 0} {Size 1}}, bytes {Bytes 0}))
        .doc(
            "What follows the prefix, if it has it.",
            r#"{strip-prefix "Bearer abc" "Bearer "}"#,
            r#"{Some "abc"}"#,
        ),
    typed!("strip-suffix", strip_suffix(text: String, suffix: String) -> (Option String))
        .cost(Linear)
        .contract(contract!(steps {pass {Bytes 1}}, size {- {Size 0} {Size 1}}, bytes {Bytes 0}))
        .doc("What comes before the suffix, if it has it.", r#"{strip-suffix "app.rs" ".py"}"#, "{None}"),
    typed!("index-of", index_of(text: String, part: String) -> (Option Number))
        .cost(Linear)
        .contract(contract!(steps {decode {Bytes 0}}, between 0..{- {Size 0} {Size 1}}, numbers 0..{Size 0}))
        .doc("Where a part first starts, in scalar values.", r#"{index-of "año=1" "="}"#, "{Some 3}"),
    typed!("last-index-of", last_index_of(text: String, part: String) -> (Option Number))
        .cost(Linear)
        .contract(contract!(steps {decode {Bytes 0}}, between 0..{- {Size 0} {Size 1}}, numbers 0..{Size 0}))
        .doc("Where it last starts.", r#"{last-index-of "a.tar.gz" "."}"#, "{Some 5}"),
    typed!("byte-length", byte_length(text: String) -> Number)
        .contract(contract!(between {Size 0}..{min {* 4 {Size 0}} 0xffff_ffff}))
        .doc("The bytes of its UTF-8.", r#"{byte-length "año"}"#, "4"),
    typed!("string->float", string_to_float(text: String) -> (Option Float))
        .cost(Linear)
        .contract(contract!(steps {float {Bytes 0} {Bytes 0}}))
        .doc(
            "Reads a decimal numeral as the nearest Float, if that is finite.",
            r#"{string->float "-2.5e3"}"#,
            "{Some -2500.0}",
        ),
    typed!("string->codes", string_to_codes(text: String) -> (List Number))
        .cost(Linear)
        .contract(contract!(steps {Bytes 0}, size {Size 0}, numbers 0..0x10_ffff, memory {* 56 {Bytes 0}}))
        .doc("Its scalar values.", r#"{string->codes "añ"}"#, "{list 97 241}"),
    Primitive::function(&["codes->string"], sig!([(List Number)] -> (Option String)), from_codes)
        .cost(Linear)
        .contract(
            contract!(steps {* 2 {Size 0}}, size {Size 0}, bytes {* 4 {Size 0}}, memory {* 12 {Size 0}}),
        )
        .doc(
            "The String of these scalar values, if each is one.",
            "{codes->string {list 97 241}}",
            r#"{Some "añ"}"#,
        ),
    typed!("murmur3", murmur3(text: String, seed: Number) -> Number)
        .cost(Linear)
        .contract(contract!(steps {decode {Bytes 0}}, between 0..0xffff_ffff))
        .doc(
            "MurmurHash3 (x86, 32 bits) of the UTF-8 bytes, from 0 to 2³² − 1. The seed's low 32 bits count.",
            r#"{murmur3 "hello" 0}"#,
            "613153351",
        ),
];

#[inline]
pub fn strip_prefix<'t>(work: &mut Work, text: &'t str, prefix: &str) -> Outcome<Option<&'t str>> {
    work.scan(prefix).map(|()| text.strip_prefix(prefix))
}

#[inline]
pub fn strip_suffix<'t>(work: &mut Work, text: &'t str, suffix: &str) -> Outcome<Option<&'t str>> {
    work.scan(suffix).map(|()| text.strip_suffix(suffix))
}

#[inline]
pub fn index_of(work: &mut Work, text: &str, part: &str) -> Outcome<Option<i64>> {
    index(work, text, part, |text, part| text.find(part))
}

#[inline]
pub fn last_index_of(work: &mut Work, text: &str, part: &str) -> Outcome<Option<i64>> {
    index(work, text, part, |text, part| text.rfind(part))
}

#[inline(always)]
fn index(
    work: &mut Work,
    text: &str,
    part: &str,
    find: fn(&str, &str) -> Option<usize>,
) -> Outcome<Option<i64>> {
    if part.len() > text.len() {
        return Ok(None);
    }
    work.charge(tariff::decode(text.len()))?;
    Ok(find(text, part).map(|at| text[..at].chars().count() as i64))
}

#[inline]
pub fn byte_length(_: &mut Work, text: &str) -> Outcome<i64> {
    Ok(text.len() as i64)
}

#[inline]
pub fn string_to_float(work: &mut Work, text: &str) -> Outcome<Option<f64>> {
    work.charge(strings::float_reading_steps(text.len())).map(|()| strings::finite_float(text))
}

pub fn string_to_codes(work: &mut Work, text: &str) -> Outcome<Vec<i64>> {
    /// Each code is held here, as a value, and in a cell of the List.
    const BYTES: usize = size_of::<i64>() + 3 * size_of::<Value>();
    work.charge(text.len())?;
    let count = text.chars().count();
    work.reserve(count.saturating_mul(BYTES))?;
    let mut codes = Vec::with_capacity(count);
    codes.extend(text.chars().map(|scalar| i64::from(u32::from(scalar))));
    Ok(codes)
}

fn from_codes(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let mut codes = args[0];
    heap.reserve(codes.len().saturating_mul(12))?;
    heap.charge(codes.len())?;
    let (mut text, mut is_valid) = (String::with_capacity(codes.len()), true);
    // Native code reads them all too, as an integer of the host's may not fit.
    while let Some(code) = heap.next(&mut codes)? {
        let scalar = strings::scalar(code.as_number());
        is_valid &= scalar.is_some();
        text.extend(scalar);
    }
    is_valid.then(|| heap.new_text(&text)).transpose().map(|text| heap.option(text))
}

#[inline]
pub fn murmur3(work: &mut Work, text: &str, seed: i64) -> Outcome<i64> {
    work.charge(tariff::decode(text.len()))?;
    let scrambled = |bytes: &[u8]| {
        let word = bytes.iter().rev().fold(0_u32, |word, &byte| word << 8 | u32::from(byte));
        word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593)
    };
    let (blocks, tail) = text.as_bytes().as_chunks::<4>();
    let mut hash = blocks.iter().fold(seed as u32, |hash, block| {
        (hash ^ scrambled(block)).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
    });
    hash ^= scrambled(tail) ^ text.len() as u32;
    hash = (hash ^ hash >> 16).wrapping_mul(0x85eb_ca6b);
    hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
    Ok(i64::from(hash ^ hash >> 16))
}
