//! `--data`: the files for a function's other parameters.

use std::ffi::OsString;
use std::str::FromStr;

use picky_core::compiler::interface::Ty;
use picky_core::compiler::program::Program;
use picky_core::data::input::{Remarks, Supplied};
use picky_core::runtime::error::Error;

use super::Run;
use crate::data::{self, format_for};
use crate::exit::Exit;
use crate::source::Input;

#[derive(Clone)]
pub struct NamedFile {
    name: String,
    pub file: Input,
}

impl FromStr for NamedFile {
    type Err = &'static str;

    fn from_str(argument: &str) -> Result<Self, Self::Err> {
        let parts = argument.split_once('=').filter(|(name, file)| !name.is_empty() && !file.is_empty());
        let (name, file) = parts.ok_or("expected a parameter's name, `=` and a file")?;
        Ok(Self { name: name.to_owned(), file: OsString::from(file).into() })
    }
}

/// Why nothing can be run.
pub struct Failure {
    pub exit: Exit,
    /// The file at fault, unless the command is.
    pub file: Option<String>,
}

/// There is nothing to read without `--data`.
pub fn read(options: &Run, program: &Program, remarks: &mut Remarks) -> Result<Option<Supplied>, Failure> {
    if options.data.is_empty() {
        return Ok(None);
    }
    let parameters = program.interface.result.as_ref().map_or(&[][..], |result| &result.parameters);
    let (files, input) = match_up(&options.data, parameters)
        .map_err(|words| Failure { exit: Exit::Usage(words), file: None })?;
    let (limits, mut last) = (options.limits.limits(), None);
    let supplied = Supplied::read(program, input, (options.unknown(), limits), remarks, |at, draft| {
        let file = files[at].expect("only the input has no file");
        last = Some(file.name());
        let format = format_for(file, None).map_err(|_| {
            Exit::Usage(format!(
                "cannot tell the format of `{}`: end it in .json, .yaml or .toml",
                file.name()
            ))
        })?;
        Ok(data::read(file, format, limits)?.whole(draft)?)
    });
    supplied.map(Some).map_err(|exit| Failure { exit, file: last })
}

/// The file of each parameter, and the place of the one that has none.
fn match_up<'d>(
    data: &'d [NamedFile],
    parameters: &[String],
) -> Result<(Vec<Option<&'d Input>>, usize), String> {
    let listed =
        |names: Vec<&String>| names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    if parameters.is_empty() {
        return Err("`--data` needs a program that ends in a function with named parameters, such as `{fun {input allowed} …}`".into());
    }
    let mut files = vec![None; parameters.len()];
    for NamedFile { name, file } in data {
        let Some(at) = parameters.iter().position(|parameter| parameter == name) else {
            return Err(format!(
                "`--data` names `{name}`, but the function's parameters are {}",
                listed(parameters.iter().collect())
            ));
        };
        if files[at].replace(file).is_some() {
            return Err(format!("`--data` names `{name}` twice"));
        }
    }
    let left: Vec<usize> = (0..files.len()).filter(|&at| files[at].is_none()).collect();
    match left[..] {
        [input] => Ok((files, input)),
        [] => Err("`--data` leaves no parameter for the input".to_owned()),
        _ => Err(format!(
            "`--data` must leave one parameter for the input, but it leaves {}",
            listed(left.iter().map(|&at| &parameters[at]).collect())
        )),
    }
}

/// For a result that is no function of one argument.
pub fn advise(error: Error, program: &Program) -> Error {
    match program.interface.result.as_ref().map(|result| &result.ty) {
        Some(Ty::Function(parameters, _)) if parameters.len() > 1 => {
            error.noted("`--data NAME=FILE` reads a file for each of the other parameters".to_owned())
        }
        _ => error,
    }
}
