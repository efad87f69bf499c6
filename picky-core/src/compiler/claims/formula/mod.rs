//! Formulas: programs as mathematics, with no names, no order of evaluation and no failure.
//!
//! They share one graph, in which each is simplified as it is made and is stored once. So the same operation on the
//! same operands is the same node, whichever text it has come from.

mod collections;
mod constants;
mod equality;
mod lists;
mod logic;
#[cfg(feature = "net")]
mod networks;
mod numbers;
mod op;
mod rewrite;
mod sorts;
mod text;

use std::ops::Index;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

pub use op::{Known, Op, Operation, Stored};
pub use rewrite::Replacements;
pub use sorts::{Contents, Shape, Sort, Sorts};

use crate::runtime::error::Span;
use crate::runtime::values::{Heap, VariantNames};

/// A formula. Its parts have smaller numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of(truth: bool) -> Self {
        Self(truth.into())
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Form {
    pub op: Op,
    pub parts: Rc<[Id]>,
    pub sort: Sort,
}

struct Node {
    form: Form,
    /// How many parameters of functions around it it may name.
    loose: u32,
    is_constant: bool,
    depth: u32,
    /// The term that it, or what it was before some rewriting, first stood for.
    origin: Span,
}

pub struct Graph {
    pub sorts: Sorts,
    nodes: Vec<Node>,
    /// What each form has been simplified to.
    known: HashMap<Form, Id>,
    variables: u32,
    /// For computing with constants.
    heap: Heap<'static>,
    /// The names of the variants, in each version that has its own.
    pub namings: Vec<Rc<[VariantNames]>>,
    /// The origin of the nodes that are being made.
    pub origin: Span,
    /// The work that may still be done. With none left every new formula is junk, so no conclusion may be drawn.
    left: Option<usize>,
    nesting: u32,
}

