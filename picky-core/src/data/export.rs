//! From a value to [`Data`].

use super::mistake::DataError;
use super::typed::Typed;
use super::{Data, DataMistake, Key, Segment, UNTAGGED_PER_LEVEL};
use crate::compiler::bounds::Bound;
use crate::compiler::interface::{Datatype, Field, Interface, Ty};
use crate::runtime::error::shorten;
use crate::runtime::values::{Heap, JsonKind, Payload, Value, Wrapping};

/// Where a value is going, which decides what it may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// Has no infinities and no NaN.
    Json,
    /// Holds any data.
    Yaml,
    /// Has no null.
    Toml,
    /// A `Deserialize` type, which recurses on the caller's stack.
    Rust,
}

impl Target {
    /// How many arrays and objects may lie inside one another.
    fn deepest(self) -> usize {
        if self == Self::Rust { 128 } else { Bound::Nesting.limit() }
    }
}

pub(super) fn export(
    value: Value,
    ty: &Ty,
    target: Target,
    interface: &Interface,
    heap: &mut Heap<'_>,
) -> Result<Data, DataError> {
    Exporter { interface, heap, target, depth: 0, untagged: 0, path_bytes: 0 }.value(value, Typed::whole(ty))
}

fn too_deep(deepest: usize) -> DataError {
    DataMistake::new(format!("the value is nested more than {deepest} deep")).into()
}

/// Every node is paid for, because a value with shared parts can be exponentially large when written out.
struct Exporter<'a, 'h> {
    interface: &'a Interface,
    heap: &'a mut Heap<'h>,
    target: Target,
    depth: usize,
    /// The untagged variants around the current value, which add nothing to its depth as data.
    untagged: usize,
    /// The length of the keys that lead to the current value.
    path_bytes: usize,
}

impl Exporter<'_, '_> {
    fn value(&mut self, mut value: Value, mut typed: Typed<'_>) -> Result<Data, DataError> {
        // The depth stands for the indentation that the value will be written with.
        self.heap.hand_over(Data::NODE_BYTES + 2 * self.depth)?;
        while let Ty::Option(inner) = typed.ty
            && value.tag() == Value::SOME_TAG
        {
            self.heap.charge(1)?;
            (value, typed) = (self.heap.field(value, 0)?, typed.part(inner));
        }
        let refuse = |problem: String| Err(DataMistake::new(problem).into());
        match typed.ty {
            Ty::Number => Ok(Data::Integer(value.as_number().into())),
            Ty::Float if self.target == Target::Json && !value.as_float().is_finite() => {
                refuse(format!("JSON cannot hold `{:?}`", value.as_float()))
            }
            Ty::Float => Ok(Data::Float(value.as_float())),
            Ty::Boolean => Ok(Data::Boolean(value.as_boolean())),
            Ty::String => self.text(value).map(Data::Text),
            Ty::Json => self.json(value),
            Ty::Extension(_) => {
                let text = self.heap.packed(value).map(|(extension, packed)| extension.bare(packed));
                self.name(&text.unwrap_or_default()).map(Data::Text)
            }
            Ty::Option(_) => self.null(),
            Ty::Set(key) => {
                let keys = self.heap.entries(value.as_map())?.into_iter().map(|(key, _)| key);
                self.heap.reserve_now(keys.len() * 2 * size_of::<Value>())?;
                let keys = self.heap.prepend(keys, Value::EMPTY_LIST)?;
                self.nested(|exporter| exporter.list(keys, typed.part(key)))
            }
            Ty::List(element) => self.nested(|exporter| exporter.list(value, typed.part(element))),
            Ty::Pair(first, second) => {
                self.tuple(value, [first, second].into_iter().map(|ty| typed.part(ty)))
            }
            Ty::Map(key, element) => {
                self.nested(|exporter| exporter.map(value, typed.part(key).ty, typed.part(element)))
            }
            Ty::Data(data, _) if self.interface.datatypes[*data].is_opaque => refuse(format!(
                "a `{}` is opaque, and is not data",
                self.interface.datatypes[*data].name.text
            )),
            Ty::Data(data, _) => self.datatype(value, &self.interface.datatypes[*data], typed),
            Ty::Function(..) => refuse("a function is not data".to_owned()),
            Ty::Stream(_) => Err(DataMistake::new("a stream is not data")
                .help("make a list of it with `stream-take`")
                .into()),
            Ty::Parameter(_) | Ty::Open { .. } | Ty::Invalid => {
                refuse("the type of this value is not known".to_owned())
            }
        }
    }

