//! Names, functions and calls. A generic definition is read once for each type at which it is used.

use foldhash::{HashMap, HashSet};

use super::{Hosting, Meaning, Reader};
use crate::compiler::check::core::{Body, LocalId, Term, TermKind};
use crate::compiler::claims::formula::{Id, Op, Operation, Sort};
use crate::compiler::interface::Ty;
use crate::compiler::types::Type;
use crate::runtime::code::GlobalId;

#[derive(Clone, Copy)]
pub enum Binding<'t> {
    /// With the parameters around the place where it was bound.
    Value(Id, u32),
    /// A definition that names itself and is no function, as a function of nothing.
    Delayed(Id, u32),
    Generic {
        value: &'t Term,
        is_recursive: bool,
    },
}

/// What the type variables of a definition stand for.
#[derive(Default)]
pub struct Instance {
    variables: Vec<(Type, Sort)>,
    /// Those, and each type that has been met.
    pub sorts: HashMap<Type, Sort>,
}

impl Instance {
    fn of(variables: Vec<(Type, Sort)>) -> Self {
        Self { sorts: variables.iter().copied().collect(), variables }
    }
}

impl<'r> Reader<'r> {
    /// A call from outside, of a function whose type the interface has.
    pub fn entry(&mut self, global: GlobalId, ty: &Ty, arguments: &[Id]) -> Meaning {
        let (types, mut variables) = (&self.subject.checked.types, Vec::new());
        // This numbers its variables as they were numbered for the arguments.
        self.sort_of_declared(ty);
        let mut pending = vec![(self.subject.checked[global].scheme.ty, ty)];
        while let Some((own, declared)) = pending.pop() {
            variables.extend(
                types.head(own).is_none().then(|| (types.resolve(own).0, self.sort_of_declared(declared))),
            );
            pending.extend(types.arguments(own).iter().copied().zip(declared.parts()));
        }
        self.instance = Instance::of(variables);
        let own = self.subject.checked[global].scheme.ty;
        let sort = types.arguments(own).last().map_or(Sort::CODE, |&result| self.sort(result));
        let meaning = self.call_global(global, own, arguments, sort);
        if self.escapes > 0 { Meaning::sure(self.graph.variable(sort)) } else { meaning }
    }

    pub(super) fn bind(&mut self, local: LocalId, value: Id) {
        self.locals.insert(local, Binding::Value(value, self.depth.unwrap_or(0)));
    }

    /// Binds a local, and says whether its value returns.
    pub(super) fn define(&mut self, local: LocalId, value: &'r Term, is_recursive: bool) -> Id {
        let meaning = self.value_of(local, value, is_recursive);
        self.bind(local, meaning.value);
        if self.subject.checked.locals[local.0].scheme.is_generic {
            self.locals.insert(local, Binding::Generic { value, is_recursive });
        }
        meaning.returns
    }

    fn value_of(&mut self, local: LocalId, value: &'r Term, is_recursive: bool) -> Meaning {
        if !is_recursive {
            return self.term(value);
        }
        self.recursive(&[value], 0, &mut |reader, _, binding| _ = reader.locals.insert(local, binding))
    }

    pub(super) fn local(&mut self, local: LocalId, ty: Type) -> Meaning {
        let Some(binding @ Binding::Generic { value, is_recursive }) = self.locals.get(&local).copied()
        else {
            return self.bound(self.locals.get(&local).copied(), ty);
        };
        let variables = [self.instance.variables.clone(), self.variables(value, ty)].concat();
        let outer = std::mem::replace(&mut self.instance, Instance::of(variables));
        let meaning = self.value_of(local, value, is_recursive);
        self.instance = outer;
        self.locals.insert(local, binding);
        Meaning::sure(meaning.value)
    }

    fn bound(&mut self, binding: Option<Binding<'r>>, ty: Type) -> Meaning {
        let (sort, here) = (self.sort(ty), self.depth.unwrap_or(0));
        match binding {
            Some(Binding::Value(value, depth)) => Meaning::sure(self.graph.lift(value, here - depth)),
            Some(Binding::Delayed(function, depth)) => {
                let function = self.graph.lift(function, here - depth);
                self.applied(function, &[], sort)
            }
            _ => self.give_up(sort),
        }
    }

