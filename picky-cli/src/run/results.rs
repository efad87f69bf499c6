//! The outcomes of a command's runs, as its output, its notes and its status.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;

use picky_core::data::{Data, Key};
use picky_formats::Label;

use super::Run;
use super::report::{Report, ReportFormat, defused};
use super::runner::{Decision, Outcome, Written};

use super::warning::Warning;
use crate::exit::Exit;
use crate::output;

/// The bytes of lines that may wait for standard output.
const MOST_WAITING: usize = 16 << 10;

/// What is yet to be written.
enum Pending {
    One(Written),
    /// A line or some documents for each result.
    Lines(Vec<u8>),
    /// One object, from each label to its result.
    Object(Vec<(Key, Data)>),
    Report(Report),
}

pub struct Results<'r> {
    options: &'r Run,
    is_labelled: bool,
    pending: Pending,
    /// The highest status of an error.
    error_status: u8,
    fails_assertion: bool,
    has_warned: bool,
    has_document: bool,
    /// The first failure to write.
    written: Result<(), Exit>,
}

impl<'r> Results<'r> {
    pub fn new(options: &'r Run, program: String, is_labelled: bool) -> Self {
        let pending = match (options.report, options.format()) {
            (Some(format), _) => Pending::Report(Report::new(format, program, options.strict)),
            _ if !is_labelled => Pending::One(Written::Nothing),
            (_, Some(format)) if !format.is_stream() => Pending::Object(Vec::new()),
            _ => Pending::Lines(Vec::new()),
        };
        Self {
            options,
            is_labelled,
            pending,
            error_status: 0,
            fails_assertion: false,
            has_warned: false,
            has_document: false,
            written: Ok(()),
        }
    }

    pub fn add(&mut self, Outcome { label, notes, remarks, has_document, decision }: Outcome) {
        self.has_document |= has_document;
        notes.iter().for_each(|note| self.note(note));
        remarks.slips.into_iter().for_each(|slip| self.warn(Warning::Slip(slip)));
        match decision {
            Ok(Decision { written, fails_assertion }) => {
                self.fails_assertion |= fails_assertion;
                self.keep(label, written);
            }
            Err(exit) => {
                let exit = if self.is_labelled { exit.about(&label) } else { exit };
                self.error_status = self.error_status.max(exit.status());
                exit.drawn().iter().for_each(|error| self.note(error));
                if let Pending::Report(report) = &mut self.pending {
                    // A mark has room for one mistake, on its own line.
                    report.add_error(label, &remarks.likeliest.map_or(exit, Exit::Program));
                }
            }
        }
    }

    pub fn warn(&mut self, warning: Warning) {
        self.has_warned = true;
        self.note(&warning);
        if let Pending::Report(report) = &mut self.pending {
            report.add_warning(&warning);
        }
    }

    /// Ends a command that could run nothing. A file that is at fault is still reported.
    pub fn abandon(mut self, exit: Exit, file: Option<String>) -> Result<(), Exit> {
        let (Some(file), Pending::Report(_)) = (file, &self.pending) else { return Err(exit) };
        self.is_labelled = false;
        self.add(Outcome::failed(file, exit));
        self.finish()
    }

    pub fn finish(mut self) -> Result<(), Exit> {
        if self.options.assert && !self.has_document && self.error_status == 0 {
            self.warn(Warning::NoDocument);
        }
        let is_wanted = self.error_status == 0
            || matches!(self.pending, Pending::Report(_))
            || self.is_labelled && self.output_file().is_none();
        let (file, format) = (self.output_file(), self.options.format());
        self.written?;
        let write = |out: &mut dyn Write| match self.pending {
            Pending::One(Written::Source(text)) => writeln!(out, "{text}"),
            Pending::One(Written::Exported(data, format)) => picky_formats::write(&data, format, out),
            Pending::One(_) => Ok(()),
            Pending::Lines(lines) => out.write_all(&lines),
            Pending::Object(entries) => {
                format.map_or(Ok(()), |it| picky_formats::write(&Data::Object(entries), it, out))
            }
            Pending::Report(report) => report.write(out),
        };
        match file {
            _ if !is_wanted => {}
            Some(path) => output::replace(path, write)?,
            None => output::print(write)?,
        }
        // A rule that is broken may also find violations, so theirs is the status only if all else is well.
        let status = match self.error_status {
            0 if self.options.strict && self.has_warned => Exit::PROGRAM,
            0 if self.fails_assertion => self.options.assert_status,
            status => status,
        };
        if status == 0 { Ok(()) } else { Err(Exit::Reported(status)) }
    }

    fn keep(&mut self, label: Label, written: Written) {
        let added: io::Result<()> = match (&mut self.pending, written) {
            (Pending::Report(report), Written::Violations(violations)) => {
                return report.add_run(label, violations);
            }
            (Pending::Object(entries), Written::Exported(data, _)) => {
                return entries.push((Key::Text(label.to_string().into()), data));
            }
            (Pending::Lines(lines), Written::Source(text)) => writeln!(lines, "{label}: {text}"),
            (Pending::Lines(lines), Written::Exported(data, format)) => {
                picky_formats::write_labelled(label, data, format, lines)
            }
            (pending, written) => return *pending = Pending::One(written),
        };
        let mut written = added.map_err(output::unwritable);
        if let (None, Pending::Lines(lines)) = (self.output_file(), &mut self.pending)
            && lines.len() >= MOST_WAITING
        {
            written = written.and_then(|()| output::print(|out| out.write_all(lines)));
            lines.clear();
        }
        if self.written.is_ok() {
            self.written = written;
        }
    }

    fn output_file(&self) -> Option<&'r PathBuf> {
        self.options.output.as_ref().filter(|path| path.as_os_str() != "-")
    }

    fn note(&self, text: impl Display) {
        match self.options.report {
            Some(ReportFormat::Github) => output::note(defused(&text.to_string())),
            _ => output::note(text),
        }
    }
}
