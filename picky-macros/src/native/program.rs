//! The copies of functions that the entries reach, and the types that they share with Rust.

use std::collections::HashMap;

use picky_core::compiler::interface::{Datatype, Ty};
use picky_core::compiler::lower::ir::Function;
use picky_core::compiler::program::Module;
use picky_core::runtime::code::FunctionId;
use picky_core::runtime::eval::{Machine, no_externs};
use picky_core::runtime::values::{Limits, Meter, Tag, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::types::{Head, Part, Type, Types, Variant};
use crate::rust::record::owner;
use crate::rust::signature::Signature;
use crate::rust::spelling::Speller;

pub struct Program<'p> {
    pub speller: &'p Speller<'p>,
    pub module: &'p Module,
    pub types: Types,
    pub copies: Vec<Copy>,
    pub constants: Vec<Constant>,
    /// The constants that are too large to write twice.
    pub large_constants: HashMap<Value, usize>,
    /// Reads the constants.
    pub machine: Machine<'p>,
    /// The type of each crossing instance.
    pub instances: Vec<Type>,
    /// The one copy of each function that is not generic.
    shared: HashMap<FunctionId, usize>,
    /// The variables and parts of constants that may still be written.
    budget: usize,
}

/// A function, at one choice of types.
pub struct Copy {
    pub id: FunctionId,
    /// The copy that needed it.
    parent: Option<usize>,
    pub variables: Vec<Type>,
    pub captures: Vec<Type>,
    pub result: Type,
    pub body: TokenStream,
    pub callees: Vec<Target>,
}

#[derive(Clone, Copy)]
pub enum Target {
    Copy(usize),
    /// Any closure of this type.
    Closure(Type),
}

pub struct Constant {
    pub number: usize,
    pub ty: Type,
    pub expression: TokenStream,
}

pub fn function_name(copy: usize) -> Ident {
    format_ident!("__native{copy}")
}

impl<'p> Program<'p> {
    pub fn new(speller: &'p Speller<'p>, module: &'p Module) -> Self {
        let mut types = Types::default();
        let instances = speller.crossing.instances.iter().map(|_| types.unknown()).collect();
        let machine = Machine::new(&module.executable.code, no_externs, Meter::new(Limits::default()));
        let budget = 300_000 + module.functions.iter().map(|it| 2 * it.variables.len()).sum::<usize>();
        let (copies, constants, large_constants, shared) = Default::default();
        let mut program = Self {
            speller,
            module,
            types,
            copies,
            constants,
            large_constants,
            machine,
            instances,
            shared,
            budget,
        };
        (0..program.instances.len()).for_each(|number| program.describe_instance(number));
        program
    }

    fn describe_instance(&mut self, number: usize) {
        let (instance, ty) = (&self.speller.crossing.instances[number], self.instances[number]);
        let datatype = &self.speller.front.interface.datatypes[instance.data];
        if datatype.is_opaque {
            self.types.demand(ty, Head::Opaque(number));
            return;
        }
        self.types.demand_sum(ty, None).instance = Some(number);
        for (fields, tag) in instance.fields.iter().zip(datatype.first_tag..) {
            for (at, field) in fields.iter().enumerate() {
                let part = self.field(ty, tag, at);
                self.describe(part, field);
            }
        }
    }

    /// Demands that a type is one that crosses.
    pub fn describe(&mut self, ty: Type, crossing: &Ty) {
        let head = match crossing {
            Ty::Number => Head::Number,
            Ty::Float => Head::Float,
            Ty::Boolean => Head::Boolean,
            Ty::String => Head::Text,
            Ty::Json => Head::Json,
            Ty::Extension(extension) => Head::Extension(*extension),
            Ty::List(_) => Head::List,
            Ty::Option(_) => Head::Option,
            Ty::Pair(..) => Head::Pair,
            Ty::Map(..) => Head::Map,
            Ty::Set(_) => Head::Set,
            Ty::Data(..) => {
                return self.types.unify(ty, self.instances[self.speller.crossing.number(crossing)]);
            }
            _ => unreachable!("no other type crosses"),
        };
        let arguments = self.types.demand(ty, head);
        arguments.into_iter().zip(crossing.parts()).for_each(|(ty, part)| self.describe(ty, part));
    }

    /// The datatype of a tag, and the place of its variant there.
    pub fn datatype(&self, tag: Tag) -> (&'p Datatype, usize) {
        let datatypes = &self.speller.front.interface.datatypes;
        let datatype = &datatypes[datatypes.partition_point(|it| it.first_tag <= tag) - 1];
        (datatype, (tag - datatype.first_tag) as usize)
    }

