//! From a file to the outcome of each run on it. Nothing here writes, so any thread can do it.

use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::Program;
use picky_core::compiler::why::{Blame, Why};
use picky_core::data::Data;
use picky_core::data::input::{Document, Remarks, Rule};
use picky_core::runtime::error::{Code, Error, Place};
use picky_core::runtime::eval::{Machine, Usage};
use picky_core::runtime::values::{Limits, Value};
use picky_formats::{Format, Label};

use super::{Run, WhyFormat};
use crate::data;
use crate::exit::Exit;
use crate::folders::Unlisted;
use crate::source::Input;

#[derive(Clone, Copy)]
pub struct Runner<'r> {
    pub options: &'r Run,
    pub program: &'r Program,
    /// Whether each result says which input it is for.
    pub is_labelled: bool,
}

/// What has become of one document, or of a file that cannot be read.
pub struct Outcome {
    pub label: Label,
    /// What `--stats` and `--why` have to say.
    pub notes: Vec<String>,
    pub remarks: Remarks,
    /// A file may have none, and yet be read as an empty List or object.
    pub has_document: bool,
    pub decision: Result<Decision, Exit>,
}

pub struct Decision {
    pub written: Written,
    pub fails_assertion: bool,
}

/// A result, ready to write.
pub enum Written {
    Nothing,
    Source(String),
    Exported(Data, Format),
    Violations(Vec<Violation>),
}

pub struct Violation {
    pub message: String,
    pub place: Option<Place>,
}

impl Outcome {
    pub fn failed(file: String, exit: Exit) -> Self {
        let label = Label { file, line: None };
        Self {
            label,
            notes: Vec::new(),
            remarks: Remarks::default(),
            has_document: false,
            decision: Err(exit),
        }
    }
}

