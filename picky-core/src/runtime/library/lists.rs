//! Lists.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};

use super::Cost::{Linear, Sorting};
use super::Nodes::{All, NoMore};
use super::contract::contract;
use super::{Arity, Contract, Form, Idiom, Implementation, Primitive, Sig, Traversal, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::values::{Heap, Value};

const fn traversal(names: &'static [&'static str], signature: Sig, traversal: Traversal) -> Primitive {
    Primitive::new(names, signature, Implementation::Traversal(traversal)).cost(Linear)
}

/// Of sorting or grouping by the keys in a first List.
pub(super) const SORTING: &Contract = contract!(
    steps {* {Size 0} {+ 2 {search {Bits {Size 0}} {* 4 {Widest 0}}}}}, memory {* 112 {Size 0}}, size {Size 0}
);

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::new(&["list"], Sig::Form("{list element …}"), Implementation::Form(Form::List))
        .cost(Linear)
        .doc("A list of these elements. It is a pattern too.", "{list 1 {+ 1 1}}", "{list 1 2}"),
    Primitive::new(&["empty"], sig!((List a)), Implementation::Value(Value::EMPTY_LIST)).doc(
        "The empty list. It is a pattern too.",
        "empty",
        "{list}",
    ),
    Primitive::new(&["cons"], sig!([a (List a)] -> (List a)), Implementation::Cons).doc(
        "Puts an element in front. It is a pattern too.",
        "{cons 1 {list 2}}",
        "{list 1 2}",
    ),
    Primitive::new(&["empty?"], sig!([(List a)] -> Boolean), Implementation::IsEmpty).doc(
        "Whether it has no elements.",
        "{empty? {list 1}}",
        "false",
    ),
    Primitive::new(&["length"], sig!([(List a)] -> Number), Implementation::Length).doc(
        "The number of elements.",
        "{length {list 7 8}}",
        "2",
    ),
    Primitive::new(&["first"], sig!([(List a)] -> a), Implementation::First).fails(Fault::EmptyList).doc(
        "The first element, or `wrong-variant`.",
        "{first {list 7 8}}",
        "7",
    ),
    Primitive::new(&["rest"], sig!([(List a)] -> (List a)), Implementation::Rest)
        .fails(Fault::EmptyList)
        .doc("All but the first element, or `wrong-variant`.", "{rest {list 7 8}}", "{list 8}"),
    Primitive::function(&["nth"], sig!([Number (List a)] -> (Option a)), nth)
        .idiom(Idiom::Nth)
        .cost(Linear)
        .nodes(NoMore)
        .contract(contract!(steps {min {Size 0} {Size 1}}))
        .doc("The element at a position, counted from 0.", "{nth 1 {list 7 8}}", "{Some 8}"),
    Primitive::function(&["append"], sig!([(List a) (List a)] -> (List a)), |heap, args| {
        heap.append(args[0], args[1])
})
.idiom(Idiom::Append)
    .arity(Arity::Repeated)
    .nodes(All)
    .contract(contract!(steps {Size 0}, size AllSizes, memory {* 64 {Size 0}}))
    .doc(
        "One list, then the other; called directly, two or more. A long first list is copied when the result is first read.",
        "{append {list 1} {list 2 3}}",
        "{list 1 2 3}",
    ),
    Primitive::function(&["reverse"], sig!([(List a)] -> (List a)), reverse).idiom(Idiom::Reverse)
        .cost(Linear)
        .nodes(NoMore)
        .contract(contract!(steps {Size 0}, size {Size 0}, memory {* 64 {Size 0}}))
        .doc("Back to front.", "{reverse {list 1 2}}", "{list 2 1}"),
    Primitive::new(&["range"], sig!([Number Number] -> (List Number)), Implementation::Range)
        .cost(Linear)
        .doc("From the first up to, but not including, the second.", "{range 2 5}", "{list 2 3 4}"),
    traversal(&["map"], sig!([([a] -> b) (List a)] -> (List b)), Traversal::Map).doc(
        "Applies a function to each element.",
        "{map succ {list 1 2}}",
        "{list 2 3}",
    ),
    traversal(&["filter"], sig!([([a] -> Boolean) (List a)] -> (List a)), Traversal::Filter).doc(
        "The elements that pass a test.",
        "{filter odd? {list 1 2 3}}",
        "{list 1 3}",
    ),
    traversal(&["flat-map"], sig!([([a] -> (List b)) (List a)] -> (List b)), Traversal::FlatMap).doc(
        "Makes a list of each element, and joins the lists.",
        "{flat-map {fun {n} {list n n}} {list 1 2}}",
        "{list 1 1 2 2}",
    ),
    traversal(&["fold"], sig!([([b a] -> b) b (List a)] -> b), Traversal::Fold).doc(
        "Combines from the left, as `{f so-far element}`.",
        "{fold - 100 {list 1 2 3}}",
        "94",
    ),
    traversal(&["any?"], sig!([([a] -> Boolean) (List a)] -> Boolean), Traversal::Any).doc(
        "Whether some element passes. It stops at the first.",
        "{any? even? {list 1 2}}",
        "true",
    ),
    traversal(&["all?"], sig!([([a] -> Boolean) (List a)] -> Boolean), Traversal::All).doc(
        "Whether every element passes. It stops at the first that fails.",
        "{all? even? {list 1 2}}",
        "false",
    ),
    traversal(&["find"], sig!([([a] -> Boolean) (List a)] -> (Option a)), Traversal::Find).doc(
        "The first element that passes.",
        "{find even? {list 1 2 4}}",
        "{Some 2}",
    ),
    traversal(&["count"], sig!([([a] -> Boolean) (List a)] -> Number), Traversal::Count).doc(
        "How many elements pass.",
        "{count even? {list 1 2 4}}",
        "2",
    ),
    traversal(&["sum"], sig!([(List num)] -> num), Traversal::Sum).doc(
        "Adds from the left, starting with zero.",
        "{sum {list 1.5 2}}",
        "3.5",
    ),
    Primitive::new(&["member?"], sig!([eq (List eq)] -> Boolean), Implementation::Member(member))
        .lookup()
        .cost(Linear)
        .contract(contract!(steps {* {Size 1} {Equality 0}}, memory {* 96 {Parts 0}}))
        .doc("Whether it holds this element.", r#"{member? "b" {list "a" "b"}}"#, "true"),
    Primitive::function(&["sort"], sig!([(List ord)] -> (List ord)), |heap, args| {
        sort_by(heap, args[0], args[0])
    })
    .cost(Sorting)
    .nodes(NoMore)
    .contract(SORTING)
    .doc("In rising order. Among Floats, `-0.0` is before `0.0`, and `NaN` is last.", "{sort {list 3 1 2}}", "{list 1 2 3}"),
    Primitive::function(&["enumerate"], sig!([(List a)] -> (List (Pair Number a))), enumerate)
        .cost(Linear)
        .contract(contract!(steps {* 2 {Size 0}}, size {Size 0}, numbers 0..{Size 0}, memory {* 96 {Size 0}}))
        .doc(
            "Each element after its position.",
            r#"{enumerate {list "a" "b"}}"#,
            r#"{list {Pair 0 "a"} {Pair 1 "b"}}"#,
        ),
    traversal(&["sort-by"], sig!([([a] -> ord) (List a)] -> (List a)), Traversal::SortBy).cost(Sorting).doc(
        "In rising order of a key. Equal keys keep their order.",
        "{sort-by abs {list -2 1 2}}",
        "{list 1 -2 2}",
    ),
    Primitive::function(&["zip"], sig!([(List a) (List b)] -> (List (Pair a b))), zip)
        .cost(Linear)
        .contract(contract!(steps {* 2 {min {Size 0} {Size 1}}}, size {min {Size 0} {Size 1}}, memory {* 112 {min {Size 0} {Size 1}}}))
        .doc(
            "Pairs elements, as far as the shorter goes.",
            r#"{zip {list 1 2} {list "a"}}"#,
            r#"{list {Pair 1 "a"}}"#,
        ),
    Primitive::function(&["take"], sig!([Number (List a)] -> (List a)), take)
        .cost(Linear)
        .nodes(NoMore)
        .contract(contract!(steps {max 0 {min {Size 0} {Size 1}}}, size {max 0 {min {Size 0} {Size 1}}}, memory {* 64 {max 0 {min {Size 0} {Size 1}}}}))
        .doc("At most this many elements from the front.", "{take 2 {list 1 2 3}}", "{list 1 2}"),
    Primitive::function(&["drop"], sig!([Number (List a)] -> (List a)), |heap, args| {
        heap.skip(args[1], prefix(args))
    })
    .cost(Linear)
    .nodes(NoMore)
    .contract(
        contract!(steps {max 0 {min {Size 0} {Size 1}}}, size {- {Size 1} {max 0 {min {Size 0} {Size 1}}}}),
    )
    .doc("What `take` leaves.", "{drop 2 {list 1 2 3}}", "{list 3}"),
    Primitive::function(&["unique"], sig!([(List eq)] -> (List eq)), unique)
        .cost(Linear)
        .nodes(NoMore)
        .contract(contract!(steps {* 8 {Bulk 0}}, between {min 1 {Size 0}}..{Size 0}, memory {* 192 {Parts 0}}))
        .doc("The first of each set of equal elements.", "{unique {list 2 1 2}}", "{list 2 1}"),
];

