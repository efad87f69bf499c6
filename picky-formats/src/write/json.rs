//! Writing JSON.

use std::io::{self, Write};

use picky_core::data::Data;
use serde::{Serialize, Serializer};

pub fn write(data: &Data, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &Json(data))?;
    writeln!(out)
}

pub fn write_line(data: &Data, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &Json(data))?;
    writeln!(out)
}

struct Json<'a>(&'a Data);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Data::Null => serializer.serialize_unit(),
            Data::Boolean(boolean) => serializer.serialize_bool(*boolean),
            Data::Integer(integer) => serializer.serialize_i128(*integer),
            Data::Float(float) => serializer.serialize_f64(*float),
            Data::Text(text) => serializer.serialize_str(text),
            Data::Array(elements) => serializer.collect_seq(elements.iter().map(Json)),
            Data::Object(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key.to_string(), Json(value))))
            }
        }
    }
}
