//! From the typed core to formulas: what each term gives, and whether it gives anything.

mod arithmetic;
mod definitions;
mod library;
mod loops;
mod patterns;
mod types;

use foldhash::HashMap;

use self::definitions::{Binding, Instance};
pub use self::types::contents_of_datatypes;
use super::formula::{Graph, Id, Op, Operation, Shape, Sort};
use super::subject::Subject;
use crate::compiler::check::core::{Connective, LocalId, Term, TermKind};
use crate::compiler::read::{Literal, Symbol};
use crate::compiler::types::{DataId, Type, VariantId};
use crate::runtime::code::GlobalId;
use crate::runtime::library::{Helper, Routine};

#[derive(Clone, Copy)]
pub struct Meaning {
    /// It says nothing unless the term returns.
    pub value: Id,
    pub returns: Id,
}

impl Meaning {
    fn sure(value: Id) -> Self {
        Self { value, returns: Id::TRUE }
    }
}

/// What is assumed of the host's functions.
#[derive(Clone, Copy, PartialEq)]
pub enum Hosting {
    /// Nothing. Each call may give anything.
    Fickle,
    /// That each gives the same for the same arguments.
    #[cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only a diff assumes it"))]
    Steady,
}

pub struct Reader<'r> {
    subject: &'r Subject,
    graph: &'r mut Graph,
    hosting: Hosting,
    /// The number of each `extern` and capture that may be reached.
    pub hosts: Vec<(GlobalId, usize)>,
    pub notes_origins: bool,
    /// The type variables of the interface, in the order in which they have been met.
    open: Vec<usize>,
    /// The number of its table among the graph's names.
    naming: usize,
    locals: HashMap<LocalId, Binding<'r>>,
    /// The members of the recursive group that is being read.
    group: HashMap<GlobalId, Binding<'r>>,
    globals: HashMap<(GlobalId, Vec<Sort>), Meaning>,
    instance: Instance,
    /// Datatypes whose fields have no sorts yet.
    undeclared: Vec<DataId>,
    /// The parameters of the functions around the current term, unless there is no such function.
    depth: Option<u32>,
    /// How many uses of a fickle host have been met that may run more than once. Their formulas are wrong.
    escapes: usize,
    occasions: usize,
}

impl<'r> Reader<'r> {
    pub fn new(subject: &'r Subject, graph: &'r mut Graph, hosting: Hosting) -> Self {
        let names = &subject.executable.code.variants;
        let naming = graph.namings.iter().position(|known| **known == **names).unwrap_or_else(|| {
            graph.namings.push(names[..].into());
            graph.namings.len() - 1
        });
        let (hosts, locals, group, globals, instance, undeclared, depth, escapes, occasions) =
            Default::default();
        let mut reader = Self {
            subject,
            graph,
            hosting,
            hosts,
            notes_origins: false,
            open: Vec::new(),
            naming,
            locals,
            group,
            globals,
            instance,
            undeclared,
            depth,
            escapes,
            occasions,
        };
        reader.declare_built_in_datatypes();
        reader
    }

    fn term(&mut self, term: &'r Term) -> Meaning {
        let (sort, escapes) = (self.sort(term.ty), self.escapes);
        if !self.graph.spend(1) {
            return self.give_up(sort);
        }
        let outer = std::mem::replace(
            &mut self.graph.origin,
            if self.notes_origins { term.span } else { Default::default() },
        );
        let mut meaning = self.nested(sort, |reader| reader.form(term, sort));
        // No function gets out of this term, so all that is lost is its value.
        if self.escapes > escapes && self.depth.is_none() && !self.graph.sorts.held_by(sort).code {
            self.escapes = escapes;
            meaning = Meaning::sure(self.graph.variable(sort));
        }
        self.graph.origin = outer;
        meaning
    }

    fn nested(&mut self, sort: Sort, work: impl FnOnce(&mut Self) -> Meaning) -> Meaning {
        if !self.graph.enter() {
            return self.give_up(sort);
        }
        let Meaning { value, returns } = work(self);
        Meaning { value: self.graph.leave(value, sort), returns }
    }

    fn give_up(&mut self, sort: Sort) -> Meaning {
        Meaning::sure(self.graph.give_up(sort))
    }

    /// Evaluates all of some terms, and then goes on with their values.
    fn after(
        &mut self,
        terms: impl IntoIterator<Item = &'r Term>,
        then: impl FnOnce(&mut Self, &[Id]) -> Meaning,
    ) -> Meaning {
        let (values, mut returns): (Vec<Id>, Vec<Id>) =
            terms.into_iter().map(|term| self.term(term)).map(|it| (it.value, it.returns)).unzip();
        let last = then(self, &values);
        returns.push(last.returns);
        Meaning { value: last.value, returns: self.graph.and(&returns) }
    }

