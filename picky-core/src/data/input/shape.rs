//! Types with their parameters filled in, numbered so that equal ones are equal at a glance.
//!
//! They are made as the data asks for them, as a datatype may change its arguments at each level, without end.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};
use std::rc::Rc;

use super::UnknownFields;
use crate::compiler::interface::{Datatype, Interface, Ty, Variant};
use crate::runtime::values::Tag;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape(usize);

/// A type apart from its parts.
#[derive(PartialEq, Eq, Hash)]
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

pub struct Shapes<'p> {
    interface: &'p Interface,
    unknown: UnknownFields,
    shapes: Vec<(&'p Ty, Rc<[Shape]>)>,
    numbers: HashMap<(Head<'p>, Rc<[Shape]>), Shape>,
    contents: HashMap<(Shape, usize), Rc<Contents<'p>>>,
    /// The place of each variant of a datatype, by its name in data.
    variants: HashMap<Tag, HashMap<&'p str, usize>>,
    /// The parts of types that have been handled, for the caller to pay for.
    pub work: usize,
}

impl<'p> Shapes<'p> {
    pub fn new(interface: &'p Interface, unknown: UnknownFields) -> Self {
        let (shapes, numbers, contents, variants) = Default::default();
        Self { interface, unknown, shapes, numbers, contents, variants, work: 0 }
    }

    /// A type that is written in a datatype with these arguments.
    pub fn of(&mut self, ty: &'p Ty, arguments: &[Shape]) -> Shape {
        self.work += 1;
        let parts: Rc<[Shape]> = ty.parts().into_iter().map(|part| self.of(part, arguments)).collect();
        let head = match ty {
            Ty::Parameter(at) => return arguments[*at],
            Ty::Data(index, _) => Head::Data(*index),
            _ if parts.is_empty() => Head::Leaf(ty),
            _ => Head::BuiltIn(discriminant(ty)),
        };
        *self.numbers.entry((head, parts.clone())).or_insert_with(|| {
            self.shapes.push((ty, parts));
            Shape(self.shapes.len() - 1)
        })
    }

    /// Only its head counts, which is never a [`Ty::Parameter`].
    pub fn ty(&self, shape: Shape) -> &'p Ty {
        self.shapes[shape.0].0
    }

    pub fn parts(&self, shape: Shape) -> Rc<[Shape]> {
        self.shapes[shape.0].1.clone()
    }

    pub fn datatype(&self, shape: Shape) -> Option<&'p Datatype> {
        if let Ty::Data(index, _) = self.ty(shape) { Some(&self.interface.datatypes[*index]) } else { None }
    }

    /// `datatype` is that of `shape`.
    pub fn contents(&mut self, shape: Shape, datatype: &'p Datatype, at: usize) -> Rc<Contents<'p>> {
        if let Some(contents) = self.contents.get(&(shape, at)) {
            return contents.clone();
        }
        self.work += 1;
        let (variant, arguments) = (&datatype.variants[at], self.parts(shape));
        let names = variant.fields.iter().filter_map(|field| Some(field.name.as_ref()?.in_data()));
        let contents = Rc::new(Contents {
            tag: datatype.first_tag + at as Tag,
            variant,
            fields: variant.fields.iter().map(|field| self.of(&field.ty, &arguments)).collect(),
            positions: names.zip(0..).collect(),
            is_open: datatype.representation.is_open || self.unknown == UnknownFields::Skip,
        });
        self.contents.insert((shape, at), contents.clone());
        contents
    }

    /// The contents of a variant's one record, if that is all that it holds. They are read as if they were its own.
    pub fn sole_record(&mut self, contents: &Contents<'p>) -> Option<Rc<Contents<'p>>> {
        let (&[only], true) = (&contents.fields[..], contents.positions.is_empty()) else { return None };
        let record = self.datatype(only).filter(|datatype| datatype.is_record)?;
        Some(self.contents(only, record, 0))
    }

    pub fn variant_named(&mut self, datatype: &'p Datatype, name: &str) -> Option<usize> {
        let names = || datatype.variants.iter().map(|variant| variant.name.in_data()).zip(0..).collect();
        self.variants.entry(datatype.first_tag).or_insert_with(names).get(name).copied()
    }
}
