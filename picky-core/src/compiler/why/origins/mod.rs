//! For each element of a List that a rule gives, the value of the input that has put it there.
//!
//! An element keeps its address on its way through Lists and Options, so it is known by that. Each term on the way gives
//! a [`Pool`] of the elements that it can speak for. The reasons of a test then say which value has decided it.

mod decider;
mod loops;
mod pool;

use std::sync::Arc;

use self::pool::{Element, Ground, Origin, Pool, ground};
use super::explain::Explainer;
use super::points::{Choice, Shape};
use super::scope::{At, Definition};
use super::tree::Tree;
use super::{Locations, Probed, Purpose};
use crate::data::input::{Document, Rule};
use crate::runtime::error::Place;
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::library::Traversal;
use crate::runtime::probe::PointId;
use crate::runtime::values::watch::Reach;
use crate::runtime::values::{Kind, Limits, Meter, Value};

/// The terms and elements that are looked at for one run. Those after them have only their own places.
const MOST_WORK: usize = 20_000_000;
/// Terms within terms. The command has the stack for these.
const DEEPEST: usize = 2_000;

struct Tracer<'e, 'h> {
    explainer: Explainer<'e, 'h>,
    locate: &'e dyn Fn(Value) -> Option<Place>,
    work: usize,
    depth: usize,
}

/// What has decided a result, or an element of one.
#[derive(Default)]
pub struct Blame {
    /// That of a value of the input.
    pub place: Option<Place>,
    /// For a Boolean, the test that has looked at that value, in words.
    pub test: Option<String>,
}

impl Rule<'_> {
    /// One for each element of the List or the Set that it gives for a document, or one for a Boolean. There are none if
    /// finding them would pass the limits.
    pub fn blame(&self, document: &Document, limits: Limits) -> Vec<Blame> {
        let Some(probed) = self.program().recipe.probed(Purpose::Program) else { return Vec::new() };
        let (mut machine, mut locations) =
            (Machine::new(&probed.executable.code, no_externs, Meter::new(limits)), Locations::default());
        machine.keep_trail_of(Reach::ELEMENTS, None);
        let Ok(result) = self.apply_marked(document, &mut machine, &mut locations) else { return Vec::new() };
        let trail = machine.take_trail();
        let offset = locations.offsets(&trail.inputs);
        let locate = &|value| document.place_of(offset(value)?);
        machine.heap.meter = Meter::new(limits);
        let blame = machine.heap.without_collecting(|heap| {
            let explainer = Explainer::new(probed, &trail.entries, heap, Some(locate));
            let mut tracer = Tracer { explainer, locate, work: 0, depth: 0 };
            if is_holder(result) { tracer.elements(result) } else { Vec::from_iter(tracer.verdict(probed)) }
        });
        trail.recycle();
        blame
    }
}

fn is_holder(value: Value) -> bool {
    match value.kind() {
        Kind::List | Kind::Appended | Kind::Set => true,
        Kind::Data => value.tag() <= Value::SOME_TAG,
        _ => false,
    }
}

impl Tracer<'_, '_> {
    fn verdict(&mut self, probed: &Arc<Probed>) -> Option<Blame> {
        let body = self.explainer.reader.root().and_then(|root| self.explainer.reader.body(root))?;
        let tree = Tree { probed: probed.clone(), reasons: self.explainer.alone(body), failure: None };
        Some(Blame { place: self.decider_among(&tree.reasons), test: tree.deciding_test() })
    }

    fn elements(&mut self, result: Value) -> Vec<Blame> {
        let root = self.explainer.reader.root();
        let (mut pool, parts) = (self.trace_call(root), self.parts(result));
        let place = |part| self.draw(part, &mut pool).into_iter().find_map(|(_, origin)| Some(origin?.place));
        parts.into_iter().map(place).map(|place| Blame { place, test: None }).collect()
    }

    /// What a List, a Set or an Option holds.
    fn parts(&mut self, mut holder: Value) -> Vec<Value> {
        let heap = &mut *self.explainer.heap;
        match holder.kind() {
            Kind::Set => heap.entries(holder.as_map()).into_iter().flatten().map(|(key, _)| key).collect(),
            Kind::Data => heap.unwrap(holder).into_iter().collect(),
            _ => std::iter::from_fn(|| heap.next(&mut holder).ok().flatten()).collect(),
        }
    }

    /// The value itself, or all that it holds at any depth.
    fn leaves(&mut self, value: Value) -> Vec<Value> {
        let (mut pending, mut leaves) = (vec![value], Vec::new());
        while let Some(value) = pending.pop() {
            self.work += 1;
            if !is_holder(value) {
                leaves.push(value);
            } else if self.work < MOST_WORK {
                pending.extend(self.parts(value).into_iter().rev());
            }
        }
        leaves
    }

