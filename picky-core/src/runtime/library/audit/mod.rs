//! Holding each call of the library to its contract. All the tests run with this, so every value that any of them
//! makes, the host's included, tries the picture of the run time that the proofs trust.

mod census;

use core::fmt::Display;

use super::{Amount, Contract, Nodes, Routine, Sig, Subject};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::tariff::{self, Quantity};
use crate::runtime::values::scalar::NumberOp;
use crate::runtime::values::spec::Spec;
use crate::runtime::values::{Heap, Kind, Value, VariantNames};
use census::{Census, Surveyor};

/// What a call has used.
#[derive(Clone, Copy)]
struct Used {
    steps: usize,
    kept_bytes: usize,
    most_bytes: usize,
}

/// Runs a routine.
///
/// # Panics
/// It has broken its contract.
pub(super) fn run(routine: Routine, heap: &mut Heap<'_>, arguments: &[Value]) -> Outcome<Value> {
    heap.ledger = Default::default();
    let (steps, bytes) = (heap.steps_left(), heap.used());
    let outcome = routine.apply(heap, arguments);
    heap.note_demand(0);
    let used = Used {
        steps: (steps - heap.steps_left()).saturating_sub(heap.ledger.other_steps),
        kept_bytes: heap.used().saturating_sub(bytes + heap.ledger.other_bytes),
        most_bytes: heap.ledger.most_bytes.get().saturating_sub(bytes),
    };
    let (contract, failure) = match routine {
        Routine::Primitive(id) => (id.get().contract, id.get().failure),
        Routine::Helper(helper) => (helper.contract(arguments.first().map_or(Subject::Any, subject)), None),
    };
    // The helpers that native code lacks use nothing that depends on their arguments.
    if let Some((_, Sig::Function(parameters, &result))) = routine.description() {
        Surveyor::with(heap, 48 + 4 * used.steps.min(1 << 14), |surveyor| {
            let mut audit = Audit { routine, contract, parameters, arguments, surveyor };
            audit.check_use(used, result, outcome);
            match outcome {
                Ok(value) => audit.check_result(value, result),
                Err(fault) => audit.check_fault(fault, failure),
            }
        });
    }
    outcome
}

fn subject(value: &Value) -> Subject {
    match value.kind() {
        Kind::Text | Kind::Rope => Subject::Text,
        Kind::Number | Kind::Boolean => Subject::Plain,
        Kind::Float => Subject::Float,
        _ if value.json_kind().is_some() => Subject::Json,
        _ => Subject::Any,
    }
}

/// The proofs do not round.
impl Quantity for f64 {
    fn of(count: usize) -> Self {
        count as Self
    }

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn per(self, divisor: usize) -> Self {
        self / divisor as Self
    }
}

struct Audit<'a, 's, 'h> {
    routine: Routine,
    contract: &'static Contract,
    parameters: &'static [Sig],
    arguments: &'a [Value],
    surveyor: &'a mut Surveyor<'s, 'h>,
}

