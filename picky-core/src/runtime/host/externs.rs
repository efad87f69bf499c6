//! What goes to the function behind an `extern`, and what comes back.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::error::Error;
use core::fmt::Display;
use core::marker::PhantomData;

use super::input::Input;
use super::shape::Shape;
use crate::runtime::error::{Cause, Outcome};
use crate::runtime::values::{Heap, Value, pool};

pool::spare! {
    ARGUMENTS: Vec<String> = Vec::new();
}

/// A copy of a String, in a buffer that the thread uses again.
pub struct TextArgument(pub String);

impl TextArgument {
    /// Copies text.
    pub fn of(text: &str) -> Self {
        let mut buffer = String::new();
        pool::edit(&ARGUMENTS, |spare| buffer = spare.pop().unwrap_or_default());
        buffer.push_str(text);
        Self(buffer)
    }

    /// Copies a String of a run.
    ///
    /// # Errors
    /// The steps or the memory have run out.
    pub fn take(text: Value, heap: &mut Heap<'_>) -> Outcome<Self> {
        heap.hand_over(text.len())?;
        heap.text(text).map(Self::of)
    }
}

impl Drop for TextArgument {
    fn drop(&mut self) {
        if self.0.capacity() <= 4 << 10 {
            self.0.clear();
            pool::edit(&ARGUMENTS, |spare| {
                spare.extend((spare.len() < 16).then(|| core::mem::take(&mut self.0)))
            });
        }
    }
}

/// What the function may return: a value, or a `Result` of one. `How` only keeps the two apart.
pub trait Returned<S: Shape, How> {
    /// The value.
    type Value: Input<S>;
    /// The error, if there can be one.
    type Error: Display;
    /// Whether there can.
    const CAN_FAIL: bool;

    /// Tells the two apart.
    ///
    /// # Errors
    /// The function failed.
    fn into_result(self) -> Result<Self::Value, Self::Error>;
}

impl<S: Shape, T: Input<S>> Returned<S, ()> for T {
    type Value = T;
    type Error = Infallible;
    const CAN_FAIL: bool = false;

    #[inline(always)]
    fn into_result(self) -> Result<T, Infallible> {
        Ok(self)
    }
}

impl<S: Shape, T: Input<S>, E: Display> Returned<S, Cause> for Result<T, E> {
    type Value = T;
    type Error = E;
    const CAN_FAIL: bool = true;

    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

/// Chooses how to keep an error of the type `E`: by its own method, by [`BoxedError`], or else by [`AnyError`].
pub struct ErrorOf<E>(PhantomData<E>);

impl<E> ErrorOf<E> {
    /// Names the type of `error`.
    pub fn value(_error: &E) -> Self {
        Self(PhantomData)
    }
}

impl<E: Error + Send + Sync + 'static> ErrorOf<E> {
    /// Keeps the error itself.
    #[cold]
    pub fn cause(self, error: E) -> Cause {
        Cause { message: error.to_string(), source: Some(Box::new(error)) }
    }
}

/// See [`ErrorOf`].
pub trait BoxedError {
    /// Keeps what is in the box.
    fn cause(self, error: Box<dyn Error + Send + Sync>) -> Cause;
}

impl BoxedError for ErrorOf<Box<dyn Error + Send + Sync>> {
    fn cause(self, error: Box<dyn Error + Send + Sync>) -> Cause {
        Cause { message: error.to_string(), source: Some(error) }
    }
}

/// See [`ErrorOf`].
pub trait AnyError<E> {
    /// Keeps only its words.
    fn cause(self, error: E) -> Cause;
}

impl<E: Display> AnyError<E> for &ErrorOf<E> {
    #[cold]
    fn cause(self, error: E) -> Cause {
        error.to_string().into()
    }
}
