//! Streams.

use super::Cost::Linear;
use super::contract::contract;
use super::{Form, Implementation, Primitive, Sig, sig};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::values::{Heap, Kind, Value};

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::new(
        &["stream-cons", "$cons"],
        Sig::Form("{stream-cons head tail}"),
        Implementation::Form(Form::StreamCons),
    )
    .doc(
        "A stream whose tail is computed when it is first wanted, and at most once.",
        r#"{stream-first {stream-cons 1 {error "never"}}}"#,
        "1",
    ),
    Primitive::new(&["stream-empty", "$nil"], sig!((Stream a)), Implementation::Value(Value::EMPTY_STREAM))
        .doc("The empty stream.", "stream-empty", "<stream>"),
    Primitive::new(&["stream-empty?"], sig!([(Stream a)] -> Boolean), Implementation::IsEmpty).doc(
        "Whether it has no elements.",
        "{stream-empty? $nil}",
        "true",
    ),
    Primitive::new(
        &["stream-first", "$car"],
        sig!([(Stream a)] -> a),
        Implementation::StreamFirst(|heap, args| heap.stream_first(args[0])),
    )
    .fails(Fault::EmptyStream)
    .doc("The head, or `wrong-variant`.", "{$car {$cons 1 $nil}}", "1"),
    Primitive::new(&["stream-rest", "$cdr"], sig!([(Stream a)] -> (Stream a)), Implementation::StreamRest)
        .fails(Fault::EmptyStream)
        .doc("The tail, or `wrong-variant`.", "{$car {$cdr {list->stream {list 1 2}}}}", "2"),
    Primitive::function(&["list->stream"], sig!([(List a)] -> (Stream a)), from_list)
        .cost(Linear)
        .contract(contract!(steps {Size 0}, size {Size 0}, memory {* 64 {Size 0}}))
        .doc("A stream of a list's elements.", "{stream-first {list->stream {list 7}}}", "7"),
    Primitive::new(&["stream-take"], sig!([Number (Stream a)] -> (List a)), Implementation::StreamTake)
        .cost(Linear)
        .fails(Fault::StreamCycle)
        .contract(
            contract!(steps {* 4 {max 0 {min {Size 0} {Size 1}}}}, size {max 0 {min {Size 0} {Size 1}}}, memory {* 32 {max 0 {min {Size 0} {Size 1}}}}),
        )
        .doc(
            "At most this many elements. It computes no tail that it does not need.",
            "{rec {twos {stream-cons 2 twos}} {stream-take 3 twos}}",
            "{list 2 2 2}",
        ),
];

fn from_list(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let elements = heap.elements(args[0], args[0].len())?.into_iter();
    let link = Value::new(Kind::Stream, 0, 1);
    Ok(elements.rev().fold(Value::EMPTY_STREAM, |tail, head| heap.allocate(link, [head, tail].into_iter())))
}
