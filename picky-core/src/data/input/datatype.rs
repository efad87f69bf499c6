//! Records, and variants that the data names.

use std::sync::Arc;

use super::convert::{Built, Converter};
use super::document::NodeId;
use super::misfit::{Problem, Stop};
use super::shape::{Contents, Shape};
use crate::compiler::interface::{Datatype, Tagging, Ty};
use crate::runtime::values::Value;

impl<'a> Converter<'a, '_, '_> {
    pub fn datatype(&mut self, node: NodeId, shape: Shape, datatype: &'a Datatype) -> Built<'a> {
        match &datatype.representation.tagging {
            _ if datatype.is_opaque => Err(Stop::at(node, Problem::Opaque(datatype))),
            _ if datatype.is_record => {
                let contents = self.shapes.contents(shape, datatype, 0);
                self.object(node, &contents, None)
            }
            Tagging::External => self.under_name(node, shape, datatype),
            Tagging::Internal(tag) => self.beside_tag(node, shape, datatype, tag),
            Tagging::Untagged => self.untagged(node, shape, datatype),
        }
    }

    /// The variant that the node `at` names, and whether it is the `#[other]` one, which reads no further.
    fn variant_named(
        &mut self,
        at: NodeId,
        name: &str,
        shape: Shape,
        datatype: &'a Datatype,
    ) -> Built<'a, (Arc<Contents<'a>>, bool)> {
        self.machine.heap.charge_bytes(name.len())?;
        let other = datatype.representation.other;
        let variant = self.shapes.variants(datatype).get(name).copied().or(other);
        let variant = variant.ok_or_else(|| Stop::at(at, Problem::UnknownVariant(datatype)))?;
        Ok((self.shapes.contents(shape, datatype, variant), Some(variant) == other))
    }

    fn under_name(&mut self, node: NodeId, shape: Shape, datatype: &'a Datatype) -> Built<'a> {
        let (at, name, payload) = match self.document.view(node).text() {
            Some(name) => (node, name, None),
            None => match self.entries(node, Problem::NotAVariant(datatype))?[..] {
                [[key, payload]] => (key, self.key(key)?, Some(payload)),
                _ => return Err(Stop::at(node, Problem::NotAVariant(datatype))),
            },
        };
        let (contents, is_other) = self.variant_named(at, name, shape, datatype)?;
        match (payload.filter(|_| !is_other), contents.fields.is_empty()) {
            (None, true) => Ok(Value::variant(contents.tag)),
            (None, false) => Err(Stop::at(node, Problem::NoPayload(contents.variant))),
            (Some(payload), true) if !self.document.view(payload).is_null() => {
                Err(Stop::at(payload, Problem::NeedlessPayload(contents.variant)).under(name))
            }
            (Some(payload), _) => self.payload(payload, &contents).map_err(|stop| stop.under(name)),
        }
    }

    fn beside_tag(&mut self, node: NodeId, shape: Shape, datatype: &'a Datatype, tag: &'a str) -> Built<'a> {
        let (document, entries) = (self.document, self.entries(node, Problem::NotATagged(datatype, tag))?);
        let mut tags = entries.iter().filter(|&&[key, _]| document.view(key).as_key() == Some(tag));
        let variant = match (tags.next(), tags.next()) {
            (None, _) => Err(Stop::at(node, Problem::MissingTag(datatype))),
            (_, Some(&[again, _])) => Err(Stop::at(again, Problem::RepeatedKey)),
            (Some(&[_, value]), None) => match document.view(value).text() {
                Some(name) => self.variant_named(value, name, shape, datatype),
                None => Err(Stop::at(value, Problem::NotATag(datatype))),
            },
        };
        let (contents, is_other) = variant.map_err(|stop| stop.under(tag))?;
        if is_other { Ok(Value::variant(contents.tag)) } else { self.object(node, &contents, Some(tag)) }
    }

