//! What a file declares at its top level.

use super::symbol::{NameKind, Referent};
use crate::compiler::check::Meaning;
use crate::compiler::check::core::Body;
use crate::compiler::program::Analysis;
use crate::compiler::read::{Form, Name};
use crate::compiler::types::{DataId, VariantId};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::tools::lone::Lone;

/// A definition, a type, a variant or a field.
pub struct Declaration {
    /// Its name.
    pub name: String,
    /// What it is.
    pub kind: NameKind,
    /// Its type, unless it is one.
    pub ty: Option<String>,
    /// Its whole form.
    pub span: Span,
    /// Its name in that form.
    pub name_span: Span,
    /// Its variants or its fields.
    pub members: Vec<Declaration>,
}

impl Analysis {
    /// The declarations of the first file, in order.
    pub fn outline(&self) -> Vec<Declaration> {
        let (lone, checked) = (Lone::read_leniently(&self.sources.files()[0]), &self.checked);
        let globals =
            checked.globals.iter().enumerate().filter(|(_, it)| !matches!(it.body, Body::Hidden(_)));
        let datatypes = (0..).map(DataId).zip(&checked.types.datatypes).filter(|(_, it)| it.scope.is_none());
        let meanings = globals
            .map(|(at, _)| Meaning::Global(GlobalId(at)))
            .chain(datatypes.map(|(data, _)| Meaning::Datatype(data)));
        let declared = meanings.map(Referent::Name).filter_map(|it| Some((it, self.declaration_of(it)?)));
        let mut all: Vec<_> =
            declared.filter_map(|(it, name)| self.declaration(it, name, &lone.forms.forms)).collect();
        let forms = &lone.forms.forms;
        all.extend(
            checked.claims.iter().filter_map(|claim| self.unnamed(claim.name, NameKind::Function, forms)),
        );
        all.extend(checked.rules.iter().filter_map(|rule| self.unnamed(rule.name, NameKind::Type, forms)));
        all.sort_by_key(|it| it.span);
        all
    }

    /// Describes the one of `forms` that declares a name. None does if the name is from another file.
    fn declaration(&self, referent: Referent, name_span: Span, forms: &[Form]) -> Option<Declaration> {
        let form = forms.get(forms.partition_point(|form| form.span.end < name_span.end))?;
        let (described, parts) = (self.describe(referent)?, form.list()?);
        let members =
            self.members(referent).into_iter().filter_map(|(it, name)| self.declaration(it, name, parts));
        let ty = described.signature.strip_prefix(&format!("{} : ", described.name)).map(str::to_owned);
        Some(Declaration {
            name: described.name,
            kind: described.kind,
            ty,
            span: form.span,
            name_span,
            members: members.collect(),
        })
    }

    /// A claim or a rule type, which no expression can name.
    fn unnamed(&self, name: Name, kind: NameKind, forms: &[Form]) -> Option<Declaration> {
        let form = forms.get(forms.partition_point(|form| form.span.end < name.span.end))?;
        let (name, name_span) = (self.symbols[name.symbol].to_owned(), name.span);
        Some(Declaration { name, kind, ty: None, span: form.span, name_span, members: Vec::new() })
    }

    fn members(&self, referent: Referent) -> Vec<(Referent, Span)> {
        let types = &self.checked.types;
        let fields = |id: VariantId| {
            let names = types[id].fields.iter().filter_map(|field| field.name);
            names.map(|name| (Referent::Field(id.data, name.symbol), name.span)).collect()
        };
        match referent {
            Referent::Name(Meaning::Datatype(data)) if types[data].is_record => {
                fields(VariantId { data, index: 0 })
            }
            Referent::Name(Meaning::Datatype(data)) => {
                let ids = (0..types[data].constructors().len()).map(|index| VariantId { data, index });
                ids.map(|id| (Referent::Name(Meaning::Constructor(id)), types[id].name.span)).collect()
            }
            Referent::Name(Meaning::Constructor(id)) => fields(id),
            _ => Vec::new(),
        }
    }
}
