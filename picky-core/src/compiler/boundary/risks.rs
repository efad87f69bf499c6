//! What would make an infallible function fail between Rust and Picky, whatever the Rust types are.

use super::Crossing;
use crate::compiler::interface::{Item, Ty};
use crate::runtime::error::{Code, Report};

const ANY_DEPTH: &str = "a Json or a recursive datatype may be too deep to copy on the thread's stack";

pub fn refusal(function: &Item, what: &str) -> Report {
    Report::new(Code::MayFail, format!("`{}` is infallible, but {what}", function.name.text))
}

// The types of the items have been admitted.
impl Crossing<'_> {
    /// Whether a call of an extern copies a value of any depth. A result that may hold an opaque value is read in place.
    pub fn copies_any_depth(&self, called: &Item) -> bool {
        let Ty::Function(parameters, result) = &called.ty else { return false };
        parameters.iter().any(|ty| self.has_any_depth(ty))
            || self.has_any_depth(result) && !self.reaches_opaque(result)
    }

    pub fn risk_of_result(&self, function: &Item) -> Option<Report> {
        let report = match &function.ty {
            Ty::Function(_, result) if matches!(**result, Ty::Function(..)) => {
                refusal(function, "it returns a function")
                    .note("the proof does not cover later calls of that function")
                    .help("take the parameters of both functions at once")
            }
            Ty::Function(_, result) if self.has_any_depth(result) => {
                refusal(function, "its result has no bound on its depth")
                    .note(ANY_DEPTH)
                    .help("return flat data, such as a List of records")
            }
            _ => return None,
        };
        Some(report.at(function.name.span))
    }

    pub fn risk_of_calling(&self, function: &Item, called: &Item) -> Option<Report> {
        let what =
            format!("the extern `{}` takes or returns a value with no bound on its depth", called.name.text);
        let report = || refusal(function, &what).note(ANY_DEPTH).help("pass flat data, or an opaque type");
        self.copies_any_depth(called).then(report)
    }
}
