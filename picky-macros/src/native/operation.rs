//! Operations and tests, each with the types that it demands.

use std::collections::HashMap;

use picky_core::compiler::interface::Ty;
use picky_core::compiler::lower::ir::{Atom, Callee, Operation, Test, Var};
use picky_core::compiler::naming::snake_case;
use picky_core::runtime::library::{Helper, Linking, Routine, Sig, Variable};
use picky_core::runtime::values::scalar::UnaryOp;
use picky_core::runtime::values::{Kind, Tag, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::constant::built_in;
use super::program::{Target, function_name};
use super::statement::Writer;
use super::types::{Head, Part, Type};
use crate::rust::record::reader;
use crate::rust::writing::variant;

impl Writer<'_, '_> {
    fn atoms(&mut self, atoms: &[Atom], types: &[Type]) -> Option<Vec<TokenStream>> {
        atoms.iter().zip(types).map(|(&atom, &ty)| self.atom(atom, ty)).collect()
    }

    /// An expression of the type `ty`.
    pub fn operation(&mut self, operation: &Operation, ty: Type) -> Option<TokenStream> {
        Some(match *operation {
            Operation::Copy(atom) => self.atom(atom, ty)?,
            Operation::Global(global) => {
                self.atom(Atom::Constant(self.program.module.constants().global(global.0)?), ty)?
            }
            Operation::Number(op, left, right) => {
                self.program.types.demand(ty, Head::Number);
                let (op, operands) = (variant(op), self.atoms(&[left, right], &[ty, ty])?);
                quote!(__picky::NumberOp::#op.apply(#(#operands),*).ok()?)
            }
            Operation::Float(op, left, right) => {
                self.program.types.demand(ty, Head::Float);
                let (op, operands) = (variant(op), self.atoms(&[left, right], &[ty, ty])?);
                quote!(__picky::FloatOp::#op.apply(#(#operands),*))
            }
            Operation::Unary(op, operand) => self.unary(op, operand, ty)?,
            Operation::Object(shape, ref parts) if shape.kind() != Kind::Stream => {
                let (variant, types) = self.program.parts_of(ty, shape, self.copy);
                let parts = self.atoms(parts, &types)?;
                let Some(variant) = variant else { return Some(built_in(shape, &parts)) };
                let (ty, constructor) = (self.program.types.name(ty), variant.name("build"));
                quote!(#ty::#constructor((#(#parts,)*), __run)?)
            }
            Operation::Field(object, at, Some(tag)) => self.field(object, tag, at, ty)?,
            Operation::Field(Atom::Var(Var(closure)), at, None) if closure == self.function.arity => {
                self.program.types.unify(ty, *self.program.copies[self.copy].captures.get(at)?);
                let at = Literal::usize_unsuffixed(at);
                quote!(__captures.#at)
            }
            Operation::Object(..) | Operation::Field(..) => return None,
            Operation::Cons(first, rest) => {
                let element = self.program.types.demand(ty, Head::List)[0];
                let parts = self.atoms(&[first, rest], &[element, ty])?;
                quote!(__picky::List::cons(#(#parts,)* __run)?)
            }
            Operation::First(list) => {
                let (list, types) = self.headed(list, Head::List)?;
                self.program.types.unify(ty, types[0]);
                quote!(#list.first(__run)?)
            }
            Operation::Rest(list) => {
                self.program.types.demand(ty, Head::List);
                let list = self.atom(list, ty)?;
                quote!(#list.rest()?)
            }
            Operation::Length(collection) => {
                self.program.types.demand(ty, Head::Number);
                let collection = self.typed(collection)?.0;
                quote!(__picky::Counted::count(#collection) as i64)
            }
            Operation::Call(callee, ref arguments) => {
                let call = self.call(callee, arguments, ty)?;
                quote!(#call?)
            }
            Operation::Routine(routine, ref arguments) => self.routine(routine, arguments, ty)?,
            Operation::Host(index, ref arguments) => self.host(index as usize, arguments, ty)?,
        })
    }

    fn unary(&mut self, op: UnaryOp, operand: Atom, ty: Type) -> Option<TokenStream> {
        let [number, float] = [
            (Head::Number, quote!(number), quote!(as_number)),
            (Head::Float, quote!(float), quote!(as_float)),
        ];
        let ((from, wrap, _), (to, _, unwrap)) = match op {
            UnaryOp::Abs => (&number, &number),
            UnaryOp::FloatAbs => (&float, &float),
            UnaryOp::ToFloat => (&number, &float),
            UnaryOp::Round | UnaryOp::Floor | UnaryOp::Ceiling => (&float, &number),
        };
        self.program.types.demand(ty, *to);
        let (op, operand) = (variant(op), self.headed(operand, *from)?.0);
        Some(quote!(__picky::UnaryOp::#op.apply(__picky::Value::#wrap(#operand)).ok()?.#unwrap()))
    }

    fn field(&mut self, object: Atom, tag: Tag, at: usize, ty: Type) -> Option<TokenStream> {
        let (object, owner) = self.typed(object)?;
        let field = self.program.field(owner, tag, at);
        self.program.types.unify(ty, field);
        let (position, (datatype, variant)) = (Literal::usize_unsuffixed(at), self.program.datatype(tag));
        Some(match tag {
            Value::SOME_TAG => quote!(#object?),
            Value::PAIR_TAG => quote!(#object.#position),
            _ => {
                let reader = reader(datatype, variant, at);
                quote!(#object.#reader(__run)?)
            }
        })
    }

    /// An `Option` of the result.
    pub fn call(&mut self, callee: Callee, arguments: &[Atom], result: Type) -> Option<TokenStream> {
        let (target, parameters, own_result, function) = match (callee, arguments) {
            (Callee::Direct(id), [arguments @ .., closure]) if self.program.function(id).takes_closure => {
                return self.call(Callee::Closure(*closure), arguments, result);
            }
            (Callee::Direct(id), _) => {
                let number = self.program.copy(id, Some(self.copy));
                let (copy, name) = (&self.program.copies[number], function_name(number));
                (Target::Copy(number), copy.variables[..arguments.len()].to_vec(), copy.result, quote!(#name))
            }
            (Callee::Closure(closure), _) => {
                let (closure, ty) = self.typed(closure)?;
                let mut part = |part| self.program.types.part(ty, Some(arguments.len()), part);
                let parameters = (0..arguments.len()).map(|at| part(Part::Parameter(at))).collect();
                (Target::Closure(ty), parameters, part(Part::Result), quote!(#closure.call))
            }
        };
        self.program.types.unify(result, own_result);
        self.program.copies[self.copy].callees.push(target);
        let arguments = self.atoms(arguments, &parameters)?;
        // One payment serves a body's straight path, and the base case of a recursion makes none.
        let descent =
            (!std::mem::replace(&mut self.has_descended, true)).then(|| quote!(__run.descend(NESTS)?;));
        Some(quote!(({ #descent #function(__run, #(#arguments),*) })))
    }

    fn host(&mut self, index: usize, arguments: &[Atom], ty: Type) -> Option<TokenStream> {
        let Ty::Function(parameters, result) = &self.program.speller.front.interface.externs.get(index)?.ty
        else {
            return None;
        };
        self.program.describe(ty, result);
        let arguments = arguments.iter().zip(parameters).map(|(&atom, parameter)| {
            let (argument, ty) = self.typed(atom)?;
            self.program.describe(ty, parameter);
            Some(argument)
        });
        let (name, arguments) = (super::externs::name(index), arguments.collect::<Option<Vec<_>>>()?);
        Some(quote!(#name(__run, #(#arguments),*)?))
    }

    fn routine(&mut self, routine: Routine, arguments: &[Atom], ty: Type) -> Option<TokenStream> {
        if routine == Routine::Helper(Helper::ReverseFresh) {
            let list = self.atom(arguments[0], ty)?;
            return Some(quote!(#list.finish()));
        }
        let (linking, Sig::Function(parameters, result)) = routine.description()? else { return None };
        let mut variables = HashMap::new();
        self.instantiate(ty, result, &mut variables)?;
        let arguments = arguments.iter().zip(parameters.iter().cycle()).map(|(&atom, parameter)| {
            let (argument, ty) = self.typed(atom)?;
            self.instantiate(ty, parameter, &mut variables).map(|()| argument)
        });
        let arguments = arguments.collect::<Option<Vec<_>>>()?;
        let own = |name: &str| snake_case(name.trim_end_matches('?')).map(|name| format_ident!("{name}"));
        let (name, arguments) = match linking {
            Linking::Native(name) => (own(name)?, quote!(#(#arguments),*)),
            Linking::NativeOnSlice(name) => (own(name)?, quote!(&[#(#arguments),*])),
            Linking::Shared(name) => {
                let name = format_ident!("{name}");
                let result = quote!(__run.call(|__work| __picky::shared::#name(__work, #(#arguments),*))?);
                return Some(quote!(__picky::Lasting::lasting(#result, __run)?));
            }
        };
        Some(quote!(__picky::library::#name(__run, #arguments)?))
    }

    /// Demands that a type is an instance of part of a signature.
    fn instantiate(&mut self, ty: Type, sig: &Sig, variables: &mut HashMap<Variable, Type>) -> Option<()> {
        let (head, parts): (Head, &[&Sig]) = match *sig {
            Sig::Number => (Head::Number, &[]),
            Sig::Float => (Head::Float, &[]),
            Sig::Boolean => (Head::Boolean, &[]),
            Sig::String => (Head::Text, &[]),
            Sig::Json => (Head::Json, &[]),
            Sig::Extension(extension) => (Head::Extension(extension), &[]),
            Sig::List(element) => (Head::List, &[element]),
            Sig::Option(value) => (Head::Option, &[value]),
            Sig::Set(key) => (Head::Set, &[key]),
            Sig::Pair(first, second) => (Head::Pair, &[first, second]),
            Sig::Map(key, value) => (Head::Map, &[key, value]),
            Sig::Variable(variable) => {
                self.program.types.unify(ty, *variables.entry(variable).or_insert(ty));
                return Some(());
            }
            Sig::Stream(_) | Sig::Function(..) | Sig::Form(_) => return None,
        };
        let arguments = self.program.types.demand(ty, head);
        arguments.into_iter().zip(parts).try_for_each(|(ty, part)| self.instantiate(ty, part, variables))
    }

    /// A `bool`.
    pub fn test(&mut self, test: Test) -> Option<TokenStream> {
        Some(match test {
            Test::Boolean(atom) => self.headed(atom, Head::Boolean)?.0,
            Test::Numbers(comparison, left, right) | Test::Floats(comparison, left, right) => {
                let (left, ty) = self.typed(left)?;
                let (comparison, right) = (variant(comparison), self.atom(right, ty)?);
                quote!(__picky::Comparison::#comparison.holds(#left, #right))
            }
            Test::Text(test, subject, other) => {
                let (subject, other) =
                    (self.headed(subject, Head::Text)?.0, self.headed(other, Head::Text)?.0);
                let test = variant(test);
                quote!(__picky::library::test_text(__run, __picky::TextTest::#test, #subject, #other)?)
            }
            Test::Variant(option, tag @ (Value::NONE_TAG | Value::SOME_TAG)) => {
                let option = self.headed(option, Head::Option)?.0;
                if tag == Value::SOME_TAG { quote!(#option.is_some()) } else { quote!(#option.is_none()) }
            }
            Test::Variant(_, Value::PAIR_TAG) => quote!(true),
            Test::Variant(value, tag) => {
                let (value, ty) = self.typed(value)?;
                self.program.types.demand_sum(ty, None);
                quote!(#value.tag() == #tag)
            }
            Test::Empty(collection) => {
                let collection = self.typed(collection)?.0;
                quote!(__picky::Counted::count(#collection) == 0)
            }
            Test::Delayed(_) => return None,
            Test::WideIntegers => quote!(__HAS_WIDE_INTEGERS),
        })
    }
}
