//! Values of the extension types: variants with tags of their own, whose fields are the words and texts of a [`Packed`].

use alloc::string::String;

use super::{Constants, Heap, Kind, Tag, Value};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::{Extension, Packed, Work};

/// Far above the tags of any program's own variants.
pub(super) const FIRST_TAG: Tag = 0xff_ff00;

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

    /// The same for one that a primitive has made. If it must be compiled, reading it has paid for that.
    #[inline(always)]
    pub fn attach_paid(self, heap: &mut Heap<'_>) -> Value {
        if self.0 == Extension::Regex {
            heap.note_paid(self.0, [0, 1, 2].map(|at| self.1[at].as_number()));
        }
        self.attach(heap)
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
}

impl Heap<'_> {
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

    /// Opens the account of a function that both back ends share.
    #[inline(always)]
    pub fn work(&self) -> Work {
        Work::new(self.steps_left(), self.threshold.saturating_sub(self.used()))
    }

    #[inline(always)]
    pub(crate) fn steps_left(&self) -> usize {
        usize::try_from((self.meter.fuel + self.spare_fuel).max(0)).unwrap_or(usize::MAX)
    }

    /// Closes that account.
    ///
    /// # Errors
    /// Those of the function.
    #[inline(always)]
    pub fn settle<T>(&mut self, work: &Work, outcome: Outcome<T>) -> Outcome<T> {
        #[cfg(feature = "audit")]
        self.note_demand(work.most_reserved);
        self.charge(self.steps_left() - work.steps)?;
        outcome.map_err(|fault: Fault| {
            work.detail.map_or(fault, |detail| self.fail(fault, String::from(detail)))
        })
    }
}
