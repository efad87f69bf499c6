//! From the typed core to its points, and to the probes that lowering is to put in.

use foldhash::HashSet;

use super::Purpose;
use super::points::{
    Binder, Choice, FunctionKind, Held, Point, Points, Routine, Shape, Yields, each_of, turn_of,
};
use super::secrets::SecretFields;
use crate::compiler::check::core::{Body, Checked, Connective, LocalId, Pattern, Term, TermKind};
use crate::compiler::lower::{Plan, Probes};
use crate::compiler::read::Symbol;
use crate::compiler::types::{Head, Type, VariantId};
use crate::runtime::error::Span;
use crate::runtime::library::{Form, Idiom, Implementation, PrimitiveId, Traversal};
use crate::runtime::probe::{Event, PointId, Probe};

use crate::runtime::values::scalar::Comparison;

struct Planner<'c> {
    checked: &'c Checked,
    secrets: &'c SecretFields<'c>,
    points: Points,
    plan: Plan,
    binders: Vec<Option<Binder>>,
    function: PointId,
    purpose: Purpose,
    /// The terms of a translation that stand for parts of the original. Each is noted, whatever it is.
    marked: &'c HashSet<Span>,
}

pub(super) fn plan(
    checked: &Checked,
    secrets: &SecretFields<'_>,
    purpose: Purpose,
    marked: &HashSet<Span>,
) -> (Points, Plan) {
    let (points, plan, binders) = (Points::default(), Plan::default(), vec![None; checked.locals.len()]);
    let mut planner =
        Planner { checked, secrets, points, plan, binders, function: PointId(0), purpose, marked };
    planner.points.globals = vec![None; checked.globals.len()];
    for group in checked.groups.iter().filter(|group| !group.only_reads) {
        let members = group.members.iter().filter_map(|&global| Some((global, checked[global].body.term()?)));
        let members: Vec<_> = members.filter(|(_, term)| !is_data(term)).collect();
        for &(global, term) in &members {
            let kind = match (&term.kind, &checked[global].body) {
                (_, Body::Hidden(_)) => FunctionKind::Anonymous,
                (TermKind::Fun(..), _) => FunctionKind::Named,
                _ => FunctionKind::Constant,
            };
            let function = planner.add_function(checked[global].name.span, kind, group.is_recursive);
            planner.points.globals[global.0] = Some(function);
        }
        for (global, term) in members {
            planner.points.globals[global.0].into_iter().for_each(|function| match &term.kind {
                TermKind::Fun(parameters, body) => planner.body(function, parameters, body),
                _ => planner.body(function, &[], term),
            });
        }
    }
    for term in checked.tests.iter().flat_map(|test| [&test.actual, &test.expected]).chain(&checked.result) {
        let function = planner.add_function(term.span, FunctionKind::Expression, false);
        planner.body(function, &[], term);
    }
    (planner.points, planner.plan)
}

fn is_data(term: &Term) -> bool {
    match &term.kind {
        TermKind::Literal(_) => true,
        TermKind::Construct(_, fields) => fields.iter().all(|(_, field)| is_data(field)),
        TermKind::Apply(primitive, parts) => {
            use Implementation::{Form as Written, Value};
            matches!(primitive.get().implementation, Value(_) | Written(Form::List | Form::Dict | Form::Set))
                && parts.iter().all(is_data)
        }
        _ => false,
    }
}

/// The terms that one may end with.
fn endings(term: &Term) -> Vec<&Term> {
    match &term.kind {
        TermKind::Let(_, body) => vec![body],
        TermKind::Rec(rec) => vec![&rec.body],
        TermKind::If(arms, otherwise) => arms.iter().map(|arm| &arm.1).chain([&**otherwise]).collect(),
        TermKind::Cases(_, clauses) => clauses.iter().map(|clause| &clause.body).collect(),
        TermKind::IfSome(_, branches) => branches.iter().collect(),
        TermKind::Logic(_, operands) => operands.last().into_iter().collect(),
        _ => Vec::new(),
    }
}

/// What follows each call of a loop's function.
fn event_of(traversal: Traversal) -> Event {
    match traversal {
        Traversal::Any | Traversal::Find | Traversal::Filter | Traversal::Count => Event::KeepIfTrue,
        Traversal::All => Event::KeepIfFalse,
        Traversal::FlatMap => Event::KeepIfAny,
        Traversal::Map | Traversal::Fold | Traversal::Sum => Event::Keep,
        Traversal::SortBy | Traversal::GroupBy | Traversal::DictMap | Traversal::Reachable => Event::Skip,
    }
}

