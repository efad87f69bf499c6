//! The words for input that does not fit.

use std::fmt::Display;

use crate::data::{Data, Misfit};
use crate::diagnostic::{nearest, shorten};
use crate::interface::{Datatype, Name, Ty};

const SHAPE: &str = "end the program with a function, such as `{fun {input : Type} …}`";

pub fn no_result() -> Misfit {
    Misfit::new("the program has no result to apply to the input").help(SHAPE)
}

pub fn no_function(found: &str) -> Misfit {
    Misfit::new(format!("the result must be a function of one argument, but it is a `{found}`")).help(SHAPE)
}

pub fn expected(what: &str, found: &Data) -> Misfit {
    let found = match found {
        Data::Null => "null".to_owned(),
        Data::Boolean(boolean) => format!("`{boolean}`"),
        Data::Integer(integer) => format!("`{integer}`"),
        Data::Float(float) => format!("`{float:?}`"),
        Data::Text(text) => format!("the text {:?}", shorten(text.to_string(), 60)),
        Data::Array(elements) => format!("an array of {}", elements.len()),
        Data::Object(_) => "an object".to_owned(),
    };
    Misfit::new(format!("expected {what}, found {found}"))
}

pub fn mismatch(ty: &Ty, found: &Data) -> Misfit {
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
        (Ty::List(_), _) => expected("an array", found),
        (Ty::Map(..), _) => expected("an object", found),
        (Ty::Function(..) | Ty::Stream(_), _) => Misfit::new("data cannot give a function or a stream"),
        _ => open_type(),
    }
}

pub fn open_type() -> Misfit {
    Misfit::new("the program does not say which type this has").help("annotate the parameter of the result")
}

pub fn out_of_range(number: impl Display) -> Misfit {
    Misfit::new(format!("`{number}` is out of range for a `Number`")).help(format!(
        "a `Number` lies between {} and {}",
        i64::MIN,
        i64::MAX
    ))
}

pub fn no_number_key() -> Misfit {
    Misfit::new("expected a key that is a `Number`")
}

pub fn repeated() -> Misfit {
    Misfit::new("this key is given twice")
}

pub fn missing(owner: &Name) -> Misfit {
    Misfit::new(format!("this field of `{}` is missing, and has no default", owner.text))
}

pub fn no_variant(datatype: &Datatype, found: &Data) -> Misfit {
    expected(&format!("a variant of `{}`", datatype.name.text), found)
        .help("a variant is its name, or an object whose only key is its name")
}

pub fn no_payload(variant: &str) -> Misfit {
    Misfit::new(format!("the variant `{variant}` needs its fields"))
        .help(format!("write `{{{variant:?}: …}}`"))
}

pub fn needless_payload(variant: &str) -> Misfit {
    Misfit::new(format!("the variant `{variant}` has no fields")).help(format!("write `{variant:?}` alone"))
}

pub fn unknown<'a>(
    kind: &str,
    name: &str,
    owner: &Name,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Misfit {
    let name = shorten(name.to_owned(), 100);
    let misfit = Misfit::new(format!("`{}` has no {kind} `{}`", owner.text, name.escape_debug()));
    let all: Vec<String> = known.clone().map(|name| format!("`{name}`")).collect();
    match nearest(&name, known) {
        Some(nearest) => misfit.help(format!("did you mean `{nearest}`?")),
        None if all.is_empty() => misfit,
        None => misfit.help(format!("its {kind}s are {}", shorten(all.join(", "), 300))),
    }
}
