//! Running a program's tests one by one, and counting what they reach.

use std::path::PathBuf;

use crate::compiler::claims::Standing;
use crate::compiler::diagnostic::Mistake;
use crate::compiler::program::{Analysis, Functions, Host, Recipe, Setback, setbacks};
use crate::compiler::why::points::{FunctionKind, Shape};
use crate::compiler::why::{Probed, Purpose};
use crate::runtime::code::{Executable, FunctionId};
use crate::runtime::error::{Error, Fault, Place, Span};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::probe::PointId;
use crate::runtime::values::watch::{Tally, Watch};
use crate::runtime::values::{Limits, Meter};

/// A place in a file that may be reached by several names.
#[derive(Clone)]
pub struct Spot {
    /// As errors name it.
    pub place: Place,
    /// The file itself, if it is one.
    pub path: Option<PathBuf>,
}

/// One `test` or `claim`.
pub struct Tested {
    /// The name of a claim. For a test, its `///` comment, or else its text.
    pub name: String,
    /// Where it is.
    pub spot: Spot,
    /// How it has ended.
    pub verdict: Verdict,
}

/// How a test has ended.
pub enum Verdict {
    /// Its sides are equal.
    Passed,
    /// They differ, or one has stopped.
    Failed(Error),
    /// It reaches an `extern` that has no stub.
    Skipped,
    /// It is a claim, and holds for all arguments.
    Proved,
    /// It is a claim that is not proved, and holds for so many examples.
    Sampled(usize),
}

/// Something in a program that tests may reach.
#[derive(Clone)]
pub struct Target {
    /// What it is.
    pub kind: TargetKind,
    /// Where it is.
    pub spot: Spot,
    /// Its text, or the name of a function.
    pub text: String,
    /// How often they have.
    pub hits: u64,
}

/// Branches and answers are *outcomes*.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TargetKind {
    /// A definition.
    Function,
    /// The test of a branch, which shows that its line has run.
    Test,
    /// A branch or a clause.
    Branch,
    /// One answer of an operand of `and` or `or`.
    Answer(bool),
}

/// The tests of a program, once they have run.
pub struct TestRun {
    /// Those of the files that it imports are among them.
    pub tests: Vec<Tested>,
    /// Empty unless coverage was asked for.
    pub targets: Vec<Target>,
}

impl Analysis {
    /// Runs each test, whatever becomes of the others.
    ///
    /// # Errors
    /// The program has a mistake, other than a failing test.
    pub fn test(mut self, wants_coverage: bool) -> Result<TestRun, Error> {
        let (executable, lowered) = self.code(Functions::Dropped)?;
        let recipe = self.recipe();
        let verdicts = self.verdicts(executable, &lowered.tests, &recipe);
        let targets = match wants_coverage.then(|| recipe.probed(Purpose::Coverage)) {
            Some(Some(probed)) => self.targets(probed, &tally(probed, &verdicts, self.build_limits), &recipe),
            Some(None) => return Err(self.too_much_code(Span::default())),
            None => Vec::new(),
        };
        let tests = self.checked.tests.iter().zip(verdicts).map(|(test, verdict)| {
            let words: Vec<&str> = test.doc.split_whitespace().collect();
            let name = if words.is_empty() { self.sources.quote(test.span) } else { words.join(" ") };
            Tested { name, spot: self.spot(test.span), verdict }
        });
        Ok(TestRun { tests: tests.chain(self.claims()).collect(), targets })
    }

    fn claims(&self) -> impl Iterator<Item = Tested> {
        self.checked.claims.iter().zip(self.standings()).map(|(claim, standing)| Tested {
            name: self.symbols[claim.name.symbol].to_owned(),
            spot: self.spot(claim.function.span),
            verdict: match standing {
                Standing::Proved => Verdict::Proved,
                Standing::Sampled(examples) => Verdict::Sampled(examples),
                Standing::Refused(span, mistake) => Verdict::Failed(Error::in_sources(
                    vec![mistake.describe(&self.sources).at(span)],
                    self.sources.clone(),
                )),
            },
        })
    }

