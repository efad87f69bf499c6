//! Values of the extension types: variants with tags of their own, whose fields are the words and texts of a [`Packed`].

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use once_cell::race::OnceBox;

use super::{Constants, Handle, Heap, Home, Kind, Lent, Opaque, Tag, Value};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::{Compile, Extension, Packed, Work};

/// Far above the tags of any program's own variants.
const FIRST_TAG: Tag = 0xff_ff00;

impl Value {
    /// Its type, if that is an extension type.
    #[inline]
    pub fn extension(self) -> Option<Extension> {
        let number = self.tag().checked_sub(FIRST_TAG).filter(|_| self.kind() == Kind::Data)?;
        Extension::ALL.get(number as usize).copied()
    }
}

/// The fields of a value, and how many there are. `text` stores a text.
#[inline(always)]
fn fields<E>(
    (words, texts): (usize, usize),
    packed: Packed<'_>,
    mut text: impl FnMut(&str) -> Result<Value, E>,
) -> Result<([Value; 6], usize), E> {
    let mut fields = [Value::UNSET; 6];
    (0..words).for_each(|at| fields[at] = Value::number(packed.words[at]));
    for at in 0..texts {
        fields[words + at] = text(packed.texts[at])?;
    }
    Ok((fields, words + texts))
}

/// A value that is ready for the heap, and borrows nothing.
pub(crate) struct Detached(Extension, [Value; 6], usize);

impl Detached {
    /// `part` gives the String for each text.
    #[inline(always)]
    pub fn new(
        extension: Extension,
        size: (usize, usize),
        packed: Packed<'_>,
        part: &impl Fn(&str) -> Value,
    ) -> Self {
        let Ok((fields, len)) = fields::<core::convert::Infallible>(size, packed, |text| Ok(part(text)));
        Self(extension, fields, len)
    }

    #[inline(always)]
    pub fn attach(self, heap: &mut Heap<'_>) -> Value {
        heap.construct(FIRST_TAG + self.0 as Tag, &self.1[..self.2])
    }
}

type Compiled = Arc<dyn Any + Send + Sync>;

/// The compiled form of a constant, by its address. The first run to need it makes it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Slot {
    pub address: usize,
    pub compiled: OnceBox<Compiled>,
}

// A `dyn` hides that what it holds is never changed, and would cost every `Module` these traits.
impl UnwindSafe for Slot {}
impl RefUnwindSafe for Slot {}

/// How many words and texts a value uses if it is compiled.
const SOURCE: (usize, usize) = (3, 1);

/// What a run has compiled, the latest last, with the text and the bytes of each.
#[derive(Default)]
pub(super) struct Recent(Vec<(String, Compiled, usize)>);

impl Recent {
    #[inline(always)]
    pub fn owns_nothing(&self) -> bool {
        self.0.capacity() == 0
    }
}

impl Constants {
    pub(crate) fn extended(&mut self, extension: Extension, packed: Packed<'_>) -> Value {
        let Ok((fields, len)) =
            fields::<core::convert::Infallible>(extension.known().size, packed, |it| Ok(self.string(it)));
        let value =
            self.allocate(Value::new(Kind::Data, FIRST_TAG + extension as Tag, len as u32), &fields[..len]);
        self.add_slots([value].into_iter());
        value
    }

    /// Gives a slot to each of these values that is compiled, and is newer than all that have one.
    pub(super) fn add_slots(&mut self, values: impl Iterator<Item = Value>) {
        let is_new = |address: &usize| self.slots.last().is_none_or(|last| last.address < *address);
        let compiled = values.filter(|value| value.extension().is_some_and(Extension::is_compiled));
        let mut addresses: Vec<usize> = compiled.map(Value::address).filter(is_new).collect();
        addresses.sort_unstable();
        addresses.dedup();
        self.slots.extend(addresses.into_iter().map(|address| Slot { address, compiled: OnceBox::new() }));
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
    /// Reads a value of an extension type, which uses this many words and texts.
    #[inline(always)]
    pub(crate) fn unpack(&self, value: Value, (words, texts): (usize, usize)) -> Packed<'_> {
        Packed {
            words: core::array::from_fn(|at| if at < words { self.cell(value, at).as_number() } else { 0 }),
            texts: core::array::from_fn(
                |at| if at < texts { self.str(self.cell(value, words + at)) } else { "" },
            ),
        }
    }

