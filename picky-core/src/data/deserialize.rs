//! [`Data`] as a serde format.

use std::collections::HashSet;
use std::fmt::Display;
use std::iter::Enumerate;
use std::vec::IntoIter;

use serde::de::{
    DeserializeSeed, EnumAccess, Error as _, IntoDeserializer, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde::{Deserializer, forward_to_deserialize_any};

use super::{Data, Key, Misfit, Segment};

impl serde::de::Error for Misfit {
    fn custom<T: Display>(problem: T) -> Self {
        Self::new(problem.to_string())
    }
}

impl<'de> Deserializer<'de> for Data {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self {
            Self::Null => visitor.visit_unit(),
            Self::Boolean(boolean) => visitor.visit_bool(boolean),
            Self::Integer(integer) => match i64::try_from(integer) {
                Ok(number) => visitor.visit_i64(number),
                Err(_) => visitor.visit_i128(integer),
            },
            Self::Float(float) => visitor.visit_f64(float),
            Self::Text(text) => visitor.visit_string(text.into()),
            Self::Array(elements) => {
                let (length, mut rest) = (elements.len(), Elements(elements.into_iter().enumerate()));
                let value = visitor.visit_seq(&mut rest)?;
                match rest.0.next() {
                    None => Ok(value),
                    Some((taken, _)) => {
                        Err(Misfit::invalid_length(length, &&*format!("an array of {taken}")))
                    }
                }
            }
            Self::Object(entries) => visitor.visit_map(Entries::of(entries)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        if self == Self::Null { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_newtype_struct(self)
    }

    /// Lets `max-seats` fill `max_seats`, which serde would otherwise pass over in silence if it is optional.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        match self {
            Self::Object(entries) => visitor.visit_map(Entries::for_struct(entries, fields)),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Misfit> {
        match self {
            Self::Text(name) => visitor.visit_enum(String::from(name).into_deserializer()),
            Self::Object(entries) if entries.len() == 1 => visitor.visit_enum(Variant(Entries::of(entries))),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit unit_struct seq
        tuple tuple_struct map identifier
    }
}

struct Elements(Enumerate<IntoIter<Data>>);

impl<'de> SeqAccess<'de> for Elements {
    type Error = Misfit;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Misfit> {
        let Some((index, element)) = self.0.next() else { return Ok(None) };
        seed.deserialize(element).map(Some).map_err(|misfit| misfit.within(Segment::Index(index)))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

struct Entries {
    rest: IntoIter<(Key, Data)>,
    /// The entry whose key has been read.
    current: Option<(Key, Data)>,
    /// The fields of the struct that no key spells exactly.
    unspelled: HashSet<&'static str>,
}

impl Entries {
    fn of(entries: Vec<(Key, Data)>) -> Self {
        Self { rest: entries.into_iter(), current: None, unspelled: HashSet::new() }
    }

    fn for_struct(entries: Vec<(Key, Data)>, fields: &[&'static str]) -> Self {
        let mut unspelled: HashSet<_> = fields.iter().copied().filter(|field| field.contains('_')).collect();
        for (key, _) in &entries {
            if let Key::Text(key) = key {
                unspelled.remove(&**key);
            }
        }
        Self { unspelled, ..Self::of(entries) }
    }

    fn with_value<T>(&mut self, read: impl FnOnce(Data) -> Result<T, Misfit>) -> Result<T, Misfit> {
        let (key, value) =
            self.current.take().ok_or_else(|| Misfit::new("a value was read before its key"))?;
        read(value).map_err(|misfit| misfit.within(Segment::Key(key)))
    }
}

impl<'de> MapAccess<'de> for Entries {
    type Error = Misfit;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, Misfit> {
        self.current = self.rest.next();
        let Some((key, _)) = &self.current else { return Ok(None) };
        let field =
            (!self.unspelled.is_empty()).then(|| self.unspelled.take(&*key.to_string().replace('-', "_")));
        let spelled = field.flatten().map_or_else(|| key.clone(), |field| Key::Text(field.into()));
        seed.deserialize(spelled).map(Some).map_err(|misfit| misfit.within(Segment::Key(key.clone())))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Misfit> {
        self.with_value(|value| seed.deserialize(value))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

/// An object whose only key names a variant.
struct Variant(Entries);

impl<'de> EnumAccess<'de> for Variant {
    type Error = Misfit;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<(S::Value, Self), Misfit> {
        let name = self.0.next_key_seed(seed)?.ok_or_else(|| Misfit::new("expected a variant"))?;
        Ok((name, self))
    }
}

impl<'de> VariantAccess<'de> for Variant {
    type Error = Misfit;

    fn unit_variant(mut self) -> Result<(), Misfit> {
        self.0.next_value()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<S::Value, Misfit> {
        self.0.next_value_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(mut self, _: usize, visitor: V) -> Result<V::Value, Misfit> {
        self.0.with_value(|value| value.deserialize_any(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        mut self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        self.0.with_value(|value| value.deserialize_struct("", fields, visitor))
    }
}

/// A Number key also reads as its digits, as it would after a trip through JSON.
impl<'de> Deserializer<'de> for Key {
    type Error = Misfit;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        match self {
            Self::Text(text) => visitor.visit_string(text.into()),
            Self::Number(number) => visitor.visit_i64(number),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_string(self.to_string())
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_string(visitor)
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.deserialize_string(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_enum(self.to_string().into_deserializer())
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char bytes byte_buf unit unit_struct seq tuple
        tuple_struct map struct ignored_any
    }
}
