//! Calls of the library whose result would be built only to be looked at, or whose argument says what they will do.

use super::Lowerer;
use super::builder::Destination;
use super::ir::{Atom, Operation, Repr, Test};
use super::primitive::number;
use crate::compiler::check::core::{Term, TermKind};
use crate::compiler::read::Literal;
use crate::compiler::types::Head;
use crate::runtime::error::Span;
use crate::runtime::library::{Form, Helper, Idiom, Implementation, PrimitiveId, Routine, Traversal};
use crate::runtime::values::scalar::Comparison;
use crate::runtime::values::{TextTest, Value, strings};

/// The arguments of a term, if it is a call of this function.
fn arguments_of(term: &Term, idiom: Idiom) -> Option<&[Term]> {
    let TermKind::Apply(primitive, arguments) = &term.kind else { return None };
    (primitive.get().idiom == Some(idiom)).then_some(arguments)
}

/// The pieces of a term that joins Strings, or that formats values.
fn pieces_of(term: &Term) -> Option<&[Term]> {
    match &term.kind {
        TermKind::Apply(primitive, pieces)
            if matches!(primitive.get().implementation, Implementation::Form(Form::Format)) =>
        {
            (pieces.len() > 1).then_some(pieces)
        }
        _ => arguments_of(term, Idiom::StringAppend),
    }
}

impl<'c> Lowerer<'c> {
    /// Lowers a call together with one that is its argument, and says whether it could.
    pub(super) fn nested_idiom(
        &mut self,
        id: PrimitiveId,
        arguments: &'c [Term],
        term: &Term,
        destination: Destination,
    ) -> bool {
        let span = term.span;
        if self.first_in_order(id, arguments, term, destination) {
            return true;
        }
        let (helper, wanted) = match (id.get().implementation, arguments) {
            (Implementation::First, [list]) => {
                let Some(parts @ [_, separator]) = arguments_of(list, Idiom::Split) else { return false };
                if !matches!(&separator.kind, TermKind::Literal(Literal::String(text)) if !text.is_empty()) {
                    return false;
                }
                let operation = Operation::Routine(Routine::Helper(Helper::FirstPart), self.atoms(parts));
                self.finish_operation(operation, Repr::Value, span, destination);
                return true;
            }
            (Implementation::TextTest(TextTest::StartsWith), _) => (Helper::StartsWithPieces, true),
            (Implementation::TextTest(TextTest::Equal) | Implementation::Compare(Comparison::Equal), _) => {
                (Helper::EqualsPieces, true)
            }
            (Implementation::Compare(Comparison::NotEqual), _) => (Helper::EqualsPieces, false),
            _ => return false,
        };
        let (subject, pieces) = match (pieces_of(&arguments[0]), pieces_of(&arguments[1])) {
            (_, Some(pieces)) => (self.atom(&arguments[0]), self.shown(pieces, span)),
            (Some(pieces), None) if helper == Helper::EqualsPieces => {
                let pieces = self.shown(pieces, span);
                (self.atom(&arguments[1]), pieces)
            }
            _ => return false,
        };
        let answer = self.helper(helper, [&[subject], &pieces[..]].concat(), span);
        self.finish_test(Test::Boolean(answer), wanted, span, destination);
        true
    }

    /// Finds the first element of a `sort-by` on Numbers with no sorting, and says whether that is what a call wants.
    fn first_in_order(
        &mut self,
        id: PrimitiveId,
        arguments: &'c [Term],
        term: &Term,
        destination: Destination,
    ) -> bool {
        let (sorted, is_option) = match (id.get().implementation, id.get().idiom, arguments) {
            (Implementation::First, _, [sorted]) => (sorted, false),
            (_, Some(Idiom::Nth), [Term { kind: TermKind::Literal(Literal::Integer(0)), .. }, sorted]) => {
                (sorted, true)
            }
            _ => return false,
        };
        let TermKind::Apply(sort, arguments) = &sorted.kind else { return false };
        let key = self.checked.types.as_function(arguments.first().map_or(term.ty, |function| function.ty));
        if !matches!(sort.get().implementation, Implementation::Traversal(Traversal::SortBy))
            || key.is_none_or(|(_, key)| self.repr(key) != Repr::Number)
        {
            return false;
        }
        let (span, function) = (sorted.span, self.callable(&arguments[0]));
        let stages = self.fusible_stages(Traversal::Map, arguments, self.has_wide_integers.unwrap_or(true));
        let (pipeline, least) = (self.pipeline(sorted, stages), self.mutable(number(0), Repr::Number, span));
        let best = self.accumulate(
            Atom::Constant(Value::NONE),
            Repr::Value,
            pipeline,
            span,
            |lowerer, best, element, skip| {
                let key = lowerer.call_for_value(&function, vec![element], Repr::Number, span);
                lowerer.block(|lowerer, is_first| {
                    lowerer.break_if(Test::Variant(Atom::Var(best), Value::NONE_TAG), true, is_first, span);
                    lowerer.break_if(
                        Test::Numbers(Comparison::Less, key, Atom::Var(least)),
                        false,
                        skip,
                        span,
                    );
                });
                lowerer.finish(key, span, Destination::Var(least));
                lowerer.variant(Value::SOME_TAG, vec![element], span, Destination::Var(best));
            },
        );
        if is_option {
            self.finish(best, term.span, destination);
            return true;
        }
        let repr = self.repr(term.ty);
        self.block(|lowerer, end| {
            lowerer.alternative(end, |lowerer, none| {
                lowerer.break_if(Test::Variant(best, Value::SOME_TAG), false, none, span);
                lowerer.finish_operation(
                    Operation::Field(best, 0, Some(Value::SOME_TAG)),
                    repr,
                    span,
                    destination,
                );
            });
            lowerer.finish_operation(
                Operation::First(Atom::Constant(Value::EMPTY_LIST)),
                repr,
                term.span,
                destination,
            );
        });
        true
    }

    /// Each term as `format` shows it.
    pub(super) fn shown(&mut self, pieces: &'c [Term], span: Span) -> Vec<Atom> {
        let atoms = self.atoms(pieces);
        let shown = |(atom, piece): (Atom, &Term)| match self.checked.types.head(piece.ty) {
            Some(Head::String) => atom,
            _ => self.helper(Helper::Show, vec![atom], span),
        };
        atoms.into_iter().zip(pieces).map(shown).collect()
    }

    /// What a `glob?` comes to, if its pattern is a constant that has no wildcard but a `*` at either end.
    pub(super) fn plain_glob(&self, text: Atom, pattern: Atom) -> Option<Test> {
        let Atom::Constant(pattern) = pattern else { return None };
        let (test, literal) = strings::plain_glob(self.out.constants.str(pattern)?.as_bytes())?;
        Some(Test::Text(test, text, Atom::Constant(pattern.slice(literal.start, literal.len()))))
    }

    /// The reverse of a short List, if that is a constant.
    pub(super) fn reversed_constant(&mut self, list: Atom, span: Span) -> Option<Atom> {
        const LONGEST: usize = 64;
        let Atom::Constant(list) = list else { return None };
        let elements: Vec<Value> =
            (list.len() <= LONGEST).then(|| self.out.constants.elements(list).collect())?;
        let prepend = |rest, first| {
            self.effort.count_statement();
            self.cons(Atom::Constant(first), rest, span)
        };
        Some(elements.into_iter().fold(Atom::Constant(Value::EMPTY_LIST), prepend))
    }
}
