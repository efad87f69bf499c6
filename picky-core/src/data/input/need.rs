//! Which parts of a file a type may look at.
//!
//! A tag may follow the fields that it explains, so a reader cannot know which variant it is in. A [`Need`] is
//! therefore all the types that a value may be read as, like a state in the subset construction.

use std::collections::{BTreeSet, HashMap};

use super::shape::{Contents, Shape, Shapes};
use crate::compiler::interface::{Datatype, Tagging, Ty};

/// After this much work on types, everything is kept. Only a type that grows at each level of the data gets there.
const MOST_WORK: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Need(usize);

impl Need {
    pub const ALL: Self = Self(0);
}

/// One way in which a value may be read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Reading {
    Whole(Shape),
    /// As the contents of this variant.
    Contents(Shape, usize),
}

type Readings = BTreeSet<Reading>;

/// What is needed of the parts of a value. `None` is nothing, not even that the part is there.
#[derive(Default)]
struct Parts<'p, N> {
    element: Option<N>,
    fields: HashMap<&'p str, N>,
    /// For any key. It is empty if only the key is needed, to refuse it.
    entry: Option<N>,
    /// Whether the value is needed whole, whatever its shape.
    is_all: bool,
}

pub struct Needs<'p> {
    shapes: Shapes<'p>,
    pub root: Need,
    /// The parts of each are worked out when they are first met.
    needs: Vec<(Readings, Option<Parts<'p, Need>>)>,
    numbers: HashMap<Readings, Need>,
}

impl<'p> Needs<'p> {
    pub fn new(mut shapes: Shapes<'p>, ty: &'p Ty) -> Self {
        let whole = Reading::Whole(shapes.of(ty, &[]));
        let needs = vec![(Readings::new(), Some(everything()))];
        let mut needs = Self { shapes, root: Need::ALL, needs, numbers: HashMap::new() };
        needs.root = needs.number(Readings::from([whole]));
        needs
    }

    pub fn of_element(&mut self, array: Need) -> Option<Need> {
        self.parts(array).element
    }

    pub fn of_entry(&mut self, object: Need, key: Option<&str>) -> Option<Need> {
        let parts = self.parts(object);
        key.and_then(|key| parts.fields.get(key).copied()).or(parts.entry)
    }

    fn number(&mut self, readings: Readings) -> Need {
        self.shapes.work += 1 + readings.len();
        *self.numbers.entry(readings).or_insert_with_key(|readings| {
            self.needs.push((readings.clone(), None));
            Need(self.needs.len() - 1)
        })
    }

    fn parts(&mut self, need: Need) -> &Parts<'p, Need> {
        if self.needs[need.0].1.is_none() {
            let readings = std::mem::take(&mut self.needs[need.0].0);
            self.needs[need.0].1 = self.work_out(readings);
        }
        self.needs[need.0].1.get_or_insert_with(everything)
    }

    /// Returns `None` if everything is needed.
    fn work_out(&mut self, mut seen: Readings) -> Option<Parts<'p, Need>> {
        let (mut parts, mut pending) = (Parts::default(), Vec::from_iter(seen.clone()));
        while let Some(reading) = pending.pop() {
            let alike = self.add(reading, &mut parts);
            self.shapes.work += 1 + alike.len();
            pending.extend(alike.into_iter().filter(|&reading| seen.insert(reading)));
            if parts.is_all || self.shapes.work > MOST_WORK {
                return None;
            }
        }
        let mut fields = HashMap::new();
        for (name, mut readings) in parts.fields {
            readings.extend(parts.entry.iter().flatten());
            fields.insert(name, self.number(readings));
            if self.shapes.work > MOST_WORK {
                return None;
            }
        }
        let [element, entry] = [parts.element, parts.entry].map(|readings| Some(self.number(readings?)));
        Some(Parts { element, fields, entry, is_all: false })
    }

    /// Adds what a reading needs of a value's parts, and returns the readings that it makes of the value itself.
    fn add(&mut self, reading: Reading, parts: &mut Parts<'p, Readings>) -> Vec<Reading> {
        let (Reading::Whole(shape) | Reading::Contents(shape, _)) = reading;
        match (reading, self.shapes.datatype(shape)) {
            (Reading::Whole(_), Some(datatype)) => return add_variants(shape, datatype, parts),
            (Reading::Contents(_, at), Some(datatype)) => {
                return self.add_contents(shape, datatype, at, parts);
            }
            (_, None) => {}
        }
        let inner = self.shapes.parts(shape);
        let inner = inner.iter().copied().map(Reading::Whole);
        match self.shapes.ty(shape) {
            Ty::Json => parts.is_all = true,
            Ty::Option(_) => return inner.collect(),
            Ty::List(_) | Ty::Set(_) | Ty::Pair(..) => parts.element.get_or_insert_default().extend(inner),
            Ty::Map(..) => parts.entry.get_or_insert_default().extend(inner.skip(1)),
            _ => {}
        }
        Vec::new()
    }

    fn add_contents(
        &mut self,
        shape: Shape,
        datatype: &'p Datatype,
        at: usize,
        parts: &mut Parts<'p, Readings>,
    ) -> Vec<Reading> {
        let contents = self.shapes.contents(shape, datatype, at);
        let fields = contents.fields.iter().copied().map(Reading::Whole);
        match self.shapes.sole_record(&contents) {
            Some(record) => self.add_fields(&record, contents.is_open, parts),
            None if datatype.representation.other == Some(at) => {}
            None if contents.positions.len() == fields.len() => self.add_fields(&contents, false, parts),
            None if fields.len() == 1 => return fields.collect(),
            None => parts.element.get_or_insert_default().extend(fields),
        }
        Vec::new()
    }

    fn add_fields(&mut self, contents: &Contents<'p>, is_in_open: bool, parts: &mut Parts<'p, Readings>) {
        self.shapes.work += contents.fields.len();
        for (&name, &at) in &contents.positions {
            parts.fields.entry(name).or_default().insert(Reading::Whole(contents.fields[at]));
        }
        if !contents.is_open && !is_in_open {
            parts.entry.get_or_insert_default();
        }
    }
}

fn add_variants<'p>(shape: Shape, datatype: &'p Datatype, parts: &mut Parts<'p, Readings>) -> Vec<Reading> {
    let contents = (0..datatype.variants.len()).map(|at| Reading::Contents(shape, at));
    match &datatype.representation.tagging {
        Tagging::External if !datatype.is_record => {
            for (variant, contents) in datatype.variants.iter().zip(contents) {
                parts.fields.entry(variant.name.in_data()).or_default().insert(contents);
            }
            parts.entry.get_or_insert_default();
            return Vec::new();
        }
        Tagging::Internal(tag) => _ = parts.fields.entry(tag).or_default(),
        Tagging::External | Tagging::Untagged => {}
    }
    contents.collect()
}

fn everything<'p>() -> Parts<'p, Need> {
    Parts { element: Some(Need::ALL), fields: HashMap::new(), entry: Some(Need::ALL), is_all: true }
}