    fn json(&mut self, json: Value) -> Result<Data, DataError> {
        let (kind, content) = self.heap.json(json)?;
        let ty = match kind {
            JsonKind::Null if self.target == Target::Toml => {
                return Err(DataMistake::new("TOML has no null")
                    .help("leave it out with `json-remove`")
                    .into());
            }
            JsonKind::Null => return Ok(Data::Null),
            JsonKind::Numeral => return self.numeral(content),
            JsonKind::Array => {
                return self.nested(|exporter| exporter.list(content, Typed::whole(&Ty::Json)));
            }
            JsonKind::Object => {
                let entries = self.heap.json_entries(json)?;
                return self
                    .nested(|exporter| exporter.object(entries, &Ty::String, Typed::whole(&Ty::Json)));
            }
            JsonKind::Boolean => &Ty::Boolean,
            JsonKind::Integer => &Ty::Number,
            JsonKind::Float => &Ty::Float,
            JsonKind::Text => &Ty::String,
        };
        self.value(content, Typed::whole(ty))
    }

    fn numeral(&mut self, digits: Value) -> Result<Data, DataError> {
        let digits = self.text(digits)?;
        match digits.parse() {
            Ok(integer) if self.target != Target::Toml => Ok(Data::Integer(integer)),
            _ => {
                Err(DataMistake::new(format!("this format cannot hold `{}`", shorten(digits.into(), 60)))
                    .into())
            }
        }
    }

    fn nested(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<Data, DataError>,
    ) -> Result<Data, DataError> {
        let deepest = self.target.deepest();
        if self.depth == deepest {
            return Err(too_deep(deepest));
        }
        if self.target == Target::Toml {
            // The header of each table repeats its whole path.
            self.heap.hand_over(self.path_bytes)?;
        }
        self.depth += 1;
        let data = build(self);
        self.depth -= 1;
        data
    }

    fn null(&self) -> Result<Data, DataError> {
        if self.target == Target::Toml {
            return Err(DataMistake::new("TOML has no null, so only a field can be `None`").into());
        }
        Ok(Data::Null)
    }

    fn text(&mut self, value: Value) -> Result<Box<str>, DataError> {
        self.heap.hand_over(value.len())?;
        Ok(self.heap.text(value)?.into())
    }

    fn name(&mut self, name: &str) -> Result<Box<str>, DataError> {
        self.heap.hand_over(name.len())?;
        Ok(name.into())
    }

    fn element(&mut self, index: usize, value: Value, typed: Typed<'_>) -> Result<Data, DataError> {
        self.value(value, typed).map_err(|error| error.within(Segment::Index(index)))
    }

    fn entry(
        &mut self,
        key: Key,
        build: impl FnOnce(&mut Self) -> Result<Data, DataError>,
    ) -> Result<(Key, Data), DataError> {
        self.heap.hand_over(Data::NODE_BYTES)?;
        let bytes = if let Key::Text(text) = &key { text.len() } else { size_of::<i64>() };
        self.path_bytes += bytes;
        let data = build(self);
        self.path_bytes -= bytes;
        match data {
            Ok(data) => Ok((key, data)),
            Err(error) => Err(error.within(Segment::Key(key))),
        }
    }

    fn list(&mut self, mut list: Value, element: Typed<'_>) -> Result<Data, DataError> {
        // A list that was appended to itself can be far longer than the memory that it takes.
        self.heap.reserve_now(list.len().saturating_mul(Data::NODE_BYTES))?;
        let mut elements = Vec::with_capacity(list.len());
        while let Some(value) = self.heap.next(&mut list)? {
            elements.push(self.element(elements.len(), value, element)?);
        }
        Ok(Data::Array(elements))
    }

