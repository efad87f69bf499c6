//! Definitions, functions and calls.

use std::rc::Rc;

use super::{Frame, Walker};
use crate::compiler::check::core::{Body, LocalId, Rec, Term, TermKind};
use crate::compiler::interface::Ty;
use crate::compiler::proofs::algebra::Bound;
use crate::compiler::proofs::knowledge::{Binder, Function, Node, Source, Summary, Value};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;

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
            Some(term) if self.known.seeks_bounds() => self.definition(global, term),
            Some(term @ Term { kind: TermKind::Literal(_), .. }) => self.walk(term),
            None if self.known.seeks_bounds() => Some(self.hosts_own(global)),
            _ => Some(self.known.unknown(Source::Nothing)),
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
        let (value, tally) = self.aside(|walker| {
            (walker.known.path, walker.frame) = (Default::default(), walker.new_frame(None, None));
            let steps = walker.weight(term);
            walker.pay(steps, term.span);
            if walker.program.groups.contains_key(&global) {
                Some(walker.give_up(term.span))
            } else {
                walker.walk(term)
            }
        });
        (self.frame, self.innermost, self.callers) = context;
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
        let summary = { all }.find(|item| item.global == Some(global)).map(|item| match &item.ty {
            Ty::Function(_, result) => {
                self.known.sizes.place(format!("{{{}}}", item.name.text), (**result).clone())
            }
            ty => self.known.sizes.place(format!("@{}", item.name.text), ty.clone()),
        });
        let summary = summary.map_or(self.known.unknown.clone(), |place| Rc::new(Summary::of_place(place)));
        let node = match self.program.checked[global].body {
            Body::Extern(_) => Node::Function(Function {
                parameters: &[],
                body: &self.program.nothing,
                frame: 0,
                name: Some(Binder::Global(global)),
            }),
            _ => Node::Among(summary.clone()),
        };
        self.results.insert(global, summary);
        self.known.add(node, Source::Nothing)
    }

    pub(super) fn bind_rec(&mut self, rec: &'c Rec) -> Option<()> {
        let value = if self.known.seeks_bounds() {
            self.named(&rec.value, Binder::Local(rec.name))?
        } else {
            // Whether it ends is a question of its own. Here only the calls inside it matter.
            let unknown = self.known.unknown(Source::Unknown);
            self.bind(rec.name, unknown);
            self.walk(&rec.value).and(Some(unknown))?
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

    /// A search for bounds follows a function to each call of it. A proof of termination does not, so once a function
    /// is a value it may be called with anything.
    pub(super) fn escape(&mut self, value: Value, span: Span) {
        let &Node::Function(function) = self.known.node(value) else { return };
        if self.known.seeks_bounds() {
            return;
        }
        if let Some(member) = self.member(&function) {
            self.clues.is_used_as_value = true;
            self.recur(member, &[], span);
            self.clues.is_used_as_value = false;
        } else if function.name.is_none() && self.escaped.insert(value) {
            let arguments: Vec<Value> =
                function.parameters.iter().map(|_| self.known.unknown(Source::Unknown)).collect();
            self.aside(|walker| walker.enter(function, &arguments, None));
        }
    }

    pub fn call(&mut self, callee: Value, arguments: &[Value], span: Span) -> Option<Value> {
        let source = if self.program.has_externs {
            Source::Unknown
        } else {
            self.known.source(callee).and(self.known.source_of(arguments))
        };
        let function = match self.known.node(callee) {
            &Node::Function(function) => function,
            _ if !self.known.seeks_bounds() => return Some(self.known.unknown(source)),
            _ => return self.call_one_of(callee, arguments, span),
        };
        if let Some(member) = self.member(&function) {
            return self.recur(member, arguments, span);
        }
        let is_recursive = match function.name {
            Some(Binder::Global(global)) if self.results.contains_key(&global) => {
                self.pay(Bound::constant(1.0), span);
                return self.known.among(self.results[&global].clone(), Source::Unknown);
            }
            Some(Binder::Global(global)) => self.program.groups.contains_key(&global),
            name => name.is_some(),
        };
        if !self.known.seeks_bounds() {
            let is_opaque = is_recursive
                || !self.reading.follows_helpers
                    && (function.name.is_some() || self.escaped.contains(&callee));
            if is_opaque {
                let result = self.known.unknown(source);
                return self.obey_law(function.name, arguments, result);
            }
        }
        let is_shown = function.name.is_some();
        self.callers.extend(is_shown.then_some(span));
        let result = if is_recursive {
            self.recursion(function, arguments, span)
        } else {
            self.enter(function, arguments, None)
        };
        self.callers.truncate(self.callers.len() - usize::from(is_shown));
        result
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
        if !std::mem::take(&mut self.is_paid_for) {
            self.tally.steps = &self.weight(function.body) + &self.tally.steps;
        }
        let result = self.walk(function.body);
        self.frame = caller;
        result
    }
}
