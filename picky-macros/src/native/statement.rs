//! The body of one copy of a function.

use picky_core::compiler::lower::ir::{self, Atom, Function, Label, Operation, Statement, Var};
use picky_core::runtime::library::{Helper, Routine};
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::program::Program;
use super::types::{Head, Type};

pub struct Writer<'w, 'p> {
    pub program: &'w mut Program<'p>,
    pub copy: usize,
    pub function: &'p Function,
    pub gatherers: Vec<Var>,
    /// Whether a call has been paid for on every way to this statement.
    pub has_descended: bool,
    /// The open loops, and the steps of a turn of each.
    loops: Vec<(Label, usize)>,
}

pub fn variable(Var(var): Var) -> Ident {
    format_ident!("__v{var}")
}

fn label(Label(number): Label) -> TokenStream {
    let (quote, name): (Punct, Ident) = (Punct::new('\'', Spacing::Joint), format_ident!("block{number}"));
    quote!(#quote #name)
}

/// The variables in which a List is built backwards, and then turned round. Here it is built forwards.
pub fn gatherers(body: &[Statement]) -> Vec<Var> {
    let own = |statement: &Statement| match statement {
        Statement::Set(_, Operation::Routine(Routine::Helper(Helper::ReverseFresh), list), _) => {
            list.iter().filter_map(|atom| if let Atom::Var(var) = atom { Some(*var) } else { None }).collect()
        }
        other => gatherers(other.inner()),
    };
    body.iter().flat_map(own).collect()
}

/// The statements of a body. rustc's time grows faster than that, and its stack with their nesting.
pub fn weight(body: &[Statement]) -> usize {
    fn nested(body: &[Statement], depth: usize) -> usize {
        let own =
            |it: &Statement| if depth > 100 { Writer::HEAVIEST } else { 1 + nested(it.inner(), depth + 1) };
        body.iter().map(own).sum()
    }
    nested(body, 0)
}

impl Program<'_> {
    /// Writes each copy, and so finds more. Returns `None` if their types clash, or there are too many.
    pub fn write_bodies(&mut self) -> Option<()> {
        let mut copy = 0;
        while copy < self.copies.len() && self.spend(0) && !self.types.has_clashed {
            let function = self.function(self.copies[copy].id);
            let (gatherers, loops) = (gatherers(&function.body), Vec::new());
            let mut writer = Writer { program: self, copy, function, gatherers, has_descended: false, loops };
            if function.arity + weight(&function.body) <= Writer::HEAVIEST {
                // The caller has paid the first step.
                let (steps, body) = (ir::steps(&function.body) as usize - 1, writer.sequence(&function.body));
                self.copies[copy].body = quote!(__run.charge(#steps)?; #body);
            }
            copy += 1;
        }
        (self.spend(0) && !self.types.has_clashed).then_some(())
    }
}

impl Writer<'_, '_> {
    const HEAVIEST: usize = 20_000;

    pub fn type_of(&self, var: Var) -> Type {
        self.program.copies[self.copy].variables[var.0]
    }

    /// An atom that must have a type.
    pub fn atom(&mut self, atom: Atom, ty: Type) -> Option<TokenStream> {
        match atom {
            Atom::Constant(value) => self.program.constant(value, ty, self.copy),
            Atom::Var(var) => {
                self.program.types.unify(ty, self.type_of(var));
                let name = variable(var);
                Some(quote!(#name))
            }
        }
    }

    /// An atom, and its type.
    pub fn typed(&mut self, atom: Atom) -> Option<(TokenStream, Type)> {
        let ty = if let Atom::Var(var) = atom { self.type_of(var) } else { self.program.types.unknown() };
        Some((self.atom(atom, ty)?, ty))
    }

    /// An atom whose type must have a head, and the arguments of that type.
    pub fn headed(&mut self, atom: Atom, head: Head) -> Option<(TokenStream, Vec<Type>)> {
        let (expression, ty) = self.typed(atom)?;
        Some((expression, self.program.types.demand(ty, head)))
    }

    fn sequence(&mut self, body: &[Statement]) -> TokenStream {
        let had_descended = self.has_descended;
        let mut statements: Vec<TokenStream> = body.iter().map_while(|it| self.statement(it)).collect();
        statements.extend((statements.len() < body.len()).then(|| quote!(return __picky::None;)));
        self.has_descended = had_descended;
        statements.into_iter().collect()
    }

    fn turn(&self, name: Label) -> TokenStream {
        let steps = self.loops.iter().filter(|open| open.0 == name).map(|open| open.1);
        quote!(#(__run.charge(#steps)?;)*)
    }

    /// Returns `None` for one that only the evaluator can run.
    fn statement(&mut self, statement: &Statement) -> Option<TokenStream> {
        let result = self.program.copies[self.copy].result;
        Some(match *statement {
            Statement::Set(var, ref operation, _) if self.gatherers.contains(&var) => {
                self.gather(var, operation)?
            }
            Statement::Set(var, ref operation, _) => {
                let (name, value) = (variable(var), self.operation(operation, self.type_of(var))?);
                quote!(#name = #value;)
            }
            Statement::Block(name, ref body) => {
                let (name, body) = (label(name), self.sequence(body));
                quote!(#name: { #body };)
            }
            Statement::Loop(name, ref body, _) => {
                self.loops.push((name, ir::steps(body) as usize));
                let (label, body, turn) = (label(name), self.sequence(body), self.turn(name));
                self.loops.pop();
                quote!(#label: loop { #body #turn };)
            }
            Statement::Break(name) => {
                let name = label(name);
                quote!(break #name;)
            }
            Statement::Continue(name) => {
                let (turn, name) = (self.turn(name), label(name));
                quote!(#turn continue #name;)
            }
            Statement::BreakIf(test, answer, name, _) => {
                let (name, test) = (label(name), self.test(test)?);
                if answer { quote!(if #test { break #name; }) } else { quote!(if !(#test) { break #name; }) }
            }
            Statement::Next { element, list, done, .. } => {
                let (list, types) = self.headed(Atom::Var(list), Head::List)?;
                let (element, done) = (self.atom(Atom::Var(element), types[0])?, label(done));
                quote!(match #list.next(__run)? { __picky::Some(__first) => #element = __first, _ => break #done })
            }
            Statement::Accumulate { total, element, added } => {
                let (total, element) =
                    (self.headed(Atom::Var(total), Head::Number)?.0, self.headed(element, Head::Number)?.0);
                let added = label(added);
                quote!(#total = #total.checked_add(#element)?; break #added;)
            }
            Statement::Probe(..) => return None,
            Statement::Return(atom) => {
                let result = self.atom(atom, result)?;
                quote!(return __picky::Some(#result);)
            }
            Statement::TailCall(callee, ref arguments, _) => {
                let call = self.call(callee, arguments, result)?;
                quote!(return #call;)
            }
        })
    }

    /// A gatherer is only ever made empty, or given one more element.
    fn gather(&mut self, var: Var, operation: &Operation) -> Option<TokenStream> {
        let (list, types) = self.headed(Atom::Var(var), Head::List)?;
        let Operation::Cons(element, _) = *operation else {
            return Some(quote!(#list = ::core::default::Default::default();));
        };
        let element = self.atom(element, types[0])?;
        Some(quote!(#list.push(#element, __run)?;))
    }
}
