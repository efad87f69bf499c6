//! Maps, options and records.

use alloc::vec::Vec;

use super::Cost::{Linear, Logarithmic, Sorting};
use super::Nodes::NoMore;
use super::contract::{Amount, amount, contract};
use super::{Contract, Form, Idiom, Implementation, Primitive, Sig, Traversal, lists, sig};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, Value};

/// Of making a Map or a Set from a List.
pub(super) const BUILDING: &Contract = contract!(
    steps {* {Size 0} {+ 2 {search {Bits {Size 0}} {Widest 0}}}}, memory {* 144 {Size 0}},
    between {min 1 {Size 0}}..{Size 0}
);

/// Of listing its keys or its values.
pub(super) const COLUMN: &Contract =
    contract!(steps {* 2 {Size 0}}, memory {* 112 {Size 0}}, between {min 1 {Size 0}}..{Size 0});

/// The steps for each entry of two that are combined.
pub(super) const PER_ENTRY: Amount =
    amount!({+ 3 {* 2 {search {Bits {+ {Size 0} {Size 1}}} {max {Widest 0} {Widest 1}}}}});

pub(super) const MERGING: &Contract = contract!(
    steps {* {+ {Size 0} {Size 1}} (PER_ENTRY)}, memory {* 208 {+ {Size 0} {Size 1}}},
    between {min 1 {+ {Size 0} {Size 1}}}..{+ {Size 0} {Size 1}}
);

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::new(&["dict"], Sig::Form("{dict key value …}"), Implementation::Form(Form::Dict))
        .cost(Sorting)
        .doc(
            "A map, ordered by key. A later key wins.",
            r#"{dict "b" 1 "a" 2 "b" 3}"#,
            r#"{dict "a" 2 "b" 3}"#,
        ),
    Primitive::function(&["list->dict"], sig!([(List (Pair key a))] -> (Map key a)), from_list)
        .cost(Sorting)
        .contract(BUILDING).doc("A map of these pairs. A later key wins.", "{list->dict {list {Pair 1 true}}}", "{dict 1 true}"),
    Primitive::function(&["dict-get"], sig!([key (Map key a)] -> (Option a)), get)
        .idiom(Idiom::DictGet)
        .lookup()
        .cost(Logarithmic)
        .nodes(NoMore)
        .contract(contract!(steps {search {Bits {Size 1}} {Bytes 0}})).doc("The value of a key.", r#"{dict-get "a" {dict "a" 1}}"#, "{Some 1}"),
    Primitive::function(&["dict-has?"], sig!([key (Map key a)] -> Boolean), has)
        .idiom(Idiom::DictHas)
        .lookup()
        .cost(Logarithmic)
        .contract(contract!(steps {search {Bits {Size 1}} {Bytes 0}})).doc("Whether it has this key.", r#"{dict-has? "b" {dict "a" 1}}"#, "false"),
    Primitive::function(&["dict-set"], sig!([key a (Map key a)] -> (Map key a)), set).cost(Logarithmic).contract(contract!(steps {+ {Lent 2} {search {Bits {Size 2}} {Bytes 0}}}, between 1..{+ {Size 2} 1}, memory {* 320 {Bits {Size 2}}})).doc(
        "A copy in which the key has this value.",
        "{dict-set 2 20 {dict 1 10}}",
        "{dict 1 10 2 20}",
    ),
    Primitive::function(&["dict-remove"], sig!([key (Map key a)] -> (Map key a)), remove)
        .cost(Logarithmic)
        .nodes(NoMore)
        .contract(contract!(steps {+ {Lent 1} {search {Bits {Size 1}} {Bytes 0}}}, between 0..{Size 1}, memory {* 320 {Bits {Size 1}}})).doc("A copy without this key.", "{dict-remove 1 {dict 1 10 2 20}}", "{dict 2 20}"),
    Primitive::function(&["dict-merge"], sig!([(Map key a) (Map key a)] -> (Map key a)), merge)
        .cost(Sorting)
        .contract(MERGING).doc(
            "The entries of both. The second wins.",
            "{dict-merge {dict 1 10 2 20} {dict 2 0}}",
            "{dict 1 10 2 0}",
        ),
    Primitive::function(&["dict-keys"], sig!([(Map key a)] -> (List key)), |heap, args| {
        column(heap, args[0], |entry| entry.0)
    })
    .idiom(Idiom::Column)
    .cost(Linear)
    .contract(COLUMN).doc("The keys, in order.", "{dict-keys {dict 2 20 1 10}}", "{list 1 2}"),
    Primitive::function(&["dict-values"], sig!([(Map key a)] -> (List a)), |heap, args| {
        column(heap, args[0], |entry| entry.1)
    })
    .idiom(Idiom::Column)
    .cost(Linear)
    .nodes(NoMore)
    .contract(COLUMN).doc("The values, in order of key.", "{dict-values {dict 2 20 1 10}}", "{list 10 20}"),
    Primitive::function(&["dict->list"], sig!([(Map key a)] -> (List (Pair key a))), to_list)
        .idiom(Idiom::Column)
        .cost(Linear)
        .nodes(NoMore)
        .contract(contract!(steps {* 3 {Size 0}}, between {min 1 {Size 0}}..{Size 0}, memory {* 112 {Size 0}})).doc("The entries, in order of key.", "{dict->list {dict 1 10}}", "{list {Pair 1 10}}"),
    Primitive::new(
        &["dict-map"],
        sig!([([a] -> b) (Map key a)] -> (Map key b)),
        Implementation::Traversal(Traversal::DictMap),
    )
    .cost(Linear)
    .doc(
        "Applies a function to each value, in order of key.",
        "{dict-map succ {dict 1 10}}",
        "{dict 1 11}",
    ),
    Primitive::new(
        &["group-by"],
        sig!([([a] -> key) (List a)] -> (Map key (List a))),
        Implementation::Traversal(Traversal::GroupBy),
    )
    .cost(Sorting)
    .doc(
        "The elements that have each key, in their order.",
        "{group-by abs {list 2 1 -2}}",
        "{dict 1 {list 1} 2 {list 2 -2}}",
    ),
    Primitive::new(&["dict-size"], sig!([(Map key a)] -> Number), Implementation::Length).doc(
        "The number of entries.",
        "{dict-size {dict 1 10}}",
        "1",
    ),
    Primitive::new(&["or-else"], sig!([a (Option a)] -> a), Implementation::OrElse).doc(
        "The option's value, or else the default, which is evaluated either way.",
        "{or-else 80 None}",
        "80",
    ),
    Primitive::new(
        &["option-map"],
        sig!([([a] -> b) (Option a)] -> (Option b)),
        Implementation::OptionMap { wraps: true },
    )
    .doc("Applies a function to the value, if there is one.", "{option-map succ {Some 1}}", "{Some 2}"),
    Primitive::new(
        &["option-flat-map"],
        sig!([([a] -> (Option b)) (Option a)] -> (Option b)),
        Implementation::OptionMap { wraps: false },
    )
    .doc(
        "Applies a function that can miss to the value, if there is one.",
        r#"{option-flat-map string->number {Some "7"}}"#,
        "{Some 7}",
    ),
    Primitive::new(&["if-some"], Sig::Form("{if-some {[name option] …} then otherwise}"), Implementation::Form(Form::IfSome)).doc(
        "Names the value of each Option, which sees the names before it. At the first `None` it is `otherwise`.",
        r#"{if-some {[a {string->number "4"}] [b {nth 0 {list a}}]} {+ a b} 0}"#,
        "8",
    ),
    Primitive::new(
        &["update"],
        Sig::Form("{update record field: value …}"),
        Implementation::Form(Form::Update),
    )
    .doc("A copy of a record with changes.", "{update {Pair 1 2} second: 5}", "{Pair 1 5}"),
];

pub(super) fn from_list(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.reserve_elements(2 * args[0].len())?;
    let mut list = args[0];
    let mut entries = Vec::with_capacity(list.len());
    while let Some(pair) = heap.next(&mut list)? {
        entries.push((heap.field(pair, 0)?, heap.field(pair, 1)?));
    }
    heap.new_map(entries)
}

fn get(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.map_get(args[0], args[1])
}

fn has(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    Ok(Value::boolean(heap.map_has(args[0], args[1])?))
}

fn set(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.map_put(args[0], Some(args[1]), args[2])
}

fn remove(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.map_put(args[0], None, args[1])
}

fn merge(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.map_merge(args[0], args[1])
}

pub(super) fn column(heap: &mut Heap<'_>, map: Value, pick: fn((Value, Value)) -> Value) -> Outcome<Value> {
    heap.reserve_elements(map.len())?;
    let entries = heap.entries(map)?;
    heap.prepend(entries.into_iter().map(pick), Value::EMPTY_LIST)
}

fn to_list(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.reserve_elements(2 * args[0].len())?;
    let entries = heap.entries(args[0])?;
    lists::list_of_pairs(heap, entries)
}

pub(super) fn group_by(heap: &mut Heap<'_>, keys: Value, list: Value) -> Outcome<Value> {
    // Each element may need a link, a node and an entry in each of two working lists.
    heap.reserve(list.len().saturating_mul(10 * size_of::<Value>()))?;
    let mut entries = lists::pairs(heap, keys, list)?;
    heap.sort_entries(&mut entries)?;
    let mut groups: Vec<(Value, Value)> = Vec::with_capacity(entries.len());
    for (key, element) in entries.into_iter().rev() {
        let later = groups.pop_if(|group| heap.order(group.0, key).is_eq());
        groups.push((key, heap.cons(element, later.map_or(Value::EMPTY_LIST, |group| group.1))?));
    }
    groups.reverse();
    Ok(heap.balanced(&groups))
}

pub(super) fn with_values(heap: &mut Heap<'_>, map: Value, mut values: Value) -> Outcome<Value> {
    heap.reserve_elements(3 * map.len())?;
    let mut entries = heap.entries(map)?;
    entries.truncate(values.len());
    for entry in &mut entries {
        entry.1 = heap.advance(&mut values)?;
    }
    Ok(heap.balanced(&entries))
}
