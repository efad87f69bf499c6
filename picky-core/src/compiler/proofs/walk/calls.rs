//! Definitions, functions and calls.

use std::rc::Rc;

use foldhash::HashSet;

use super::{Frame, Walker};
use crate::compiler::check::core::{Body, LocalId, Rec, Term, TermKind};
use crate::compiler::interface::{Interface, Ty};
use crate::compiler::proofs::algebra::Bound;
use crate::compiler::proofs::knowledge::{Binder, Function, Knowledge, Node, Source, Summary, Value};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::library::Weighing;

/// What a call of an `extern` gives.
#[derive(Clone)]
pub(super) struct Extern {
    result: Rc<Summary>,
    bytes: Bound,
    handles: Bound,
    keeping: Keeping,
}

/// How the run keeps a result.
#[derive(Clone, Copy, PartialEq)]
enum Keeping {
    /// As a copy, which can be collected.
    Copied,
    /// Perhaps in place, until the call from Rust ends.
    Held,
    /// The same, and it may have opaque parts.
    Opaque,
}

impl Extern {
    /// The bytes of one part of a result, with the link or the node that holds it.
    const PART: f64 = 64.0;
}

fn keeping(interface: &Interface, ty: &Ty, known: &Knowledge<'_>) -> Keeping {
    let (mut pending, mut seen, mut keeping) = (vec![ty], HashSet::default(), Keeping::Copied);
    while let Some(ty) = pending.pop() {
        known.spend(1);
        match ty {
            Ty::Json => keeping = Keeping::Held,
            Ty::Extension(extension) if extension.is_compiled() => keeping = Keeping::Held,
            Ty::Data(data, _) if interface.datatypes[*data].is_opaque => return Keeping::Opaque,
            Ty::Data(data, _) if seen.insert(*data) => {
                pending.extend(
                    interface.datatypes[*data].variants.iter().flat_map(|it| &it.fields).map(|it| &it.ty),
                );
            }
            _ => {}
        }
        pending.extend(ty.parts());
    }
    keeping
}

impl<'c> Walker<'c> {
    pub(super) fn function(
        &mut self,
        parameters: &'c [LocalId],
        body: &'c Term,
        name: Option<Binder>,
    ) -> Value {
        let source = if matches!(name, Some(Binder::Global(_))) { Source::Nothing } else { Source::Unknown };
        self.known.add(Node::Function(Function { parameters, body, frame: self.frame, name }), source)
    }

    pub fn global(&mut self, global: GlobalId) -> Option<Value> {
        let (binder, term) = (Binder::Global(global), self.program.checked[global].body.term());
        if let Some(&member) = self.members.get(&binder) {
            return Some(member);
        }
        if let Some(TermKind::Fun(parameters, body)) = term.map(|term| &term.kind) {
            return Some(self.function(parameters, body, Some(binder)));
        }
        if let Some(&known) = self.globals.get(&global) {
            return known;
        }
        let value = match term {
            _ if !self.known.seeks_bounds() => self.relate_definition(term),
            Some(term) => self.definition(global, term),
            None => Some(self.hosts_own(global)),
        };
        *self.globals.entry(global).or_insert(value)
    }

    /// A whole program: its definitions, and then its result.
    pub fn main(&mut self, result: &'c Term) -> Option<Value> {
        let globals = self.program.checked.groups.iter().flat_map(|group| &group.members);
        for &global in globals {
            self.global(global);
        }
        let own = &self.weight(result) + &Bound::constant(self.program.checked.globals.len() as f64 / 2.0);
        self.tally.steps = &self.tally.steps + &own;
        self.walk(result)
    }

    /// A definition is computed once. Unless it needs the host or holds a stream, that was before any run.
    fn definition(&mut self, global: GlobalId, term: &'c Term) -> Option<Value> {
        let is_run = self.program.needs_host[global.0] || self.program.checked.types.holds_code(term.ty);
        let failures = std::mem::replace(&mut self.failures, is_run.then(Vec::new));
        let context = (self.frame, self.innermost.take(), std::mem::take(&mut self.callers));
        let stacks = (std::mem::take(&mut self.stack), std::mem::take(&mut self.deepest_stack));
        let (value, mut tally) = self.aside(|walker| {
            (walker.known.path, walker.frame) = (Default::default(), walker.new_frame(None, None));
            let steps = walker.weight(term);
            walker.pay(steps, term.span);
            walker.push_frame(0, term);
            if walker.program.groups.contains_key(&global) {
                Some(walker.give_up(term.span))
            } else {
                walker.walk(term)
            }
        });
        (self.frame, self.innermost, self.callers) = context;
        // It is computed wherever it is first needed, so on top of any other call.
        tally.space.keep(&Bound::constant(self.deepest_stack));
        (self.stack, self.deepest_stack) = stacks;
        self.definitions[usize::from(!is_run)].then(tally);
        self.early_failures.extend(std::mem::replace(&mut self.failures, failures).into_iter().flatten());
        value
    }

    /// A capture, or an `extern`. The second is known by its result, which is a size of its own.
    fn hosts_own(&mut self, global: GlobalId) -> Value {
        let all = self
            .known
            .interface
            .into_iter()
            .flat_map(|interface| interface.externs.iter().chain(&interface.captures));
        let item = all.inspect(|_| self.known.spend(1)).find(|item| item.global == Some(global));
        let (name, ty) = match item.map(|item| (&item.name.text, &item.ty)) {
            Some((name, Ty::Function(_, result))) => (format!("{{{name}}}"), &**result),
            Some((name, ty)) => (format!("@{name}"), ty),
            None => (String::new(), &Ty::Invalid),
        };
        let result = Rc::new(Summary::of_place(self.known.sizes.place(name, ty.clone())));
        if matches!(self.program.checked[global].body, Body::Capture) {
            return self.known.add(Node::Among(result), Source::Nothing);
        }
        let bytes = self.known.bulk(&result, 1.0 / Extern::PART).scaled(Extern::PART);
        let keeping =
            self.known.interface.map_or(Keeping::Copied, |interface| keeping(interface, ty, &self.known));
        let handles =
            if keeping == Keeping::Opaque { self.known.bulk(&result, 0.0) } else { Bound::default() };
        self.externs.insert(global, Extern { result, bytes, handles, keeping });
        let (body, name) = (&self.program.nothing, Some(Binder::Global(global)));
        self.known.add(Node::Function(Function { parameters: &[], body, frame: 0, name }), Source::Nothing)
    }