    fn tuple<'t>(
        &mut self,
        value: Value,
        types: impl ExactSizeIterator<Item = Typed<'t>>,
    ) -> Result<Data, DataError> {
        self.nested(|exporter| {
            let mut elements = Vec::with_capacity(types.len());
            for (index, typed) in types.enumerate() {
                let field = exporter.heap.field(value, index)?;
                elements.push(exporter.element(index, field, typed)?);
            }
            Ok(Data::Array(elements))
        })
    }

    fn map(&mut self, map: Value, key_type: &Ty, element: Typed<'_>) -> Result<Data, DataError> {
        let entries = self.heap.entries(map)?;
        self.object(entries, key_type, element)
    }

    fn object(
        &mut self,
        pairs: Vec<(Value, Value)>,
        key_type: &Ty,
        element: Typed<'_>,
    ) -> Result<Data, DataError> {
        let mut entries = Vec::with_capacity(pairs.len());
        for (key, value) in pairs {
            let key = if *key_type == Ty::Number {
                Key::Number(key.as_number())
            } else {
                Key::Text(self.text(key)?)
            };
            entries.push(self.entry(key, |exporter| exporter.value(value, element))?);
        }
        Ok(Data::Object(entries))
    }

    fn datatype(&mut self, value: Value, datatype: &Datatype, owner: Typed<'_>) -> Result<Data, DataError> {
        let variant = &datatype.variants[(value.tag() - datatype.first_tag) as usize];
        let fields = |exporter: &mut Self, payload| exporter.payload(value, payload, &variant.fields, owner);
        match datatype.wrapping(variant) {
            Wrapping::Null => self.null(),
            Wrapping::Name(name) => self.name(name).map(Data::Text),
            Wrapping::Bare(payload) if datatype.is_record => fields(self, payload),
            Wrapping::Bare(payload) => self.untagged(|exporter| fields(exporter, payload)),
            Wrapping::Under(name, payload) => {
                let key = Key::Text(self.name(name)?);
                self.nested(|exporter| Ok(Data::Object(vec![exporter.entry(key, |it| fields(it, payload))?])))
            }
            Wrapping::Beside(key, name, payload) => {
                self.heap.hand_over(2 * Data::NODE_BYTES + 2 * self.depth)?;
                let tag = (Key::Text(self.name(key)?), Data::Text(self.name(name)?));
                let mut data = fields(self, payload)?;
                // The checker has seen to it that the payload is an object.
                if let Data::Object(entries) = &mut data {
                    entries.insert(0, tag);
                }
                Ok(data)
            }
        }
    }

    fn untagged(
        &mut self,
        build: impl FnOnce(&mut Self) -> Result<Data, DataError>,
    ) -> Result<Data, DataError> {
        let deepest = UNTAGGED_PER_LEVEL * self.target.deepest();
        if self.untagged == deepest {
            return Err(too_deep(deepest));
        }
        self.untagged += 1;
        let data = build(self);
        self.untagged -= 1;
        data
    }

    fn payload(
        &mut self,
        value: Value,
        payload: Payload,
        fields: &[Field],
        owner: Typed<'_>,
    ) -> Result<Data, DataError> {
        match payload {
            Payload::Object => self.nested(|exporter| exporter.named_fields(value, fields, owner)),
            Payload::Only => {
                let field = self.heap.field(value, 0)?;
                self.value(field, owner.field(&fields[0].ty))
            }
            Payload::Array => self.tuple(value, fields.iter().map(|field| owner.field(&field.ty))),
        }
    }

    fn named_fields(&mut self, value: Value, fields: &[Field], owner: Typed<'_>) -> Result<Data, DataError> {
        self.heap.charge(fields.len())?;
        let mut entries = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let (part, typed) = (self.heap.field(value, index)?, owner.field(&field.ty));
            let is_none = matches!(typed.ty, Ty::Option(_)) && part.tag() == Value::NONE_TAG;
            if let Some(name) = field.name.as_ref().filter(|_| !is_none) {
                let key = Key::Text(self.name(name.in_data())?);
                entries.push(self.entry(key, |exporter| exporter.value(part, typed))?);
            }
        }
        entries.shrink_to_fit();
        Ok(Data::Object(entries))
    }
}
