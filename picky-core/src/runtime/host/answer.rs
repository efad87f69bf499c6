//! Calling an `extern` from native code. What it returns is kept, in case the evaluator takes the call over.

use alloc::string::String;
use core::cell::Cell;
use core::marker::PhantomData;

use super::externs::TextArgument;
use super::input::Input;
use super::shape::Shape;
use crate::runtime::error::{Cause, Fault, Outcome};
use crate::runtime::native::{Plain, Run};
use crate::runtime::values::{Argument, Heap, Value};

/// A result, which the evaluator reads in place if it may hold an opaque value, and otherwise copies.
struct Answer<S, T, const IS_LENT: bool>(T, PhantomData<fn() -> S>);

impl<S: Shape, T: Input<S>, const IS_LENT: bool> Argument for Answer<S, T, IS_LENT> {
    fn lend<'h>(&'h self, heap: &mut Heap<'h>) -> Outcome<Value> {
        if IS_LENT { self.0.lend(heap) } else { self.0.give(heap) }
    }
}

struct Failure(Cell<Option<Cause>>);

impl Argument for Failure {
    fn lend(&self, heap: &mut Heap<'_>) -> Outcome<Value> {
        Err(self.0.take().map_or(Fault::Failure, |cause| heap.fail(Fault::Failure, cause)))
    }
}

/// Takes the result of an `extern`.
#[inline(always)]
pub fn receive<'h, S: Shape, T: Input<S> + 'h>(
    called: u32,
    result: T,
    run: &mut Run<'h>,
) -> Option<S::Native<'h>> {
    let value = run.record(called, Answer::<S, T, false>(result, PhantomData))?.0.read(run)?;
    value.weigh(run).map(|()| value)
}

/// Takes a result that may hold an opaque value.
#[inline(always)]
pub fn receive_lent<'h, S: Shape, T: Input<S> + 'h>(
    called: u32,
    result: T,
    run: &mut Run<'h>,
) -> Option<S::Native<'h>> {
    run.record(called, Answer::<S, T, true>(result, PhantomData))?.0.read(run)
}

/// Takes the error of an `extern`, for the evaluator to report.
#[cold]
pub fn refuse<T>(called: u32, cause: Cause, run: &mut Run<'_>) -> Option<T> {
    run.record(called, Failure(Cell::new(Some(cause)))).and(None)
}

/// A function that takes the members of the tuple `Arguments`.
pub trait Callable<Arguments> {}

macro_rules! callable {
    ($(($($argument:ident)*))*) => {$(impl<F: FnOnce($($argument),*) -> R, R, $($argument),*> Callable<($($argument,)*)> for F {})*};
}
callable!((A) (A B) (A B C) (A B C D) (A B C D E) (A B C D E G));

/// Chooses how to pass Strings: in place if the function takes `&str`s, and else by [`CopiesText`], as `&String`s.
pub struct Parameters<F, Arguments>(PhantomData<(F, Arguments)>);

impl<F, Arguments> Parameters<F, Arguments> {
    /// Names the types of a function, and of what it would be given.
    #[inline(always)]
    pub fn of(_function: &F, _arguments: Arguments) -> Self {
        Self(PhantomData)
    }
}

impl<F: Callable<Arguments>, Arguments> Parameters<F, Arguments> {
    /// Returns the text.
    #[inline(always)]
    pub fn text<'h>(&self, text: &'h str, _: &mut Run<'h>) -> Option<&'h str> {
        Some(text)
    }
}

/// See [`Parameters`].
pub trait CopiesText {
    /// Returns a copy of the text.
    fn text<'h>(&self, text: &str, run: &mut Run<'h>) -> Option<&'h String> {
        run.scan(text).and(run.take(text.len()))?;
        run.hold(TextArgument::of(text)).map(|copy| &copy.0)
    }
}

impl<F, Arguments> CopiesText for Parameters<F, Arguments> {}