    fn spot(&self, span: Span) -> Spot {
        Spot { place: self.sources.place(span), path: self.sources.file(span).path.clone() }
    }

    fn verdicts(
        &self,
        mut executable: Executable,
        tests: &[[FunctionId; 2]],
        recipe: &Recipe,
    ) -> Vec<Verdict> {
        executable.code.make_indexes();
        let mut verdicts = Vec::new();
        // Those after one that has used up the steps start afresh.
        while verdicts.len() < tests.len() {
            let (first, mut end) = (verdicts.len(), tests.len());
            for (number, setback) in setbacks(&executable, &tests[first..], Host::Later, self.build_limits) {
                verdicts.resize_with(first + number, || Verdict::Passed);
                verdicts.push(match setback {
                    Setback::Postponed => Verdict::Skipped,
                    Setback::Failed(mistake) => {
                        end = if matches!(mistake, Mistake::TestFault { fault: Fault::StepLimit, .. }) {
                            first + number + 1
                        } else {
                            end
                        };
                        let mistake = recipe.with_reasons(
                            mistake,
                            first + number,
                            Host::Later,
                            &mut Meter::new(self.build_limits),
                        );
                        let report =
                            mistake.describe(&self.sources).at(self.checked.tests[first + number].span);
                        Verdict::Failed(Error::in_sources(vec![report], self.sources.clone()))
                    }
                });
            }
            verdicts.resize_with(end, || Verdict::Passed);
        }
        verdicts
    }

    fn targets(&self, probed: &Probed, tally: &Tally, recipe: &Recipe) -> Vec<Target> {
        let (points, mut targets) = (&probed.points, Vec::new());
        let mut tests: Vec<Span> = self.checked.tests.iter().map(|test| test.span).collect();
        tests.sort();
        let mut add = |kind, id: PointId, answer: bool| {
            let span = points[id].span;
            let is_in_test = tests[..tests.partition_point(|test| test.start <= span.start)]
                .last()
                .is_some_and(|test| span.end <= test.end);
            if !is_in_test && !recipe.is_in_stubs(span) {
                let hits = tally.hits[id.0 as usize][usize::from(answer)];
                targets.push(Target {
                    kind,
                    spot: self.spot(span),
                    text: points.quote(id, &self.sources),
                    hits,
                });
            }
        };
        for id in points.ids() {
            match points[id].shape {
                Shape::Function { kind: FunctionKind::Named, .. } => add(TargetKind::Function, id, false),
                Shape::Arm => add(TargetKind::Branch, id, false),
                Shape::Attempt if tally.hits[id.0 as usize][0] > 0 => add(TargetKind::Test, id, false),
                Shape::Logic { .. } => {
                    for &operand in
                        points[id].parts.iter().filter(|&&operand| points[operand].shape != Shape::Literal)
                    {
                        [true, false]
                            .into_iter()
                            .for_each(|answer| add(TargetKind::Answer(answer), operand, answer));
                    }
                }
                _ => {}
            }
        }
        targets
    }
}

/// What the tests that are not skipped reach.
fn tally(probed: &Probed, verdicts: &[Verdict], limits: Limits) -> Tally {
    /// Code with probes is slower, and must get as far as the tests did.
    const SLACK: usize = 4;
    let meter = Meter::new(limits.steps(SLACK as u64 * limits.steps).memory(SLACK * limits.memory));
    let mut tally = Tally::of(probed.points.all.len());
    let mut tests = probed
        .tests
        .iter()
        .zip(verdicts)
        .filter(|(_, verdict)| !matches!(verdict, Verdict::Skipped))
        .peekable();
    while tests.peek().is_some() {
        let mut machine = Machine::new(&probed.executable.code, no_externs, meter);
        machine.heap.watch = Some(Box::new(Watch::Tally(tally.afresh())));
        tests.all(|(sides, _)| {
            machine.heap.meter = meter;
            sides.iter().all(|&side| machine.call(side, &[]).is_ok())
        });
        let Some(Watch::Tally(own)) = machine.heap.watch.take().map(|watch| *watch) else {
            unreachable!("it has just been put there")
        };
        tally = own;
    }
    tally
}
