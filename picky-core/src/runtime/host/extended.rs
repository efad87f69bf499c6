//! The extension types, as they cross to and from Rust.

use alloc::format;
use alloc::string::String;
use core::any::type_name;

use super::input::Input;
use super::output::Output;
use super::shape::{CompiledOf, Crossing, Of, Shape};
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::{Compile, Extended, Makes, Packed, Reads, Source, Work};
use crate::runtime::native::Run;
use crate::runtime::values::{Heap, Value};

#[diagnostic::do_not_recommend]
impl<E: Extended + 'static, C: Crossing, T: Reads<E> + ?Sized> Input<Of<E, C>> for T {
    const IS_WIDE: bool = T::CAN_MISFIT;

    #[inline(always)]
    fn lend(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        heap.at_boundary(|heap| Input::<Of<E, C>>::give(self, heap))
    }

    #[inline(always)]
    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        match self.extended() {
            Some(value) => heap.pack(E::EXTENSION, value.pack()),
            None => Err(heap.fail(
                Fault::HostOverflow,
                format!("{} does not fit in a `{}`", C::PLACE, E::EXTENSION.name()),
            )),
        }
    }

    #[inline(always)]
    fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<E::At<'h>> {
        self.extended()
    }

    #[inline(always)]
    fn read_owned<'h>(self, run: &mut Run<'h>) -> Option<E::At<'h>>
    where
        Self: Sized + 'h,
    {
        match E::SIZE {
            (_, 0) => self.extended().map(|value| E::unpack(Packed::of_words(value.pack().words))),
            _ => run.hold(self)?.extended(),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<E: Extended + 'static, C: Crossing, T: Makes<E>> Output<Of<E, C>> for T {
    const IS_NARROW: bool = T::CAN_MISFIT;

    #[inline]
    fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        let bytes = heap.unpack(value, E::SIZE).text_len();
        heap.hand_over(bytes)?;
        let packed = heap.unpack(value, E::SIZE);
        T::from_extended(E::unpack(packed)).ok_or_else(|| E::EXTENSION.bare(packed)).map_err(
            |text: String| {
                let words =
                    format!("{} is a `{}` in Rust, which cannot hold {text}", C::PLACE, type_name::<T>());
                heap.fail(Fault::HostOverflow, words)
            },
        )
    }

    #[inline(always)]
    fn make<'h>(value: <Of<E, C> as Shape>::Native<'h>, run: &mut Run<'h>) -> Option<Self> {
        run.take(value.pack().text_len()).and(run.charge(value.pack().text_len() / 16))?;
        T::from_extended(value)
    }
}

#[diagnostic::do_not_recommend]
impl<R: Compile, T: Reads<Source<'static, R>> + ?Sized> Input<CompiledOf<R>> for T {
    #[inline]
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        heap.lend_compiled(self.extended().ok_or(Fault::HostOverflow)?.compiled())
    }

    fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        let compiled = self.extended().ok_or(Fault::HostOverflow)?.compiled();
        heap.hand_over(R::cost(compiled.describe().1).1)?;
        heap.lend_compiled(heap.arena.ok_or(Fault::NoHost)?.hold(compiled.clone()))
    }

    #[inline(always)]
    fn read<'h>(&'h self, _: &mut Run<'h>) -> Option<Source<'h, R>> {
        self.extended()
    }
}

#[diagnostic::do_not_recommend]
impl<R: Compile> Output<CompiledOf<R>> for R {
    fn take(value: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        heap.hand_over(4 << 10)?;
        // No collection is possible here.
        let compiled = heap.without_collecting(|heap| heap.compiled::<R>(value))?;
        Ok(R::clone(&compiled))
    }

    fn make<'h>(value: Source<'h, R>, run: &mut Run<'h>) -> Option<Self> {
        run.take(4 << 10).map(|()| value.compiled().clone())
    }
}

/// A `pub` value of an extension type, from its bare text.
///
/// # Panics
/// The Rust type cannot hold it.
pub fn parsed<E: Extended, T: Makes<E>>(text: &str) -> T {
    let value = E::parse(text, &mut Work::new(usize::MAX, usize::MAX)).ok().and_then(T::from_extended);
    value.unwrap_or_else(|| panic!("a `{}` cannot hold the constant {text}", type_name::<T>()))
}
