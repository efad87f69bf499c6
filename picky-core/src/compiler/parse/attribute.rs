//! `#[…]` before a function, a claim, a datatype, a variant or a field.

use super::syntax::Datatype;
use super::{Parsed, Parser};
use crate::compiler::diagnostic::{AttributeMistake, nearest};
use crate::compiler::read::{Form, FormKind, Literal, Name};
use crate::compiler::vocabulary::{Allowance, Attribute, Bracket, Casing, Notes, Promises, Tagging};
use crate::runtime::error::Span;

/// What attributes stand before.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Definition,
    Claim,
    Record,
    Datatype,
    Variant,
    Field,
    Other,
}

impl Subject {
    fn takes(self, attribute: Attribute) -> bool {
        match attribute {
            Attribute::Budget | Attribute::Infallible => matches!(self, Self::Definition),
            Attribute::Open | Attribute::RenameAll => matches!(self, Self::Record | Self::Datatype),
            Attribute::Tag | Attribute::Untagged => matches!(self, Self::Datatype),
            Attribute::Rename => matches!(self, Self::Variant | Self::Field),
            Attribute::Other => matches!(self, Self::Variant),
            Attribute::Sampled => matches!(self, Self::Claim),
            Attribute::Secret => matches!(self, Self::Field),
        }
    }
}

/// One attribute, as it was written.
pub(super) struct Written {
    attribute: Attribute,
    pub span: Span,
    /// Empty, and at the attribute, if it takes no value.
    pub value: String,
    value_span: Span,
    allowance: Option<Allowance>,
}

/// The attributes of one subject, each at most once.
#[derive(Default)]
pub(super) struct Attributes(Vec<Written>);

impl Attributes {
    pub fn get(&self, attribute: Attribute) -> Option<&Written> {
        self.0.iter().find(|written| written.attribute == attribute)
    }

    pub fn promises(&self) -> Promises {
        Promises {
            budget: self.get(Attribute::Budget).and_then(|written| written.allowance),
            is_infallible: self.get(Attribute::Infallible).is_some(),
        }
    }
}

impl Parser<'_> {
    /// Reads the attributes among `forms`. A faulty one is reported and left out, so its subject is still checked.
    pub(super) fn attributes(&mut self, forms: &[Form], subject: Subject) -> Attributes {
        let mut attributes = Attributes::default();
        for form in forms {
            let FormKind::Attribute(parts) = &form.kind else { continue };
            let Ok(written) = self.attribute(form.span, parts) else { continue };
            let attribute = written.attribute;
            match attributes.get(attribute) {
                _ if !subject.takes(attribute) => {
                    _ = self.fail(form.span, AttributeMistake::Misplaced(attribute))
                }
                Some(first) => _ = self.fail(form.span, AttributeMistake::Repeated(attribute, first.span)),
                None => attributes.0.push(written),
            }
        }
        attributes
    }

    fn attribute(&mut self, span: Span, parts: &[Form]) -> Parsed<Written> {
        // `=` is part of the name before it, unless a space comes between.
        let key: String = parts.iter().map_while(|part| self.spelling(part)).collect::<Vec<_>>().join(" ");
        let name = key.split([' ', '=']).next().unwrap_or_default();
        let Some(attribute) = Attribute::ALL.into_iter().find(|attribute| attribute.name() == name) else {
            let nearest = nearest(name, Attribute::ALL.into_iter().map(Attribute::name));
            return Err(self.fail(span, AttributeMistake::Unknown { nearest }));
        };
        let rest = &parts[parts.iter().take_while(|part| part.name().is_some()).count()..];
        let bare = Written { attribute, span, value: String::new(), value_span: span, allowance: None };
        match (attribute.sample_value(), key[name.len()..].trim_start(), rest) {
            (_, "", [Form { kind: FormKind::List(Bracket::Round, settings), .. }])
                if attribute == Attribute::Budget =>
            {
                Ok(Written { allowance: Some(self.allowance(span, settings)?), ..bare })
            }
            (None, "", []) if attribute != Attribute::Budget => Ok(bare),
            (Some(_), "=", [Form { kind: FormKind::Literal(Literal::String(value)), span: value_span }]) => {
                Ok(Written { value: value.to_string(), value_span: *value_span, ..bare })
            }
            _ => Err(self.fail(span, AttributeMistake::Shape(attribute))),
        }
    }

    /// Gives a datatype what its own attributes say, and those of each of its variants.
    pub(super) fn represent(
        &mut self,
        datatype: &mut Datatype,
        own: &Attributes,
        of_variants: &[Attributes],
    ) {
        datatype.representation.is_open = own.get(Attribute::Open).is_some();
        let untagged = own.get(Attribute::Untagged);
        match (own.get(Attribute::Tag), untagged) {
            (Some(tag), Some(untagged)) => {
                _ = self.fail(
                    tag.span.max(untagged.span),
                    AttributeMistake::TagAndUntagged(tag.span.min(untagged.span)),
                );
            }
            (Some(tag), None) => {
                datatype.representation.tagging = Tagging::Internal(tag.value.clone());
                datatype.tag_span = tag.span;
            }
            (None, Some(_)) => datatype.representation.tagging = Tagging::Untagged,
            (None, None) => {}
        }
        let others =
            of_variants.iter().enumerate().filter_map(|(at, it)| Some((at, it.get(Attribute::Other)?.span)));
        let mut first = None;
        for (at, span) in others {
            match (first, untagged) {
                (Some(first), _) => _ = self.fail(span, AttributeMistake::Repeated(Attribute::Other, first)),
                (_, Some(untagged)) => _ = self.fail(span, AttributeMistake::OtherInUntagged(untagged.span)),
                _ if !datatype.variants[at].fields.is_empty() => {
                    _ = self.fail(span, AttributeMistake::OtherWithFields)
                }
                _ => (first, datatype.representation.other) = (Some(span), Some(at)),
            }
        }
        if let Some(written) = own.get(Attribute::RenameAll) {
            self.rename_all(datatype, written);
        }
    }

    fn rename_all(&mut self, datatype: &mut Datatype, written: &Written) {
        let Some((_, casing)) = Casing::NAMED.into_iter().find(|(name, _)| *name == written.value) else {
            self.fail(written.value_span, AttributeMistake::UnknownCasing);
            return;
        };
        let rename = |name: Name, notes: &mut Notes| {
            notes.rename.get_or_insert_with(|| casing.apply(&self.symbols[name.symbol]));
        };
        for variant in &mut datatype.variants {
            if datatype.is_record {
                variant
                    .fields
                    .iter_mut()
                    .for_each(|field| field.name.into_iter().for_each(|name| rename(name, &mut field.notes)));
            } else {
                rename(variant.name, &mut variant.notes);
            }
        }
    }
}
