//! The words for input that does not fit.

use std::fmt::Display;

use crate::compiler::diagnostic::nearest;
use crate::compiler::interface::{Datatype, Name, Ty};
use crate::data::{Data, DataMistake};
use crate::runtime::error::shorten;

const SHAPE: &str = "end the program with a function, such as `{fun {input : Type} …}`";

pub fn no_result() -> DataMistake {
    DataMistake::new("the program has no result to apply to the input").help(SHAPE)
}

pub fn no_function(found: &str) -> DataMistake {
    DataMistake::new(format!("the result must be a function of one argument, but it is a `{found}`"))
        .help(SHAPE)
}

pub fn expected(what: &str, found: &Data) -> DataMistake {
    let found = match found {
        Data::Null => "null".to_owned(),
        Data::Boolean(boolean) => format!("`{boolean}`"),
        Data::Integer(integer) => format!("`{integer}`"),
        Data::Float(float) => format!("`{float:?}`"),
        Data::Text(text) => format!("the text {:?}", shorten(text.to_string(), 60)),
        Data::Array(elements) => format!("an array of {}", elements.len()),
        Data::Object(_) => "an object".to_owned(),
    };
    DataMistake::new(format!("expected {what}, found {found}"))
}

pub fn mismatch(ty: &Ty, found: &Data) -> DataMistake {
    match (ty, found) {
        (Ty::Number, Data::Float(_)) => {
            expected("a `Number`", found).help("a `Number` is whole, and has no point or exponent")
        }
        (Ty::Number, _) => expected("a `Number`", found),
        (Ty::Float, _) => expected("a `Float`", found),
        (Ty::Boolean, _) => expected("a `Boolean`", found).help("write `true` or `false`"),
        (Ty::String, Data::Boolean(_) | Data::Integer(_) | Data::Float(_)) => {
            expected("a `String`", found).help("put it in quotes")
        }
        (Ty::String, _) => expected("a `String`", found),
        (Ty::List(_) | Ty::Set(_), _) => expected("an array", found),
        (Ty::Map(..), _) => expected("an object", found),
        (Ty::Function(..) | Ty::Stream(_), _) => DataMistake::new("data cannot give a function or a stream"),
        _ => open_type(),
    }
}

pub fn opaque(name: &Name) -> DataMistake {
    DataMistake::new(format!("data cannot give a `{}`, which is opaque", name.text))
}

pub fn open_type() -> DataMistake {
    DataMistake::new("the program does not say which type this has")
        .help("annotate the parameter of the result")
}

pub fn out_of_range(number: impl Display) -> DataMistake {
    DataMistake::new(format!("`{number}` is out of range for a `Number`")).help(format!(
        "a `Number` lies between {} and {}",
        i64::MIN,
        i64::MAX
    ))
}

pub fn no_number_key() -> DataMistake {
    DataMistake::new("expected a key that is a `Number`")
}

pub fn repeated() -> DataMistake {
    DataMistake::new("this key is given twice")
}

pub fn missing(owner: &Name) -> DataMistake {
    DataMistake::new(format!("this field of `{}` is missing, and has no default", owner.text))
}

pub fn no_variant(datatype: &Datatype, found: &Data) -> DataMistake {
    expected(&format!("a variant of `{}`", datatype.name.text), found)
        .help("a variant is its name, or an object whose only key is its name")
}

pub fn no_payload(variant: &str) -> DataMistake {
    DataMistake::new(format!("the variant `{variant}` needs its fields"))
        .help(format!("write `{{{variant:?}: …}}`"))
}

pub fn needless_payload(variant: &str) -> DataMistake {
    DataMistake::new(format!("the variant `{variant}` has no fields"))
        .help(format!("write `{variant:?}` alone"))
}

pub fn unknown<'a>(
    kind: &str,
    name: &str,
    owner: &Name,
    known: impl Iterator<Item = &'a str> + Clone,
) -> DataMistake {
    let name = shorten(name.to_owned(), 100);
    let mistake = DataMistake::new(format!("`{}` has no {kind} `{}`", owner.text, name.escape_debug()));
    let all: Vec<String> = known.clone().map(|name| format!("`{name}`")).collect();
    match nearest(&name, known) {
        Some(nearest) => mistake.help(format!("did you mean `{nearest}`?")),
        None if all.is_empty() => mistake,
        None => mistake.help(format!("its {kind}s are {}", shorten(all.join(", "), 300))),
    }
}
