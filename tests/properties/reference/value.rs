//! Values that carry their types, so that a type error shows.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use super::extended::Extended;
use super::json::Json;
use super::{Halt, Outcome, Scope};
use crate::form::{Form, join};

#[derive(Clone)]
pub enum Value<'p> {
    Number(i64),
    Float(f64),
    Boolean(bool),
    Text(Rc<str>),
    Extension(Extended),
    List(Rc<Vec<Value<'p>>>),
    /// In order of key.
    Map(Rc<Vec<[Value<'p>; 2]>>),
    /// In order.
    Set(Rc<Vec<Value<'p>>>),
    Data(Rc<Variant<'p>>, Rc<Vec<Value<'p>>>),
    Json(Json),
    Stream(Option<Rc<(Value<'p>, Lazy<'p>)>>),
    Closure(Rc<Closure<'p>>),
    Constructor(Rc<Variant<'p>>),
    Predicate(Rc<Variant<'p>>),
    /// A primitive or a selector.
    Primitive(&'p str),
}

pub struct Closure<'p> {
    pub parameters: Vec<&'p str>,
    pub body: &'p Form,
    pub scope: Scope<'p>,
}

pub struct Variant<'p> {
    pub datatype: &'p Form,
    pub name: &'p str,
    /// The name and the default of each field.
    pub fields: Vec<(Option<&'p str>, Option<&'p Form>)>,
}

/// A value that is computed at most once.
pub struct Lazy<'p> {
    pub value: OnceCell<Value<'p>>,
    pub source: Option<(&'p Form, Scope<'p>)>,
}

impl<'p> Lazy<'p> {
    pub fn ready(value: Value<'p>) -> Self {
        Self { value: value.into(), source: None }
    }
}

impl Variant<'_> {
    pub fn position(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|(name, _)| *name == Some(field))
    }
}

impl<'p> Value<'p> {
    pub fn list(elements: impl IntoIterator<Item = Self>) -> Self {
        Self::List(Rc::new(elements.into_iter().collect()))
    }

    pub fn text(text: impl AsRef<str>) -> Self {
        Self::Text(text.as_ref().into())
    }

    /// Itself if it is a Json, or the one that it holds if it is a `Some`.
    pub fn as_json(&self) -> Option<&Self> {
        let inner = match self {
            Self::Data(variant, fields) if variant.name == "Some" => &fields[0],
            _ => self,
        };
        matches!(inner, Self::Json(_)).then_some(inner)
    }

    pub fn boolean(&self) -> Outcome<bool> {
        if let Self::Boolean(boolean) = self { Ok(*boolean) } else { Halt::wrong("not a Boolean") }
    }

    pub fn equals(&self, other: &Self) -> Outcome<bool> {
        let all = |left: &[Self], right: &[Self]| {
            left.iter().zip(right).try_fold(left.len() == right.len(), |all, (a, b)| Ok(all && a.equals(b)?))
        };
        match (self, other) {
            (Self::Boolean(a), Self::Boolean(b)) => Ok(a == b),
            (Self::Float(a), Self::Float(b)) => Ok(a == b),
            (Self::Json(a), Self::Json(b)) => Ok(a == b),
            (Self::List(a), Self::List(b)) | (Self::Set(a), Self::Set(b)) => all(a, b),
            (Self::Map(a), Self::Map(b)) => all(a.as_flattened(), b.as_flattened()),
            (Self::Data(a, left), Self::Data(b, right)) if std::ptr::eq(a.datatype, b.datatype) => {
                Ok(a.name == b.name && all(left, right)?)
            }
            _ => Ok(self.order(other)?.is_eq()),
        }
    }

    pub fn order(&self, other: &Self) -> Outcome<std::cmp::Ordering> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => Ok(a.cmp(b)),
            // The sign of a NaN, which decides where it sorts, varies with the processor.
            (Self::Float(a), Self::Float(b)) if a.is_nan() || b.is_nan() => Err(Halt::GaveUp),
            (Self::Float(a), Self::Float(b)) if a.is_nan() || b.is_nan() => Ok(a.is_nan().cmp(&b.is_nan())),
            (Self::Float(a), Self::Float(b)) => Ok(a.total_cmp(b)),
            (Self::Text(a), Self::Text(b)) => Ok(a.cmp(b)),
            (Self::Extension(a), Self::Extension(b)) => Ok(a.order(b)),
            _ => Halt::wrong("these do not compare"),
        }
    }

    /// Whether they are surely the same value.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::List(a), Self::List(b)) | (Self::Data(_, a), Self::Data(_, b)) => Rc::ptr_eq(a, b),
            (Self::Closure(a), Self::Closure(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::List(parts) | Self::Set(parts) | Self::Data(_, parts) => parts,
            Self::Map(entries) => entries.as_flattened(),
            _ => &[],
        }
    }

    pub fn holds(&self, datatype: &Form) -> bool {
        matches!(self, Self::Data(variant, _) if std::ptr::eq(variant.datatype, datatype))
            || self.parts().iter().any(|part| part.holds(datatype))
    }

    pub fn has_type(&self, ty: &Form) -> bool {
        let all =
            |types: &[Form]| self.parts().iter().zip(types.iter().cycle()).all(|(it, ty)| it.has_type(ty));
        match (self, ty.items()) {
            (Self::Number(_), _) => ty.name() == "Number",
            (Self::Float(_), _) => ty.name() == "Float",
            (Self::Boolean(_), _) => ty.name() == "Boolean",
            (Self::Text(_), _) => ty.name() == "String",
            (Self::Json(_), _) => ty.name() == "Json",
            (Self::Extension(value), _) => ty.name() == value.type_name(),
            (Self::List(_), items) => ty.head() == "List" && all(&items[1..]),
            (Self::Map(_), items) => ty.head() == "Map" && all(&items[1..]),
            (Self::Set(_), items) => ty.head() == "Set" && all(&items[1..]),
            (Self::Stream(_), _) => ty.head() == "Stream",
            (Self::Data(variant, _), []) => variant.datatype == ty,
            (Self::Data(variant, _), items) => {
                variant.datatype.head() == ty.head()
                    && all(&items[1 + usize::from(variant.name == "Right")..])
            }
            (_, items) => items.iter().any(|item| item.name() == "->"),
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words: Vec<String> = self.parts().iter().map(Self::to_string).collect();
        let name = match self {
            Self::Json(json) => return write!(f, "<json {json}>"),
            Self::Number(number) => return write!(f, "{number}"),
            Self::Float(float) => return write!(f, "{float:?}"),
            Self::Boolean(boolean) => return write!(f, "{boolean}"),
            Self::Text(text) => return write!(f, "{text:?}"),
            Self::Extension(value) => {
                return write!(f, "{{{} {:?}}}", value.type_name().to_lowercase(), value.to_string());
            }
            Self::List(_) => "list",
            Self::Map(_) => "dict",
            Self::Set(_) => "set",
            Self::Data(variant, _) => {
                for (word, (field, _)) in words.iter_mut().zip(&variant.fields) {
                    if let Some(field) = field.filter(|_| variant.name != "Pair") {
                        *word = format!("{field}: {word}");
                    }
                }
                variant.name
            }
            Self::Stream(_) => return f.write_str("<stream>"),
            _ => return f.write_str("<fun>"),
        };
        words.insert(0, name.to_owned());
        write!(f, "{{{}}}", join(&words, " "))
    }
}
