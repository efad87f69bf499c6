//! A program as something to apply to documents.

use std::borrow::Borrow;

use super::document::Document;
use super::draft::Draft;
use super::parameter::{Parameter, Remarks};
use super::shape::UnknownFields;
#[cfg(feature = "tools")]
use super::supplied::{Supplied, around};
use super::wording;
use crate::compiler::interface::Ty;
use crate::compiler::program::Program;
use crate::runtime::error::Error;
use crate::runtime::eval::{Machine, Usage};
use crate::runtime::values::{Limits, Value};

/// A program whose result is a function, one of whose arguments is a document.
pub struct Rule<'p> {
    input: Parameter<'p>,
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
        let input = Parameter::of(self, 0, unknown).filter(|_| is_unary);
        input.map(Rule::of).ok_or_else(|| Error::at_place(wording::no_function(item), None))
    }
}

#[cfg(feature = "tools")]
impl<'p> Rule<'p> {
    /// The rule that has some arguments already. `program` is the one that they were read for.
    pub fn with(supplied: &'p Supplied, program: &'p Program) -> Self {
        Self { supplied: Some(supplied), ..Self::of(supplied.input(program)) }
    }

    /// Does once the work on the parameter's type that each document would do again.
    #[must_use]
    pub fn prepared(mut self) -> Self {
        self.input.needs.prepare();
        self
    }

    /// Starts a document that keeps all of its file, so that any rule can be applied to any part of it.
    pub fn whole_draft(&self, limits: Limits) -> Draft<'p> {
        let mut needs = self.input.needs.clone();
        needs.root = super::need::Need::ALL;
        Draft::new(needs, limits.memory)
    }
}

impl<'p> Rule<'p> {
    fn of(input: Parameter<'p>) -> Self {
        Self {
            result: input.result,
            input,
            #[cfg(feature = "tools")]
            supplied: None,
        }
    }

    /// Starts a document for this rule, which may take as much memory as a run.
    pub fn draft(&self, limits: Limits) -> Draft<'p> {
        self.input.draft(limits)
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
        let input = &self.input;
        #[cfg(feature = "tools")]
        let others = self.supplied.map(|supplied| supplied.lend(machine));
        let function =
            usage.measure(machine, Machine::main).map_err(|fault| input.stopped(fault, machine))?;
        machine.pin([function]);
        let arguments = [input.convert(document.borrow(), machine, remarks)?];
        drop(document);
        #[cfg(feature = "tools")]
        let arguments = around(arguments, others, machine).map_err(|fault| input.stopped(fault, machine))?;
        let [function] = machine.unpin();
        usage
            .measure(machine, |machine| machine.apply(function, &arguments))
            .map_err(|fault| input.stopped(fault, machine))
    }

    #[cfg(feature = "why")]
    pub(crate) fn program(&self) -> &'p Program {
        self.input.program
    }

    /// The same as [`Self::apply`] on a machine with probes, for a document that is known to fit.
    #[cfg(feature = "why")]
    pub(crate) fn apply_marked(
        &self,
        document: &Document,
        machine: &mut Machine<'p>,
        locations: &mut crate::compiler::why::Locations,
    ) -> crate::runtime::error::Outcome<Value> {
        use crate::runtime::error::FaultAt;
        #[cfg(feature = "tools")]
        let others =
            self.supplied.map(|supplied| supplied.lend_probed(self.program(), machine)).transpose()?;
        let function = machine.main().map_err(FaultAt::fault)?;
        machine.pin([function]);
        let arguments = [self.input.convert_again(document, machine, Some(locations))?];
        #[cfg(feature = "tools")]
        let arguments = around(arguments, others, machine).map_err(FaultAt::fault)?;
        let [function] = machine.unpin();
        machine.apply(function, &arguments).map_err(FaultAt::fault)
    }
}