    fn call_extern(&mut self, called: Extern, arguments: &[Value], span: Span) -> Option<Value> {
        self.pay(Bound::constant(1.0), span);
        let copies: Bound = arguments.iter().map(|&argument| self.copy_for_rust(argument)).sum();
        let space = &mut self.tally.space;
        space.borrow(&copies);
        space.copied = &space.copied + &copies;
        space.handles = &space.handles + &called.handles;
        if called.keeping != Keeping::Copied {
            space.held = &space.held + &called.bytes
        } else {
            space.keep(&called.bytes)
        }
        self.known.among(called.result, Source::Unknown)
    }

    /// The bytes of a value as Rust has it, where no part is shared.
    pub fn copy_for_rust(&mut self, value: Value) -> Bound {
        /// As much as a `String` or a `Vec` takes, with the allocator's own words.
        const PART: f64 = 32.0;
        self.bulk(value, Weighing::all(1.0 / PART)).scaled(PART)
    }

    pub(super) fn bind_rec(&mut self, rec: &'c Rec) -> Option<()> {
        let value = match self.known.seeks_bounds() {
            true => self.named(&rec.value, Binder::Local(rec.name))?,
            false => self.relate_rec(rec)?,
        };
        self.bind(rec.name, value);
        Some(())
    }

    /// The function of a `rec`. The bindings around it run once, and do not name it.
    fn named(&mut self, value: &'c Term, name: Binder) -> Option<Value> {
        match &value.kind {
            TermKind::Fun(parameters, body) => Some(self.function(parameters, body, Some(name))),
            TermKind::Let(bindings, body) => self.bind_all(bindings).and_then(|()| self.named(body, name)),
            TermKind::Rec(rec) => self.bind_rec(rec).and_then(|()| self.named(&rec.body, name)),
            _ => Some(self.give_up(value.span)),
        }
    }

    pub fn call(&mut self, callee: Value, arguments: &[Value], span: Span) -> Option<Value> {
        if !self.known.seeks_bounds() {
            return self.relate_call(callee, arguments, span);
        }
        let &Node::Function(function) = self.known.node(callee) else {
            return self.call_one_of(callee, arguments, span);
        };
        if let Some(member) = self.member(&function) {
            return self.recur(member, arguments, span);
        }
        if let Some(Binder::Global(global)) = function.name
            && let Some(called) = self.externs.get(&global)
        {
            return self.call_extern(called.clone(), arguments, span);
        }
        let is_shown = function.name.is_some();
        self.callers.extend(is_shown.then_some(span));
        let result = if self.is_recursive(&function) {
            self.recursion(function, arguments, span)
        } else {
            self.enter(function, arguments, None)
        };
        self.callers.truncate(self.callers.len() - usize::from(is_shown));
        result
    }

    pub(super) fn is_recursive(&self, function: &Function<'c>) -> bool {
        match function.name {
            Some(Binder::Global(global)) => self.program.groups.contains_key(&global),
            name => name.is_some(),
        }
    }

    fn call_one_of(&mut self, callee: Value, arguments: &[Value], span: Span) -> Option<Value> {
        let functions: Vec<Value> = match self.known.node(callee) {
            Node::Choice(_, branches) => branches.iter().map(|branch| branch.1).collect(),
            Node::Among(summary) if !summary.is_open() => summary.functions.iter().copied().collect(),
            _ => return Some(self.give_up(span)),
        };
        let mut fork = self.fork();
        functions.into_iter().for_each(|function| {
            self.branch(&mut fork, |walker| walker.deeper(|it| it.call(function, arguments, span)))
        });
        self.merge(fork)
    }

    pub(super) fn new_frame(&mut self, outer: Option<usize>, recursion: Option<usize>) -> usize {
        self.known.spend(1);
        self.frames.push(Frame { outer, recursion });
        self.frames.len() - 1
    }

    fn push_frame(&mut self, parameters: usize, body: &Term) {
        self.stack += self.weigh(|weights| weights.frame(parameters, body));
        self.deepest_stack = self.deepest_stack.max(self.stack);
    }

    /// Walks a function's body.
    pub(super) fn enter(
        &mut self,
        function: Function<'c>,
        arguments: &[Value],
        recursion: Option<usize>,
    ) -> Option<Value> {
        let outer = (!matches!(function.name, Some(Binder::Global(_)))).then_some(function.frame);
        let frame = self.new_frame(outer, recursion);
        let caller = std::mem::replace(&mut self.frame, frame);
        function
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(&parameter, &argument)| self.bind(parameter, argument));
        if let Some(Binder::Local(name)) = function.name {
            let itself = self.function(function.parameters, function.body, function.name);
            self.bind(name, itself);
        }
        let stack = self.stack;
        if !std::mem::take(&mut self.is_paid_for) {
            self.tally.steps = &self.weight(function.body) + &self.tally.steps;
            self.push_frame(function.parameters.len(), function.body);
        }
        let result = self.walk(function.body);
        (self.frame, self.stack) = (caller, stack);
        result
    }
}
