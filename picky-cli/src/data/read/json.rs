//! Reading JSON.

use std::fmt;

use picky_core::data::{Data, Key};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::{DEEPEST, DocumentMistake, Position, Room, too_deep};

pub fn parse(text: &str, room: Room) -> Result<Data, DocumentMistake> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    deserializer.disable_recursion_limit();
    let mut reader = Reader { room, depth: 0, is_out_of_room: false };
    let data =
        (&mut reader).deserialize(&mut deserializer).and_then(|data| deserializer.end().map(|()| data));
    data.map_err(
        |error| if reader.is_out_of_room { DocumentMistake::Memory } else { malformed(&error, text) },
    )
}

fn malformed(error: &serde_json::Error, text: &str) -> DocumentMistake {
    let message = error.to_string();
    let problem = message.rsplit_once(" at line ").map_or(message.as_str(), |(problem, _)| problem);
    // serde_json counts bytes.
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let column = line.char_indices().take_while(|&(at, _)| at < error.column()).count();
    DocumentMistake::Malformed(
        format!("cannot read this JSON: {problem}"),
        Position(error.line(), column.max(1)),
    )
}

struct Reader {
    room: Room,
    depth: usize,
    is_out_of_room: bool,
}

impl Reader {
    fn take<E: Error>(&mut self, bytes: usize) -> Result<(), E> {
        self.is_out_of_room = self.room.take(bytes).is_err();
        if self.is_out_of_room { Err(E::custom("out of memory")) } else { Ok(()) }
    }

    fn nested<T, E: Error>(
        &mut self,
        mut next: impl FnMut(&mut Self) -> Result<Option<T>, E>,
    ) -> Result<Vec<T>, E> {
        if self.depth == DEEPEST {
            return Err(E::custom(too_deep()));
        }
        self.depth += 1;
        let mut parts = Vec::new();
        while let Some(part) = next(self)? {
            parts.push(part);
        }
        self.depth -= 1;
        parts.shrink_to_fit();
        Ok(parts)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Reader {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        self.take(Data::NODE_BYTES)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Data, E> {
        Ok(Data::Null)
    }

    fn visit_bool<E>(self, boolean: bool) -> Result<Data, E> {
        Ok(Data::Boolean(boolean))
    }

    fn visit_i64<E>(self, integer: i64) -> Result<Data, E> {
        Ok(Data::Integer(integer.into()))
    }

    fn visit_u64<E>(self, integer: u64) -> Result<Data, E> {
        Ok(Data::Integer(integer.into()))
    }

    fn visit_f64<E>(self, float: f64) -> Result<Data, E> {
        Ok(Data::Float(float))
    }

    fn visit_str<E>(self, text: &str) -> Result<Data, E> {
        Ok(Data::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<Data, A::Error> {
        self.nested(|reader| elements.next_element_seed(reader)).map(Data::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Data, A::Error> {
        let entry = |reader: &mut Reader| {
            let Some(key) = entries.next_key()? else { return Ok(None) };
            reader.take(Data::NODE_BYTES)?;
            Ok(Some((Key::Text(key), entries.next_value_seed(reader)?)))
        };
        self.nested(entry).map(Data::Object)
    }
}
