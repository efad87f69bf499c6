//! Arguments that are the same for every input. Each is converted once, and all the runs read it in place.

use std::sync::OnceLock;

use super::document::Document;
use super::draft::Draft;
use super::parameter::{Parameter, Remarks};
use super::shape::UnknownFields;
use crate::compiler::program::Program;
use crate::compiler::why::Purpose;
use crate::runtime::error::{Error, Fault, FaultAt};
use crate::runtime::eval::{Machine, no_externs};
use crate::runtime::values::{Kept, Limits, Meter, Value};

/// All the arguments of a function but its input.
pub struct Supplied {
    /// The place of the input among the parameters.
    input: usize,
    unknown: UnknownFields,
    limits: Limits,
    documents: Vec<(usize, Document)>,
    /// A List of their values.
    plain: (Kept, Value),
    /// The code with probes has other constants, and so other addresses.
    probed: OnceLock<Result<(Kept, Value), Fault>>,
}

/// Such a List, and the place of the input in it.
pub(super) type Others = (Value, usize);

fn parameter(program: &Program, at: usize, unknown: UnknownFields) -> Parameter<'_> {
    Parameter::of(program, at, unknown).expect("the caller has matched the names with the parameters")
}

/// Keeps the values that are pinned.
fn keep(count: usize, machine: &mut Machine<'_>) -> Result<(Kept, Value), Fault> {
    let values: Vec<Value> = (0..count).flat_map(|_| machine.unpin::<1>()).collect();
    machine.heap.without_collecting(|heap| {
        let list = heap.prepend(values.into_iter().rev(), Value::EMPTY_LIST)?;
        heap.keep(list)
    })
}

impl Supplied {
    /// Reads each parameter of the program's result but the one at `input`, which must be one of them.
    ///
    /// # Errors
    /// Those of `read`, or a document does not fit its parameter.
    pub fn read<E: From<Error>>(
        program: &Program,
        input: usize,
        (unknown, limits): (UnknownFields, Limits),
        remarks: &mut Remarks,
        mut read: impl FnMut(usize, Draft<'_>) -> Result<Document, E>,
    ) -> Result<Self, E> {
        let (mut machine, mut documents) = (program.machine(limits), Vec::new());
        let parameters = (0..).map_while(|at| Some((at, Parameter::of(program, at, unknown)?)));
        for (at, parameter) in parameters.filter(|&(at, _)| at != input) {
            let document = read(at, parameter.draft(limits))?;
            let value = parameter.convert(&document, &mut machine, remarks)?;
            machine.pin([value]);
            documents.push((at, document));
        }
        let plain = keep(documents.len(), &mut machine)
            .map_err(|fault| program.executable.error(fault.into(), &mut machine.heap))?;
        Ok(Self { input, unknown, limits, documents, plain, probed: OnceLock::new() })
    }

    pub(super) fn input<'p>(&self, program: &'p Program) -> Parameter<'p> {
        parameter(program, self.input, self.unknown)
    }

    pub(super) fn lend<'p>(&'p self, machine: &mut Machine<'p>) -> Others {
        machine.heap.kept = &self.plain.0;
        (self.plain.1, self.input)
    }

    pub(super) fn lend_probed<'p>(
        &'p self,
        program: &Program,
        machine: &mut Machine<'p>,
    ) -> Result<Others, Fault> {
        let (kept, list) =
            self.probed.get_or_init(|| self.convert_again(program)).as_ref().map_err(|it| *it)?;
        machine.heap.kept = kept;
        Ok((*list, self.input))
    }

    fn convert_again(&self, program: &Program) -> Result<(Kept, Value), Fault> {
        let probed = program.recipe.probed(Purpose::Program).ok_or(Fault::Failure)?;
        let mut machine = Machine::new(&probed.executable.code, no_externs, Meter::new(self.limits));
        for (at, document) in &self.documents {
            let value = parameter(program, *at, self.unknown).convert_again(document, &mut machine, None)?;
            machine.pin([value]);
        }
        keep(self.documents.len(), &mut machine)
    }
}

/// All the arguments, in their order.
pub(super) fn around(
    [input]: [Value; 1],
    others: Option<Others>,
    machine: &mut Machine<'_>,
) -> Result<Vec<Value>, FaultAt> {
    let ((mut list, at), mut arguments) = (others.unwrap_or((Value::EMPTY_LIST, 0)), Vec::new());
    while let Some(argument) = machine.heap.next(&mut list)? {
        arguments.push(argument);
    }
    arguments.insert(at, input);
    Ok(arguments)
}
