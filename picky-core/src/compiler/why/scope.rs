//! Reading a trail beside its program: the value of a term in one call, and where the value of a name came from.

use super::points::{Binder, FunctionKind, Held, Points, Routine, Shape, attempt_of, each_of, turn_of};
use crate::compiler::read::Symbol;
use crate::runtime::code::GlobalId;
use crate::runtime::library::Traversal;
use crate::runtime::probe::PointId;
use crate::runtime::values::Value;
use crate::runtime::values::watch::Entry;

/// A term, in one call of its function.
#[derive(Clone, Copy)]
pub(super) struct At {
    scope: usize,
    pub point: PointId,
}

impl At {
    pub fn to(self, point: PointId) -> Self {
        Self { point, ..self }
    }
}

struct Scope {
    bracket: usize,
    caller: Caller,
}

#[derive(Clone, Copy)]
pub(super) enum Caller {
    Unknown,
    Call(At),
    /// A list function, in a turn of its own loop or of one that it has joined.
    Each(At, Option<Turn>),
}

/// The bracket of a turn.
#[derive(Clone, Copy)]
pub(super) struct Turn(usize);

/// What a name stands for.
pub(super) enum Definition {
    Term(At),
    /// One that was computed before the run.
    Constant(GlobalId),
}

/// A step from a value to a part of it.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Field(Option<Symbol>),
    Element(u64),
    Any,
}

/// How many names and calls one value is followed through.
const MOST_HOPS: usize = 64;

pub(super) struct Reader<'r> {
    pub points: &'r Points,
    entries: &'r [Entry],
    scopes: Vec<Scope>,
    /// The steps from the value that is being followed to the part that is wanted, from the last to the first.
    steps: Vec<Step>,
}

impl<'r> Reader<'r> {
    pub fn new(points: &'r Points, entries: &'r [Entry]) -> Self {
        Self { points, entries, scopes: Vec::with_capacity(32), steps: Vec::new() }
    }

