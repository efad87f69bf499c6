//! Types as plain trees.

use super::{Datatype, Interface};
use crate::compiler::types::variable_name;
use crate::runtime::code::wire::wire;
use crate::runtime::extension::Extension;

/// A type that the checker has finished with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    /// `Number`
    Number,
    /// `Float`
    Float,
    /// `Boolean`
    Boolean,
    /// `String`
    String,
    /// `Json`
    Json,
    /// A type behind a feature.
    Extension(Extension),
    /// `(List T)`
    List(Box<Ty>),
    /// `(Option T)`
    Option(Box<Ty>),
    /// `(Stream T)`
    Stream(Box<Ty>),
    /// `(Pair A B)`
    Pair(Box<Ty>, Box<Ty>),
    /// `(Map K V)`
    Map(Box<Ty>, Box<Ty>),
    /// `(Set K)`
    Set(Box<Ty>),
    /// The parameters and the result.
    Function(Vec<Ty>, Box<Ty>),
    /// One of [`Interface::datatypes`], and its arguments.
    Data(usize, Vec<Ty>),
    /// In a field, the datatype's nth parameter.
    Parameter(usize),
    /// A type that the program leaves open.
    Open {
        /// The same wherever the type must be the same.
        id: usize,
        /// Whether it must be one that a Map's key can have.
        is_key: bool,
    },
    /// The type of something with an error.
    Invalid,
}

wire!(enum Ty {
    Number Float Boolean String Json Extension(a) List(a) Option(a) Stream(a) Pair(a b) Map(a b) Set(a) Function(a b) Data(a b) Parameter(a)
    Open { id is_key } Invalid
});

impl Ty {
    /// The types directly inside this one.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::List(part) | Self::Option(part) | Self::Stream(part) | Self::Set(part) => vec![part],
            Self::Pair(first, second) | Self::Map(first, second) => vec![first, second],
            Self::Function(parameters, result) => parameters.iter().chain([&**result]).collect(),
            Self::Data(_, arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// This type and every type inside it.
    pub fn all_parts(&self) -> Vec<&Self> {
        let (mut all, mut done) = (vec![self], 0);
        while let Some(ty) = all.get(done) {
            all.extend(ty.parts());
            done += 1;
        }
        all
    }

    /// The type of a field, in a datatype that is applied to `arguments`.
    #[must_use]
    pub fn applied(&self, arguments: &[Self]) -> Self {
        match self {
            Self::Parameter(at) => arguments[*at].clone(),
            _ => self.with_parts(&|part| part.applied(arguments)),
        }
    }

    /// The same type in another program, where a datatype that has no number is [`Self::Invalid`].
    pub(crate) fn renumbered(&self, number: &dyn Fn(usize) -> Option<usize>) -> Self {
        match self.with_parts(&|part| part.renumbered(number)) {
            Self::Data(data, parts) => number(data).map_or(Self::Invalid, |data| Self::Data(data, parts)),
            other => other,
        }
    }

    fn with_parts(&self, change: &dyn Fn(&Self) -> Self) -> Self {
        let one = |part: &Self| Box::new(change(part));
        let all = |parts: &[Self]| parts.iter().map(change).collect();
        match self {
            Self::List(part) => Self::List(one(part)),
            Self::Option(part) => Self::Option(one(part)),
            Self::Stream(part) => Self::Stream(one(part)),
            Self::Set(part) => Self::Set(one(part)),
            Self::Pair(first, second) => Self::Pair(one(first), one(second)),
            Self::Map(key, value) => Self::Map(one(key), one(value)),
            Self::Function(parameters, result) => Self::Function(all(parameters), one(result)),
            Self::Data(data, parts) => Self::Data(*data, all(parts)),
            other => other.clone(),
        }
    }
}

impl Interface {
    /// A type as Picky prints it.
    pub fn show(&self, ty: &Ty) -> String {
        let parts: Vec<String> = ty.parts().into_iter().map(|part| self.show(part)).collect();
        let name = match ty {
            Ty::Number => "Number",
            Ty::Float => "Float",
            Ty::Boolean => "Boolean",
            Ty::String => "String",
            Ty::Json => "Json",
            Ty::Extension(extension) => extension.name(),
            Ty::List(_) => "List",
            Ty::Option(_) => "Option",
            Ty::Stream(_) => "Stream",
            Ty::Pair(..) => "Pair",
            Ty::Map(..) => "Map",
            Ty::Set(_) => "Set",
            Ty::Data(data, _) => &self.datatypes[*data].name.text,
            Ty::Function(parameters, _) => {
                let (parameters, result) = parts.split_at(parameters.len());
                return format!("({})", [parameters, &["->".to_owned()], result].concat().join(" "));
            }
            Ty::Parameter(at) | Ty::Open { id: at, .. } => return variable_name(*at),
            Ty::Invalid => "_",
        };
        if parts.is_empty() { name.to_owned() } else { format!("({name} {})", parts.join(" ")) }
    }

    /// A datatype as it could be declared.
    pub(crate) fn declaration(&self, datatype: &Datatype) -> String {
        let parameters: String =
            (0..datatype.parameters.len()).map(|at| format!(" {}", variable_name(at))).collect();
        let name = &datatype.name.text;
        if datatype.is_opaque {
            return format!("{{extern {name}}}");
        }
        let header = if parameters.is_empty() { name.clone() } else { format!("({name}{parameters})") };
        let mut variants = datatype.variants.iter().map(|variant| {
            let fields = variant.fields.iter().map(|field| match &field.name {
                Some(name) => format!(" [{} : {}]", name.text, self.show(&field.ty)),
                None => format!(" {}", self.show(&field.ty)),
            });
            (&variant.name.text, fields.collect::<String>())
        });
        if datatype.is_record {
            return format!(
                "{{define-record {header}{}}}",
                variants.next().map(|it| it.1).unwrap_or_default()
            );
        }
        format!(
            "{{define-type {header}{}}}",
            variants.map(|(name, fields)| format!(" [{name}{fields}]")).collect::<String>()
        )
    }
}
