//! The reasons of a rule that was written in another notation. They speak of the parts of the original, whose values are
//! read off the terms that stand for them.

use foldhash::HashMap;

use super::explain::{Explainer, MOST_IN_A_ROW, MOST_NESTING};
use super::points::{Held, Point, Points, Routine, Shape, Yields, turn_of};
use super::scope::At;
use super::tree::{Gap, Remark};
use crate::compiler::rule::{Encoding, Mark, Punctuation, Role, Translation};
use crate::runtime::error::Span;
use crate::runtime::probe::PointId;
use crate::runtime::values::Value;

/// A translation, and where the texts start among the sources.
pub(crate) struct Translated<'t> {
    pub translation: &'t Translation,
    pub punctuation: &'static Punctuation,
    pub helpers: u32,
    pub original: u32,
    pub start: u32,
}

pub(super) struct Original {
    /// The whole is last.
    parts: Vec<Part>,
    punctuation: &'static Punctuation,
    /// That of the rule.
    function: Option<PointId>,
    /// Where the module's own text ends.
    helpers: u32,
}

struct Part {
    /// A point of its own, for its line. No probe names it.
    point: PointId,
    role: Role,
    parts: Vec<usize>,
    marks: Vec<(PointId, Encoding)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Value(Value),
    /// It has this value, but what it stands in needs another type.
    Unfit(Value),
    Failure,
    /// It was not reached, or the run stopped in it, or it is a List that was never built.
    Unknown,
}

impl Fate {
    fn is_to_blame(self) -> bool {
        matches!(self, Self::Unfit(_) | Self::Failure)
    }
}

fn moved(span: Span, by: u32) -> Span {
    Span { start: span.start + by, end: span.end + by }
}

impl Translated<'_> {
    fn telling(&self) -> impl Iterator<Item = &Mark> {
        let Translation { marks, parts, .. } = self.translation;
        marks.iter().filter(|mark| mark.encoding != Encoding::Other && parts[mark.part].role != Role::Literal)
    }

    pub(super) fn marked(&self) -> impl Iterator<Item = Span> {
        self.telling().map(|mark| moved(mark.span, self.start))
    }

    pub(super) fn place_among(&self, points: &mut Points) -> Original {
        // Of the points with one span, the first is the outermost.
        let own = points.ids().rev().filter(|&id| points[id].span.start >= self.start);
        let terms: HashMap<Span, PointId> = own
            .filter(|&id| matches!(points[id].value, Held::Noted | Held::Returned))
            .map(|id| (points[id].span, id))
            .collect();
        let whole = terms.get(&moved(Span { start: 0, end: self.translation.text.len() as u32 }, self.start));
        let (function, mut parts) = (whole.map(|&body| points[body].function), Vec::new());
        for part in &self.translation.parts {
            let point = PointId(points.all.len() as u32);
            let shape = if part.role == Role::Path {
                Shape::Select { field: None, is_secret: false }
            } else {
                Shape::Library(Routine::Plain)
            };
            let span = moved(part.span, self.original);
            points.all.push(Point {
                span,
                shape,
                parts: Vec::new(),
                function: point,
                yields: Yields::Other,
                value: Held::Nowhere,
                is_secret: false,
            });
            parts.push(Part { point, role: part.role, parts: Vec::new(), marks: Vec::new() });
        }
        for (at, part) in
            self.translation.parts.iter().enumerate().filter(|(_, part)| part.role != Role::Literal)
        {
            part.whole.into_iter().for_each(|whole| parts[whole].parts.push(at));
        }
        for (mark, &term) in
            self.telling().filter_map(|mark| Some((mark, terms.get(&moved(mark.span, self.start))?)))
        {
            parts[mark.part].marks.push((term, mark.encoding));
            points[parts[mark.part].point].is_secret |=
                mark.encoding == Encoding::Value && points[term].is_secret;
        }
        // What a secret is compared with, or looked up in, may hold it.
        for part in parts.iter().filter(|part| part.role == Role::Operation) {
            let operands = part.parts.iter().map(|&at| &parts[at]);
            if operands.clone().any(|operand| points[operand.point].is_secret) {
                operands.for_each(|operand| points[operand.point].is_secret = true);
            }
        }
        Original { parts, punctuation: self.punctuation, function, helpers: self.helpers }
    }
}

