//! Reading YAML 1.2, with the merge keys of 1.1.

use std::collections::{HashMap, HashSet};

use picky_core::data::{Data, Key};
use saphyr_parser::{Event, Marker, Parser, ScalarStyle, StrInput, Tag};

use super::{DEEPEST, DocumentMistake, Position, Room, float_out_of_range, integer, too_deep};

/// The memory that aliases may add to a document. A few lines of them can stand for terabytes.
const ALIAS_BYTES: usize = 64 << 20;

pub fn parse(text: &str, room: Room) -> Result<Data, DocumentMistake> {
    let mut reader = Reader {
        parser: Parser::new_from_str(text),
        position: Position(1, 1),
        anchors: HashMap::new(),
        room,
        alias_room: Room(ALIAS_BYTES),
        deepest: 0,
    };
    let mut document = None;
    loop {
        match reader.next()? {
            Event::StreamEnd => return Ok(document.unwrap_or(Data::Null)),
            Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd => {}
            event => match reader.node(event, 0)? {
                // A stray `---` or a comment at either end is no document.
                Data::Null => {}
                _ if document.is_some() => return Err(reader.refuse("the input must be one document")),
                data => document = Some(data),
            },
        }
    }
}

struct Anchored {
    data: Data,
    bytes: usize,
    height: usize,
}

struct Reader<'t> {
    parser: Parser<'t, StrInput<'t>>,
    /// That of the last event.
    position: Position,
    anchors: HashMap<usize, Anchored>,
    room: Room,
    alias_room: Room,
    /// The greatest depth within the node that is being read.
    deepest: usize,
}

impl<'t> Reader<'t> {
    fn refuse(&self, problem: impl std::fmt::Display) -> DocumentMistake {
        DocumentMistake::Malformed(format!("cannot read this YAML: {problem}"), self.position)
    }

    fn next(&mut self) -> Result<Event<'t>, DocumentMistake> {
        let position = |marker: &Marker| Position(marker.line(), marker.col() + 1);
        match self.parser.next_event() {
            None => Ok(Event::StreamEnd),
            Some(Ok((event, span))) => {
                self.position = position(&span.start);
                Ok(event)
            }
            Some(Err(error)) => {
                self.position = position(error.marker());
                Err(self.refuse(error.info()))
            }
        }
    }

    fn reach(&mut self, depth: usize) -> Result<(), DocumentMistake> {
        self.deepest = self.deepest.max(depth);
        if depth > DEEPEST { Err(self.refuse(too_deep())) } else { Ok(()) }
    }

    fn node(&mut self, event: Event<'t>, depth: usize) -> Result<Data, DocumentMistake> {
        let (room, outer) = (self.room.0, std::mem::replace(&mut self.deepest, depth));
        self.room.take(Data::NODE_BYTES)?;
        let (anchor, data) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                self.room.take(text.len())?;
                (anchor, scalar(&text, style, tag.as_deref()).map_err(|problem| self.refuse(problem))?)
            }
            Event::SequenceStart(_, Some(tag)) | Event::MappingStart(_, Some(tag))
                if !tag.is_yaml_core_schema() =>
            {
                return Err(self.refuse(unknown_tag(&tag)));
            }
            Event::SequenceStart(anchor, _) => (anchor, self.sequence(depth + 1)?),
            Event::MappingStart(anchor, _) => (anchor, self.mapping(depth + 1)?),
            Event::Alias(anchor) => (0, self.alias(anchor, depth)?),
            _ => return Err(self.refuse("expected a value")),
        };
        if anchor != 0 {
            let bytes = room - self.room.0;
            self.room.take(bytes)?;
            self.anchors.insert(anchor, Anchored { data: data.clone(), bytes, height: self.deepest - depth });
        }
        self.deepest = self.deepest.max(outer);
        Ok(data)
    }

    fn alias(&mut self, anchor: usize, depth: usize) -> Result<Data, DocumentMistake> {
        let Some(&Anchored { bytes, height, .. }) = self.anchors.get(&anchor) else {
            return Err(self.refuse("this alias is inside its own anchor"));
        };
        if self.alias_room.take(bytes).is_err() {
            return Err(self.refuse(format!("its aliases stand for more than {} MiB", ALIAS_BYTES >> 20)));
        }
        self.room.take(bytes)?;
        self.reach(depth + height)?;
        Ok(self.anchors[&anchor].data.clone())
    }

    fn sequence(&mut self, depth: usize) -> Result<Data, DocumentMistake> {
        self.reach(depth)?;
        let mut elements = Vec::new();
        loop {
            match self.next()? {
                Event::SequenceEnd => return Ok(Data::Array(elements)),
                event => elements.push(self.node(event, depth)?),
            }
        }
    }

    fn mapping(&mut self, depth: usize) -> Result<Data, DocumentMistake> {
        self.reach(depth)?;
        let (mut entries, mut bases) = (Vec::new(), Vec::new());
        loop {
            match self.next()? {
                Event::MappingEnd => break,
                Event::Scalar(text, ScalarStyle::Plain, _, None) if text == "<<" => {
                    match self.value(depth)? {
                        Data::Array(several) => bases.extend(several),
                        one => bases.push(one),
                    }
                }
                event => entries.push((self.key(event, depth)?, self.value(depth)?)),
            }
        }
        // A mapping's own keys win over merged ones, and earlier bases over later ones.
        let mut taken = HashSet::new();
        for base in bases {
            let Data::Object(base) = base else { return Err(self.refuse("`<<` can merge only mappings")) };
            taken.extend(entries[taken.len().min(entries.len())..].iter().map(|(key, _)| key.clone()));
            entries.extend(base.into_iter().filter(|(key, _)| !taken.contains(key)));
        }
        Ok(Data::Object(entries))
    }

    fn value(&mut self, depth: usize) -> Result<Data, DocumentMistake> {
        let event = self.next()?;
        self.node(event, depth)
    }

    /// A key is its text, whatever that looks like. The type that it is read for says what it means.
    fn key(&mut self, event: Event<'t>, depth: usize) -> Result<Key, DocumentMistake> {
        let event = match event {
            Event::Scalar(text, _, anchor, _) => Event::Scalar(text, ScalarStyle::DoubleQuoted, anchor, None),
            other => other,
        };
        match self.node(event, depth)? {
            Data::Text(text) => Ok(Key::Text(text)),
            Data::Integer(integer) => Ok(Key::Text(integer.to_string().into())),
            _ => Err(self.refuse("a key must be text or a whole number")),
        }
    }
}

