//! What an editor asks about a position. Offsets index the text of the first file.

mod completion;
mod symbol;

pub use completion::{Completion, completions, word_start};
pub use symbol::NameKind;

use self::symbol::Referent;
use crate::compiler::check::Meaning;
use crate::compiler::check::core::{Body, LocalId};
use crate::compiler::program::Analysis;
use crate::compiler::types::{DataId, Printer, Type, VariantId};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;

/// What to show for a name or an expression.
pub struct Hover {
    /// The name or the expression.
    pub span: Span,
    /// Its type, or its declaration.
    pub signature: String,
    /// Its doc comment, or nothing.
    pub doc: String,
}

impl Analysis {
    /// Describes the name at an offset, or else the smallest expression there. The analysis must be traced.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        if let Some((span, referent)) = self.referent_at(offset) {
            let described = self.describe(referent)?;
            return Some(Hover { span, signature: described.signature, doc: described.doc });
        }
        let step = &self.trace.steps[self.step_at(offset)?];
        let is_known = !self.checked.types.is_error(step.ty);
        is_known.then(|| Hover { span: step.span, signature: self.show(step.ty), doc: String::new() })
    }

    /// Where the name at an offset is declared, in any file. The analysis must be traced.
    pub fn definition(&self, offset: usize) -> Option<Span> {
        let (_, referent) = self.referent_at(offset)?;
        // Built-in names have no source.
        Some(self.describe(referent)?.span).filter(|&span| span != Span::default())
    }

    fn show(&self, ty: Type) -> String {
        Printer::brief(&self.checked.types, &self.symbols).print(ty)
    }

    /// The step of the smallest expression that holds the character at an offset.
    fn step_at(&self, offset: usize) -> Option<usize> {
        let around =
            self.trace.steps.iter().enumerate().filter(|(_, step)| step.span.range().contains(&offset));
        around.min_by_key(|(_, step)| step.span.range().len()).map(|(at, _)| at)
    }

    /// The name that an offset is in or just after, and what it means.
    fn referent_at(&self, offset: usize) -> Option<(Span, Referent)> {
        let uses = self.trace.uses.iter().map(|&(span, meaning)| (span, Referent::Name(meaning)));
        let fields =
            self.trace.fields.iter().map(|&(name, data)| (name.span, Referent::Field(data, name.symbol)));
        let touching = uses.chain(fields).chain(self.declarations()).filter(|&(span, _)| {
            // The names in the holes of a `format` have the span of its whole template.
            (span.start as usize..=span.end as usize).contains(&offset)
                && span != Span::default()
                && !self.sources.text(span).contains('"')
        });
        touching.min_by_key(|(span, _)| span.end as usize == offset)
    }

    fn declarations(&self) -> Vec<(Span, Referent)> {
        let (checked, mut all) = (&self.checked, Vec::new());
        for (at, local) in checked.locals.iter().enumerate() {
            if &self.symbols[local.name.symbol] != "_" {
                all.push((local.name.span, Referent::Name(Meaning::Local(LocalId(at)))));
            }
        }
        for (at, global) in checked.globals.iter().enumerate() {
            if !matches!(global.body, Body::Default(_)) {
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