    fn origin(&self, leaf: Value, pool: &mut Pool) -> Option<Origin> {
        pool.take(leaf).or_else(|| Some(Origin { ground: Ground::Own, place: (self.locate)(leaf)? }))
    }

    fn draw(&mut self, value: Value, pool: &mut Pool) -> Vec<Element> {
        self.leaves(value).into_iter().map(|leaf| (leaf, self.origin(leaf, pool))).collect()
    }

    fn trace_call(&mut self, function: Option<At>) -> Pool {
        function
            .and_then(|it| self.explainer.reader.body(it))
            .map(|body| self.trace(body))
            .unwrap_or_default()
    }

    fn trace(&mut self, at: At) -> Pool {
        self.work += 1;
        if self.work >= MOST_WORK || self.depth == DEEPEST {
            return Pool::default();
        }
        self.depth += 1;
        let point = &self.explainer.reader.points[at.point];
        let pool = match point.shape {
            Shape::Local(_) | Shape::Global(_) | Shape::Select { .. } => self.trace_name(at),
            Shape::Let => self.trace(at.to(point.last())),
            Shape::Call => {
                let callee = self.explainer.reader.callee(at);
                self.trace_call(callee)
            }
            Shape::Choice(choice) => self.trace_choice(at, choice),
            Shape::Loop { traversal: Some(Traversal::Fold), .. } => self.trace_fold(at),
            Shape::Loop {
                traversal:
                    Some(own @ (Traversal::Map | Traversal::FlatMap | Traversal::Filter | Traversal::Find)),
                ..
            } => self.trace_loop(at, own),
            Shape::Loop { traversal: None, .. } => self.trace_option(at),
            Shape::Library(_) if self.explainer.reader.points.searches.contains_key(&at.point) => {
                self.trace_common(at)
            }
            Shape::Loop { .. }
            | Shape::Library(_)
            | Shape::Build
            | Shape::Field { .. }
            | Shape::Wrapper { .. } => point
                .parts
                .iter()
                .fold(Pool::default(), |pool, &part| pool.join(self.trace_operand(at.to(part)))),
            _ => Pool::default(),
        };
        self.depth -= 1;
        pool
    }

    fn trace_operand(&mut self, at: At) -> Pool {
        if self.explainer.reader.value(at).is_none_or(is_holder) { self.trace(at) } else { Pool::default() }
    }

    fn trace_name(&mut self, at: At) -> Pool {
        let is_built = |value| is_holder(value) && !value.is_empty() && (self.locate)(value).is_none();
        if !self.explainer.reader.value(at).is_some_and(is_built) {
            return Pool::default();
        }
        match self.explainer.reader.definition(at) {
            Some(Definition::Term(term)) => self.trace(term),
            _ => Pool::default(),
        }
    }

    fn trace_choice(&mut self, at: At, choice: Choice) -> Pool {
        let points = self.explainer.reader.points;
        let parts = &points[at.point].parts;
        let (subjects, arms) =
            parts.split_at(parts.partition_point(|&part| points[part].shape != Shape::Arm));
        let mut tried = Vec::new();
        let Some(taken) = self.explainer.reader.arms_reached(at, arms, |arm| tried.push(arm)) else {
            return Pool::default();
        };
        let mut inner = self.trace(at.to(points[arms[taken]].last()));
        // A choice between two words of a message is no reason for the message.
        let Some(value) = self.explainer.reader.value(at).filter(|&value| is_holder(value)) else {
            return inner;
        };
        let mut elements = self.draw(value, &mut inner);
        let is_open = |origin: &Option<Origin>| ground(origin) < Some(Ground::Chosen);
        if elements.iter().any(|(_, origin)| is_open(origin)) {
            let test_of = |&arm: &PointId| Some(points[arm].parts[0]).filter(|_| points[arm].parts.len() > 1);
            let own = test_of(&arms[taken]);
            let mut deciders = own
                .into_iter()
                .chain(subjects.iter().rev().copied())
                .chain(tried.iter().rev().filter_map(test_of));
            if let Some(place) = deciders.find_map(|term| self.decider(at.to(term))) {
                for (_, origin) in elements.iter_mut().filter(|(_, origin)| is_open(origin)) {
                    let is_guarded = origin.is_none() && (choice == Choice::If || own.is_some());
                    let ground = if is_guarded { Ground::Guarded } else { Ground::Chosen };
                    *origin = Some(Origin { ground, place: place.clone() });
                }
            }
        }
        let mut pool = Pool::default();
        pool.add(elements);
        pool
    }
}
