//! Types in annotations.

use super::syntax::{TypeExpr, TypeKind};
use super::{Parsed, Parser};
use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{Mistake, ParseMistake};
use crate::compiler::read::{Form, FormKind};

impl Parser<'_> {
    pub(super) fn type_expr(&mut self, form: &Form) -> TypeExpr {
        self.type_within(form, Bound::TypeDepth.limit())
    }

    /// Arrows nest with no brackets for the reader to count, so `room` is the depth that is still allowed.
    fn type_within(&mut self, form: &Form, room: usize) -> TypeExpr {
        let kind = match &form.kind {
            FormKind::Name(_) | FormKind::List(..) => self.compound_type(form, room),
            FormKind::TypeVariable(symbol) => Ok(TypeKind::Variable(*symbol)),
            _ => Err(self.unexpected(form, ParseMistake::NotAType)),
        };
        TypeExpr { kind: kind.unwrap_or(TypeKind::Invalid), span: form.span }
    }

    fn types_within(&mut self, forms: &[Form], room: usize) -> Vec<TypeExpr> {
        forms.iter().map(|form| self.type_within(form, room)).collect()
    }

    fn compound_type(&mut self, form: &Form, room: usize) -> Parsed<TypeKind> {
        let parts = form.list().unwrap_or(std::slice::from_ref(form));
        let groups: Vec<&[Form]> = parts.split(|part| self.is_named(part, "->")).collect();
        let Some(room) = room.checked_sub(groups.len()) else {
            self.diagnostics.report(form.span, Mistake::TooLarge(Bound::TypeDepth));
            return Ok(TypeKind::Invalid);
        };
        match groups[..] {
            [[only]] if only.name().is_none() => Ok(self.type_within(only, room).kind),
            [[head, arguments @ ..]] => {
                let name = head.name().ok_or_else(|| self.unexpected(form, ParseMistake::NotAType))?;
                Ok(TypeKind::Named(name, self.types_within(arguments, room)))
            }
            [[], [parameters @ .., result]] => Ok(TypeKind::Function(
                self.types_within(parameters, room),
                Box::new(self.type_within(result, room)),
            )),
            [ref curried @ .., [result]] => {
                let mut ty = self.type_within(result, room);
                for parameters in curried.iter().rev() {
                    let span = parameters.first().map_or(ty.span, |first| first.span.to(ty.span));
                    ty = TypeExpr {
                        kind: TypeKind::Function(self.types_within(parameters, room), Box::new(ty)),
                        span,
                    };
                }
                Ok(ty.kind)
            }
            _ => Err(self.fail(form.span, ParseMistake::NotAType)),
        }
    }
}
