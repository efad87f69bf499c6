//! The reasons of each form: only what decided.

use std::ops::Range;

use super::Probed;
use super::points::{Choice, FunctionKind, Held, Routine, Shape, Yields, each_of, turn_of};
use super::scope::{At, Definition, Reader, Turn};
use super::show::{OWN, show};
use super::tree::{Gap, Node, Reasons, Remark, Shown};
use crate::runtime::error::Place;
use crate::runtime::library::Traversal;
use crate::runtime::probe::PointId;
use crate::runtime::values::watch::Entry;
use crate::runtime::values::{Heap, Home, Kind, Value};

const MOST_NODES: usize = 200;
const DEEPEST: u16 = 24;
const DEEPEST_RECURSION: usize = 6;
/// How many of a form's operands or elements are shown.
pub(super) const MOST_IN_A_ROW: usize = 12;
/// As many, of the terms of a total or of a long table's failed tests.
const A_FEW: usize = 3;
/// As many, of a List that is only a step on the way to the result.
const SEVERAL: usize = 5;
/// Terms within terms, with those that have no line of their own. This runs on the caller's stack.
pub(super) const MOST_NESTING: usize = 80;
/// The way to a failure has this many of its first calls, and as many of its last.
const ENDS_OF_THE_WAY: usize = 3;

/// Where a value stands in an input, if it does.
pub(super) type Locate<'l> = &'l dyn Fn(Value) -> Option<Place>;

pub(super) struct Explainer<'e, 'h> {
    pub probed: &'e Probed,
    pub reader: Reader<'e>,
    pub heap: &'e mut Heap<'h>,
    locate: Option<Locate<'e>>,
    out: Reasons,
    /// Whether the line above is a failure. Nothing else has one among its reasons.
    pub is_failing: bool,
    /// Whether the result is a List, whose elements are then what the reader wants to know about.
    gives_list: bool,
    /// The value of the last line, and that of the line whose reasons are being given, with its text.
    latest: Option<Value>,
    above: Option<(Value, Range<usize>)>,
    depth: u16,
    nesting: usize,
    /// The calls of recursive functions around the current line.
    recursion: usize,
    failing_calls: usize,
    /// The definitions whose reasons have been given.
    given: Vec<(usize, PointId)>,
    /// The terms of each row that is being shown.
    rows: Vec<PointId>,
    /// Each search among the reasons, with the lines of its operands.
    #[cfg(feature = "tools")]
    pub searches: Vec<(At, Range<usize>)>,
}

/// The reasons of the last call that a run made from outside.
pub(super) fn explain<'e>(
    probed: &'e Probed,
    entries: &'e [Entry],
    heap: &'e mut Heap<'_>,
    locate: Option<Locate<'e>>,
) -> Reasons {
    let mut explainer = Explainer::new(probed, entries, heap, locate);
    explainer.reader.root().into_iter().for_each(|root| explainer.root(root));
    explainer.out
}

impl<'e, 'h> Explainer<'e, 'h> {
    pub fn new(
        probed: &'e Probed,
        entries: &'e [Entry],
        heap: &'e mut Heap<'h>,
        locate: Option<Locate<'e>>,
    ) -> Self {
        Self {
            probed,
            reader: Reader::new(&probed.points, entries),
            heap,
            locate,
            out: Reasons::roomy(),
            is_failing: false,
            gives_list: false,
            latest: None,
            above: None,
            depth: 0,
            nesting: 0,
            recursion: 0,
            failing_calls: 0,
            given: Vec::new(),
            rows: Vec::with_capacity(32),
            #[cfg(feature = "tools")]
            searches: Vec::new(),
        }
    }

