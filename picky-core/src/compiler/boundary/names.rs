//! The Rust names of a module's items, which must all differ.

use std::collections::HashMap;

use crate::compiler::interface::Name;
use crate::compiler::naming;
use crate::runtime::error::{Code, Report};

#[derive(Clone, Copy)]
pub enum Case {
    Snake,
    Screaming,
    Camel,
}

impl Case {
    /// `None` if the name has no letters to make one of.
    pub fn spell(self, name: &str) -> Option<String> {
        match self {
            Self::Snake => naming::snake_case(name),
            Self::Screaming => naming::screaming_case(name),
            Self::Camel => naming::camel_case(name),
        }
    }
}

/// The Rust names that one scope has given out.
#[derive(Default)]
pub struct Namespace<'n> {
    /// A name with no owner is the macro's own.
    owners: HashMap<String, Option<&'n Name>>,
}

impl<'n> Namespace<'n> {
    pub fn reserving(names: &[&str]) -> Self {
        Self { owners: names.iter().map(|&name| (name.to_owned(), None)).collect() }
    }

    /// Takes the Rust name for `name`, or says why it cannot have one.
    pub fn claim(&mut self, name: &'n Name, case: Case) -> Option<Report> {
        let text = &name.text;
        let Some(spelling) = case.spell(text) else {
            let report = Report::new(Code::Syntax, format!("`{text}` has no spelling in Rust"));
            return Some(report.at(name.span).help("start the name with a letter"));
        };
        let report = match self.owners.get(&spelling) {
            Some(Some(first)) => Report::new(
                Code::Duplicate,
                format!("`{}` and `{text}` would both be `{spelling}` in Rust", first.text),
            )
            .related(first.span, format!("the first is `{}`", first.text)),
            Some(None) => Report::new(
                Code::Duplicate,
                format!("`{text}` would be `{spelling}` in Rust, which every module has"),
            ),
            None => {
                self.owners.insert(spelling, Some(name));
                return None;
            }
        };
        Some(report.at(name.span).help(format!("rename `{text}`")))
    }
}
