//! Statements, and where a call pays for itself.

use picky_core::compiler::lower::ir::{self, Label, Operation, Statement, Var};
use picky_core::runtime::code::Site;
use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::kinds::Kind;
use super::liveness::Live;
use super::writer::{Writer, variable};

fn label(Label(number): Label) -> TokenStream {
    let (quote, name): (Punct, Ident) = (Punct::new('\'', Spacing::Joint), format_ident!("block{number}"));
    quote!(#quote #name)
}

fn any(statement: &Statement, test: fn(&Statement) -> bool) -> bool {
    test(statement) || statement.inner().iter().any(|inner| any(inner, test))
}

fn is_call(statement: &Statement) -> bool {
    matches!(statement, Statement::TailCall(..) | Statement::Set(_, Operation::Call(..), _))
}

/// Whether it takes a constant time, and could be done again with no harm.
fn is_trivial(statement: &Statement) -> bool {
    !any(statement, |statement| match statement {
        Statement::Set(_, Operation::Routine(..) | Operation::Host(..) | Operation::Global(_), _)
        | Statement::Loop(..) => true,
        other => is_call(other),
    })
}

/// Whether every path through `body` ends the function, given the labels that are inside it.
fn always_returns(body: &[Statement]) -> bool {
    fn stays(statement: &Statement, inside: &mut Vec<Label>) -> bool {
        match statement {
            Statement::Block(label, body) | Statement::Loop(label, body, _) => {
                inside.push(*label);
                body.iter().all(|statement| stays(statement, inside))
            }
            Statement::Break(label) | Statement::BreakIf(_, _, label, _) => inside.contains(label),
            _ => true,
        }
    }
    matches!(body.last(), Some(Statement::Return(_) | Statement::TailCall(..)))
        && body.iter().all(|statement| stays(statement, &mut Vec::new()))
}

fn first_site(statement: &Statement) -> Option<Site> {
    match statement {
        Statement::Set(.., site) | Statement::Loop(.., site) | Statement::TailCall(.., site) => Some(*site),
        other => other.inner().iter().filter(|inner| !is_trivial(inner)).find_map(first_site),
    }
}

impl Writer<'_, '_> {
    pub fn body(&mut self) -> TokenStream {
        let body = &self.function.body[..];
        match body.first() {
            Some(first) if ir::steps(body) > 1 => {
                [self.guard(first), self.sequence(body)].into_iter().collect()
            }
            _ => self.guarded(body, true),
        }
    }

    /// Puts the guard as late as it can go, so that the base case of a recursion passes none.
    /// The caller has paid enough for a short path that is trivial.
    fn guarded(&mut self, body: &[Statement], ends_function: bool) -> TokenStream {
        let (trivial, rest) =
            body.split_at(body.iter().take_while(|statement| is_trivial(statement)).count());
        let trivial = self.sequence(trivial);
        let rest = match rest {
            [] => TokenStream::new(),
            [Statement::Block(name, inner), after @ ..] => {
                let is_last = ends_function && after.is_empty();
                let work = inner.iter().position(|statement| !is_trivial(statement)).unwrap_or(0);
                if is_last || always_returns(&inner[work..]) {
                    let (name, inner, after) =
                        (label(*name), self.guarded(inner, is_last), self.guarded(after, ends_function));
                    quote!(#name: { #inner } #after)
                } else {
                    [self.guard(&rest[0]), self.sequence(rest)].into_iter().collect()
                }
            }
            [first, ..] => [self.guard(first), self.sequence(rest)].into_iter().collect(),
        };
        quote!(#trivial #rest)
    }

    /// Pays for the call. If the stack is short, the evaluator starts the call again, as nothing has happened yet.
    fn guard(&mut self, before: &Statement) -> TokenStream {
        let evaluated =
            self.function.body.iter().any(|statement| any(statement, is_call)).then(|| self.evaluated());
        let (meter, evaluated) = (self.meter(), evaluated.into_iter());
        self.site = first_site(before).unwrap_or(Site::NONE);
        let tick = self.tick(ir::steps(&self.function.body), self.liveness.before(before));
        quote!(#(if #meter.is_deep() { return #evaluated; })* #tick)
    }

    fn sequence(&mut self, body: &[Statement]) -> TokenStream {
        body.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match *statement {
            Statement::Set(var, ref operation, site) => {
                self.site = site;
                let value = self.operation(operation, &self.liveness.across(statement).clone());
                self.assign(var, value)
            }
            Statement::Block(name, ref body) => {
                let (name, body) = (label(name), self.sequence(body));
                quote!(#name: { #body })
            }
            Statement::Loop(name, ref body, site) => {
                self.site = site;
                let tick = self.tick(ir::steps(body), self.liveness.before(statement));
                let (name, body) = (label(name), self.sequence(body));
                quote!(#name: loop { #tick #body })
            }
            Statement::Break(name) | Statement::Continue(name) => {
                let name = label(name);
                if matches!(statement, Statement::Break(_)) {
                    quote!(break #name;)
                } else {
                    quote!(continue #name;)
                }
            }
            Statement::BreakIf(test, answer, name, site) => {
                self.site = site;
                let (name, test) = (label(name), self.test(test));
                quote!(if (#test) == #answer { break #name; })
            }
            Statement::Next { element, list, done, site } => {
                self.site = site;
                self.next(element, list, &label(done))
            }
            Statement::Accumulate { total, element, added } => {
                let (total, element, added) =
                    (variable(total.0), self.atom_as(element, &Kind::Number), label(added));
                quote!(if let ::core::option::Option::Some(__sum) = #total.checked_add(#element) { #total = __sum; break #added; })
            }
            Statement::Return(atom) => {
                let result = self.atom_as(atom, &Kind::of_result(self.function));
                quote!(return ::core::result::Result::Ok(#result);)
            }
            Statement::TailCall(callee, ref arguments, site) => {
                self.site = site;
                let call = self.call(callee, arguments, &Live::new());
                let result = self.convert(call, &Kind::of_result(self.function));
                quote!(return ::core::result::Result::Ok(#result);)
            }
        }
    }

    fn next(&mut self, element: Var, list: Var, done: &TokenStream) -> TokenStream {
        let name = variable(list.0);
        let (machine, fail) = (self.machine(), self.fail());
        let assign = self.assign(element, (quote!(__first), Kind::Value));
        quote!(let ::core::option::Option::Some(__first) = #machine.heap.next(&mut #name)#fail else { break #done }; #assign)
    }
}
