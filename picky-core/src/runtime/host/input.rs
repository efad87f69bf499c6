//! Rust values as Picky values.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::readable::{AsBoolean, AsFloat, AsList, AsNumber, AsString, Integer};
use super::shape::{
    Boolean, Crossing, Data, Float, HandleOf, ListOf, Marker, Number, OptionOf, PairOf, Shape, Text,
};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::native::{Held, Items, List, Run};
use crate::runtime::values::{
    Batch, FieldSet, Handle, Heap, InRegisters, Kind, Lent, Opaque, Origin, Part, Parts, Tag, Value, View,
};

/// A Rust type that Picky can read as the shape `S`.
#[diagnostic::on_unimplemented(
    message = "[type-mismatch] Picky cannot read a `{Self}` as the type that it needs here",
    label = "Picky needs the type that `{S}` spells"
)]
pub trait Input<S: Shape> {
    /// Whether it may hold an integer that is no Number, outside any record.
    const IS_WIDE: bool = false;

    /// Whether it is sure to read the same each time. A type of the user's may hold an atomic or a lock.
    #[inline(always)]
    fn is_steady(&self) -> bool {
        true
    }

    /// Makes a value that reads `self` in place.
    ///
    /// # Errors
    /// An integer does not fit, or the memory has run out.
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value>;

    /// Makes a value that does not borrow `self`.
    ///
    /// # Errors
    /// As for [`Self::lend`].
    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value>;

    /// Makes a value of the result of an `extern`. Only a Json is kept and read in place.
    ///
    /// # Errors
    /// As for [`Self::lend`].
    #[inline(always)]
    fn lend_owned<'h>(self, heap: &mut Heap<'h>) -> Outcome<Value>
    where
        Self: Sized + 'h,
    {
        self.give(heap)
    }

    /// Offers the fields of a record.
    #[inline(always)]
    fn offer<'h>(&'h self, batch: &mut Batch<'_>, _heap: &mut Heap<'h>) {
        batch.withhold_all();
    }

    /// Whether it is a String with this text.
    #[inline(always)]
    fn is_text(&self, _text: &[u8]) -> bool {
        false
    }

    /// Makes a value of native code that reads `self` in place.
    fn read<'h>(&'h self, run: &mut Run<'h>) -> Option<S::Native<'h>>;

    /// Makes one that lasts without `self`.
    #[inline(always)]
    fn read_owned<'h>(self, run: &mut Run<'h>) -> Option<S::Native<'h>>
    where
        Self: Sized + 'h,
    {
        run.hold(self)?.read(run)
    }
}

/// A Rust struct or enum that Picky can read as the datatype that `M` marks. The macro implements it.
pub trait Record<M: Marker> {
    /// The variant's tag, and how many fields it has.
    fn variant(&self) -> (Tag, usize);

    /// Applies [`Input::lend`] to a field.
    ///
    /// # Errors
    /// Those of the field.
    fn lend_field<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> Outcome<Value>;

    /// Applies [`Input::give`] to a field.
    ///
    /// # Errors
    /// Those of the field.
    fn give_field(&self, index: usize, heap: &mut Heap<'_>) -> Outcome<Value>;

    /// Offers each field in turn, if the datatype has only one variant.
    #[inline(always)]
    fn offer_fields<'h>(&'h self, batch: &mut Batch<'_>, _heap: &mut Heap<'h>) {
        batch.withhold_all();
    }

    /// Itself in native code, if the module has any.
    fn native<'h>(&'h self) -> Option<M::Native<'h>> {
        None
    }
}

/// The Rust type of the opaque type that `M` marks. The macro implements it.
pub trait AsOpaque<M: Opaque> {
    /// Returns `self`, with its lifetimes shortened.
    fn handle<'h>(&'h self) -> &'h M::Rust<'h>;
}

#[cold]
pub(super) fn too_wide(place: &str, integer: &dyn core::fmt::Display) -> String {
    format!("{place} holds {integer}, which does not fit in a `Number`")
}