impl Audit<'_, '_, '_> {
    #[track_caller]
    fn demand(&self, holds: bool, what: impl Display) {
        match self.routine {
            _ if holds => {}
            Routine::Primitive(id) => panic!("`{}` has broken its contract: {what}", id.get().names[0]),
            Routine::Helper(helper) => panic!("the helper `{helper:?}` has broken its contract: {what}"),
        }
    }

    /// Measures nothing unless it must.
    fn demand_within(&mut self, found: usize, allowance: usize, amount: &Amount, what: &str) {
        if found > allowance
            && let Some(most) = self.most(amount)
        {
            let most = most.max(0.0) + allowance as f64;
            self.demand(found as f64 <= most, format_args!("{found} {what}, where it allows {most}"));
        }
    }

    fn check_use(&mut self, used: Used, result: Sig, outcome: Outcome<Value>) {
        let Contract { steps, memory, .. } = self.contract;
        if outcome == Err(Fault::Crowded) && self.contract.most_attempts(result) == 1 {
            self.demand(used.steps == 0, "it paid, and then asked to be run again");
        }
        // A failure is worded for free, once.
        if outcome.is_ok() || outcome == Err(Fault::Crowded) {
            self.demand_within(used.steps, 0, steps, "steps");
        }
        // Reading a value of the host's may copy any amount.
        if outcome.is_ok() && self.surveyor.heap.arena.is_none() {
            self.demand_within(used.kept_bytes, Contract::SMALL, memory, "bytes kept");
            self.demand_within(used.most_bytes, Contract::SCRATCH, memory, "bytes at once");
        }
    }

    fn check_fault(&mut self, fault: Fault, stated: Option<Fault>) {
        let is_anyones = matches!(
            fault,
            Fault::Crowded
                | Fault::StepLimit
                | Fault::MemoryLimit
                | Fault::Interrupted
                | Fault::HostOverflow
                | Fault::TooDeep
        );
        // Where no contract speaks of it, the proofs know the arithmetic of a type by the operator.
        let is_instance = matches!(self.routine, Routine::Primitive(id) if id.get().instance_of.is_some());
        if is_anyones || is_instance && stated.is_none() {
            return;
        }
        let needs = self.contract.needs.and_then(|needs| self.exactly(&needs));
        let is_safe = self.contract.safe.is_some_and(|amounts| {
            let amounts = amounts.map(|amount| self.exactly(&amount));
            amounts[0].is_some() && amounts.is_sorted()
        });
        self.demand(
            stated == Some(fault) && needs.is_none_or(|needs| needs < 0) && !is_safe,
            format_args!("it failed with {fault:?}"),
        );
    }

    fn check_result(&mut self, value: Value, sig: Sig) {
        let contract = self.contract;
        let needs = contract.needs.and_then(|needs| self.exactly(&needs));
        self.demand(needs.is_none_or(|needs| needs >= 0), "it succeeded without what it needs");
        let inner = if let Sig::Option(_) = sig { self.surveyor.heap.unwrap(value) } else { Some(value) };
        let is_stated = contract.size.iter().any(|end| !matches!(end, Amount::Unknown));
        if let Some(size) = inner.filter(|_| is_stated).and_then(|inner| self.surveyor.size(inner)) {
            self.demand_between(size, &contract.size, "size");
        }
        if !matches!(contract.bytes, Amount::Unknown) || contract.numbers.is_some() {
            self.check_parts(value, sig);
        }
        if let Routine::Primitive(id) = self.routine {
            self.check_nodes(value, id.get().nodes);
        }
    }

    fn demand_between(&mut self, found: i128, ends: &[Amount; 2], what: &str) {
        let [least, most] = ends.each_ref().map(|end| self.exactly(end));
        let most = most.or_else(|| self.most(&ends[1]).map(|most| most as i128));
        let holds = least.is_none_or(|least| least <= found) && most.is_none_or(|most| found <= most);
        self.demand(holds, format_args!("a {what} of {found} is not within {least:?} and {most:?}"));
    }

    /// Checks what the routine has made itself, and not what stands for a variable of its type.
    fn check_parts(&mut self, value: Value, sig: Sig) -> Option<()> {
        let Contract { bytes, numbers, widest, .. } = self.contract;
        match sig {
            Sig::Number => self.demand_between(value.as_number().into(), numbers.as_ref()?, "Number"),
            Sig::String | Sig::Extension(_) => {
                let found = self.surveyor.bytes(value)?;
                self.demand_within(found, 0, bytes, "bytes");
                let pattern = self.surveyor.heap.packed(value).map_or(0, |(_, packed)| packed.text_len());
                self.demand_within(pattern, 0, widest, "bytes of text");
            }
            Sig::Json if !self.is_part_of_an_argument() => {
                let census = self.surveyor.census(value)?;
                self.demand_within(census.parts + census.bytes, 0, bytes, "parts and bytes");
                self.demand_within(census.longest_text, 0, widest, "bytes in one text");
            }
            Sig::Option(&inner) => self.check_parts(self.surveyor.heap.unwrap(value)?, inner)?,
            Sig::Pair(&first, _) => self.check_parts(self.surveyor.heap.cell(value, 0), first)?,
            // The first is the least, and the last the greatest, of anything that is counted out.
            Sig::List(&inner) | Sig::Map(&inner, _) => {
                let (mut longest, mut last) = (None::<Value>, None);
                self.surveyor.each(value, &mut |_, (key, _)| {
                    (longest, last) = (longest.filter(|it| it.len() >= key.len()).or(Some(key)), Some(key));
                    Some(())
                })?;
                [longest?, last?].into_iter().try_for_each(|part| self.check_parts(part, inner))?;
            }
            _ => {}
        }
        Some(())
    }

    fn is_part_of_an_argument(&self) -> bool {
        matches!(self.routine, Routine::Primitive(id) if id.get().nodes == Nodes::Fewer)
    }

    /// Only the checker knows which datatypes are recursive. A routine treats them all alike, so Json stands for them.
    fn check_nodes(&mut self, value: Value, nodes: Nodes) -> Option<()> {
        let given = match nodes {
            Nodes::Unknown => return None,
            Nodes::All => self.arguments,
            Nodes::NoMore | Nodes::Fewer => &self.arguments[self.arguments.len() - 1..],
        };
        let mut count = |value| self.surveyor.census(value).map(|census| census.json_nodes);
        let (own, given) = (count(value)?, given.iter().map(|&it| count(it)).sum::<Option<usize>>()?);
        let holds = match nodes {
            Nodes::All => own == given,
            _ => own + usize::from(nodes == Nodes::Fewer) <= given,
        };
        self.demand(holds, format_args!("it made {own} nodes of {given}"));
        Some(())
    }

    /// An amount that the proofs take as a fact about a Number or a length.
    fn exactly(&mut self, amount: &Amount) -> Option<i128> {
        match *amount {
            Amount::Constant(constant) => Some(constant.into()),
            Amount::Size(at) => self.surveyor.size(self.arguments[at]),
            Amount::AllSizes => self.arguments.iter().map(|&it| self.surveyor.size(it)).sum(),
            Amount::Apply(op, [first, rest @ ..]) => {
                rest.iter().try_fold(self.exactly(first)?, |left, right| {
                    let right = self.exactly(right)?;
                    match op {
                        NumberOp::Add => left.checked_add(right),
                        NumberOp::Subtract => left.checked_sub(right),
                        NumberOp::Multiply => left.checked_mul(right),
                        NumberOp::Divide => left.checked_div(right),
                        NumberOp::Min => Some(left.min(right)),
                        NumberOp::Max => Some(left.max(right)),
                        _ => None,
                    }
                })
            }
            _ => None,
        }
    }

    /// An amount that the proofs take as a bound.
    fn most(&mut self, amount: &Amount) -> Option<f64> {
        if let Some((at, weighing)) = amount.as_bulk() {
            let Census { parts, bytes, inner_parts, inner_bytes, .. } =
                self.surveyor.census(self.arguments[at])?;
            let (parts, bytes) =
                if weighing.opens_json { (parts, bytes) } else { (parts - inner_parts, bytes - inner_bytes) };
            return Some(parts as f64 + bytes as f64 * weighing.per_byte);
        }
        let mut all = |amounts: &[Amount], mix: fn(f64, f64) -> f64| {
            amounts.iter().map(|it| self.most(it)).reduce(|left, right| Some(mix(left?, right?)))?
        };
        let count = match *amount {
            Amount::Apply(NumberOp::Add, amounts) => return all(amounts, f64::plus),
            Amount::Apply(NumberOp::Multiply, amounts) => return all(amounts, f64::times),
            Amount::Apply(NumberOp::Min, amounts) => return all(amounts, f64::min),
            Amount::Apply(NumberOp::Max, amounts) => return all(amounts, f64::max),
            Amount::Apply(NumberOp::Divide, amounts) => return all(amounts, |whole, by| whole / by),
            Amount::Tariff(tariff, operands) => {
                let mut values = [0.0; 2];
                (0..operands.len()).try_for_each(|at| self.most(&operands[at]).map(|it| values[at] = it))?;
                return Some(tariff.apply(values.into_iter()));
            }
            Amount::Equality(at) if matches!(subject(&self.arguments[at]), Subject::Any | Subject::Json) => {
                return self.most(&Amount::Printed(at)).map(|parts| 3.0 * parts);
            }
            Amount::Equality(at) => {
                return Some(tariff::search(1.0, self.surveyor.bytes(self.arguments[at])? as f64));
            }
            Amount::Bits(of) => tariff::bits(self.most(of)? as usize),
            Amount::Bytes(at) => self.surveyor.bytes(self.arguments[at])?,
            Amount::AllBytes => {
                self.arguments.iter().map(|&it| self.surveyor.bytes(it)).sum::<Option<usize>>()?
            }
            Amount::Widest(at) => self.widest(at)?,
            Amount::Longest(at) => self.surveyor.census(self.arguments[at])?.longest_text,
            Amount::JsonNodes(at) => self.surveyor.census(self.arguments[at])?.json_nodes,
            Amount::Lent(at) => self.arguments[at].len() * usize::from(self.arguments[at].is_lent()),
            Amount::Arguments => self.arguments.len(),
            Amount::LongestName => self.longest_name()?,
            Amount::Padding(at) => Spec::unpack(self.arguments[at].as_number()).padding(),
            _ => return self.exactly(amount).map(|exact| exact as f64),
        };
        Some(count as f64)
    }

    fn widest(&mut self, at: usize) -> Option<usize> {
        if let Some((_, packed)) = self.surveyor.heap.packed(self.arguments[at]) {
            return Some(packed.text_len());
        }
        let (mut widest, has_pairs) = (0, matches!(self.parameters[at], Sig::List(Sig::Pair(..))));
        self.surveyor.each(self.arguments[at], &mut |surveyor, (key, _)| {
            let key = if has_pairs { surveyor.heap.cell(key, 0) } else { key };
            surveyor.bytes(key).map(|bytes| widest = bytes.max(widest))
        })?;
        Some(widest)
    }

    fn longest_name(&self) -> Option<usize> {
        let variants = self.surveyor.heap.variants;
        variants.iter().take_while(|_| variants.len() <= 256).map(VariantNames::longest).max()
    }
}
