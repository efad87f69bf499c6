//! How an engine enters the comparison.

use std::any::Any;
use std::convert::identity;
use std::hint::black_box;

use crate::policy::Policy;
use crate::workloads::{Request, Rule, Workload, verdicts};

/// Starts the name of each way of running a policy that leaves the hand-off out of the timing.
pub const PREPARED: &str = "prepared";

/// Checks an engine's result against Rust's, with the workload's type erased.
pub trait Answer: Any {
    fn agrees_with(&self, other: &dyn Answer) -> bool;
}

impl<T: PartialEq + 'static> Answer for T {
    fn agrees_with(&self, other: &dyn Answer) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// One way in which one engine runs one workload.
pub struct Case {
    pub engine: &'static str,
    pub workload: &'static str,
    pub way: String,
    pub operations: usize,
    pub runner: Box<dyn Runner>,
}

pub trait Runner {
    /// The timed part. It includes dropping each result.
    fn repeat(&mut self, runs: u32);
    fn answer(&mut self) -> Box<dyn Answer>;
}

/// An engine's cases. It may run a workload in several ways, of which the fastest counts.
pub struct Engine {
    name: &'static str,
    pub cases: Vec<Case>,
}

impl Engine {
    pub fn new(name: &'static str) -> Self {
        Self { name, cases: Vec::new() }
    }

    pub fn add<W: Workload>(&mut self, way: &str, run: impl FnMut(W::Input) -> W::Output + 'static) {
        self.add_converted::<W, _>(way, run, identity);
    }

    /// For a result that the host can already use, though not as `W::Output`. `convert` is not timed.
    pub fn add_converted<W: Workload, T>(
        &mut self,
        way: &str,
        run: impl FnMut(W::Input) -> T + 'static,
        convert: impl FnMut(T) -> W::Output + 'static,
    ) {
        self.cases.push(Case {
            engine: self.name,
            workload: W::NAME,
            way: way.to_owned(),
            operations: W::OPERATIONS,
            runner: Box::new(Closures { input: W::input(), run, convert }),
        });
    }

    pub fn add_rule(&mut self, way: &str, mut decide: impl FnMut(&'static Request) -> i64 + 'static) {
        self.add::<Rule>(way, move |requests| verdicts(requests, &mut decide));
    }

    /// Times all that lies between the host's input and the host's result.
    pub fn add_policy<P: Policy>(
        &mut self,
        way: &str,
        decide: impl FnMut(&'static P::Input) -> P::Output + 'static,
    ) {
        self.add_batch::<P, _>(way, P::batch(), decide);
    }

    /// Leaves `prepare`, which is the hand-off of an input, out of the timing.
    #[cfg(any(feature = "cel", feature = "cedar", feature = "regorus"))]
    pub fn add_prepared<P: Policy, Input: 'static>(
        &mut self,
        way: &str,
        prepare: impl FnMut(&'static P::Input) -> Input,
        decide: impl FnMut(&'static Input) -> P::Output + 'static,
    ) {
        self.add_batch::<P, _>(way, Vec::leak(P::batch().iter().map(prepare).collect()), decide);
    }

    /// For an engine that loops over the batch itself. `convert` is not timed.
    #[cfg(feature = "luajit")]
    pub fn add_whole_batch<P: Policy, Raw>(
        &mut self,
        way: &str,
        mut run: impl FnMut() -> Raw + 'static,
        convert: impl FnMut(Raw) -> Vec<P::Output> + 'static,
    ) {
        self.cases.push(Case {
            engine: self.name,
            workload: P::NAME,
            way: way.to_owned(),
            operations: P::batch().len(),
            runner: Box::new(Closures { input: (), run: move |()| run(), convert }),
        });
    }

    fn add_batch<P: Policy, Input>(
        &mut self,
        way: &str,
        inputs: &'static [Input],
        decide: impl FnMut(&'static Input) -> P::Output + 'static,
    ) {
        self.cases.push(Case {
            engine: self.name,
            workload: P::NAME,
            way: way.to_owned(),
            operations: inputs.len(),
            runner: Box::new(Batch { inputs, decide }),
        });
    }
}

struct Closures<Input, Run, Convert> {
    input: Input,
    run: Run,
    convert: Convert,
}

impl<Input, Raw, Output, Run, Convert> Runner for Closures<Input, Run, Convert>
where
    Input: Copy,
    Output: Answer,
    Run: FnMut(Input) -> Raw,
    Convert: FnMut(Raw) -> Output,
{
    fn repeat(&mut self, runs: u32) {
        for _ in 0..runs {
            black_box((self.run)(black_box(self.input)));
        }
    }

    fn answer(&mut self) -> Box<dyn Answer> {
        Box::new((self.convert)((self.run)(self.input)))
    }
}

struct Batch<Input: 'static, Decide> {
    inputs: &'static [Input],
    decide: Decide,
}

impl<Input, Output, Decide> Runner for Batch<Input, Decide>
where
    Output: PartialEq + 'static,
    Decide: FnMut(&'static Input) -> Output,
{
    fn repeat(&mut self, runs: u32) {
        for _ in 0..runs {
            for input in self.inputs {
                black_box((self.decide)(black_box(input)));
            }
        }
    }

    fn answer(&mut self) -> Box<dyn Answer> {
        Box::new(self.inputs.iter().map(&mut self.decide).collect::<Vec<_>>())
    }
}
