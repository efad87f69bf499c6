//! Programs as configuration files for Rust.

use std::path::Path;

use serde::de::DeserializeOwned;

use super::Target;
use crate::compiler::load::{Program, check, check_path};
use crate::runtime::error::{Code, Error};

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
        let data = self.checked.export(result, Target::Rust, &mut machine)?;
        drop(machine);
        T::deserialize(data).map_err(|mistake| Error::at_place(mistake.report(Code::Export), None))
    }
}
