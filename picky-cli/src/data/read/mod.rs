//! From the bytes of a document to [`Data`]. Repeated keys are kept, for the conversion to refuse by their path.

mod json;
mod toml;
mod yaml;

use picky_core::compiler::bounds::Bound;
use picky_core::compiler::source::decode;
use picky_core::data::Data;
use picky_core::runtime::error::{Code, Error, Place, Report};
use picky_core::runtime::values::Limits;

use super::Format;
use crate::exit::Exit;
use crate::source::Input;

const DEEPEST: usize = Bound::Nesting.limit();

pub fn read(input: &Input, limits: Limits) -> Result<Data, Exit> {
    let name = input.name();
    let format = input.path().map_or(Some(Format::Json), Format::of_path).ok_or_else(|| {
        Exit::Usage(format!("cannot tell the format of `{name}`: it must end in .json, .yaml, .yml or .toml"))
    })?;
    let bytes = input.read(limits.max_memory())?;
    Ok(parse(bytes, format, Room(limits.max_memory())).map_err(|mistake| mistake.into_error(name))?)
}

fn parse(bytes: Vec<u8>, format: Format, mut room: Room) -> Result<Data, DocumentMistake> {
    room.take(bytes.len())?;
    let text = decode(&bytes)
        .map_err(|undecodable| DocumentMistake::Encoding(Position::after(&undecodable.before)))?;
    drop(bytes);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text };
    match format {
        Format::Json => json::parse(&text, room),
        Format::Yaml => yaml::parse(&text, room),
        Format::Toml => toml::parse(&text, room),
    }
}

/// The bytes that a document may still take in memory.
struct Room(usize);

impl Room {
    fn take(&mut self, bytes: usize) -> Result<(), DocumentMistake> {
        self.0 = self.0.checked_sub(bytes).ok_or(DocumentMistake::Memory)?;
        Ok(())
    }
}

/// A line and a column, counted from 1.
#[derive(Clone, Copy)]
struct Position(usize, usize);

impl Position {
    fn after(text: &str) -> Self {
        let last_line = text.rsplit('\n').next().unwrap_or_default();
        Self(text.matches('\n').count() + 1, last_line.chars().count() + 1)
    }
}

enum DocumentMistake {
    Encoding(Position),
    Malformed(String, Position),
    Memory,
}

impl DocumentMistake {
    fn into_error(self, file: String) -> Error {
        let (report, position) = match self {
            Self::Encoding(position @ Position(line, _)) => {
                let headline = format!("line {line} of `{file}` is not valid UTF-8");
                let help = "save the file as UTF-8, or as UTF-16 with a byte-order mark";
                (Report::new(Code::Encoding, headline).help(help), Some(position))
            }
            Self::Malformed(problem, position) => (Report::new(Code::Input, problem), Some(position)),
            Self::Memory => {
                let headline = format!("`{file}` needs more memory than the run's limit allows");
                (Report::new(Code::MemoryLimit, headline), None)
            }
        };
        let place = |Position(line, column)| Place { file, line: line as u32, column: column as u32 };
        Error::at_place(report, position.map(place))
    }
}

fn too_deep() -> String {
    format!("the data is nested more than {DEEPEST} deep")
}

/// The words for a float whose digits say that it is finite, but which rounds to infinity.
fn float_out_of_range(digits: &str) -> String {
    format!("`{digits}` is out of range for a `Float`")
}

/// Reads digits, with or without a sign. Too many for an integer give a float, which no Number accepts.
fn integer(digits: &str, radix: u32) -> Result<Data, String> {
    let float =
        || digits.parse().ok().filter(|float: &f64| radix == 10 && float.is_finite()).map(Data::Float);
    let data = i128::from_str_radix(digits, radix).ok().map(Data::Integer).or_else(float);
    data.ok_or_else(|| "this number is out of range".to_owned())
}
