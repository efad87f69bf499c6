//! From the types that people write to the checker's own.

use super::{Checker, Meaning};
use crate::compiler::diagnostic::{Mistake, Namespace};
use crate::compiler::parse::syntax::{TypeExpr, TypeKind};
use crate::compiler::read::{Name, Symbol};
use crate::compiler::types::{Head, Type};
use crate::runtime::extension::Extension;

/// The `'a`s that belong to one binding, `fun` or `ann`.
pub(super) type Rigids = Vec<(Symbol, Type)>;

pub(crate) fn built_in(name: &str) -> Option<(Head, usize)> {
    Some(match name {
        "Number" | "Num" | "num" | "number" | "int" => (Head::Number, 0),
        "Float" => (Head::Float, 0),
        "Boolean" | "Bool" | "bool" => (Head::Boolean, 0),
        "String" | "string" => (Head::String, 0),
        "Json" => (Head::Json, 0),
        "List" => (Head::List, 1),
        "Stream" => (Head::Stream, 1),
        "Set" => (Head::Set, 1),
        "Map" => (Head::Map, 2),
        _ => (Head::Extension(Extension::ALL.into_iter().find(|it| it.name() == name)?), 0),
    })
}

impl Checker<'_> {
    pub(super) fn annotation(&mut self, annotation: &TypeExpr) -> Type {
        let ty = match &annotation.kind {
            TypeKind::Invalid => None,
            &TypeKind::Variable(symbol) => self.type_variable(Name { symbol, span: annotation.span }),
            TypeKind::Function(parameters, result) => {
                let parameters: Vec<Type> =
                    parameters.iter().map(|parameter| self.annotation(parameter)).collect();
                let result = self.annotation(result);
                Some(self.types.function(&parameters, result))
            }
            TypeKind::Named(name, arguments) => self.named_type(annotation, *name, arguments),
        };
        self.faults += usize::from(ty.is_none());
        ty.unwrap_or(Type::ERROR)
    }

    pub(super) fn annotation_or_unknown(&mut self, annotation: Option<&TypeExpr>) -> Type {
        match annotation {
            Some(annotation) => self.annotation(annotation),
            None => self.types.unknown(),
        }
    }

    fn type_variable(&mut self, name: Name) -> Option<Type> {
        if let Some(Meaning::TypeVariable(ty)) = self.scope.get(Namespace::Types, name.symbol) {
            return Some(ty);
        }
        self.report(name.span, Mistake::FreeTypeVariable { name: self.spell(name.symbol) });
        None
    }

    fn named_type(&mut self, whole: &TypeExpr, name: Name, written: &[TypeExpr]) -> Option<Type> {
        let arguments: Vec<Type> = written.iter().map(|argument| self.annotation(argument)).collect();
        let declared = self.scope.get(Namespace::Types, name.symbol);
        let (head, arity) = match built_in(&self.symbols[name.symbol]).filter(|_| declared.is_none()) {
            Some((Head::Extension(extension), _)) if !extension.feature().is_on() => {
                self.report(
                    name.span,
                    Mistake::Feature { name: self.spell(name.symbol), feature: extension.feature() },
                );
                return None;
            }
            Some(built_in) => built_in,
            None => match self.found(Namespace::Types, name, declared)? {
                Meaning::Datatype(data) => (Head::Data(data), self.types[data].parameters.len()),
                _ => return None,
            },
        };
        if arguments.len() != arity {
            let (name, found) = (self.spell(name.symbol), arguments.len());
            self.report(whole.span, Mistake::TypeArity { name, expected: arity, found });
            return None;
        }
        for (at, &argument) in arguments.iter().enumerate() {
            if self.types.is_key(head, at) && !self.check_key(written[at].span, argument) {
                return None;
            }
        }
        Some(self.types.apply(head, &arguments))
    }

    /// Brings into scope, at the current level, each `'a` of `signature` that no enclosing form owns.
    pub(super) fn own_type_variables<'t>(&mut self, signature: impl Iterator<Item = &'t TypeExpr>) -> Rigids {
        let mut rigids = Rigids::new();
        for annotation in signature {
            annotation.walk(&mut |part| {
                if let TypeKind::Variable(symbol) = part.kind
                    && self.scope.get(Namespace::Types, symbol).is_none()
                {
                    rigids.push((symbol, self.types.rigid(symbol)));
                    self.bind_type_variables(&rigids[rigids.len() - 1..]);
                }
            });
        }
        rigids
    }

    pub(super) fn bind_type_variables(&mut self, variables: &[(Symbol, Type)]) {
        for &(symbol, ty) in variables {
            self.scope.bind(Namespace::Types, symbol, Meaning::TypeVariable(ty));
        }
    }

    pub(super) fn names_new_type_variable<'t>(&self, signature: impl Iterator<Item = &'t TypeExpr>) -> bool {
        let mut is_new = false;
        for annotation in signature {
            annotation.walk(&mut |part| {
                is_new |= matches!(part.kind, TypeKind::Variable(name) if self.scope.get(Namespace::Types, name).is_none());
            });
        }
        is_new
    }

    /// Runs `synth` with the new `'a`s of `signature` rigid, then lets the context choose them.
    pub(super) fn for_all<'t, T>(
        &mut self,
        signature: impl Iterator<Item = &'t TypeExpr>,
        synth: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (mark, selections) = (self.scope.mark(), self.selections.len());
        self.types.level += 1;
        let rigids = self.own_type_variables(signature);
        let result = synth(self);
        self.settle_known_selections(selections);
        self.types.level -= 1;
        self.scope.restore(mark);
        rigids.iter().for_each(|&(_, rigid)| self.types.release(rigid));
        result
    }
}