impl Runner<'_> {
    /// A run with no input.
    pub fn alone(self, name: String) -> Outcome {
        let (program, mut usage, mut notes) = (self.program, Usage::default(), Vec::new());
        let mut machine = program.machine(self.limits());
        let decision = if self.options.format().is_none() && program.interface.result.is_none() {
            let run = usage.measure(&mut machine, Machine::main);
            notes.extend(self.stats(usage).filter(|_| run.is_ok()));
            run.map(|_| Decision { written: Written::Nothing, fails_assertion: false })
                .map_err(|fault| program.executable.error(fault, &mut machine.heap))
        } else {
            let result = usage.measure(&mut machine, |machine| program.result(machine));
            let error = result.as_ref().err().cloned();
            let decision = result.and_then(|result| self.decision(result, &mut machine));
            drop(machine);
            notes.extend(self.stats(usage).filter(|_| error.is_none()));
            if program.interface.result.is_some() {
                notes.extend(self.explained(None, || program.why(self.limits(), error.as_ref())));
            }
            decision
        };
        let label = Label { file: name, line: None };
        Outcome {
            label,
            notes,
            remarks: Remarks::default(),
            has_document: true,
            decision: decision.map_err(Exit::from),
        }
    }

    pub fn file(self, rule: &Rule<'_>, file: Result<Input, Unlisted>, give: &mut dyn FnMut(Outcome)) {
        let input = match file {
            Ok(input) => input,
            Err(Unlisted { path, why }) => {
                return give(Outcome::failed(
                    path.display().to_string(),
                    Exit::unreadable(path.display(), why),
                ));
            }
        };
        let read = |format| Ok((data::read(&input, format, self.limits())?, format));
        let (text, format) = match data::format_for(&input, self.options.input_format).and_then(read) {
            Ok(read) => read,
            Err(exit) => return give(Outcome::failed(input.name(), exit)),
        };
        let is_stream = format.is_stream() && !self.options.each;
        let mut take = |document: Result<Document, Error>| {
            give(match document {
                Ok(document) => self.document(rule, input.name(), document, is_stream),
                Err(error) => Outcome::failed(input.name(), error.into()),
            });
        };
        let draft = || rule.draft(self.limits());
        if self.options.each { text.each(draft, take) } else { take(text.whole(draft())) }
    }

    fn document(self, rule: &Rule<'_>, file: String, document: Document, is_stream: bool) -> Outcome {
        let line = self.options.each.then(|| document.start()).flatten().map(|start| start.line);
        let (label, has_document) = (Label { file, line }, !document.is_missing(is_stream));
        let (mut machine, mut usage, mut remarks) =
            (self.program.machine(self.limits()), Usage::default(), Remarks::default());
        let (value, kept) = if self.options.why.is_some() || self.options.report.is_some() {
            (rule.apply(&document, &mut machine, &mut usage, &mut remarks), Some(document))
        } else {
            (rule.apply(document, &mut machine, &mut usage, &mut remarks), None)
        };
        let error = value.as_ref().err().cloned();
        let mut decision = value.and_then(|value| self.decision((value, rule.result), &mut machine));
        drop(machine);
        let mut notes = Vec::from_iter(self.stats(usage).filter(|_| error.is_none()));
        // A document that does not fit has led to no run.
        if let Some(document) =
            kept.filter(|_| error.as_ref().is_none_or(|error| error.code() != Code::Input.name()))
        {
            let why = || rule.why(&document, self.limits(), error.as_ref());
            notes.extend(self.explained(self.is_labelled.then_some(&label), why));
            if let Ok(Decision { written: Written::Violations(violations), fails_assertion: true }) =
                &mut decision
            {
                self.place(violations, rule, &document);
            }
        }
        Outcome { label, notes, remarks, has_document, decision: decision.map_err(Exit::from) }
    }

    fn limits(self) -> Limits {
        self.options.limits.limits()
    }

    fn stats(self, Usage { steps, memory }: Usage) -> Option<String> {
        self.options.stats.then(|| format!("steps: {steps}\nmemory: {memory}"))
    }

    fn explained(self, label: Option<&Label>, why: impl FnOnce() -> Why) -> Option<String> {
        Some(match self.options.why? {
            WhyFormat::Text => {
                format!("{}{}", label.map(|label| format!("{label}: ")).unwrap_or_default(), why())
            }
            WhyFormat::Json => {
                let mut tree = serde_json::to_string(&why()).expect("its keys are strings");
                let member =
                    |label: &Label| format!("\"for\":{},", serde_json::Value::from(label.to_string()));
                tree.insert_str(1, &label.map(member).unwrap_or_default());
                tree
            }
        })
    }

    fn decision(self, (value, ty): (Value, &Ty), machine: &mut Machine<'_>) -> Result<Decision, Error> {
        let program = self.program;
        let fails_assertion =
            self.options.assert && if *ty == Ty::Boolean { !value.as_boolean() } else { !value.is_empty() };
        let written = match (self.options.report, self.options.format()) {
            (Some(_), _) => {
                let messages = match ty {
                    _ if !fails_assertion => Vec::new(),
                    Ty::Boolean => vec!["the rule is not met".to_owned()],
                    _ => program.messages(value, machine)?,
                };
                Written::Violations(
                    messages.into_iter().map(|message| Violation { message, place: None }).collect(),
                )
            }
            (None, Some(format)) => {
                let data = program.export((value, ty), format.target(), machine)?;
                // With a label, the other formats put each result in an object.
                if !self.is_labelled || format == Format::YamlStream {
                    picky_formats::fit(&data, format)?;
                }
                Written::Exported(data, format)
            }
            (None, None) => {
                let text = machine.heap.print(value);
                Written::Source(
                    text.map_err(|fault| program.executable.error(fault.into(), &mut machine.heap))?,
                )
            }
        };
        Ok(Decision { written, fails_assertion })
    }

    /// Puts each at the value that has decided it, or else at the start of the document.
    fn place(self, violations: &mut [Violation], rule: &Rule<'_>, document: &Document) {
        let mut blames = rule.blame(document, self.limits()).into_iter();
        for violation in violations {
            let Blame { place, test } = blames.next().unwrap_or_default();
            violation.message.extend(test.map(|test| format!(": {test}")));
            violation.place = place.or_else(|| document.start());
        }
    }
}