impl<'c> Planner<'c> {
    fn add(&mut self, span: Span, shape: Shape) -> PointId {
        let (function, yields, value) = (self.function, Yields::Other, Held::Nowhere);
        self.points.all.push(Point {
            span,
            shape,
            parts: Vec::new(),
            function,
            yields,
            value,
            is_secret: false,
        });
        PointId(self.points.all.len() as u32 - 1)
    }

    fn add_function(&mut self, span: Span, kind: FunctionKind, is_recursive: bool) -> PointId {
        let function = self.add(span, Shape::Function { kind, is_recursive });
        (self.points[function].function, self.points[function].yields) = (function, Yields::Function);
        function
    }

    fn probes(&mut self, term: &Term) -> &mut Probes {
        self.plan.entry(term).or_default()
    }

    fn body(&mut self, function: PointId, parameters: &[LocalId], body: &'c Term) {
        for (index, local) in parameters.iter().enumerate() {
            self.binders[local.0] = Some(Binder::Parameter { function, index });
        }
        let outer = std::mem::replace(&mut self.function, function);
        self.probes(body).function = Some(function);
        if let Shape::Function { kind: FunctionKind::Named, is_recursive: true } = self.points[function].shape
        {
            self.keep_tail_calls(body);
        }
        self.points[function].parts = vec![self.term(body, Held::Returned)];
        self.function = outer;
    }

    /// Marks the way to each tail call of a recursive function, which may be a loop. Says whether there is one.
    fn keep_tail_calls(&mut self, term: &Term) -> bool {
        let is_open_ended = match &term.kind {
            TermKind::Call(callee, _) => {
                let function = match callee.kind {
                    TermKind::Global(global) => self.points.globals[global.0],
                    TermKind::Local(local) => {
                        if let Some(Binder::Value(value)) = self.binders[local.0] {
                            Some(value)
                        } else {
                            None
                        }
                    }
                    _ => None,
                };
                function.is_some_and(|it| {
                    self.points[it].shape == Shape::Function { kind: FunctionKind::Named, is_recursive: true }
                })
            }
            _ => endings(term).into_iter().filter(|ending| self.keep_tail_calls(ending)).count() > 0,
        };
        if is_open_ended {
            self.probes(term).is_open_ended = true;
        }
        is_open_ended
    }

    fn is_open_ended(&self, term: &Term) -> bool {
        self.plan.get(&std::ptr::from_ref(term)).is_some_and(|probes| probes.is_open_ended)
    }

    fn yields(&self, ty: Type) -> Yields {
        match self.checked.types.head(ty) {
            Some(Head::Boolean) => Yields::Boolean,
            Some(Head::Function) => Yields::Function,
            Some(Head::Number | Head::Float | Head::String | Head::Json | Head::Extension(_)) | None => {
                Yields::Scalar
            }
            Some(_) => Yields::Other,
        }
    }

    fn operand(&mut self, term: &'c Term) -> PointId {
        self.term(term, Held::Noted)
    }

    fn noted(&mut self, term: &'c Term) -> PointId {
        let id = self.operand(term);
        (self.probes(term).note, self.points[id].value) = (Some(id), Held::Noted);
        id
    }

    fn operands(&mut self, terms: impl IntoIterator<Item = &'c Term>) -> Vec<PointId> {
        terms.into_iter().map(|term| self.operand(term)).collect()
    }

    fn term(&mut self, term: &'c Term, mut value: Held) -> PointId {
        if let TermKind::Fun(parameters, body) = &term.kind {
            let function = self.add_function(term.span, FunctionKind::Anonymous, false);
            self.points[function].value = if value == Held::Noted { Held::Nowhere } else { value };
            self.body(function, parameters, body);
            return function;
        }
        let (id, yields) = (self.add(term.span, Shape::Literal), self.yields(term.ty));
        let (shape, parts) = if is_data(term) { (Shape::Literal, Vec::new()) } else { self.shape(term, id) };
        let is_inert = shape == Shape::Literal
            || yields == Yields::Function && matches!(shape, Shape::Local(_) | Shape::Global(_));
        value = match value {
            Held::Returned => value,
            _ if self.marked.contains(&term.span) && !self.is_open_ended(term) => Held::Noted,
            Held::Noted if is_inert => Held::Nowhere,
            _ => value,
        };
        // The note of a call leads to its callee's entries.
        if value == Held::Noted || shape == Shape::Call {
            self.probes(term).note = Some(id);
        }
        self.points[id] =
            Point { shape, parts, yields, value, span: term.span, function: self.function, is_secret: false };
        id
    }

