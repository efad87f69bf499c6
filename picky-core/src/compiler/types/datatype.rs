//! Declared datatypes.

use std::collections::BTreeMap;

use super::{Head, Level, Type, Types};
use crate::compiler::read::{Name, Symbol, Symbols};
use crate::compiler::vocabulary::{Notes, Representation, wrapping};
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;
use crate::runtime::values::VariantNames;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DataId(pub u32);

impl DataId {
    pub const OPTION: Self = Self(0);
    pub const PAIR: Self = Self(1);

    pub fn is_built_in(self) -> bool {
        self <= Self::PAIR
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct VariantId {
    pub data: DataId,
    pub index: usize,
}

impl VariantId {
    pub const NONE: Self = Self { data: DataId::OPTION, index: 0 };
    pub const SOME: Self = Self { data: DataId::OPTION, index: 1 };
    pub const PAIR: Self = Self { data: DataId::PAIR, index: 0 };
}

pub(crate) struct Datatype {
    pub name: Name,
    pub doc: String,
    pub is_record: bool,
    /// Whether `extern` declared it. No program can name its one variant.
    pub is_opaque: bool,
    pub representation: Representation,
    pub level: Level,
    /// For a `with-type`, the form that it may not leave.
    pub scope: Option<Span>,
    /// Each parameter's name, and the generic variable that stands for it in the fields.
    pub parameters: Vec<(Symbol, Type)>,
    pub variants: Vec<Variant>,
    /// The type of each named field, which is the same in every variant that has it.
    pub field_types: BTreeMap<Symbol, Type>,
    /// Whether it holds a function or a stream, whatever its parameters are.
    pub holds_code: bool,
    /// Whether it is or holds an opaque type, whatever its parameters are.
    pub holds_opaque: bool,
    pub usage: Vec<Usage>,
}

/// What a datatype does with one of its parameters.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Usage {
    pub is_held: bool,
    pub is_left_of_arrow: bool,
    /// Whether it is the key of a Map.
    pub is_key: bool,
}

impl Usage {
    pub const HELD: Self = Self { is_held: true, is_left_of_arrow: false, is_key: false };
}

pub(crate) struct Variant {
    pub name: Name,
    pub notes: Notes,
    pub fields: Vec<Field>,
    /// The place of each named field.
    pub positions: foldhash::HashMap<Symbol, usize>,
}

pub(crate) struct Field {
    pub name: Option<Name>,
    pub notes: Notes,
    pub ty: Type,
    pub default: Option<GlobalId>,
}

impl Datatype {
    /// The variants that a program can name.
    pub fn constructors(&self) -> &[Variant] {
        if self.is_opaque { &[] } else { &self.variants }
    }

    /// Whether it has equality, provided that its arguments do.
    pub fn is_equatable(&self) -> bool {
        !self.holds_code && !self.holds_opaque
    }
}

/// A field, as found from the type of what it is selected from.
#[derive(Clone, Copy)]
pub(crate) struct Selected {
    pub data: DataId,
    /// The instance of `data`.
    pub owner: Type,
    /// The field's type, in terms of the parameters of `data`.
    pub declared: Type,
    /// Whether the receiver is an Option of `owner`.
    pub is_through_option: bool,
    pub is_declared_option: bool,
}

impl Selected {
    /// Whether the field's value is put in a `Some`.
    pub fn is_wrapped(self) -> bool {
        self.is_through_option && !self.is_declared_option
    }
}

impl Types {
    /// What an Option holds, if `ty` is known to be one.
    pub fn inside_option(&self, ty: Type) -> Option<Type> {
        (self.head(ty) == Some(Head::Data(DataId::OPTION))).then(|| self.arguments(ty)[0])
    }

    /// What selecting a field from a value of the type `receiver` means, if it has one.
    pub fn selected(&self, receiver: Type, field: Symbol) -> Option<Selected> {
        let held = self.inside_option(receiver);
        let owner = held.unwrap_or(receiver);
        let Head::Data(data) = self.head(owner)? else { return None };
        let declared = *self[data].field_types.get(&field)?;
        let is_declared_option = self.inside_option(declared).is_some();
        Some(Selected { data, owner, declared, is_through_option: held.is_some(), is_declared_option })
    }

    /// Whether a value of a type that was written out can hold a function or a stream.
    pub fn holds_code(&self, ty: Type) -> bool {
        let mut arguments = self.arguments(ty).iter();
        match self.head(ty) {
            Some(Head::Function | Head::Stream) => true,
            Some(Head::Data(data)) => {
                self[data].holds_code
                    || arguments
                        .zip(&self[data].usage)
                        .any(|(&it, usage)| usage.is_held && self.holds_code(it))
            }
            _ => arguments.any(|&it| self.holds_code(it)),
        }
    }
}

impl std::ops::Index<DataId> for Types {
    type Output = Datatype;

    fn index(&self, data: DataId) -> &Datatype {
        &self.datatypes[data.0 as usize]
    }
}

impl std::ops::IndexMut<DataId> for Types {
    fn index_mut(&mut self, data: DataId) -> &mut Datatype {
        &mut self.datatypes[data.0 as usize]
    }
}

impl std::ops::Index<VariantId> for Types {
    type Output = Variant;

    fn index(&self, variant: VariantId) -> &Variant {
        &self[variant.data].variants[variant.index]
    }
}

impl Datatype {
    /// How each of its variants prints, and how it looks in data.
    pub fn variant_names(&self, symbols: &Symbols) -> impl Iterator<Item = VariantNames> {
        let in_data = |name: Name, notes: &Notes| notes.in_data(&symbols[name.symbol]).to_owned();
        self.variants.iter().map(move |variant| {
            let renames = variant.fields.iter().any(|field| field.notes.rename.is_some());
            let renamed = variant.fields.iter().filter(|_| renames);
            let are_named = variant.fields.iter().map(|field| field.name.is_some());
            VariantNames {
                name: symbols[variant.name.symbol].to_owned(),
                fields: variant
                    .fields
                    .iter()
                    .filter_map(|field| Some(symbols[field.name?.symbol].to_owned()))
                    .collect(),
                wrapping: wrapping(
                    self.is_record,
                    &self.representation.tagging,
                    in_data(variant.name, &variant.notes),
                    are_named,
                ),
                secrets: (0..variant.fields.len()).filter(|&at| variant.fields[at].notes.is_secret).collect(),
                renamed: renamed.filter_map(|field| Some(in_data(field.name?, &field.notes))).collect(),
            }
        })
    }
}