fn nth(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let Some(index) = usize::try_from(args[0].as_number()).ok().filter(|&index| index < args[1].len()) else {
        return Ok(Value::NONE);
    };
    let rest = heap.skip(args[1], index)?;
    let element = heap.first(rest)?;
    Ok(heap.option(Some(element)))
}

fn reverse(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.reserve_elements(args[0].len())?;
    heap.reversed(args[0])
}

fn member(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    Ok(Value::boolean(heap.position(args[0], args[1])?.is_some()))
}

pub(super) fn sort_by(heap: &mut Heap<'_>, keys: Value, list: Value) -> Outcome<Value> {
    let mut entries = pairs(heap, keys, list)?;
    heap.sort_entries(&mut entries)?;
    heap.prepend(entries.into_iter().map(|(_, element)| element), Value::EMPTY_LIST)
}

pub(super) fn pairs(
    heap: &mut Heap<'_>,
    mut firsts: Value,
    mut seconds: Value,
) -> Outcome<Vec<(Value, Value)>> {
    let count = firsts.len().min(seconds.len());
    heap.reserve_elements(2 * count)?;
    let mut pairs = Vec::with_capacity(count);
    while pairs.len() < count {
        pairs.extend(heap.next(&mut firsts)?.zip(heap.next(&mut seconds)?));
    }
    Ok(pairs)
}