fn unknown_tag(tag: &Tag) -> String {
    format!("the tag `{tag}` is not supported")
}

fn scalar(text: &str, style: ScalarStyle, tag: Option<&Tag>) -> Result<Data, String> {
    match tag {
        None if style == ScalarStyle::Plain => plain(text),
        None => Ok(Data::Text(text.into())),
        Some(tag) => match tag.suffix.as_str() {
            "str" if tag.is_yaml_core_schema() => Ok(Data::Text(text.into())),
            "null" | "bool" | "int" | "float" if tag.is_yaml_core_schema() => plain(text),
            _ => Err(unknown_tag(tag)),
        },
    }
}

/// Reads a scalar that has no quotes, by the core schema.
fn plain(text: &str) -> Result<Data, String> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_digits = |digits: &str, radix| !digits.is_empty() && digits.chars().all(|it| it.is_digit(radix));
    let prefixed = |prefix, radix| text.strip_prefix(prefix).filter(|digits| is_digits(digits, radix));
    if let Some((digits, radix)) = prefixed("0x", 16).zip(Some(16)).or(prefixed("0o", 8).zip(Some(8))) {
        return integer(digits, radix);
    }
    let is_numeral = unsigned.starts_with(|it: char| it.is_ascii_digit() || it == '.');
    Ok(match (text, unsigned) {
        ("" | "~" | "null" | "Null" | "NULL", _) => Data::Null,
        ("true" | "True" | "TRUE", _) => Data::Boolean(true),
        ("false" | "False" | "FALSE", _) => Data::Boolean(false),
        (".nan" | ".NaN" | ".NAN", _) => Data::Float(f64::NAN),
        (_, ".inf" | ".Inf" | ".INF") if text.starts_with('-') => Data::Float(f64::NEG_INFINITY),
        (_, ".inf" | ".Inf" | ".INF") => Data::Float(f64::INFINITY),
        // `0644` is octal in YAML 1.1 and decimal in 1.2, so to read it as either could be wrong.
        _ if is_digits(unsigned, 10) && unsigned.len() > 1 && unsigned.starts_with('0') => {
            Data::Text(text.into())
        }
        _ if is_digits(unsigned, 10) => integer(text, 10)?,
        _ => match text.parse::<f64>() {
            Ok(float) if is_numeral && float.is_infinite() => return Err(float_out_of_range(text)),
            Ok(float) if is_numeral => Data::Float(float),
            _ => Data::Text(text.into()),
        },
    })
}