    fn shape(&mut self, term: &'c Term, id: PointId) -> (Shape, Vec<PointId>) {
        match &term.kind {
            TermKind::Local(local) => {
                (self.binders[local.0].map_or(Shape::Literal, Shape::Local), Vec::new())
            }
            TermKind::Global(global) => (Shape::Global(*global), Vec::new()),
            TermKind::Select(receiver, field) => {
                let is_secret = self.secrets.is_selected(receiver.ty, *field);
                (Shape::Select { field: Some(*field), is_secret }, vec![self.receiver(receiver)])
            }
            TermKind::Call(callee, arguments) => self.call(term, callee, arguments),
            TermKind::Apply(primitive, arguments) => self.apply(term, id, *primitive, arguments),
            TermKind::Construct(variant, fields) => {
                (Shape::Build, fields.iter().map(|(at, field)| self.field(*variant, *at, field)).collect())
            }
            TermKind::Update(record, changes) => (Shape::Build, self.update(record, changes)),
            TermKind::StreamCons(head, tail) => {
                (Shape::Library(Routine::Plain), self.operands([&**head, tail]))
            }
            TermKind::Formatted(value, _) => {
                (Shape::Wrapper { reveals: self.secrets.may_be_in(value.ty) }, self.operands([&**value]))
            }
            TermKind::Let(bindings, body) => {
                let mut parts: Vec<_> =
                    bindings.iter().map(|(local, value)| self.binding(*local, value)).collect();
                parts.push(self.term(body, Held::By(id)));
                (Shape::Let, parts)
            }
            TermKind::Rec(rec) => {
                (Shape::Let, vec![self.recursive(rec.name, &rec.value), self.term(&rec.body, Held::By(id))])
            }
            TermKind::Logic(connective, operands) => {
                let parts = operands.iter().map(|operand| self.outcome(operand, id)).collect();
                (Shape::Logic { decisive: *connective == Connective::Or }, parts)
            }
            // This is a variant's predicate.
            TermKind::Cases(subject, clauses) if clauses[0].body.span == term.span => {
                (Shape::Library(Routine::Plain), self.operands([&**subject]))
            }
            TermKind::If(..) | TermKind::Cases(..) | TermKind::IfSome(..) => self.choice(term, id),
            TermKind::Literal(_) | TermKind::Fun(..) | TermKind::Invalid => (Shape::Literal, Vec::new()),
        }
    }

    fn receiver(&mut self, receiver: &'c Term) -> PointId {
        // Only the place of a field in an input needs the record that has it.
        let is_noted = self.purpose == Purpose::Program || !matches!(receiver.kind, TermKind::Local(_));
        self.term(receiver, if is_noted { Held::Noted } else { Held::Nowhere })
    }

    fn call(&mut self, call: &Term, callee: &'c Term, arguments: &'c [Term]) -> (Shape, Vec<PointId>) {
        let routine =
            match (&callee.kind, arguments) {
                // The checker has written this function, for a predicate or for some sugar.
                (TermKind::Fun(_, body), [json])
                    if body.span == callee.span && json.span.start == call.span.start =>
                {
                    return (Shape::Select { field: None, is_secret: false }, vec![self.receiver(json)]);
                }
                (TermKind::Fun(_, body), _) if body.span == callee.span => {
                    if self.secrets.may_be_in(call.ty) { Routine::Concealing } else { Routine::Plain }
                }
                (&TermKind::Global(global), _) if self.checked[global].body.term().is_none() => {
                    self.revealing(arguments)
                }
                _ => return (Shape::Call, self.operands([callee].into_iter().chain(arguments))),
            };
        (Shape::Library(routine), self.operands(arguments))
    }

    fn revealing(&self, operands: &[Term]) -> Routine {
        if operands.iter().any(|operand| self.secrets.may_be_in(operand.ty)) {
            Routine::Revealing
        } else {
            Routine::Plain
        }
    }

