//! From CEL's syntax to Picky's code, in one pass that also checks the types.
//!
//! CEL's errors are values, which `&&`, `||`, `all` and `exists` may absorb, and Picky's stop the run. So each operation
//! that may fail is taken out of its expression as a [step](steps), and what is left cannot fail.

mod access;
mod calls;
mod collections;
mod compare;
mod convert;
mod library;
mod logic;
mod macros;
mod names;
mod optionals;
mod steps;

use bumpalo::Bump;
use picky_core::compiler::interface::Ty;
use picky_core::compiler::naming::snake_case;
use picky_core::compiler::rule::{Encoding, Reach, Translation};
use picky_core::runtime::error::{Report, Span};

use self::access::{Known, Presence};
use self::names::{Names, Variable};
use self::steps::{Mode, Step};
use crate::advice::Failure;
use crate::code::{Code, Form, Written};
use crate::host::Host;
use crate::mistake::{Limit, Mistake, Refused};
use crate::read::parse;
use crate::read::syntax::{Call, Expr, Kind, Literal, Name};
use crate::types::Type;

/// What an expression is given, and what it must give.
#[derive(Clone, Copy)]
pub struct Signature<'r> {
    pub names: &'r [String],
    pub types: &'r [Ty],
    pub result: Option<&'r Ty>,
}