    fn between(&self, start: usize, end: usize) -> impl Iterator<Item = usize> + use<'r> {
        let entries = self.entries;
        let within = move |at: usize| Some(at).filter(|&at| at < end);
        std::iter::successors(within(start), move |&at| within(at + entries[at].size.max(1) as usize))
    }

    fn inside(&self, bracket: usize) -> impl Iterator<Item = usize> + use<'r> {
        self.between(bracket + 1, bracket + self.entries[bracket].size as usize)
    }

    /// The note of a point in a bracket, and the entry before it.
    fn note(&self, bracket: usize, point: PointId) -> Option<(usize, usize)> {
        let (mut before, mut at, end) = (bracket, bracket + 1, bracket + self.entries[bracket].size as usize);
        while let Some(entry) = self.entries[..end].get(at) {
            if entry.point == point && entry.size == 0 {
                return Some((at, before));
            }
            (before, at) = (at, at + entry.size.max(1) as usize);
        }
        None
    }

    fn bracket(&self, at: At) -> usize {
        self.scopes[at.scope].bracket
    }

    /// What tells one evaluation of a term from every other.
    pub fn identity(&self, at: At) -> (usize, PointId) {
        (self.bracket(at), at.point)
    }

    pub fn is_noted(&self, at: At) -> bool {
        self.note(self.bracket(at), at.point).is_some()
    }

    /// Each of some arms whose test was begun, and the place among them of the one that was taken.
    pub fn arms_reached(
        &self,
        at: At,
        arms: &[PointId],
        mut attempted: impl FnMut(PointId),
    ) -> Option<usize> {
        let notes = self
            .inside(self.bracket(at))
            .map(|entry| self.entries[entry].point)
            .filter(|point| (arms[0]..=attempt_of(arms[arms.len() - 1])).contains(point));
        for point in notes {
            match (self.points[point].shape, arms.partition_point(|&arm| arm <= point) - 1) {
                (Shape::Arm, place) if arms[place] == point => return Some(place),
                (Shape::Attempt, place) if attempt_of(arms[place]) == point => attempted(arms[place]),
                _ => {}
            }
        }
        None
    }

    /// `None` if it has not been reached, has failed, or is a List that was never built.
    pub fn value(&self, mut at: At) -> Option<Value> {
        let entry = loop {
            match self.points[at.point].value {
                Held::Nowhere => return None,
                Held::Noted => break self.note(self.bracket(at), at.point)?.0,
                Held::By(form) => at.point = form,
                Held::Returned => break self.bracket(at),
            }
        };
        Some(self.entries[entry].value).filter(|value| !value.is_unset())
    }

    /// The function of a bracket, if it is that of a call.
    fn enter(&mut self, bracket: usize, caller: Caller) -> Option<At> {
        let Entry { point, size: 1.., .. } = self.entries[bracket] else { return None };
        let Shape::Function { kind, .. } = self.points[point].shape else { return None };
        if kind == FunctionKind::Constant && !matches!(caller, Caller::Unknown) {
            return None;
        }
        let at = At { scope: self.scopes.len(), point };
        self.scopes.push(Scope { bracket, caller });
        self.scopes[at.scope].caller = if self.dropped_before(at) > 0 { Caller::Unknown } else { caller };
        Some(at)
    }

    /// The last call that the run made from outside.
    pub fn root(&mut self) -> Option<At> {
        self.enter(self.between(0, self.entries.len()).last()?, Caller::Unknown)
    }

    pub fn result(&self, function: At) -> Option<Value> {
        Some(self.entries[self.bracket(function)].value).filter(|value| !value.is_unset())
    }

    /// The body of a call, unless its entries have been pruned.
    pub fn body(&self, function: At) -> Option<At> {
        let is_pruned = self.entries[self.bracket(function)].size == 1 && self.result(function).is_some();
        let body = &self.points[self.points[function.point].last()];
        let needs_entries = || {
            matches!(body.shape, Shape::Choice(_) | Shape::Call)
                || body.parts.iter().any(|&part| self.points[part].value != Held::Nowhere)
        };
        (!is_pruned || !needs_entries()).then(|| function.to(self.points[function.point].last()))
    }

    /// How many tail calls before this one are left out.
    pub fn dropped_before(&self, function: At) -> u64 {
        let first = self.inside(self.bracket(function)).next().map(|at| self.entries[at]);
        first
            .filter(|it| (it.point, it.size) == (function.point, 0))
            .map_or(0, |it| it.value.as_number() as u64)
    }

    /// The call that has a note in a bracket, or else the one that the run has failed in.
    fn callee_in(&mut self, bracket: usize, point: PointId, caller: Caller) -> Option<At> {
        let callee = match self.note(bracket, point) {
            Some((note, _)) if self.entries[note].value.is_unset() => {
                self.inside(bracket).find(|&at| at > note)?
            }
            Some((_, before)) => Some(before).filter(|&before| before != bracket)?,
            None => self
                .inside(bracket)
                .filter(|&at| self.entries[at].size > 0)
                .last()
                .filter(|&at| self.entries[at].value.is_unset())?,
        };
        self.enter(callee, caller)
    }

    pub fn callee(&mut self, call: At) -> Option<At> {
        self.callee_in(self.bracket(call), call.point, Caller::Call(call))
    }

    /// The calls that the run has failed in, from this one on.
    pub fn failing_calls(&self, function: At) -> Vec<usize> {
        let last = |&bracket: &usize| {
            let last = self.inside(bracket).filter(|&at| self.entries[at].size > 0).last()?;
            let is_open = self.entries[last].value.is_unset()
                || self.points[self.entries[last].point].shape == Shape::Turn;
            is_open.then_some(last)
        };
        let brackets = std::iter::successors(Some(self.bracket(function)), last);
        brackets.filter(|&bracket| self.entries[bracket].value.is_unset()).collect()
    }

    pub fn jump_to(&mut self, bracket: usize) -> Option<At> {
        self.enter(bracket, Caller::Unknown)
    }

    /// The turns of a loop that the trail has kept.
    pub fn turns(&self, traversal: At) -> impl Iterator<Item = Turn> + use<'r> {
        let (entries, point) = (self.entries, turn_of(traversal.point));
        self.inside(self.bracket(traversal))
            .filter(move |&at| entries[at].point == point && entries[at].size > 0)
            .map(Turn)
    }

    fn counts(&self, bracket: usize, point: PointId) -> Option<[u64; 2]> {
        let (at, _) = self.note(bracket, point)?;
        Some([at, at + 1].map(|at| self.entries[at].value.as_number() as u64))
    }

    /// How many elements a loop has tried and how many of those matter, if it has ended.
    pub fn totals(&self, traversal: At) -> Option<[u64; 2]> {
        self.counts(self.bracket(traversal), turn_of(traversal.point))
    }

    /// The place of a turn's element in the source and among those that were tried, unless it has been pruned.
    pub fn places(&self, Turn(bracket): Turn) -> Option<[u64; 2]> {
        self.counts(bracket, self.entries[bracket].point)
    }

    pub fn element(&self, Turn(bracket): Turn) -> Value {
        self.entries[bracket].value
    }

    /// What the function of a list function gave in a turn.
    pub fn applied(&self, stage: At, turn: Option<Turn>) -> Option<Value> {
        let (at, _) = self.note(turn.map_or(self.bracket(stage), |turn| turn.0), each_of(stage.point))?;
        Some(self.entries[at].value)
    }

    /// That call.
    pub fn application(&mut self, stage: At, turn: Option<Turn>) -> Option<At> {
        self.callee_in(
            turn.map_or(self.bracket(stage), |turn| turn.0),
            each_of(stage.point),
            Caller::Each(stage, turn),
        )
    }

    /// The List of a list function, and whether it is a `map` or a `filter` that has joined the same loop.
    pub fn source(&self, stage: At) -> (At, Option<Traversal>) {
        let list = stage.to(self.points.source(stage.point));
        match self.points[list.point].shape {
            Shape::Loop { traversal: Some(own @ (Traversal::Map | Traversal::Filter)), .. }
                if self.totals(list).is_none() =>
            {
                (list, Some(own))
            }
            _ => (list, None),
        }
    }

    /// The nearest call of a function, among those that have led here.
    fn enclosing(&self, mut at: At, function: PointId) -> Option<At> {
        while self.entries[self.bracket(at)].point != function {
            let (Caller::Call(caller) | Caller::Each(caller, _)) = self.scopes[at.scope].caller else {
                return None;
            };
            at = caller;
        }
        Some(at)
    }

    /// The term whose value, or a part of it, a local has.
    fn bound(&mut self, at: At, binder: Binder, steps: &mut Vec<Step>) -> Option<At> {
        let (Binder::Value(point)
        | Binder::Part { of: point, .. }
        | Binder::Parameter { function: point, .. }) = binder;
        if matches!((binder, self.points[point].shape), (Binder::Value(_), Shape::Function { .. })) {
            return None;
        }
        let home = self.enclosing(at, self.points[point].function)?;
        let is_recursive =
            |function| matches!(self.points[function].shape, Shape::Function { is_recursive: true, .. });
        let whole = match (binder, self.scopes[home.scope].caller) {
            (Binder::Value(_), _) => home.to(point),
            (Binder::Part { .. }, _) => {
                steps.push(Step::Any);
                return Some(home.to(point));
            }
            // The line above has said what each round hands to the next.
            (Binder::Parameter { .. }, Caller::Call(call))
                if is_recursive(point) && is_recursive(self.points[call.point].function) =>
            {
                return None;
            }
            (Binder::Parameter { index, .. }, Caller::Call(call)) => {
                call.to(self.points[call.point].parts[1 + index])
            }
            (Binder::Parameter { index, .. }, Caller::Each(stage, turn)) => {
                let is_fold = matches!(
                    self.points[stage.point].shape,
                    Shape::Loop { traversal: Some(Traversal::Fold), .. }
                );
                return if index == usize::from(is_fold) { self.given(stage, turn, steps) } else { None };
            }
            (_, Caller::Unknown) => return None,
        };
        // A closure may have been made by another call than the nearest.
        if home.scope == at.scope {
            return Some(whole);
        }
        self.value(whole).zip(self.value(at)).is_none_or(|(own, seen)| own == seen).then_some(whole)
    }

    /// The term that gave a list function the element of a turn.
    fn given(&mut self, mut stage: At, turn: Option<Turn>, steps: &mut Vec<Step>) -> Option<At> {
        loop {
            match (self.source(stage), turn) {
                ((list, Some(Traversal::Map)), Some(_)) => {
                    return self.application(list, turn).and_then(|it| self.body(it));
                }
                ((list, Some(_)), Some(_)) => stage = list,
                ((list, _), _) => {
                    steps.push(
                        turn.and_then(|turn| self.places(turn))
                            .map_or(Step::Any, |[place, _]| Step::Element(place)),
                    );
                    return Some(list);
                }
            }
        }
    }

    /// The turn in which a `map` or a `filter` gave an element of its result.
    pub fn turn_for(&self, list: At, place: u64) -> Option<(Traversal, Turn)> {
        let Shape::Loop { traversal: Some(own @ (Traversal::Map | Traversal::Filter)), .. } =
            self.points[list.point].shape
        else {
            return None;
        };
        Some((own, self.turns(list).nth(place.try_into().ok()?)?))
    }

    /// The List that gave an `append` or a `flat-map` an element, and the element's place there.
    fn piece(&mut self, list: At, mut place: u64) -> Option<(At, u64)> {
        let mut holds = |piece: Option<Value>| {
            piece.is_some_and(|piece| {
                place.checked_sub(piece.len() as u64).inspect(|&later| place = later).is_none()
            })
        };
        let piece = if self.points[list.point].shape == Shape::Library(Routine::Append) {
            self.points[list.point]
                .parts
                .iter()
                .map(|&part| list.to(part))
                .find(|&part| holds(self.value(part)))?
        } else {
            let turn = self.turns(list).find(|&turn| holds(self.applied(list, Some(turn))))?;
            self.application(list, Some(turn)).and_then(|callee| self.body(callee))?
        };
        Some((piece, place))
    }

    /// What has computed the value of a name or a field, unless that is an argument or is written out.
    pub fn definition(&mut self, at: At) -> Option<Definition> {
        self.follow_to(at, None)
    }

    /// The term that has built a List, through any names and calls.
    pub fn builder(&mut self, list: At) -> Option<At> {
        if let Definition::Term(at) = self.follow_to(list, Some(Step::Any))? { Some(at) } else { None }
    }

    fn follow_to(&mut self, at: At, part: Option<Step>) -> Option<Definition> {
        let mut steps = std::mem::take(&mut self.steps);
        steps.clear();
        steps.extend(part);
        let definition = self.follow(at, &mut steps);
        self.steps = steps;
        definition
    }

    fn follow(&mut self, mut at: At, steps: &mut Vec<Step>) -> Option<Definition> {
        let points = self.points;
        for _ in 0..MOST_HOPS {
            let point = &points[at.point];
            at = match (point.shape, steps.last().copied()) {
                (Shape::Literal | Shape::Function { .. }, _) => return None,
                (Shape::Local(binder), _) => self.bound(at, binder, steps)?,
                (Shape::Global(global), _) => {
                    let own = points.globals[global.0].filter(|&it| {
                        matches!(points[it].shape, Shape::Function { kind: FunctionKind::Constant, .. })
                    })?;
                    let Some(bracket) = self.entries.iter().position(|it| it.point == own && it.size > 0)
                    else {
                        return Some(Definition::Constant(global));
                    };
                    self.jump_to(bracket).and_then(|it| self.body(it))?
                }
                (Shape::Select { field, .. }, _) => {
                    steps.push(Step::Field(field));
                    at.to(point.last())
                }
                (Shape::Let, Some(_)) => at.to(point.last()),
                (Shape::Call, step) if step.is_some() || points.is_default(at.point) => {
                    match self.callee(at).and_then(|callee| self.body(callee)) {
                        Some(body) => body,
                        None if points.is_default(at.point) => return None,
                        None => break,
                    }
                }
                (Shape::Build, Some(Step::Field(wanted @ Some(_)))) => {
                    let is_it = |&&part: &&PointId| matches!(points[part].shape, Shape::Field { name, .. } if name == wanted);
                    match (
                        point.parts.iter().find(is_it).map(|&field| &points[field]),
                        points[point.parts[0]].shape,
                    ) {
                        (Some(field), _) if matches!(field.shape, Shape::Field { is_secret: true, .. }) => {
                            return None;
                        }
                        (Some(field), _) => steps.pop().map(|_| at.to(field.last()))?,
                        (None, Shape::Field { .. }) => break,
                        (None, _) => at.to(point.parts[0]),
                    }
                }
                (Shape::Library(Routine::List), Some(Step::Element(place))) => {
                    steps.pop().map(|_| at.to(point.parts[place as usize]))?
                }
                (
                    Shape::Library(Routine::Append) | Shape::Loop { traversal: Some(Traversal::FlatMap), .. },
                    Some(Step::Element(place)),
                ) => {
                    let Some((piece, place)) = self.piece(at, place) else { break };
                    steps.pop();
                    steps.push(Step::Element(place));
                    piece
                }
                (Shape::Loop { .. }, Some(Step::Element(place))) => {
                    let Some((traversal, turn)) = self.turn_for(at, place) else { break };
                    steps.pop();
                    match traversal {
                        Traversal::Map => self.application(at, Some(turn)).and_then(|it| self.body(it))?,
                        _ => self.given(at, Some(turn), steps)?,
                    }
                }
                _ => break,
            };
        }
        Some(Definition::Term(at))
    }
}
