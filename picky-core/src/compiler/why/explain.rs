//! The reasons of each form: only what decided.

use super::Probed;
use super::points::{Choice, FunctionKind, Held, Routine, Shape, Yields, each_of, turn_of};
use super::scope::{At, Definition, Reader, Turn};
use super::show::show;
use super::tree::{Gap, Node, Reasons, Remark, Shown};
use crate::runtime::error::Place;
use crate::runtime::library::Traversal;
use crate::runtime::probe::PointId;
use crate::runtime::values::watch::Entry;
use crate::runtime::values::{Heap, Value};

const MOST_NODES: usize = 200;
const DEEPEST: u16 = 24;
const DEEPEST_RECURSION: usize = 6;
/// How many of a form's operands or elements are shown.
const MOST_IN_A_ROW: usize = 12;
const MOST_FAILED_TESTS: usize = 8;
/// Terms within terms, with those that have no line of their own. This runs on the caller's stack.
const MOST_NESTING: usize = 80;
/// The way to a failure has this many of its first calls, and as many of its last.
const ENDS_OF_THE_WAY: usize = 3;

/// Where a value stands in an input, if it does.
pub(super) type Locate<'l> = &'l dyn Fn(Value) -> Option<Place>;

struct Explainer<'e, 'h> {
    probed: &'e Probed,
    reader: Reader<'e>,
    heap: &'e mut Heap<'h>,
    locate: Option<Locate<'e>>,
    out: Reasons,
    depth: u16,
    nesting: usize,
    /// The calls of recursive functions around the current line.
    recursion: usize,
    failing_calls: usize,
    /// The definitions whose reasons have been given.
    given: Vec<(usize, PointId)>,
}

/// The reasons of the last call that a run made from outside.
pub(super) fn explain<'e>(
    probed: &'e Probed,
    entries: &'e [Entry],
    heap: &'e mut Heap<'_>,
    locate: Option<Locate<'e>>,
) -> Reasons {
    let (reader, out) = (Reader::new(&probed.points, entries), Reasons::roomy());
    let mut explainer = Explainer {
        probed,
        reader,
        heap,
        locate,
        out,
        depth: 0,
        nesting: 0,
        recursion: 0,
        failing_calls: 0,
        given: Vec::new(),
    };
    explainer.reader.root().into_iter().for_each(|root| explainer.root(root));
    explainer.out
}

