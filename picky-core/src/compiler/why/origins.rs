//! For each element of a List that a rule gives, the value of the input that has put it there.
//!
//! An element keeps its address on its way through Lists and Options, so it is known by that. Each term on the way gives
//! a [`Pool`] of the elements that it can speak for. The reasons of a test then say which value has decided it.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::explain::Explainer;
use super::points::{Choice, Shape};
use super::scope::{At, Definition, Turn};
use super::{Locations, Purpose};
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

/// How well a place explains an element, from worst to best.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Ground {
    /// It is that of the element, or of the one that it was made from.
    Own,
    /// The element is in the branch that was taken, which may be only a step on its way.
    Chosen,
    /// The element has passed a `filter`.
    Sieved,
    /// The element was made because of a test, so a later `filter` can only excuse it.
    Guarded,
}

#[derive(Clone)]
struct Origin {
    ground: Ground,
    place: Place,
}

type Element = (Value, Option<Origin>);

fn ground(origin: &Option<Origin>) -> Option<Ground> {
    origin.as_ref().map(|origin| origin.ground)
}

/// One constant may be an element many times, each for a reason of its own.
#[derive(Default)]
struct Pool(HashMap<Value, VecDeque<Origin>>);

impl Pool {
    fn add(&mut self, elements: impl IntoIterator<Item = Element>) {
        for (value, origin) in elements {
            origin.into_iter().for_each(|origin| self.0.entry(value).or_default().push_back(origin));
        }
    }

    fn join(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(value, origins)| self.0.entry(value).or_default().extend(origins));
        self
    }

    fn take(&mut self, value: Value) -> Option<Origin> {
        let origins = self.0.get_mut(&value)?;
        if origins.len() > 1 { origins.pop_front() } else { origins.front().cloned() }
    }
}

struct Tracer<'e, 'h> {
    explainer: Explainer<'e, 'h>,
    locate: &'e dyn Fn(Value) -> Option<Place>,
    work: usize,
    depth: usize,
}

impl Rule<'_> {
    /// The place for each element of the List or the Set that it gives for a document. There may be fewer than elements.
    pub fn origins(&self, document: &Document, limits: Limits) -> Vec<Option<Place>> {
        let Some(probed) = self.program.recipe.probed(Purpose::Program) else { return Vec::new() };
        let (mut machine, mut locations) =
            (Machine::new(&probed.executable.code, no_externs, Meter::new(limits)), Locations::default());
        machine.keep_trail_of(Reach::ELEMENTS, None);
        let Ok(result) = self.apply_marked(document, &mut machine, &mut locations) else { return Vec::new() };
        let trail = machine.take_trail();
        let offset = locations.offsets(&trail.inputs);
        let locate = &|value| document.place_of(offset(value)?);
        machine.heap.meter = Meter::new(limits);
        let places = machine.heap.without_collecting(|heap| {
            let explainer = Explainer::new(probed, &trail.entries, heap, Some(locate));
            Tracer { explainer, locate, work: 0, depth: 0 }.places(result)
        });
        trail.recycle();
        places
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
    fn places(&mut self, result: Value) -> Vec<Option<Place>> {
        let root = self.explainer.reader.root();
        let (mut pool, parts) = (self.trace_call(root), self.parts(result));
        let place = |part| self.draw(part, &mut pool).into_iter().find_map(|(_, origin)| Some(origin?.place));
        parts.into_iter().map(place).collect()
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

    /// The place of the input's value that has decided a term.
    fn decider(&mut self, at: At) -> Option<Place> {
        let points = self.explainer.reader.points;
        let reasons = self.explainer.alone(at);
        self.work += 10 * reasons.nodes.len();
        reasons.nodes[reasons.way_to_input(points)?[0]].input.as_deref().cloned()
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

    /// The turns of a loop, each through the `map`s and `filter`s that have joined it.
    fn trace_loop(&mut self, at: At, own: Traversal) -> Pool {
        let mut stages = vec![(at, own)];
        let mut source = loop {
            match self.explainer.reader.source(stages[stages.len() - 1].0) {
                (list, Some(traversal)) => stages.push((list, traversal)),
                (list, None) => break self.trace(list),
            }
        };
        let mut pool = Pool::default();
        for turn in self.explainer.reader.turns(at) {
            let mut elements = self.draw(self.explainer.reader.element(turn), &mut source);
            for &(stage, traversal) in stages.iter().rev() {
                match traversal {
                    Traversal::Filter | Traversal::Find => self.sieve(stage, turn, &mut elements),
                    _ => elements = self.transform(stage, Some(turn), elements),
                }
            }
            pool.add(elements);
        }
        pool
    }

    fn trace_option(&mut self, at: At) -> Pool {
        let (source, _) = self.explainer.reader.source(at);
        let mut pool = self.trace(source);
        let given =
            self.explainer.reader.value(source).map(|it| self.draw(it, &mut pool)).unwrap_or_default();
        let mut pool = Pool::default();
        pool.add(self.transform(at, None, given));
        pool
    }

    /// Each turn speaks for the elements that it has added.
    fn trace_fold(&mut self, at: At) -> Pool {
        let start = at.to(self.explainer.reader.points[at.point].parts[1]);
        let (mut pool, mut before) = (self.trace_operand(start), self.explainer.reader.value(start));
        for turn in self.explainer.reader.turns(at) {
            let after = self.explainer.reader.applied(at, Some(turn)).filter(|&after| is_holder(after));
            if after.is_some() && after != before {
                let mut had: HashMap<Value, usize> = HashMap::default();
                before
                    .into_iter()
                    .flat_map(|it| self.leaves(it))
                    .for_each(|leaf| *had.entry(leaf).or_default() += 1);
                let given = self.draw(self.explainer.reader.element(turn), &mut Pool::default());
                let mut added = self.transform(at, Some(turn), given);
                added.retain(|(leaf, _)| {
                    had.get_mut(leaf).filter(|count| **count > 0).map(|count| *count -= 1).is_none()
                });
                pool.add(added);
            }
            before = after;
        }
        pool
    }

    fn sieve(&mut self, stage: At, turn: Turn, elements: &mut [Element]) {
        let is_open = |origin: &Option<Origin>| ground(origin) < Some(Ground::Guarded);
        if self.work >= MOST_WORK || !elements.iter().any(|(_, origin)| is_open(origin)) {
            return;
        }
        let test = self
            .explainer
            .reader
            .application(stage, Some(turn))
            .and_then(|it| self.explainer.reader.body(it));
        if let Some(place) = test.and_then(|test| self.decider(test)) {
            for (_, origin) in elements.iter_mut().filter(|(_, origin)| is_open(origin)) {
                *origin = Some(Origin { ground: Ground::Sieved, place: place.clone() });
            }
        }
    }

    /// What a loop's function has made of `given`. It takes over their origin, unless it has a test of its own.
    fn transform(&mut self, stage: At, turn: Option<Turn>, given: Vec<Element>) -> Vec<Element> {
        let Some(value) = self.explainer.reader.applied(stage, turn) else { return Vec::new() };
        let best = |best: Option<Origin>, (_, next): Element| {
            if ground(&next) > ground(&best) { next } else { best }
        };
        let (lead, function) =
            (given.into_iter().fold(None, best), self.explainer.reader.application(stage, turn));
        let mut inner = self.trace_call(function);
        let mut elements = self.draw(value, &mut inner);
        for (_, origin) in &mut elements {
            if ground(origin) < Some(Ground::Chosen) && ground(origin) < ground(&lead) {
                origin.clone_from(&lead);
            }
        }
        elements
    }
}
