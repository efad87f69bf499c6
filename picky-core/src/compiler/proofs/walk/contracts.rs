//! The routines that are written in Rust, by what their contracts state.
//!
//! A primitive's type says the rest: a value of the type `'a` in its result must be one that it was given.

use std::rc::Rc;

use super::{Operation, Walker};
use crate::compiler::check::core::Term;
use crate::compiler::diagnostic::{Hazard, Unbounded};
use crate::compiler::proofs::algebra::{Bound, Fact, Linear, Range};
use crate::compiler::proofs::knowledge::{Attribute, Extent, Measure, Part, Summary, Value};
use crate::compiler::types::{Head, VariantId};
use crate::runtime::error::{Fault, Span};
use crate::runtime::extension::Extension;
use crate::runtime::library::{
    Amount, Contract, Helper, Nodes, Primitive, PrimitiveId, Routine, Sig, Subject, Variable,
};
use crate::runtime::tariff::{self, Quantity};
use crate::runtime::values::scalar::NumberOp;
use crate::runtime::values::spec::Spec;

/// The values that a call has been given for each type variable, and for Json.
type Given = Vec<(Option<Variable>, Rc<Summary>)>;

/// A call of such a routine.
struct Use<'u> {
    contract: &'u Contract,
    nodes: Nodes,
    parameters: &'u [Sig],
    /// What its first argument is.
    subject: Subject,
    values: &'u [Value],
    /// A bound on the nodes of its result, if that is made of Json that it was given.
    json_nodes: Option<Bound>,
}

impl Use<'_> {
    /// A primitive that takes any number of arguments takes them all alike.
    fn parameter(&self, at: usize) -> Sig {
        match (at, self.subject, self.parameters[at.min(self.parameters.len() - 1)]) {
            (0, Subject::Json, Sig::Variable(_)) => Sig::Json,
            (.., sig) => sig,
        }
    }
}

/// The parts of a type, and where a summary has each.
fn parts(sig: Sig) -> Vec<(Part, Sig)> {
    match sig {
        Sig::List(element) | Sig::Stream(element) => vec![(Part::Element, *element)],
        Sig::Set(key) => vec![(Part::Key, *key)],
        Sig::Map(key, value) => vec![(Part::Key, *key), (Part::Element, *value)],
        Sig::Option(value) => vec![(Part::SOME, *value)],
        Sig::Pair(first, second) => vec![(Part::Field(0, 0), *first), (Part::Field(0, 1), *second)],
        _ => Vec::new(),
    }
}

/// The attribute that a contract calls its size.
fn attribute(sig: Sig) -> Option<Attribute> {
    match sig {
        Sig::Number | Sig::Extension(Extension::Time | Extension::Duration) => Some(Attribute::NUMBER),
        Sig::String => Some(Attribute::TEXT),
        Sig::List(_) | Sig::Stream(_) | Sig::Map(..) | Sig::Set(_) => Some(Attribute::LENGTH),
        _ => None,
    }
}

