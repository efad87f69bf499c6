//! Calls, of the host's functions and of the [library](super::library).

use std::cell::RefCell;

use picky_core::compiler::diagnostic::nearest;
use picky_core::compiler::interface::Ty;
use picky_core::compiler::rule::Definition;

use super::access::{Found, Sought};
use super::library::{self, Overload, Parameter, Style};
use super::steps::Mode;
use super::{Term, Translator};
use crate::advice::Guard;
use crate::code::{Code, Form};
use crate::helpers;
use crate::mistake::{Limit, Mistake, Reading, Refused, Unsupported};
use crate::read::syntax::{Call, Expr, Kind, Literal};
use crate::types::Type;

impl<'a> Translator<'a> {
    /// The host's functions come before CEL's, and CEL's methods before the host's.
    pub(super) fn call(&mut self, call: Call<'a>) -> Refused<Term<'a>> {
        let (name, host) = (call.name.text, self.host.definition(call.name.text));
        if let Some(term) = self.optional_call(call)? {
            return Ok(term);
        }
        if let (true, Some(Kind::Variable(space))) =
            (call.is_method, call.arguments.first().map(|it| it.kind))
            && library::OTHER_NAMESPACES.contains(space)
            && !self.is_variable(space)
        {
            return self.refuse(Mistake::Unsupported(Unsupported::Function(format!("{space}.{name}"))));
        }
        let is_own = library::overloads(name).next().is_some();
        let mistake = match host {
            Some(definition) if !is_own || !call.is_method => return self.host_call(definition, call),
            _ if is_own => return self.library(call),
            _ if name == "uint" => Mistake::Unsupported(Unsupported::Uint),
            _ if name == "bytes" => Mistake::Unsupported(Unsupported::Bytes),
            _ if name == "type" => Mistake::Unsupported(Unsupported::TypeValue),
            _ if library::OTHER_FUNCTIONS.contains(&name) => {
                Mistake::Unsupported(Unsupported::Function(name.to_owned()))
            }
            _ if library::FORMS.contains(&name) => {
                let given = vec!["…".to_owned(); call.arguments.len()];
                Mistake::NoOverload { function: name.to_owned(), given, help: None }
            }
            _ => {
                let candidates = self.host.names().into_iter().chain(library::names()).chain(library::FORMS);
                Mistake::Undeclared { name: name.to_owned(), nearest: nearest(name, candidates) }
            }
        };
        Err(mistake.at(call.name.span))
    }

    fn host_call(&mut self, definition: &'a Definition, call: Call<'a>) -> Refused<Term<'a>> {
        let (parameters, result) = match &definition.item.ty {
            Ty::Function(parameters, result) => (&parameters[..], &**result),
            value => (&[][..], value),
        };
        if parameters.len() != call.arguments.len() {
            return self
                .refuse(Mistake::Arity { function: call.name.text.to_owned(), expected: parameters.len() });
        }
        self.overflows += 1;
        self.host_failures += usize::from(definition.may_fail);
        let (mut codes, chosen) = (vec![self.name(&definition.spelling)], RefCell::new(Vec::new()));
        let choice =
            |id| chosen.borrow().iter().find(|(own, _)| *own == id).map_or(Type::Nothing, |&(_, ty)| ty);
        for (parameter, &argument) in parameters.iter().zip(call.arguments) {
            let term = if parameter.all_parts().iter().any(|part| matches!(part, Ty::Open { .. })) {
                let term = self.expr(argument)?;
                choose(parameter, term.ty, &mut chosen.borrow_mut());
                self.about(argument, |it| it.convert(term, Type::of(parameter, &choice, it.arena)))?
            } else {
                self.check(argument, self.type_of(parameter))?
            };
            codes.push(term.code);
        }
        let ty = Type::of(result, &choice, self.arena);
        if !ty.is_small() {
            return self.refuse(Mistake::TooLarge(Limit::Translation));
        }
        let is_function = matches!(definition.item.ty, Ty::Function(..));
        Ok(Term::new(if is_function { self.code("{$0}", [self.row(codes)]) } else { codes[0] }, ty))
    }

