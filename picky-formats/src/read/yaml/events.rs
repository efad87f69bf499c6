//! The parser's events, each at a byte of the text.

use std::borrow::Cow;
use std::collections::HashMap;

use granit_parser::{ErrorKind, Event, Parser, Span, StrInput, Tag};
use picky_core::data::input::Collection;

use super::schema::Style;
use crate::read::DEEPEST;
use crate::read::mistake::{DocumentMistake, YamlMistake};

/// The number of an anchor, which no other in the file has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Anchor(usize);

pub enum Content<'t> {
    Scalar(Cow<'t, str>, Style),
    /// Its parts follow.
    Collection(Collection),
    Alias(Anchor),
}

/// The start of a key or a value.
pub struct Start<'t> {
    pub content: Content<'t>,
    pub anchor: Option<Anchor>,
    pub tag: Option<Cow<'t, Tag>>,
}

pub struct Events<'t> {
    parser: Parser<'t, StrInput<'t>>,
    /// Where the last event starts.
    pub at: usize,
    /// The parser forgets these at the end of each document, but Go's readers do not.
    names: HashMap<Cow<'t, str>, Anchor>,
}

impl<'t> Events<'t> {
    pub fn new(text: &'t str) -> Self {
        // The reader's own limit comes first, and has better words.
        let options = granit_parser::options! {
            block_nesting_limit: 2 * DEEPEST,
            emit_anchor_events: true,
            emit_unresolved_aliases: true,
        };
        Self { parser: Parser::new_from_str_with_options(text, options), at: 0, names: HashMap::new() }
    }

    pub fn forget_anchors(&mut self) {
        self.names.clear();
    }

    /// The next part of the open collection, or else the next document. `None` is the end of either.
    pub fn next(&mut self) -> Result<Option<Start<'t>>, DocumentMistake> {
        loop {
            let Some((event, span)) = self.event()? else { return Ok(None) };
            let (content, anchor, tag) = match event {
                Event::Scalar { style, anchor_id, tag, .. } if style.is_omitted() => {
                    (Content::Scalar("".into(), Style::Plain), anchor_id, tag)
                }
                Event::Scalar { value, style, anchor_id, tag, .. } => {
                    let style = if style.is_plain() { Style::Plain } else { Style::Quoted };
                    (Content::Scalar(value, style), anchor_id, tag)
                }
                Event::SequenceStart { anchor_id, tag, .. } => {
                    (Content::Collection(Collection::Array), anchor_id, tag)
                }
                Event::MappingStart { anchor_id, tag, .. } => {
                    (Content::Collection(Collection::Object), anchor_id, tag)
                }
                Event::Alias { anchor_id, .. } => (Content::Alias(Anchor(anchor_id)), 0, None),
                Event::UnresolvedAlias { name, .. } => match self.names.get(&name) {
                    Some(&anchor) => (Content::Alias(anchor), 0, None),
                    None => {
                        let mistake = YamlMistake::Syntax(ErrorKind::UnknownAnchor.to_string());
                        return Err(DocumentMistake::Yaml(
                            mistake,
                            span.start.byte_offset().unwrap_or(self.at),
                        ));
                    }
                },
                Event::Anchor { anchor_id, name, .. } => {
                    self.names.insert(name, Anchor(anchor_id));
                    continue;
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } | Event::StreamEnd { .. } => {
                    return Ok(None);
                }
                _ => continue,
            };
            let start = Start { content, anchor: (anchor != 0).then_some(Anchor(anchor)), tag };
            // What is not written is where its key is, and not where the next thing starts.
            if !start.is_omitted() {
                self.at = span.tag_start.unwrap_or(span.start).byte_offset().unwrap_or(self.at);
            }
            return Ok(Some(start));
        }
    }

    fn event(&mut self) -> Result<Option<(Event<'t>, Span)>, DocumentMistake> {
        self.parser.next_event().transpose().map_err(|error| {
            let at = error.marker().byte_offset().unwrap_or(self.at);
            DocumentMistake::Yaml(YamlMistake::Syntax(error.info()), at)
        })
    }
}

impl Start<'_> {
    pub fn is_omitted(&self) -> bool {
        matches!(self, Self { content: Content::Scalar(text, Style::Plain), anchor: None, tag: None } if text.is_empty())
    }
}