impl Walker<'_> {
    pub(super) fn by_contract(
        &mut self,
        primitive: &Primitive,
        operation: &Operation<'_>,
        term: &Term,
    ) -> Option<Value> {
        self.by_contract_on(primitive, operation.values, operation, term)
    }

    /// The same, where the call is one step of an operation.
    pub(super) fn by_contract_on(
        &mut self,
        primitive: &Primitive,
        values: &[Value],
        operation: &Operation<'_>,
        term: &Term,
    ) -> Option<Value> {
        let (&Sig::Function(parameters, &result), contract) = (&primitive.signature, primitive.contract)
        else {
            return None;
        };
        let (call, source) = (
            &Use {
                contract,
                nodes: primitive.nodes,
                parameters,
                subject: match operation.terms.first().map_or(Subject::Any, |first| self.subject(first)) {
                    Subject::Json => Subject::Any,
                    subject => subject,
                },
                values,
                json_nodes: self.json_nodes_kept(primitive.nodes, values, term.ty),
            },
            self.known.source_of(values),
        );
        let idiom = primitive.idiom.filter(|&idiom| self.follows(idiom));
        match (primitive.failure, contract.needs.and_then(|needs| self.exactly(&needs, call))) {
            // A tail's failures are counted where it is written, and a stream that names itself is given up on.
            (None | Some(Fault::StreamCycle), _) => {}
            (_, None) if idiom.is_some() => {}
            (Some(fault), None) if contract.safe.is_some() => self.demand_safety(fault, call, operation),
            (Some(fault), Some(needs)) => {
                self.require([&0.into(), &needs], Hazard::Fault(fault), operation)?
            }
            (Some(fault), None) => self.may_fail(operation.span, Hazard::Untracked(fault), Vec::new()),
        }
        if primitive.failure == Some(Fault::Failure) {
            return None;
        }
        let summary = if self.known.seeks_bounds() {
            // What an operator costs is in the weight of its term.
            if !primitive.is_instance() {
                self.pay_by(call, result, operation.span);
            }
            if let Some(idiom) = idiom {
                return self.by_idiom(idiom, operation);
            }
            #[cfg(feature = "regex")]
            if primitive.idiom == Some(crate::runtime::library::Idiom::ReadsPattern) {
                let compiled = Bound::of(crate::runtime::extension::regex::MOST_BYTES);
                self.tally.space.held = &self.tally.space.held + &compiled;
            }
            let mut given = Given::new();
            for (at, &value) in call.values.iter().enumerate() {
                let summary = self.known.summarise(value);
                self.give(call.parameter(at), summary, &mut given);
            }
            self.made(result, call, &given)
        } else {
            self.known.unknown.clone()
        };
        let value = self.known.among(summary, source)?;
        // What is said of an Option's value holds only if it has one.
        let (inner, sig) = match result {
            Sig::Option(&sig) if attribute(sig).is_some() => {
                (self.known.field(value, VariantId::SOME, 0), sig)
            }
            _ => (Some(value), result),
        };
        if let Some((inner, attribute)) = inner.zip(attribute(sig)) {
            let [low, high] = contract.size.each_ref().map(|end| self.exactly(end, call));
            let own = self.known.attribute(inner, attribute);
            let facts =
                low.iter().map(|low| low.at_most(&own)).chain(high.iter().map(|high| own.at_most(high)));
            let facts: Vec<Fact> = facts.collect();
            match low.filter(|low| inner == value && Some(low) == high.as_ref()) {
                Some(exact) => self.known.set(value, attribute, exact),
                None if inner == value => self.known.assume(facts)?,
                None => {
                    let [is_none, _] = self.variant_test(value, VariantId::SOME);
                    self.known.assume([Fact::either(vec![is_none, facts])])?;
                }
            }
        }
        match (primitive.nodes, call.values.last()) {
            (Nodes::All, _) => self.add_up_nodes(value, call.values, term.ty),
            (Nodes::NoMore, Some(&last)) => return self.no_more_nodes(value, last, term.ty, 0),
            (Nodes::Fewer, Some(&last))
                if matches!((sig, call.parameter(0)), (Sig::List(_) | Sig::Map(..), Sig::Json)) =>
            {
                return self.open_json(value, (last, matches!(sig, Sig::List(_))), term.ty);
            }
            (Nodes::Fewer, Some(&last)) => return self.no_more_nodes(value, last, term.ty, 1),
            _ => {}
        }
        Some(value)
    }

    /// It may well succeed outside the ends where it is sure to, so nothing is learnt.
    fn demand_safety(&mut self, fault: Fault, call: &Use<'_>, operation: &Operation<'_>) {
        let Some(amounts) = call.contract.safe.as_ref().filter(|_| self.seeks_failures()) else { return };
        let is_safe = match amounts.each_ref().map(|amount| self.exactly(amount, call)) {
            [Some(low), Some(own), Some(high)] => {
                self.known.proves_at_most(&low, &own) && self.known.proves_at_most(&own, &high)
            }
            _ => false,
        };
        if !is_safe {
            self.fails_with(fault, operation);
        }
    }

    pub(super) fn subject(&self, term: &Term) -> Subject {
        match self.head(term) {
            Some(Head::String) => Subject::Text,
            Some(Head::Number | Head::Boolean) => Subject::Plain,
            Some(Head::Float) => Subject::Float,
            Some(Head::Json) => Subject::Json,
            _ => Subject::Any,
        }
    }

    /// Pays for a call of a helper, and gives the bytes of its result if that is a String.
    pub(super) fn pay_for(
        &mut self,
        helper: Helper,
        subject: Subject,
        values: &[Value],
        span: Span,
    ) -> Bound {
        match Routine::Helper(helper).description() {
            Some((_, Sig::Function(parameters, &result))) if self.known.seeks_bounds() => {
                let call = &Use {
                    contract: helper.contract(subject),
                    nodes: Nodes::Unknown,
                    parameters,
                    subject,
                    values,
                    json_nodes: None,
                };
                self.pay_by(call, result, span);
                self.above(&call.contract.bytes, call)
            }
            _ => Bound::default(),
        }
    }

    /// Pays for a call of a primitive that a loop makes on its own account.
    pub(super) fn pay_for_call(&mut self, name: &str, values: &[Value], span: Span) {
        let Primitive { signature, contract, .. } = PrimitiveId::own(name).get();
        if let &Sig::Function(parameters, &result) = signature {
            let (nodes, subject) = (Nodes::Unknown, Subject::Any);
            self.pay_by(
                &Use { contract, nodes, parameters, subject, values, json_nodes: None },
                result,
                span,
            );
        }
    }

    fn pay_by(&mut self, call: &Use<'_>, result: Sig, span: Span) {
        let steps = self.above(&call.contract.steps, call).scaled(call.contract.most_attempts(result) as f64);
        self.pay(steps, span);
        let bytes = &self.above(&call.contract.memory, call) + &Bound::of(Contract::SMALL);
        self.tally.space.keep(&bytes);
    }

    fn give(&mut self, sig: Sig, summary: Rc<Summary>, given: &mut Given) {
        match sig {
            Sig::Variable(variable) => given.push((Some(variable), summary)),
            Sig::Json => given.push((None, summary)),
            _ => parts(sig)
                .into_iter()
                .for_each(|(part, sig)| self.give(sig, self.known.part(&summary, part), given)),
        }
    }

    /// The values of a type that a call can make.
    fn made(&mut self, sig: Sig, call: &Use<'_>, given: &Given) -> Rc<Summary> {
        let from = |walker: &Self, variable| {
            given
                .iter()
                .filter(|it| it.0 == variable)
                .fold(Rc::default(), |all, it| walker.known.join(&all, &it.1))
        };
        let mut summary = match sig {
            Sig::Variable(variable) => return from(self, Some(variable)),
            Sig::Json if call.nodes == Nodes::Fewer => return from(self, None),
            Sig::Json => {
                let bulk = self.above(&call.contract.bytes, call);
                let [nodes, widest] = [&call.contract.size[1], &call.contract.widest]
                    .map(|it| bulk.clone().better(self.above(it, call)));
                Summary::anything(bulk).bounded(Measure::Nodes, nodes).bounded(Measure::Widest, widest)
            }
            Sig::Option(value) => return Rc::new(Summary::optional(self.made(*value, call, given))),
            Sig::Number | Sig::Extension(Extension::Time | Extension::Duration) => {
                let [low, high] = call.contract.numbers.as_ref().unwrap_or(&call.contract.size);
                let ends = self.exactly(low, call).zip(self.exactly(high, call));
                let extent =
                    ends.map_or(Extent::any_number(), |(low, high)| self.known.extent_between(&low, &high));
                let limits =
                    if let Sig::Extension(Extension::Time) = sig { Extent::TIMES } else { Range::NUMBER };
                Summary::number(Extent { range: extent.range.meet(limits), ..extent })
            }
            Sig::Extension(extension) if extension.known().size.1 == 0 => Summary::scalar(),
            Sig::Extension(Extension::Regex) => {
                Summary::measured(Measure::Text, Extent::length(self.above(&call.contract.bytes, call)))
                    .bounded(Measure::Widest, self.above(&call.contract.widest, call))
            }
            Sig::String | Sig::Extension(_) => {
                Summary::measured(Measure::Text, Extent::length(self.above(&call.contract.bytes, call)))
            }
            Sig::List(_) | Sig::Stream(_) | Sig::Map(..) | Sig::Set(_) => {
                Summary::measured(Measure::Length, Extent::length(self.above(&call.contract.size[1], call)))
            }
            Sig::Pair(..) => Summary::default(),
            _ => Summary::scalar(),
        };
        if let Some(extent) = summary.extents.get(&Measure::Text).or(summary.extents.get(&Measure::Length)) {
            self.tally.space.build(&extent.above);
        }
        for (part, sig) in parts(sig) {
            summary.parts.insert(part, self.made(sig, call, given));
        }
        let nodes = call.json_nodes.clone().filter(|_| summary.parts.contains_key(&Part::Element));
        let summary = self.known.with_nodes(summary, nodes);
        self.known.trimmed(summary)
    }

    /// An amount as a linear expression, if it is one.
    fn exactly(&mut self, amount: &Amount, call: &Use<'_>) -> Option<Linear> {
        match *amount {
            Amount::Constant(constant) => Some(i128::from(constant).into()),
            Amount::Size(at) => Some(self.known.attribute(call.values[at], attribute(call.parameter(at))?)),
            Amount::AllSizes => (0..call.values.len()).try_fold(Linear::default(), |sum, at| {
                let size = self.exactly(&Amount::Size(at), call)?;
                Some(self.known.arithmetic(NumberOp::Add, &sum, &size))
            }),
            Amount::Apply(op, [first, rest @ ..]) => {
                rest.iter().try_fold(self.exactly(first, call)?, |left, right| {
                    let right = self.exactly(right, call)?;
                    Some(self.known.arithmetic(op, &left, &right))
                })
            }
            _ => None,
        }
    }

    /// A bound on an amount.
    fn above(&mut self, amount: &Amount, call: &Use<'_>) -> Bound {
        if let Some((at, weighing)) = amount.as_bulk() {
            return self.bulk(call.values[at], weighing);
        }
        let mut all = |amounts: &[Amount]| {
            amounts.iter().map(|it| self.above(it, call)).collect::<Vec<Bound>>().into_iter()
        };
        match *amount {
            Amount::Unknown => Bound::Not(Unbounded::Primitive),
            Amount::Constant(constant) => Bound::constant(constant as f64),
            Amount::Apply(NumberOp::Add, amounts) => all(amounts).sum(),
            Amount::Apply(NumberOp::Multiply, amounts) => {
                all(amounts).fold(Bound::constant(1.0), |left, right| &left * &right)
            }
            Amount::Apply(NumberOp::Min, amounts) => all(amounts).reduce(Bound::better).unwrap_or_default(),
            Amount::Apply(NumberOp::Max, amounts) => {
                all(amounts).fold(Bound::default(), |left, right| left.or(&right))
            }
            Amount::Apply(NumberOp::Divide, [whole, Amount::Constant(by)]) => {
                self.above(whole, call).scaled(1.0 / *by as f64)
            }
            Amount::Tariff(tariff, operands) => tariff.apply(all(operands)),
            Amount::Bits(of) => {
                let size = self.above(of, call);
                self.known.sizes.bits(&size)
            }
            Amount::Bytes(at) => self.bytes(call.values[at]),
            Amount::AllBytes => call.values.iter().map(|&value| self.bytes(value)).sum(),
            Amount::Arguments => Bound::of(call.values.len()),
            Amount::Equality(at) if matches!(call.subject, Subject::Any | Subject::Json) => {
                self.above(&Amount::Printed(at), call).scaled(3.0)
            }
            Amount::Equality(at) => tariff::search(Bound::of(1), self.bytes(call.values[at])),
            Amount::LongestName => Bound::of(self.program.longest_name()),
            Amount::Padding(at) => {
                let spec = self.known.attribute(call.values[at], Attribute::NUMBER).constant;
                Bound::of(Spec::unpack(spec as i64).padding())
            }
            Amount::Widest(at) => {
                let (mut summary, mut sig) = (self.known.summarise(call.values[at]), call.parameter(at));
                while let Some(&(part, inner)) = parts(sig).first() {
                    (summary, sig) = (self.known.part(&summary, part), inner);
                }
                self.known.extent(&summary, Measure::Widest).map(|widest| widest.above).unwrap_or_default()
            }
            Amount::Longest(at) => {
                let summary = self.known.summarise(call.values[at]);
                self.known.longest_within(&summary)
            }
            Amount::JsonNodes(at) => self.known.size(call.values[at], Measure::Nodes),
            Amount::Lent(at) if !self.known.summarise(call.values[at]).is_open() => Bound::default(),
            Amount::Lent(at) => self.known.size(call.values[at], Measure::Length),
            Amount::Size(at) if matches!(call.parameter(at), Sig::Json) => {
                self.known.size(call.values[at], Measure::Nodes)
            }
            _ => self
                .exactly(amount, call)
                .map_or(Bound::Not(Unbounded::Primitive), |linear| self.known.above(&linear)),
        }
    }
}