/// Hands `then` the translation, and where it raises each failure.
pub fn translate<T>(
    text: &str,
    host: &Host,
    signature: Signature<'_>,
    reach: Reach,
    then: impl FnOnce(Translation, &[(Span, Failure<'_>)]) -> T,
) -> Result<T, Box<Report>> {
    /// A form of Picky's is a few nodes of a [`Code`].
    const NODES_PER_LEVEL: usize = 4;
    let arena = Bump::with_capacity(4096);
    let translated =
        parse(text, reach.max_nesting().min(Limit::NESTING), &arena).and_then(|(expr, parts)| {
            let mut translator = Translator::new(text, host, &arena, expr);
            let (parameters, code) = translator.rule(expr, signature)?;
            let mut written = Written {
                text: String::with_capacity(256),
                marks: Vec::with_capacity(32),
                raises: Vec::new(),
            };
            written
                .write(code, NODES_PER_LEVEL * reach.max_nesting())
                .map_err(|limit| Mistake::TooLarge(limit).at(expr.span))?;
            let raises: Vec<_> =
                written.raises.iter().map(|&(span, id)| (span, translator.failures[id])).collect();
            Ok(then(Translation { text: written.text, parameters, parts, marks: written.marks }, &raises))
        });
    translated.map_err(|refusal| Box::new(refusal.1.describe(&text[refusal.0.range()]).at(refusal.0)))
}

/// The code for an expression, once the steps so far have been taken.
#[derive(Clone, Copy)]
struct Term<'a> {
    code: Code<'a>,
    ty: Type<'a>,
    /// What it looks up, if it only asks whether something is there.
    presence: Option<&'a Presence<'a>>,
}

impl<'a> Term<'a> {
    fn new(code: Code<'a>, ty: Type<'a>) -> Self {
        Self { code, ty, presence: None }
    }
}

struct Translator<'a> {
    text: &'a str,
    host: &'a Host,
    arena: &'a Bump,
    /// The innermost expression that is being translated, which is to blame for a mistake or a failure.
    current: Expr<'a>,
    names: Names<'a>,
    variables: Vec<Variable<'a>>,
    mode: Mode,
    steps: Vec<Step<'a>>,
    failures: Vec<Failure<'a>>,
    known: Vec<Known<'a>>,
    /// How many operations have been met that may overflow, and calls of the host's that may fail. Nothing absorbs either.
    overflows: usize,
    host_failures: usize,
}

impl<'a> Translator<'a> {
    fn new(text: &'a str, host: &'a Host, arena: &'a Bump, current: Expr<'a>) -> Self {
        let (names, variables, steps, failures, known, overflows, host_failures) = Default::default();
        Self {
            text,
            host,
            arena,
            current,
            names,
            variables,
            mode: Mode::Raise,
            steps,
            failures,
            known,
            overflows,
            host_failures,
        }
    }

    /// The names of the parameters in Picky, and the body.
    fn rule(&mut self, expr: Expr<'a>, signature: Signature<'a>) -> Refused<(Vec<String>, Code<'a>)> {
        let mut parameters = Vec::with_capacity(signature.names.len());
        for (written, ty) in signature.names.iter().zip(signature.types) {
            let name = self.fresh(written);
            let term = Term::new(self.name(name), self.type_of(ty));
            let is_alike = written.bytes().all(|byte| byte.is_ascii_lowercase());
            let in_rust = (!is_alike).then(|| snake_case(written)).flatten();
            let in_rust =
                in_rust.filter(|it| !signature.names.contains(it)).map(|it| &*self.arena.alloc_str(&it));
            self.variables
                .extend(in_rust.into_iter().chain([written.as_str()]).map(|name| Variable::new(name, term)));
            parameters.push(name.to_owned());
        }
        let wanted = signature.result.map(|ty| self.type_of(ty));
        let body = self.block(Mode::Raise, |it| it.wanted(expr, wanted))?;
        Ok((parameters, self.sealed(body)))
    }

    fn type_of(&self, ty: &Ty) -> Type<'a> {
        Type::of(ty, &|_| Type::Nothing, self.arena)
    }

    fn expr(&mut self, expr: Expr<'a>) -> Refused<Term<'a>> {
        self.wanted(expr, None)
    }

    fn exprs(&mut self, exprs: &[Expr<'a>]) -> Refused<Vec<Term<'a>>> {
        exprs.iter().map(|&expr| self.expr(expr)).collect()
    }

    fn check(&mut self, expr: Expr<'a>, wanted: Type<'a>) -> Refused<Term<'a>> {
        self.wanted(expr, Some(wanted))
    }

    fn wanted(&mut self, expr: Expr<'a>, wanted: Option<Type<'a>>) -> Refused<Term<'a>> {
        self.about(expr, |it| {
            let term = it.unmarked(expr, wanted)?;
            let term = Term { code: it.marked(term.code, Encoding::Value), ..term };
            wanted.map_or(Ok(term), |wanted| it.convert(term, wanted))
        })
    }

    fn about<T>(&mut self, expr: Expr<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.current, expr);
        let result = work(self);
        self.current = outer;
        result
    }

    fn unmarked(&mut self, expr: Expr<'a>, wanted: Option<Type<'a>>) -> Refused<Term<'a>> {
        match *expr.kind {
            Kind::Literal(literal) => Ok(self.literal(literal)),
            Kind::Variable(name) => self.variable(name),
            Kind::Access { of, key, is_optional } => self.access(of, key, is_optional),
            Kind::Has(of, field) => self.has(of, field),
            Kind::Call(call) => self.call(call),
            Kind::Not(operand) => self.check(operand, Type::Bool).map(|operand| self.not(operand)),
            Kind::Arithmetic(operator, arguments) => {
                self.overflows += 1;
                self.library(Call {
                    name: Name { text: operator.sign(), span: expr.span },
                    is_method: false,
                    arguments,
                })
            }
            Kind::Relation(relation, left, right) => self.relation(relation, left, right),
            Kind::Logic { decisive, operands } => self.logic(decisive, operands),
            Kind::Choice(arms, otherwise) => self.choice(arms, otherwise, wanted),
            Kind::List(elements) => self.list(elements, wanted),
            Kind::Map(entries) => self.map(entries),
            Kind::Macro(it) => self.expand(it),
        }
    }

    fn literal(&self, literal: Literal<'a>) -> Term<'a> {
        let ty = match literal {
            Literal::Null => Type::Null,
            Literal::Bool(_) => Type::Bool,
            Literal::Int(_) => Type::Int,
            Literal::Double(_) => Type::Double,
            Literal::String(_) => Type::String,
        };
        Term::new(self.arena.alloc(Form::Literal(literal)), ty)
    }

    fn name(&self, name: &'a str) -> Code<'a> {
        self.arena.alloc(Form::Name(name))
    }

    fn code<const N: usize>(&self, template: &'static str, parts: [Code<'a>; N]) -> Code<'a> {
        self.arena.alloc(Form::Template(template, self.arena.alloc(parts)))
    }

    fn test<const N: usize>(&self, template: &'static str, parts: [Code<'a>; N]) -> Term<'a> {
        Term::new(self.code(template, parts), Type::Bool)
    }

    fn row(&self, parts: impl IntoIterator<Item = Code<'a>>) -> Code<'a> {
        let parts = bumpalo::collections::Vec::from_iter_in(parts, self.arena);
        self.arena.alloc(Form::Row(parts.into_bump_slice()))
    }

    fn marked(&self, code: Code<'a>, encoding: Encoding) -> Code<'a> {
        self.arena.alloc(Form::Marked(code, self.current.part, encoding))
    }

    fn boxed(&self, ty: Type<'a>) -> &'a Type<'a> {
        self.arena.alloc(ty)
    }

    fn show(&self, ty: Type<'a>) -> String {
        ty.show(&self.host.interface)
    }

    fn refuse<T>(&self, mistake: Mistake) -> Refused<T> {
        Err(mistake.at(self.current.span))
    }

    fn no_overload<T>(&self, function: &str, given: &[Term<'a>]) -> Refused<T> {
        let has = |ty| given.iter().any(|term| term.ty == ty);
        let help = if has(Type::Int) && has(Type::Double) {
            Some("convert one with `double(…)` or `int(…)`")
        } else if has(Type::IP) && has(Type::String) {
            Some("read the string with `ip(…)`")
        } else {
            has(Type::Null).then_some("only a `dyn` can be `null`; ask whether a field is set with `has(…)`")
        };
        let given = given.iter().map(|term| self.show(term.ty)).collect();
        self.refuse(Mistake::NoOverload { function: function.to_owned(), given, help })
    }
}