    /// What each type variable of a definition stands for, where it is used at this type.
    fn variables(&mut self, value: &Term, used: Type) -> Vec<(Type, Sort)> {
        let (types, mut pending) = (&self.subject.checked.types, vec![(value.ty, used)]);
        // The default of a field has variables of its own.
        if let TermKind::Fun(_, body) = &value.kind {
            pending.extend(types.arguments(used).last().map(|&result| (body.ty, result)));
        }
        let (mut variables, mut seen) = (Vec::new(), HashSet::default());
        while let Some((own, used)) = pending.pop().filter(|_| self.graph.spend(1)) {
            let own = types.resolve(own).0;
            if seen.insert(own) {
                variables.extend(types.head(own).is_none().then(|| (own, self.sort(used))));
                pending
                    .extend(types.arguments(own).iter().copied().zip(types.arguments(used).iter().copied()));
            }
        }
        variables
    }

    /// Reads something inside a function of so many parameters.
    fn inside(&mut self, parameters: usize, body: impl FnOnce(&mut Self) -> Meaning) -> Id {
        let outer = self.depth.replace(self.depth.unwrap_or(0) + parameters as u32);
        let Meaning { value, returns } = body(self);
        self.depth = outer;
        self.graph.function(parameters, value, returns)
    }

    pub(super) fn function(&mut self, parameters: &[LocalId], body: &'r Term) -> Id {
        self.inside(parameters.len(), |reader| {
            for (index, &local) in (0..).zip(parameters) {
                let sort = reader.sort(reader.subject.checked.locals[local.0].scheme.ty);
                let parameter = reader.graph.make(Op::Bound(index), &[], sort);
                reader.bind(local, parameter);
            }
            reader.term(body)
        })
    }

