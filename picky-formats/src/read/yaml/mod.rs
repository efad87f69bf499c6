//! Reading YAML 1.2, with the merge keys of 1.1 and the indentation that libyaml allows.

mod events;
mod schema;

use std::collections::HashMap;

use granit_parser::Tag;
use picky_core::data::Data;
use picky_core::data::input::{Collection, Draft, NodeId, Scalar};

use self::events::{Anchor, Content, Events, Start};
use self::schema::Style;
use super::DEEPEST;
use super::mistake::{DocumentMistake, YamlMistake};

/// The memory that aliases may stand for, and more for each byte of the file. A few lines can stand for terabytes.
const ALIAS_BYTES: usize = 64 << 20;
const ALIAS_BYTES_PER_BYTE: usize = 16;

/// What this reader and the parser keep for each anchor.
const ANCHOR_BYTES: usize = 224;

type Read<T = ()> = Result<T, DocumentMistake>;

/// What a node stands for, with its aliases written out.
#[derive(Clone, Copy)]
struct Size {
    bytes: usize,
    height: usize,
}

/// A node, unless no type needs it.
type Added = (Option<NodeId>, Size);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Key,
    Value,
}

pub struct Reader<'t> {
    events: Events<'t>,
    anchors: HashMap<Anchor, (NodeId, Size)>,
    /// The bytes that aliases have stood for, outside the fields that are skipped.
    aliased: usize,
    most_aliased: usize,
}