    fn provided(&mut self, returns: Id, meaning: Meaning) -> Meaning {
        Meaning { returns: self.graph.and(&[returns, meaning.returns]), ..meaning }
    }

    fn either(&mut self, test: Meaning, then: Meaning, otherwise: Meaning) -> Meaning {
        let chosen = Meaning {
            value: self.graph.choose(test.value, then.value, otherwise.value),
            returns: self.graph.choose(test.value, then.returns, otherwise.returns),
        };
        self.provided(test.returns, chosen)
    }

    /// The branch of the first test that passes.
    fn first_of(&mut self, arms: Vec<(Meaning, Meaning)>, otherwise: Meaning) -> Meaning {
        arms.into_iter().rfold(otherwise, |later, (test, then)| self.either(test, then, later))
    }

    fn form(&mut self, term: &'r Term, sort: Sort) -> Meaning {
        match &term.kind {
            TermKind::Literal(literal) => Meaning::sure(self.literal(literal, term, sort)),
            &TermKind::Local(local) => self.local(local, term.ty),
            &TermKind::Global(global) => self.global(global, term.ty),
            TermKind::Fun(parameters, body) => Meaning::sure(self.function(parameters, body)),
            TermKind::Call(callee, arguments) => self.call(callee, arguments, sort),
            &TermKind::Apply(primitive, ref arguments) => {
                let types = &self.subject.checked.types;
                let given = arguments.first().and_then(|first| types.arguments(first.ty).last());
                let given = given.map_or(sort, |&given| self.sort(given));
                self.after(arguments, |reader, arguments| {
                    reader.primitive(primitive, arguments, [given, sort])
                })
            }
            TermKind::Construct(variant, fields) => {
                self.after(fields.iter().map(|field| &field.1), |reader, values| {
                    let mut parts = values.to_vec();
                    fields.iter().zip(values).for_each(|(field, &value)| parts[field.0] = value);
                    Meaning::sure(reader.graph.make(
                        Op::Construct(reader.subject.tag(*variant)),
                        &parts,
                        sort,
                    ))
                })
            }
            TermKind::Select(receiver, field) => self
                .after([&**receiver], |reader, values| reader.select(values[0], receiver.ty, *field, sort)),
            TermKind::Update(record, changes) => self.update(record, changes, sort),
            TermKind::StreamCons(head, tail) => self.after([&**head, tail], |reader, parts| {
                Meaning::sure(reader.graph.make(Op::Library(Operation::Stream), parts, sort))
            }),
            TermKind::Let(bindings, body) => {
                let returns: Vec<Id> =
                    bindings.iter().map(|(local, value)| self.define(*local, value, false)).collect();
                let (returns, body) = (self.graph.and(&returns), self.term(body));
                self.provided(returns, body)
            }
            TermKind::Rec(rec) => {
                let (returns, body) = (self.define(rec.name, &rec.value, true), self.term(&rec.body));
                self.provided(returns, body)
            }
            TermKind::If(arms, otherwise) => {
                let arms = arms.iter().map(|(test, then)| (self.term(test), self.term(then))).collect();
                let otherwise = self.term(otherwise);
                self.first_of(arms, otherwise)
            }
            TermKind::Logic(connective, operands) => self.logic(*connective, operands),
            TermKind::Cases(subject, clauses) => {
                self.after([&**subject], |reader, subject| reader.cases(subject[0], clauses, sort))
            }
            TermKind::IfSome(bindings, branches) => self.if_some(bindings, branches),
            TermKind::Formatted(value, spec) => self.after([&**value], |reader, value| {
                let spec = reader.graph.number(spec.pack());
                Meaning::sure(reader.spelt(Routine::Helper(Helper::Format), &[value[0], spec], sort))
            }),
            TermKind::Invalid => self.give_up(sort),
        }
    }

    pub fn literal(&mut self, literal: &Literal, term: &Term, sort: Sort) -> Id {
        match (literal, self.graph.sorts[sort].clone()) {
            (_, Shape::Extension(extension)) => {
                let text = self.subject.checked.text_of(literal, term.span);
                self.graph.extended(extension, self.subject.checked.packed(extension, &text))
            }
            (&Literal::Integer(number), Shape::Float) => self.graph.float(number as f64),
            _ => self.plain_literal(literal),
        }
    }

    fn plain_literal(&mut self, literal: &Literal) -> Id {
        match *literal {
            Literal::Integer(number) => self.graph.number(number),
            Literal::Float(float) | Literal::Huge(float) => self.graph.float(float),
            Literal::Boolean(truth) => Id::of(truth),
            Literal::String(ref text) => self.graph.text(text),
        }
    }

