//! [`Data`] as a serde format.

mod key;
mod names;
mod namesake;
#[cfg(feature = "time")]
mod time;

use std::fmt::Display;
use std::iter::Enumerate;
use std::vec::IntoIter;

use serde::de::{DeserializeSeed, EnumAccess, Error as _, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use super::{Data, DataMistake, Key, Segment};
use names::{Names, fields_named, is_called, variant_named};
use namesake::Namesake;

impl serde::de::Error for DataMistake {
    fn custom<T: Display>(problem: T) -> Self {
        Self::new(problem.to_string())
    }
}

impl<'de> Deserializer<'de> for Data {
    type Error = DataMistake;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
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
                        Err(DataMistake::invalid_length(length, &&*format!("an array of {taken}")))
                    }
                }
            }
            Self::Object(entries) => visitor.visit_map(Entries::of(entries)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        if self == Self::Null { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        match self {
            Self::Text(variant) if is_called(&variant, name) => visitor.visit_unit(),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        match Namesake::of(self, name) {
            Ok(namesake) => visitor.visit_newtype_struct(namesake),
            Err(other) => visitor.visit_newtype_struct(other),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        match Namesake::of(self, name) {
            Ok(namesake) => namesake.deserialize_tuple(length, visitor),
            Err(other) => other.deserialize_any(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        #[cfg(feature = "time")]
        if let Self::Text(text) = &self
            && let Some(time) = time::as_struct(text, name, fields)
        {
            return time?.deserialize_any(visitor);
        }
        match Namesake::of(self, name) {
            Ok(namesake) if namesake.holds_object() => namesake.deserialize_struct("", fields, visitor),
            Ok(namesake) => namesake.whole().deserialize_struct("", fields, visitor),
            Err(Self::Object(entries)) => visitor.visit_map(Entries::for_struct(entries, fields)),
            Err(other) => other.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        match self {
            Self::Text(name) => Key::Text(name).deserialize_enum("", variants, visitor),
            Self::Object(entries) if entries.len() == 1 => {
                let names = vec![variant_named(&entries[0].0.to_string(), variants)].into_iter();
                visitor.visit_enum(Variant(Entries { names, ..Entries::of(entries) }))
            }
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf unit seq tuple map
        identifier
    }
}

struct Elements(Enumerate<IntoIter<Data>>);

impl<'de> SeqAccess<'de> for Elements {
    type Error = DataMistake;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DataMistake> {
        let Some((index, element)) = self.0.next() else { return Ok(None) };
        seed.deserialize(element).map(Some).map_err(|mistake| mistake.within(Segment::Index(index)))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.0.len())
    }
}

struct Entries {
    rest: IntoIter<(Key, Data)>,
    /// The entry whose key has been read.
    current: Option<(Key, Data)>,
    /// What Rust calls each of the keys to come, where that is known.
    names: IntoIter<Option<&'static str>>,
}

impl Entries {
    fn of(entries: Vec<(Key, Data)>) -> Self {
        Self { rest: entries.into_iter(), current: None, names: IntoIter::default() }
    }

    fn for_struct(entries: Vec<(Key, Data)>, fields: Names) -> Self {
        Self { names: fields_named(&entries, fields).into_iter(), ..Self::of(entries) }
    }

    fn with_value<T>(&mut self, read: impl FnOnce(Data) -> Result<T, DataMistake>) -> Result<T, DataMistake> {
        let (key, value) =
            self.current.take().ok_or_else(|| DataMistake::new("a value was read before its key"))?;
        read(value).map_err(|mistake| mistake.within(Segment::Key(key)))
    }
}

impl<'de> MapAccess<'de> for Entries {
    type Error = DataMistake;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, DataMistake> {
        self.current = self.rest.next();
        let Some((key, _)) = &self.current else { return Ok(None) };
        let spelled = self.names.next().flatten().map_or_else(|| key.clone(), |name| Key::Text(name.into()));
        seed.deserialize(spelled).map(Some).map_err(|mistake| mistake.within(Segment::Key(key.clone())))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, DataMistake> {
        self.with_value(|value| seed.deserialize(value))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

/// An object whose only key names a variant.
struct Variant(Entries);

impl<'de> EnumAccess<'de> for Variant {
    type Error = DataMistake;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<(S::Value, Self), DataMistake> {
        let name = self.0.next_key_seed(seed)?.ok_or_else(|| DataMistake::new("expected a variant"))?;
        Ok((name, self))
    }
}

impl<'de> VariantAccess<'de> for Variant {
    type Error = DataMistake;

    fn unit_variant(mut self) -> Result<(), DataMistake> {
        self.0.next_value()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<S::Value, DataMistake> {
        self.0.next_value_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(mut self, _: usize, visitor: V) -> Result<V::Value, DataMistake> {
        self.0.with_value(|value| value.deserialize_any(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        mut self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        self.0.with_value(|value| value.deserialize_struct("", fields, visitor))
    }
}
