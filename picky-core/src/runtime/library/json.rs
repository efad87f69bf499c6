//! Data of any shape.

use super::Cost::{Linear, Logarithmic, Sorting};
use super::Nodes::{Fewer, NoMore};
use super::contract::contract;
use super::{Idiom, Implementation, Primitive, Sig, sig};
use crate::runtime::error::Outcome;
use crate::runtime::values::{Heap, JsonKind, Value, strings};

/// The primitive that gives what one kind of node holds.
macro_rules! reader {
    ($name:literal, $kind:ident -> $result:tt) => {
        Primitive::function(&[$name], sig!([Json] -> (Option $result)), |heap, args| {
            heap.json_as(JsonKind::$kind, args[0]).map(|content| heap.option(content))
        })
    };
}

pub(super) const PRIMITIVES: &[Primitive] = &[
    Primitive::function(&["to-json"], sig!([eq] -> Json), |heap, args| heap.convert_to_json(args[0]))
        .cost(Sorting)
        .contract(contract!(
            steps {min
                {* {OuterBulk 0} {+ 32 LongestName {* 8 {Bits {OuterBulk 0}}}}}
                {+ {* {OuterParts 0} {+ 16 {* 3 {search {Bits {OuterParts 0}} LongestName}}}} {* 2 {OuterFullBulk 0}}}},
            widest {+ 64 LongestName {* 2 {Longest 0}}},
            bytes {+ {FullBulk 0} {* {OuterFullBulk 0} {+ 99 {* 4 LongestName}}}},
            between 1..{+ {JsonNodes 0} {* 3 {OuterParts 0}}},
            memory {* 512 {OuterBulk 0}}
        )).doc("Any data, as export writes it.", r#"{to-json {Pair 1 {dict "a" None}}}"#, r#"<json [1,{"a":null}]>"#),
    Primitive::new(&["from-json"], sig!([Json] -> (Option data)), Implementation::FromJson).cost(Linear).doc(
        "Reads it as [input](data.md#json) would, or gives `None`. Called directly, it takes an `(Option Json)` too.",
        "{ann {from-json {to-json {list 1 2}}} (Option (Set Number))}",
        "{Some {set 1 2}}",
    ),
    Primitive::function(&["json-get"], sig!([String Json] -> (Option Json)), get)
        .idiom(Idiom::JsonGet)
        .cost(Logarithmic)
        .nodes(Fewer)
        .contract(contract!(steps {search {Bits {Size 1}} {Bytes 0}})).doc("The value of a key of an object.", r#"{json-get "a" {to-json {dict "a" 1}}}"#, "{Some <json 1>}"),
    Primitive::function(&["json-set"], sig!([String Json Json] -> Json), |heap, args| {
        heap.json_set(args[0], args[1], args[2])
    })
    .cost(Logarithmic)
    .contract(contract!(steps {+ {* 4 {Size 2}} {search {Bits {Size 2}} {Bytes 0}}}, bytes {+ 4 {FullBulk 0} {FullBulk 1} {FullBulk 2}}, between 1..{+ {Size 1} {Size 2}}, widest {max {Bytes 0} {Bytes 1} {Bytes 2}}, memory {+ {* 64 {Size 2}} {* 320 {Bits {Size 2}}}})).doc(
        "A copy in which the key has this value. A new key goes last. What is no object counts as an empty one.",
        r#"{json-set "a" {to-json 2} {to-json {dict "b" 1}}}"#,
        r#"<json {"b":1,"a":2}>"#,
    ),
    Primitive::function(&["json-remove"], sig!([String Json] -> Json), |heap, args| heap.json_remove(args[0], args[1]))
        .cost(Linear)
        .nodes(NoMore)
        .contract(contract!(steps {* {+ {Size 1} 2} {+ 8 {pass {Bytes 0}}}}, bytes {FullBulk 1}, between 1..{Size 1}, widest {Bytes 1}, memory {+ {* 96 {Size 1}} {* 320 {Bits {Size 1}}}})).doc("A copy without this key.", r#"{json-remove "a" {to-json {dict "a" 1}}}"#, "<json {}>"),
    Primitive::function(&["json-merge"], sig!([Json Json] -> Json), |heap, args| heap.json_merge(args[0], args[1]))
        .cost(Sorting)
        .contract(contract!(
            steps {* {+ {Size 0} {Size 1}} {+ 8 {* 4 {search {Bits {+ {Size 0} {Size 1}}} {max {Bytes 0} {Bytes 1}}}}}},
            bytes {+ {FullBulk 0} {FullBulk 1}}, between 1..{+ {Size 0} {Size 1}}, widest {max {Bytes 0} {Bytes 1}},
            memory {* 512 {+ {Size 0} {Size 1}}}
        ))
        .doc(
            "Patches the first with the second, as in RFC 7386: objects merge, `null` removes a key, and all else replaces.",
            r#"{json-merge {to-json {dict "a" 1 "b" 2}} {to-json {dict "a" None "c" {Some 3}}}}"#,
            r#"<json {"b":2,"c":3}>"#,
        ),
    Primitive::function(&["json-null?"], sig!([Json] -> Boolean), |_, args| {
        Ok(Value::boolean(args[0].json_kind() == Some(JsonKind::Null)))
    })
    .doc("Whether it is `null`.", "{json-null? {to-json None}}", "true"),
    reader!("json->string", Text -> String).contract(contract!(bytes {Bytes 0})).doc("Its text, if it is a string.", "{json->string {to-json 1}}", "{None}"),
    reader!("json->number", Integer -> Number)
        .doc("Its value, if it is an integer that fits. `1.0` is none.", "{json->number {to-json 1}}", "{Some 1}"),
    Primitive::function(&["json->float"], sig!([Json] -> (Option Float)), float)
        .contract(contract!(steps {+ 2 {* 2 {Bytes 0}}})).doc("The nearest Float, if it is any number.", "{json->float {to-json 1}}", "{Some 1.0}"),
    reader!("json->boolean", Boolean -> Boolean)
        .doc("Its value, if it is `true` or `false`.", "{json->boolean {to-json true}}", "{Some true}"),
    reader!("json->list", Array -> (List Json))
        .nodes(Fewer)
        .contract(contract!(between 0..{Size 0})).doc("Its elements, if it is an array.", "{json->list {to-json {list 1}}}", "{Some {list <json 1>}}"),
    reader!("json->dict", Object -> (Map String Json)).nodes(Fewer).contract(contract!(between 0..{Size 0}, bytes {Bytes 0})).doc(
        "Its entries, if it is an object. Like any Map, they are in order of key.",
        "{json->dict {to-json {dict 1 true}}}",
        r#"{Some {dict "1" <json true>}}"#,
    ),
];

fn get(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    heap.json_as(JsonKind::Object, args[1])?.map_or(Ok(Value::NONE), |map| heap.map_get(args[0], map))
}

fn float(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    let float = match heap.json(args[0])? {
        (JsonKind::Integer, number) => Some(number.as_number() as f64),
        (JsonKind::Float, float) => Some(float.as_float()),
        (JsonKind::Numeral, digits) => {
            heap.charge(strings::float_reading_steps(digits.len()))?;
            strings::finite_float(heap.text(digits)?)
        }
        _ => None,
    };
    Ok(heap.option(float.map(Value::float)))
}
