//! A pointer reads as what it points to.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use super::input::{AsOpaque, Input, Record};
use super::keys::Keyed;
use super::readable::{AsBoolean, AsFloat, AsList, AsMap, AsNumber, AsSet, AsString};
use super::shape::{Marker, OptionOf, PairOf, Shape};
use crate::runtime::error::Outcome;
use crate::runtime::extension::{Extended, Reads};
use crate::runtime::native::Run;
use crate::runtime::values::{Batch, Heap, Opaque, Tag, Value};

/// Implements a trait for each pointer to a `T` that has it.
macro_rules! pointers {
    (impl $generics:tt $trait:path { $($items:tt)* }) => {
        pointers!(@each $generics $trait, { $($items)* } &T, &mut T, Box<T>, Rc<T>, Arc<T>);
    };
    (@each $generics:tt $trait:path, $items:tt $($pointer:ty),*) => {$(pointers!(@one $generics $trait, $items $pointer);)*};
    (@one [$($generics:tt)*] $trait:path, { $($items:tt)* } $pointer:ty) => {
        #[diagnostic::do_not_recommend]
        impl<T: $trait + ?Sized, $($generics)*> $trait for $pointer { $($items)* }
    };
}

pointers!(impl[] AsNumber {
    type Integer = T::Integer;
    #[inline(always)] fn integer(&self) -> T::Integer { T::integer(self) }
    #[inline(always)] fn is_steady(&self) -> bool { T::is_steady(self) }
});

pointers!(impl[] AsFloat {
    #[inline(always)] fn float(&self) -> f64 { T::float(self) }
});

pointers!(impl[] AsBoolean {
    #[inline(always)] fn boolean(&self) -> bool { T::boolean(self) }
});

pointers!(impl[] AsString {
    #[inline(always)] fn text(&self) -> Cow<'_, str> { T::text(self) }
    #[inline(always)] fn is_steady(&self) -> bool { T::is_steady(self) }
    #[inline(always)] fn find<'t, K: Keyed<Key = Self>>(table: &'t K, text: &str) -> Option<&'t K::Value> {
        T::find_behind(table, text)
    }
});

pointers!(impl[] AsList {
    type Item = T::Item;
    #[inline(always)] fn len(&self) -> usize { T::len(self) }
    #[inline(always)] fn at(&self, index: usize) -> &T::Item { T::at(self, index) }
    #[inline(always)] fn is_steady(&self) -> bool { T::is_steady(self) }
});

pointers!(impl[Q: ?Sized + 'static] AsMap<Q> {
    type Key = T::Key;
    type Value = T::Value;
    #[inline(always)] fn len(&self) -> usize { T::len(self) }
    #[inline(always)] fn get(&self, key: &Q) -> Option<&T::Value> { T::get(self, key) }
    #[inline(always)] fn entries(&self) -> impl Iterator<Item = (&T::Key, &T::Value)> { T::entries(self) }
    #[inline(always)] fn is_steady(&self) -> bool { T::is_steady(self) }
});

pointers!(impl[Q: ?Sized + 'static] AsSet<Q> {
    type Key = T::Key;
    #[inline(always)] fn len(&self) -> usize { T::len(self) }
    #[inline(always)] fn contains(&self, key: &Q) -> bool { T::contains(self, key) }
    #[inline(always)] fn keys(&self) -> impl Iterator<Item = &T::Key> { T::keys(self) }
    #[inline(always)] fn is_steady(&self) -> bool { T::is_steady(self) }
});

pointers!(impl[E: Extended] Reads<E> {
    const CAN_MISFIT: bool = T::CAN_MISFIT;
    #[inline(always)] fn extended(&self) -> Option<E::At<'_>> { T::extended(self) }
});

#[cfg(feature = "json")]
pointers!(impl[] super::json_value::AsJson {
    #[inline(always)] fn json(&self) -> &serde_json::Value { T::json(self) }
});

pointers!(impl[M: Opaque] AsOpaque<M> {
    #[inline(always)] fn handle<'h>(&'h self) -> &'h M::Rust<'h> { T::handle(self) }
});

pointers!(impl[M: Marker] Record<M> {
    #[inline(always)] fn native<'h>(&'h self) -> Option<M::Native<'h>> { T::native(self) }
    #[inline(always)] fn variant(&self) -> (Tag, usize) { T::variant(self) }
    #[inline(always)] fn lend_field<'h>(&'h self, index: usize, heap: &mut Heap<'h>) -> Outcome<Value> {
        T::lend_field(self, index, heap)
    }
    #[inline(always)] fn offer_fields<'h>(&'h self, batch: &mut Batch<'_>, heap: &mut Heap<'h>) {
        T::offer_fields(self, batch, heap);
    }
    fn give_field(&self, index: usize, heap: &mut Heap<'_>) -> Outcome<Value> { T::give_field(self, index, heap) }
});

/// The shapes that have no trait of their own.
macro_rules! inputs {
    ($($generics:tt $shape:ty;)*) => {$(pointers!(impl $generics Input<$shape> {
        const IS_WIDE: bool = T::IS_WIDE;
        #[inline(always)] fn is_steady(&self) -> bool { T::is_steady(self) }
        #[inline(always)] fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> { T::lend(self, heap) }
        fn give(&self, heap: &mut Heap<'_>) -> Outcome<Value> { T::give(self, heap) }
        #[inline(always)] fn read<'h>(&'h self, run: &mut Run<'h>) -> Option<<$shape as Shape>::Native<'h>> { T::read(self, run) }
    });)*};
}
inputs! {
    [S: Shape] OptionOf<S>;
    [A: Shape, B: Shape] PairOf<A, B>;
}
