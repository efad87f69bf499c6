//! Json from text.

use alloc::vec::Vec;

use super::Cost::Sorting;
use super::contract::contract;
use super::{Primitive, Sig, sig};
use crate::runtime::error::Outcome;
use crate::runtime::json_text::{Node, Tape};
use crate::runtime::values::{Heap, JsonKind, Value};

pub(super) const PRIMITIVES: &[Primitive] = &[Primitive::function(&["string->json"], sig!([String] -> (Option Json)), read)
    .cost(Sorting)
    .contract(contract!(
        steps {* {Bytes 0} {+ 2 {search {Bits {Bytes 0}} {/ {Bytes 0} 4}}}},
        bytes {* 3 {Bytes 0}}, between 1..{Size 0}, widest {Bytes 0}, memory {* 192 {Bytes 0}}
    ))
    .doc(
        "Reads JSON as in RFC 8259. It refuses a repeated key, a number too large for a Float, and nesting past 1,000 levels.",
        r##"{string->json r#"{"b": [1, 2.5], "a": null}"#}"##,
        r#"{Some <json {"b":[1,2.5],"a":null}>}"#,
    )];

fn read(heap: &mut Heap<'_>, args: &[Value]) -> Outcome<Value> {
    /// What the values take for each byte of text, beside the tape.
    const BYTES_PER_BYTE: usize = 96;
    heap.reserve(args[0].len().saturating_mul(Tape::BYTES_PER_BYTE + BYTES_PER_BYTE))?;
    heap.charge(args[0].len())?;
    let Some(Tape { nodes, texts, .. }) = Tape::of(heap.text(args[0])?) else { return Ok(Value::NONE) };
    let (texts, mut done) = (heap.new_text(&texts)?, Vec::new());
    for node in nodes {
        let (kind, content) = match node {
            Node::Null => {
                done.push(Value::JSON_NULL);
                continue;
            }
            Node::Boolean(boolean) => (JsonKind::Boolean, Value::boolean(boolean)),
            Node::Integer(number) => (JsonKind::Integer, Value::number(number)),
            Node::Float(float) => (JsonKind::Float, Value::float(float)),
            Node::Numeral(digits) => (JsonKind::Numeral, texts.slice(digits.start, digits.len())),
            Node::Text(text) => (JsonKind::Text, texts.slice(text.start, text.len())),
            Node::Array(count) => {
                (JsonKind::Array, heap.prepend(done.drain(done.len() - count..), Value::EMPTY_LIST)?)
            }
            Node::Object(count) => {
                let parts = done.split_off(done.len() - count);
                let entries = parts
                    .chunks(2)
                    .map(|entry| Ok((heap.json(entry[0])?.1, entry[1])))
                    .collect::<Outcome<_>>()?;
                let object = heap.new_json_object(entries)?;
                if heap.json(object)?.1.len() < count / 2 {
                    return Ok(Value::NONE);
                }
                done.push(object);
                continue;
            }
        };
        done.push(heap.new_json(kind, content));
    }
    Ok(heap.option(done.pop()))
}
