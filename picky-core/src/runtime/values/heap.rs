//! The memory of one run, and the account of its steps and bytes.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};

use super::memo::Memo;
use super::{
    Answer, Arena, Constants, Home, Kept, Kind, Lent, Meter, StackFloor, Tag, Value, Wrapping, pool,
};
use crate::runtime::error::{Cause, Fault, Outcome};
use crate::runtime::tariff;

pub(super) const CELL: usize = size_of::<Value>();

/// The bytes in use below which collecting is not worth its while.
pub(super) const NURSERY: usize = 2 << 20;

/// The same for a run that has kept next to nothing so far. It stays within buffers that the thread keeps.
pub(super) const SMALL_NURSERY: usize = 192 << 10;

/// The steps that even the smallest collection takes.
pub(super) const COLLECTION: usize = 4;

/// The steps between two looks at the interrupt flag.
const SLICE: i64 = 1 << 20;

/// How a variant prints, and how it looks in data.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VariantNames {
    /// The constructor.
    pub name: String,
    /// The fields, or nothing if they print by position.
    pub fields: Vec<String>,
    /// What stands around the fields in data.
    pub wrapping: Wrapping<String>,
    /// The fields as data names them, or nothing if none is renamed.
    pub renamed: Vec<String>,
    /// The places of the fields that are `#[secret]`.
    pub secrets: Vec<usize>,
}

impl VariantNames {
    /// The fields as data names them.
    pub fn keys(&self) -> &[String] {
        if self.renamed.is_empty() { &self.fields } else { &self.renamed }
    }

    /// What contracts call the longest name. Each allows for the first 64 bytes of a tag's key anyway.
    #[cfg(feature = "compiler")]
    pub(crate) fn longest(&self) -> usize {
        let in_data = match &self.wrapping {
            Wrapping::Null | Wrapping::Bare(_) => 0,
            Wrapping::Name(name) | Wrapping::Under(name, _) => name.len(),
            Wrapping::Beside(key, name, _) => name.len().max(key.len().saturating_sub(64)),
        };
        self.fields.iter().chain(&self.renamed).chain([&self.name]).map(String::len).fold(in_data, usize::max)
    }
}

/// The growable memory of a heap, which one run may hand on to the next.
#[derive(Default)]
pub(crate) struct Arenas<'h> {
    pub cells: Vec<Value>,
    pub text: String,
    pub loans: Vec<Lent<'h>>,
}

/// The memory of one run. `'h` is how long the host lends its data.
///
/// Nothing here collects garbage unasked, so a [`Value`] stays valid until the machine does.
pub struct Heap<'h> {
    pub(crate) arenas: Arenas<'h>,
    pub(crate) constants: &'h Constants,
    pub(crate) variants: &'h [VariantNames],
    /// What the run that made the closure being called has left.
    pub(crate) kept: &'h Kept,
    pub(crate) memo: Memo,
    /// There is one wherever there is a host.
    pub(crate) arena: Option<Arena<'h>>,
    /// The `extern`s that native code has called already, with what they returned.
    pub(crate) answers: &'h [Answer<'h>],
    /// Whether the host's data may hold an integer that is no Number.
    pub(crate) has_wide_integers: bool,
    pub(crate) meter: Meter,
    /// Whether the function that is being called has a budget. Crossing to and from Rust then takes no steps, and the
    /// host's data holds still.
    pub(crate) is_proved: bool,
    /// The steps that are kept out of the meter, so that it runs dry in time to look at `interrupt`.
    pub(crate) spare_fuel: i64,
    interrupt: Option<&'h AtomicBool>,
    /// The bytes in use at which to collect.
    pub(crate) threshold: usize,
    /// The most bytes that were in use when a collection began.
    pub(crate) peak: usize,
    /// Bytes that count against the limit but are kept elsewhere: the stack, and what Rust has been handed.
    pub(crate) outside: usize,
    /// The bytes of what `extern`s have returned that are kept, to be read in place, until the call ends.
    #[cfg(feature = "json")]
    held: usize,
    /// How far conversions to and from Rust may recurse, once one has begun.
    pub(crate) floor: Option<StackFloor>,
    /// The words that go with the last fault.
    cause: Option<Box<Cause>>,
    #[cfg(feature = "why")]
    pub(crate) watch: Option<Box<super::watch::Watch<'h>>>,
    #[cfg(feature = "audit")]
    pub(crate) ledger: super::ledger::Ledger,
}

impl<'h> Heap<'h> {
    pub(crate) fn new(constants: &'h Constants, variants: &'h [VariantNames], meter: Meter) -> Self {
        Self {
            arenas: Arenas::default(),
            constants,
            variants,
            kept: Kept::NOTHING,
            #[cfg(feature = "json")]
            held: 0,
            memo: Memo::default(),
            arena: None,
            answers: &[],
            has_wide_integers: false,
            meter,
            is_proved: false,
            peak: 0,
            spare_fuel: 0,
            interrupt: None,
            threshold: SMALL_NURSERY.min(meter.memory),
            outside: 0,
            floor: None,
            cause: None,
            #[cfg(feature = "why")]
            watch: None,
            #[cfg(feature = "audit")]
            ledger: Default::default(),
        }
    }

