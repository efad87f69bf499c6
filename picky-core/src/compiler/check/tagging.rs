//! What `#[tag]` demands of a datatype: each variant is an object, with room for one more field.

use super::Checker;
use crate::compiler::diagnostic::AttributeMistake;
use crate::compiler::parse::syntax;
use crate::compiler::types::{DataId, Field, Head, Node};
use crate::compiler::vocabulary::Tagging;

impl Checker<'_> {
    pub(super) fn check_tagging(&mut self, data: DataId, declaration: &syntax::Datatype) {
        let Tagging::Internal(name) = &declaration.representation.tagging else { return };
        let tag = declaration.tag_span;
        for (at, written) in declaration.variants.iter().enumerate() {
            let span = written.name.span;
            let Some(fields) = self.fields_beside_tag(&self.types[data].variants[at].fields) else {
                self.report(
                    span,
                    AttributeMistake::NoRoomForTag { variant: self.spell(written.name.symbol), tag },
                );
                continue;
            };
            let clash = fields.iter().find_map(|field| {
                field.name.filter(|own| field.notes.in_data(&self.symbols[own.symbol]) == name)
            });
            self.spend(span, fields.len());
            if let Some(field) = clash {
                self.report(field.span, AttributeMistake::FieldIsTag { name: name.clone(), tag });
            }
            if self.has_given_up {
                return;
            }
        }
    }

    /// A variant's named fields, or those of its one record.
    fn fields_beside_tag<'f>(&'f self, fields: &'f [Field]) -> Option<&'f [Field]> {
        match fields {
            [] | [Field { name: Some(_), .. }, ..] => Some(fields),
            [only] => match self.types.resolve(only.ty).1 {
                Node::Apply(Head::Data(record), _) if self.types[record].is_record => {
                    Some(&self.types[record].variants[0].fields)
                }
                Node::Error => Some(&[]),
                _ => None,
            },
            _ => None,
        }
    }
}
