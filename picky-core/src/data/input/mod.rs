//! From a data file to the argument of a program.
//!
//! A format's reader describes the file to a [`Draft`], which keeps only what the parameter's type may need. The
//! [`Document`] that it becomes is then converted, by that type.

mod convert;
mod datatype;
mod document;
mod draft;
mod extension;
mod file;
mod json;
mod misfit;
mod need;
mod scalar;
#[cfg(feature = "serde")]
mod serialized;
mod shape;
mod slip;
#[cfg(feature = "tools")]
mod supplied;
mod untagged;
mod wording;

use std::borrow::Borrow;

pub use document::{Document, NodeId, Scalar};
pub use draft::{Collection, Draft, OutOfRoom};
pub use file::DataFile;
pub use slip::Slip;
#[cfg(feature = "tools")]
pub use supplied::Supplied;

use self::convert::Converter;
use self::misfit::Stop;
use self::need::Needs;
use self::shape::Shapes;
use crate::compiler::interface::Ty;
use crate::compiler::program::Program;
use crate::runtime::error::{Error, FaultAt};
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

/// What converting a document has noticed.
#[derive(Default)]
pub struct Remarks {
    /// The keys that seem to be misspelt.
    pub slips: Vec<Slip>,
    /// If no variant of an untagged datatype fits: the error of the one that came further than all the others.
    pub likeliest: Option<Error>,
}

/// A program whose result is a function, one of whose arguments is a document.
pub struct Rule<'p> {
    pub(crate) program: &'p Program,
    parameter: &'p Ty,
    needs: Needs<'p>,
    /// The other arguments.
    #[cfg(feature = "tools")]
    supplied: Option<&'p Supplied>,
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
        let is_unary =
            item.is_some_and(|item| matches!(&item.ty, Ty::Function(parameters, _) if parameters.len() == 1));
        self.rule_for(0, unknown)
            .filter(|_| is_unary)
            .ok_or_else(|| Error::at_place(wording::no_function(item), None))
    }

    /// The rule that reads one parameter of the result.
    fn rule_for(&self, parameter: usize, unknown: UnknownFields) -> Option<Rule<'_>> {
        let Ty::Function(parameters, result) = &self.interface.result.as_ref()?.ty else { return None };
        let parameter = parameters.get(parameter)?;
        Some(Rule {
            program: self,
            parameter,
            needs: Needs::new(Shapes::new(&self.interface, unknown), parameter),
            #[cfg(feature = "tools")]
            supplied: None,
            result,
        })
    }
}

impl<'p> Rule<'p> {
    /// Does once the work on the parameter's type that each document would do again.
    #[cfg(feature = "tools")]
    #[must_use]
    pub fn prepared(mut self) -> Self {
        self.needs.prepare();
        self
    }

    /// Starts a document for this rule, which may take as much memory as a run.
    pub fn draft(&self, limits: Limits) -> Draft<'p> {
        Draft::new(self.needs.clone(), limits.memory)
    }

    /// Starts a document that keeps all of its file, so that any rule can be applied to any part of it.
    #[cfg(feature = "tools")]
    pub fn whole_draft(&self, limits: Limits) -> Draft<'p> {
        let mut needs = self.needs.clone();
        needs.root = need::Need::ALL;
        Draft::new(needs, limits.memory)
    }

    /// Computes the function, and applies it to a document. `usage` leaves out converting the document, and one that is
    /// given away is freed before the run.
    ///
    /// # Errors
    /// The document does not fit the parameter, or the run stopped.
    pub fn apply(
        &self,
        document: impl Borrow<Document>,
        machine: &mut Machine<'p>,
        usage: &mut Usage,
        remarks: &mut Remarks,
    ) -> Result<Value, Error> {
        #[cfg(feature = "tools")]
        let others = self.supplied.map(|supplied| supplied.lend(machine));
        let function = usage.measure(machine, Machine::main).map_err(|fault| self.stopped(fault, machine))?;
        machine.pin([function]);
        let arguments = [self.convert(document.borrow(), machine, remarks)?];
        drop(document);
        #[cfg(feature = "tools")]
        let arguments =
            supplied::around(arguments, others, machine).map_err(|fault| self.stopped(fault, machine))?;
        let [function] = machine.unpin();
        usage
            .measure(machine, |machine| machine.apply(function, &arguments))
            .map_err(|fault| self.stopped(fault, machine))
    }

    fn convert(
        &self,
        document: &Document,
        machine: &mut Machine<'_>,
        remarks: &mut Remarks,
    ) -> Result<Value, Error> {
        let mut converter = Converter::new(document, self.shapes(), machine);
        let value = converter.whole(self.parameter);
        remarks.slips.extend(converter.slips.found(document));
        value.map_err(|stop| match stop {
            Stop::Misfit(misfit) => {
                remarks.likeliest = wording::likeliest(&misfit, document);
                wording::error(&misfit, document)
            }
            Stop::Fault(fault) => self.stopped(fault, machine),
        })
    }

    fn stopped(&self, fault: FaultAt, machine: &mut Machine<'_>) -> Error {
        self.program.executable.error(fault, &mut machine.heap)
    }

    /// The same as [`Self::apply`] on a machine with probes, for a document that is known to fit.
    #[cfg(feature = "why")]
    pub(crate) fn apply_marked(
        &self,
        document: &Document,
        machine: &mut Machine<'p>,
        locations: &mut crate::compiler::why::Locations,
    ) -> Result<Value, crate::runtime::error::Fault> {
        #[cfg(feature = "tools")]
        let others = self.supplied.map(|supplied| supplied.lend_probed(self, machine)).transpose()?;
        let function = machine.main().map_err(FaultAt::fault)?;
        machine.pin([function]);
        let mut converter =
            Converter { locations: Some(locations), ..Converter::new(document, self.shapes(), machine) };
        let arguments = [converter.whole(self.parameter).map_err(Stop::fault)?];
        #[cfg(feature = "tools")]
        let arguments = supplied::around(arguments, others, machine).map_err(FaultAt::fault)?;
        let [function] = machine.unpin();
        machine.apply(function, &arguments).map_err(FaultAt::fault)
    }

    fn shapes(&self) -> Shapes<'p> {
        self.needs.shapes.clone()
    }
}
