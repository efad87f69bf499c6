//! The keys of objects.

use serde::de::{IntoDeserializer, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use super::names::{Names, variant_named};
use crate::data::{Data, DataMistake, Key};

macro_rules! forward_to_integer {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
            self.deserialize_i128(visitor)
        }
    )*};
}

/// A Number key also reads as its digits, and digits as an integer, as they would after a trip through JSON.
impl<'de> Deserializer<'de> for Key {
    type Error = DataMistake;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        match self {
            Self::Text(text) => visitor.visit_string(text.into()),
            Self::Number(number) => visitor.visit_i64(number),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        visitor.visit_string(self.to_string())
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        self.deserialize_string(visitor)
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        self.deserialize_string(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, DataMistake> {
        let name = self.to_string();
        visitor.visit_enum(variant_named(&name, variants).unwrap_or(&name).into_deserializer())
    }

    fn deserialize_i128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DataMistake> {
        let Self::Text(text) = &self else { return self.deserialize_any(visitor) };
        // `01` and `+1` stay text, or two keys could become one.
        match text.parse::<i128>().ok().filter(|integer| integer.to_string() == **text) {
            Some(integer) => match u64::try_from(integer) {
                Ok(natural) => visitor.visit_u64(natural),
                Err(_) => Data::Integer(integer).deserialize_any(visitor),
            },
            None => self.deserialize_any(visitor),
        }
    }

    forward_to_integer! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    forward_to_deserialize_any! {
        bool f32 f64 char bytes byte_buf unit unit_struct seq tuple tuple_struct map struct ignored_any
    }
}
