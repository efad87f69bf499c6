//! The words for input that does not fit.

use super::document::{Document, Scalar, View};
use super::misfit::{Cause, Misfit, Problem, Step};
use crate::compiler::diagnostic::nearest;
use crate::compiler::interface::{Datatype, Item, Name, Ty, Variant};
use crate::data::{DataMistake, Key, Segment};
use crate::runtime::error::{Code, Error, Report, shorten};
use crate::runtime::extension::Extension;

/// The most variants of an untagged datatype whose reasons are given.
const MOST_REASONS: usize = 32;

pub fn no_function(result: Option<&Item>) -> Report {
    let headline = match result {
        Some(item) => {
            format!("the result must be a function of one argument, but it is a `{}`", item.printed)
        }
        None => "the program has no result to apply to the input".to_owned(),
    };
    Report::new(Code::Input, headline)
        .help("end the program with a function, such as `{fun {input : Type} …}`")
}

pub fn error(misfit: &Misfit<'_>, document: &Document) -> Error {
    let path: Vec<Step<'_>> = misfit.path().collect();
    let mut report = along(&path, describe(&misfit.cause, document)).report(Code::Input);
    for (variant, reason) in reasons(&misfit.cause) {
        report = report.note(format!("as `{}`: {}", variant.name.text, explain(reason, misfit, document)));
    }
    let advice =
        reasons(&misfit.cause).any(|(_, reason)| matches!(reason.cause.problem, Problem::UnknownField(_)));
    if advice || matches!(misfit.cause.problem, Problem::UnknownField(_)) {
        let flag = if document.file.is_some() { ", or run with `--ignore-unknown`" } else { "" };
        report = report.help(format!("to skip unknown fields, put `#[open]` before the type{flag}"));
    }
    Error::at_place(report, document.place(misfit.cause.node))
}

pub fn likeliest(whole: &Misfit<'_>, document: &Document) -> Option<Error> {
    let (mut misfit, mut path) = (whole, Vec::from_iter(whole.path()));
    while let Problem::NoVariantFits(_, reasons) = &misfit.cause.problem
        && let [only] = reasons.iter().filter(|it| it.depth() == misfit.cause.depth).collect::<Vec<_>>()[..]
    {
        misfit = only;
        path.extend(misfit.path());
    }
    let report = || along(&path, describe(&misfit.cause, document)).report(Code::Input);
    (!std::ptr::eq(misfit, whole)).then(|| Error::at_place(report(), document.place(misfit.cause.node)))
}

fn reasons<'m, 'a>(cause: &'m Cause<'a>) -> impl Iterator<Item = (&'a Variant, &'m Misfit<'a>)> {
    let (variants, reasons) = match &cause.problem {
        Problem::NoVariantFits(datatype, reasons) => (&datatype.variants[..], &reasons[..]),
        _ => (&[][..], &[][..]),
    };
    variants.iter().zip(reasons).take(MOST_REASONS)
}

/// One line for why a variant does not fit. Of the choices inside it, only those that got furthest are followed.
fn explain(mut reason: &Misfit<'_>, whole: &Misfit<'_>, document: &Document) -> String {
    let mut path: Vec<Step<'_>> = reason.path().collect();
    while let Problem::NoVariantFits(_, inner) = &reason.cause.problem
        && let Some(furthest) = inner.iter().find(|it| it.depth() > 0 && it.depth() == reason.cause.depth)
    {
        reason = furthest;
        path.extend(reason.path());
    }
    if !path.is_empty() {
        path.splice(..0, whole.path());
    }
    let mut line = along(&path, describe(&reason.cause, document)).to_string();
    if let Some(place) = document.place(reason.cause.node).filter(|_| reason.cause.node != whole.cause.node) {
        line += &format!(" (line {})", place.line);
    }
    for (variant, inner) in reasons(&reason.cause) {
        line += &format!("; as `{}`: {}", variant.name.text, describe(&inner.cause, document));
    }
    shorten(line, 1_000)
}

