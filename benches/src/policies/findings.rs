//! Small lists of messages, which are built only to be counted.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Step {
    uses: String,
    shell: bool,
    minutes: i64,
}

pub struct Workflow {
    writes: bool,
    steps: Vec<Step>,
}

picky_modules! {
    #[bind(Step = Step, Workflow = Workflow)]
    mod = "policies/findings.picky";
}

pub struct Findings;

impl Policy for Findings {
    const NAME: &str = "findings";
    type Input = Workflow;
    type Output = i64;

    fn input(random: &mut Random) -> Workflow {
        let step = |random: &mut Random| Step {
            uses: random.text(&["checkout@v4", "cache@v3", "deploy@main"]),
            shell: random.one_in(3),
            minutes: random.below(80),
        };
        Workflow { writes: random.one_in(4), steps: random.several(8, step) }
    }

    fn rust(workflow: &Workflow) -> i64 {
        let mut found = Vec::new();
        let mut when = |test: bool, message: &'static str| {
            if test && !found.contains(&message) {
                found.push(message);
            }
        };
        when(workflow.writes, "the token can write");
        for step in &workflow.steps {
            when(step.uses.ends_with("@main"), "an action is not pinned");
            when(step.shell, "a step runs a shell");
            when(step.minutes > 60, "a step is slow");
        }
        found.len() as i64
    }

    call_picky!(|workflow| rules::kinds(workflow));
}
