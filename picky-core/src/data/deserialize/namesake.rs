//! Datatypes of one variant, as structs.

use serde::Deserializer;
use serde::de::Visitor;

use super::names::{Names, among, is_called, variant_named};
use crate::data::{Data, DataMistake, Key, Segment};

/// A variant with the name of the struct that it is to fill, as `{Id 7}` fills `Id(u64)`.
///
/// It reads as its payload, unless the struct's contents have a use for the name themselves.
pub(super) struct Namesake {
    name: Key,
    payload: Data,
}

impl Namesake {
    pub(super) fn of(data: Data, rust: &str) -> Result<Self, Data> {
        match data {
            Data::Object(mut entries) if matches!(&entries[..], [(Key::Text(name), _)] if is_called(name, rust)) =>
            {
                let (name, payload) = entries.remove(0);
                Ok(Self { name, payload })
            }
            other => Err(other),
        }
    }

    pub(super) fn holds_object(&self) -> bool {
        matches!(self.payload, Data::Object(_))
    }

    pub(super) fn whole(self) -> Data {
        Data::Object(vec![(self.name, self.payload)])
    }

    fn read<T>(
        self,
        keeps_name: bool,
        read: impl FnOnce(Data) -> Result<T, DataMistake>,
    ) -> Result<T, DataMistake> {
        if keeps_name {
            return read(self.whole());
        }
        read(self.payload).map_err(|mistake| mistake.within(Segment::Key(self.name)))
    }
}

macro_rules! forward_to_payload {
    ($($method:ident($($argument:ident: $ty:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $ty,)* visitor: V) -> Result<V::Value, DataMistake> {
            self.read(false, |payload| payload.$method($($argument,)* visitor))
        }
    )*};
}

impl<'de> Deserializer<'de> for Namesake {
    type Error = DataMistake;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        self.whole().deserialize_any(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        let is_entry = !self.holds_object();
        self.read(is_entry, |data| data.deserialize_map(visitor))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        if self.payload == Data::Null { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        let is_field = among(fields, &self.name.to_string()).is_some();
        self.read(is_field, |data| data.deserialize_struct(name, fields, visitor))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        let is_variant = variant_named(&self.name.to_string(), variants).is_some();
        self.read(is_variant, |data| data.deserialize_enum(name, variants, visitor))
    }

    forward_to_payload! {
        deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_str() deserialize_string() deserialize_bytes() deserialize_byte_buf() deserialize_identifier()
        deserialize_unit() deserialize_seq() deserialize_ignored_any() deserialize_tuple(length: usize)
        deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
        deserialize_tuple_struct(name: &'static str, length: usize)
    }
}
