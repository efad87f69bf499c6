//! CEL's types, as far as Picky has counterparts for them.

use bumpalo::Bump;
use picky_core::compiler::interface::{Interface, Ty};
use picky_core::runtime::extension::Extension;

#[derive(Clone, Copy, PartialEq)]
pub enum Type<'a> {
    /// That of the elements of `[]`. It fits anywhere.
    Nothing,
    /// A Json that is known to be `null`.
    Null,
    /// A Json.
    Dyn,
    Bool,
    Int,
    Double,
    String,
    Extension(Extension),
    List(&'a Self),
    Set(&'a Self),
    Map(&'a Self, &'a Self),
    Optional(&'a Self),
    Pair(&'a Self, &'a Self),
    /// One of the host's datatypes, and its arguments.
    Data(usize, &'a [Self]),
    /// A function or a stream.
    Code,
}

impl<'a> Type<'a> {
    pub const TIMESTAMP: Self = Self::Extension(Extension::Time);
    pub const DURATION: Self = Self::Extension(Extension::Duration);
    pub const QUANTITY: Self = Self::Extension(Extension::Decimal);
    pub const IP: Self = Self::Extension(Extension::Ip);
    pub const CIDR: Self = Self::Extension(Extension::Cidr);

    /// `variable` gives the type of each parameter of a datatype, and of each that a function leaves open.
    pub fn of(ty: &Ty, variable: &dyn Fn(usize) -> Self, arena: &'a Bump) -> Self {
        let part = |part: &Ty| &*arena.alloc(Self::of(part, variable, arena));
        match ty {
            Ty::Number => Self::Int,
            Ty::Float => Self::Double,
            Ty::Boolean => Self::Bool,
            Ty::String => Self::String,
            Ty::Json => Self::Dyn,
            Ty::Extension(extension) => Self::Extension(*extension),
            Ty::List(element) => Self::List(part(element)),
            Ty::Set(key) => Self::Set(part(key)),
            Ty::Option(value) => Self::Optional(part(value)),
            Ty::Map(key, value) => Self::Map(part(key), part(value)),
            Ty::Pair(first, second) => Self::Pair(part(first), part(second)),
            Ty::Data(data, parts) => {
                Self::Data(*data, arena.alloc_slice_fill_iter(parts.iter().map(|it| *part(it))))
            }
            Ty::Parameter(id) | Ty::Open { id, .. } => variable(*id),
            Ty::Stream(_) | Ty::Function(..) | Ty::Invalid => Self::Code,
        }
    }

    pub fn parts(self) -> Vec<Self> {
        match self {
            Self::List(part) | Self::Set(part) | Self::Optional(part) => vec![*part],
            Self::Map(first, second) | Self::Pair(first, second) => vec![*first, *second],
            Self::Data(_, parts) => parts.to_vec(),
            _ => Vec::new(),
        }
    }

    /// Generic functions can double a type at each call.
    pub fn is_small(self) -> bool {
        const MOST_PARTS: usize = 1_000;
        let mut pending = vec![self];
        std::iter::from_fn(|| pending.pop().map(|ty| pending.extend(ty.parts()))).nth(MOST_PARTS).is_none()
    }

    /// The type for a value that is taken from a collection, even an empty one.
    pub fn or_dyn(self) -> Self {
        if self == Self::Nothing { Self::Dyn } else { self }
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Dyn | Self::Null)
    }

    /// Whether `to-json` keeps all that CEL can tell of its values.
    pub fn fits_in_dyn(self) -> bool {
        match self {
            Self::Nothing | Self::Null | Self::Dyn | Self::Bool | Self::Int | Self::Double | Self::String => {
                true
            }
            Self::List(part) | Self::Map(Self::String | Self::Nothing, part) => part.fits_in_dyn(),
            _ => false,
        }
    }

    /// Whether its values are, as they stand, values of `other` too.
    pub fn is_within(self, other: Self) -> bool {
        match (self, other) {
            (Self::Nothing, _) | (Self::Null, Self::Dyn) => true,
            (Self::List(own), Self::List(other)) | (Self::Optional(own), Self::Optional(other)) => {
                own.is_within(*other)
            }
            (Self::Map(own_key, own), Self::Map(key, other)) => {
                own_key.is_within(*key) && own.is_within(*other)
            }
            _ => self == other,
        }
    }

    /// The narrowest type that holds the values of both. Only where `mixes` may two that CEL tells apart become `dyn`.
    pub fn join(self, other: Self, mixes: bool, arena: &'a Bump) -> Option<Self> {
        let inner = |own: &Self, other: &Self| own.join(*other, mixes, arena).map(|it| &*arena.alloc(it));
        match (self, other) {
            (Self::Nothing, joined) | (joined, Self::Nothing) => Some(joined),
            (Self::List(own), Self::List(other)) => inner(own, other).map(Self::List),
            (Self::Optional(own), Self::Optional(other)) => inner(own, other).map(Self::Optional),
            (Self::Map(own_key, own), Self::Map(key, other)) => {
                Some(Self::Map(inner(own_key, key).filter(|key| !key.is_json())?, inner(own, other)?))
            }
            _ if self == other => Some(self),
            _ => (self.fits_in_dyn() && other.fits_in_dyn() && (mixes || self.is_json() || other.is_json()))
                .then_some(Self::Dyn),
        }
    }

    pub fn show(self, interface: &Interface) -> String {
        let name = match self {
            Self::Nothing | Self::Dyn => "dyn",
            Self::Null => "null",
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Double => "double",
            Self::String => "string",
            Self::TIMESTAMP => "timestamp",
            Self::DURATION => "duration",
            Self::QUANTITY => "quantity",
            Self::IP => "ip",
            Self::CIDR => "cidr",
            Self::Extension(extension) => extension.name(),
            Self::List(_) => "list",
            Self::Set(_) => "set",
            Self::Map(..) => "map",
            Self::Optional(_) => "optional",
            Self::Pair(..) => "Pair",
            Self::Data(data, _) => &interface.datatypes[data].name.text,
            Self::Code => "function",
        };
        let parts: Vec<String> = self.parts().into_iter().map(|part| part.show(interface)).collect();
        if parts.is_empty() { name.to_owned() } else { format!("{name}({})", parts.join(", ")) }
    }
}