fn is_null(start: &Start<'_>) -> bool {
    matches!(&start.content, Content::Scalar(text, style) if schema::scalar(text, *style, start.tag.as_deref()) == Ok(Scalar::Null))
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str) -> Self {
        let most_aliased = ALIAS_BYTES + ALIAS_BYTES_PER_BYTE * text.len();
        Self { events: Events::new(text), anchors: HashMap::new(), aliased: 0, most_aliased }
    }

    /// Reads a file that is one document.
    pub fn one(mut self, draft: &mut Draft<'_>) -> Read {
        let (mut has_document, mut null) = (false, None);
        while let Some(start) = self.document()? {
            match start {
                start if is_null(&start) => null = Some(self.events.at),
                _ if has_document => return self.refuse(YamlMistake::SeveralDocuments),
                start => has_document = self.node(start, Role::Value, draft).map(|_| true)?,
            }
        }
        if let (false, Some(at)) = (has_document, null) {
            draft.scalar(at, Scalar::Null, "", false)?;
        }
        Ok(())
    }

    /// Reads all the documents as an array.
    pub fn many(mut self, draft: &mut Draft<'_>) -> Read {
        draft.open(0, Collection::Array, false);
        while let Some(start) = self.document()? {
            self.node(start, Role::Value, draft)?;
        }
        draft.close()?;
        Ok(())
    }

    /// Reads the next document on its own, if there is one.
    pub fn next(&mut self, draft: &mut Draft<'_>) -> Read {
        let Some(start) = self.document()? else { return Ok(()) };
        self.anchors.clear();
        self.events.forget_anchors();
        self.node(start, Role::Value, draft).map(drop)
    }

    fn refuse<T>(&self, mistake: YamlMistake) -> Read<T> {
        Err(DocumentMistake::Yaml(mistake, self.events.at))
    }

    /// The start of the next document that is not empty. A stray `---` or a comment is no document.
    fn document(&mut self) -> Read<Option<Start<'t>>> {
        loop {
            match self.events.next()? {
                Some(start) if start.is_omitted() => {}
                start => return Ok(start),
            }
        }
    }

    fn node(
        &mut self,
        Start { content, anchor, tag }: Start<'t>,
        role: Role,
        draft: &mut Draft<'_>,
    ) -> Read<Size> {
        let (node, size) = match tag.as_deref().and_then(schema::local) {
            Some(name) => self.under_tag(&name, content, anchor.is_some(), draft)?,
            None => self.content(content, tag.as_deref(), role, anchor.is_some(), draft)?,
        };
        if let Some((anchor, node)) = anchor.zip(node) {
            draft.spend(ANCHOR_BYTES)?;
            self.anchors.insert(anchor, (node, size));
        }
        Ok(size)
    }

    /// A value with a local tag is an object, whose one key is the tag.
    fn under_tag(
        &mut self,
        name: &str,
        content: Content<'t>,
        is_anchored: bool,
        draft: &mut Draft<'_>,
    ) -> Read<Added> {
        self.open(Collection::Object, is_anchored, draft)?;
        draft.scalar(self.events.at, Scalar::Text, name, false)?;
        let (_, Size { bytes, height }) = self.content(content, None, Role::Value, false, draft)?;
        let bytes = bytes.saturating_add(2 * Data::NODE_BYTES + name.len());
        Ok((draft.close()?, Size { bytes, height: height + 1 }))
    }

    fn content(
        &mut self,
        content: Content<'t>,
        tag: Option<&Tag>,
        role: Role,
        is_anchored: bool,
        draft: &mut Draft<'_>,
    ) -> Read<Added> {
        match content {
            Content::Scalar(text, style) => self.scalar((&text, style), tag, role, is_anchored, draft),
            Content::Collection(collection) => self.collection(collection, tag, is_anchored, draft),
            Content::Alias(anchor) => Ok((None, self.alias(anchor, draft)?)),
        }
    }

    fn scalar(
        &mut self,
        (text, style): (&str, Style),
        tag: Option<&Tag>,
        role: Role,
        is_anchored: bool,
        draft: &mut Draft<'_>,
    ) -> Read<Added> {
        let why;
        let (scalar, spelling) = match schema::scalar(text, style, tag) {
            Ok(Scalar::Word) if role == Role::Key && text == "<<" => (Scalar::Merge, text),
            // An integer has no negative zero, even when it is read as a Float.
            Ok(Scalar::Integer) if role == Role::Value && text == "-0" => (Scalar::Integer, "0"),
            Ok(scalar) => (scalar, text),
            Err(mistake) => {
                why = mistake.words(tag);
                (Scalar::Unreadable, &*why)
            }
        };
        let node = draft.scalar(self.events.at, scalar, spelling, is_anchored)?;
        Ok((node, Size { bytes: Data::NODE_BYTES + text.len(), height: 0 }))
    }

    fn open(&self, collection: Collection, is_anchored: bool, draft: &mut Draft<'_>) -> Read {
        if draft.depth() == DEEPEST {
            return self.refuse(YamlMistake::TooDeep);
        }
        draft.open(self.events.at, collection, is_anchored);
        Ok(())
    }

    fn collection(
        &mut self,
        collection: Collection,
        tag: Option<&Tag>,
        is_anchored: bool,
        draft: &mut Draft<'_>,
    ) -> Read<Added> {
        self.open(collection, is_anchored, draft)?;
        let (mut size, mut is_key) =
            (Size { bytes: Data::NODE_BYTES, height: 1 }, collection == Collection::Object);
        while let Some(start) = self.events.next()? {
            let part = self.node(start, if is_key { Role::Key } else { Role::Value }, draft)?;
            size = Size {
                bytes: size.bytes.saturating_add(part.bytes),
                height: size.height.max(part.height + 1),
            };
            is_key = collection == Collection::Object && !is_key;
        }
        let node = draft.close()?;
        if let Some((node, mistake)) = node.zip(schema::collection(collection, tag).err()) {
            draft.make_unreadable(node, &mistake.words(tag))?;
        }
        Ok((node, size))
    }

    fn alias(&mut self, anchor: Anchor, draft: &mut Draft<'_>) -> Read<Size> {
        let Some(&(node, size)) = self.anchors.get(&anchor) else {
            return self.refuse(YamlMistake::AliasInOwnAnchor);
        };
        if draft.depth() + size.height > DEEPEST {
            return self.refuse(YamlMistake::TooDeep);
        }
        let is_skipped = draft.alias(node)?;
        self.aliased = self.aliased.saturating_add(if is_skipped { 0 } else { size.bytes });
        if self.aliased > self.most_aliased {
            self.refuse(YamlMistake::TooManyAliases(self.most_aliased))
        } else {
            Ok(size)
        }
    }
}
