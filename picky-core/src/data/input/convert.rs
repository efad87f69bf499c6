//! From a document to a value of a given type: Options, lists, sets, pairs and maps.

use std::collections::HashSet;

use super::document::{Document, NodeId, Scalar, View};
use super::misfit::{Problem, Step, Stop};
use super::numeral::number_key;
use super::shape::{Shape, Shapes};
use super::slip::Slips;
use super::trials::Trials;
use crate::compiler::interface::Ty;

use crate::runtime::error::Outcome;
use crate::runtime::eval::Machine;
use crate::runtime::values::{Heap, Tag, Value};

/// About what [`Shapes`] keeps for each part of a type.
const SHAPE_BYTES: usize = 256;

/// A field's default is code, which may collect garbage, so each finished part is pinned until its whole is built.
pub struct Converter<'a, 'm, 'h> {
    pub document: &'a Document,
    pub shapes: Shapes<'a>,
    pub machine: &'m mut Machine<'h>,
    pub trials: Trials<'a>,
    pub slips: Slips<'a>,
    /// There are some if the run is made for its reasons.
    #[cfg(feature = "why")]
    pub locations: Option<&'m mut crate::compiler::why::Locations>,
}

pub type Built<'a, T = Value> = Result<T, Stop<'a>>;

impl<'a, 'm, 'h> Converter<'a, 'm, 'h> {
    pub fn new(document: &'a Document, shapes: Shapes<'a>, machine: &'m mut Machine<'h>) -> Self {
        Self {
            document,
            shapes,
            machine,
            trials: Trials::default(),
            slips: Slips::default(),
            #[cfg(feature = "why")]
            locations: None,
        }
    }

    pub fn whole(&mut self, ty: &'a Ty) -> Built<'a> {
        let shape = self.shapes.of(ty, &[]);
        self.value(self.document.root, shape)
    }

    pub fn value(&mut self, node: NodeId, mut shape: Shape) -> Built<'a> {
        let is_none = matches!(self.document.view(node), View::Scalar(Scalar::Null | Scalar::Blank, _));
        let mut somes = 0;
        while let (Ty::Option(_), false) = (self.shapes.ty(shape), is_none) {
            (somes, shape) = (somes + 1, self.shapes.parts(shape)[0]);
        }
        self.machine.heap.charge(somes)?;
        self.machine.heap.hand_over(std::mem::take(&mut self.shapes.work) * SHAPE_BYTES)?;
        let value = self.bare(node, shape)?;
        let value = self.located(value, node);
        self.make(|heap| Ok((0..somes).fold(value, |value, _| heap.option(Some(value)))))
    }

    /// The value to use for one that has been read from a node.
    #[cfg_attr(not(feature = "why"), expect(unused_variables, reason = "only reasons have places"))]
    pub fn located(&mut self, value: Value, node: NodeId) -> Value {
        #[cfg(feature = "why")]
        if let Some(locations) = self.locations.as_mut().filter(|_| !self.trials.is_on) {
            return locations.mark(value, self.document.offset(node), &mut self.machine.heap);
        }
        value
    }

    /// Builds a value, unless this is only a trial of whether the data fits.
    pub fn make(&mut self, build: impl FnOnce(&mut Heap<'h>) -> Outcome<Value>) -> Built<'a> {
        Ok(if self.trials.is_on { Value::UNSET } else { build(&mut self.machine.heap)? })
    }

    pub fn construct(&mut self, tag: Tag, fields: &[Value]) -> Built<'a> {
        self.make(|heap| {
            Ok(if fields.is_empty() { Value::variant(tag) } else { heap.construct(tag, fields) })
        })
    }

    fn bare(&mut self, node: NodeId, shape: Shape) -> Built<'a> {
        if let Some(datatype) = self.shapes.datatype(shape) {
            return self.remembered(node, shape, datatype);
        }
        let (ty, parts) = (self.shapes.ty(shape), self.shapes.parts(shape));
        match (ty, self.document.view(node)) {
            (Ty::Option(_), _) => Ok(Value::NONE),
            (Ty::Json, _) => self.json(node),
            (Ty::List(_), View::Array(elements)) => {
                let values = self.elements(elements, |_| parts[0])?;
                self.make(|heap| heap.prepend(values.into_iter(), Value::EMPTY_LIST))
            }
            (Ty::Set(_), View::Array(elements)) => {
                let keys = self.elements(elements, |_| parts[0])?.into_iter();
                self.make(|heap| Ok(heap.new_map(keys.map(|key| (key, Value::PRESENT)).collect())?.as_set()))
            }
            (Ty::Pair(..), _) => self.tuple(Value::PAIR_TAG, node, &parts),
            (Ty::Map(..), _) => {
                let entries = self.entries(node, Problem::Mismatch(ty))?;
                self.map(&entries, self.shapes.ty(parts[0]), parts[1])
            }
            _ => self.scalar(node, ty),
        }
    }

