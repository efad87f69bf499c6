//! Sets. Each is a Map whose values are all [`Value::PRESENT`].

use alloc::vec::Vec;

use super::Cost::{Linear, Logarithmic, Sorting};
use super::Nodes::NoMore;
use super::contract::contract;
use super::maps::{BUILDING, COLUMN, MERGING, PER_ENTRY};
use super::{Form, Implementation, Primitive, Sig, Traversal, maps, sig};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Value};

const COMBINATION: Sig = sig!([(Set key) (Set key)] -> (Set key));
const RELATION: Sig = sig!([(Set key) (Set key)] -> Boolean);

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::new(&["set"], Sig::Form("{set key …}"), Implementation::Form(Form::Set)).cost(Sorting).doc(
        "A set, in order.",
        "{set 2 1 2}",
        "{set 1 2}",
    ),
    Primitive::function(&["list->set"], sig!([(List key)] -> (Set key)), from_list).cost(Sorting).contract(BUILDING).doc(
        "The set of these elements.",
        "{list->set {list 3 1 3}}",
        "{set 1 3}",
    ),
    Primitive::function(&["set->list"], sig!([(Set key)] -> (List key)), |heap, args| {
        maps::column(heap, args[0].as_map(), |entry| entry.0)
    })
    .cost(Linear)
    .contract(COLUMN).doc("The keys, in order.", "{set->list {set 2 1}}", "{list 1 2}"),
    Primitive::function(&["set-has?"], sig!([key (Set key)] -> Boolean), |heap, args| {
        heap.map_has(args[0], args[1].as_map()).map(Value::boolean)
    })
    .cost(Logarithmic)
    .lookup()
    .contract(contract!(steps {search {Bits {Size 1}} {Bytes 0}})).doc("Whether it has this key.", "{set-has? 2 {set 1 2}}", "true"),
    Primitive::function(&["set-add"], sig!([key (Set key)] -> (Set key)), |heap, args| {
        heap.map_put(args[0], Some(Value::PRESENT), args[1].as_map()).map(Value::as_set)
    })
    .cost(Logarithmic)
    .contract(contract!(steps {+ {Lent 1} {search {Bits {Size 1}} {Bytes 0}}}, between 1..{+ {Size 1} 1}, memory {* 320 {Bits {Size 1}}})).doc("A copy with this key.", "{set-add 2 {set 1}}", "{set 1 2}"),
    Primitive::function(&["set-remove"], sig!([key (Set key)] -> (Set key)), |heap, args| {
        heap.map_put(args[0], None, args[1].as_map()).map(Value::as_set)
    })
    .cost(Logarithmic)
    .nodes(NoMore)
    .contract(contract!(steps {+ {Lent 1} {search {Bits {Size 1}} {Bytes 0}}}, between 0..{Size 1}, memory {* 320 {Bits {Size 1}}})).doc("A copy without this key.", "{set-remove 1 {set 1 2}}", "{set 2}"),
    Primitive::new(&["set-size"], sig!([(Set key)] -> Number), Implementation::Length).doc(
        "The number of keys.",
        "{set-size {set 7 8}}",
        "2",
    ),
    Primitive::function(&["union"], COMBINATION, |heap, args| {
        heap.map_merge(args[0].as_map(), args[1].as_map()).map(Value::as_set)
    })
    .cost(Sorting)
    .contract(MERGING).doc("The keys in either.", "{union {set 1 2} {set 2 3}}", "{set 1 2 3}"),
    Primitive::function(&["intersection"], COMBINATION, |heap, args| {
        let [small, large] = by_size(args);
        select(heap, small, large, true)
    })
    .cost(Sorting)
    .nodes(NoMore)
    .lookup()
    .contract(contract!(steps {* {min {Size 0} {Size 1}} (PER_ENTRY)}, between 0..{min {Size 0} {Size 1}}, memory {* 96 {min {Size 0} {Size 1}}})).doc("The keys in both.", "{intersection {set 1 2} {set 2 3}}", "{set 2}"),
    Primitive::function(&["difference"], COMBINATION, |heap, args| select(heap, args[0], args[1], false))
        .cost(Sorting)
        .lookup()
        .contract(contract!(steps {* {Size 0} (PER_ENTRY)}, between 0..{Size 0}, memory {* 96 {Size 0}})).doc(
            "The keys in the first that are not in the second.",
            "{difference {set 1 2} {set 2 3}}",
            "{set 1}",
        ),
    Primitive::function(&["subset?"], RELATION, |heap, args| {
        Ok(Value::boolean(args[0].len() <= args[1].len() && !has_any(heap, args[0], args[1], false)?))
    })
    .cost(Sorting)
    .lookup()
    .contract(contract!(steps {* {min {Size 0} {Size 1}} (PER_ENTRY)}, memory {* 32 {min {Size 0} {Size 1}}})).doc("Whether every key of the first is in the second.", "{subset? {set 1} {set 1 2}}", "true"),
    Primitive::function(&["overlaps?"], RELATION, |heap, args| {
        let [small, large] = by_size(args);
        has_any(heap, small, large, true).map(Value::boolean)
    })
    .cost(Sorting)
    .lookup()
    .contract(contract!(steps {* {min {Size 0} {Size 1}} (PER_ENTRY)}, memory {* 32 {min {Size 0} {Size 1}}})).doc("Whether some key is in both.", "{overlaps? {set 1 2} {set 3}}", "false"),
    Primitive::new(&["reachable"], sig!([([a] -> (List key)) (Map key a) (List key)] -> (Set key)), Implementation::Traversal(Traversal::Reachable))
        .cost(Sorting)
        .doc(
            "The given keys and all that they lead to, through cycles too. It reads each entry at most once. A key that the \
             Map lacks is included, and leads nowhere.",
            "{reachable {fun {next} next} {dict 1 {list 2} 2 {list 1 3} 4 {list 1}} {list 1}}",
            "{set 1 2 3}",
        ),
];

pub(super) fn from_list(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.reserve_elements(2 * args[0].len())?;
    let keys = heap.elements(args[0], args[0].len())?;
    heap.new_map(keys.into_iter().map(|key| (key, Value::PRESENT)).collect()).map(Value::as_set)
}

fn by_size(sets: &[Value]) -> [Value; 2] {
    if sets[0].len() <= sets[1].len() { [sets[0], sets[1]] } else { [sets[1], sets[0]] }
}

/// The keys of `set` that are in `other`, or that are not.
fn select(heap: &mut Heap<'_>, set: Value, other: Value, is_in_other: bool) -> Outcome<Value> {
    heap.reserve_elements(3 * set.len())?;
    let mut kept = Vec::new();
    heap.any_entry(set.as_map(), &mut |entry, heap| {
        kept.extend((heap.map_has(entry.0, other.as_map())? == is_in_other).then_some(entry));
        Ok(false)
    })?;
    heap.new_map(kept).map(Value::as_set)
}

/// Whether [`select`] would find a key.
pub(super) fn has_any(heap: &mut Heap<'_>, set: Value, other: Value, is_in_other: bool) -> Outcome<bool> {
    heap.charge(set.len())?;
    heap.any_entry(set.as_map(), &mut |(key, _), heap| Ok(heap.map_has(key, other.as_map())? == is_in_other))
}
