//! All of the crate's `unsafe`: three ways to reach the host's data in place, and a place to hold values for a call.
//!
//! The safe way to do each is a `Box` for every record, list and handle that a rule touches. These allocate nothing,
//! which the benchmark's count of allocations shows.

#![expect(unsafe_code)]

use core::any::TypeId;
use core::cell::{Cell, UnsafeCell};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use bumpalo::Bump;

/// Keeps `'h` from being shortened.
pub(super) type Exactly<'h> = PhantomData<fn(&'h ()) -> &'h ()>;

/// A `T`, seen as the Picky type that `S` spells. A `&dyn` must point at a type that names both.
#[repr(transparent)]
pub(crate) struct View<S, T>(PhantomData<fn() -> S>, pub T);

impl<S, T> View<S, T> {
    #[inline(always)]
    pub fn of(value: &T) -> &Self {
        // SAFETY: `View` is `repr(transparent)` over `T` and adds no invariant.
        unsafe { &*core::ptr::from_ref(value).cast::<Self>() }
    }
}

/// The marker of an opaque type. The macro implements it.
pub trait Opaque: 'static {
    /// The host's type.
    type Rust<'h>: 'h;
    /// The tag by which it prints.
    const TAG: u32;
}

/// A reference to a value of some opaque type. `Any` would not do, as that type may borrow.
#[derive(Clone, Copy)]
pub(crate) struct Handle<'h>(NonNull<()>, fn() -> TypeId, Exactly<'h>);

impl<'h> Handle<'h> {
    #[inline]
    pub fn new<M: Opaque>(value: &'h M::Rust<'h>) -> Self {
        Self(NonNull::from(value).cast(), TypeId::of::<M>, PhantomData)
    }

    #[inline]
    pub fn get<M: Opaque>(self) -> Option<&'h M::Rust<'h>> {
        // SAFETY: `M` and `'h` are those that `new` was given, so this is the very reference that it was given.
        (self.1() == TypeId::of::<M>()).then(|| unsafe { self.0.cast().as_ref() })
    }
}

/// Room on the stack for the first few values that a call holds, so that most calls need no [`Bump`].
struct Stash<'w> {
    /// Apart from `used`, or rustc would fill both with zeros.
    words: &'w UnsafeCell<MaybeUninit<[u64; STASHED_WORDS]>>,
    used: Cell<usize>,
}

const STASHED_WORDS: usize = 128;

impl Stash<'_> {
    /// Room for `len` values, if there is that much left. It is aligned, and is given to nothing else.
    #[inline(always)]
    fn take<T>(&self, len: usize) -> Option<NonNull<T>> {
        let (start, words) = (self.used.get(), size_of::<T>().checked_mul(len)?.div_ceil(size_of::<u64>()));
        if align_of::<T>() > align_of::<u64>() || words > STASHED_WORDS - start {
            return None;
        }
        self.used.set(start + words);
        NonNull::new(self.words.get().cast::<u64>().wrapping_add(start).cast())
    }

    /// Moves a value here, or else into `bump`. It stays where it is for as long as they do.
    #[inline(always)]
    fn place<'h, T>(&'h self, bump: impl FnOnce() -> &'h Bump, value: T) -> NonNull<T> {
        let Some(place) = self.take(1) else { return bump().alloc(value).into() };
        // SAFETY: `take` has given room for one.
        unsafe { place.write(value) };
        place
    }
}

/// The held values that have destructors, the latest first.
#[derive(Default)]
pub(super) struct Destructors(Cell<Option<NonNull<Destructor>>>);

struct Destructor {
    value: NonNull<()>,
    run: unsafe fn(NonNull<()>),
    earlier: Option<NonNull<Self>>,
}

/// Lets values that live for `'h` be dropped just before `'h` ends.
#[derive(Clone, Copy)]
pub(super) struct Scope<'h>(&'h Destructors, &'h Stash<'h>, Exactly<'h>);

/// Tells a closure that whatever it has captured outlives `'h`.
pub type Within<'h, 'env> = PhantomData<&'h &'env ()>;

impl Drop for Destructors {
    #[inline]
    fn drop(&mut self) {
        while let Some(latest) = self.0.get() {
            // SAFETY: `hold` put the node and its value in memory that outlives the scope, and each is visited once.
            // The closure has returned, and nothing that lives for only `'h` can have left it. A value borrows only
            // what outlives `'h` or was held before it, which has not been dropped yet.
            unsafe {
                let Destructor { value, run, earlier } = latest.read();
                self.0.set(earlier);
                run(value);
            }
        }
    }
}

impl<'h> Scope<'h> {
    #[inline(always)]
    pub fn open<'env, T>(work: impl for<'a> FnOnce(Scope<'a>, Within<'a, 'env>) -> T) -> T {
        let words = UnsafeCell::new(MaybeUninit::uninit());
        let stash = Stash { words: &words, used: Cell::new(0) };
        let destructors = Destructors::default();
        work(Scope(&destructors, &stash, PhantomData), PhantomData)
    }

    /// Copies of a value that last until the scope ends.
    #[inline(always)]
    pub fn filled<T: Copy>(self, bump: impl FnOnce() -> &'h Bump, len: usize, value: T) -> &'h mut [T] {
        let Some(place) = self.1.take(len) else { return bump().alloc_slice_fill_copy(len, value) };
        // SAFETY: `take` has given room for so many, which outlives `'h`, and each is written before the slice is made.
        unsafe {
            (0..len).for_each(|at| place.add(at).write(value));
            NonNull::slice_from_raw_parts(place, len).as_mut()
        }
    }

    /// Keeps a value until the scope ends. No value that is already held may be made to point at it.
    #[inline(always)]
    pub fn hold<T: 'h>(self, bump: impl Fn() -> &'h Bump, value: T) -> &'h T {
        unsafe fn run<T>(value: NonNull<()>) {
            // SAFETY: the caller passes the `T` that this was paired with.
            unsafe { value.cast::<T>().drop_in_place() }
        }
        let value = self.1.place(&bump, value);
        if core::mem::needs_drop::<T>() {
            let node = Destructor { value: value.cast(), run: run::<T>, earlier: self.0.0.get() };
            self.0.0.set(Some(self.1.place(&bump, node)));
        }
        // SAFETY: it was just written, and is not touched again until the scope ends.
        unsafe { value.as_ref() }
    }
}
