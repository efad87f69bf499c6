//! The reasons of a run on an input file, with the places of its values.
//!
//! A value may go through any library function on its way to a test, so it carries its own origin. One that has no
//! address has a number stamped in bits that its kind does not use. The others are known by their addresses.

use foldhash::HashMap;

use super::{Purpose, Why};
use crate::compiler::program::Program;
use crate::data::input::{Document, Rule};
use crate::runtime::error::Error;
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Heap, Limits, Meter, Value};

const FIRST_STAMP: usize = 2;

/// Where the values of an input start in its text.
#[derive(Default)]
pub(crate) struct Locations {
    /// In the order of their stamps.
    stamped: Vec<usize>,
    /// In the order of the trail's inputs.
    addressed: Vec<usize>,
}

impl Locations {
    /// Where each value starts, now that the run is over and `inputs` move no more.
    pub(super) fn offsets(self, inputs: &[Value]) -> impl Fn(Value) -> Option<usize> + use<> {
        let addressed: HashMap<Value, usize> = inputs.iter().copied().zip(self.addressed).collect();
        move |value| {
            let stamped = value.stamp().checked_sub(FIRST_STAMP).and_then(|at| self.stamped.get(at));
            stamped.or_else(|| addressed.get(&value.bare())).copied()
        }
    }

    /// The value to use for one that starts at `offset`.
    pub fn mark(&mut self, value: Value, offset: usize, heap: &mut Heap<'_>) -> Value {
        if let Some(stamped) = value.stamped(FIRST_STAMP + self.stamped.len()) {
            self.stamped.push(offset);
            return stamped;
        }
        if let Some(trail) = heap.trail().filter(|_| !value.is_empty()) {
            trail.inputs.push(value.bare());
            self.addressed.push(offset);
        }
        value
    }
}

impl Program {
    /// The reasons for the result, given how computing it has ended.
    pub fn why(&self, limits: Limits, error: Option<&Error>) -> Why {
        let probed = self.recipe.probed(Purpose::Program);
        Why(probed
            .map(|probed| probed.explain_main(limits, error.and_then(Error::fault)))
            .into_iter()
            .collect())
    }
}

impl Rule<'_> {
    /// The reasons for what it gives for a document, given how that run has ended.
    pub fn why(&self, document: &Document, limits: Limits, error: Option<&Error>) -> Why {
        let Some(probed) = self.program().recipe.probed(Purpose::Program) else { return Why::default() };
        let (mut machine, mut locations) =
            (Machine::new(&probed.executable.code, no_externs, Meter::new(limits)), Locations::default());
        machine.keep_trail(None);
        let own = self.apply_marked(document, &mut machine, &mut locations).err();
        Why(vec![probed.conclude(&mut machine, own, error.and_then(Error::fault), |inputs, explain| {
            let offset = locations.offsets(inputs);
            explain(Some(&|value| document.place_of(offset(value)?)));
        })])
    }
}
