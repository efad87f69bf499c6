//! One parameter of a program's result, as something to read a document for.

use super::convert::Converter;
use super::document::Document;
use super::draft::Draft;
use super::misfit::Stop;
use super::need::Needs;
use super::shape::{Shapes, UnknownFields};
use super::slip::Slip;
use super::wording;
use crate::compiler::interface::Ty;
use crate::compiler::program::Program;
use crate::runtime::error::{Error, FaultAt};
use crate::runtime::eval::Machine;
use crate::runtime::values::{Limits, Value};

/// What converting a document has noticed.
#[derive(Default)]
pub struct Remarks {
    /// The keys that seem to be misspelt.
    pub slips: Vec<Slip>,
    /// If no variant of an untagged datatype fits: the error of the one that came further than all the others.
    pub likeliest: Option<Error>,
}

pub struct Parameter<'p> {
    pub program: &'p Program,
    ty: &'p Ty,
    pub needs: Needs<'p>,
    /// The type of what its function returns.
    pub result: &'p Ty,
}

impl<'p> Parameter<'p> {
    /// There is none unless the result is a function of more than `at` arguments.
    pub fn of(program: &'p Program, at: usize, unknown: UnknownFields) -> Option<Self> {
        let Ty::Function(parameters, result) = &program.interface.result.as_ref()?.ty else { return None };
        let ty = parameters.get(at)?;
        Some(Self { program, ty, needs: Needs::new(Shapes::new(&program.interface, unknown), ty), result })
    }

    pub fn draft(&self, limits: Limits) -> Draft<'p> {
        Draft::new(self.needs.clone(), limits.memory)
    }

    pub fn convert(
        &self,
        document: &Document,
        machine: &mut Machine<'_>,
        remarks: &mut Remarks,
    ) -> Result<Value, Error> {
        let mut converter = Converter::new(document, self.needs.shapes.clone(), machine);
        let value = converter.whole(self.ty);
        remarks.slips.extend(converter.slips.found(document));
        value.map_err(|stop| match stop {
            Stop::Misfit(misfit) => {
                remarks.likeliest = wording::likeliest(&misfit, document);
                wording::error(&misfit, document)
            }
            Stop::Fault(fault) => self.stopped(fault, machine),
        })
    }

    /// The same on a machine with probes, for a document that is known to fit.
    #[cfg(feature = "why")]
    pub fn convert_again(
        &self,
        document: &Document,
        machine: &mut Machine<'_>,
        locations: Option<&mut crate::compiler::why::Locations>,
    ) -> crate::runtime::error::Outcome<Value> {
        let converter = Converter::new(document, self.needs.shapes.clone(), machine);
        Converter { locations, ..converter }.whole(self.ty).map_err(Stop::fault)
    }

    pub fn stopped(&self, fault: FaultAt, machine: &mut Machine<'_>) -> Error {
        self.program.executable.error(fault, &mut machine.heap)
    }
}
