//! Runs whose result leaves as data.

use super::export::export;
use super::mistake::DataError;
use super::{Data, DataMistake, Target};
use crate::compiler::interface::Ty;
use crate::compiler::program::Program;
use crate::runtime::error::{Code, Error};
use crate::runtime::eval::Machine;
use crate::runtime::values::Value;

impl Program {
    /// Computes the result for [`Self::export`], and returns it with its type.
    ///
    /// # Errors
    /// There is no result, or the run stopped.
    pub fn result(&self, machine: &mut Machine<'_>) -> Result<(Value, &Ty), Error> {
        let Some(result) = &self.interface.result else {
            let mistake = DataMistake::new("the program has no result").help("end it with an expression");
            return Err(self.data_error(mistake.into(), Code::Export, machine));
        };
        let value = machine.main().map_err(|fault| self.executable.error(fault, &mut machine.heap))?;
        Ok((value, &result.ty))
    }

    /// Turns a value of this run into data, within what is left of the run's limits.
    ///
    /// # Errors
    /// The target cannot hold the value, or a limit was reached.
    pub fn export(
        &self,
        (value, ty): (Value, &Ty),
        target: Target,
        machine: &mut Machine<'_>,
    ) -> Result<Data, Error> {
        export(value, ty, target, &self.interface, &mut machine.heap)
            .map_err(|error| self.data_error(error, Code::Export, machine))
    }

    /// The elements of a List or a Set of this run: each String as it is, and anything else as it prints.
    ///
    /// # Errors
    /// A limit was reached.
    #[cfg(feature = "tools")]
    pub fn messages(&self, mut elements: Value, machine: &mut Machine<'_>) -> Result<Vec<String>, Error> {
        use crate::runtime::values::Kind;
        let messages = machine.heap.without_collecting(|heap| {
            let elements = match elements.kind() {
                Kind::Set => heap.entries(elements.as_map())?.into_iter().map(|(key, _)| key).collect(),
                _ => std::iter::from_fn(|| heap.next(&mut elements).transpose())
                    .collect::<Result<Vec<_>, _>>()?,
            };
            let message = |element: Value| {
                let message =
                    if element.is_text() { heap.text(element)?.to_owned() } else { heap.print(element)? };
                heap.hand_over(message.len() + Data::NODE_BYTES).map(|()| message)
            };
            elements.into_iter().map(message).collect::<crate::runtime::error::Outcome<_>>()
        });
        messages.map_err(|fault| self.executable.error(fault.into(), &mut machine.heap))
    }

    pub(super) fn data_error(&self, error: DataError, code: Code, machine: &mut Machine<'_>) -> Error {
        match error {
            DataError::Mistake(mistake) => Error::at_place(mistake.report(code), None),
            DataError::Fault(fault) => self.executable.error(fault, &mut machine.heap),
        }
    }
}
