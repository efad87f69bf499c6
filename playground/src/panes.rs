//! What the panes beside the editor show.

use picky_cel::Request;
use picky_core::compiler::diagnostic::render;
use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::{Analysis, Program, Source};
use picky_core::data::input::{Document, Remarks, Rule, UnknownFields};
use picky_core::runtime::error::{Code, Error};
use picky_core::runtime::eval::{Machine, Usage};
use picky_core::runtime::values::{Limits, Value};
use picky_core::tools::diff::{compare, write_changes};
use picky_core::tools::{Derivation, write_svg};
use picky_formats::{Format, InputFormat, Text};
use serde::{Deserialize, Serialize};

use crate::offsets::NAME;

/// A browser's tab has less room than a command.
const MEMORY: usize = 256 << 20;
/// The bytes of a pane. More would hold up the page.
const LONGEST: usize = 200_000;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pane {
    Result,
    Reasons,
    Cost,
    Derivation,
    Cel,
    Diff,
}

/// All that has been typed or chosen.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Work {
    program: String,
    input: String,
    input_format: InputFormat,
    /// The result is printed as source if there is none.
    format: Option<Format>,
    earlier: String,
    cel: String,
    /// A `NAME : TYPE` on each line.
    variables: String,
}

#[derive(Default, Serialize)]
pub struct Shown {
    text: String,
    /// In SVG.
    picture: Option<String>,
    error: Option<String>,
    /// What is said below the rest.
    note: String,
}

fn limits() -> Limits {
    Limits::default().memory(MEMORY)
}

fn written(write: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    match write(&mut bytes) {
        Ok(()) => String::from_utf8_lossy(&bytes).into_owned(),
        Err(error) => error.to_string(),
    }
}

fn cut(mut text: String) -> String {
    if text.len() > LONGEST {
        text.truncate((0..=LONGEST).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0));
        text.push_str("\n… the rest is cut");
    }
    text
}

impl Shown {
    fn text(text: String) -> Self {
        Self { text: cut(text), ..Self::default() }
    }

    fn note(note: &str) -> Self {
        Self { note: note.to_owned(), ..Self::default() }
    }

    fn with(self, error: Option<Error>) -> Self {
        Self { error: error.map(|error| cut(render(&error, false))), ..self }
    }
}

impl Work {
    pub fn show(&self, pane: Pane) -> Shown {
        let shown = match pane {
            Pane::Result => self.result(),
            Pane::Reasons => self.reasons(),
            Pane::Cost => self.cost(),
            Pane::Derivation => Ok(self.derivation()),
            Pane::Cel => self.translation(),
            Pane::Diff => self.diff(),
        };
        shown.unwrap_or_else(|error| Shown::default().with(Some(error)))
    }

