//! Making a type agree with what its context expects, and saying why when it cannot.

use super::Checker;
use crate::compiler::diagnostic::{Mistake, Reason, Wrapper};
use crate::compiler::types::{Clash, DataId, Head, Node, Printer, Type};
use crate::compiler::vocabulary::Class;
use crate::runtime::error::Span;
use crate::runtime::extension::Extension;

/// The type that the context wants, and why.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub ty: Type,
    pub reason: Reason,
}

impl Expected {
    /// For the parts of a form that is already wrong, which may still have errors of their own.
    pub const ANYTHING: Self = Self { ty: Type::ERROR, reason: Reason::Context };

    pub fn new(ty: Type, reason: Reason) -> Self {
        Self { ty, reason }
    }
}

/// The expectation of expressions that must have one type, which the first decides if the context does not.
pub(super) struct Siblings {
    expected: Expected,
    blame: Option<fn(Span) -> Reason>,
}

impl Siblings {
    /// What to expect of the next, which is at `span`.
    pub fn next(&mut self, checker: &Checker<'_>, span: Span) -> Expected {
        let expected = self.expected;
        if let Some(blame) = self.blame
            && matches!(
                checker.types.node(expected.ty),
                Node::Unknown { class: Class::ANY | Class::EQUATABLE, .. }
            )
        {
            self.expected.reason = blame(span);
        } else {
            self.blame = None;
        }
        expected
    }
}

impl Expected {
    pub fn shared(self, blame: fn(Span) -> Reason) -> Siblings {
        Siblings { expected: self, blame: Some(blame) }
    }
}