    /// The type and the parts of a value, if it is of an extension type.
    #[inline]
    pub fn packed(&self, value: Value) -> Option<(Extension, Packed<'_>)> {
        value.extension().map(|extension| (extension, self.unpack(value, extension.known().size)))
    }

    /// Makes a value of an extension type, with copies of its texts.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    #[inline(always)]
    pub fn pack(&mut self, extension: Extension, packed: Packed<'_>) -> Outcome<Value> {
        let (fields, len) = fields(extension.known().size, packed, |text| self.new_text(text))?;
        Ok(Detached(extension, fields, len).attach(self))
    }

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
        let Some(compiled) = compiled else { return Ok(None) };
        // A copy shares the large parts.
        self.hand_over(4 << 10)?;
        let shape = Value::new(Kind::Data, value.tag(), (SOURCE.0 + SOURCE.1) as u32);
        Ok(Some((shape, Slot { address, compiled })))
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
            let Packed { words, texts: [text, _] } = self.unpack(value, SOURCE);
            return self.compile(text.into(), words).map(Ready::Own);
        };
        let compiled = slot.compiled.get_or_init(|| {
            let packed = self.unpack(value, SOURCE);
            Box::new(Arc::new(T::compile(packed.texts[0], packed.words)))
        });
        Ok(Ready::Lent(compiled.downcast_ref().expect("a slot is for a value of one type")))
    }

    /// Keeps what it compiles, within a share of the memory, as a loop often uses the same few again.
    fn compile<T: Compile>(&mut self, text: String, measures: [i64; 3]) -> Outcome<Arc<T>> {
        const MOST: usize = 64;
        self.charge((1 + self.memo.recent.0.len() / 8) * (1 + text.len() / 16))?;
        let mut known = self.memo.recent.0.iter().filter(|(own, ..)| *own == text);
        if let Some(compiled) = known.find_map(|(_, compiled, _)| compiled.clone().downcast().ok()) {
            return Ok(compiled);
        }
        let (steps, bytes) = T::cost(measures);
        let held = |recent: &Recent| recent.0.iter().map(|(.., bytes)| bytes).sum::<usize>();
        while self.memo.recent.0.len() >= MOST || held(&self.memo.recent) > self.meter.memory / 4 {
            self.outside -= self.memo.recent.0.remove(0).2;
        }
        self.reserve(bytes).and_then(|()| self.charge(steps))?;
        let compiled = Arc::new(T::compile(&text, measures));
        self.outside += bytes;
        self.memo.recent.0.push((text, compiled.clone(), bytes));
        Ok(compiled)
    }

    /// Opens the account of a function that both back ends share.
    #[inline(always)]
    pub fn work(&self) -> Work {
        Work::new(self.steps_left(), self.threshold.saturating_sub(self.used()))
    }

    #[inline(always)]
    fn steps_left(&self) -> usize {
        usize::try_from((self.meter.fuel + self.spare_fuel).max(0)).unwrap_or(usize::MAX)
    }

    /// Closes that account.
    ///
    /// # Errors
    /// Those of the function.
    #[inline(always)]
    pub fn settle<T>(&mut self, work: &Work, outcome: Outcome<T>) -> Outcome<T> {
        self.charge(self.steps_left() - work.steps)?;
        outcome.map_err(|fault: Fault| {
            work.detail.map_or(fault, |detail| self.fail(fault, String::from(detail)))
        })
    }
}