    /// The reasons of one term, in place of any others.
    #[cfg(feature = "tools")]
    pub fn alone(&mut self, at: At) -> Reasons {
        self.given.clear();
        self.searches.clear();
        self.node(at);
        std::mem::take(&mut self.out)
    }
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
        self.is_failing
            && self.probed.points[at.point].value != Held::Nowhere
            && self.reader.value(at).is_none()
    }

    /// The first of some terms that has failed. The value of a `rec` is never noted, but its own parts are.
    fn failed_among(&self, at: At, parts: &[PointId]) -> Option<At> {
        parts.iter().map(|&part| at.to(part)).find_map(|part| match self.probed.points[part.point].value {
            Held::Noted => self.has_failed(part).then_some(part),
            _ if !self.is_failing || matches!(self.shape(part), Shape::Function { .. }) => None,
            _ => self.failed_among(part, self.parts(part)),
        })
    }

    fn root(&mut self, function: At) {
        let result = self.reader.result(function);
        (self.is_failing, self.gives_list) =
            (result.is_none(), result.is_some_and(|it| matches!(it.kind(), Kind::List | Kind::Appended)));

        match (self.shape(function), self.reader.body(function)) {
            (Shape::Function { kind: FunctionKind::Expression, .. }, Some(body)) => self.node(body),
            _ => {
                let body = self.probed.points[function.point].last();
                let line = self.line(function.point, self.reader.result(function), self.is_secret(body));
                self.under(line, |it| match (&it.probed.original, it.reader.body(function)) {
                    (Some(original), Some(body)) if original.is_rule(function.point) => {
                        it.whole(original, body)
                    }
                    _ => it.call(function),
                });
            }
        }
    }

    /// Adds a line, and gives its place. There is none once the tree is full.
    pub fn line(&mut self, point: PointId, value: Option<Value>, is_secret: bool) -> Option<usize> {
        let is_full = self.out.nodes.len() >= MOST_NODES || self.depth > DEEPEST;
        // A value that is missing where nothing has failed has been pruned.
        if value.map_or(!self.is_failing, |_| is_full) {
            self.gap(point, Gap::Cut);
            return None;
        }
        let shown = match value {
            None => Shown::Failure,
            Some(_) if is_secret => Shown::Secret,
            Some(value) => match &self.above {
                Some((above, bytes)) if *above == value => Shown::Value(bytes.clone()),
                _ => Shown::Value(self.show(point, value)),
            },
        };
        self.latest = value;
        let input = value.zip(self.locate).and_then(|(value, locate)| locate(value)).map(Box::new);
        self.out.nodes.push(Node { point, depth: self.depth, shown, remark: None, input });
        Some(self.out.nodes.len() - 1)
    }

    fn show(&mut self, point: PointId, value: Value) -> Range<usize> {
        let (probed, out) = (self.probed, &mut self.out.text);
        let marks =
            probed.original.as_ref().and_then(|original| original.punctuation_of(point)).unwrap_or(&OWN);
        let Shape::Global(global) = probed.points[point].shape else {
            return show(value, marks, self.heap, out);
        };
        if value.home() != Home::Constant {
            return show(value, marks, self.heap, out);
        }
        let start = out.len();
        match probed.shown[global.0].get() {
            Some(known) => out.push_str(known),
            None => {
                let bytes = show(value, marks, self.heap, out);
                _ = probed.shown[global.0].set(out[bytes].into());
            }
        }
        start..out.len()
    }

    pub fn gap(&mut self, point: PointId, gap: Gap) {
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

    pub fn under(&mut self, line: Option<usize>, reasons: impl FnOnce(&mut Self)) {
        let Some(line) = line else { return };
        let bytes =
            if let Shown::Value(bytes) = &self.out.nodes[line].shown { Some(bytes.clone()) } else { None };
        let outer = std::mem::replace(&mut self.above, self.latest.zip(bytes));
        let was_failing =
            std::mem::replace(&mut self.is_failing, self.out.nodes[line].shown == Shown::Failure);
        self.depth += 1;
        reasons(self);
        (self.depth, self.above, self.is_failing) = (self.depth - 1, outer, was_failing);
    }

    pub fn remark(&mut self, line: Option<usize>, remark: Remark) {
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
        if self.probed.points.is_default(at.point) {
            return self.reasons(at, None);
        }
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
            #[cfg(feature = "tools")]
            Shape::Library(routine)
                if self.locate.is_some() && self.probed.points.searches.contains_key(&at.point) =>
            {
                let start = self.out.nodes.len();
                self.library(at, routine);
                self.searches.push((at, start..self.out.nodes.len()));
            }
            Shape::Library(routine) => self.library(at, routine),
            Shape::Build | Shape::Wrapper { .. } => self.operands(at, parts),
            Shape::Let => {
                let failed = self.failed_among(at, &parts[..parts.len() - 1]);
                self.through(failed.unwrap_or(at.to(parts[parts.len() - 1])));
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
            | Shape::Attempt
            | Shape::Each
            | Shape::Turn => {}
        }
        self.nesting -= 1;
    }

    pub fn call(&mut self, mut function: At) {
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

    /// Notes that the reasons of a term are being given, and says whether that is for the first time.
    fn is_new(&mut self, identity: (usize, PointId)) -> bool {
        let is_new = !self.given.contains(&identity);
        self.given.extend(is_new.then_some(identity));
        is_new
    }

    fn path(&mut self, at: At) {
        let receiver = self.parts(at).first().map(|&receiver| at.to(receiver));
        if let Some(receiver) = receiver.filter(|_| self.has_failed(at)) {
            return self.operands(at, &[receiver.point]);
        }
        match self.reader.definition(at) {
            // A List that was never built has no value.
            Some(Definition::Term(term))
                if self.reader.value(term).is_some() && self.is_new(self.reader.identity(term)) =>
            {
                self.through(term)
            }
            Some(Definition::Constant(global)) if self.is_new((usize::MAX, PointId(global.0 as u32))) => {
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

    /// Shows some of the terms from `start` on in `rows`, says how many more there are, and takes them off.
    fn row(&mut self, at: At, start: usize, show: impl Fn(&mut Self, At)) {
        let count = self.rows.len() - start;
        (0..count.min(MOST_IN_A_ROW)).for_each(|place| show(self, at.to(self.rows[start + place])));
        // The last may be the one that failed.
        if let Some(others) = count.checked_sub(MOST_IN_A_ROW + 1) {
            if others > 0 {
                self.gap(at.point, Gap::More(others as u64));
            }
            show(self, at.to(self.rows[start + count - 1]));
        }
        self.rows.truncate(start);
    }

    fn all(&mut self, at: At, parts: &[PointId], show: impl Fn(&mut Self, At)) {
        self.rows.extend(parts);
        self.row(at, self.rows.len() - parts.len(), show);
    }

    /// Those that are computed, up to one that has failed.
    fn operands(&mut self, at: At, parts: &[PointId]) {
        let (points, start) = (&self.probed.points, self.rows.len());
        let has_failed = self.has_failed(at);
        for &part in parts {
            let (part, is_sealed) = match points[part].shape {
                Shape::Field { is_secret, .. } => (points[part].last(), is_secret),
                _ => (part, false),
            };
            if has_failed && self.has_failed(at.to(part)) {
                self.rows.push(part);
                break;
            }
            let is_alike = |other: PointId| {
                let ([own, other], sources) =
                    ([part, other].map(|it| points[it].span), &self.probed.places.sources);
                own.range().len() == other.range().len() && sources.text(own) == sources.text(other)
            };
            let is_repeated = || {
                points[part].is_path()
                    && self.rows[start..].iter().take(MOST_IN_A_ROW).any(|&it| is_alike(it))
            };
            let is_computed = points[part].value != Held::Nowhere
                && !matches!(points[part].shape, Shape::Literal)
                && !points.is_default(part);
            if is_computed && points[part].yields != Yields::Function && !is_sealed && !is_repeated() {
                self.rows.push(part);
            }
        }
        self.row(at, start, Self::node);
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
            // What a secret is matched with may hold it.
            Routine::Matching => parts.iter().any(|&part| self.is_secret(part)),
            routine => routine == Routine::Concealing,
        };
        if !is_sealed {
            return self.operands(at, parts);
        }
        let points = &self.probed.points;
        for &part in parts.iter().filter(|&&part| points[part].shape != Shape::Literal) {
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
            return self.all(at, parts, Self::through);
        }
        // Those that were reached are the first few, and the last of them has decided or failed.
        let passed = parts.partition_point(|&part| {
            self.reader.value(at.to(part)).is_some_and(|it| it.as_boolean() != decisive)
                && self.reader.is_noted(at.to(part))
        });
        self.all(at, &parts[if value.is_some() { passed } else { 0 }..=passed], Self::through);
    }

    fn choice(&mut self, at: At, choice: Choice) {
        let (points, parts, start) = (&self.probed.points, self.parts(at), self.rows.len());
        let (mut subjects, arms) =
            parts.split_at(parts.partition_point(|&part| !matches!(points[part].shape, Shape::Arm)));
        let taken = self.reader.arms_reached(at, arms, |arm| self.rows.push(arm));
        if (choice, taken) == (Choice::IfSome, Some(1)) {
            let missing =
                subjects.iter().rposition(|&option| self.reader.is_noted(at.to(option))).unwrap_or(0);
            subjects = &subjects[missing..=missing];
        }
        self.operands(at, subjects);
        for &subject in subjects.iter().take(MOST_IN_A_ROW) {
            self.is_new(self.reader.identity(at.to(subject)));
        }
        // Unless one was taken, the run has failed in the last test that it began, or before any.
        let Some(last) = taken.map(|taken| arms[taken]).or(self.rows[start..].last().copied()) else {
            return;
        };
        let test_of = |arm: PointId| Some(points[arm].parts[0]).filter(|_| points[arm].parts.len() > 1);
        let guards: Vec<PointId> =
            self.rows.drain(start..).filter(|&arm| choice != Choice::If && arm != last).collect();
        // A search may have passed over the earlier tests of a `cond`, which are false all the same.
        let failed =
            if choice == Choice::If { &arms[..arms.partition_point(|&arm| arm < last)] } else { &guards };
        if let (Choice::If, &[only], 2) = (choice, failed, arms.len()) {
            // The other branch of an `if` has no reason of its own.
            self.test(at.to(points[only].parts[0]));
        } else {
            let (left_out, shown) =
                failed.split_at(if failed.len() > MOST_IN_A_ROW { failed.len() - A_FEW } else { 0 });
            left_out
                .first()
                .into_iter()
                .for_each(|&first| self.gap(first, Gap::Tests(left_out.len() as u64)));
            shown.iter().filter_map(|&arm| test_of(arm)).for_each(|test| self.false_test(at.to(test)));
        }
        test_of(last).into_iter().for_each(|test| self.test(at.to(test)));
        taken.into_iter().for_each(|_| self.through(at.to(points[last].last())));
    }

    fn test(&mut self, test: At) {
        if self.shape(test) != Shape::Literal {
            self.through(test);
        }
    }

    fn false_test(&mut self, test: At) {
        match self.shape(test) {
            Shape::Wrapper { .. } => _ = self.leaf(test.to(self.parts(test)[0])),
            _ => _ = self.line(test.point, Some(Value::boolean(false)), self.is_secret(test.point)),
        }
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
        let most = match traversal {
            Traversal::Sum | Traversal::Count | Traversal::Fold => A_FEW,
            _ if self.gives_list => MOST_IN_A_ROW,
            _ => SEVERAL,
        };
        let mut turns = self.reader.turns(at).take(most);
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
                if let Some(more @ 1..) = mattered.checked_sub(most as u64) {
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