impl Checker<'_> {
    pub(super) fn show(&self, ty: Type) -> String {
        Printer::brief(&self.types, self.symbols).print(ty)
    }

    /// Γ ⊢ e ⇒ σ    σ = τ
    /// ──────────────────
    ///     Γ ⊢ e ⇐ τ
    pub(super) fn expect(&mut self, span: Span, found: Type, expected: Expected) -> bool {
        let Err(clash) = self.types.unify(expected.ty, found) else { return true };
        self.refuse(span, clash, found, expected, false);
        false
    }

    /// The same where `span` is an expression, which a call could convert.
    pub(super) fn expect_value(&mut self, span: Span, found: Type, expected: Expected) {
        if let Err(clash) = self.types.unify(expected.ty, found) {
            self.refuse(span, clash, found, expected, true);
        }
    }

    fn refuse(&mut self, span: Span, clash: Clash, found: Type, expected: Expected, is_value: bool) {
        // A literal that was waiting for its type is a String, in what is said and from now on.
        let parts: Vec<_> = self.types.parts(found).chain(self.types.parts(expected.ty)).collect();
        parts.into_iter().for_each(|(part, _)| self.types.default_text(part));
        let clash = self.types.unify(expected.ty, found).err().unwrap_or(clash);
        let wrappers = if is_value { self.wrappers(expected.ty, found) } else { &[] };
        if self.has_given_up || self.blame(span, clash, found, expected).is_none() {
            let mistake = self.explain(clash, found, expected, wrappers);
            self.report(span, mistake);
        }
        // What else this variable would have to be is the same mistake again.
        match clash {
            Clash::Class { class, .. } if class.demands(Class::MEASURED) => {}
            Clash::Escape { variable, .. }
            | Clash::Infinite { variable, .. }
            | Clash::Class { variable, .. } => {
                self.give_up_on(variable);
            }
            Clash::Mismatch | Clash::RigidEscape(_) | Clash::TooLarge(_) => {}
        }
    }

    /// Stops whatever is still unknown in `ty` from causing more errors.
    pub(super) fn give_up_on(&mut self, ty: Type) {
        self.faults += 1;
        let _ = self.types.unify(ty, Type::ERROR);
    }

    fn explain(
        &self,
        clash: Clash,
        found: Type,
        Expected { ty: expected, reason }: Expected,
        wrappers: &'static [Wrapper],
    ) -> Mistake {
        let mut printer = Printer::brief(&self.types, self.symbols);
        match clash {
            Clash::TooLarge(bound) => Mistake::TooLarge(bound),
            Clash::RigidEscape(name) => Mistake::RigidEscape { name: self.spell(name) },
            Clash::Escape { data, .. } => {
                let name = self.types[data].name;
                Mistake::EscapingType {
                    name: self.spell(name.symbol),
                    declared: name.span,
                    found: printer.print(found),
                }
            }
            Clash::Infinite { variable, ty } => {
                let [variable, ty] = printer.print_all([variable, ty]);
                Mistake::InfiniteType { variable, ty }
            }
            Clash::Class { class, ty, .. } if !class.demands(Class::MEASURED) || self.is_rigid(ty) => {
                Mistake::OutsideClass { class, found: printer.print(ty), is_rigid: self.is_rigid(ty), reason }
            }
            Clash::Mismatch | Clash::Class { .. } => {
                let repair = self.repair(expected, found);
                let [expected, found] = printer.print_all([expected, found]);
                Mistake::Mismatch {
                    expected,
                    found,
                    reason,
                    repair,
                    wrappers,
                    namesakes: self.namesakes(&printer.datatypes),
                }
            }
        }
    }

    fn is_rigid(&self, ty: Type) -> bool {
        matches!(self.types.node(ty), Node::Rigid { .. })
    }

    /// The declarations of two different datatypes that print alike.
    fn namesakes(&self, printed: &[DataId]) -> Option<(Box<str>, [Span; 2])> {
        let name = |data: DataId| self.types[data].name;
        printed.iter().find_map(|&first| {
            let &second =
                printed.iter().find(|&&other| other != first && name(other).symbol == name(first).symbol)?;
            Some((self.spell(name(first).symbol).into(), [name(first).span, name(second).span]))
        })
    }

    /// The head that a type has, or that it will default to.
    fn likely_head(&self, ty: Type) -> Option<Head> {
        match self.types.node(ty) {
            Node::Unknown { class, .. } if class.demands(Class::FRACTIONAL) => Some(Head::Float),
            Node::Unknown { class, .. } if class.demands(Class::MEASURED) => Some(Head::Number),
            _ => self.types.head(ty),
        }
    }

    /// The calls that [`Self::repair`] names, where one alone leads to the expected type.
    fn wrappers(&self, expected: Type, found: Type) -> &'static [Wrapper] {
        let Some(heads) = self.likely_head(expected).zip(self.likely_head(found)) else { return &[] };
        match heads {
            (Head::Float, Head::Number) => &[Wrapper("{number->float ", "}")],
            (Head::Number, Head::Float) => {
                &[Wrapper("{round ", "}"), Wrapper("{floor ", "}"), Wrapper("{ceiling ", "}")]
            }
            (Head::String, Head::Number) => &[Wrapper("{number->string ", "}")],
            (Head::Extension(Extension::Decimal), Head::Number) => &[Wrapper("{number->decimal ", "}")],
            (Head::Float, Head::Extension(Extension::Decimal)) => &[Wrapper("{decimal->float ", "}")],
            (Head::Number, Head::Extension(Extension::Decimal)) => &[Wrapper("{decimal->number ", "}")],
            (Head::Boolean, Head::Number) => &[Wrapper("{!= ", " 0}")],
            (Head::Data(DataId::OPTION), head)
                if self.likely_head(self.types.arguments(expected)[0]).is_none_or(|it| it == head) =>
            {
                &[Wrapper("{Some ", "}")]
            }
            _ => &[],
        }
    }

    /// The usual way from one type to the other.
    fn repair(&self, expected: Type, found: Type) -> Option<&'static str> {
        if self.is_rigid(expected) || self.is_rigid(found) {
            return Some(
                "a type variable in an annotation stands for any type, and the code must work for each",
            );
        }
        Some(match (self.likely_head(expected)?, self.likely_head(found)?) {
            (expected, found) if expected == found => return None,
            (Head::Float, Head::Number) => "convert the Number with `number->float`",
            (Head::Number, Head::Float) => "convert the Float with `round`, `floor` or `ceiling`",
            (Head::Extension(Extension::Decimal), Head::Number) => {
                "convert the Number with `number->decimal`, or annotate its definition"
            }
            (Head::Extension(Extension::Decimal), Head::Float) => {
                "a Float has lost its exact digits; make it a Decimal from the start, as with an annotation"
            }
            (Head::Number, Head::Extension(Extension::Decimal)) => {
                "convert the Decimal with `decimal->number`"
            }
            (Head::Float, Head::Extension(Extension::Decimal)) => "convert the Decimal with `decimal->float`",
            (Head::Extension(_), Head::String) => {
                "only a literal serves as it is; computed text goes through a `string->…` function"
            }
            (Head::String, Head::Extension(_)) => {
                "`format` gives its text; a named literal needs its type, as in `{duration \"1h\"}`"
            }
            (Head::String, Head::Number) => "convert it with `number->string`, or use `format`",
            (Head::Number, Head::String) => {
                "`string->number` reads a Number, and `string-append` joins Strings"
            }
            (Head::Boolean, Head::Number) => "a Number is not a Boolean; compare it, as in `{!= n 0}`",
            (Head::Json, found)
                if !matches!(found, Head::Data(DataId::OPTION) | Head::Function | Head::Stream) =>
            {
                "convert it with `to-json`"
            }
            (
                Head::Number | Head::Float | Head::Boolean | Head::String | Head::List | Head::Map,
                Head::Json,
            ) => "a Json may have any shape; `from-json` reads it, and gives an Option",
            (Head::Json, Head::Data(DataId::OPTION)) if self.is_json(found) => {
                "a selector may find nothing; name what it finds, as in `{if-some {[j pod.spec]} … …}`"
            }
            (_, Head::Data(DataId::OPTION)) if self.is_json(found) => {
                "a Json may have any shape, or be absent; read it as in `{or-else default {from-json j}}`"
            }
            (Head::Data(DataId::OPTION), _) => "wrap it, as in `{Some value}`",
            (_, Head::Data(DataId::OPTION)) => {
                "an Option may be `None`; use `{or-else default option}`, `if-some` or `cases`"
            }
            (_, Head::Function) => "to call the function, put it in brackets with its arguments: `{f x}`",
            _ => return None,
        })
    }
}
