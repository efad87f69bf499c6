//! `define-type`, `define-record`, opaque types and the declaration in `with-type`.

use super::attribute::{Attributes, Subject};
use super::cursor::Cursor;
use super::syntax::{Datatype, Field, Variant};
use super::{Parsed, Parser, is_capitalised};
use crate::compiler::diagnostic::{ParseMistake, Part};
use crate::compiler::read::{Form, FormKind, Name, split_qualified};
use crate::compiler::vocabulary::{Attribute, Keyword, Notes, Representation};
use crate::runtime::error::Span;

impl Parser<'_> {
    pub(super) fn datatype(
        &mut self,
        cursor: &mut Cursor<'_>,
        is_rec: bool,
        doc: String,
        attributes: &Attributes,
    ) -> Parsed<Datatype> {
        let header = self.part(cursor, Part::Name)?;
        let (name, parameters) = match header.list() {
            Some([name, parameters @ ..]) => (name, parameters),
            _ => (header, [].as_slice()),
        };
        let name = self.capitalised(name)?;
        let parameters = parameters.iter().map(|form| match form.kind {
            FormKind::TypeVariable(symbol) => Ok(Name { symbol, span: form.span }),
            _ => Err(self.unexpected(form, ParseMistake::NotATypeParameter)),
        });
        let parameters = parameters.collect::<Parsed<_>>()?;
        let is_record = cursor.keyword == Keyword::DefineRecord;
        let (mut variants, mut of_variants) = (Vec::new(), Vec::new());
        if is_record {
            variants.push(Variant { name, notes: Notes::default(), fields: self.fields(cursor, header)? });
        } else {
            for (notes, attributes, form) in self.with_notes(header, cursor.rest, Subject::Variant) {
                variants.push(self.variant(cursor.keyword, notes, form)?);
                of_variants.push(attributes);
            }
        }
        let (representation, tag_span) = Default::default();
        let mut datatype = Datatype {
            name,
            doc,
            is_rec,
            is_record,
            is_opaque: false,
            representation,
            tag_span,
            parameters,
            variants,
        };
        self.represent(&mut datatype, attributes, &of_variants);
        Ok(datatype)
    }

    /// `{extern Name}`
    pub(super) fn opaque_type(&mut self, cursor: &mut Cursor<'_>, doc: String) -> Parsed<Datatype> {
        let form = self.last_part(cursor, Part::Name)?;
        let name = self.capitalised(form)?;
        let variants = vec![Variant { name, notes: Notes::default(), fields: Vec::new() }];
        Ok(Datatype {
            name,
            doc,
            is_rec: false,
            is_record: false,
            is_opaque: true,
            representation: Representation::default(),
            tag_span: Span::default(),
            parameters: Vec::new(),
            variants,
        })
    }

    pub(super) fn capitalised(&mut self, form: &Form) -> Parsed<Name> {
        let name = form.name().ok_or_else(|| self.unexpected(form, ParseMistake::NotAName))?;
        match &self.symbols[name.symbol] {
            spelling if split_qualified(spelling).is_some() => {
                Err(self.fail(name.span, ParseMistake::QualifiedDeclaration(spelling.to_owned())))
            }
            spelling if is_capitalised(spelling) => Ok(name),
            spelling => Err(self.fail(name.span, ParseMistake::LowercaseType(spelling.to_owned()))),
        }
    }

    /// Pairs each form with the doc comment and the attributes before it.
    fn with_notes<'f>(
        &mut self,
        before: &Form,
        forms: &'f [Form],
        subject: Subject,
    ) -> Vec<(Notes, Attributes, &'f Form)> {
        let (mut noted, mut after) = (Vec::with_capacity(forms.len()), before.span.end);
        for group in forms.split_inclusive(|form| !form.is_attribute()) {
            let Some(form) = group.last().filter(|last| !last.is_attribute()) else {
                self.attributes(group, Subject::Other);
                break;
            };
            let attributes = self.attributes(group, subject);
            let rename = attributes.get(Attribute::Rename).map(|rename| rename.value.clone());
            let is_secret = attributes.get(Attribute::Secret).is_some();
            noted.push((Notes { doc: self.doc(after, form), rename, is_secret }, attributes, form));
            after = form.span.end;
        }
        noted
    }

    fn variant(&mut self, keyword: Keyword, notes: Notes, form: &Form) -> Parsed<Variant> {
        let mut cursor = self.open(keyword, form, Part::Variant)?;
        let name = self.part(&mut cursor, Part::Name)?;
        Ok(Variant { name: self.capitalised(name)?, notes, fields: self.fields(&cursor, name)? })
    }

    fn fields(&mut self, cursor: &Cursor<'_>, before: &Form) -> Parsed<Vec<Field>> {
        if let Some(colon) = cursor.rest.iter().find(|form| form.is_colon()) {
            return Err(self.fail(colon.span, ParseMistake::FieldShape));
        }
        let mut fields: Vec<Field> = Vec::with_capacity(cursor.rest.len());
        for (notes, _, form) in self.with_notes(before, cursor.rest, Subject::Field) {
            let field = self.field(cursor.keyword, notes, form)?;
            if fields.first().is_some_and(|first| first.name.is_some() != field.name.is_some()) {
                return Err(self.fail(form.span, ParseMistake::MixedFields));
            }
            fields.push(field);
        }
        Ok(fields)
    }

    fn field(&mut self, keyword: Keyword, notes: Notes, form: &Form) -> Parsed<Field> {
        match form.list() {
            Some([name, colon, ty, default @ ..]) if colon.is_colon() && default.len() <= 1 => {
                let name = name.name().ok_or_else(|| self.unexpected(name, ParseMistake::NotAName))?;
                if is_capitalised(&self.symbols[name.symbol]) {
                    self.fail(
                        name.span,
                        ParseMistake::CapitalisedVariable(self.symbols[name.symbol].to_owned()),
                    );
                }
                if let (Keyword::WithType, [default]) = (keyword, default) {
                    return Err(self.fail(default.span, ParseMistake::LocalDefault));
                }
                let default = default.first().map(|default| self.expr(default));
                Ok(Field { name: Some(name), notes, ty: self.type_expr(ty), default })
            }
            Some(parts) if parts.iter().any(Form::is_colon) => {
                Err(self.fail(form.span, ParseMistake::FieldShape))
            }
            _ if keyword == Keyword::DefineRecord || notes.rename.is_some() => {
                Err(self.unexpected(form, ParseMistake::FieldShape))
            }
            _ => Ok(Field { name: None, notes, ty: self.type_expr(form), default: None }),
        }
    }
}
