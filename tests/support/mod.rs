#![allow(dead_code, reason = "each test binary uses some of this")]

pub mod cases;
pub mod linked;
pub mod scratch;
pub mod shapes;
pub mod steps;

use std::path::{Path, PathBuf};

pub fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What a program prints, or the code of its first error.
pub fn outcome(program: &str) -> String {
    picky::check(program)
        .and_then(|program| program.run())
        .map_or_else(|error| error.code().to_owned(), |value| value.to_string())
}