impl Original {
    pub fn is_rule(&self, function: PointId) -> bool {
        self.function == Some(function)
    }

    pub fn punctuation_of(&self, point: PointId) -> Option<&'static Punctuation> {
        (point >= self.parts[0].point || self.function == Some(point)).then_some(self.punctuation)
    }
}

impl Explainer<'_, '_> {
    pub(super) fn whole(&mut self, original: &Original, body: At) {
        let whole = &original.parts[original.parts.len() - 1];
        let fate = Some(self.fate(whole, body))
            .filter(|&fate| fate != Fate::Unknown || !self.is_failing)
            .unwrap_or(Fate::Failure);
        self.part(original, whole, (body, 0), fate);
    }

    fn fate(&self, part: &Part, scope: At) -> Fate {
        let told = |&(point, encoding): &(PointId, Encoding)| {
            let is_here = self.probed.points[point].function == self.probed.points[scope.point].function;
            let value = self.reader.value(scope.to(point)).filter(|_| is_here)?;
            let is_some = || self.heap.unwrap(value).is_some();
            match encoding {
                Encoding::Value => Some(Fate::Value(value)),
                Encoding::Outcome if value.as_number() < 2 => {
                    Some(Fate::Value(Value::boolean(value.as_boolean())))
                }
                Encoding::Outcome => Some(Fate::Failure),
                Encoding::Success => (!is_some()).then_some(Fate::Failure),
                Encoding::Guard => (!value.as_boolean()).then_some(Fate::Failure),
                Encoding::Presence(if_some) => Some(Fate::Value(Value::boolean(is_some() == if_some))),
                Encoding::Other => None,
            }
        };
        let mut fates = part.marks.iter().filter_map(told);
        match (fates.clone().find(|&fate| fate != Fate::Failure), fates.any(|fate| fate == Fate::Failure)) {
            (Some(Fate::Value(value)), true) => Fate::Unfit(value),
            (_, true) => Fate::Failure,
            (fate, false) => fate.unwrap_or(Fate::Unknown),
        }
    }

    /// The same, for a part that has no value because one inside it has failed.
    fn fate_within(&self, original: &Original, part: &Part, (scope, depth): (At, usize)) -> Fate {
        let has_failed =
            |&at: &usize| self.fate_within(original, &original.parts[at], (scope, depth + 1)).is_to_blame();
        match self.fate(part, scope) {
            Fate::Unknown if depth < MOST_NESTING && part.parts.iter().any(has_failed) => Fate::Failure,
            fate => fate,
        }
    }

    /// A line for a part, with its reasons under it. A chain of conditions gets none, and nor does a part with no value.
    fn part(&mut self, original: &Original, part: &Part, (scope, depth): (At, usize), fate: Fate) {
        if depth >= MOST_NESTING {
            return self.gap(part.point, Gap::Cut);
        }
        let value = match (fate, part.role) {
            (_, Role::Literal) => return,
            (Fate::Unknown, _) | (_, Role::Logic { .. }) => {
                return self.within(original, part, (scope, depth + 1), fate, None);
            }
            (Fate::Value(value) | Fate::Unfit(value), _) => Some(value),
            (Fate::Failure, _) => None,
        };
        // Here a failure may have been absorbed.
        let was_failing = std::mem::replace(&mut self.is_failing, value.is_none());
        let line = self.line(part.point, value, self.probed.points[part.point].is_secret);
        self.under(line, |it| it.within(original, part, (scope, depth + 1), fate, line));
        self.is_failing = was_failing;
    }

