//! What a program shows to the outside: its types and its `pub` names, as plain data that outlives the checker.

mod describe;
mod replacement;
mod ty;

use foldhash::HashMap;

pub(crate) use describe::{describe, describe_global};
#[cfg(feature = "tools")]
pub(crate) use replacement::are_alike;
pub(crate) use replacement::{link_replacement, link_stubs};
pub use ty::Ty;

use crate::compiler::vocabulary::wrapping;
pub use crate::compiler::vocabulary::{Allowance, Needs, Promises};
pub use crate::compiler::vocabulary::{Representation, Tagging};
use crate::runtime::code::GlobalId;
use crate::runtime::code::wire::wire;
use crate::runtime::error::Span;
use crate::runtime::extension::Feature;
use crate::runtime::values::{Tag, VariantNames, Wrapping};

/// The outside of a program.
#[derive(Clone, Debug, Default)]
pub struct Interface {
    /// Every datatype, as [`Ty::Data`] numbers them.
    pub datatypes: Vec<Datatype>,
    /// The `pub` definitions of the first file, in the order written.
    pub exports: Vec<Item>,
    /// The other functions that have a `#[budget]` or are `#[infallible]`.
    pub promised: Vec<Item>,
    /// The rule types of the first file, each as the function that a rule of it is.
    pub rules: Vec<Item>,
    /// The `extern` functions of all the files.
    pub externs: Vec<Item>,
    /// The macro's `@` captures, in the order written.
    pub captures: Vec<Item>,
    /// The result, if there is one.
    pub result: Option<Item>,
    /// The features that it needs, each with a type or a function that it uses.
    pub gated: Vec<(Feature, &'static str)>,
}

/// A name and where it is declared.
#[derive(Clone, Debug, Default)]
pub struct Name {
    /// The name.
    pub text: String,
    /// Where it is declared.
    pub span: Span,
    /// Its `///` comment.
    pub doc: String,
    /// What `#[rename]` or `#[rename-all]` calls it in data.
    pub rename: Option<String>,
}

impl Name {
    /// What it is called in JSON, YAML and TOML.
    pub fn in_data(&self) -> &str {
        self.rename.as_ref().unwrap_or(&self.text)
    }
}

/// A definition, an `extern`, a capture or the result.
#[derive(Clone, Debug)]
pub struct Item {
    /// Its name. The result has only a span.
    pub name: Name,
    /// Its global. The result and a rule type have none.
    pub global: Option<GlobalId>,
    /// Its type.
    pub ty: Ty,
    /// Its type as Picky prints it.
    pub printed: String,
    /// The names of its parameters, if it is written as a function.
    pub parameters: Vec<String>,
    /// What is proved of it.
    pub promises: Promises,
    /// What it takes, if it is `pub` and has a budget. A replacement may take as much.
    pub needs: Needs,
}

/// A declared datatype.
#[derive(Clone, Debug)]
pub struct Datatype {
    /// Its name.
    pub name: Name,
    /// Whether `define-record` declared it.
    pub is_record: bool,
    /// Whether `extern` declared it. It then has one variant with no fields, which only gives it a tag and a name.
    pub is_opaque: bool,
    /// What its attributes say of its data.
    pub representation: Representation,
    /// Its type parameters.
    pub parameters: Vec<Parameter>,
    /// The tag of its first variant. The others follow.
    pub first_tag: Tag,
    /// Its variants.
    pub variants: Vec<Variant>,
}

impl Datatype {
    /// How one of its variants looks in data.
    pub fn wrapping<'v>(&'v self, variant: &'v Variant) -> Wrapping<&'v str> {
        wrapping(
            self.is_record,
            &self.representation.tagging,
            variant.name.in_data(),
            variant.fields.iter().map(|field| field.name.is_some()),
        )
    }
}

/// A type parameter of a datatype.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name, with the quote.
    pub name: String,
    /// Whether a value can hold something of this type.
    pub is_held: bool,
}

/// A variant of a datatype.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its constructor.
    pub name: Name,
    /// Its fields, which are all named or all positional.
    pub fields: Vec<Field>,
}

/// A field of a variant.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name, unless it is positional.
    pub name: Option<Name>,
    /// Its type, in which [`Ty::Parameter`] stands for the datatype's parameters.
    pub ty: Ty,
    /// The global whose function gives its default.
    pub default: Option<GlobalId>,
}

/// The numbers by which Rust and the compiled code know the same things.
#[derive(Clone, Default)]
pub(crate) struct Linkage {
    pub first_tags: Vec<Tag>,
    pub externs: HashMap<GlobalId, u32>,
    pub entries: Vec<GlobalId>,
    /// What stands in for each `extern` that has a stub.
    pub stubs: HashMap<GlobalId, GlobalId>,
    /// The variants that Rust knows, by tag. A generic function can be given one that its text does not declare.
    pub variants: Vec<VariantNames>,
}

impl Interface {
    /// The `pub` functions. Each one's place here is its number as an entry.
    pub fn functions(&self) -> impl Iterator<Item = &Item> {
        self.exports.iter().filter(|export| matches!(export.ty, Ty::Function(..)))
    }

    /// The `pub` functions and the rule types that return no `Result`.
    pub fn infallible(&self) -> impl Iterator<Item = &Item> {
        self.functions().chain(&self.rules).filter(|function| function.promises.is_infallible)
    }

    /// The `pub` definitions that are not functions.
    pub fn values(&self) -> impl Iterator<Item = &Item> {
        self.exports.iter().filter(|export| !matches!(export.ty, Ty::Function(..)))
    }

    /// The linkage of a program that answers to no earlier one.
    pub(crate) fn linkage(&self) -> Linkage {
        Linkage {
            first_tags: self.datatypes.iter().map(|datatype| datatype.first_tag).collect(),
            externs: self.externs.iter().filter_map(|item| item.global).zip(0..).collect(),
            entries: self.functions().filter_map(|item| item.global).collect(),
            ..Linkage::default()
        }
    }
}

/// The tag of the first variant of each datatype, where they follow one another.
pub(crate) fn first_tags(checked: &crate::compiler::check::core::Checked) -> Vec<Tag> {
    let counts = checked.types.datatypes.iter().map(|datatype| datatype.variants.len() as Tag);
    counts.scan(0, |next, count| Some(std::mem::replace(next, *next + count))).collect()
}

// Only what a replacement is compared with travels.
wire!(struct Interface { datatypes exports externs } default promised rules captures result gated);
wire!(struct Name { text } default span doc rename);
wire!(struct Item { name ty printed promises needs } default global parameters);
wire!(struct Datatype { name is_record is_opaque parameters first_tag variants } default representation);
wire!(struct Parameter { name is_held });
wire!(struct Variant { name fields });
wire!(struct Field { name ty } default default);