macro_rules! scalars {
    ($([$($generics:tt)*] $shape:ty: $reader:ident, $is_wide:expr, |$this:ident, $heap:pat_param| $value:expr, $native:expr;)*) => {$(
        impl<T: $reader + ?Sized, $($generics)*> Input<$shape> for T {
            const IS_WIDE: bool = $is_wide;

            #[inline(always)]
            fn is_steady(&self) -> bool {
                $reader::is_steady(self)
            }

            #[inline(always)]
            fn lend(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
                Input::<$shape>::give(self, heap)
            }

            #[inline(always)]
            fn give(&self, $heap: &mut Heap<'_>) -> Outcome<Value> {
                let $this = self;
                $value
            }

            #[inline(always)]
            fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<<$shape as Shape>::Native<'h>> {
                let $this = self;
                $native
            }

            #[inline(always)]
            fn read_owned<'h>(self, _: &mut Run<'h>) -> Option<<$shape as Shape>::Native<'h>> where Self: Sized + 'h {
                let $this = &self;
                $native
            }
        }
    )*};
}
scalars! {
    [C: Crossing] Number<C>: AsNumber, T::Integer::IS_WIDE, |this, heap| {
        let integer = this.integer();
        integer.try_into().map(Value::number).map_err(|_| heap.fail(Fault::HostOverflow, too_wide(C::PLACE, &integer)))
    }, this.integer().try_into().ok();
    [] Float: AsFloat, false, |this, _| Ok(Value::float(this.float())), Some(this.float());
    [] Boolean: AsBoolean, false, |this, _| Ok(Value::boolean(this.boolean())), Some(this.boolean());
}

impl<T: AsString + ?Sized> Input<Text> for T {
    #[inline(always)]
    fn is_steady(&self) -> bool {
        AsString::is_steady(self)
    }

    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        match self.text() {
            Cow::Borrowed(text) => heap.borrow_text(text),
            Cow::Owned(text) => heap.at_boundary(|heap| heap.new_text(&text)),
        }
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        heap.new_text(&self.text())
    }

    #[inline(always)]
    fn is_text(&self, text: &[u8]) -> bool {
        self.text().as_bytes() == text
    }

    #[inline(always)]
    fn read<'h>(&'h self, run: &mut Run<'h>) -> Option<&'h str> {
        match self.text() {
            Cow::Borrowed(text) => Some(text),
            Cow::Owned(text) => run.copy(&text),
        }
    }

    #[inline(always)]
    fn read_owned<'h>(self, run: &mut Run<'h>) -> Option<&'h str>
    where
        Self: Sized + 'h,
    {
        run.copy(&self.text())
    }
}

impl<S: Shape, T: Input<S>> Input<OptionOf<S>> for Option<T> {
    const IS_WIDE: bool = T::IS_WIDE;

    #[inline(always)]
    fn is_steady(&self) -> bool {
        self.as_ref().is_none_or(T::is_steady)
    }

    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        self.as_ref().map(|value| value.lend(heap)).transpose().map(|value| heap.option(value))
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        self.as_ref().map(|value| value.give(heap)).transpose().map(|value| heap.option(value))
    }

    fn lend_owned<'h>(self, heap: &mut Heap<'h>) -> Outcome<Value>
    where
        Self: 'h,
    {
        self.map(|value| value.lend_owned(heap)).transpose().map(|value| heap.option(value))
    }

    #[inline(always)]
    fn read<'h>(&'h self, run: &mut Run<'h>) -> Option<Option<S::Native<'h>>> {
        if let Some(value) = self { value.read(run).map(Some) } else { Some(None) }
    }

    #[inline(always)]
    fn read_owned<'h>(self, run: &mut Run<'h>) -> Option<Option<S::Native<'h>>>
    where
        Self: 'h,
    {
        if let Some(value) = self { value.read_owned(run).map(Some) } else { Some(None) }
    }
}

impl<A: Shape, B: Shape, T: Input<A>, U: Input<B>> Input<PairOf<A, B>> for (T, U) {
    const IS_WIDE: bool = T::IS_WIDE || U::IS_WIDE;

    #[inline(always)]
    fn is_steady(&self) -> bool {
        self.0.is_steady() && self.1.is_steady()
    }

    #[inline]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        let fields = [self.0.lend(heap)?, self.1.lend(heap)?];
        Ok(heap.construct(Value::PAIR_TAG, &fields))
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        let fields = [self.0.give(heap)?, self.1.give(heap)?];
        Ok(heap.construct(Value::PAIR_TAG, &fields))
    }

    #[inline(always)]
    fn read<'h>(&'h self, run: &mut Run<'h>) -> Option<(A::Native<'h>, B::Native<'h>)> {
        Some((self.0.read(run)?, self.1.read(run)?))
    }
}

impl<S: Shape, T: AsList<Item: Input<S>>> Input<ListOf<S>> for T {
    const IS_WIDE: bool = T::Item::IS_WIDE;

