//! What a Regex or a Zone compiles to. That belongs to the host, to a slot beside a constant, or to the run.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use once_cell::race::OnceBox;

use super::extended::FIRST_TAG;
use super::{Constants, Handle, Heap, Home, Kind, Lent, Opaque, Tag, Value};
use crate::runtime::error::Outcome;
use crate::runtime::extension::{Compile, Compiled, Extension, Packed};

/// The compiled form of a constant, by its address. In code that the macro wrote, the first run to need it makes it.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub address: usize,
    pub extension: Extension,
    pub compiled: OnceBox<Compiled>,
}

// A `dyn` hides that what it holds is never changed, and would cost every `Module` these traits.
impl UnwindSafe for Slot {}
impl RefUnwindSafe for Slot {}

/// How many words and texts a value uses if it is compiled.
const SOURCE: (usize, usize) = (3, 1);

/// What a run has compiled of one type, as a loop often uses the same few again.
#[derive(Default)]
pub(super) struct Cache {
    by_text: BTreeMap<Box<str>, Compiled>,
    bytes: usize,
    /// How many values came as input. Each has room here, so that it is compiled only once.
    inputs: usize,
    /// The steps that reading those has paid toward compiling them.
    credit: usize,
}

impl Cache {
    /// The room for what the program itself reads.
    const FEW: usize = 64;
}

impl Constants {
    /// Gives a slot to each of these values that is compiled, and is newer than all that have one.
    pub(super) fn add_slots(&mut self, values: impl Iterator<Item = Value>) {
        let is_new = |address: &usize| self.slots.last().is_none_or(|last| last.address < *address);
        let compiled = values.filter_map(|value| Some((value.address(), value.extension()?)));
        let mut new: Vec<_> = compiled.filter(|(address, it)| it.is_compiled() && is_new(address)).collect();
        new.sort_unstable();
        new.dedup();
        let slot = |(address, extension)| Slot { address, extension, compiled: OnceBox::new() };
        self.slots.extend(new.into_iter().map(slot));
    }

    /// The type, the text and the measures of what a slot is for.
    fn source(&self, slot: &Slot) -> (Extension, &str, [i64; 3]) {
        let cells = &self.cells[slot.address..];
        (
            slot.extension,
            self.str(cells[SOURCE.0]).unwrap_or_default(),
            [0, 1, 2].map(|at| cells[at].as_number()),
        )
    }

    /// The steps that compiling the constants takes, from the nth on.
    pub(crate) fn compiling_steps(&self, first: usize) -> usize {
        let steps = |(extension, _, measures): (Extension, _, _)| (extension.compiler().cost)(measures).0;
        self.slots[first..].iter().map(|slot| steps(self.source(slot))).sum()
    }

    /// Compiles every constant now. Checking the text has paid for that, and no run does.
    pub fn compile_all(&self) {
        for slot in &self.slots {
            let (extension, text, measures) = self.source(slot);
            slot.compiled.get_or_init(|| Box::new((extension.compiler().compile)(text, measures)));
        }
    }
}

/// The compiled form of a value: the host's or a constant's, or else the run's own.
pub(crate) enum Ready<'h, T> {
    Lent(&'h T),
    Own(Arc<T>),
}

impl<T> core::ops::Deref for Ready<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        match self {
            Self::Lent(compiled) => compiled,
            Self::Own(compiled) => compiled,
        }
    }
}

/// Marks a compiled form of the host's, which is a last field of the value.
struct HostsOwn<T>(PhantomData<T>);

impl<T: Compile> Opaque for HostsOwn<T> {
    type Rust<'h> = T;
    const TAG: u32 = 0;
}

#[inline]
fn slot_of(value: Value, slots: &[Slot]) -> Option<&Slot> {
    let slots = if value.home() == Home::Constant { slots } else { &[] };
    slots.binary_search_by_key(&value.address(), |slot| slot.address).ok().map(|at| &slots[at])
}

impl<'h> Heap<'h> {
    /// Makes a value that uses what the host has compiled, as its options may differ from those of its text alone.
    pub(crate) fn lend_compiled<T: Compile>(&mut self, compiled: &'h T) -> Outcome<Value> {
        let (text, [first, second, third]) = compiled.describe();
        let handle = Lent::Handle(Handle::new::<HostsOwn<T>>(compiled));
        let (text, handle) = (self.borrow_text(text)?, self.borrow(Kind::Opaque, 0, 0, handle)?);
        let fields = [Value::number(first), Value::number(second), Value::number(third), text, handle];
        Ok(self.construct(FIRST_TAG + T::EXTENSION as Tag, &fields))
    }