    fn apply(
        &mut self,
        term: &'c Term,
        id: PointId,
        primitive: PrimitiveId,
        arguments: &'c [Term],
    ) -> (Shape, Vec<PointId>) {
        let routine = match primitive.get().implementation {
            Implementation::Traversal(traversal) => {
                return self.traversal(term, id, Some(traversal), arguments);
            }
            Implementation::OptionMap { .. } => return self.traversal(term, id, None, arguments),
            // This is the test of an `if0`.
            Implementation::Masked(..)
                if arguments[0].span == term.span && self.points[self.function].span != term.span =>
            {
                return (Shape::Wrapper { reveals: false }, self.operands(arguments));
            }
            Implementation::Not => Routine::Not,
            Implementation::Compare(Comparison::Equal | Comparison::NotEqual) => Routine::Matching,
            Implementation::Form(Form::List) => Routine::List,
            Implementation::Form(Form::Format) => self.revealing(arguments),
            _ if primitive == PrimitiveId::own("to-json") => self.revealing(arguments),
            _ if primitive.get().idiom == Some(Idiom::Append) => {
                let mut parts = Vec::new();
                self.appended(term, &mut parts);
                return (Shape::Library(Routine::Append), parts);
            }
            _ if self.is_search(term, arguments) => Routine::Matching,
            _ => Routine::Plain,
        };
        #[cfg(feature = "tools")]
        if let Some(search) =
            super::points::Search::of(primitive).filter(|_| self.purpose == Purpose::Program)
        {
            self.points.searches.insert(id, search);
            // Even a literal is noted, to find its like in the other operand.
            return (
                Shape::Library(routine),
                arguments.iter().map(|argument| self.noted(argument)).collect(),
            );
        }
        (Shape::Library(routine), self.operands(arguments))
    }

    fn is_search(&self, term: &Term, arguments: &[Term]) -> bool {
        let types = &self.checked.types;
        (self.yields(term.ty) == Yields::Boolean || types.inside_option(term.ty).is_some())
            && matches!(arguments, [first, _] if types.head(first.ty) == Some(Head::String))
    }

    /// The operands of an `append`, which the checker has made into calls of two.
    fn appended(&mut self, term: &'c Term, parts: &mut Vec<PointId>) {
        let TermKind::Apply(_, operands) = &term.kind else { return };
        // Such a call has the span of the whole form, and so covers the other operand too.
        let is_made = |part: &Term| {
            operands.len() == 2
                && operands.iter().all(|it| part.span.start <= it.span.start && it.span.end <= part.span.end)
        };
        operands.iter().for_each(|part| match part.kind {
            TermKind::Apply(..) if is_made(part) => self.appended(part, parts),
            // Even a literal is noted, as its length says which operand an element came from.
            _ => parts.push(self.noted(part)),
        });
    }

    fn traversal(
        &mut self,
        term: &Term,
        id: PointId,
        traversal: Option<Traversal>,
        arguments: &'c [Term],
    ) -> (Shape, Vec<PointId>) {
        [Shape::Each, Shape::Turn].into_iter().for_each(|shape| _ = self.add(arguments[0].span, shape));
        let probes = self.probes(term);
        probes.each = Some(Probe(traversal.map_or(Event::Note, event_of), each_of(id)));
        probes.turn = traversal.map(|_| turn_of(id));
        let elements = self.checked.types.arguments(arguments[arguments.len() - 1].ty);
        let is_over_scalars = elements.iter().any(|&element| self.yields(element) == Yields::Scalar);
        let result = self.checked.types.as_function(arguments[0].ty).map_or(term.ty, |(_, result)| result);
        self.points[each_of(id)].yields = self.yields(result);
        (Shape::Loop { traversal, is_over_scalars }, self.operands(arguments))
    }

    fn field(&mut self, variant: VariantId, at: usize, value: &'c Term) -> PointId {
        let name = self.checked.types[variant].fields[at].name.map(|name| name.symbol);
        let field = self.add(value.span, Shape::Field { name, is_secret: self.secrets.has(variant, at) });
        self.points[field].parts = self.operands([value]);
        field
    }

    fn update(&mut self, record: &'c Term, changes: &'c [(Symbol, Term)]) -> Vec<PointId> {
        let (types, mut parts) = (&self.checked.types, self.operands([record]));
        if let Some(Head::Data(data)) = types.head(record.ty) {
            let variant = VariantId { data, index: 0 };
            parts.extend(
                changes
                    .iter()
                    .map(|(name, value)| self.field(variant, types[variant].positions[name], value)),
            );
        }
        parts
    }