fn enumerate(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let mut list = args[0];
    heap.reserve_elements(2 * list.len())?;
    let mut pairs = Vec::with_capacity(list.len());
    while let Some(element) = heap.next(&mut list)? {
        pairs.push((Value::number(pairs.len() as i64), element));
    }
    list_of_pairs(heap, pairs)
}

pub(super) fn list_of_pairs(heap: &mut Heap<'_>, pairs: Vec<(Value, Value)>) -> Outcome<Value> {
    pairs.into_iter().rev().try_fold(Value::EMPTY_LIST, |rest, (first, second)| {
        let pair = heap.construct(Value::PAIR_TAG, &[first, second]);
        heap.cons(pair, rest)
    })
}

fn zip(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let pairs = pairs(heap, args[0], args[1])?;
    list_of_pairs(heap, pairs)
}

/// How many elements `take` takes.
fn prefix(args: &[Value]) -> usize {
    args[0].as_number().clamp(0, args[1].len() as i64) as usize
}

fn take(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let elements = heap.elements(args[1], prefix(args))?;
    heap.prepend(elements.into_iter(), Value::EMPTY_LIST)
}

fn unique(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.reserve_elements(3 * args[0].len())?;
    // The kept elements, each at the first free place from where its hash points.
    let mut seen = vec![(0, Value::UNSET); 2 * args[0].len()];
    let (hashing, mut list, mut kept) =
        (foldhash::quality::RandomState::default(), args[0], Value::EMPTY_LIST);
    'elements: while let Some(element) = heap.next(&mut list)? {
        let mut hasher = hashing.build_hasher();
        if heap.hash(element, &mut hasher)? {
            let hash = hasher.finish();
            let mut place = hash as usize % seen.len();
            while seen[place].1 != Value::UNSET {
                if seen[place].0 == hash && heap.equal(seen[place].1, element)? {
                    continue 'elements;
                }
                place = (place + 1) % seen.len();
            }
            seen[place] = (hash, element);
        }
        kept = heap.cons(element, kept)?;
    }
    Ok(heap.reverse_fresh(kept, Value::EMPTY_LIST))
}