    /// All that are written in the definitions that one may reach.
    pub fn literals(&mut self, root: GlobalId) -> Vec<Id> {
        let (subject, mut found) = (self.subject, Vec::new());
        for body in subject.reached(root).into_iter().filter_map(|global| subject.checked[global].body.term())
        {
            body.walk(&mut |term| match &term.kind {
                TermKind::Literal(literal) => {
                    let sort = self.sort(term.ty);
                    found.push(self.literal(literal, term, sort));
                }
                TermKind::Cases(_, clauses) => {
                    clauses.iter().for_each(|clause| self.literals_of(&clause.pattern, &mut found));
                }
                _ => {}
            });
        }
        found
    }

    fn logic(&mut self, connective: Connective, operands: &'r [Term]) -> Meaning {
        let all: Vec<Meaning> = operands.iter().map(|operand| self.term(operand)).collect();
        let values: Vec<Id> = all.iter().map(|operand| operand.value).collect();
        let returns = all.iter().rfold(Id::TRUE, |later, operand| {
            let goes_on =
                if connective == Connective::And { operand.value } else { self.graph.not(operand.value) };
            let later = self.graph.implies(goes_on, later);
            self.graph.and(&[operand.returns, later])
        });
        let value =
            if connective == Connective::And { self.graph.and(&values) } else { self.graph.or(&values) };
        Meaning { value, returns }
    }

    fn if_some(&mut self, bindings: &'r [(LocalId, Term)], [then, otherwise]: &'r [Term; 2]) -> Meaning {
        let (otherwise, mut arms) = (self.term(otherwise), Vec::new());
        for (local, option) in bindings {
            let option = self.term(option);
            let (is_some, value) = self.graph.unwrap(option.value);
            self.bind(*local, value);
            arms.push((Meaning { value: self.graph.not(is_some), ..option }, otherwise));
        }
        let then = self.term(then);
        self.first_of(arms, then)
    }

    fn select(&mut self, receiver: Id, ty: Type, field: Symbol, sort: Sort) -> Meaning {
        let Some(selected) = self.subject.checked.types.selected(ty, field) else {
            return self.give_up(sort);
        };
        if !selected.is_through_option {
            return self.field(receiver, selected.data, field);
        }
        self.inside_option(receiver, sort, |reader, owner| {
            let field = reader.field(owner, selected.data, field);
            Meaning {
                value: if selected.is_wrapped() { reader.graph.some(field.value) } else { field.value },
                ..field
            }
        })
    }

    /// What `then` makes of the value of an Option, or else `None`.
    fn inside_option(
        &mut self,
        option: Id,
        sort: Sort,
        then: impl FnOnce(&mut Self, Id) -> Meaning,
    ) -> Meaning {
        let (is_some, value) = self.graph.unwrap(option);
        let (then, none) =
            (then(self, value), self.graph.make(Op::Construct(self.subject.tag(VariantId::NONE)), &[], sort));
        self.either(Meaning::sure(is_some), then, Meaning::sure(none))
    }

    fn field(&mut self, owner: Id, data: DataId, field: Symbol) -> Meaning {
        let (variants, mut holders) = (&self.subject.checked.types[data].variants, Vec::new());
        for (index, variant) in variants.iter().enumerate() {
            let tag = self.subject.tag(VariantId { data, index });
            holders.extend(
                variant
                    .positions
                    .get(&field)
                    .map(|&at| (self.graph.is(tag, owner), self.graph.field(tag, at, owner))),
            );
        }
        let Some((&(_, last), others)) = holders.split_last() else { return self.give_up(Sort::CODE) };
        let value =
            others.iter().rfold(last, |later, &(is_it, value)| self.graph.choose(is_it, value, later));
        if holders.len() == variants.len() {
            return Meaning::sure(value);
        }
        Meaning { value, returns: self.graph.or(&holders.iter().map(|holder| holder.0).collect::<Vec<_>>()) }
    }

    fn update(&mut self, record: &'r Term, changes: &'r [(Symbol, Term)], sort: Sort) -> Meaning {
        let types = &self.subject.checked.types;
        let Some(selected) = types.selected(record.ty, changes[0].0) else { return self.give_up(sort) };
        let id = VariantId { data: selected.data, index: 0 };
        self.after([record].into_iter().chain(changes.iter().map(|change| &change.1)), |reader, values| {
            let tag = reader.subject.tag(id);
            let mut parts: Vec<Id> =
                (0..types[id].fields.len()).map(|at| reader.graph.field(tag, at, values[0])).collect();
            for ((field, _), &value) in changes.iter().zip(&values[1..]) {
                parts[types[id].positions[field]] = value;
            }
            Meaning::sure(reader.graph.make(Op::Construct(tag), &parts, sort))
        })
    }
}