    pub(super) fn library(&mut self, Call { name, is_method, arguments }: Call<'a>) -> Refused<Term<'a>> {
        let given = self.exprs(arguments)?;
        if !is_method && let Some(term) = self.special(name.text, &given, arguments)? {
            return Ok(term);
        }
        let barred = if is_method { Style::Function } else { Style::Method };
        let candidates = library::overloads(name.text)
            .filter(|it| it.style != barred && it.parameters.len() == given.len());
        let fits = |overload: &&Overload, is_exact: bool| {
            overload.parameters.iter().zip(&given).all(|(parameter, term)| match parameter.ty() {
                Some(ty) => {
                    term.ty.is_within(ty) && term.ty != Type::Null
                        || !is_exact && ty != Type::Dyn && self.converts(term.ty, ty)
                }
                None => parameter.takes(term.ty),
            })
        };
        let exact = candidates.clone().find(|overload| fits(overload, true));
        let Some(overload) = exact.or_else(|| candidates.clone().find(|overload| fits(overload, false)))
        else {
            return self.no_overload(name.text, &given);
        };
        let mut codes = bumpalo::collections::Vec::with_capacity_in(given.len() + 1, self.arena);
        for (at, (&parameter, (&term, &expr))) in
            overload.parameters.iter().zip(given.iter().zip(arguments)).enumerate()
        {
            let term = self.about(expr, |it| parameter.ty().map_or(Ok(term), |ty| it.convert(term, ty)))?;
            let term = if overload.repeats(at) { self.named(term) } else { term };
            let code = match parameter {
                Parameter::Text(Reading::Zone) => self.about(expr, |it| it.local(&mut codes[0], term))?,
                Parameter::Text(reading) => self.read(reading, term, expr)?,
                _ => term.code,
            };
            codes.push(code);
        }
        let code = self.arena.alloc(Form::Template(overload.code, codes.into_bump_slice()));
        let code = overload.failure.map_or(&*code, |message| {
            let failure = self.failure(
                message,
                if given.iter().any(|it| it.ty == Type::Dyn) { Guard::Dyn } else { Guard::Unknown },
            );
            self.unwrap(code, "value", failure)
        });
        Ok(Term::new(code, overload.result))
    }

    /// The overloads that the library's table cannot hold.
    fn special(
        &mut self,
        name: &str,
        given: &[Term<'a>],
        arguments: &[Expr<'a>],
    ) -> Refused<Option<Term<'a>>> {
        let is_int = |term: &Term<'_>| matches!(term.ty, Type::Int | Type::Dyn);
        Ok(Some(match (name, given) {
            ("isIP" | "isCIDR", &[text]) if self.converts(text.ty, Type::String) => {
                let text = self.about(arguments[0], |it| it.convert(text, Type::String))?;
                let (template, ty) =
                    if name == "isIP" { ("{cel-ip $0}", Type::IP) } else { ("{cel-cidr $0}", Type::CIDR) };
                let found = Found::Maybe { option: self.code(template, [text.code]), ty, test: None };
                self.is_there(Sought { of: arguments[0], key: None }, found)
            }
            ("dyn", &[term]) => self.convert(term, Type::Dyn)?,
            ("timestamp", &[term]) if term.ty == Type::Int && term.code.literal().is_some() => {
                Term::new(self.constant("cel-int->timestamp", term, Reading::Timestamp)?, Type::TIMESTAMP)
            }
            ("+", &[left, right])
                if matches!((left.ty, right.ty), (Type::List(_), _) | (_, Type::List(_))) =>
            {
                let as_list =
                    |term: Term<'a>| if term.ty == Type::Dyn { Type::List(&Type::Dyn) } else { term.ty };
                let Some(ty @ Type::List(_)) = as_list(left).join(as_list(right), false, self.arena) else {
                    return Ok(None);
                };
                let both = [
                    self.about(arguments[0], |it| it.convert(left, ty))?,
                    self.about(arguments[1], |it| it.convert(right, ty))?,
                ];
                Term::new(self.code("{append $0 $1}", both.map(|term| term.code)), ty)
            }
            ("/", [left, right]) if left.ty == Type::Dyn && right.ty == Type::Dyn => return Ok(None),
            ("/" | "%", [left, right]) if is_int(left) && is_int(right) => {
                self.divide(name == "/", [*left, *right], arguments)?
            }
            _ => return Ok(None),
        }))
    }

    fn divide(
        &mut self,
        is_quotient: bool,
        [left, right]: [Term<'a>; 2],
        arguments: &[Expr<'a>],
    ) -> Refused<Term<'a>> {
        let left = self.about(arguments[0], |it| it.convert(left, Type::Int))?;
        let mut right = self.about(arguments[1], |it| it.convert(right, Type::Int))?;
        let is_positive = matches!(right.code.literal(), Some(Literal::Int(1..)));
        if !is_positive && self.mode == Mode::Catch {
            right = self.named(right);
            let failure = self.failure(
                if is_quotient { "division by zero" } else { "modulus by zero" },
                Guard::Divisor(arguments[1].span),
            );
            self.require(self.code("{!= $0 0}", [right.code]), failure);
        }
        let template = match (is_quotient, is_positive) {
            (true, _) => "{/ $0 $1}",
            (false, true) => "{remainder $0 $1}",
            (false, false) => "{cel-remainder $0 $1}",
        };
        Ok(Term::new(self.code(template, [left.code, right.code]), Type::Int))
    }

    fn constant(&self, helper: &str, term: Term<'a>, reading: Reading) -> Refused<Code<'a>> {
        /// Reading a pattern may take time in the square of its length.
        const LONGEST: usize = 16 << 10;
        let literal = term.code.literal().unwrap_or(Literal::Null);
        if matches!(literal, Literal::String(text) if text.len() > LONGEST) {
            return self.refuse(Mistake::TooLarge(Limit::Translation));
        }
        match helpers::constant(helper, literal) {
            Some(source) => Ok(self.marked(
                self.name(self.arena.alloc_str(&source)),
                picky_core::compiler::rule::Encoding::Other,
            )),
            None => self.refuse(Mistake::Invalid(reading)),
        }
    }

    /// A literal is read now, and any other string when the rule runs.
    fn read(&mut self, reading: Reading, text: Term<'a>, expr: Expr<'a>) -> Refused<Code<'a>> {
        let (helper, hint) = match reading {
            Reading::Pattern if text.code.literal().is_some() => {
                return self.about(expr, |it| {
                    it.constant("cel-pattern", text, reading).map(|pattern| it.code("{regex $0}", [pattern]))
                });
            }
            Reading::Pattern => ("cel-regex", "pattern"),
            Reading::Timestamp => ("cel-string->timestamp", "instant"),
            Reading::Duration => ("cel-string->duration", "span"),
            Reading::Zone => ("cel-zone", "place"),
            Reading::Quantity => ("cel-quantity", "quantity"),
            Reading::Ip => ("cel-ip", "address"),
            Reading::Cidr => ("cel-cidr", "network"),
        };
        if text.code.literal().is_some() {
            return self.about(expr, |it| it.constant(helper, text, reading));
        }
        let test = match reading {
            Reading::Ip => Some(("isIP", Type::IP)),
            Reading::Cidr => Some(("isCIDR", Type::CIDR)),
            _ => None,
        };
        let tested = test
            .and_then(|(_, ty)| self.named_already(Sought { of: expr, key: None }).filter(|it| it.ty == ty));
        if let Some(term) = tested {
            return Ok(term.code);
        }
        let guard = test.map_or(Guard::Unknown, |(test, _)| Guard::Test(test, expr.span));
        let failure = self.failure(reading.failure(), guard);
        Ok(self.unwrap(self.code("{$0 $1}", [self.name(helper), text.code]), hint, failure))
    }

    /// The Zone to read an instant in. One that is only an offset moves the instant instead.
    fn local(&mut self, instant: &mut Code<'a>, zone: Term<'a>) -> Refused<Code<'a>> {
        if zone.code.literal().is_none() {
            let failure = self.failure(Reading::Zone.failure(), Guard::Unknown);
            let both = self.unwrap(self.code("{cel-local $0 $1}", [instant, zone.code]), "local", failure);
            *instant = self.arena.alloc(Form::Field(both, "first"));
            return Ok(self.arena.alloc(Form::Field(both, "second")));
        }
        let Ok(offset) = self.constant("cel-offset", zone, Reading::Zone) else {
            return self.read(Reading::Zone, zone, self.current);
        };
        *instant = self.code("{time-add $0 $1}", [instant, offset]);
        Ok(self.name("{zone \"UTC\"}"))
    }
}

/// Notes the types that an argument gives to those that its parameter leaves open.
fn choose<'a>(parameter: &Ty, argument: Type<'a>, chosen: &mut Vec<(usize, Type<'a>)>) {
    match *parameter {
        Ty::Open { id, .. } if argument != Type::Nothing => chosen.push((id, argument)),
        _ => parameter
            .parts()
            .into_iter()
            .zip(argument.parts())
            .for_each(|(part, own)| choose(part, own, chosen)),
    }
}