    fn source(&self) -> Source<'_> {
        Source::text(NAME, self.program.as_bytes())
    }

    /// The input, if there is some and the program ends in a function.
    fn argument<'p>(&self, program: &'p Program) -> Result<Option<(Rule<'p>, Document)>, Error> {
        let is_function =
            program.interface.result.as_ref().is_some_and(|it| matches!(it.ty, Ty::Function(..)));
        if !is_function || self.input.trim().is_empty() {
            return Ok(None);
        }
        let rule = program.rule(UnknownFields::Refuse)?;
        let text = Text::decode("input".to_owned(), self.input.clone().into(), self.input_format, limits())?;
        let document = text.whole(rule.draft(limits()))?;
        Ok(Some((rule, document)))
    }

    fn result(&self) -> Result<Shown, Error> {
        let program = Program::check(&self.source())?.ready();
        let Some(result) = &program.interface.result else {
            return Ok(Shown::note(
                "It checks, and its tests and claims hold. End it with an expression to see a result.",
            ));
        };
        let (mut machine, mut usage, mut remarks) =
            (program.machine(limits()), Usage::default(), Remarks::default());
        let (value, ty) = match self.argument(&program)? {
            Some((rule, document)) => {
                (rule.apply(document, &mut machine, &mut usage, &mut remarks)?, rule.result)
            }
            None if matches!(result.ty, Ty::Function(..)) => {
                return Ok(Shown::note(&format!(
                    "The result is a function, {}. Give it an input.",
                    result.printed
                )));
            }
            None => usage.measure(&mut machine, |machine| program.result(machine))?,
        };
        let mut note = format!("{}, in {} steps", program.interface.show(ty), usage.steps);
        note.extend(remarks.slips.iter().map(|slip| format!("\nwarning: {slip}")));
        Ok(Shown { note: cut(note), ..Shown::text(self.print(&program, (value, ty), &mut machine)?) })
    }

    fn print(
        &self,
        program: &Program,
        result: (Value, &Ty),
        machine: &mut Machine<'_>,
    ) -> Result<String, Error> {
        let Some(format) = self.format else {
            let text = machine.heap.print(result.0);
            return text.map_err(|fault| program.executable.error(fault.into(), &mut machine.heap));
        };
        let data = program.export(result, format.target(), machine)?;
        picky_formats::fit(&data, format)?;
        Ok(written(|out| picky_formats::write(&data, format, out)))
    }

    fn reasons(&self) -> Result<Shown, Error> {
        let program = Program::check(&self.source())?.ready();
        if program.interface.result.is_none() {
            return Ok(Shown::note("End the program with an expression to see its reasons."));
        }
        let mut machine = program.machine(limits());
        let (why, error) = match self.argument(&program)? {
            Some((rule, document)) => {
                match rule
                    .apply(&document, &mut machine, &mut Usage::default(), &mut Remarks::default())
                    .err()
                {
                    // A document that does not fit has led to no run.
                    Some(error) if error.code() == Code::Input.name() => return Err(error),
                    error => (rule.why(&document, limits(), error.as_ref()), error),
                }
            }
            None => {
                let error = program.result(&mut machine).err();
                (program.why(limits(), error.as_ref()), error)
            }
        };
        Ok(Shown::text(why.to_string()).with(error))
    }

    fn cost(&self) -> Result<Shown, Error> {
        let lines = Analysis::of(&self.source(), |analysis| analysis.costs(None))?;
        let note = if lines.is_empty() {
            "Each `pub` function has a cost, and so has a result that is a function. This program has neither."
        } else {
            "The most steps that each function can take, as proved from the text. |x| is the size of x."
        };
        Ok(Shown { note: note.to_owned(), ..Shown::text(lines.join("\n")) })
    }

    fn derivation(&self) -> Shown {
        let (derivations, outcome) = Derivation::of_file(&self.source());
        let picture = (!derivations.is_empty()).then(|| written(|out| write_svg(&derivations, out)));
        let shown = match picture {
            Some(picture) if picture.len() > LONGEST => {
                Shown::note("The derivation is too large to draw here.")
            }
            picture => Shown { picture, ..Shown::default() },
        };
        shown.with(outcome.err())
    }

    fn translation(&self) -> Result<Shown, Error> {
        if self.cel.trim().is_empty() {
            return Ok(Shown::note("Write an expression in CEL to see it in Picky."));
        }
        let parameters: Vec<String> =
            self.variables.lines().filter(|line| !line.trim().is_empty()).map(str::to_owned).collect();
        let request =
            Request { name: "expression", expression: &self.cel, parameters: &parameters, imports: &[] };
        picky_cel::program(&request).map(Shown::text)
    }

    fn diff(&self) -> Result<Shown, Error> {
        if self.earlier.trim().is_empty() {
            return Ok(Shown::note("Keep the program as the earlier version, and then edit it."));
        }
        let version = |source: Source<'_>| Analysis::of(&source, |mut analysis| analysis.version());
        let changes =
            compare(version(Source::text("earlier", self.earlier.as_bytes()))?, version(self.source())?)?;
        Ok(Shown::text(written(|out| write_changes(&changes, out))))
    }
}
