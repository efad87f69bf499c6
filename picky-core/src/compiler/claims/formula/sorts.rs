//! The types of formulas. Two versions of a program share these, as a datatype is known only by its tags.

use std::ops::Index;
use std::rc::Rc;

use foldhash::HashMap;

use crate::runtime::extension::Extension;
use crate::runtime::values::{JsonKind, Tag, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sort(u32);

impl Sort {
    pub const BOOLEAN: Self = Self(0);
    pub const NUMBER: Self = Self(1);
    pub const FLOAT: Self = Self(2);
    pub const STRING: Self = Self(3);
    pub const JSON: Self = Self(4);
    pub const CODE: Self = Self(5);
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Boolean,
    Number,
    Float,
    String,
    Json,
    /// Any function or stream.
    Code,
    Extension(Extension),
    List(Sort),
    Set(Sort),
    Map(Sort, Sort),
    /// A datatype, by the tag of its first variant.
    Data(Tag, Vec<Sort>),
    /// A type that nothing has decided.
    Open(usize),
    /// In the fields of a declaration, the datatype's own parameter.
    Parameter(usize),
}

/// What a type is or holds, at any depth.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Contents {
    /// Values on which `=` is not identity: `0.0` equals `-0.0`, and `NaN` nothing.
    pub loose: bool,
    pub code: bool,
    /// A datatype whose names the program has chosen.
    pub names: bool,
}

impl Contents {
    pub fn and(self, other: Self) -> Self {
        Self {
            loose: self.loose || other.loose,
            code: self.code || other.code,
            names: self.names || other.names,
        }
    }
}

pub struct Variant {
    pub tag: Tag,
    pub fields: Vec<Sort>,
}

pub struct Sorts {
    all: Vec<(Shape, Contents)>,
    known: HashMap<Shape, Sort>,
    /// Those of each datatype, whatever its arguments are.
    pub contents: HashMap<Tag, Contents>,
    /// The fields of each variant of each datatype. An opaque type has none of either.
    pub declarations: HashMap<Tag, Rc<[Vec<Sort>]>>,
    variants: HashMap<Sort, Rc<[Variant]>>,
}

impl Sorts {
    pub fn new() -> Self {
        let (all, known, contents, declarations, variants) = Default::default();
        let mut sorts = Self { all, known, contents, declarations, variants };
        for shape in [Shape::Boolean, Shape::Number, Shape::Float, Shape::String, Shape::Json, Shape::Code] {
            sorts.of(shape);
        }
        sorts
    }

    pub fn of(&mut self, shape: Shape) -> Sort {
        if let Some(&sort) = self.known.get(&shape) {
            return sort;
        }
        let plain = Contents::default();
        let contents = match &shape {
            Shape::Boolean | Shape::Number | Shape::String | Shape::Parameter(_) => plain,
            Shape::Float | Shape::Json | Shape::Extension(_) => Contents { loose: true, ..plain },
            Shape::Code => Contents { loose: true, code: true, ..plain },
            Shape::Open(_) => Contents { loose: true, names: true, ..plain },
            &Shape::List(part) | &Shape::Set(part) => self.held_by(part),
            &Shape::Map(key, value) => self.held_by(key).and(self.held_by(value)),
            Shape::Data(tag, arguments) => {
                arguments.iter().fold(self.contents[tag], |all, &part| all.and(self.held_by(part)))
            }
        };
        let sort = Sort(self.all.len() as u32);
        self.all.push((shape.clone(), contents));
        self.known.insert(shape, sort);
        sort
    }

    pub fn held_by(&self, sort: Sort) -> Contents {
        self.all[sort.0 as usize].1
    }

    pub fn list(&mut self, element: Sort) -> Sort {
        self.of(Shape::List(element))
    }

    pub fn option(&mut self, value: Sort) -> Sort {
        self.of(Shape::Data(Value::NONE_TAG, vec![value]))
    }

    pub fn pair(&mut self, first: Sort, second: Sort) -> Sort {
        self.of(Shape::Data(Value::PAIR_TAG, vec![first, second]))
    }

    /// The elements of a List, or the keys of a Set or a Map.
    pub fn element(&self, collection: Sort) -> Sort {
        match self[collection] {
            Shape::List(element) | Shape::Set(element) | Shape::Map(element, _) => element,
            _ => Sort::CODE,
        }
    }

    /// Those of a datatype or of Json. Any other type has none.
    pub fn variants(&mut self, sort: Sort) -> Rc<[Variant]> {
        if let Some(known) = self.variants.get(&sort) {
            return known.clone();
        }
        let variants: Rc<[Variant]> = match self[sort].clone() {
            Shape::Json => self.kinds_of_json(),
            Shape::Data(first, arguments) => {
                let declared = self.declarations[&first].clone();
                let variant = |(tag, fields): (Tag, &Vec<Sort>)| Variant {
                    tag,
                    fields: fields.iter().map(|&field| self.filled(field, &arguments)).collect(),
                };
                (first..).zip(declared.iter()).map(variant).collect()
            }
            _ => Rc::new([]),
        };
        self.variants.insert(sort, variants.clone());
        variants
    }

    /// The sorts of the fields of one variant.
    pub fn fields(&mut self, sort: Sort, tag: Tag) -> Vec<Sort> {
        let variants = self.variants(sort);
        let place = variants.first().and_then(|first| tag.checked_sub(first.tag));
        place.and_then(|at| variants.get(at as usize)).map_or(Vec::new(), |variant| variant.fields.clone())
    }

    fn kinds_of_json(&mut self) -> Rc<[Variant]> {
        let variant = |kind: JsonKind| Variant {
            tag: kind.tag(),
            fields: match kind {
                JsonKind::Null => Vec::new(),
                JsonKind::Boolean => vec![Sort::BOOLEAN],
                JsonKind::Integer => vec![Sort::NUMBER],
                JsonKind::Float => vec![Sort::FLOAT],
                JsonKind::Numeral | JsonKind::Text => vec![Sort::STRING],
                JsonKind::Array => vec![self.list(Sort::JSON)],
                JsonKind::Object => {
                    vec![self.of(Shape::Map(Sort::STRING, Sort::JSON)), self.list(Sort::STRING)]
                }
            },
        };
        JsonKind::ALL.into_iter().map(variant).collect()
    }

    fn filled(&mut self, declared: Sort, arguments: &[Sort]) -> Sort {
        let shape = match self[declared].clone() {
            Shape::Parameter(at) => return arguments[at],
            Shape::List(element) => Shape::List(self.filled(element, arguments)),
            Shape::Set(key) => Shape::Set(self.filled(key, arguments)),
            Shape::Map(key, value) => Shape::Map(self.filled(key, arguments), self.filled(value, arguments)),
            Shape::Data(tag, parts) => {
                Shape::Data(tag, parts.into_iter().map(|part| self.filled(part, arguments)).collect())
            }
            _ => return declared,
        };
        self.of(shape)
    }
}

impl Index<Sort> for Sorts {
    type Output = Shape;

    fn index(&self, sort: Sort) -> &Shape {
        &self.all[sort.0 as usize].0
    }
}
