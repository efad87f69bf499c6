//! From [`Data`] to a value of a given type.

mod wording;

use std::collections::{HashMap, HashSet};

use self::wording::{expected, unknown};
use super::mistake::DataError;
use super::typed::Typed;
use super::{Data, DataMistake, Key, Segment};
use crate::compiler::interface::{Datatype, Field, Name, Ty};
use crate::compiler::program::Program;
use crate::runtime::error::{Code, Error};
use crate::runtime::eval::Machine;
use crate::runtime::values::{Tag, Value};

impl Program {
    /// Computes the result, which must be a function of one argument, and applies it to `input`.
    ///
    /// Returns the value and its type. `input` nests no deeper than a program may.
    ///
    /// # Errors
    /// The result is no such function, the input does not fit its parameter, or the run stopped.
    pub fn apply(&self, input: Data, machine: &mut Machine<'_>) -> Result<(Value, &Ty), Error> {
        let (parameter, result) = match &self.interface.result {
            Some(item) => match &item.ty {
                Ty::Function(parameters, result) if parameters.len() == 1 => (&parameters[0], &**result),
                _ => {
                    return Err(self.data_error(
                        wording::no_function(&item.printed).into(),
                        Code::Input,
                        machine,
                    ));
                }
            },
            None => return Err(self.data_error(wording::no_result().into(), Code::Input, machine)),
        };
        let run = |machine: &mut Machine<'_>| -> Result<Value, DataError> {
            let function = machine.main()?;
            machine.pin([function]);
            let argument = Builder { program: self, machine }.value(&input, Typed::whole(parameter))?;
            drop(input);
            let [function] = machine.unpin();
            Ok(machine.apply(function, &[argument])?)
        };
        run(machine)
            .map(|value| (value, result))
            .map_err(|error| self.data_error(error, Code::Input, machine))
    }
}

/// A field's default is code, which may collect garbage, so each finished part is pinned until its whole is built.
struct Builder<'a, 'h> {
    program: &'a Program,
    machine: &'a mut Machine<'h>,
}

type Built = Result<Value, DataError>;

impl Builder<'_, '_> {
    fn value(&mut self, data: &Data, mut typed: Typed<'_>) -> Built {
        let mut somes = 0;
        while let Ty::Option(inner) = typed.ty
            && *data != Data::Null
        {
            (somes, typed) = (somes + 1, typed.part(inner));
        }
        self.machine.heap.charge(1 + somes)?;
        self.machine.heap.reserve_now(0)?;
        let value = self.bare(data, typed)?;
        Ok((0..somes).fold(value, |value, _| self.machine.heap.option(Some(value))))
    }

    fn bare(&mut self, data: &Data, typed: Typed<'_>) -> Built {
        match (typed.ty, data) {
            (Ty::Option(_), _) => Ok(Value::NONE),
            (Ty::Boolean, &Data::Boolean(boolean)) => Ok(Value::boolean(boolean)),
            (Ty::Number, &Data::Integer(integer)) => {
                Ok(Value::number(integer.try_into().map_err(|_| wording::out_of_range(integer))?))
            }
            // A reader takes a whole number for a Float once it has too many digits.
            (Ty::Number, &Data::Float(float)) if float.is_finite() && float.abs() >= -(i64::MIN as f64) => {
                Err(wording::out_of_range(format_args!("{float:e}")).into())
            }
            (Ty::Float, &Data::Integer(integer)) => Ok(Value::float(integer as f64)),
            (Ty::Float, &Data::Float(float)) => Ok(Value::float(float)),
            (Ty::String, Data::Text(text)) => Ok(self.machine.heap.new_text(text)?),
            (Ty::List(element), Data::Array(elements)) => {
                let values = self.elements(elements, std::iter::repeat(typed.part(element)))?;
                Ok(self.machine.heap.prepend(values.into_iter(), Value::EMPTY_LIST)?)
            }
            (Ty::Set(key), Data::Array(elements)) => {
                let keys = self.elements(elements, std::iter::repeat(typed.part(key)))?;
                let entries = keys.into_iter().map(|key| (key, Value::PRESENT)).collect();
                Ok(self.machine.heap.new_map(entries)?.as_set())
            }
            (Ty::Pair(first, second), _) => {
                self.tuple(Value::PAIR_TAG, data, [first, second].into_iter().map(|ty| typed.part(ty)))
            }
            (Ty::Map(key, element), Data::Object(entries)) => {
                self.map(entries, typed.part(key).ty, typed.part(element))
            }
            (Ty::Data(index, _), _) => self.datatype(data, &self.program.interface.datatypes[*index], typed),
            (ty, _) => Err(wording::mismatch(ty, data).into()),
        }
    }

    /// Builds `count` parts, and keeps each valid while the later ones are built.
    fn parts(
        &mut self,
        count: usize,
        mut build: impl FnMut(&mut Self, usize) -> Built,
    ) -> Result<Vec<Value>, DataError> {
        for index in 0..count {
            let part = build(self, index)?;
            self.machine.pin([part]);
        }
        let mut parts: Vec<Value> = (0..count).flat_map(|_| self.machine.unpin::<1>()).collect();
        parts.reverse();
        Ok(parts)
    }

