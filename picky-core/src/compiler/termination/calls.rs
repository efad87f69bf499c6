//! Finding the recursive calls of a group, and what is known of their arguments.

use foldhash::HashMap;

use super::Function;
use super::change::{Call, Change};
use super::size::{Fact, Side, Size, Source, Within};
use crate::compiler::bounds::{Budget, Exhausted};
use crate::compiler::check::core::{Checked, Clause, Connective, LocalId, Pattern, Term, TermKind};
use crate::compiler::diagnostic::TerminationMistake;
use crate::compiler::read::Literal;
use crate::compiler::types::Head;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::library::{self, Implementation, Primitive, Traversal};
use crate::runtime::values::scalar::{Comparison, NumberOp};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Recursive {
    Global(GlobalId),
    Local(LocalId),
}

pub(super) fn find(
    group: &[Function<'_>],
    checked: &Checked,
    has_externs: bool,
    budget: &mut Budget,
) -> Result<Vec<Call>, Exhausted> {
    let members = group
        .iter()
        .enumerate()
        .map(|(index, function)| (function.recursive, (index, header(function.value).0.len())));
    let mut finder = Finder {
        checked,
        has_externs,
        budget,
        members: members.collect(),
        caller: 0,
        locals: HashMap::default(),
        facts: Vec::new(),
        suspicion: TerminationMistake::NothingShrinks,
        calls: Vec::new(),
    };
    for (caller, function) in group.iter().enumerate() {
        let (parameters, body) = header(function.value);
        (finder.caller, finder.suspicion) = (caller, TerminationMistake::NothingShrinks);
        parameters
            .iter()
            .enumerate()
            .try_for_each(|(at, &local)| finder.remember(local, Size::parameter(at)))?;
        finder.size(body)?;
    }
    Ok(finder.calls)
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

struct Finder<'c> {
    checked: &'c Checked,
    has_externs: bool,
    budget: &'c mut Budget,
    /// The place and the parameter count of each member of the group.
    members: HashMap<Recursive, (usize, usize)>,
    caller: usize,
    /// The locals bound inside the group. Any other is the same throughout the recursion.
    locals: HashMap<LocalId, Size>,
    /// What the tests on the way here have shown.
    facts: Vec<Fact>,
    suspicion: TerminationMistake,
    calls: Vec<Call>,
}

type Found = Result<Size, Exhausted>;

impl Finder<'_> {
    /// Records the calls in a term, and returns what is known of its value.
    ///
    /// The budget pays for what is kept and compared. The checker has paid for the walk itself.
    fn size(&mut self, term: &Term) -> Found {
        if let Some(member) = self.member(term) {
            self.suspect(TerminationMistake::UsedAsValue);
            return self.call(member, &[], term.span);
        }
        match &term.kind {
            TermKind::Literal(_) => Ok(literal(term)),
            TermKind::Global(global) => {
                Ok(self.checked[*global].body.term().map_or(Size::decided_by(Source::Nothing), literal))
            }
            TermKind::Local(local) => {
                let size = self.locals.get(local).cloned().unwrap_or(Size::decided_by(Source::Nothing));
                self.budget.spend(size.facts[0].len() + size.facts[1].len()).map(|()| size)
            }
            TermKind::Fun(..) => self.apply(term, &[]).map(|_| Size::default()),
            TermKind::Call(callee, arguments) => {
                let arguments = self.sizes(arguments)?;
                self.apply(callee, &arguments)
            }
            TermKind::Apply(primitive, arguments) => self.primitive(primitive.get(), arguments),
            TermKind::Select(receiver, field) => {
                let (size, selected) =
                    (self.size(receiver)?, self.checked.types.selected(receiver.ty, *field));
                // `None` gives `None`, which is no smaller.
                let is_through_option = selected.is_some_and(|it| it.is_through_option);
                Ok(if is_through_option { Size { part: size.part, ..size.inside() } } else { size.inside() })
            }
            TermKind::Let(bindings, body) => {
                for (local, value) in bindings {
                    let size = self.size(value)?;
                    self.remember(*local, size)?;
                }
                self.size(body)
            }
            TermKind::Rec(rec) => {
                self.remember(rec.name, Size::default())?;
                self.size(&rec.value)?;
                self.size(&rec.body)
            }
            TermKind::If(arms, otherwise) => self.conditional(arms, otherwise),
            TermKind::Logic(connective, operands) => self.logic(*connective, operands),
            TermKind::Cases(subject, clauses) => self.cases(subject, clauses),
            TermKind::StreamCons(head, tail) => {
                self.size(head)?;
                let before = self.calls.len();
                self.size(tail)?;
                self.budget.spend((self.calls.len() - before) / 16)?;
                let unguarded = self.calls[before..].iter_mut().filter(|_| self.facts.is_empty());
                unguarded.for_each(|call| call.mistake = TerminationMistake::EndlessStream);
                Ok(Size::default())
            }
            TermKind::Construct(..) | TermKind::Update(..) | TermKind::Formatted(..) | TermKind::Invalid => {
                let mut result = Ok(());
                term.for_each_child(&mut |child| {
                    result = std::mem::replace(&mut result, Ok(())).and_then(|()| self.size(child).map(drop))
                });
                result.map(|()| Size::default())
            }
        }
    }

    fn sizes(&mut self, terms: &[Term]) -> Result<Vec<Size>, Exhausted> {
        self.budget.spend(terms.len() * (1 + self.facts.len() / 64))?;
        let mut sizes = Vec::with_capacity(terms.len());
        for term in terms {
            sizes.push(self.size(term)?);
        }
        Ok(sizes)
    }

    fn remember(&mut self, local: LocalId, size: Size) -> Result<(), Exhausted> {
        self.budget.spend(4 + size.facts[0].len() + size.facts[1].len())?;
        self.locals.insert(local, size);
        Ok(())
    }

    fn member(&self, term: &Term) -> Option<(usize, usize)> {
        match term.kind {
            TermKind::Global(global) => self.members.get(&Recursive::Global(global)).copied(),
            TermKind::Local(local) => self.members.get(&Recursive::Local(local)).copied(),
            _ => None,
        }
    }

    fn suspect(&mut self, mistake: TerminationMistake) {
        self.suspicion = self.suspicion.max(mistake);
    }

    /// Records a call. Nothing is known of the arguments that are not given.
    fn call(&mut self, (callee, arity): (usize, usize), arguments: &[Size], span: Span) -> Found {
        self.budget.spend(1 + arity + self.facts.len())?;
        let moves = arguments
            .iter()
            .flat_map(|size| [size.downward(), size.upward()])
            .flatten()
            .any(|within| within.is_strict);
        let mistake = match self.suspicion {
            TerminationMistake::UsedAsValue => {
                std::mem::replace(&mut self.suspicion, TerminationMistake::NothingShrinks)
            }
            TerminationMistake::EqualityAsBound if !moves => TerminationMistake::NothingShrinks,
            suspicion if moves => suspicion.max(TerminationMistake::NoBound),
            suspicion => suspicion,
        };
        let change = Change::of_call(arity, arguments, &self.facts);
        self.calls.push(Call { caller: self.caller, callee, change, span, mistake });
        Ok(Size::default())
    }

    /// Follows a call of `function` with these arguments, and with anything for its other parameters.
    fn apply(&mut self, function: &Term, arguments: &[Size]) -> Found {
        if let Some(member) = self.member(function) {
            return self.call(member, arguments, function.span);
        }
        if let TermKind::Fun(parameters, body) = &function.kind {
            for (at, &parameter) in parameters.iter().enumerate() {
                self.remember(parameter, arguments.get(at).cloned().unwrap_or_default())?;
            }
            return self.size(body);
        }
        let source = arguments
            .iter()
            .fold(self.size(function)?.source, |source, argument| source.and(argument.source));
        // A function that can reach the host may answer differently each time.
        Ok(Size::decided_by(if self.has_externs { Source::Unknown } else { source }))
    }

    fn primitive(&mut self, primitive: &Primitive, arguments: &[Term]) -> Found {
        let (mut size, last) = match (primitive.implementation, arguments) {
            (Implementation::Traversal(_) | Implementation::OptionMap { .. }, [function, others @ ..])
                if !others.is_empty() =>
            {
                let collection = self.sizes(others)?.pop().unwrap_or_default();
                let element = Size { source: Source::Unknown, ..collection.inside() };
                let is_fold = matches!(primitive.implementation, Implementation::Traversal(Traversal::Fold));
                self.apply(function, &[Size::default(), element][usize::from(!is_fold)..])?;
                (Size::default(), collection.part)
            }
            // These may be as wide as the text, so nothing is kept of their parts.
            (Implementation::Form(_), _) => {
                let mut source = Source::Nothing;
                let mut last = None;
                for argument in arguments {
                    let size = self.size(argument)?;
                    (source, last) = (source.and(size.source), size.part);
                }
                (Size::decided_by(source), last)
            }
            _ => {
                let sizes = self.sizes(arguments)?;
                let source = sizes.iter().fold(Source::Nothing, |source, size| source.and(size.source));
                let head = arguments.first().and_then(|first| self.checked.types.head(first.ty));
                (
                    Size { source, ..self.scalar(primitive.implementation, head, &sizes) },
                    sizes.last().and_then(|last| last.part),
                )
            }
        };
        size.part = last.filter(|_| primitive.size != library::Size::Unknown);
        if primitive.size == library::Size::Smaller {
            size.part = size.part.map(|part| Within { is_strict: true, ..part });
        }
        Ok(size)
    }

    /// What a primitive does to Numbers and Booleans. `head` is the type of its first argument.
    fn scalar(&mut self, implementation: Implementation, head: Option<Head>, arguments: &[Size]) -> Size {
        match (implementation, head, arguments) {
            (Implementation::Not, _, [operand]) => {
                let [if_false, if_true] = operand.facts.clone();
                Size { facts: [if_true, if_false], ..Size::default() }
            }
            (Implementation::Compare(_), Some(Head::Float), _) => {
                self.suspect(TerminationMistake::FloatMeasure);
                Size::default()
            }
            (Implementation::Compare(comparison), Some(Head::Number), [left, right]) => {
                self.compare(left, comparison, right)
            }
            (Implementation::Masked(-1, comparison), _, [number]) => {
                self.compare(number, comparison, &Size::literal(0))
            }
            (Implementation::Step(op, step), _, [number]) => {
                self.arithmetic(op, number, &Size::literal(step))
            }
            (
                Implementation::Arithmetic(op, _) | Implementation::Number(op),
                Some(Head::Number),
                [first, second, rest @ ..],
            ) => rest
                .iter()
                .fold(self.arithmetic(op, first, second), |left, right| self.arithmetic(op, &left, right)),
            (Implementation::Arithmetic(op, _), Some(Head::Number), [negated]) => {
                self.arithmetic(op, &Size::literal(0), negated)
            }
            _ => Size::default(),
        }
    }

    fn compare(&mut self, left: &Size, comparison: Comparison, right: &Size) -> Size {
        if matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            self.suspect(TerminationMistake::EqualityAsBound);
        }
        Size {
            facts: [comparison.negated(), comparison].map(|holds| left.compared(holds, right)),
            ..Size::default()
        }
    }

    fn arithmetic(&self, op: NumberOp, left: &Size, right: &Size) -> Size {
        let shifted = |size: &Size, by: i128| {
            size.linear.and_then(|(base, offset)| Some((base, offset.checked_add(by)?)))
        };
        // The positive parameter that a value is at most.
        let positive = |size: &Size| {
            let parameter = size.downward()?.parameter;
            self.facts
                .iter()
                .any(|fact| fact.shows_positive && fact.high == Side::Parameter(parameter))
                .then_some(parameter)
        };
        let (linear, below) = match (op, left.as_literal(), right.as_literal()) {
            (NumberOp::Add, _, Some(step)) => (shifted(left, step), None),
            (NumberOp::Add, Some(step), _) => (shifted(right, step), None),
            (NumberOp::Subtract, _, Some(step)) => (shifted(left, -step), None),
            (NumberOp::Divide, _, Some(2..)) | (NumberOp::ShiftRight, _, Some(1..)) => (None, positive(left)),
            (NumberOp::Remainder | NumberOp::Modulo, ..) => {
                (None, positive(right).filter(|&it| right.same == Some(it)))
            }
            _ => (None, None),
        };
        Size { linear, below, ..Size::default() }
    }

    fn assume(&mut self, facts: &[Fact]) -> Result<(), Exhausted> {
        self.budget.spend(facts.len() * self.facts.len() / 8)?;
        for fact in facts {
            if !self.facts.contains(fact) {
                self.facts.push(*fact);
            }
        }
        Ok(())
    }

    fn conditional(&mut self, arms: &[(Term, Term)], otherwise: &Term) -> Found {
        let outside = self.facts.len();
        self.budget.spend(arms.len())?;
        let mut results = Vec::with_capacity(arms.len());
        for (test, result) in arms {
            let ([if_false, if_true], before) = (self.size(test)?.facts, self.facts.len());
            self.assume(&if_true)?;
            results.push(self.size(result)?);
            self.facts.truncate(before);
            self.assume(&if_false)?;
        }
        let otherwise = self.size(otherwise)?;
        self.facts.truncate(outside);
        Ok(results.into_iter().fold(otherwise, Size::or))
    }

    /// Each operand is evaluated only if those before it `go_on`.
    fn logic(&mut self, connective: Connective, operands: &[Term]) -> Found {
        let go_on = usize::from(connective == Connective::And);
        let outside = self.facts.len();
        let mut if_stopped: Option<Vec<Fact>> = None;
        for operand in operands {
            let facts = self.size(operand)?.facts;
            let common = if_stopped.get_or_insert_with(|| facts[1 - go_on].clone());
            self.budget.spend(common.len() * (facts[1 - go_on].len() + self.facts.len()) / 8)?;
            common.retain(|fact| facts[1 - go_on].contains(fact) || self.facts.contains(fact));
            self.assume(&facts[go_on])?;
        }
        let mut size = Size::default();
        (size.facts[go_on], size.facts[1 - go_on]) =
            (self.facts.split_off(outside), if_stopped.unwrap_or_default());
        Ok(size)
    }

    fn cases(&mut self, subject: &Term, clauses: &[Clause]) -> Found {
        let subject = self.size(subject)?;
        self.budget.spend(clauses.len())?;
        let mut results = Vec::with_capacity(clauses.len());
        let around = self.facts.len();
        for Clause { pattern, guard, body } in clauses {
            let outside = self.facts.len();
            match *pattern {
                Pattern::Literal(Literal::Boolean(matched)) => {
                    self.assume(&subject.facts[usize::from(matched)])?
                }
                Pattern::Literal(Literal::Integer(_)) => self.suspect(TerminationMistake::EqualityAsBound),
                _ => self.bind(pattern, &subject)?,
            }
            let [if_false, if_true] =
                guard.as_ref().map(|it| self.size(it)).transpose()?.unwrap_or_default().facts;
            self.assume(&if_true)?;
            results.push(self.size(body)?);
            self.facts.truncate(outside);
            // Only a failed guard leads past a pattern that matches anything.
            if let Pattern::Any | Pattern::Bind(_) = pattern {
                self.assume(&if_false)?;
            }
        }
        self.facts.truncate(around);
        Ok(results.into_iter().reduce(Size::or).unwrap_or_default())
    }

    fn bind(&mut self, pattern: &Pattern, size: &Size) -> Result<(), Exhausted> {
        match pattern {
            Pattern::Any | Pattern::Literal(_) => Ok(()),
            Pattern::Bind(local) => self.remember(*local, size.clone()),
            Pattern::Variant(_, fields) => {
                fields.iter().try_for_each(|(_, field)| self.bind(field, &size.inside()))
            }
            Pattern::List(items, rest) => {
                items.iter().chain(rest.as_deref()).try_for_each(|part| self.bind(part, &size.inside()))
            }
            Pattern::Or(alternatives) => {
                let mut sizes: HashMap<LocalId, Size> = HashMap::default();
                for alternative in alternatives {
                    self.bind(alternative, size)?;
                    alternative.for_each_local(&mut |local| {
                        let own = self.locals.get(&local).cloned().unwrap_or_default();
                        let joined = sizes.remove(&local).map_or(own.clone(), |earlier| earlier.or(own));
                        sizes.insert(local, joined);
                    });
                }
                sizes.into_iter().try_for_each(|(local, size)| self.remember(local, size))
            }
        }
    }
}

/// A literal, or the value of a definition, which is computed once.
fn literal(term: &Term) -> Size {
    match term.kind {
        TermKind::Literal(Literal::Integer(number)) => Size::literal(number),
        _ => Size::decided_by(Source::Nothing),
    }
}
