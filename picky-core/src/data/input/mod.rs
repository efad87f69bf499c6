//! From a data file to the argument of a program.
//!
//! A format's reader describes the file to a [`Draft`], which keeps only what the parameter's type may need. The
//! [`Document`] that it becomes is then converted, by that type.

mod convert;
mod datatype;
mod document;
mod draft;
mod extension;
mod json;
mod misfit;
mod need;
mod scalar;
#[cfg(feature = "serde")]
mod serialized;
mod shape;
mod untagged;
mod wording;

use std::borrow::Borrow;

pub use document::{Document, NodeId, Scalar, place_in};
pub use draft::{Collection, Draft, OutOfRoom};

use self::convert::Converter;
use self::misfit::Stop;
use self::need::Needs;
use self::shape::Shapes;
use crate::compiler::interface::Ty;
use crate::compiler::program::Program;

use crate::runtime::error::Error;
use crate::runtime::eval::{Machine, Usage};
use crate::runtime::values::{Limits, Value};

/// What becomes of a field that a type without `#[open]` does not declare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnknownFields {
    /// It is an error.
    Refuse,
    /// It is skipped unread.
    Skip,
}

/// A program whose result is a function of one argument.
#[derive(Clone, Copy)]
pub struct Rule<'p> {
    pub(crate) program: &'p Program,
    parameter: &'p Ty,
    unknown: UnknownFields,
    /// The type of what the function returns.
    pub result: &'p Ty,
}

impl Program {
    /// The program as something to apply to data.
    ///
    /// # Errors
    /// Its result is not a function of one argument.
    pub fn rule(&self, unknown: UnknownFields) -> Result<Rule<'_>, Error> {
        let item = self.interface.result.as_ref();
        match item.map(|item| &item.ty) {
            Some(Ty::Function(parameters, result)) if parameters.len() == 1 => {
                Ok(Rule { program: self, parameter: &parameters[0], unknown, result })
            }
            _ => Err(Error::at_place(wording::no_function(item), None)),
        }
    }
}

impl<'p> Rule<'p> {
    /// Starts a document for this rule, which may take as much memory as a run.
    pub fn draft(self, limits: Limits) -> Draft<'p> {
        Draft::new(Needs::new(self.shapes(), self.parameter), limits.memory)
    }

    /// Starts a document that keeps all of its file, so that any rule can be applied to any part of it.
    #[cfg(feature = "tools")]
    pub fn whole_draft(self, limits: Limits) -> Draft<'p> {
        let mut needs = Needs::new(self.shapes(), self.parameter);
        needs.root = need::Need::ALL;
        Draft::new(needs, limits.memory)
    }

    /// Computes the function, and applies it to a document. `usage` leaves out converting the document, and one that is
    /// given away is freed before the run.
    ///
    /// # Errors
    /// The document does not fit the parameter, or the run stopped.
    pub fn apply(
        self,
        document: impl Borrow<Document>,
        machine: &mut Machine<'_>,
        usage: &mut Usage,
    ) -> Result<Value, Error> {
        let stopped =
            |fault, machine: &mut Machine<'_>| self.program.executable.error(fault, &mut machine.heap);
        let function = usage.measure(machine, Machine::main).map_err(|fault| stopped(fault, machine))?;
        machine.pin([function]);
        let mut shapes = self.shapes();
        let shape = shapes.of(self.parameter, &[]);
        let argument =
            match Converter::new(document.borrow(), shapes, machine).value(document.borrow().root, shape) {
                Ok(argument) => argument,
                Err(Stop::Misfit(misfit)) => return Err(wording::error(&misfit, document.borrow())),
                Err(Stop::Fault(fault)) => return Err(stopped(fault, machine)),
            };
        drop(document);
        let [function] = machine.unpin();
        usage
            .measure(machine, |machine| machine.apply(function, &[argument]))
            .map_err(|fault| stopped(fault, machine))
    }

    /// The same on a machine with probes, for a document that is known to fit.
    #[cfg(feature = "why")]
    pub(crate) fn apply_marked(
        self,
        document: &Document,
        machine: &mut Machine<'_>,
        locations: &mut crate::compiler::why::Locations,
    ) -> Result<Value, crate::runtime::error::Fault> {
        use crate::runtime::error::{Fault, FaultAt};
        let function = machine.main().map_err(FaultAt::fault)?;
        machine.pin([function]);
        let mut shapes = self.shapes();
        let shape = shapes.of(self.parameter, &[]);
        let mut converter =
            Converter { locations: Some(locations), ..Converter::new(document, shapes, machine) };
        let argument = converter
            .value(document.root, shape)
            .map_err(|stop| if let Stop::Fault(fault) = stop { fault.fault() } else { Fault::Failure })?;
        let [function] = machine.unpin();
        machine.apply(function, &[argument]).map_err(FaultAt::fault)
    }

    fn shapes(self) -> Shapes<'p> {
        Shapes::new(&self.program.interface, self.unknown)
    }
}