    /// The contents of a variant, with no name among them.
    pub fn payload(&mut self, node: NodeId, contents: &Contents<'a>) -> Built<'a> {
        match contents.fields[..] {
            [] if self.document.view(node).is_null() => Ok(Value::variant(contents.tag)),
            [] => Err(Stop::at(node, Problem::NotNull)),
            _ if !contents.positions.is_empty() || self.shapes.sole_record(contents).is_some() => {
                self.object(node, contents, None)
            }
            [only] => {
                let field = self.value(node, only)?;
                self.construct(contents.tag, &[field])
            }
            _ => self.tuple(contents.tag, node, &contents.fields),
        }
    }

    /// Named fields, or those of one record. The object may also hold `tag`.
    fn object(&mut self, node: NodeId, contents: &Contents<'a>, tag: Option<&str>) -> Built<'a> {
        let Some(record) = self.shapes.sole_record(contents) else {
            return self.named_fields(node, contents, contents.is_open, tag);
        };
        let record = self.named_fields(node, &record, contents.is_open || record.is_open, tag)?;
        self.construct(contents.tag, &[record])
    }

    fn named_fields(
        &mut self,
        node: NodeId,
        contents: &Contents<'a>,
        is_open: bool,
        tag: Option<&str>,
    ) -> Built<'a> {
        self.machine.heap.charge(contents.fields.len())?;
        let (mut given, mut skipped) = (vec![None; contents.fields.len()], Vec::new());
        for [key, value] in self.entries(node, Problem::NotFields(contents.variant))? {
            let name = self.document.view(key).as_key();
            let problem = match name.and_then(|name| contents.positions.get(name)) {
                Some(&at) if given[at].replace(value).is_none() => continue,
                Some(_) => Problem::RepeatedKey,
                None if tag.is_some() && name == tag => continue,
                None if is_open => {
                    skipped.extend(name.filter(|_| !self.trials.is_on).map(|name| (key, name)));
                    continue;
                }
                None => Problem::UnknownField(contents.variant),
            };
            return Err(Stop::at(key, problem).under(self.key(key)?));
        }
        if !skipped.is_empty() {
            let absent = contents.variant.fields.iter().zip(&given).filter(|(_, given)| given.is_none());
            absent
                .filter_map(|(field, _)| field.name.as_ref())
                .for_each(|name| self.slips.look_for(name.in_data(), &skipped));
        }
        let values = self.parts(given.len(), |converter, at| {
            let name = contents.variant.fields[at].name.as_ref().map_or("", |name| name.in_data());
            converter.field(node, contents, at, given[at]).map_err(|stop| {
                let is_secret = converter.machine.heap.variants[contents.tag as usize].secrets.contains(&at);
                if is_secret { stop.concealed() } else { stop }.under(name)
            })
        })?;
        self.construct(contents.tag, &values)
    }

    fn field(
        &mut self,
        object: NodeId,
        contents: &Contents<'a>,
        at: usize,
        given: Option<NodeId>,
    ) -> Built<'a> {
        let (shape, default) = (contents.fields[at], contents.variant.fields[at].default);
        let is_option = |shape| matches!(self.shapes.ty(shape), Ty::Option(_));
        let is_null = given.is_some_and(|node| self.document.view(node).is_null());
        match (given.filter(|_| !is_null || is_option(shape) || default.is_none()), default) {
            // Export leaves out a field that is `None`, and writes null for `{Some None}`.
            (Some(_), _) if is_null && is_option(shape) && is_option(self.shapes.parts(shape)[0]) => {
                self.make(|heap| Ok(heap.option(Some(Value::NONE))))
            }
            (Some(node), _) => self.value(node, shape),
            (None, Some(_)) if self.trials.is_on => Ok(Value::UNSET),
            (None, Some(default)) => Ok(self.machine.call_global(default)?),
            (None, None) if is_option(shape) => Ok(Value::NONE),
            (None, None) => Err(Stop::at(object, Problem::MissingField(contents.variant))),
        }
    }
}
