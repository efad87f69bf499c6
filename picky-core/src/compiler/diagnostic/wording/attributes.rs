//! Attributes that are misspelt, misplaced or at odds with their datatype.

use super::Headline;
use crate::compiler::diagnostic::AttributeMistake;
use crate::compiler::vocabulary::{Attribute, Casing};
use crate::runtime::error::Report;

fn usage(attribute: Attribute) -> String {
    if attribute == Attribute::Budget {
        return "`#[budget(steps = 50_000, size = 100)]`".to_owned();
    }
    let value = attribute.sample_value().map(|value| format!(" = {value:?}")).unwrap_or_default();
    format!("`#[{}{value}]`", attribute.name())
}

fn place(attribute: Attribute) -> &'static str {
    match attribute {
        Attribute::Budget | Attribute::Infallible => "the `define` of a function, at the top level",
        Attribute::Open | Attribute::RenameAll => "a `define-record` or a `define-type`",
        Attribute::Tag | Attribute::Untagged => "a `define-type`",
        Attribute::Rename => "a named field or a variant",
        Attribute::Other => "a variant with no fields",
        Attribute::Sampled => "a claim",
        Attribute::Secret => "a field",
    }
}

pub(super) fn describe(mistake: AttributeMistake, headline: Headline<'_>) -> Report {
    match mistake {
        AttributeMistake::Unknown { nearest } => headline("unknown attribute".into()).help(match nearest {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("the attributes are `#![total]`, {}", Attribute::ALL.map(usage).join(", ")),
        }),
        AttributeMistake::Stray => headline("an attribute cannot stand here".into())
            .help("`#![total]` starts a program, and the others go before a function's `define`, a datatype, a variant or a field"),
        AttributeMistake::Misplaced(attribute) => {
            headline(format!("`#[{}]` cannot stand here", attribute.name()))
                .help(format!("it goes before {}", place(attribute)))
        }
        AttributeMistake::Shape(attribute) => {
            headline(format!("this `#[{}]` has the wrong shape", attribute.name()))
                .help(format!("write {}", usage(attribute)))
        }
        AttributeMistake::Repeated(attribute, first) => {
            headline(format!("`#[{}]` is given twice", attribute.name())).related(first, "first given here")
        }
        AttributeMistake::NotAFunction { attribute, name, found } => {
            headline(format!("`#[{}]` is for functions, but `{name}` has the type {found}", attribute.name()))
                .help("remove the attribute, or put it on the function that uses this value")
        }
        AttributeMistake::UnknownKey(name) => {
            headline(format!("`#[budget]` has no setting `{name}`"))
                .help(format!("write {}, and perhaps `degree` and `memory` too", usage(Attribute::Budget)))
        }
        AttributeMistake::MissingKey(key) => {
            headline(format!("this `#[budget]` does not give `{}`", key.name())).help(format!("write {}", usage(Attribute::Budget)))
        }
        AttributeMistake::RepeatedKey(key, first) => {
            headline(format!("`{}` is given twice", key.name())).related(first, "first given here")
        }
        AttributeMistake::NotACount(key) => {
            headline(format!("`{}` must be a whole number, and not negative", key.name()))
                .help(format!("write it as a literal, as in {}", usage(Attribute::Budget)))
        }
        AttributeMistake::UnknownCasing => headline("unknown convention for `#[rename-all]`".into()).help(
            format!("the conventions are {}", Casing::NAMED.map(|(name, _)| format!("`{name}`")).join(", ")),
        ),
        AttributeMistake::TagAndUntagged(first) => {
            headline("a datatype cannot have both `#[tag]` and `#[untagged]`".into())
                .related(first, "the other is here")
        }
        AttributeMistake::OtherWithFields => headline("an `#[other]` variant cannot have fields".into())
            .note("it takes data of any shape, so there is nothing to fill them with"),
        AttributeMistake::OtherInUntagged(untagged) => {
            headline("`#[other]` takes unknown names, and untagged data has no names".into())
                .related(untagged, "the datatype is untagged")
        }
        AttributeMistake::NoRoomForTag { variant, tag } => {
            headline(format!("`{variant}` has no named fields for the tag to stand beside"))
                .related(tag, "this makes each variant an object")
                .help("name its fields, or give it one field that is a record")
        }
        AttributeMistake::FieldIsTag { name, tag } => {
            headline(format!("`{name}` is both a field and the tag"))
                .related(tag, "the tag is named here")
                .help("remove the field: the variant already says what it holds")
        }
    }
}
