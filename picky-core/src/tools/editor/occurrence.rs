//! Every place where a program names something, and what it names there.

use super::symbol::Referent;
use crate::compiler::check::Meaning;
use crate::compiler::check::core::{Body, LocalId};
use crate::compiler::program::Analysis;
use crate::compiler::read::split_qualified;
use crate::compiler::types::{DataId, VariantId};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;

#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    /// The name alone, with no dot. Each half of `Status::Up` is an occurrence.
    pub span: Span,
    pub referent: Referent,
    pub is_declaration: bool,
}

impl Occurrence {
    /// The part that spells the declared name, which leaves out the `?` of a predicate.
    pub fn stem(self) -> Span {
        let is_predicate = matches!(self.referent, Referent::Name(Meaning::Predicate(_)));
        Span { end: self.span.end - u32::from(is_predicate), ..self.span }
    }
}

/// The occurrences that start within a span, of those that [`Analysis::occurrences`] gave.
pub(super) fn within(all: &[Occurrence], span: Span) -> &[Occurrence] {
    let before = |position| all.partition_point(|it| it.span.start < position);
    &all[before(span.start)..before(span.end)]
}

impl Analysis {
    /// Those of all files, in order.
    pub(super) fn occurrences(&self) -> Vec<Occurrence> {
        let declared = self.declarations().into_iter();
        let mut all: Vec<_> =
            declared.map(|(span, referent)| Occurrence { span, referent, is_declaration: true }).collect();
        let mut used = |span, referent| all.push(Occurrence { span, referent, is_declaration: false });
        for &(span, meaning) in &self.trace.uses {
            match (meaning, split_qualified(self.sources.text(span))) {
                (Meaning::Constructor(variant) | Meaning::Predicate(variant), Some((owner, member)))
                    if !owner.contains('"') =>
                {
                    used(
                        Span { end: span.start + owner.len() as u32, ..span },
                        Referent::Name(Meaning::Datatype(variant.data)),
                    );
                    used(Span { start: span.end - member.len() as u32, ..span }, Referent::Name(meaning));
                }
                _ => used(span, Referent::Name(meaning)),
            }
        }
        for &(name, data) in &self.trace.fields {
            let dot = u32::from(self.sources.text(name.span).starts_with('.'));
            used(Span { start: name.span.start + dot, ..name.span }, Referent::Field(data, name.symbol));
        }
        // A hole that is spelt with escapes has the span of its whole template.
        all.retain(|it| it.span != Span::default() && !self.sources.text(it.span).contains('"'));
        // A record's name declares both a type and a constructor, and an annotation can be read twice.
        all.sort_by_key(|it| it.span);
        all.dedup_by_key(|it| it.span);
        all
    }

    /// The name that an offset is in or just after.
    pub(super) fn occurrence_at(&self, offset: usize) -> Option<Occurrence> {
        let touching = self
            .occurrences()
            .into_iter()
            .filter(|it| (it.span.start as usize..=it.span.end as usize).contains(&offset));
        touching.min_by_key(|it| it.span.end as usize == offset)
    }

    /// Where something is first declared, unless it is built in.
    pub(super) fn declaration_of(&self, referent: Referent) -> Option<Span> {
        let checked = &self.checked;
        let name = match referent {
            Referent::Name(Meaning::Local(local)) => checked.locals[local.0].name,
            Referent::Name(Meaning::Global(global)) => checked[global].name,
            Referent::Name(Meaning::Constructor(variant) | Meaning::Predicate(variant)) => {
                checked.types[variant].name
            }
            Referent::Name(Meaning::Datatype(data)) => checked.types[data].name,
            Referent::Name(_) => return None,
            Referent::Field(data, symbol) => self.field(data, symbol)?.name?,
        };
        Some(name.span).filter(|&span| span != Span::default())
    }

    fn declarations(&self) -> Vec<(Span, Referent)> {
        let (checked, mut all) = (&self.checked, Vec::new());
        for (at, local) in checked.locals.iter().enumerate() {
            if &self.symbols[local.name.symbol] != "_" {
                all.push((local.name.span, Referent::Name(Meaning::Local(LocalId(at)))));
            }
        }
        for (at, global) in checked.globals.iter().enumerate() {
            if !matches!(global.body, Body::Hidden(_)) {
                all.push((global.name.span, Referent::Name(Meaning::Global(GlobalId(at)))));
            }
        }
        for (data, datatype) in (0..).map(DataId).zip(&checked.types.datatypes) {
            all.push((datatype.name.span, Referent::Name(Meaning::Datatype(data))));
            for (index, variant) in datatype.constructors().iter().enumerate() {
                all.push((
                    variant.name.span,
                    Referent::Name(Meaning::Constructor(VariantId { data, index })),
                ));
                let fields = variant.fields.iter().filter_map(|field| field.name);
                all.extend(fields.map(|name| (name.span, Referent::Field(data, name.symbol))));
            }
        }
        all
    }
}
