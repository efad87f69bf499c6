//! Choosing the variant of untagged data.
//!
//! Each variant gets a trial, which builds nothing and computes no default. A trial's verdict on a node and a
//! datatype is remembered, as in a packrat parser, or nested choices would take exponential time.

use super::convert::{Built, Converter};
use super::document::NodeId;
use super::misfit::{Problem, Stop};
use super::shape::Shape;
use super::trials::Verdict;
use crate::compiler::bounds::Bound;
use crate::compiler::interface::{Datatype, Tagging};
use crate::data::UNTAGGED_PER_LEVEL;
use crate::runtime::values::Value;

const MOST_NESTED: usize = UNTAGGED_PER_LEVEL * Bound::Nesting.limit();

/// About what a verdict takes in its table, and what a misfit takes.
const VERDICT_BYTES: usize = 96;
const MISFIT_BYTES: usize = 160;

impl<'a> Converter<'a, '_, '_> {
    /// Converts a datatype. Several trials may come to one node, and only the first walks it.
    pub fn remembered(&mut self, node: NodeId, shape: Shape, datatype: &'a Datatype) -> Built<'a> {
        if !self.trials.is_on || datatype.representation.tagging == Tagging::Untagged {
            return self.datatype(node, shape, datatype);
        }
        let trial = |converter: &mut Self| converter.datatype(node, shape, datatype).map(|_| 0);
        self.verdict(node, shape, datatype, trial).map(|_| Value::UNSET)
    }

    pub fn untagged(&mut self, node: NodeId, shape: Shape, datatype: &'a Datatype) -> Built<'a> {
        if self.trials.nested > MOST_NESTED {
            return Err(Stop::at(node, Problem::TooManyUntagged(MOST_NESTED)));
        }
        self.trials.nested += 1;
        let was_on = std::mem::replace(&mut self.trials.is_on, true);
        let variant =
            self.verdict(node, shape, datatype, |converter| converter.first_that_fits(node, shape, datatype));
        self.trials.is_on = was_on;
        let value = variant.and_then(|variant| {
            let contents = self.shapes.contents(shape, datatype, variant);
            if was_on { Ok(Value::UNSET) } else { self.payload(node, &contents) }
        });
        self.trials.nested -= 1;
        if self.trials.nested == 0 {
            self.machine.heap.outside -= std::mem::take(&mut self.trials).bytes;
        }
        value
    }

    fn first_that_fits(&mut self, node: NodeId, shape: Shape, datatype: &'a Datatype) -> Built<'a, usize> {
        let mut reasons = Vec::new();
        for variant in 0..datatype.variants.len() {
            self.machine.heap.charge(4)?;
            let contents = self.shapes.contents(shape, datatype, variant);
            match self.payload(node, &contents) {
                Ok(_) => return Ok(variant),
                Err(Stop::Misfit(misfit)) if !matches!(misfit.cause.problem, Problem::TooManyUntagged(_)) => {
                    reasons.push(misfit)
                }
                Err(stop) => return Err(stop),
            }
        }
        self.keep(reasons.len() * MISFIT_BYTES)?;
        Err(Stop::at(node, Problem::NoVariantFits(datatype, reasons)))
    }

    fn verdict(
        &mut self,
        node: NodeId,
        shape: Shape,
        datatype: &'a Datatype,
        trial: impl FnOnce(&mut Self) -> Built<'a, usize>,
    ) -> Built<'a, usize> {
        let verdict = match self.trials.verdicts.get(&(node, shape)) {
            Some(verdict) => verdict.clone(),
            None => {
                self.keep(VERDICT_BYTES)?;
                self.trials.verdicts.insert((node, shape), Verdict::Pending);
                let verdict = match trial(self) {
                    Ok(variant) => Verdict::Fits(variant),
                    Err(Stop::Misfit(misfit)) => self.keep(MISFIT_BYTES).map(|()| Verdict::Misfit(misfit))?,
                    Err(fault) => return Err(fault),
                };
                self.trials.verdicts.insert((node, shape), verdict.clone());
                verdict
            }
        };
        match verdict {
            Verdict::Pending => Err(Stop::at(node, Problem::Circular(datatype))),
            Verdict::Fits(variant) => Ok(variant),
            Verdict::Misfit(misfit) => Err(Stop::Misfit(misfit)),
        }
    }

    fn keep(&mut self, bytes: usize) -> Built<'a, ()> {
        self.machine.heap.hand_over(bytes)?;
        self.trials.bytes += bytes;
        Ok(())
    }
}
