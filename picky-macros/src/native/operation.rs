//! Operations, tests and calls.

use picky_core::compiler::lower::ir::{Atom, Callee, Operation, Test};
use picky_core::runtime::library::{Helper, PrimitiveId, Routine};
use picky_core::runtime::values::TextTest;
use picky_core::runtime::values::scalar::UnaryOp;
use proc_macro2::TokenStream;
use quote::quote;

use super::entry::dispatcher_name;
use super::kinds::{Expression, Kind};
use super::liveness::Live;
use super::writer::{Writer, name, value};
use crate::rust::variant;

impl Writer<'_, '_> {
    pub fn operation(&mut self, operation: &Operation, live: &Live) -> Expression {
        let fail = self.fail();
        match *operation {
            Operation::Copy(atom) => self.atom(atom),
            Operation::Number(op, left, right) => {
                let (op, left, right) =
                    (variant(op), self.atom_as(left, &Kind::Number), self.atom_as(right, &Kind::Number));
                (quote!(__picky::NumberOp::#op.apply(#left, #right)#fail), Kind::Number)
            }
            Operation::Float(op, left, right) => {
                let (op, left, right) =
                    (variant(op), self.atom_as(left, &Kind::Float), self.atom_as(right, &Kind::Float));
                (quote!(__picky::FloatOp::#op.apply(#left, #right)), Kind::Float)
            }
            Operation::Unary(op, operand) => {
                let kind = if matches!(op, UnaryOp::FloatAbs | UnaryOp::ToFloat) {
                    Kind::Float
                } else {
                    Kind::Number
                };
                let (op, operand) = (variant(op), self.atom_as(operand, &Kind::Value));
                (self.convert((quote!(__picky::UnaryOp::#op.apply(#operand)#fail), Kind::Value), &kind), kind)
            }
            Operation::Object(shape, ref parts) => {
                let shape = value(shape);
                self.on_machine(parts, &quote!(__machine.object(#shape, __arguments)))
            }
            Operation::Field(object, index, _) => {
                self.on_machine(&[object], &quote!(__machine.heap.field(__arguments[0], #index)#fail))
            }
            Operation::Cons(first, rest) => self.on_machine(
                &[first, rest],
                &quote!(__machine.heap.cons(__arguments[0], __arguments[1])#fail),
            ),
            Operation::First(list) => {
                self.on_machine(&[list], &quote!(__machine.heap.first(__arguments[0])#fail))
            }
            Operation::Rest(list) => {
                self.on_machine(&[list], &quote!(__machine.heap.rest(__arguments[0])#fail))
            }
            Operation::Length(of) => {
                let of = self.atom(of).0;
                (quote!((#of.len() as ::core::primitive::i64)), Kind::Number)
            }
            Operation::Global(global) => match (self.program.module.constants().global(global.0), global.0) {
                (Some(constant), _) => self.atom(Atom::Constant(constant)),
                (None, global) => {
                    let machine = self.machine();
                    (self.pinned(live, &quote!(#machine.global(__picky::GlobalId(#global)))), Kind::Value)
                }
            },
            Operation::Call(callee, ref arguments) => self.call(callee, arguments, live),
            Operation::Routine(routine, ref arguments) => self.routine(routine, arguments, live),
            Operation::Host(index, ref arguments) => {
                self.on_machine(arguments, &quote!(__machine.host(#index, &__arguments)#fail))
            }
        }
    }

    /// `work` makes a `Value` from `__arguments`.
    fn on_machine(&mut self, arguments: &[Atom], work: &TokenStream) -> Expression {
        self.machine();
        let arguments = self.values(arguments);
        (quote!(({ let mut __arguments = #arguments; #work })), Kind::Value)
    }

    fn routine(&mut self, routine: Routine, arguments: &[Atom], live: &Live) -> Expression {
        let (fail, roots) = (self.fail(), self.roots(live));
        let routine = match (routine, arguments) {
            (Routine::Helper(Helper::AffordRange), &[from, to]) => {
                let (meter, from, to) =
                    (self.meter(), self.atom_as(from, &Kind::Number), self.atom_as(to, &Kind::Number));
                return (quote!(#meter.afford(#from, #to).map(|()| true)#fail), Kind::Boolean);
            }
            (Routine::Helper(helper), _) => {
                let helper = variant(helper);
                quote!(__picky::Routine::Helper(__picky::Helper::#helper))
            }
            (Routine::Primitive(PrimitiveId(section, place)), _) => {
                quote!(__picky::Routine::Primitive(__picky::PrimitiveId(#section, #place)))
            }
        };
        let work = quote! {
            let mut __roots = #roots;
            let __result = __machine.routine(#routine, &mut __arguments, &mut __roots)#fail;
            #roots = __roots;
            __result
        };
        self.on_machine(arguments, &work)
    }

    pub fn call(&mut self, callee: Callee, arguments: &[Atom], live: &Live) -> Expression {
        let id = match callee {
            Callee::Direct(id) => id,
            Callee::Closure(closure) => {
                self.program.closure_arities.insert(arguments.len());
                let dispatcher = dispatcher_name(arguments.len());
                let work = self.pinned(live, &quote!(#dispatcher(__machine, __arguments)));
                return self.on_machine(&[arguments, &[closure]].concat(), &work);
            }
        };
        // A constant String is worth passing as a `&str` only to code that is reading the host's.
        let borrows = arguments.iter().any(|&argument| self.atom(argument).1.is_borrowed());
        let offer = |&argument: &Atom| {
            if borrows && self.text(argument).is_some() { Kind::Text } else { self.atom(argument).1 }
        };
        let offered: Vec<Kind> = arguments.iter().map(offer).collect();
        let version = self.program.version(id, &offered);
        self.program.versions[version].callers.insert(self.number);
        let parameters = self.program.versions[version].parameters.clone();
        let values: Vec<TokenStream> =
            arguments.iter().zip(&parameters).map(|(&it, kind)| self.atom_as(it, kind)).collect();
        let (name, places) = (name(version), (0..values.len()).map(proc_macro2::Literal::usize_unsuffixed));
        let call = if self.program.versions[version].needs_heap {
            let machine = self.machine();
            self.pinned(live, &quote!(#name(#machine, #(__arguments.#places),*)))
        } else {
            let meter = self.meter();
            quote!(#name(#meter, #(__arguments.#places),*)?)
        };
        (quote!(({ let __arguments = (#(#values,)*); #call })), Kind::of_result(self.program.function(id)))
    }

    pub fn test(&mut self, test: Test) -> TokenStream {
        match test {
            Test::Boolean(atom) => self.atom_as(atom, &Kind::Boolean),
            Test::Numbers(comparison, left, right) | Test::Floats(comparison, left, right) => {
                let kind = if matches!(test, Test::Floats(..)) { Kind::Float } else { Kind::Number };
                let (comparison, left, right) =
                    (variant(comparison), self.atom_as(left, &kind), self.atom_as(right, &kind));
                quote!(__picky::Comparison::#comparison.holds(#left, #right))
            }
            Test::Text(test, subject, other) => self.text_test(test, subject, other),
            Test::Variant(atom, tag) => {
                let (value, _) = self.atom(atom);
                quote!(#value.tag() == #tag)
            }
            Test::WideIntegers => quote!(__HAS_WIDE_INTEGERS),
            Test::Empty(atom) => {
                let collection = self.atom(atom).0;
                quote!(#collection.is_empty())
            }
            Test::Delayed(atom) => {
                let (value, _) = self.atom(atom);
                quote!(#value.kind() == __picky::Kind::Closure)
            }
        }
    }

    fn text_test(&mut self, test: TextTest, subject: Atom, other: Atom) -> TokenStream {
        let is_free =
            matches!(other, Atom::Constant(constant) if test.steps(usize::MAX, constant.len()) == 0);
        let (name, fail) = (variant(test), self.fail());
        let test = quote!(__picky::TextTest::#name);
        match (self.text(subject), self.text(other)) {
            (Some(subject), Some(other)) if is_free => quote!(#test.holds(#subject, #other)),
            (Some(subject), Some(other)) => {
                let meter = self.meter();
                quote!({ #meter.charge(#test.steps(#subject.len(), #other.len()))#fail; #test.holds(#subject, #other) })
            }
            _ => {
                self.on_machine(
                    &[subject, other],
                    &quote!(__machine.test_text(#test, __arguments[0], __arguments[1])#fail),
                )
                .0
            }
        }
    }
}