    #[inline(always)]
    fn is_steady(&self) -> bool {
        AsList::is_steady(self)
    }

    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.borrow(Kind::List, 0, self.len(), Lent::Parts(View::<ListOf<S>, T>::of(self)))
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        heap.reserve_now(self.len().saturating_mul(2 * size_of::<Value>()))?;
        heap.charge(self.len())?;
        let reversed = (0..self.len()).try_fold(Value::EMPTY_LIST, |rest, index| {
            let first = self.at(index).give(heap)?;
            heap.cons(first, rest)
        })?;
        Ok(heap.reverse_fresh(reversed, Value::EMPTY_LIST))
    }

    #[inline(always)]
    fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<List<'h, S::Native<'h>>> {
        Some(List::Host(View::<ListOf<S>, T>::of(self), 0, self.len()))
    }
}

impl<'h, S: Shape, T: AsList<Item: Input<S>>> Items<'h, S::Native<'h>> for View<ListOf<S>, T> {
    #[inline(always)]
    fn at(&'h self, index: usize, run: &mut Run<'h>) -> Option<S::Native<'h>> {
        self.1.at(index).read(run)
    }

    #[inline(always)]
    fn backwards(&'h self) -> Option<(&'h dyn Items<'h, S::Native<'h>>, usize)> {
        let is_plain = !T::Item::IS_WIDE && AsList::is_steady(&self.1);
        is_plain.then(|| (View::<Backwards<S>, T>::of(&self.1) as _, self.1.len()))
    }
}

/// Marks the view of a list that starts at its end.
struct Backwards<S>(S);

impl<'h, S: Shape, T: AsList<Item: Input<S>>> Items<'h, S::Native<'h>> for View<Backwards<S>, T> {
    #[inline(always)]
    fn at(&'h self, index: usize, run: &mut Run<'h>) -> Option<S::Native<'h>> {
        self.1.at(self.1.len() - 1 - index).read(run)
    }
}

impl<S: Shape, T: AsList<Item: Input<S>>> Parts for View<ListOf<S>, T> {
    /// What one loop has shown of the elements may guard another, so they must not change in between.
    fn part<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> InRegisters {
        if AsList::is_steady(&self.1) && self.1.at(index).is_steady() {
            return InRegisters::new(self.1.at(index).lend(heap));
        }
        let origin = Origin::of::<S, T>(&self.1, Part::Element(index));
        InRegisters::new(heap.steadily(origin, |heap| self.1.at(index).lend(heap)))
    }

    fn fields_of_element<'h>(
        &'h self,
        index: usize,
        wanted: FieldSet,
        registers: &mut [Value],
        heap: &mut Heap<'h>,
    ) -> bool {
        AsList::is_steady(&self.1)
            && Batch::fill(wanted, registers, |batch| self.1.at(index).offer(batch, heap))
    }

    #[cfg(feature = "audit")]
    fn is_plain(&self) -> bool {
        AsList::is_steady(&self.1)
    }

    fn find_text(&self, text: &[u8], mut among: Range<usize>) -> Option<usize> {
        among.find(|&index| self.1.at(index).is_text(text))
    }
}

impl<M: Marker, T: Record<M>> Input<Data<M>> for T {
    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        match self.variant() {
            (tag, 0) => Ok(Value::variant(tag)),
            (tag, len) => heap.borrow(Kind::Data, tag, len, Lent::Parts(View::<Data<M>, T>::of(self))),
        }
    }

    #[inline(always)]
    fn offer<'h>(&'h self, batch: &mut Batch<'_>, heap: &mut Heap<'h>) {
        self.offer_fields(batch, heap);
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        let (tag, len) = self.variant();
        heap.descend()?;
        let fields = (0..len).map(|index| self.give_field(index, heap)).collect::<Outcome<Vec<Value>>>()?;
        Ok(heap.construct(tag, &fields))
    }

    #[inline(always)]
    fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<M::Native<'h>> {
        self.native()
    }
}

impl<M: Marker, T: Record<M>> Parts for View<Data<M>, T> {
    fn part<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> InRegisters {
        InRegisters::new(self.1.lend_field(index, heap))
    }

    fn fields<'h>(&'h self, wanted: FieldSet, registers: &mut [Value], heap: &mut Heap<'h>) -> bool {
        Batch::fill(wanted, registers, |batch| self.1.offer_fields(batch, heap))
    }
}

impl<M: Opaque, T: AsOpaque<M>> Input<HandleOf<M>> for T {
    #[inline(always)]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.borrow(Kind::Opaque, M::TAG, 0, Lent::Handle(Handle::new::<M>(self.handle())))
    }

    fn give(&self, _: &mut Heap<'_>) -> Outcome<Value> {
        Err(Fault::OpaqueEscapes)
    }

    #[inline(always)]
    fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<Held<'h, M>> {
        Some(Held(self.handle()))
    }
}