    pub fn field_part(&self, tag: Tag, at: usize) -> Part {
        let (datatype, variant) = self.datatype(tag);
        Part::Field(owner(datatype, variant, at), at)
    }

    /// The type of a field of a variant.
    pub fn field(&mut self, ty: Type, tag: Tag, at: usize) -> Type {
        match tag {
            Value::SOME_TAG => self.types.demand(ty, Head::Option)[0],
            Value::PAIR_TAG => self.types.demand(ty, Head::Pair)[at],
            _ => self.types.part(ty, None, self.field_part(tag, at)),
        }
    }

    pub fn function(&self, id: FunctionId) -> &'p Function {
        &self.module.functions[id.0 as usize]
    }

    /// Counts work, and says whether there is room for it.
    pub fn spend(&mut self, work: usize) -> bool {
        self.budget = self.budget.saturating_sub(work);
        self.budget > 0
    }

    /// The copy of a function for a use inside `parent`. Recursion stays within one.
    pub fn copy(&mut self, id: FunctionId, parent: Option<usize>) -> usize {
        let ancestors: Vec<usize> = std::iter::successors(parent, |&copy| self.copies[copy].parent).collect();
        let function = self.function(id);
        let known = ancestors.iter().find(|&&copy| self.copies[copy].id == id).or(self.shared.get(&id));
        if let Some(&copy) = known {
            return copy;
        }
        self.spend(8 + ancestors.len() + function.variables.len());
        let variables = function.variables.iter().map(|_| self.types.unknown()).collect();
        let (result, parent) = (self.types.unknown(), parent.filter(|_| !function.is_monomorphic));
        let (captures, body, callees) = Default::default();
        self.shared.extend(function.is_monomorphic.then_some((id, self.copies.len())));
        self.copies.push(Copy { id, parent, variables, captures, result, body, callees });
        self.copies.len() - 1
    }

    /// Adds a variant or a closure, whose kind, tag and length `shape` gives, to a type. Returns the types of its parts.
    pub fn admit(&mut self, ty: Type, shape: Value, parent: usize) -> (Variant, Vec<Type>) {
        if shape.kind() == picky_core::runtime::values::Kind::Data {
            self.types.demand_sum(ty, None).variants.insert(Variant::Data(shape.tag()));
            let fields = (0..shape.len()).map(|at| self.field(ty, shape.tag(), at)).collect();
            return (Variant::Data(shape.tag()), fields);
        }
        let id = FunctionId(shape.tag());
        let (copy, function) = (self.copy(id, Some(parent)), self.function(id));
        let arity = Some(function.arity);
        self.types.demand_sum(ty, arity).variants.insert(Variant::Closure(copy));
        for at in 0..function.arity {
            let parameter = self.types.part(ty, arity, Part::Parameter(at));
            self.types.unify(parameter, self.copies[copy].variables[at]);
        }
        let result = self.types.part(ty, arity, Part::Result);
        self.types.unify(result, self.copies[copy].result);
        if function.takes_closure {
            self.types.unify(ty, self.copies[copy].variables[function.arity]);
        }
        self.copies[copy].captures.resize_with(shape.len(), || self.types.unknown());
        (Variant::Closure(copy), self.copies[copy].captures.clone())
    }

    /// A call of a `pub` function, on the references `__argument0` and so on.
    pub fn entry(&mut self, signature: &Signature<'_>, id: FunctionId) -> TokenStream {
        let copy = self.copy(id, None);
        self.describe(self.copies[copy].result, signature.result);
        let names: Vec<Ident> =
            (0..signature.types.len()).map(|at| format_ident!("__argument{at}")).collect();
        for (at, ty) in signature.types.iter().enumerate() {
            self.describe(self.copies[copy].variables[at], ty);
        }
        let shapes = signature.types.iter().map(|ty| self.speller.shape(ty));
        let (function, result) = (function_name(copy), self.speller.shape(signature.result));
        let leave = signature.has_budget().then(|| quote!(__run.leave_program();));
        let budget = signature.item.promises.allowance().map(|it| it.steps).into_iter();
        quote! {
            #(__run.keep_within(#budget);)*
            __run.charge(1)?;
            #(let #names = __picky::Input::<#shapes>::read(#names, __run)?;)*
            let __result = #function(__run, #(#names),*)?;
            #leave
            __picky::Output::<#result>::make(__result, __run)
        }
    }
}
