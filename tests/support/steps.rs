//! Holding the steps of a call against its bound.

use picky::Limits;
use picky_core::compiler::program::{Analysis, Source};

/// A function, and one call of it.
pub struct Call<'c> {
    pub definitions: &'c str,
    /// Each name, its type and its argument.
    pub parameters: Vec<(&'c str, &'c str, String)>,
    pub body: &'c str,
}

impl Call<'_> {
    /// The definitions, and the function as `main`.
    pub fn module(&self, attributes: &str) -> String {
        let header: String = self.parameters.iter().map(|(name, ty, _)| format!(" {name} : {ty}")).collect();
        format!("{}\n{attributes} pub {{define {{main{header}}} {}}}\n", self.definitions, self.body)
    }

    /// A program that computes the arguments, out of the optimiser's sight, and then `result`.
    pub fn program(&self, result: &str) -> picky::Program {
        let bindings: String = self
            .parameters
            .iter()
            .map(|(name, ty, value)| format!("[{name} : {ty} {{hide {value}}}]"))
            .collect();
        let text = format!(
            "{} {{define rec {{hide x}} {{if true x {{hide x}}}}}} {{let {{[_ 0] {bindings}}} {result}}}",
            self.module("")
        );
        picky::check(&text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
    }

    pub fn written(&self) -> String {
        format!("{{main{}}}", self.parameters.iter().map(|(name, ..)| format!(" {name}")).collect::<String>())
    }

    /// The most steps when no argument is larger than `size`, if there is a bound.
    pub fn bound(&self, size: usize) -> Option<f64> {
        Analysis::of(&Source::text("rule", self.module("").as_bytes()), |mut analysis| {
            analysis.take_errors().unwrap_or_else(|error| panic!("{error}"));
            analysis.cost(analysis.interface.functions().last()?).steps(size as u64)
        })
    }

    /// Whether the call ends, well or badly, within these steps beyond those that its arguments take.
    pub fn is_within(&self, steps: u64) -> bool {
        /// The code of the call itself.
        const AROUND: u64 = 4;
        let ends_in = |program: &picky::Program, steps| {
            let stop = program.with_limits(Limits::default().steps(steps)).run().err();
            stop.is_none_or(|error| error.code() != "step-limit")
        };
        let [without, with] = ["0".to_owned(), self.written()]
            .map(|it| self.program(&format!("{{with {{_ {{hide {it}}}}} 0}}")));
        let mut range = 0..(0..40).map(|power| 64 << power).find(|&steps| ends_in(&without, steps)).unwrap();
        while range.end - range.start > 1 {
            let middle = range.start.midpoint(range.end);
            range = if ends_in(&without, middle) { range.start..middle } else { middle..range.end };
        }
        ends_in(&with, range.end + AROUND + steps)
    }

    /// Whether `#[infallible]` sees that the body, a Number, may be this one when `given` holds.
    pub fn may_give(&self, number: &str, given: &str) -> bool {
        /// After so many errors no more are sought.
        const MOST_ERRORS: usize = 20;
        let body = format!("{{if {{and {given} {{= {} {number}}}}} {{error \"\"}} 0}}", self.body);
        let trap = Call { body: &body, parameters: self.parameters.clone(), ..*self };
        picky::check(&trap.module("#[infallible]")).is_err_and(|error| {
            error.to_string().contains("with `failure`")
                || error.codes().count() >= MOST_ERRORS
                || error.code() == "too-large"
        })
    }
}
