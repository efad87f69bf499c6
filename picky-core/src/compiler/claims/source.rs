//! A constant as Picky source, which a reader can paste into a test.

use std::fmt::Write;

use super::formula::{Graph, Id, Op, Shape};
use crate::runtime::values::{JsonKind, VariantNames};

/// Parts may be shared, so a small example can be huge when it is written out.
const LONGEST: usize = 100_000;

pub fn source(graph: &Graph, constant: Id, names: &[VariantNames]) -> String {
    let mut out = String::new();
    write(graph, constant, names, &mut out);
    out
}

fn write(graph: &Graph, constant: Id, names: &[VariantNames], out: &mut String) {
    let form = &graph[constant];
    let (head, labels, parts): (&str, &[String], &[Id]) = match (&form.op, &graph.sorts[form.sort]) {
        _ if out.len() > LONGEST => return out.push('…'),
        (&Op::Construct(tag), Shape::Json) if tag == JsonKind::Null.tag() => {
            return out.push_str("{to-json None}");
        }
        (Op::Construct(_), Shape::Json) => ("to-json", &[], &form.parts[..1]),
        (&Op::Construct(tag), _) => (&names[tag as usize].name, &names[tag as usize].fields, &form.parts),
        (Op::List, _) => ("list", &[], &form.parts),
        (Op::Set, _) => ("set", &[], &form.parts),
        (Op::Map, _) => ("dict", &[], &form.parts),
        // Writing to a String cannot fail.
        (op, shape) => return scalar(op, shape, names, out).unwrap_or_default(),
    };
    out.extend(["{", head]);
    for (at, &part) in parts.iter().enumerate() {
        out.push(' ');
        labels.get(at).into_iter().for_each(|label| out.extend([label, ": "]));
        write(graph, part, names, out);
    }
    out.push('}');
}

fn scalar(op: &Op, shape: &Shape, names: &[VariantNames], out: &mut String) -> std::fmt::Result {
    match (op, shape) {
        (Op::Truth(truth), _) => write!(out, "{truth}"),
        (Op::Number(number), _) => write!(out, "{number}"),
        (Op::Text(text), _) => write!(out, "{text:?}"),
        (&Op::Float(bits), _) => match f64::from_bits(bits) {
            float if float.is_finite() => write!(out, "{float:?}"),
            float => write!(out, "{{/ {:?} 0.0}}", if float.is_nan() { 0.0 } else { float.signum() }),
        },
        (Op::Extended(stored), Shape::Extension(extension)) => extension.print(stored.packed(), out),
        (_, &Shape::Data(tag, _)) => write!(out, "<{}>", names[tag as usize].name),
        _ => write!(out, "…"),
    }
}
