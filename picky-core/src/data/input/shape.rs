//! Types with their parameters filled in, numbered so that equal ones are equal at a glance.
//!
//! They are made as the data asks for them, as a datatype may change its arguments at each level, without end.

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use foldhash::HashMap;

use crate::compiler::interface::{Datatype, Interface, Ty, Variant};
use crate::runtime::values::Tag;

/// What becomes of a field that a type without `#[open]` does not declare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnknownFields {
    /// It is an error.
    Refuse,
    /// It is skipped unread.
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape(usize);

/// A type apart from its parts.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Head<'p> {
    Leaf(&'p Ty),
    Data(usize),
    BuiltIn(Discriminant<Ty>),
}

/// What a variant, or a record, holds.
pub struct Contents<'p> {
    pub tag: Tag,
    pub variant: &'p Variant,
    pub fields: Vec<Shape>,
    /// The place of each named field, by its name in data.
    pub positions: HashMap<&'p str, usize>,
    /// Whether input may have other fields.
    pub is_open: bool,
}

#[derive(Clone, Default)]
struct Table<'p> {
    shapes: Vec<(&'p Ty, Arc<[Shape]>)>,
    numbers: HashMap<(Head<'p>, Arc<[Shape]>), Shape>,
    contents: HashMap<(Shape, usize), Arc<Contents<'p>>>,
    variants: HashMap<Tag, HashMap<&'p str, usize>>,
}

/// Copies share what has been made, until one of them needs more.
#[derive(Clone)]
pub struct Shapes<'p> {
    interface: &'p Interface,
    unknown: UnknownFields,
    table: Arc<Table<'p>>,
    /// The parts of types that have been handled, for the caller to pay for.
    pub work: usize,
}

impl<'p> Shapes<'p> {
    pub fn new(interface: &'p Interface, unknown: UnknownFields) -> Self {
        Self { interface, unknown, table: Arc::default(), work: 0 }
    }

    /// A type that is written in a datatype with these arguments.
    pub fn of(&mut self, ty: &'p Ty, arguments: &[Shape]) -> Shape {
        self.work += 1;
        let parts: Arc<[Shape]> = ty.parts().into_iter().map(|part| self.of(part, arguments)).collect();
        let head = match ty {
            Ty::Parameter(at) => return arguments[*at],
            Ty::Data(index, _) => Head::Data(*index),
            _ if parts.is_empty() => Head::Leaf(ty),
            _ => Head::BuiltIn(discriminant(ty)),
        };
        let key = (head, parts);
        self.table.numbers.get(&key).copied().unwrap_or_else(|| {
            let (shape, table) = (Shape(self.table.shapes.len()), Arc::make_mut(&mut self.table));
            table.shapes.push((ty, key.1.clone()));
            table.numbers.insert(key, shape);
            shape
        })
    }

    /// Only its head counts, which is never a [`Ty::Parameter`].
    pub fn ty(&self, shape: Shape) -> &'p Ty {
        self.table.shapes[shape.0].0
    }

    pub fn parts(&self, shape: Shape) -> Arc<[Shape]> {
        self.table.shapes[shape.0].1.clone()
    }

    pub fn datatype(&self, shape: Shape) -> Option<&'p Datatype> {
        if let Ty::Data(index, _) = self.ty(shape) { Some(&self.interface.datatypes[*index]) } else { None }
    }

    /// `datatype` is that of `shape`.
    pub fn contents(&mut self, shape: Shape, datatype: &'p Datatype, at: usize) -> Arc<Contents<'p>> {
        if let Some(contents) = self.table.contents.get(&(shape, at)) {
            return contents.clone();
        }
        self.work += 1;
        let (variant, arguments) = (&datatype.variants[at], self.parts(shape));
        let names = variant.fields.iter().filter_map(|field| Some(field.name.as_ref()?.in_data()));
        let contents = Arc::new(Contents {
            tag: datatype.first_tag + at as Tag,
            variant,
            fields: variant.fields.iter().map(|field| self.of(&field.ty, &arguments)).collect(),
            positions: names.zip(0..).collect(),
            is_open: datatype.representation.is_open || self.unknown == UnknownFields::Skip,
        });
        Arc::make_mut(&mut self.table).contents.insert((shape, at), contents.clone());
        contents
    }

    /// The contents of a variant's one record, if that is all that it holds. They are read as if they were its own.
    pub fn sole_record(&mut self, contents: &Contents<'p>) -> Option<Arc<Contents<'p>>> {
        let (&[only], true) = (&contents.fields[..], contents.positions.is_empty()) else { return None };
        let record = self.datatype(only).filter(|datatype| datatype.is_record)?;
        Some(self.contents(only, record, 0))
    }

    /// The place of each variant, by its name in data.
    pub fn variants(&mut self, datatype: &'p Datatype) -> &HashMap<&'p str, usize> {
        if !self.table.variants.contains_key(&datatype.first_tag) {
            let names = datatype.variants.iter().map(|variant| variant.name.in_data()).zip(0..).collect();
            Arc::make_mut(&mut self.table).variants.insert(datatype.first_tag, names);
        }
        &self.table.variants[&datatype.first_tag]
    }
}
