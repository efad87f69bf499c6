//! Writing one version of a function: its variables, its atoms and its dealings with the collector.

use picky_core::compiler::lower::ir::{Atom, Function, Var};
use picky_core::runtime::code::Site;
use picky_core::runtime::values::{self, Value};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::kinds::{self, Expression, Kind};
use super::liveness::{Live, Liveness};
use super::{Program, is_too_large};
use crate::rust::literal;

pub struct Writer<'w, 'p> {
    pub program: &'w mut Program<'p>,
    pub number: usize,
    pub function: &'p Function,
    pub kinds: Vec<Kind>,
    assignments: Vec<(usize, bool)>,
    pub liveness: Liveness,
    /// What to blame for a fault in the current statement.
    pub site: Site,
}

pub fn name(version: usize) -> Ident {
    format_ident!("__native{version}")
}

pub fn variable(var: usize) -> Ident {
    format_ident!("__v{var}")
}

pub fn value(value: Value) -> TokenStream {
    let (bits, shape) = value.words();
    quote!(__picky::Value::from_words(#bits, #shape))
}

impl<'w, 'p> Writer<'w, 'p> {
    pub fn write(program: &'w mut Program<'p>, number: usize) -> TokenStream {
        let function = program.function(program.versions[number].id);
        let parameters = program.versions[number].parameters.clone();
        let others = function.variables[parameters.len()..].iter().map(|&repr| repr.into());
        let kinds = parameters.iter().cloned().chain(others).collect();
        let (assignments, liveness) = (kinds::assignments(function), Liveness::default());
        let mut writer = Self { program, number, function, kinds, assignments, liveness, site: Site::NONE };
        let body = if is_too_large(function) {
            writer.machine();
            writer.evaluated()
        } else {
            writer.liveness = Liveness::of(&function.body);
            let body = writer.body();
            let locals = writer.kinds.iter().enumerate().skip(parameters.len()).map(|(var, kind)| {
                let (name, filler) = (variable(var), kind.filler().into_iter());
                quote!(let mut #name #(= #filler)*;)
            });
            quote!(#(#locals)* #body ::core::unreachable!())
        };
        let speller = writer.program.speller;
        let context = if writer.has_heap() {
            quote!(__machine: &mut __picky::Machine<'h>)
        } else {
            quote!(__meter: &mut __picky::Meter)
        };
        let (names, types) =
            ((0..parameters.len()).map(variable), parameters.iter().map(|kind| kind.spelled(speller)));
        let (name, result) = (name(number), Kind::of_result(function).spelled(speller));
        quote!(#[inline] fn #name<'h>(#context, #(mut #names: #types),*) -> ::core::result::Result<#result, __picky::FaultAt> { #body })
    }

    pub fn has_heap(&self) -> bool {
        self.program.versions[self.number].needs_heap
    }

    /// Records that the function needs the machine, and names it.
    pub fn machine(&mut self) -> TokenStream {
        self.program.versions[self.number].needs_heap = true;
        quote!(__machine)
    }

    pub fn meter(&self) -> TokenStream {
        if self.has_heap() { quote!(__machine.meter()) } else { quote!(__meter) }
    }

    /// What follows an `Outcome` to return its fault.
    pub fn fail(&self) -> TokenStream {
        let site = self.site.0;
        quote!(.map_err(|__fault| __fault.at(#site))?)
    }

    /// The whole call again, on the evaluator.
    pub fn evaluated(&mut self) -> TokenStream {
        let (speller, version) = (self.program.speller, &self.program.versions[self.number]);
        let (id, parameters) = (version.id.0, version.parameters.clone());
        // The values of one heap mean nothing to another.
        if parameters.contains(&Kind::Value) {
            self.machine();
        }
        let values = parameters.into_iter().enumerate().map(|(at, kind)| {
            let name = variable(at);
            kinds::convert(speller, (quote!(#name), kind), &Kind::Value, &quote!(?))
        });
        let result = kinds::convert(
            speller,
            (quote!(__value), Kind::Value),
            &Kind::of_result(self.function),
            &quote!(?),
        );
        let call = quote!({
            let __arguments = [#(#values),*];
            let __value = __machine.call(__picky::FunctionId(#id), &__arguments)?;
            ::core::result::Result::Ok(#result)
        });
        if self.has_heap() { call } else { quote!(__PROGRAM.deepen(__meter, move |__machine| #call)) }
    }

    pub fn atom(&self, atom: Atom) -> Expression {
        match atom {
            Atom::Var(Var(var)) => {
                let name = variable(var);
                (quote!(#name), self.kinds[var].clone())
            }
            Atom::Constant(constant) => {
                let (number, float, boolean) =
                    (constant.as_number(), literal::float(constant.as_float()), constant.as_boolean());
                match constant.kind() {
                    values::Kind::Number => (quote!((#number)), Kind::Number),
                    values::Kind::Float => (quote!((#float)), Kind::Float),
                    values::Kind::Boolean => (quote!(#boolean), Kind::Boolean),
                    _ => (value(constant), Kind::Value),
                }
            }
        }
    }

    /// The atom as a `&str`, if it is one or is a constant String.
    pub fn text(&self, atom: Atom) -> Option<TokenStream> {
        match atom {
            Atom::Constant(constant) => {
                self.program.module.constants().str(constant).map(|text| quote!(#text))
            }
            Atom::Var(var) => (self.kinds[var.0] == Kind::Text).then(|| self.atom(atom).0),
        }
    }

    pub fn convert(&mut self, expression: Expression, to: &Kind) -> TokenStream {
        if expression.1.is_borrowed() && *to == Kind::Value {
            self.machine();
        }
        kinds::convert(self.program.speller, expression, to, &self.fail())
    }

    pub fn atom_as(&mut self, atom: Atom, kind: &Kind) -> TokenStream {
        self.text(atom).filter(|_| *kind == Kind::Text).unwrap_or_else(|| self.convert(self.atom(atom), kind))
    }

    /// An array of atoms as `Value`s.
    pub fn values(&mut self, atoms: &[Atom]) -> TokenStream {
        let values: Vec<TokenStream> = atoms.iter().map(|&atom| self.atom_as(atom, &Kind::Value)).collect();
        quote!([#(#values),*])
    }

    /// A variable that is assigned once is held as its value comes.
    pub fn assign(&mut self, Var(var): Var, expression: Expression) -> TokenStream {
        if self.kinds[var] == Kind::Value && var > self.function.arity {
            self.kinds[var] = match (self.assignments[var], &expression.1) {
                ((1, false), kind) => kind.clone(),
                _ => Kind::Value,
            };
        }
        let (name, value) = (variable(var), self.convert(expression, &self.kinds[var].clone()));
        quote!(#name = #value;)
    }

    /// An array of the variables that the collector must see. It is a place too, to take them back.
    pub fn roots(&self, live: &Live) -> TokenStream {
        let roots = live.iter().filter(|&&var| self.kinds[var] == Kind::Value).map(|&var| variable(var));
        quote!([#(#roots),*])
    }

    /// Keeps what is live through something that may collect garbage.
    pub fn pinned(&self, live: &Live, work: &TokenStream) -> TokenStream {
        let roots = self.roots(live);
        quote!({
            __machine.pin(#roots);
            let __result = #work?;
            #roots = __machine.unpin();
            __result
        })
    }

    /// Pays for some steps, and collects garbage if it is time.
    pub fn tick(&self, steps: u32, live: &Live) -> TokenStream {
        let (meter, steps, fail, roots) = (self.meter(), steps as usize, self.fail(), self.roots(live));
        let poll = self
            .has_heap()
            .then(|| quote!(if __machine.is_crowded() { #roots = __machine.collect(#roots)#fail; }));
        quote!(#meter.charge(#steps)#fail; #poll)
    }
}