/// Formulas are walked by recursion.
const DEEPEST: u32 = 20_000;

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self {
            sorts: Sorts::new(),
            nodes: Vec::new(),
            known: HashMap::default(),
            variables: 0,
            heap: constants::scratch(&[]),
            namings: Vec::new(),
            origin: Span::default(),
            left: Some(0),
            nesting: 0,
        };
        for truth in [false, true] {
            graph.stored(Form { op: Op::Truth(truth), parts: Rc::new([]), sort: Sort::BOOLEAN });
        }
        graph
    }

    /// Does at most `most` steps of some work, and takes those from `budget`. There is no result if it has needed more.
    pub fn within<T>(
        &mut self,
        budget: &mut usize,
        most: usize,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let allowed = most.min(*budget);
        self.left = Some(allowed);
        let result = work(self);
        *budget -= allowed - self.left.unwrap_or(0);
        self.left.map(|_| result)
    }

    pub fn spend(&mut self, steps: usize) -> bool {
        self.left = self.left.and_then(|left| left.checked_sub(steps));
        self.left.is_some()
    }

    pub fn is_exhausted(&self) -> bool {
        self.left.is_none()
    }

    pub fn give_up(&mut self, sort: Sort) -> Id {
        self.left = None;
        self.junk(sort)
    }

    pub fn junk(&mut self, sort: Sort) -> Id {
        let form = Form { op: Op::Junk, parts: Rc::new([]), sort };
        self.known.get(&form).copied().unwrap_or_else(|| self.stored(form))
    }

    pub fn variable(&mut self, sort: Sort) -> Id {
        self.variables += 1;
        self.make(Op::Variable(self.variables), &[], sort)
    }

    /// Starts some work that may come back here, unless too much of that is under way.
    pub fn enter(&mut self) -> bool {
        self.left = self.left.filter(|_| self.nesting < DEEPEST);
        self.nesting += u32::from(!self.is_exhausted());
        !self.is_exhausted()
    }

    /// Ends that work. Equal values of two sorts would be two nodes, so a result of the wrong one must go no further.
    pub fn leave(&mut self, result: Id, sort: Sort) -> Id {
        self.nesting -= 1;
        if self.is_exhausted() || self[result].sort != sort { self.give_up(sort) } else { result }
    }

    pub fn nested(&mut self, sort: Sort, work: impl FnOnce(&mut Self) -> Id) -> Id {
        if !self.enter() {
            return self.junk(sort);
        }
        let result = work(self);
        self.leave(result, sort)
    }

    pub fn make(&mut self, op: Op, parts: &[Id], sort: Sort) -> Id {
        if !self.spend(2 + parts.len()) {
            return self.junk(sort);
        }
        let form = Form { op, parts: parts.into(), sort };
        if let Some(&id) = self.known.get(&form) {
            return id;
        }
        self.nested(sort, |graph| match graph.simplified(&form) {
            _ if graph.is_exhausted() => graph.junk(sort),
            Some(simpler) => *graph.known.entry(form).or_insert(simpler),
            None => graph.stored(form),
        })
    }

    pub fn holds(&mut self, op: Op, parts: &[Id]) -> Id {
        self.make(op, parts, Sort::BOOLEAN)
    }

    pub fn known(&mut self, known: Known, parts: &[Id], sort: Sort) -> Id {
        self.make(Op::Library(Operation::Known(known)), parts, sort)
    }

    fn simplified(&mut self, Form { op, parts, sort }: &Form) -> Option<Id> {
        match (op, &parts[..]) {
            (Op::Gives | Op::Returns, &[callee, ..]) => self.simple_call(op, callee, &parts[1..], *sort),
            (Op::Not, &[operand]) => self.simple_not(operand),
            (Op::And, _) => self.simple_and(parts),
            (Op::If, &[test, then, otherwise]) => self.simple_choice(test, then, otherwise),
            (Op::Same | Op::Equal, &[left, right]) => self.simple_equality(op, left, right),
            (Op::Below, &[left, right]) => self.simple_order(left, right),
            (Op::Sum(factors), _) => self.simple_sum(factors, parts),
            (Op::Natural | Op::Zero, &[number]) => self.simple_sign(op, number),
            (Op::Times, &[left, right]) => self.simple_product(left, right),
            (Op::Quotient, &[left, right]) => self.simple_quotient(left, right),
            (&Op::Is(tag), &[data]) => self.simple_is(tag, data),
            (&Op::Field(tag, at), &[data]) => self.simple_field(tag, at, data, *sort),
            (Op::Append, _) => self.simple_append(parts, *sort),
            (Op::Exists | Op::Total | Op::FlatMap, &[each, list]) => self.simple_loop(op, each, list, *sort),
            (Op::First, &[test, list]) => self.simple_first(test, list, *sort),
            (Op::Nth, &[position, list]) => self.simple_nth(position, list, *sort),
            (Op::Fold, &[step, start, list]) => self.simple_fold(step, start, list),
            (Op::Concatenation, _) => self.simple_concatenation(parts),
            (&Op::Test(test), &[subject, other]) => self.simple_test(test, subject, other),
            (&Op::Library(operation), _) => self.computed(operation, parts, *sort).or_else(|| {
                let Operation::Known(known) = operation else { return None };
                #[cfg(feature = "net")]
                if let Some(simpler) = self.simple_address(known, parts) {
                    return Some(simpler);
                }
                self.simple_collection(known, parts, *sort).or_else(|| self.simple_text(known, parts))
            }),
            (&Op::Succeeds(operation), _) => self.outcome(operation, parts).map(Id::of),
            _ => None,
        }
    }

    fn stored(&mut self, form: Form) -> Id {
        let (id, parts) =
            (Id(self.nodes.len() as u32), form.parts.iter().map(|part| &self.nodes[part.0 as usize]));
        let loose = parts.clone().map(|part| part.loose).max().unwrap_or(0);
        let depth = parts.clone().map(|part| part.depth + 1).max().unwrap_or(0);
        let is_constant = match form.op {
            Op::Truth(_) | Op::Float(_) | Op::Text(_) | Op::Extended(_) | Op::Opaque => true,
            Op::Number(number) => i64::try_from(number).is_ok(),
            Op::Construct(_) | Op::List | Op::Set | Op::Map => parts.clone().all(|part| part.is_constant),
            _ => false,
        };
        let loose = match form.op {
            Op::Bound(index) => index + 1,
            Op::Function(count) => loose.saturating_sub(count),
            _ => loose,
        };
        self.left = self.left.filter(|_| depth < DEEPEST);
        self.known.insert(form.clone(), id);
        self.nodes.push(Node { form, loose, is_constant, depth, origin: self.origin });
        id
    }

    /// Two constants are the same value only if they are one node.
    pub fn is_constant(&self, id: Id) -> bool {
        self.nodes[id.0 as usize].is_constant
    }

    pub fn is_closed(&self, id: Id) -> bool {
        self.loose(id) == 0
    }

    fn loose(&self, id: Id) -> u32 {
        self.nodes[id.0 as usize].loose
    }

    pub fn origin_of(&self, id: Id) -> Span {
        self.nodes[id.0 as usize].origin
    }

    /// The parts of a formula, if it is of this kind.
    pub fn parts_of(&self, op: &Op, id: Id) -> Option<Rc<[Id]>> {
        (self[id].op == *op).then(|| self[id].parts.clone())
    }

    /// Each formula within some others, once, and before its own parts.
    pub fn all_within(&mut self, roots: &[Id]) -> Vec<Id> {
        let (mut found, mut seen) = (Vec::new(), HashSet::default());
        let mut pending: Vec<Id> = roots.iter().rev().copied().collect();
        let mut looks = 0;
        while let Some(id) = pending.pop() {
            looks += 1;
            if seen.insert(id) {
                found.push(id);
                pending.extend(self[id].parts.iter().rev());
            }
        }
        self.spend(looks / 2);
        found
    }
}

impl Index<Id> for Graph {
    type Output = Form;

    fn index(&self, id: Id) -> &Form {
        &self.nodes[id.0 as usize].form
    }
}
