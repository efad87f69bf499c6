//! Declared datatypes.

use std::collections::BTreeMap;

use super::{Head, Level, Type, Types};
use crate::compiler::read::{Name, Symbol};
use crate::compiler::vocabulary::Notes;
use crate::runtime::code::GlobalId;
use crate::runtime::error::Span;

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

pub(crate) struct Datatype {
    pub name: Name,
    pub doc: String,
    pub is_record: bool,
    /// Whether `extern` declared it. No program can name its one variant.
    pub is_opaque: bool,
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
    pub positions: BTreeMap<Symbol, usize>,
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

impl Types {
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
