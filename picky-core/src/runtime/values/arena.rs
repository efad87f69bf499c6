//! Memory that lasts as long as a call from Rust, for values that cannot be moved or collected.

use core::cell::OnceCell;

use bumpalo::Bump;

use super::borrow::{Scope, Within};
use super::pool;
use crate::runtime::error::{Fault, Outcome};

pool::spare! {
    BUMP: Option<Bump> = None;
}

/// The memory of one call from Rust. It costs nothing until it is used.
#[derive(Clone, Copy)]
pub struct Arena<'h> {
    store: &'h Store,
    scope: Scope<'h>,
}

struct Store {
    bump: OnceCell<Bump>,
    limit: usize,
}

impl Drop for Store {
    #[inline(always)]
    fn drop(&mut self) {
        self.bump.take().into_iter().for_each(give_back);
    }
}

fn give_back(mut bump: Bump) {
    bump.reset();
    let bytes = bump.allocated_bytes();
    pool::keep(&BUMP, Some(bump), bytes);
}

impl<'h> Arena<'h> {
    /// Lends `work` an arena of at most `limit` bytes.
    #[inline(always)]
    pub fn scope<'env, T>(limit: usize, work: impl for<'a> FnOnce(Arena<'a>, Within<'a, 'env>) -> T) -> T {
        let store = Store { bump: OnceCell::new(), limit };
        Scope::open(|scope, _| work(Arena { store: &store, scope }, Within::default()))
    }

    #[inline]
    pub(crate) fn bump(self) -> &'h Bump {
        self.store.bump.get_or_init(|| {
            let bump = pool::take(&BUMP).unwrap_or_default();
            bump.set_allocation_limit(Some(self.store.limit));
            bump
        })
    }

    /// Keeps a value until the call ends.
    #[inline]
    pub(crate) fn hold<T: 'h>(self, value: T) -> Outcome<&'h T> {
        self.scope.hold(self.bump(), value).ok_or(Fault::MemoryLimit)
    }
}