    fn within(
        &mut self,
        original: &Original,
        part: &Part,
        place: (At, usize),
        fate: Fate,
        line: Option<usize>,
    ) {
        let inner = part.parts.iter().map(|&at| &original.parts[at]);
        let mut inner: Vec<_> = inner.map(|it| (it, self.fate_within(original, it, place))).collect();
        // An operand may be a Json, which holds its Boolean in a cell.
        let truth = |value: Value| {
            if value.json_kind().is_some() { self.heap.cell(value, 0) } else { value }.as_boolean()
        };
        let decides = |decisive, fate: Fate| matches!(fate, Fate::Value(value) if truth(value) == decisive);
        let failing = inner.iter().position(|it| it.1.is_to_blame()).filter(|_| fate == Fate::Failure);
        let deciding = match part.role {
            // A name that was missing is told by what lacks it.
            Role::Path if fate == Fate::Failure && failing.is_none() => None,
            Role::Path if failing.is_none() => return,
            Role::Logic { decisive } if decides(decisive, fate) => {
                inner.iter().position(|it| decides(decisive, it.1))
            }
            Role::Quantifier { decisive }
                if failing.is_none() && self.deciding_turn(original, part, place, (decisive, line)) =>
            {
                return;
            }
            Role::Operation if self.host_call(original, part, place.0) => return,
            _ => failing,
        };
        if let Some(deciding) = deciding {
            inner = vec![inner[deciding]];
        }
        let left_out = inner.len().saturating_sub(MOST_IN_A_ROW);
        inner.into_iter().take(MOST_IN_A_ROW).for_each(|(it, fate)| self.part(original, it, place, fate));
        if left_out > 0 {
            self.gap(part.point, Gap::More(left_out as u64));
        }
    }

    /// Gives the reasons of a call of the module's, if the part is one.
    fn host_call(&mut self, original: &Original, part: &Part, scope: At) -> bool {
        let points = &self.probed.points;
        let is_public = |&&(point, _): &&(PointId, Encoding)| match points[point].shape {
            Shape::Call => matches!(points[points[point].parts[0]].shape, Shape::Global(global)
                if points.globals[global.0].is_some_and(|function| points[function].span.start < original.helpers)),
            _ => false,
        };
        let call = part.marks.iter().find(is_public).map(|&(point, _)| scope.to(point));
        let call = call.filter(|call| points[call.point].function == points[scope.point].function);
        let call = call.filter(|&call| self.is_failing || self.reader.is_noted(call));
        call.and_then(|call| self.reader.callee(call)).map(|callee| self.call(callee)).is_some()
    }

    /// Gives the reasons of the element that has decided or failed, if there is one.
    fn deciding_turn(
        &mut self,
        original: &Original,
        part: &Part,
        (scope, depth): (At, usize),
        (decisive, line): (bool, Option<usize>),
    ) -> bool {
        let points = &self.probed.points;
        let is_loop = |&&(point, _): &&(PointId, Encoding)| {
            matches!(points[point].shape, Shape::Loop { .. })
                && points[point].function == points[scope.point].function
        };
        let Some(at) = part.marks.iter().find(is_loop).map(|&(point, _)| scope.to(point)) else {
            return false;
        };
        let (answer, is_secret) = (self.reader.value(at), points[turn_of(at.point)].is_secret);
        if answer.is_some_and(|answer| answer.as_number() == i64::from(!decisive)) {
            let tried = self.reader.totals(at).filter(|_| !is_secret);
            tried.into_iter().for_each(|[tried, _]| self.remark(line, Remark::Tried(tried)));
            return false;
        }
        let turn = self.reader.turns(at).find(|&turn| self.reader.applied(at, Some(turn)) == answer);
        let test = part.parts.last().map(|&test| &original.parts[test]);
        let body =
            turn.and_then(|turn| self.reader.application(at, Some(turn))).and_then(|it| self.reader.body(it));
        let place = turn.and_then(|turn| self.reader.places(turn)).filter(|_| !is_secret);
        place.into_iter().for_each(|[_, place]| self.remark(line, Remark::At(place + 1)));
        match body.zip(test) {
            Some((body, test)) => {
                let fate = self.fate_within(original, test, (body, depth));
                self.part(original, test, (body, depth), fate);
            }
            None if answer.is_some() => self.gap(part.point, Gap::Cut),
            None => return false,
        }
        true
    }
}
