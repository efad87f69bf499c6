//! Reading YAML 1.2, with the merge keys of 1.1.

mod events;
mod schema;
mod surrogates;

use std::collections::HashMap;

use picky_core::data::Data;
use picky_core::data::input::{Collection, Draft, NodeId, Scalar};
use saphyr_parser::{Event, ScalarStyle, Tag};

use self::events::Events;
use super::DEEPEST;
use super::mistake::{DocumentMistake, YamlMistake};

/// The memory that aliases may stand for, and more for each byte of the file. A few lines can stand for terabytes.
const ALIAS_BYTES: usize = 64 << 20;
const ALIAS_BYTES_PER_BYTE: usize = 16;

/// What this reader and the parser keep for each anchor.
const ANCHOR_BYTES: usize = 160;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Documents {
    One,
    Many,
}

type Read<T = ()> = Result<T, DocumentMistake>;

/// May respell `text`, with every line and column kept.
pub fn parse(text: &mut String, documents: Documents, draft: &mut Draft<'_>) -> Read {
    surrogates::join(text);
    let most_aliased = ALIAS_BYTES + ALIAS_BYTES_PER_BYTE * text.len();
    let mut reader =
        Reader { events: Events::new(text), draft, anchors: HashMap::new(), aliased: 0, most_aliased };
    match documents {
        Documents::One => reader.one(),
        Documents::Many => reader.many(),
    }
}

/// What a node stands for, with its aliases written out.
#[derive(Clone, Copy)]
struct Size {
    bytes: usize,
    height: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Key,
    Value,
}

struct Reader<'t, 'd, 'p> {
    events: Events<'t>,
    draft: &'d mut Draft<'p>,
    anchors: HashMap<usize, (NodeId, Size)>,
    /// The bytes that aliases have stood for, outside the fields that are skipped.
    aliased: usize,
    most_aliased: usize,
}

fn is_null(event: &Event<'_>) -> bool {
    matches!(event, Event::Scalar(text, style, _, tag) if schema::scalar(text, *style, tag.as_deref()) == Ok(Scalar::Null))
}

fn is_empty(event: &Event<'_>) -> bool {
    matches!(event, Event::Scalar(text, ScalarStyle::Plain, 0, None) if text.is_empty())
}

impl<'t> Reader<'t, '_, '_> {
    fn refuse<T>(&self, mistake: YamlMistake) -> Read<T> {
        Err(DocumentMistake::Yaml(mistake, self.events.at))
    }

    /// The first event of the next document that is not empty. A stray `---` or a comment is no document.
    fn document(&mut self) -> Read<Option<Event<'t>>> {
        loop {
            match self.events.next()? {
                Event::StreamEnd => return Ok(None),
                Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd => {}
                event if is_empty(&event) => {}
                event => return Ok(Some(event)),
            }
        }
    }

    fn one(&mut self) -> Read {
        let (mut has_document, mut null) = (false, None);
        while let Some(event) = self.document()? {
            match event {
                event if is_null(&event) => null = Some(self.events.at),
                _ if has_document => return self.refuse(YamlMistake::SeveralDocuments),
                event => has_document = self.node(event, Role::Value).map(|_| true)?,
            }
        }
        if let (false, Some(at)) = (has_document, null) {
            self.draft.scalar(at, Scalar::Null, "", false)?;
        }
        Ok(())
    }

    fn many(&mut self) -> Read {
        self.draft.open(0, Collection::Array, false);
        while let Some(event) = self.document()? {
            self.node(event, Role::Value)?;
        }
        self.draft.close()?;
        Ok(())
    }

    fn node(&mut self, event: Event<'t>, role: Role) -> Read<Size> {
        let (anchor, (node, size)) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                (anchor, self.scalar(&text, style, tag.as_deref(), role, anchor != 0)?)
            }
            Event::SequenceStart(anchor, tag) => {
                (anchor, self.collection(Collection::Array, tag.as_deref(), anchor != 0)?)
            }
            Event::MappingStart(anchor, tag) => {
                (anchor, self.collection(Collection::Object, tag.as_deref(), anchor != 0)?)
            }
            Event::Alias(anchor) => return self.alias(anchor),
            _ => return self.refuse(YamlMistake::Syntax("expected a value".to_owned())),
        };
        if let Some(node) = node.filter(|_| anchor != 0) {
            self.draft.spend(ANCHOR_BYTES)?;
            self.anchors.insert(anchor, (node, size));
        }
        Ok(size)
    }

    fn scalar(
        &mut self,
        text: &str,
        style: ScalarStyle,
        tag: Option<&Tag>,
        role: Role,
        is_anchored: bool,
    ) -> Read<(Option<NodeId>, Size)> {
        let why;
        let (scalar, spelling) = match schema::scalar(text, style, tag) {
            Ok(Scalar::Word) if role == Role::Key && text == "<<" => (Scalar::Merge, text),
            // An integer has no negative zero, even when it is read as a Float.
            Ok(Scalar::Integer) if role == Role::Value && text == "-0" => (Scalar::Integer, "0"),
            Ok(scalar) => (scalar, text),
            Err(mistake) => {
                why = mistake.words(self.events.tag());
                (Scalar::Unreadable, &*why)
            }
        };
        let node = self.draft.scalar(self.events.at, scalar, spelling, is_anchored)?;
        Ok((node, Size { bytes: Data::NODE_BYTES + text.len(), height: 0 }))
    }

    fn collection(
        &mut self,
        collection: Collection,
        tag: Option<&Tag>,
        is_anchored: bool,
    ) -> Read<(Option<NodeId>, Size)> {
        if self.draft.depth() == DEEPEST {
            return self.refuse(YamlMistake::TooDeep);
        }
        let why = schema::collection(collection, tag).err().map(|mistake| mistake.words(self.events.tag()));
        self.draft.open(self.events.at, collection, is_anchored);
        let (mut size, mut is_key) =
            (Size { bytes: Data::NODE_BYTES, height: 1 }, collection == Collection::Object);
        loop {
            let part = match self.events.next()? {
                Event::SequenceEnd | Event::MappingEnd => break,
                event => self.node(event, if is_key { Role::Key } else { Role::Value })?,
            };
            size = Size {
                bytes: size.bytes.saturating_add(part.bytes),
                height: size.height.max(part.height + 1),
            };
            is_key = collection == Collection::Object && !is_key;
        }
        let node = self.draft.close()?;
        if let Some((node, why)) = node.zip(why) {
            self.draft.make_unreadable(node, &why)?;
        }
        Ok((node, size))
    }

    fn alias(&mut self, anchor: usize) -> Read<Size> {
        let Some(&(node, size)) = self.anchors.get(&anchor) else {
            return self.refuse(YamlMistake::AliasInOwnAnchor);
        };
        if self.draft.depth() + size.height > DEEPEST {
            return self.refuse(YamlMistake::TooDeep);
        }
        let is_skipped = self.draft.alias(node)?;
        self.aliased = self.aliased.saturating_add(if is_skipped { 0 } else { size.bytes });
        if self.aliased > self.most_aliased {
            self.refuse(YamlMistake::TooManyAliases(self.most_aliased))
        } else {
            Ok(size)
        }
    }
}
