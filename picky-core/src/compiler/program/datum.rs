//! A value as a plain tree, for the macro to write out as Rust.

use crate::runtime::error::{Fault, Outcome};
use crate::runtime::values::{Heap, JsonKind, Kind, Tag, Value};

/// A value that holds no function or stream.
#[derive(Debug)]
pub enum Datum {
    /// A Number.
    Number(i64),
    /// A Float.
    Float(f64),
    /// A Boolean.
    Boolean(bool),
    /// A String.
    String(String),
    /// A value of an extension type, as its bare text.
    Extended(String),
    /// A node of a Json, and its scalar, its elements, or its keys and values in turn.
    Json(JsonKind, Vec<Datum>),
    /// The elements of a List, or the keys of a Set.
    List(Vec<Datum>),
    /// The entries of a Map.
    Map(Vec<(Datum, Datum)>),
    /// A variant and its fields.
    Variant(Tag, Vec<Datum>),
    /// A function or a stream, which has no Rust form.
    Opaque,
}

impl Datum {
    /// Well within what rustc's parser can nest.
    pub const DEEPEST: usize = 200;
    /// What rustc spends on one expression, so that the memory limit keeps the build within bounds too.
    const WEIGHT: usize = 256;

    /// Copies a value that lies inside `depth` others.
    ///
    /// # Errors
    /// It is too deep, or too large for the limits.
    pub fn of(mut value: Value, heap: &mut Heap<'_>, depth: usize) -> Outcome<Self> {
        if depth > Self::DEEPEST {
            return Err(Fault::TooDeep);
        }
        heap.hand_over(Self::WEIGHT + value.len())?;
        if let Some((extension, packed)) = heap.packed(value) {
            return Ok(Self::Extended(extension.bare(packed)));
        }
        let part = |value, heap: &mut Heap<'_>| Self::of(value, heap, depth + 1);
        Ok(match value.kind() {
            Kind::Number => Self::Number(value.as_number()),
            Kind::Float => Self::Float(value.as_float()),
            Kind::Boolean => Self::Boolean(value.as_boolean()),
            Kind::Text | Kind::Rope => Self::String(heap.text(value)?.to_owned()),
            Kind::List | Kind::Appended => {
                let mut elements = Vec::new();
                while let Some(element) = heap.next(&mut value)? {
                    elements.push(part(element, heap)?);
                }
                Self::List(elements)
            }
            Kind::Map => {
                let entries = heap
                    .entries(value)?
                    .into_iter()
                    .map(|(key, value)| Ok((part(key, heap)?, part(value, heap)?)));
                Self::Map(entries.collect::<Outcome<_>>()?)
            }
            Kind::Set => {
                let keys = heap.entries(value.as_map())?.into_iter().map(|(key, _)| part(key, heap));
                Self::List(keys.collect::<Outcome<_>>()?)
            }
            Kind::Data if value.json_kind().is_some() => {
                let (kind, mut content) = heap.json(value)?;
                let parts = match kind {
                    JsonKind::Null => Vec::new(),
                    JsonKind::Array => {
                        heap.reserve_now(content.len() * Self::WEIGHT)?;
                        std::iter::from_fn(|| heap.next(&mut content).transpose()).collect::<Outcome<_>>()?
                    }
                    JsonKind::Object => {
                        heap.json_entries(value)?.into_iter().flat_map(<[Value; 2]>::from).collect()
                    }
                    _ => vec![content],
                };
                Self::Json(kind, parts.into_iter().map(|it| part(it, heap)).collect::<Outcome<_>>()?)
            }
            Kind::Data => {
                let fields = (0..value.field_count()).map(|index| part(heap.field(value, index)?, heap));
                Self::Variant(value.tag(), fields.collect::<Outcome<_>>()?)
            }
            Kind::Stream | Kind::Opaque | Kind::Closure | Kind::Unset | Kind::Moved => Self::Opaque,
        })
    }
}
