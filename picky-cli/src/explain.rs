//! `picky explain`.

use std::io::{self, Write};

use clap::Args;
use picky_core::compiler::diagnostic::nearest;
use picky_core::runtime::error::Code;

use crate::exit::Exit;
use crate::output;

/// The manual's page on errors, which has a section for each code.
const PAGE: &str = include_str!("../errors.md");

#[derive(Args)]
pub struct Explain {
    /// The code, as in `error[type-mismatch]`; without one, all the codes are listed
    code: Option<String>,
}

impl Explain {
    pub fn execute(&self) -> Result<(), Exit> {
        let mut codes = Code::ALL.iter().map(|code| code.name());
        let Some(code) = &self.code else {
            return output::print(|out| codes.try_for_each(|code| writeln!(out, "{code}")));
        };
        let mut sections = PAGE.split("\n## ").skip(1);
        let Some(section) = sections.find(|section| section.lines().next() == Some(code)) else {
            let help = nearest(code, codes).map_or("`picky explain` lists them".to_owned(), |nearest| {
                format!("did you mean `{nearest}`?")
            });
            return Err(Exit::Usage(format!("`{code}` is not an error code; {help}")));
        };
        output::print(|out| write_plain(section, out))
    }
}

/// Writes Markdown with its fenced blocks indented instead.
fn write_plain(markdown: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut is_example = false;
    for line in markdown.lines() {
        if line.starts_with("```") {
            is_example = !is_example;
        } else {
            writeln!(out, "{}{line}", if is_example && !line.is_empty() { "    " } else { "" })?;
        }
    }
    Ok(())
}