    /// Builds `count` parts, and keeps each valid while the later ones are built. A trial has none.
    pub fn parts(
        &mut self,
        count: usize,
        mut build: impl FnMut(&mut Self, usize) -> Built<'a>,
    ) -> Built<'a, Vec<Value>> {
        if self.trials.is_on {
            return (0..count).try_for_each(|index| build(self, index).map(drop)).map(|()| Vec::new());
        }
        self.machine.heap.reserve_now(count * size_of::<Value>())?;
        for index in 0..count {
            let part = build(self, index)?;
            self.machine.pin([part]);
        }
        let mut parts: Vec<Value> = (0..count).flat_map(|_| self.machine.unpin::<1>()).collect();
        parts.reverse();
        Ok(parts)
    }

    fn elements(&mut self, elements: &[NodeId], shape: impl Fn(usize) -> Shape) -> Built<'a, Vec<Value>> {
        self.parts(elements.len(), |converter, index| {
            converter.value(elements[index], shape(index)).map_err(|stop| stop.within(Step::Index(index)))
        })
    }

    pub fn tuple(&mut self, tag: Tag, node: NodeId, shapes: &[Shape]) -> Built<'a> {
        match self.document.view(node) {
            View::Array(elements) if elements.len() == shapes.len() => {
                let fields = self.elements(elements, |index| shapes[index])?;
                self.construct(tag, &fields)
            }
            _ => Err(Stop::at(node, Problem::NotATuple(shapes.len()))),
        }
    }

    /// The keys and values of an object. `otherwise` is the problem if it is none.
    pub fn entries(&mut self, node: NodeId, otherwise: Problem<'a>) -> Built<'a, Vec<[NodeId; 2]>> {
        let children = match self.document.view(node) {
            View::Object(children) => children,
            View::Scalar(Scalar::Blank, _) => &[],
            _ => return Err(Stop::at(node, otherwise)),
        };
        let entries =
            self.document.entries(children).map_err(|base| Stop::at(base, Problem::NotMergeable))?;
        self.machine.heap.charge(entries.steps)?;
        Ok(entries.pairs)
    }

    pub fn key(&self, key: NodeId) -> Built<'a, &'a str> {
        self.document.view(key).as_key().ok_or_else(|| Stop::at(key, Problem::NotAKey))
    }

    fn map(&mut self, entries: &[[NodeId; 2]], key_type: &Ty, element: Shape) -> Built<'a> {
        let (mut texts, mut numbers) = (HashSet::new(), HashSet::new());
        let parts = self.parts(2 * entries.len(), |converter, index| {
            let [key, value] = entries[index / 2];
            let name = converter.key(key)?;
            let refuse = |problem| Stop::at(key, problem).under(name);
            match key_type {
                _ if index % 2 == 1 => converter.value(value, element).map_err(|stop| stop.under(name)),
                Ty::String if texts.insert(name) => {
                    converter.make(|heap| heap.new_text(name)).map(|text| converter.located(text, key))
                }
                Ty::String => Err(refuse(Problem::RepeatedKey)),
                Ty::Number => match number_key(converter.document.view(key)) {
                    Some(number) if numbers.insert(number) => Ok(Value::number(number)),
                    Some(_) => Err(refuse(Problem::RepeatedKey)),
                    None => Err(refuse(Problem::NotANumberKey)),
                },
                _ => Err(refuse(Problem::UnknownType)),
            }
        })?;
        self.make(|heap| heap.new_map(parts.as_chunks().0.iter().map(|&[key, value]| (key, value)).collect()))
    }
}
