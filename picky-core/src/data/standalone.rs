//! Programs as configuration files for Rust.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Target;
use super::input::{Remarks, UnknownFields};
use crate::compiler::interface::Ty;
use crate::compiler::load::{Program, check, check_path};
use crate::runtime::error::{Code, Error};
use crate::runtime::eval::{Machine, Usage};
use crate::runtime::values::Value;

/// Checks and runs a program, and reads its result as a `T`. The program may import no files.
///
/// # Errors
/// Those of [`check`] and [`Program::deserialize`].
pub fn from_str<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    check(text)?.deserialize()
}

/// Checks and runs a file, which may import others, and reads its result as a `T`.
///
/// # Errors
/// Those of [`check_path`] and [`Program::deserialize`].
pub fn from_path<T: DeserializeOwned>(path: impl AsRef<Path>) -> Result<T, Error> {
    check_path(path)?.deserialize()
}

impl Program {
    /// Computes the result, and reads it as a `T`. This needs the feature `serde`.
    ///
    /// # Errors
    /// The run stopped, or the result does not fit `T`, which is an `export` error with the path to the mistake.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let mut machine = self.checked.machine(self.limits);
        let result = self.witnessed(self.checked.result(&mut machine))?;
        self.read(result, machine)
    }

    /// Applies the result, which must be a function of one argument, to `input`, and reads what it gives as a `T`.
    /// The input is taken as its JSON would be. This needs the feature `serde`.
    ///
    /// # Errors
    /// Those of [`Self::deserialize`], or the input does not fit the parameter, which is an `input` error with the path
    /// to the mistake. One that nests more than 128 deep is `too-large`.
    pub fn call<T: DeserializeOwned>(&self, input: &(impl Serialize + ?Sized)) -> Result<T, Error> {
        let rule = self.checked.rule(UnknownFields::Refuse)?;
        let (document, mut machine) =
            (rule.document_of(input, self.limits)?, self.checked.machine(self.limits));
        let outcome = rule.apply(&document, &mut machine, &mut Usage::default(), &mut Remarks::default());
        #[cfg(feature = "why")]
        if let Some(notebook) =
            self.notebook.as_ref().filter(|_| !outcome.as_ref().is_err_and(|it| it.fault().is_none()))
        {
            notebook.take_down(rule.why(&document, self.limits, outcome.as_ref().err()));
        }
        self.read((outcome?, rule.result), machine)
    }

    fn read<T: DeserializeOwned>(&self, result: (Value, &Ty), mut machine: Machine<'_>) -> Result<T, Error> {
        let data = self.checked.export(result, Target::Rust, &mut machine)?;
        drop(machine);
        T::deserialize(data).map_err(|mistake| Error::at_place(mistake.report(Code::Export), None))
    }
}
