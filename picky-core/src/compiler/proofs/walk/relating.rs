//! The walk for a proof of termination, where it differs from a search for bounds.
//!
//! It walks each member of a group once, for any arguments, and notes the calls among them. It learns how values
//! relate and never how large they are, so it follows no other recursion and goes round no loop twice.

use super::Walker;
use super::recursion::Recursion;
use crate::compiler::check::core::{LocalId, Rec, Term, TermKind};
use crate::compiler::proofs::knowledge::{Binder, Function, Node, Source, Value};
use crate::compiler::proofs::measures::{Call, Member};
use crate::runtime::error::Span;

/// What was noticed on the way to a recursive call, for the error if it cannot be proved.
#[derive(Clone, Copy, Default)]
pub struct Clues {
    pub is_used_as_value: bool,
    pub is_under_stream: bool,
    pub compares_floats: bool,
}

/// The parameters and body of a recursive value. The bindings around it run once, and name no member.
fn header(value: &Term) -> (&[LocalId], &Term) {
    match &value.kind {
        TermKind::Fun(parameters, body) => (parameters, body),
        TermKind::Let(_, body) => header(body),
        TermKind::Rec(rec) => header(&rec.body),
        _ => (&[], value),
    }
}

impl<'c> Walker<'c> {
    /// Starts a recursion whose members may be given anything.
    pub(super) fn open_group(
        &mut self,
        group: impl Iterator<Item = (Binder, &'c Term)>,
    ) -> Vec<Function<'c>> {
        let frame = self.new_frame(None, Some(0));
        let function = |(name, value)| Function {
            parameters: header(value).0,
            body: header(value).1,
            frame,
            name: Some(name),
        };
        let functions: Vec<Function<'c>> = group.map(function).collect();
        for &function in &functions {
            self.members
                .extend(function.name.zip(Some(self.known.add(Node::Function(function), Source::Unknown))));
        }
        self.recursions.push(Recursion::new(functions.iter().filter_map(|function| function.name).collect()));
        functions
    }

    /// Walks each member of a group once, and returns the calls among them.
    pub fn recursive_calls(
        &mut self,
        group: impl Iterator<Item = (Binder, &'c Term)>,
    ) -> (Vec<Member>, Vec<(Call, Clues)>) {
        let members = self.open_group(group).into_iter().enumerate();
        let walk = |(caller, function): (usize, Function<'c>)| {
            (self.recursions[0].caller, self.clues) = (caller, Clues::default());
            let summaries = vec![self.known.unknown.clone(); function.parameters.len()];
            self.aside(|walker| walker.walk_member(function, summaries, 0).0).0
        };
        (members.map(walk).collect(), std::mem::take(&mut self.calls))
    }

    /// Only a literal is known. Any other definition is merely the same throughout.
    pub(super) fn relate_definition(&mut self, term: Option<&'c Term>) -> Option<Value> {
        match term {
            Some(term @ Term { kind: TermKind::Literal(_), .. }) => self.walk(term),
            _ => Some(self.known.unknown(Source::Nothing)),
        }
    }

    /// Whether it ends is a question of its own. Here only the calls inside it matter.
    pub(super) fn relate_rec(&mut self, rec: &'c Rec) -> Option<Value> {
        let unknown = self.known.unknown(Source::Unknown);
        self.bind(rec.name, unknown);
        self.walk(&rec.value).and(Some(unknown))
    }

    pub(super) fn relate_call(&mut self, callee: Value, arguments: &[Value], span: Span) -> Option<Value> {
        let source = match self.program.has_externs {
            true => Source::Unknown,
            false => self.known.source(callee).and(self.known.source_of(arguments)),
        };
        let &Node::Function(function) = self.known.node(callee) else {
            return Some(self.known.unknown(source));
        };
        let is_named = function.name.is_some() || self.escaped.contains(&callee);
        let result = if let Some(member) = self.member(&function) {
            self.calls.push((self.call_within(member, arguments, span), self.clues));
            self.known.unknown(Source::Unknown)
        } else if self.is_recursive(&function) || is_named && !self.reading.follows_helpers {
            self.known.unknown(source)
        } else {
            return self.enter(function, arguments, None);
        };
        self.obey_law(function.name, arguments, result)
    }

    /// This walk does not follow a function that has become a value, so that may be called with anything.
    pub(super) fn escape(&mut self, value: Value, span: Span) {
        let &Node::Function(function) = self.known.node(value) else { return };
        if self.member(&function).is_some() {
            self.clues.is_used_as_value = true;
            self.relate_call(value, &[], span);
            self.clues.is_used_as_value = false;
        } else if function.name.is_none() && self.escaped.insert(value) {
            let arguments: Vec<Value> =
                function.parameters.iter().map(|_| self.known.unknown(Source::Unknown)).collect();
            self.aside(|walker| walker.enter(function, &arguments, None));
        }
    }
}
