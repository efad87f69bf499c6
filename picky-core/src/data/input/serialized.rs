//! Any `Serialize` value as a document, in the shape that it would have in JSON.

use std::fmt::{self, Display};

use serde::ser::{self, Serialize, Serializer};

use super::document::{Document, Scalar};
use super::draft::{Collection, Draft, OutOfRoom};
use super::rule::Rule;
use crate::runtime::error::{Code, Error, Fault, Report, describe_fault};
use crate::runtime::values::Limits;

/// The document is converted by recursion, on the caller's stack.
const DEEPEST: usize = 128;

impl Rule<'_> {
    pub(crate) fn document_of(
        &self,
        value: &(impl Serialize + ?Sized),
        limits: Limits,
    ) -> Result<Document, Error> {
        let mut drafter = Drafter(self.draft(limits));
        let report = match value.serialize(&mut drafter) {
            Ok(()) => return Ok(drafter.0.without_file()),
            Err(Refusal::Room) => describe_fault(Fault::MemoryLimit, None),
            Err(refusal @ Refusal::Depth) => Report::new(Code::TooLarge, refusal.to_string()),
            Err(refusal @ Refusal::Own(_)) => Report::new(Code::Input, refusal.to_string()),
        };
        Err(Error::at_place(report, None))
    }
}

#[derive(Debug)]
enum Refusal {
    Room,
    Depth,
    /// That of the value's `Serialize`.
    Own(String),
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Room => f.write_str("the input is too large"),
            Self::Depth => write!(f, "the input nests more than {DEEPEST} deep"),
            Self::Own(message) => write!(f, "the input cannot be serialized: {message}"),
        }
    }
}

impl std::error::Error for Refusal {}

impl ser::Error for Refusal {
    fn custom<T: Display>(message: T) -> Self {
        Self::Own(message.to_string())
    }
}

impl From<OutOfRoom> for Refusal {
    fn from(OutOfRoom: OutOfRoom) -> Self {
        Self::Room
    }
}

type Drafted<T = ()> = Result<T, Refusal>;

struct Drafter<'p>(Draft<'p>);

/// A collection that has been opened, and how many end with it. A variant is an object with its name for the one key.
struct Open<'d, 'p>(&'d mut Drafter<'p>, usize);

impl<'p> Drafter<'p> {
    fn scalar(&mut self, scalar: Scalar, spelling: &str) -> Drafted {
        Ok(self.0.scalar(0, scalar, spelling, false).map(drop)?)
    }

    fn open(&mut self, variant: Option<&str>, collection: Collection) -> Drafted<Open<'_, 'p>> {
        if self.0.depth() >= DEEPEST {
            return Err(Refusal::Depth);
        }
        if let Some(variant) = variant {
            self.0.open(0, Collection::Object, false);
            self.scalar(Scalar::Text, variant)?;
        }
        self.0.open(0, collection, false);
        Ok(Open(self, 1 + usize::from(variant.is_some())))
    }
}

impl Open<'_, '_> {
    fn add(&mut self, key: Option<&str>, value: &(impl Serialize + ?Sized)) -> Drafted {
        key.into_iter().try_for_each(|key| self.0.scalar(Scalar::Text, key))?;
        value.serialize(&mut *self.0)
    }

    fn close(self) -> Drafted {
        Ok((0..self.1).try_for_each(|_| self.0.0.close().map(drop))?)
    }
}

macro_rules! scalars {
    ($scalar:ident $format:literal: $($method:ident $ty:ty),*) => {
        $(fn $method(self, value: $ty) -> Drafted { self.scalar(Scalar::$scalar, &format!($format, value)) })*
    };
}

impl<'d, 'p> Serializer for &'d mut Drafter<'p> {
    type Ok = ();
    type Error = Refusal;
    type SerializeSeq = Open<'d, 'p>;
    type SerializeTuple = Open<'d, 'p>;
    type SerializeTupleStruct = Open<'d, 'p>;
    type SerializeTupleVariant = Open<'d, 'p>;
    type SerializeMap = Open<'d, 'p>;
    type SerializeStruct = Open<'d, 'p>;
    type SerializeStructVariant = Open<'d, 'p>;

    scalars!(Integer "{}": serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128);
    scalars!(Integer "{}": serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128);
    scalars!(Float "{:?}": serialize_f32 f32, serialize_f64 f64);
    scalars!(Text "{}": serialize_char char);

    fn serialize_bool(self, value: bool) -> Drafted {
        self.scalar(Scalar::Boolean(value), if value { "true" } else { "false" })
    }

    fn serialize_str(self, value: &str) -> Drafted {
        self.scalar(Scalar::Text, value)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Drafted {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Drafted {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Drafted {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Drafted {
        self.scalar(Scalar::Null, "null")
    }

    fn serialize_unit_struct(self, _: &'static str) -> Drafted {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Drafted {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Drafted {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Drafted {
        let mut object = self.open(None, Collection::Object)?;
        object.add(Some(variant), value).and_then(|()| object.close())
    }

    fn serialize_seq(self, _: Option<usize>) -> Drafted<Open<'d, 'p>> {
        self.open(None, Collection::Array)
    }

    fn serialize_tuple(self, _: usize) -> Drafted<Open<'d, 'p>> {
        self.open(None, Collection::Array)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Drafted<Open<'d, 'p>> {
        self.open(None, Collection::Array)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Drafted<Open<'d, 'p>> {
        self.open(Some(variant), Collection::Array)
    }

    fn serialize_map(self, _: Option<usize>) -> Drafted<Open<'d, 'p>> {
        self.open(None, Collection::Object)
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Drafted<Open<'d, 'p>> {
        self.open(None, Collection::Object)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Drafted<Open<'d, 'p>> {
        self.open(Some(variant), Collection::Object)
    }
}

macro_rules! collections {
    ($($name:ident { $($method:ident($($key:ident)?))* })*) => {$(
        impl ser::$name for Open<'_, '_> {
            type Ok = ();
            type Error = Refusal;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Drafted {
                self.add(None$(.or(Some($key)))?, value)
            })*

            fn end(self) -> Drafted {
                self.close()
            }
        }
    )*};
}

collections! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeStruct { serialize_field(key) }
    SerializeStructVariant { serialize_field(key) }
}
