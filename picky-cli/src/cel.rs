//! `picky cel`.

use std::path::PathBuf;

use clap::Args;
use picky_cel::Request;
use picky_core::compiler::source::decode;

use crate::exit::Exit;
use crate::output;
use crate::source::Input;

#[derive(Args)]
pub struct Cel {
    /// The expression, or `-` for standard input
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// A variable and its type in Picky, as in 'request : Json'
    #[arg(long = "param", value_name = "NAME : TYPE", value_parser = parameter)]
    parameters: Vec<String>,
    /// A file whose types and `pub` definitions it may use
    #[arg(long = "import", value_name = "FILE")]
    imports: Vec<PathBuf>,
}

fn parameter(text: &str) -> Result<String, &'static str> {
    let (name, ty) =
        text.split_once(':').ok_or("write a name, a colon and a type, as in 'request : Json'")?;
    Ok(format!("{} : {}", name.trim(), ty.trim()))
}

impl Cel {
    pub fn execute(&self) -> Result<(), Exit> {
        let (name, expression) = if self.expression == "-" {
            let text = decode(&Input::Stdin.read_program()?);
            (Input::Stdin.name(), text.map_err(|_| Exit::unreadable(Input::Stdin.name(), "it is not UTF-8"))?)
        } else {
            ("<expression>".to_owned(), self.expression.clone())
        };
        let request = Request {
            name: &name,
            expression: &expression,
            parameters: &self.parameters,
            imports: &self.imports,
        };
        let program = picky_cel::program(&request)?;
        output::print(|out| out.write_all(program.as_bytes()))
    }
}