fn along(path: &[Step<'_>], mistake: DataMistake) -> DataMistake {
    path.iter().rev().fold(mistake, |mistake, step| {
        mistake.within(match *step {
            Step::Index(index) => Segment::Index(index),
            Step::Key(key) => Segment::Key(Key::Text(brief(key, 300).into())),
        })
    })
}

fn brief(text: &str, most: usize) -> String {
    shorten(text.chars().take(most + 1).collect(), most)
}

fn describe(Cause { node, problem, .. }: &Cause<'_>, document: &Document) -> DataMistake {
    let found = document.view(*node);
    let spelling = found.as_key().unwrap_or_default();
    if let (View::Scalar(Scalar::Unreadable, why), false) =
        (found, matches!(problem, Problem::NoVariantFits(..) | Problem::Secret))
    {
        return DataMistake::new(why);
    }
    match problem {
        Problem::Mismatch(ty) => match local_tag(found, document) {
            Some(tag) => mismatch(ty, found).help(format!(
                "the tag `{tag}` makes it an object with that one key, which a variant with `#[rename = {tag:?}]` takes"
            )),
            None => mismatch(ty, found),
        },
        Problem::Secret => DataMistake::new("this does not fit the field's type, and is not shown as the field is `#[secret]`"),
        Problem::OutOfRange(Ty::Number) => {
            DataMistake::new(format!("`{}` is out of range for a `Number`", brief(spelling, 60)))
                .help(format!("a `Number` lies between {} and {}", i64::MIN, i64::MAX))
        }
        Problem::OutOfRange(_) => DataMistake::new(format!("`{}` is out of range for a `Float`", brief(spelling, 60))),
        Problem::Invalid(extension, reason) => {
            DataMistake::new(format!("{} is not a valid `{}`: {reason}", shown(found), extension.name()))
        }
        Problem::NotATuple(length) => expected(&format!("an array of {length}"), found),
        Problem::NotFields(variant) => expected(&format!("an object with the fields of `{}`", variant.name.text), found),
        Problem::NotAVariant(datatype) => expected(&format!("a variant of `{}`", datatype.name.text), found)
            .help("a variant is its name, or an object whose only key is its name; `#[tag]` and `#[untagged]` allow other forms"),
        Problem::NotATagged(datatype, tag) => {
            expected(&format!("an object whose `{tag}` names a variant of `{}`", datatype.name.text), found)
        }
        Problem::NotNull => expected("null", found),
        Problem::NotAKey => expected("a key that is text or a whole number", found),
        Problem::NotANumberKey => with_octal_help(DataMistake::new("expected a key that is a `Number`"), found),
        Problem::NotMergeable => DataMistake::new("`<<` can merge only mappings"),
        Problem::UnknownType => unknown_type(),
        Problem::Opaque(datatype) => DataMistake::new(format!("data cannot give a `{}`, which is opaque", datatype.name.text)),
        Problem::RepeatedKey => DataMistake::new("this key is given twice"),
        Problem::UnknownField(variant) => {
            let names = variant.fields.iter().filter_map(|field| Some(field.name.as_ref()?.in_data()));
            unknown("field", spelling, &variant.name, names)
        }
        Problem::MissingField(variant) => {
            DataMistake::new(format!("this field of `{}` is missing, and has no default", variant.name.text))
        }
        Problem::UnknownVariant(datatype) => unknown("variant", spelling, &datatype.name, variant_names(datatype)),
        Problem::MissingTag(datatype) => {
            DataMistake::new(format!("this field is missing, and must name a variant of `{}`", datatype.name.text))
                .help(listed("variant", variant_names(datatype)))
        }
        Problem::NotATag(datatype) => expected(&format!("the name of a variant of `{}`", datatype.name.text), found),
        Problem::NoPayload(variant) => DataMistake::new(format!("the variant `{}` needs its fields", variant.name.in_data()))
            .help(format!("write `{{{:?}: …}}`", variant.name.in_data())),
        Problem::NeedlessPayload(variant) => DataMistake::new(format!("the variant `{}` has no fields", variant.name.in_data()))
            .help(format!("write `{:?}` alone", variant.name.in_data())),
        Problem::NoVariantFits(datatype, _) => DataMistake::new(format!("this fits no variant of `{}`", datatype.name.text)),
        Problem::Circular(datatype) => DataMistake::new(format!("this leads back to `{}` with nothing read", datatype.name.text)),
        Problem::TooManyUntagged(most) => DataMistake::new(format!("untagged variants are nested more than {most} deep")),
    }
}

fn local_tag(found: View<'_>, document: &Document) -> Option<String> {
    let View::Object(&[key, _]) = found else { return None };
    document.view(key).as_key().filter(|key| key.starts_with('!')).map(|tag| brief(tag, 60))
}

fn expected(what: &str, found: View<'_>) -> DataMistake {
    DataMistake::new(format!("expected {what}, found {}", shown(found)))
}

fn shown(found: View<'_>) -> String {
    match found {
        View::Scalar(Scalar::Null, _) => "null".to_owned(),
        View::Scalar(Scalar::Blank, _) => "an empty file".to_owned(),
        View::Scalar(Scalar::Text | Scalar::Word, text) => format!("the text {:?}", brief(text, 60)),
        View::Scalar(_, spelling) => format!("`{}`", brief(spelling, 60)),
        View::Array(elements) => format!("an array of {}", elements.len()),
        View::Counted(length) => format!("an array of {length}"),
        View::Object(_) => "an object".to_owned(),
    }
}

fn mismatch(ty: &Ty, found: View<'_>) -> DataMistake {
    match (ty, found) {
        (Ty::Number, View::Scalar(Scalar::Float, _)) => {
            expected("a `Number`", found).help("a `Number` is whole, and has no point or exponent")
        }
        (Ty::Number, _) => with_octal_help(expected("a `Number`", found), found),
        (Ty::Float, _) => expected("a `Float`", found),
        (Ty::Boolean, _) => expected("a `Boolean`", found).help("write `true` or `false`"),
        (Ty::String, View::Scalar(Scalar::Boolean(_) | Scalar::Integer | Scalar::Float, _)) => {
            expected("a `String`", found).help("put it in quotes")
        }
        (Ty::String, _) => expected("a `String`", found),
        (Ty::List(_) | Ty::Set(_), View::Object(_) | View::Scalar(Scalar::Blank, _)) => {
            expected("an array", found)
                .help("to read the documents of a YAML file as a List, use `--input-format yaml-stream`")
        }
        (Ty::List(_) | Ty::Set(_), _) => expected("an array", found),
        (Ty::Extension(Extension::Decimal), _) => with_octal_help(expected("a `Decimal`", found), found),
        (Ty::Extension(extension), _) => {
            let article = if *extension == Extension::Ip { "an" } else { "a" };
            expected(&format!("{article} `{}` as text", extension.name()), found)
        }
        (Ty::Map(..), _) => expected("an object", found),
        (Ty::Function(..) | Ty::Stream(_), _) => DataMistake::new("data cannot give a function or a stream"),
        _ => unknown_type(),
    }
}

fn with_octal_help(mistake: DataMistake, found: View<'_>) -> DataMistake {
    match found {
        View::Scalar(Scalar::Word, word) if word.parse::<i64>().is_ok() => {
            mistake.help("YAML's versions disagree on a leading zero: drop it, or write `0o` for octal")
        }
        _ => mistake,
    }
}

fn unknown_type() -> DataMistake {
    DataMistake::new("the program does not say which type this has")
        .help("annotate the parameter of the result")
}

fn variant_names(datatype: &Datatype) -> impl Iterator<Item = &str> + Clone {
    datatype.variants.iter().map(|variant| variant.name.in_data())
}

fn listed<'a>(kind: &str, known: impl Iterator<Item = &'a str>) -> String {
    let all: Vec<String> = known.map(|name| format!("`{name}`")).collect();
    format!("its {kind}s are {}", shorten(all.join(", "), 300))
}

fn unknown<'a>(
    kind: &str,
    name: &str,
    owner: &Name,
    known: impl Iterator<Item = &'a str> + Clone,
) -> DataMistake {
    let name = brief(name, 100);
    let mistake = DataMistake::new(format!("`{}` has no {kind} `{}`", owner.text, name.escape_debug()));
    match nearest(&name, known.clone()) {
        Some(nearest) => mistake.help(format!("did you mean `{nearest}`?")),
        None if known.clone().next().is_none() => mistake,
        None => mistake.help(listed(kind, known)),
    }
}