    /// Makes a heap that has [ended](Self::end) as good as new.
    #[inline(always)]
    pub(crate) fn begin(&mut self, constants: &'h Constants, variants: &'h [VariantNames], meter: Meter) {
        (self.constants, self.variants, self.meter) = (constants, variants, meter);
        self.threshold = SMALL_NURSERY.min(meter.memory);
    }

    /// Forgets its run. The safety of a parked machine rests on nothing staying borrowed, so every field is named.
    #[inline(always)]
    pub(crate) fn end(&mut self, none: &'static Constants) {
        let Self {
            arenas: Arenas { cells, text, loans },
            constants,
            variants,
            kept,
            memo,
            arena,
            answers,
            has_wide_integers,
            meter: _,
            is_proved,
            spare_fuel,
            interrupt,
            threshold: _,
            peak,
            outside,
            #[cfg(feature = "json")]
            held,
            floor,
            cause,
            #[cfg(feature = "why")]
            watch,
            #[cfg(feature = "audit")]
            ledger,
        } = self;
        pool::clear(cells);
        pool::clear_text(text);
        pool::clear(loans);
        memo.clear();
        (*constants, *variants, *kept, *arena, *answers, *interrupt) =
            (none, &[], Kept::NOTHING, None, &[], None);
        (*has_wide_integers, *is_proved, *spare_fuel, *peak, *outside, *floor) =
            (false, false, 0, 0, 0, None);
        if cause.is_some() {
            *cause = None;
        }
        #[cfg(feature = "why")]
        if watch.is_some() {
            *watch = None;
        }
        #[cfg(feature = "json")]
        core::mem::take(held);
        #[cfg(feature = "audit")]
        core::mem::take(ledger);
    }

    /// Pays for work that is about to be done.
    ///
    /// # Errors
    /// The steps have run out, or the run was interrupted.
    #[inline]
    pub fn charge(&mut self, steps: usize) -> Outcome<()> {
        if self.meter.charge(steps).is_err() { self.refuel() } else { Ok(()) }
    }

