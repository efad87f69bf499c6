//! What every type of native code can do: compare, and show its parts.

use super::{Json, Run};
use crate::runtime::extension::{Extended, Extension, Packed};
use crate::runtime::values::{Key, Opaque, Ordered};

/// A part of a value, in the order in which it prints.
#[derive(Clone, Copy)]
pub enum Piece<'h> {
    /// A Number.
    Number(i64),
    /// A Float.
    Float(f64),
    /// A Boolean.
    Boolean(bool),
    /// A String.
    Text(&'h str),
    /// A value of an extension type.
    Extended(Extension, Packed<'h>),
    /// A whole Json.
    Json(Json<'h>),
    /// The start of a variant or a collection, with its constructor.
    Open(&'static str),
    /// The name of the next field.
    Label(&'static str),
    /// The end of what was last opened.
    Close,
}

/// Takes each [`Piece`] of a value.
pub trait Visit<'h>: FnMut(Piece<'h>, &mut Run<'h>) -> Option<()> {}

impl<'h, F: FnMut(Piece<'h>, &mut Run<'h>) -> Option<()>> Visit<'h> for F {}

/// A value of native code. A function and an opaque value keep the defaults, and so leave this to the evaluator.
pub trait Plain<'h>: Copy + 'h {
    /// Structural equality.
    fn equal(self, _other: Self, _run: &mut Run<'h>) -> Option<bool> {
        None
    }

    /// Visits all its parts.
    fn walk(self, _run: &mut Run<'h>, _visit: &mut impl Visit<'h>) -> Option<()> {
        None
    }

    /// What `to-json` makes of it.
    fn to_json(self, _run: &mut Run<'h>) -> Option<Json<'h>> {
        None
    }

    /// Whether it is `None`, and so is left out of data if it is a field.
    fn is_absent(self) -> bool {
        false
    }

    /// [`Key::hashed`], for the types that an index can have.
    fn hashed_as_key(self, _seed: u64) -> u64 {
        0
    }

    /// Reads all of a value that a function of the host's has made, and counts about the memory that it holds.
    #[inline]
    fn weigh(self, run: &mut Run<'h>) -> Option<()> {
        self.walk(run, &mut |piece, run: &mut Run<'h>| match piece {
            Piece::Text(text) => run.scan(text).and(run.take(32 + text.len())),
            Piece::Extended(_, packed) => run.take(32 + packed.text_len()),
            Piece::Json(json) => json.weigh_nodes(run),
            _ => run.take(16),
        })
    }
}

macro_rules! scalars {
    ($($ty:ty => $piece:ident, $json:ident, $hashed:expr;)*) => {$(
        impl<'h> Plain<'h> for $ty {
            #[inline(always)]
            fn equal(self, other: Self, _: &mut Run<'h>) -> Option<bool> {
                Some(self == other)
            }

            #[inline(always)]
            fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
                visit(Piece::$piece(self), run)
            }

            #[inline]
            fn to_json(self, _: &mut Run<'h>) -> Option<Json<'h>> {
                Some(Json::$json(self))
            }

            #[inline(always)]
            fn hashed_as_key(self, seed: u64) -> u64 {
                $hashed(self, seed)
            }
        }
    )*};
}
scalars! {
    i64 => Number, Integer, Key::hashed;
    f64 => Float, Float, |_, _| 0;
    bool => Boolean, Boolean, |_, _| 0;
}

impl<'h> Plain<'h> for &'h str {
    #[inline(always)]
    fn equal(self, other: Self, run: &mut Run<'h>) -> Option<bool> {
        if self.len() != other.len() {
            return Some(false);
        }
        run.charge(other.steps()).map(|()| self == other)
    }

    #[inline(always)]
    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        visit(Piece::Text(self), run)
    }

    #[inline]
    fn to_json(self, _: &mut Run<'h>) -> Option<Json<'h>> {
        Some(Json::Text(self))
    }

    #[inline(always)]
    fn hashed_as_key(self, seed: u64) -> u64 {
        self.hashed(seed)
    }
}

impl<'h, T: Plain<'h>> Plain<'h> for Option<T> {
    #[inline(always)]
    fn equal(self, other: Self, run: &mut Run<'h>) -> Option<bool> {
        match (self, other) {
            (Some(left), Some(right)) => left.equal(right, run),
            _ => Some(self.is_some() == other.is_some()),
        }
    }

    #[inline]
    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        visit(Piece::Open(if self.is_some() { "Some" } else { "None" }), run)?;
        self.map_or(Some(()), |value| value.walk(run, visit))?;
        visit(Piece::Close, run)
    }

    #[inline]
    fn to_json(self, run: &mut Run<'h>) -> Option<Json<'h>> {
        self.map_or(Some(Json::Null), |value| value.to_json(run))
    }

    #[inline]
    fn is_absent(self) -> bool {
        self.is_none()
    }
}

impl<'h, A: Plain<'h>, B: Plain<'h>> Plain<'h> for (A, B) {
    #[inline(always)]
    fn equal(self, other: Self, run: &mut Run<'h>) -> Option<bool> {
        Some(self.0.equal(other.0, run)? && self.1.equal(other.1, run)?)
    }

    #[inline]
    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        visit(Piece::Open("Pair"), run)?;
        self.0.walk(run, visit)?;
        self.1.walk(run, visit)?;
        visit(Piece::Close, run)
    }

    #[inline]
    fn to_json(self, run: &mut Run<'h>) -> Option<Json<'h>> {
        let both = [self.0.to_json(run)?, self.1.to_json(run)?];
        run.charge(1)?;
        Some(Json::Array(run.hold(both)?))
    }
}

/// A value of an opaque type.
pub struct Held<'h, M: Opaque>(pub &'h M::Rust<'h>);

impl<M: Opaque> Copy for Held<'_, M> {}

impl<M: Opaque> Clone for Held<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'h, M: Opaque> Plain<'h> for Held<'h, M> {}

impl<'h, E: Extended + 'h> Plain<'h> for E {
    #[inline(always)]
    fn equal(self, other: Self, run: &mut Run<'h>) -> Option<bool> {
        run.charge(self.steps() + other.steps()).map(|()| self.compare(other).is_eq())
    }

    #[inline(always)]
    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        visit(Piece::Extended(E::EXTENSION, self.pack()), run)
    }

    #[inline]
    fn to_json(self, run: &mut Run<'h>) -> Option<Json<'h>> {
        run.charge(E::EXTENSION.most_bytes(self.pack()) / 8)?;
        run.copy(&E::EXTENSION.bare(self.pack())).map(Json::Text)
    }
}

/// A collection.
pub trait Counted: Copy {
    /// Its elements or keys.
    fn count(self) -> usize;
}

// `()` is the value of a key of a Set, and stands for any type of which no value is ever made.

impl<'h> Plain<'h> for () {
    #[inline(always)]
    fn equal(self, (): Self, _: &mut Run<'h>) -> Option<bool> {
        Some(true)
    }

    #[inline(always)]
    fn walk(self, _: &mut Run<'h>, _: &mut impl Visit<'h>) -> Option<()> {
        Some(())
    }
}

impl Key for () {
    fn hashed(self, _: u64) -> u64 {
        0
    }
}

impl Counted for () {
    fn count(self) -> usize {
        0
    }
}
