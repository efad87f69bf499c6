//! Memory that lasts as long as a call from Rust, for values that cannot be moved or collected.

use core::cell::OnceCell;

use bumpalo::Bump;

use super::borrow::{Scope, Within};
use super::pool;

pool::spare! {
    BUMP: Option<Bump> = None;
}

/// The memory of one call from Rust. It costs nothing until it is used. Whoever takes from it counts the bytes.
#[derive(Clone, Copy)]
pub struct Arena<'h> {
    store: &'h Store,
    scope: Scope<'h>,
}

struct Store(OnceCell<Bump>);

impl Drop for Store {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(give_back);
    }
}

fn give_back(mut bump: Bump) {
    bump.reset();
    let bytes = bump.allocated_bytes();
    pool::keep(&BUMP, Some(bump), bytes);
}

impl<'h> Arena<'h> {
    /// Lends `work` an arena.
    #[inline(always)]
    pub fn scope<'env, T>(work: impl for<'a> FnOnce(Arena<'a>, Within<'a, 'env>) -> T) -> T {
        let store = Store(OnceCell::new());
        Scope::open(
            #[inline(always)]
            |scope, _| work(Arena { store: &store, scope }, Within::default()),
        )
    }

    #[inline]
    pub(crate) fn bump(self) -> &'h Bump {
        self.store.0.get_or_init(|| pool::take(&BUMP).unwrap_or_default())
    }

    #[inline(always)]
    pub(crate) fn filled<T: Copy>(self, len: usize, value: T) -> &'h mut [T] {
        self.scope.filled(|| self.bump(), len, value)
    }

    /// Keeps a value until the call ends.
    #[inline(always)]
    pub(crate) fn hold<T: 'h>(self, value: T) -> &'h T {
        self.scope.hold(|| self.bump(), value)
    }
}