    /// Does work of the boundary's, whose steps count unless the function being called has a budget.
    #[inline(always)]
    pub(crate) fn at_boundary<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.off_contract(
            #[inline(always)]
            |heap| {
                let fuel = heap.meter.fuel;
                heap.leave_program();
                let result = work(heap);
                if heap.is_proved {
                    heap.meter.fuel = fuel;
                }
                result
            },
        )
    }

    /// Says that the rest of the run is the boundary's work.
    #[inline(always)]
    pub fn leave_program(&mut self) {
        if self.is_proved {
            self.meter.fuel = i64::MAX;
        }
    }

    /// Makes the run stop soon after `flag` is set.
    pub fn watch(&mut self, flag: &'h AtomicBool) {
        self.interrupt = Some(flag);
        self.spare_fuel += core::mem::take(&mut self.meter.fuel);
    }

    #[cold]
    fn refuel(&mut self) -> Outcome<()> {
        let left = self.meter.fuel + self.spare_fuel;
        self.meter.fuel = left.clamp(0, SLICE);
        self.spare_fuel = left.max(0) - self.meter.fuel;
        match self.interrupt {
            _ if left < 0 => Err(Fault::StepLimit),
            Some(flag) if flag.load(Ordering::Relaxed) => Err(Fault::Interrupted),
            _ => Ok(()),
        }
    }

    /// Pays for reading or copying text.
    #[inline]
    pub(crate) fn charge_bytes(&mut self, bytes: usize) -> Outcome<()> {
        self.charge(tariff::pass(bytes))
    }

    /// Records the words for a fault, and returns it.
    #[cold]
    pub fn fail(&mut self, fault: Fault, cause: impl Into<Cause>) -> Fault {
        self.cause = Some(Box::new(cause.into()));
        fault
    }

    pub(crate) fn take_cause(&mut self) -> Option<Cause> {
        self.cause.take().map(|cause| *cause)
    }

    #[cfg(feature = "audit")]
    pub(crate) fn set_cause(&mut self, cause: Option<Cause>) {
        self.cause = cause.map(Box::new);
    }

    /// The words for the last fault.
    pub(crate) fn take_detail(&mut self) -> Option<Box<str>> {
        self.take_cause().map(|cause| cause.message.into())
    }

    #[inline]
    pub(crate) fn used(&self) -> usize {
        let Arenas { cells, text, loans } = &self.arenas;
        cells.len() * CELL + text.len() + loans.len() * size_of::<Lent<'_>>() + self.outside
    }

    #[inline]
    pub(crate) fn is_crowded(&self) -> bool {
        self.used() > self.threshold
    }

    /// Asks for room on behalf of a primitive, which is tried again after a collection if there is none.
    #[inline]
    pub(crate) fn reserve(&self, bytes: usize) -> Outcome<()> {
        self.note_demand(bytes);
        if self.used().saturating_add(bytes) > self.threshold { Err(Fault::Crowded) } else { Ok(()) }
    }

    /// Demands that `bytes` would fit, though they are not taken yet. Nothing else pays for this collection.
    #[inline]
    pub(crate) fn promise(&mut self, bytes: usize) -> Outcome<()> {
        self.note_demand(bytes);
        if self.used().saturating_add(bytes) <= self.meter.memory {
            return Ok(());
        }
        self.off_contract(|heap| heap.charge(COLLECTION + heap.used() / CELL)).and(Err(Fault::Crowded))
    }

    /// Asks for room where no collection is possible. Some of what is in use may be garbage, hence the slack.
    #[inline]
    pub(crate) fn reserve_now(&self, bytes: usize) -> Outcome<()> {
        self.note_demand(bytes);
        let fits = self.used().saturating_add(bytes) <= self.meter.memory + self.meter.memory / 4;
        if fits { Ok(()) } else { Err(Fault::MemoryLimit) }
    }

    /// Does what might ask for a collection, where there can be none.
    pub(crate) fn without_collecting<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let threshold = core::mem::replace(&mut self.threshold, self.meter.memory);
        let result = work(self);
        self.threshold = threshold;
        result
    }

    /// Pays for `bytes` of a value that is being built for Rust, which may be far larger than its shared form.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    #[inline]
    pub fn hand_over(&mut self, bytes: usize) -> Outcome<()> {
        self.reserve_now(bytes)?;
        self.outside += bytes;
        self.charge(1 + bytes / 16)
    }

    /// Takes room to keep a result of the host's. No collection frees it, so only a share of the memory goes to these.
    #[cfg(feature = "json")]
    pub(crate) fn may_hold(&mut self, bytes: usize) -> bool {
        let fits = self.held.saturating_add(bytes) <= self.meter.memory / 4;
        self.held += if fits { bytes } else { 0 };
        fits
    }

    /// The capacity for an arena that must hold `needed` items: double, but never far past the limit.
    pub(crate) fn next_capacity(&self, needed: usize, item_bytes: usize) -> usize {
        needed + needed.max(64).min((self.spare_bytes() / item_bytes).max(needed / 16))
    }

    /// The unused capacity that one arena may have. The cells, the text and the stack each take a share.
    pub(super) fn spare_bytes(&self) -> usize {
        self.meter.memory.saturating_sub(self.used()) / 4
    }

    /// Makes room for `extra` more items in a working list, which counts against the limit as it grows.
    #[inline]
    pub(super) fn make_room<T>(&self, working: &mut Vec<T>, extra: usize) -> Outcome<()> {
        if working.capacity() - working.len() < extra {
            let extra = extra + working.len() / 4 + 8;
            self.reserve_now((working.len() + 2 * extra) * size_of::<T>())?;
            working.reserve_exact(extra);
        }
        Ok(())
    }

    #[inline(never)]
    fn grow_cells(&mut self, extra: usize) {
        let len = self.arenas.cells.len();
        self.arenas.cells.reserve_exact(self.next_capacity(len + extra, CELL) - len);
    }

    /// Gives `object` its cells.
    #[inline]
    pub(crate) fn allocate(&mut self, object: Value, cells: impl ExactSizeIterator<Item = Value>) -> Value {
        let address = self.arenas.cells.len();
        if self.arenas.cells.capacity() - address < cells.len() {
            self.grow_cells(cells.len());
        }
        self.arenas.cells.extend(cells);
        object.at(Home::Run, address)
    }

    /// Builds a variant from its fields.
    #[inline]
    pub fn construct(&mut self, tag: Tag, fields: &[Value]) -> Value {
        self.allocate(Value::new(Kind::Data, tag, fields.len() as u32), fields.iter().copied())
    }

    /// Builds `{Some value}` or `None`.
    #[inline]
    pub fn option(&mut self, value: Option<Value>) -> Value {
        match value {
            None => Value::NONE,
            Some(value) if value.is_in_some() => self.some_in_cell(value),
            Some(value) => value.in_some(),
        }
    }

    #[cold]
    pub(super) fn some_in_cell(&mut self, value: Value) -> Value {
        self.construct(Value::SOME_TAG, &[value])
    }

    /// The value of an Option, if it has one.
    #[inline]
    pub fn unwrap(&self, option: Value) -> Option<Value> {
        if option.is_in_some() {
            Some(option.bare())
        } else {
            (!option.is_empty()).then(|| self.cell(option, 0))
        }
    }

    /// A cell of an object that is not the host's.
    #[inline(always)]
    pub(crate) fn cell(&self, object: Value, index: usize) -> Value {
        let cells = if object.home() == Home::Run { &self.arenas.cells } else { &self.constants.cells };
        let address = object.address() + index;
        cells.get(address).copied().unwrap_or_else(|| self.kept.cells[address - cells.len()])
    }

    /// Reads a field of a variant, or a capture of a closure.
    ///
    /// # Errors
    /// The field is the host's, and does not fit its Picky type.
    #[inline(always)]
    pub fn field(&mut self, object: Value, index: usize) -> Outcome<Value> {
        if object.is_lent_record() {
            self.lent_part(object.loan().0, index)
        } else if object.is_in_some() {
            Ok(object.bare())
        } else {
            Ok(self.cell(object, index))
        }
    }
}