    /// One of some definitions that name one another.
    fn recursive(
        &mut self,
        values: &[&'r Term],
        wanted: usize,
        bind: &mut dyn FnMut(&mut Self, usize, Binding<'r>),
    ) -> Meaning {
        let binding = |value: &Term, id, depth| match value.kind {
            TermKind::Fun(..) => Binding::Value(id, depth),
            _ => Binding::Delayed(id, depth),
        };
        let group = self.inside(values.len(), |reader| {
            for (at, value) in values.iter().enumerate() {
                let own = reader.graph.make(Op::Bound(at as u32), &[], Sort::CODE);
                bind(reader, at, binding(value, own, reader.depth.unwrap_or(0)));
            }
            let members = values.iter().map(|value| match value.kind {
                TermKind::Fun(..) => reader.term(value).value,
                _ => reader.inside(0, |reader| reader.term(value)),
            });
            let members: Vec<Id> = members.collect();
            Meaning::sure(reader.graph.list(&members, Sort::CODE))
        });
        let own = self.graph.make(Op::Recursive(wanted as u32), &[group], Sort::CODE);
        self.bound(Some(binding(values[wanted], own, self.depth.unwrap_or(0))), values[wanted].ty)
    }

    pub(super) fn applied(&mut self, function: Id, arguments: &[Id], sort: Sort) -> Meaning {
        let parts = [&[function], arguments].concat();
        Meaning {
            value: self.graph.make(Op::Gives, &parts, sort),
            returns: self.graph.holds(Op::Returns, &parts),
        }
    }

    pub(super) fn call(&mut self, callee: &'r Term, arguments: &'r [Term], sort: Sort) -> Meaning {
        if let TermKind::Global(global) = callee.kind {
            return self.after(arguments, |reader, arguments| {
                reader.call_global(global, callee.ty, arguments, sort)
            });
        }
        self.after([callee].into_iter().chain(arguments), |reader, parts| {
            reader.applied(parts[0], &parts[1..], sort)
        })
    }

    fn is_fickle(&self, global: GlobalId) -> bool {
        self.hosting == Hosting::Fickle && self.subject.needs_host[global.0]
    }

    /// Each call that may reach a fickle host is read afresh, so that it gets answers of its own.
    fn call_global(&mut self, global: GlobalId, ty: Type, arguments: &[Id], sort: Sort) -> Meaning {
        let runs_once =
            self.is_fickle(global) && self.depth.is_none() && self.subject.group_of(global).is_none();
        match &self.subject.checked[global].body {
            Body::Extern(_) if runs_once => {
                self.occasions += 1;
                self.asked(global, self.occasions, arguments, sort)
            }
            Body::Term(value) | Body::Hidden(value)
                if runs_once && matches!(value.kind, TermKind::Fun(..)) =>
            {
                let (TermKind::Fun(parameters, body), variables) = (&value.kind, self.variables(value, ty))
                else {
                    unreachable!("the guard has seen it")
                };
                let outer = std::mem::replace(&mut self.instance, Instance::of(variables));
                parameters.iter().zip(arguments).for_each(|(&local, &argument)| self.bind(local, argument));
                let meaning = self.term(body);
                self.instance = outer;
                meaning
            }
            _ => {
                let function = self.global(global, ty);
                let result = self.applied(function.value, arguments, sort);
                self.provided(function.returns, result)
            }
        }
    }

    fn asked(&mut self, global: GlobalId, occasion: usize, arguments: &[Id], sort: Sort) -> Meaning {
        let Some(&(_, number)) = self.hosts.iter().find(|host| host.0 == global) else {
            return self.give_up(sort);
        };
        self.fallible(Operation::Host { number, occasion }, arguments, sort)
    }

    pub(super) fn global(&mut self, global: GlobalId, ty: Type) -> Meaning {
        let (subject, sort) = (self.subject, self.sort(ty));
        let value = match &subject.checked[global].body {
            Body::Capture => return Meaning::sure(self.asked(global, 0, &[], sort).value),
            _ if self.is_fickle(global) => {
                self.escapes += 1;
                return Meaning::sure(self.graph.junk(sort));
            }
            Body::Extern(_) => return Meaning::sure(self.host_function(global, ty)),
            Body::Term(value) | Body::Hidden(value) => value,
        };
        let variables = self.variables(value, ty);
        if let Some(&binding) = self.group.get(&global) {
            // One body cannot serve a function that calls itself at another type.
            let is_alike = variables.iter().all(|&(variable, sort)| self.sort(variable) == sort);
            return self.bound(is_alike.then_some(binding), ty);
        }
        let key = (global, variables.iter().map(|variable| variable.1).collect());
        if let Some(&known) = self.globals.get(&key) {
            return known;
        }
        let constant = subject.constant(global, sort, self.graph).map(Meaning::sure);
        let meaning = constant.unwrap_or_else(|| self.definition(global, value, Instance::of(variables)));
        *self.globals.entry(key).or_insert(meaning)
    }

    fn definition(&mut self, global: GlobalId, value: &'r Term, instance: Instance) -> Meaning {
        let subject = self.subject;
        let outer = (
            std::mem::replace(&mut self.instance, instance),
            std::mem::take(&mut self.group),
            self.depth.take(),
        );
        let meaning = match subject.group_of(global) {
            None => self.term(value),
            Some(members) => {
                let values: Vec<&Term> =
                    members.iter().filter_map(|&member| subject.checked[member].body.term()).collect();
                let wanted = members.iter().position(|&member| member == global).unwrap_or(0);
                self.recursive(&values, wanted, &mut |reader, at, binding| {
                    _ = reader.group.insert(members[at], binding)
                })
            }
        };
        (self.instance, self.group, self.depth) = outer;
        meaning
    }

    fn host_function(&mut self, global: GlobalId, ty: Type) -> Id {
        let mut sorts: Vec<Sort> =
            self.subject.checked.types.arguments(ty).iter().map(|&part| self.sort(part)).collect();
        let result = sorts.pop().unwrap_or(Sort::CODE);
        let parameters: Vec<Id> =
            (0..).zip(sorts).map(|(index, sort)| self.graph.make(Op::Bound(index), &[], sort)).collect();
        self.inside(parameters.len(), |reader| reader.asked(global, 0, &parameters, result))
    }
}