    fn binding(&mut self, local: LocalId, value: &'c Term) -> PointId {
        let id = self.operand(value);
        self.binders[local.0] = Some(Binder::Value(id));
        id
    }

    /// Lowering takes the value of a `rec` apart, so only the functions in it have probes.
    fn recursive(&mut self, name: LocalId, value: &'c Term) -> PointId {
        self.binders[name.0] = Some(Binder::Value(PointId(self.points.all.len() as u32)));
        let TermKind::Fun(parameters, body) = &value.kind else { return self.term(value, Held::Nowhere) };
        let function = self.add_function(self.checked.locals[name.0].name.span, FunctionKind::Named, true);
        self.body(function, parameters, body);
        function
    }

    /// An operand of `and` or `or`, whose every answer counts.
    fn outcome(&mut self, operand: &'c Term, logic: PointId) -> PointId {
        if !self.is_open_ended(operand) {
            return self.noted(operand);
        }
        let id = self.term(operand, Held::By(logic));
        self.probes(operand).before = Some(Probe(Event::Pending, id));
        id
    }

    fn choice(&mut self, term: &'c Term, id: PointId) -> (Shape, Vec<PointId>) {
        let mut parts = Vec::new();
        let choice = match &term.kind {
            TermKind::If(arms, otherwise) => {
                let arms =
                    arms.iter().map(|(test, branch)| (Some(test), branch)).chain([(None, &**otherwise)]);
                parts.extend(arms.map(|(test, branch)| self.arm(test, branch, id)));
                self.probes(term).is_in_turn = self.purpose == Purpose::Coverage;
                Choice::If
            }
            TermKind::Cases(subject, clauses) => {
                let (of, mut tests_secret) = (self.operand(subject), false);
                parts.push(of);
                for clause in clauses {
                    tests_secret |= self.bind_pattern(&clause.pattern, of, false);
                    parts.push(self.arm(clause.guard.as_ref(), &clause.body, id));
                }
                Choice::Cases { tests_secret }
            }
            TermKind::IfSome(bindings, branches) => {
                for (local, option) in bindings {
                    let of = self.operand(option);
                    self.binders[local.0] = Some(Binder::Part { of, is_secret: false });
                    parts.push(of);
                }
                parts.extend(branches.iter().map(|branch| self.arm(None, branch, id)));
                Choice::IfSome
            }
            _ => unreachable!("no other form has branches"),
        };
        (Shape::Choice(choice), parts)
    }

    fn arm(&mut self, test: Option<&'c Term>, branch: &'c Term, choice: PointId) -> PointId {
        let arm = self.add(branch.span, Shape::Arm);
        let attempt = self.add(test.unwrap_or(branch).span, Shape::Attempt);
        let mut parts = self.operands(test);
        test.into_iter().for_each(|test| self.probes(test).before = Some(Probe(Event::Note, attempt)));
        parts.push(self.term(branch, Held::By(choice)));
        self.probes(branch).before = Some(Probe(Event::Note, arm));
        self.points[arm].parts = parts;
        arm
    }

    /// Says whether the pattern looks at a secret field.
    fn bind_pattern(&mut self, pattern: &Pattern, of: PointId, is_secret: bool) -> bool {
        let parts: Vec<(&Pattern, bool)> = match pattern {
            Pattern::Any => return false,
            Pattern::Bind(local) => {
                // Alternatives share their names.
                let was_secret = matches!(self.binders[local.0], Some(Binder::Part { is_secret: true, .. }));
                self.binders[local.0] = Some(Binder::Part { of, is_secret: is_secret || was_secret });
                return false;
            }
            Pattern::Literal(_) => Vec::new(),
            Pattern::Variant(variant, fields) => {
                fields.iter().map(|(at, field)| (field, self.secrets.has(*variant, *at))).collect()
            }
            Pattern::List(items, rest) => {
                items.iter().chain(rest.as_deref()).map(|item| (item, false)).collect()
            }
            Pattern::Or(alternatives) => {
                alternatives.iter().map(|alternative| (alternative, false)).collect()
            }
        };
        parts
            .into_iter()
            .fold(is_secret, |looks, (part, is_own)| self.bind_pattern(part, of, is_secret || is_own) | looks)
    }
}
