//! Which parts of a file a type may look at.
//!
//! A tag may follow the fields that it explains, so a reader cannot know which variant it is in. A [`Need`] is
//! therefore all the types that a value may be read as, like a state in the subset construction.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;

use super::shape::{Contents, Shape, Shapes};
use super::slip::is_slip;
use crate::compiler::interface::{Datatype, Tagging, Ty};

/// After this much work on types, everything is kept. Only a type that grows at each level of the data gets there.
const MOST_WORK: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Need(usize);

impl Need {
    pub const ALL: Self = Self(0);
    /// That of a value whose key is all that is needed.
    const KEY: Self = Self(1);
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
#[derive(Clone, Default)]
struct Parts<'p, N> {
    element: Option<N>,
    fields: HashMap<&'p str, N>,
    /// For any key. It is empty if only the key is needed, to refuse it.
    entry: Option<N>,
    /// Whether the value is needed whole, whatever its shape.
    is_all: bool,
}

#[derive(Clone, Default)]
struct Table<'p> {
    /// The parts of each are worked out when they are first met.
    needs: Vec<(Readings, Option<Parts<'p, Need>>)>,
    numbers: HashMap<Readings, Need>,
}

/// Copies share what has been worked out, until one of them needs more.
#[derive(Clone)]
pub struct Needs<'p> {
    pub shapes: Shapes<'p>,
    pub root: Need,
    table: Arc<Table<'p>>,
}

impl<'p> Needs<'p> {
    pub fn new(mut shapes: Shapes<'p>, ty: &'p Ty) -> Self {
        let whole = Reading::Whole(shapes.of(ty, &[]));
        let table =
            Arc::new(Table { needs: vec![(Readings::new(), Some(everything()))], ..Table::default() });
        let mut needs = Self { shapes, root: Need::ALL, table };
        [_, needs.root] = [Readings::new(), Readings::from([whole])].map(|readings| needs.number(readings));
        needs.shapes.work = 0;
        needs
    }

    /// Works out all that a document could ask for, unless the type is a very large one.
    #[cfg(feature = "tools")]
    pub fn prepare(&mut self) {
        let (mut ready, mut next) = (self.clone(), 0);
        while next < ready.table.needs.len() {
            ready.parts(Need(next));
            next += 1;
            if ready.shapes.work > MOST_WORK / 10 {
                return;
            }
        }
        ready.shapes.work = 0;
        *self = ready;
    }

    pub fn of_element(&mut self, array: Need) -> Option<Need> {
        self.parts(array).element
    }

    pub fn of_entry(&mut self, object: Need, key: Option<&str>) -> Option<Need> {
        let parts = self.parts(object);
        let need = key.and_then(|key| parts.fields.get(key).copied()).or(parts.entry);
        // A tag of YAML's is kept for the error, and a slip for the warning.
        let is_telling =
            |key: &&str| key.starts_with('!') || parts.fields.keys().any(|field| is_slip(key, field));
        need.or_else(|| key.filter(is_telling).map(|_| Need::KEY))
    }

    fn number(&mut self, readings: Readings) -> Need {
        self.shapes.work += 1 + readings.len();
        let table = Arc::make_mut(&mut self.table);
        *table.numbers.entry(readings).or_insert_with_key(|readings| {
            table.needs.push((readings.clone(), None));
            Need(table.needs.len() - 1)
        })
    }

    fn parts(&mut self, need: Need) -> &Parts<'p, Need> {
        if self.table.needs[need.0].1.is_none() {
            let readings = std::mem::take(&mut Arc::make_mut(&mut self.table).needs[need.0].0);
            let parts = self.work_out(readings).unwrap_or_else(everything);
            Arc::make_mut(&mut self.table).needs[need.0].1 = Some(parts);
        }
        self.table.needs[need.0].1.as_ref().expect("they have just been worked out")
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
        let mut fields = HashMap::default();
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
            (Reading::Whole(_), Some(datatype)) => {
                // The conversion will look there, and then finds the table made.
                self.shapes.variants(datatype);
                return add_variants(shape, datatype, parts);
            }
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
    Parts { element: Some(Need::ALL), fields: HashMap::default(), entry: Some(Need::ALL), is_all: true }
}
