//! What the functions that the checker writes for `from-json` need, beyond what any program has.

use super::Nodes::NoMore;
use super::contract::contract;
use super::maps::PER_ENTRY;
use super::{Primitive, Sig, sets, sig};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, JsonKind, Value, strings};

pub(super) const PRIMITIVES: &[Primitive] = &[
    // The values of all the Options, unless one has none.
    Primitive::function(&["all-some"], sig!([(List (Option a))] -> (Option (List a))), all_some)
        .hidden()
        .nodes(NoMore)
        .contract(contract!(steps {Size 0}, size {Size 0}, memory {* 32 {Size 0}})),
    Primitive::function(&["keys-among?"], sig!([(Map key a) (Set key)] -> Boolean), |heap, args| {
        Ok(Value::boolean(args[0].len() <= args[1].len() && !sets::has_any(heap, args[0], args[1], false)?))
    })
    .hidden()
    .lookup()
    .contract(
        contract!(steps {* {min {Size 0} {Size 1}} (PER_ENTRY)}, memory {* 32 {min {Size 0} {Size 1}}}),
    ),
    // The text of a string, or the digits of a number.
    Primitive::function(&["json->digits"], sig!([Json] -> (Option String)), digits)
        .hidden()
        .contract(contract!(steps 36, bytes {+ 32 {Bytes 0}})),
];

fn all_some(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.reserve_elements(args[0].len())?;
    let (mut options, mut values) = (args[0], Value::EMPTY_LIST);
    while let Some(option) = heap.next(&mut options)? {
        let Some(value) = heap.unwrap(option) else { return Ok(Value::NONE) };
        values = heap.cons(value, values)?;
    }
    let values = heap.reverse_fresh(values, Value::EMPTY_LIST);
    Ok(heap.option(Some(values)))
}

fn digits(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let text = match heap.json(args[0])? {
        (JsonKind::Text | JsonKind::Numeral, text) => text,
        (JsonKind::Integer, number) => super::text::decimal(heap, number)?,
        (JsonKind::Float, float) => {
            heap.charge(strings::FLOAT_STEPS)?;
            heap.new_text(&alloc::format!("{:?}", float.as_float()))?
        }
        _ => return Ok(Value::NONE),
    };
    Ok(heap.option(Some(text)))
}
