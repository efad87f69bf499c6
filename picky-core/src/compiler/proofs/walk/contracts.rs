//! The primitives that are written in Rust, by what their definitions state.
//!
//! A primitive's type says the rest: a value of the type `'a` in its result must be one that it was given.

use std::rc::Rc;

use super::data::SOME;
use super::{Operation, Walker};
use crate::compiler::check::core::Term;
use crate::compiler::diagnostic::{Hazard, Unbounded};
use crate::compiler::proofs::algebra::{Bound, Fact, Linear};
use crate::compiler::proofs::knowledge::{Attribute, Extent, Measure, Part, Summary, Value};
use crate::compiler::types::Head;
use crate::runtime::error::Fault;
use crate::runtime::library::{Amount, Contract, Nodes, Primitive, Sig, Variable};
use crate::runtime::values::scalar::NumberOp;

/// The values that a call has been given for each type variable, and for Json.
type Given = Vec<(Option<Variable>, Rc<Summary>)>;

/// A call of such a primitive.
struct Use<'u> {
    contract: &'u Contract,
    nodes: Nodes,
    parameters: &'u [Sig],
    terms: &'u [Term],
    values: &'u [Value],
}

impl Use<'_> {
    /// A primitive that takes any number of arguments takes them all alike.
    fn parameter(&self, at: usize) -> Sig {
        self.parameters[at.min(self.parameters.len() - 1)]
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
        Sig::Number => Some(Attribute::NUMBER),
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
        let (&Sig::Function(parameters, &result), contract) = (&primitive.signature, primitive.contract)
        else {
            return None;
        };
        let (call, source) = (
            &Use {
                contract,
                nodes: primitive.nodes,
                parameters,
                terms: operation.terms,
                values: operation.values,
            },
            self.known.source_of(operation.values),
        );
        match (primitive.failure, contract.needs.and_then(|needs| self.exactly(&needs, call))) {
            // A tail's failures are counted where it is written, and a stream that names itself is given up on.
            (None | Some(Fault::StreamCycle), _) => {}
            (Some(fault), Some(needs)) => {
                self.require([&0.into(), &needs], Hazard::Fault(fault), operation)?
            }
            (Some(fault), None) => self.may_fail(operation.span, Hazard::Untracked(fault), Vec::new()),
        }
        if primitive.failure == Some(Fault::Failure) {
            return None;
        }
        let summary = if self.known.seeks_bounds() {
            // One that builds something is run again if it asks for a collection.
            let runs = if matches!(result, Sig::Boolean | Sig::Number) { 1.0 } else { 2.0 };
            let steps = self.above(&contract.steps, call).scaled(runs);
            self.pay(steps, operation.span);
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
            Sig::Option(&sig) if attribute(sig).is_some() => (self.known.field(value, SOME, 0), sig),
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
                    let [is_none, _] = self.variant_test(value, SOME);
                    self.known.assume([Fact::either(vec![is_none, facts])])?;
                }
            }
        }
        match (primitive.nodes, call.values.last()) {
            (Nodes::All, _) => self.add_up_nodes(value, call.values, term.ty),
            (Nodes::NoMore, Some(&last)) => return self.no_more_nodes(value, last, term.ty, 0),
            (Nodes::Fewer, Some(&last)) => return self.no_more_nodes(value, last, term.ty, 1),
            _ => {}
        }
        Some(value)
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
            Sig::Json => Summary::anything(self.above(&call.contract.bytes, call)),
            Sig::Option(value) => return Rc::new(Summary::optional(self.made(*value, call, given))),
            Sig::Number => {
                let [low, high] = call.contract.numbers.as_ref().unwrap_or(&call.contract.size);
                let [low, high] =
                    [low, high].map(|end| self.exactly(end, call).map(|end| self.known.extent_of(&end)));
                Summary::number(low.zip(high).map_or(Extent::any_number(), |(low, high)| low.join(&high)))
            }
            Sig::Extension(extension) if extension.known().size.1 == 0 => Summary::scalar(),
            Sig::String | Sig::Extension(_) => {
                Summary::measured(Measure::Text, Extent::length(self.above(&call.contract.bytes, call)))
            }
            Sig::List(_) | Sig::Stream(_) | Sig::Map(..) | Sig::Set(_) => {
                Summary::measured(Measure::Length, Extent::length(self.above(&call.contract.size[1], call)))
            }
            Sig::Pair(..) => Summary::default(),
            _ => Summary::scalar(),
        };
        for (part, sig) in parts(sig) {
            summary.parts.insert(part, self.made(sig, call, given));
        }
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
            Amount::Bits(of) => {
                let size = self.above(of, call);
                self.known.sizes.bits(&size)
            }
            Amount::Bytes(at) => self.bytes(call.values[at]),
            Amount::AllBytes => call.values.iter().map(|&value| self.bytes(value)).sum(),
            Amount::Bulk(at) => self.bulk(call.values[at], 1.0 / 16.0),
            Amount::FullBulk(at) => self.bulk(call.values[at], 1.0),
            Amount::Equality(at) => match self.program.checked.types.head(call.terms[at].ty) {
                Some(Head::Number | Head::Float | Head::Boolean | Head::String) => {
                    &Bound::constant(1.0) + &self.bytes(call.values[at]).scaled(1.0 / 64.0)
                }
                _ => self.equality_steps(call.values[at]),
            },
            Amount::LongestName => Bound::constant(self.program.longest_name as f64),
            Amount::Widest(at) => {
                let (mut summary, mut sig) = (self.known.summarise(call.values[at]), call.parameter(at));
                while let Some(&(part, inner)) = parts(sig).first() {
                    (summary, sig) = (self.known.part(&summary, part), inner);
                }
                self.known.longest(&summary)
            }
            Amount::Lent(at) if !self.known.summarise(call.values[at]).is_open() => Bound::default(),
            Amount::Lent(at) => self.known.size(call.values[at], Measure::Length),
            Amount::Size(at) if matches!(call.parameter(at), Sig::Json) => self.bytes(call.values[at]),
            _ => self
                .exactly(amount, call)
                .map_or(Bound::Not(Unbounded::Primitive), |linear| self.known.above(&linear)),
        }
    }
}
