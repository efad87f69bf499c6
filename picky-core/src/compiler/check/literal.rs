//! Literals, whose context may choose their type.

use super::Checker;
use super::core::{Term, TermKind};
use super::expect::Expected;
use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::{Count, Mistake, ParseMistake, ReadMistake};
use crate::compiler::parse::syntax::{Call, ExprKind};
use crate::compiler::read::{Literal, string_literal};
use crate::compiler::types::{Head, Type};
use crate::compiler::vocabulary::Class;
use crate::runtime::error::Span;
use crate::runtime::extension::{Extension, Refusal, Work};

impl Checker<'_> {
    /// An integer is a Number, a Float or a Decimal, and a fraction one of the last two, as the context turns out to need.
    pub(super) fn synth_literal(&mut self, literal: &Literal, span: Span) -> Term {
        let ty = match literal {
            Literal::Integer(_) => self.types.unknown_of(Class::ARITHMETIC),
            Literal::Float(_) => self.types.unknown_of(Class::FRACTIONAL),
            Literal::Huge(_) => {
                let ty = self.types.unknown_of(Class::ARITHMETIC);
                self.huge_literals.push((span, ty));
                ty
            }
            Literal::Boolean(_) => Type::BOOLEAN,
            Literal::String(_) => Type::STRING,
        };
        Term { kind: TermKind::Literal(literal.clone()), ty, span }
    }

    /// E an extension type    s reads as an E
    /// ──────────────────────────────────────
    ///             Γ ⊢ "s" ⇐ E
    pub(super) fn check_literal(&mut self, literal: &Literal, span: Span, expected: Expected) -> Term {
        if let Literal::String(text) = literal {
            if let Some(Head::Extension(extension)) = self.types.head(expected.ty) {
                return self.extended_literal(extension, text, span);
            }
            if self.types.is_unknown(expected.ty) {
                self.types.await_text(expected.ty);
                self.open_literals.push((span, expected));
                return Term { kind: TermKind::Literal(literal.clone()), ty: expected.ty, span };
            }
        }
        let term = self.synth_literal(literal, span);
        self.subsume(term, expected)
    }

    /// Reads each String literal whose type was open when it was met, as what that has become, or else as a String.
    pub(super) fn settle_literals(&mut self) {
        for (span, expected) in std::mem::take(&mut self.open_literals) {
            self.types.default_text(expected.ty);
            match self.types.head(expected.ty) {
                _ if self.has_given_up => {}
                Some(Head::Extension(extension)) => {
                    self.read_literal(
                        extension,
                        &string_literal(self.sources.text(span)).unwrap_or_default(),
                        span,
                    );
                }
                _ => self.expect_value(span, Type::STRING, expected),
            }
        }
    }

    pub(super) fn refuse_huge_numbers(&mut self) {
        for (span, ty) in std::mem::take(&mut self.huge_literals) {
            if self.types.head(ty) == Some(Head::Number) {
                self.report(span, ReadMistake::NumberOutOfRange);
            }
        }
    }

    /// `{decimal "1.10"}` is the String literal, checked against its type.
    pub(super) fn synth_literal_form(
        &mut self,
        extension: Extension,
        call: &Call,
        span: Span,
    ) -> Option<Term> {
        self.positional(call, span, Count::Exactly(1))?;
        let argument = &call.arguments[0].value;
        if let ExprKind::Literal(Literal::String(text)) = &argument.kind {
            return Some(Term { span, ..self.extended_literal(extension, text, argument.span) });
        }
        if !matches!(argument.kind, ExprKind::Invalid) {
            self.report(argument.span, ParseMistake::NeedsLiteral(extension));
        }
        None
    }

    fn extended_literal(&mut self, extension: Extension, text: &str, span: Span) -> Term {
        self.read_literal(extension, text, span);
        let ty = self.types.apply(Head::Extension(extension), &[]);
        Term { kind: TermKind::Literal(Literal::String(text.into())), ty, span }
    }

    fn read_literal(&mut self, extension: Extension, text: &str, span: Span) {
        /// What one literal may take, to read and later to compile.
        const STEPS: usize = 12_000_000;
        const BYTES: usize = 256 << 20;
        const BYTES_PER_STEP: usize = 40;
        // All uses of one pattern share what it compiles to.
        if extension == Extension::Regex && self.patterns.contains_key(text) {
            return;
        }
        let mut work = Work::new(STEPS, BYTES);
        let read = (extension.known().parse)(text, &mut work);
        // Reading a pattern keeps nothing, so a text may do more of that than of compiling.
        let reading = match &read {
            #[cfg(feature = "regex")]
            Ok(packed) if extension == Extension::Regex => {
                crate::runtime::extension::regex::reading_steps(packed.words)
            }
            _ => 0,
        };
        let steps = STEPS - work.steps - reading + reading / 4;
        match read {
            Ok(packed) if extension == Extension::Regex => {
                _ = self.patterns.insert(text.into(), packed.words)
            }
            Ok(_) => {}
            Err(Refusal::Invalid(reason)) => self.report(span, Mistake::BadLiteral { extension, reason }),
            Err(Refusal::Limit(_)) => self.report(span, Mistake::TooLarge(Bound::CheckerWork)),
        }
        // What is compiled from a constant stays for as long as the program, and no run's limit counts it.
        self.weight += if extension.is_compiled() { steps * BYTES_PER_STEP } else { 0 };
        self.spend(span, steps);
    }

    /// Gives each fraction that has turned out to be a Decimal its digits, which the nearest Float has lost.
    pub(super) fn recover_digits(&mut self, result: Option<&Term>) {
        if !self.types.extensions.contains(&Extension::Decimal) {
            return;
        }
        let mut spans = Vec::new();
        for root in self.roots(result) {
            root.walk(&mut |term| {
                let is_decimal = self.types.head(term.ty) == Some(Head::Extension(Extension::Decimal));
                spans.extend(
                    (is_decimal
                        && matches!(term.kind, TermKind::Literal(Literal::Float(_) | Literal::Huge(_))))
                    .then_some(term.span),
                );
            });
        }
        for span in spans {
            let digits = self.sources.text(span).replace('_', "");
            self.read_literal(Extension::Decimal, &digits, span);
            self.digits.insert(span.start, digits);
        }
    }
}
