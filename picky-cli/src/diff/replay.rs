//! Recorded inputs, through both versions.

use picky_core::compiler::program::Program;
use picky_core::data::input::{Document, Rule, UnknownFields};
use picky_core::runtime::error::{Code, Error, Place};
use picky_core::runtime::values::Limits;
use picky_core::tools::diff::Clause;
use picky_formats::InputFormat;

use super::Diff;
use crate::data;
use crate::exit::Exit;

#[derive(Default)]
pub struct Replay {
    /// Those that both versions have taken.
    pub inputs: usize,
    /// The files and the inputs whose errors have been reported.
    pub refused: usize,
    /// The largest first.
    pub groups: Vec<Group>,
}

/// The changed decisions that have one pair of deciding clauses.
pub struct Group {
    pub clauses: [Option<Clause>; 2],
    pub count: usize,
    /// Where the first of them is, and what the versions give for it.
    pub first: Option<Place>,
    pub results: [String; 2],
}

impl Replay {
    pub fn of(programs: &[Program; 2], options: &Diff) -> Result<Self, Exit> {
        let unknown = if options.ignore_unknown { UnknownFields::Skip } else { UnknownFields::Refuse };
        let rules = [programs[0].rule(unknown)?.prepared(), programs[1].rule(unknown)?.prepared()];
        let versions = [0, 1].map(|at| (&programs[at], &rules[at]));
        let mut replay = Self::default();
        for input in &options.input {
            let format = match data::format_for(input, options.input_format)? {
                InputFormat::Yaml => InputFormat::YamlStream,
                format => format,
            };
            let refuse = |replay: &mut Self, exit: Exit| {
                exit.report();
                replay.refused += 1;
            };
            let draft = versions[0].1.whole_draft(Limits::default());
            match data::read(input, format, Limits::default()).and_then(|text| Ok(text.whole(draft)?)) {
                Err(exit) => refuse(&mut replay, exit),
                Ok(mut document) => {
                    for item in document.items(format.is_stream()) {
                        document.select(item);
                        replay
                            .add(versions, &document)
                            .unwrap_or_else(|error| refuse(&mut replay, error.into()));
                    }
                }
            }
        }
        replay.groups.sort_by_key(|group| std::cmp::Reverse(group.count));
        Ok(replay)
    }

    pub fn changed(&self) -> usize {
        self.groups.iter().map(|group| group.count).sum()
    }

    fn add(&mut self, versions: [(&Program, &Rule<'_>); 2], document: &Document) -> Result<(), Error> {
        let outcomes = versions.map(|(program, rule)| decision(program, rule, document));
        if let Some(misfit) = outcomes
            .iter()
            .filter_map(|it| it.as_ref().err())
            .find(|error| error.code() == Code::Input.name())
        {
            return Err(misfit.clone());
        }
        self.inputs += 1;
        if outcomes[0].as_ref().ok() == outcomes[1].as_ref().ok() {
            return Ok(());
        }
        let clauses = [0, 1].map(|at| {
            versions[at].1.why(document, Limits::default(), outcomes[at].as_ref().err()).deciding_clause()
        });
        match self.groups.iter_mut().find(|group| group.clauses == clauses) {
            Some(group) => group.count += 1,
            None => {
                let results =
                    outcomes.map(|outcome| outcome.unwrap_or_else(|error| format!("<{}>", error.code())));
                self.groups.push(Group { clauses, count: 1, first: document.start(), results });
            }
        }
        Ok(())
    }
}

/// As it prints.
fn decision(program: &Program, rule: &Rule<'_>, document: &Document) -> Result<String, Error> {
    let mut machine = program.machine(Limits::default());
    let value = rule.apply(document, &mut machine, &mut Default::default(), &mut Default::default())?;
    machine.heap.print(value).map_err(|fault| program.executable.error(fault.into(), &mut machine.heap))
}