    fn elements<'t>(
        &mut self,
        elements: &[Data],
        types: impl Iterator<Item = Typed<'t>>,
    ) -> Result<Vec<Value>, DataError> {
        let typed: Vec<_> = elements.iter().zip(types).collect();
        self.parts(typed.len(), |builder, index| {
            let (element, typed) = typed[index];
            builder.value(element, typed).map_err(|error| error.within(Segment::Index(index)))
        })
    }

    fn tuple<'t>(&mut self, tag: Tag, data: &Data, types: impl ExactSizeIterator<Item = Typed<'t>>) -> Built {
        match data {
            Data::Array(elements) if elements.len() == types.len() => {
                let fields = self.elements(elements, types)?;
                Ok(self.machine.heap.construct(tag, &fields))
            }
            _ => Err(expected(&format!("an array of {}", types.len()), data).into()),
        }
    }

    fn map(&mut self, entries: &[(Key, Data)], key_type: &Ty, element: Typed<'_>) -> Built {
        let values = self.parts(entries.len(), |builder, index| {
            let (key, data) = &entries[index];
            builder.value(data, element).map_err(|error| at_key(error, key))
        })?;
        let mut seen = HashSet::new();
        let mut pairs = Vec::with_capacity(entries.len());
        for ((written, _), value) in entries.iter().zip(values) {
            let key = map_key(written, key_type).map_err(|mistake| at_key(mistake, written))?;
            pairs.push(match &key {
                Key::Number(number) => (Value::number(*number), value),
                Key::Text(text) => (self.machine.heap.new_text(text)?, value),
            });
            if !seen.insert(key) {
                return Err(at_key(wording::repeated(), written));
            }
        }
        Ok(self.machine.heap.new_map(pairs)?)
    }

    fn datatype(&mut self, data: &Data, datatype: &Datatype, owner: Typed<'_>) -> Built {
        if datatype.is_opaque {
            return Err(wording::opaque(&datatype.name).into());
        }
        if datatype.is_record {
            let fields = &datatype.variants[0].fields;
            return self.named_fields(datatype.first_tag, &datatype.name, fields, data, owner);
        }
        let (name, payload) = match data {
            Data::Text(name) => (name.to_string(), None),
            Data::Object(entries) if entries.len() == 1 => (entries[0].0.to_string(), Some(&entries[0])),
            _ => return Err(wording::no_variant(datatype, data).into()),
        };
        self.machine.heap.charge(datatype.variants.len() / 8)?;
        let names = datatype.variants.iter().map(|variant| variant.name.in_data());
        let Some(index) = names.clone().position(|known| known == name) else {
            return Err(unknown("variant", &name, &datatype.name, names).into());
        };
        let (tag, variant) = (datatype.first_tag + index as Tag, &datatype.variants[index]);
        let Some((key, payload)) = payload else {
            let is_whole = variant.fields.is_empty();
            return if is_whole { Ok(Value::variant(tag)) } else { Err(wording::no_payload(&name).into()) };
        };
        let built = match &variant.fields[..] {
            [] if *payload == Data::Null => Ok(Value::variant(tag)),
            [] => Err(wording::needless_payload(&name).into()),
            fields @ [Field { name: Some(_), .. }, ..] => {
                self.named_fields(tag, &variant.name, fields, payload, owner)
            }
            [only] => {
                self.value(payload, owner.field(&only.ty)).map(|it| self.machine.heap.construct(tag, &[it]))
            }
            fields => self.tuple(tag, payload, fields.iter().map(|field| owner.field(&field.ty))),
        };
        built.map_err(|error| at_key(error, key))
    }

    fn named_fields(
        &mut self,
        tag: Tag,
        name: &Name,
        fields: &[Field],
        data: &Data,
        owner: Typed<'_>,
    ) -> Built {
        let Data::Object(entries) = data else {
            return Err(expected(&format!("an object with the fields of `{}`", name.text), data).into());
        };
        self.machine.heap.charge(fields.len())?;
        let names: Vec<&str> =
            fields.iter().filter_map(|field| Some(field.name.as_ref()?.in_data())).collect();
        let positions: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
        let mut given = vec![None; fields.len()];
        for (key, data) in entries {
            let written = key.to_string();
            let Some(&at) = positions.get(written.as_str()) else {
                return Err(at_key(unknown("field", &written, name, names.iter().copied()), key));
            };
            if given[at].replace(data).is_some() {
                return Err(at_key(wording::repeated(), key));
            }
        }
        let values = self.parts(fields.len(), |builder, at| {
            let built = builder.field(&fields[at], given[at], owner, name);
            built.map_err(|error| at_key(error, &Key::Text(names[at].into())))
        })?;
        Ok(self.machine.heap.construct(tag, &values))
    }

    fn field(&mut self, field: &Field, given: Option<&Data>, owner: Typed<'_>, variant: &Name) -> Built {
        let typed = owner.field(&field.ty);
        match (given, field.default, typed.ty) {
            // Export leaves out a field that is `None`, and writes null for `{Some None}`.
            (Some(Data::Null), _, Ty::Option(inner)) if matches!(typed.part(inner).ty, Ty::Option(_)) => {
                Ok(self.machine.heap.option(Some(Value::NONE)))
            }
            (Some(data), ..) => self.value(data, typed),
            (None, Some(default), _) => {
                Ok(self.machine.call(self.program.executable.code.globals[default.0], &[])?)
            }
            (None, None, Ty::Option(_)) => Ok(Value::NONE),
            (None, None, _) => Err(wording::missing(variant).into()),
        }
    }
}

fn map_key(written: &Key, ty: &Ty) -> Result<Key, DataMistake> {
    let text = written.to_string();
    match ty {
        Ty::String => Ok(Key::Text(text.into())),
        Ty::Number => text.parse().map(Key::Number).map_err(|_| wording::no_number_key()),
        _ => Err(wording::open_type()),
    }
}

fn at_key(error: impl Into<DataError>, key: &Key) -> DataError {
    error.into().within(Segment::Key(key.clone()))
}