impl<'e> Explainer<'e, '_> {
    fn shape(&self, at: At) -> Shape {
        self.probed.points[at.point].shape
    }

    fn parts(&self, at: At) -> &'e [PointId] {
        &self.probed.points[at.point].parts
    }

    fn is_secret(&self, point: PointId) -> bool {
        self.probed.points[point].is_secret
    }

    fn has_failed(&self, at: At) -> bool {
        self.probed.points[at.point].value != Held::Nowhere && self.reader.value(at).is_none()
    }

    fn root(&mut self, function: At) {
        match (self.shape(function), self.reader.body(function)) {
            (Shape::Function { kind: FunctionKind::Expression, .. }, Some(body)) => self.node(body),
            _ => {
                let body = self.probed.points[function.point].last();
                let line = self.line(function.point, self.reader.result(function), self.is_secret(body));
                self.under(line, |it| it.call(function));
            }
        }
    }

    /// Adds a line, and gives its place. There is none once the tree is full.
    fn line(&mut self, point: PointId, value: Option<Value>, is_secret: bool) -> Option<usize> {
        if value.is_some() && (self.out.nodes.len() >= MOST_NODES || self.depth > DEEPEST) {
            self.gap(point, Gap::Cut);
            return None;
        }
        let shown = match value {
            None => Shown::Failure,
            Some(_) if is_secret => Shown::Secret,
            Some(value) => Shown::Value(show(value, self.heap, &mut self.out.text)),
        };
        let input = value.zip(self.locate).and_then(|(value, locate)| locate(value)).map(Box::new);
        self.out.nodes.push(Node { point, depth: self.depth, shown, remark: None, input });
        Some(self.out.nodes.len() - 1)
    }

    fn gap(&mut self, point: PointId, gap: Gap) {
        // One cut speaks for all that would have followed it.
        if !self.out.nodes.last().is_some_and(|last| last.shown == Shown::Gap(Gap::Cut) && gap == Gap::Cut) {
            self.out.nodes.push(Node {
                point,
                depth: self.depth,
                shown: Shown::Gap(gap),
                remark: None,
                input: None,
            });
        }
    }

    fn under(&mut self, line: Option<usize>, reasons: impl FnOnce(&mut Self)) {
        if line.is_some() {
            self.depth += 1;
            reasons(self);
            self.depth -= 1;
        }
    }

    fn remark(&mut self, line: Option<usize>, remark: Remark) {
        line.into_iter().for_each(|line| self.out.nodes[line].remark = Some(remark));
    }

    fn leaf(&mut self, at: At) -> Option<usize> {
        let line = self.line(at.point, self.reader.value(at), self.is_secret(at.point));
        // A field that an input leaves out has the place of what lacks it.
        let mut part = at;
        while let (Some(line), Some(locate), Shape::Select { .. }) = (line, self.locate, self.shape(part))
            && self.out.nodes[line].input.is_none()
        {
            part = part.to(self.parts(part)[0]);
            self.out.nodes[line].input = self.reader.value(part).and_then(locate).map(Box::new);
        }
        line
    }

    /// A line for a term, with its reasons under it.
    fn node(&mut self, at: At) {
        if let Shape::Wrapper { .. } = self.shape(at) {
            return self.operands(at, self.parts(at));
        }
        if self.probed.points.is_default(at.point) { return self.reasons(at, None); }
let line = self.leaf(at);
        self.under(line, |it| it.reasons(at, line));
    }

    /// The same, but a form that only hands on the value of one of its parts gets no line.
    fn through(&mut self, at: At) {
        match self.shape(at) {
            Shape::Let | Shape::Logic { .. } | Shape::Choice(_) => self.reasons(at, None),
            _ => self.node(at),
        }
    }

    fn reasons(&mut self, at: At, line: Option<usize>) {
        if self.nesting >= MOST_NESTING || self.out.nodes.len() > MOST_NODES && !self.has_failed(at) {
            return self.gap(at.point, Gap::Cut);
        }
        self.nesting += 1;
        let parts = self.parts(at);
        match self.shape(at) {
            Shape::Local(_) | Shape::Global(_) | Shape::Select { .. } => self.path(at),
            Shape::Call => match self.reader.callee(at) {
                Some(callee) => self.call(callee),
                None => self.operands(at, parts),
            },
            Shape::Library(routine) => self.library(at, routine),
            Shape::Build | Shape::Wrapper { .. } => self.operands(at, parts),
            Shape::Let => {
                let failed = parts.iter().find(|&&part| self.has_failed(at.to(part)));
                self.through(at.to(*failed.unwrap_or(&parts[parts.len() - 1])));
            }
            Shape::Logic { decisive } => self.logic(at, decisive),
            Shape::Choice(choice) => self.choice(at, choice),
            Shape::Loop { traversal: Some(traversal), .. } => self.traversal(at, traversal, line),
            Shape::Loop { traversal: None, .. } => match self.reader.application(at, None) {
                Some(callee) => self.call(callee),
                None => self.operands(at, parts),
            },
            Shape::Literal
            | Shape::Function { .. }
            | Shape::Field { .. }
            | Shape::Arm
            | Shape::Each
            | Shape::Turn => {}
        }
        self.nesting -= 1;
    }

    fn call(&mut self, mut function: At) {
        let mut left_out = self.reader.dropped_before(function);
        if self.reader.result(function).is_none() {
            self.failing_calls += 1;
            let calls = if self.failing_calls == ENDS_OF_THE_WAY + 1 {
                self.reader.failing_calls(function)
            } else {
                Vec::new()
            };
            if let Some(skipped @ 1..) = calls.len().checked_sub(ENDS_OF_THE_WAY) {
                (function, left_out) =
                    (self.reader.jump_to(calls[skipped]).unwrap_or(function), left_out + skipped as u64);
            }
        }
        if left_out > 0 {
            self.gap(function.point, Gap::Calls(left_out));
        }
        let is_recursive = matches!(self.shape(function), Shape::Function { is_recursive: true, .. });
        self.recursion += usize::from(is_recursive);
        match self
            .reader
            .body(function)
            .filter(|&body| self.recursion <= DEEPEST_RECURSION || self.has_failed(body))
        {
            Some(body) => self.through(body),
            None => self.gap(function.point, Gap::Cut),
        }
        self.recursion -= usize::from(is_recursive);
    }

    fn path(&mut self, at: At) {
        let receiver = self.parts(at).first().map(|&receiver| at.to(receiver));
        if let Some(receiver) = receiver.filter(|_| self.has_failed(at)) {
            return self.operands(at, &[receiver.point]);
        }
        let is_new = |it: &mut Self, identity| {
            !it.given.contains(&identity) && {
                it.given.push(identity);
                true
            }
        };
        match self.reader.definition(at) {
            // A List that was never built has no value.
            Some(Definition::Term(term))
                if !self.has_failed(term) && is_new(self, self.reader.identity(term)) =>
            {
                self.through(term)
            }
            Some(Definition::Constant(global)) if is_new(self, (usize::MAX, PointId(global.0 as u32))) => {
                let room = MOST_NODES.saturating_sub(self.out.nodes.len());
                if self
                    .probed
                    .constants
                    .get(&global)
                    .is_some_and(|own| !self.out.graft(own, self.depth, room))
                {
                    self.gap(at.point, Gap::Cut);
                }
            }
            _ => {}
        }
    }

    /// Shows some of a row of terms, and says how many more there are.
    fn row(&mut self, at: At, parts: &[PointId], show: impl Fn(&mut Self, At)) {
        let (shown, rest) = parts.split_at(parts.len().min(MOST_IN_A_ROW));
        shown.iter().for_each(|&part| show(self, at.to(part)));
        if let Some((&last, others)) = rest.split_last() {
            // The last may be the one that failed.
            if !others.is_empty() {
                self.gap(at.point, Gap::More(others.len() as u64));
            }
            show(self, at.to(last));
        }
    }

    /// Those that are computed, up to one that has failed.
    fn operands(&mut self, at: At, parts: &[PointId]) {
        let (points, mut shown) = (&self.probed.points, Vec::new());
        let has_failed = self.has_failed(at);
        for &part in parts {
            let (part, is_sealed) = match points[part].shape {
                Shape::Field { is_secret, .. } => (points[part].last(), is_secret),
                _ => (part, false),
            };
            if has_failed && self.has_failed(at.to(part)) {
                shown.push(part);
                break;
            }
            let text = |point: PointId| self.probed.places.sources.text(points[point].span);
            let is_repeated = || {
                points[part].is_path() && shown.iter().take(MOST_IN_A_ROW).any(|&it| text(it) == text(part))
            };
            let is_computed = points[part].value != Held::Nowhere && points[part].shape != Shape::Literal && !points.is_default(part);
            if is_computed && points[part].yields != Yields::Function && !is_sealed && !is_repeated() {
                shown.push(part);
            }
        }
        self.row(at, &shown, Self::node);
    }

    fn library(&mut self, at: At, routine: Routine) {
        let (parts, Some(value)) = (self.parts(at), self.reader.value(at)) else {
            return self.operands(at, self.parts(at));
        };
        let is_sealed = match routine {
            Routine::Not => {
                let operand = at.to(parts[0]);
                return match self.shape(operand) {
                    Shape::Library(_) | Shape::Call | Shape::Logic { .. } => self.reasons(operand, None),
                    _ => self.operands(at, parts),
                };
            }
            Routine::Append if !value.is_empty() => {
                let has_elements =
                    |&part: &PointId| self.reader.value(at.to(part)).is_some_and(|list| !list.is_empty());
                return self.operands(at, &parts.iter().copied().filter(has_elements).collect::<Vec<_>>());
            }
            // What equals a secret is one.
            Routine::Equality(if_equal) => {
                value.as_boolean() == if_equal && parts.iter().any(|&part| self.is_secret(part))
            }
            routine => routine == Routine::Concealing,
        };
        if !is_sealed {
            return self.operands(at, parts);
        }
        for &part in parts {
            self.reader
                .value(at.to(part))
                .into_iter()
                .for_each(|value| _ = self.line(part, Some(value), true));
        }
    }

    fn logic(&mut self, at: At, decisive: bool) {
        let parts = self.parts(at);
        let value = self.reader.value(at).map(Value::as_boolean);
        if value == Some(!decisive) {
            return self.row(at, parts, Self::through);
        }
        // Those that were reached are the first few, and the last of them has decided or failed.
        let passed = parts.partition_point(|&part| {
            self.reader.value(at.to(part)).is_some_and(|it| it.as_boolean() != decisive)
                && self.reader.is_noted(at.to(part))
        });
        self.row(at, &parts[if value.is_some() { passed } else { 0 }..=passed], Self::through);
    }

    fn choice(&mut self, at: At, choice: Choice) {
        let points = &self.probed.points;
        let (mut subjects, arms) =
            self.parts(at).split_at(self.parts(at).partition_point(|&part| points[part].shape != Shape::Arm));
        let taken = self.reader.first_noted(at, arms);
        if (choice, taken) == (Choice::IfSome, Some(1)) {
            let missing =
                subjects.iter().rposition(|&option| self.reader.is_noted(at.to(option))).unwrap_or(0);
            subjects = &subjects[missing..=missing];
        }
        self.operands(at, subjects);
        if taken.is_none() && subjects.iter().any(|&subject| self.has_failed(at.to(subject))) {
            return;
        }
        let test_of =
            |arm: PointId| points[arm].parts.split_last().and_then(|(_, test)| test.first().copied());
        let earlier = arms[..taken.unwrap_or(arms.len())].iter().filter_map(|&arm| test_of(arm));
        let failed = self.reader.noted_among(at, earlier);
        // The other branch of an `if` has no reason of its own.
        if let (Choice::If, &[only], 2) = (choice, &failed[..], arms.len()) {
            self.through(at.to(only));
        } else {
            let (left_out, shown) = failed.split_at(failed.len().saturating_sub(MOST_FAILED_TESTS));
            if let Some(&first) = left_out.first() {
                self.gap(first, Gap::Tests(left_out.len() as u64));
            }
            shown.iter().for_each(|&test| _ = self.leaf(at.to(test)));
        }
        let Some(taken) = taken.map(|taken| arms[taken]) else {
            // Which guard has failed the trail does not say, unless only one is left.
            let mut later = arms
                .iter()
                .filter_map(|&arm| test_of(arm))
                .filter(|&test| failed.last().is_none_or(|&last| test > last));
            let next = later.next().filter(|_| choice == Choice::If || later.next().is_none());
            return next.into_iter().for_each(|test| self.through(at.to(test)));
        };
        test_of(taken).into_iter().for_each(|test| self.through(at.to(test)));
        self.through(at.to(points[taken].last()));
    }

    /// The List that a loop takes its elements from, with any other operands that are no functions.
    fn inputs(&mut self, at: At) {
        let (parts, (list, joined)) = (self.parts(at), self.reader.source(at));
        if joined.is_none() {
            return self.operands(at, parts);
        }
        self.operands(at, &parts[..parts.len() - 1]);
        self.inputs(list);
    }

    fn traversal(&mut self, at: At, traversal: Traversal, line: Option<usize>) {
        let remark = |it: &mut Self, line, remark| {
            if !it.is_secret(turn_of(at.point)) {
                it.remark(line, remark)
            }
        };
        let Some([tried, mattered]) = self.reader.totals(at) else {
            let Some(turn) = self.reader.turns(at).last() else { return self.operands(at, self.parts(at)) };
            self.reader
                .places(turn)
                .into_iter()
                .for_each(|[_, place]| remark(self, line, Remark::At(place + 1)));
            return self.failing_turn(at, turn);
        };
        let mut turns = self.reader.turns(at).take(MOST_IN_A_ROW);
        match traversal {
            Traversal::Any | Traversal::All | Traversal::Find if mattered > 0 => {
                remark(self, line, Remark::At(tried));
                turns.next().into_iter().for_each(|turn| self.turn(at, turn));
            }
            _ if mattered == 0 || self.has_failed(at) || self.is_secret(turn_of(at.point)) => {
                if !matches!(
                    traversal,
                    Traversal::Sum
                        | Traversal::SortBy
                        | Traversal::GroupBy
                        | Traversal::DictMap
                        | Traversal::Reachable
                ) {
                    remark(self, line, Remark::Tried(tried));
                }
                self.inputs(at);
            }
            _ => {
                if traversal == Traversal::Fold {
                    self.operands(at, &self.parts(at)[1..2]);
                }
                turns.for_each(|turn| self.element(at, traversal, turn));
                if let Some(more @ 1..) = mattered.checked_sub(MOST_IN_A_ROW as u64) {
                    self.gap(at.point, Gap::More(more));
                }
            }
        }
    }

    /// One line for a turn, with its reasons under it.
    fn element(&mut self, mut at: At, traversal: Traversal, turn: Turn) {
        if traversal == Traversal::Sum {
            at = self.reader.source(at).0;
        }
        let Some([_, place]) = self.reader.places(turn) else { return self.gap(at.point, Gap::Cut) };
        let body = self.reader.application(at, Some(turn)).and_then(|callee| self.reader.body(callee));
        let line = match body {
            Some(body) => self.leaf(body),
            None => self.application_line(at, turn),
        };

        self.remark(line, Remark::For(place + 1));
        self.under(line, |it| {
            it.sieves(at, turn);
            match body {
                Some(body) => it.reasons(body, None),
                None => it.element_line(at, turn),
            }
        });
    }

    /// For a function that has no text, as an `extern` has none.
    fn application_line(&mut self, at: At, turn: Turn) -> Option<usize> {
        self.line(each_of(at.point), self.reader.applied(at, Some(turn)), self.is_secret(each_of(at.point)))
    }

    fn element_line(&mut self, at: At, turn: Turn) {
        let mut stage = at;
        let element = loop {
            match self.reader.source(stage) {
                (list, Some(Traversal::Map)) => break self.reader.applied(list, Some(turn)),
                (list, Some(_)) => stage = list,
                (_, None) => break Some(self.reader.element(turn)),
            }
        };
        element.into_iter().for_each(|element| {
            _ = self.line(turn_of(at.point), Some(element), self.is_secret(turn_of(at.point)))
        });
    }

    fn application(&mut self, at: At, turn: Turn) {
        match self.reader.application(at, Some(turn)) {
            Some(callee) => self.call(callee),
            None if self.reader.places(turn).is_none() => self.gap(at.point, Gap::Cut),
            None => {
                let line = self.application_line(at, turn);
                self.under(line, |it| it.element_line(at, turn));
            }
        }
    }

    fn turn(&mut self, at: At, turn: Turn) {
        self.sieves(at, turn);
        self.application(at, turn);
    }

    /// Why the element of a turn came through each `filter` on its way.
    fn sieves(&mut self, mut stage: At, mut turn: Turn) {
        let mut passed = Vec::new();
        for _ in 0..MOST_IN_A_ROW {
            let traversal;
            (stage, traversal, turn) = match self.reader.source(stage) {
                (list, Some(traversal)) => (list, traversal, turn),
                (list, None) => {
                    let earlier = self.reader.builder(list).zip(self.reader.places(turn));
                    let Some((list, (traversal, turn))) = earlier
                        .and_then(|(list, [place, _])| Some((list, self.reader.turn_for(list, place)?)))
                    else {
                        break;
                    };
                    (list, traversal, turn)
                }
            };
            passed.extend((traversal == Traversal::Filter).then_some((stage, turn)));
        }
        passed.into_iter().rev().for_each(|(filter, turn)| self.application(filter, turn));
    }

    /// The first function of the loop that has given nothing is the one that failed.
    fn failing_turn(&mut self, at: At, turn: Turn) {
        let stages = std::iter::successors(Some(at), |&stage| {
            Some(self.reader.source(stage)).and_then(|(list, joined)| joined.map(|_| list))
        });
        let failing = stages.filter(|&stage| self.reader.applied(stage, Some(turn)).is_none()).last();
        match failing.filter(|&stage| {
            !matches!(self.shape(stage), Shape::Loop { traversal: Some(Traversal::Sum), .. })
        }) {
            Some(stage) => self.application(stage, turn),
            None => self.inputs(at),
        }
    }
}