    #[inline]
    fn hosts_own<T: Compile>(&self, value: Value) -> Option<&'h T> {
        let last = SOURCE.0 + SOURCE.1;
        (value.len() > last).then(|| self.opaque::<HostsOwn<T>>(self.cell(value, last)))
    }

    /// For a value that the host compiled and that must outlive the run: its shape without the loan, and a slot that
    /// owns a copy.
    pub(super) fn keep_compiled(&mut self, value: Value, address: usize) -> Outcome<Option<(Value, Slot)>> {
        let compiled: Option<OnceBox<Compiled>> = match value.extension() {
            #[cfg(feature = "regex")]
            Some(Extension::Regex) => self.copy_compiled::<crate::runtime::extension::rust::Regex>(value),
            #[cfg(feature = "time")]
            Some(Extension::Zone) => self.copy_compiled::<crate::runtime::extension::rust::Zone>(value),
            _ => None,
        };
        let Some((compiled, extension)) = compiled.zip(value.extension()) else { return Ok(None) };
        // A copy shares the large parts.
        self.hand_over(4 << 10)?;
        let shape = Value::new(Kind::Data, value.tag(), (SOURCE.0 + SOURCE.1) as u32);
        Ok(Some((shape, Slot { address, extension, compiled })))
    }

    #[cfg(any(feature = "regex", feature = "time"))]
    fn copy_compiled<T: Compile>(&self, value: Value) -> Option<OnceBox<Compiled>> {
        let copy = |own: &T| OnceBox::with_value(Box::new(Arc::new(own.clone()) as Compiled));
        let kept_before = || slot_of(value, &self.kept.slots).map(|slot| slot.compiled.clone());
        self.hosts_own(value).map(copy).or_else(kept_before)
    }

    /// The compiled form of a value.
    #[inline]
    pub(crate) fn compiled<T: Compile>(&mut self, value: Value) -> Outcome<Ready<'h, T>> {
        if let Some(compiled) = self.hosts_own(value) {
            return Ok(Ready::Lent(compiled));
        }
        let Some(slot) = slot_of(value, &self.constants.slots).or_else(|| slot_of(value, &self.kept.slots))
        else {
            return self.cached(value).map_or_else(|| self.compile(value), Ok).map(Ready::Own);
        };
        let compiled = slot.compiled.get_or_init(|| {
            let packed = self.unpack(value, SOURCE);
            Box::new(Arc::new(T::compile(packed.texts[0], packed.words)))
        });
        Ok(Ready::Lent(compiled.downcast_ref().expect("a slot is for a value of one type")))
    }

    fn cached<T: Compile>(&self, value: Value) -> Option<Arc<T>> {
        let cache = self.memo.caches.as_ref()?.get(&T::EXTENSION)?;
        cache.by_text.get(self.unpack(value, SOURCE).texts[0])?.clone().downcast().ok()
    }

    fn cache(&mut self, extension: Extension) -> &mut Cache {
        self.memo.caches.get_or_insert_default().entry(extension).or_default()
    }

    /// Keeps what it compiles, within a share of the memory.
    fn compile<T: Compile>(&mut self, value: Value) -> Outcome<Arc<T>> {
        let Packed { words: measures, texts: [text, _] } = self.unpack(value, SOURCE);
        let (text, (steps, bytes), share) =
            (Box::<str>::from(text), T::cost(measures), self.meter.memory / 4);
        let cache = self.cache(T::EXTENSION);
        if cache.by_text.len() >= Cache::FEW + cache.inputs || cache.bytes > share {
            cache.by_text.clear();
            self.outside -= core::mem::take(&mut cache.bytes);
        }
        self.off_contract(|heap| {
            heap.reserve(bytes)?;
            let cache = heap.cache(T::EXTENSION);
            let paid = steps.min(cache.credit);
            cache.credit -= paid;
            heap.charge(steps - paid).map(|()| heap.outside += bytes)
        })?;
        let (compiled, cache) = (Arc::new(T::compile(&text, measures)), self.cache(T::EXTENSION));
        cache.bytes += bytes;
        cache.by_text.insert(text, compiled.clone());
        Ok(compiled)
    }

    /// Notes that the program has read a value, which paid for compiling it. Only a call that rests on a proof keeps room for them all.
    pub(super) fn note_paid(&mut self, extension: Extension, measures: [i64; 3]) {
        self.expect_to_compile(extension, measures);
        if !self.is_proved {
            self.cache(extension).inputs -= 1;
        }
    }

    /// Notes that a value has been read as input, which paid for compiling it. A budget does not count that.
    pub fn expect_to_compile(&mut self, extension: Extension, measures: [i64; 3]) {
        if extension.is_compiled() {
            let cache = self.cache(extension);
            cache.inputs += 1;
            cache.credit += (extension.compiler().cost)(measures).0;
        }
    }
}
