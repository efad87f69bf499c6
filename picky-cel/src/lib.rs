//! CEL, the Common Expression Language, translated into Picky. Depend on `picky-lang` with the feature `cel` instead:
//! nothing here is a stable interface.
//!
//! ```text
//! CEL ─ read ─ translate ─ code ─ Picky's text, which may call the helpers
//! ```
//!
//! A translation gives the value that CEL does, or an error. An error where CEL has a value cannot lead to another
//! value further out, as whatever absorbs an error gives what it would for any value in its place.

mod advice;
mod code;
mod helpers;
mod host;
mod mistake;
#[cfg(feature = "tools")]
mod program;
mod read;
mod translate;
mod types;

use picky_core::compiler::interface::{Item, Ty};
use picky_core::compiler::rule::{Notation, Punctuation, Reach, Translation, Translator};
use picky_core::runtime::error::Report;

use crate::host::Host;
use crate::translate::Signature;
#[cfg(feature = "tools")]
pub use program::{Request, program};

/// What lets a rule type read CEL.
pub static CEL: Notation = Notation {
    key: "cel",
    helpers: helpers::TEXT,
    punctuation: Punctuation {
        list: ["[", "]"],
        set: ["[", "]"],
        map: ["{", "}"],
        json: ["", ""],
        variant: ["", "{", "}"],
        option: Some(["optional.none()", "optional.of(", ")"]),
        gaps: ["", ", "],
        after_key: ": ",
        readers: &[("ip", "ip"), ("cidr", "cidr"), ("time", "timestamp")],
        uses_data_names: true,
    },
    translator: |surroundings| Box::new(Host::new(surroundings)),
};

impl<'r> Signature<'r> {
    fn of(rule: &'r Item) -> Self {
        let Ty::Function(types, result) = &rule.ty else { unreachable!("a rule is a function") };
        Self { names: &rule.parameters, types, result: Some(result) }
    }
}

impl Translator for Host {
    fn translate(&self, text: &str, rule: &Item, reach: Reach) -> Result<Translation, Box<Report>> {
        translate::translate(text, self, Signature::of(rule), reach, |translation, _| translation)
    }

    fn reword(&self, text: &str, rule: &Item, reports: &mut [Report]) {
        // Only an error needs the failures, so no translation keeps them.
        _ = translate::translate(text, self, Signature::of(rule), Reach::Full, |translation, raises| {
            reports.iter_mut().for_each(|report| advice::reword(report, text, &translation, raises));
        });
    }
}
