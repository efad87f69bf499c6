//! Lists in native code.

use super::{Counted, Json, Piece, Plain, Run, Visit};
use crate::runtime::values::Index;

/// A list of the host's. Wherever its type is known, rustc turns these calls into plain indexing.
pub trait Items<'h, T> {
    /// Reads an element.
    fn at(&'h self, index: usize, run: &mut Run<'h>) -> Option<T>;

    /// The same elements from the last to the first, and how many they are, if nobody could tell that some go unread.
    fn backwards(&'h self) -> Option<(&'h dyn Items<'h, T>, usize)> {
        None
    }
}

/// A List.
#[derive(Clone, Copy)]
pub enum List<'h, T> {
    /// Elements that stand together. A long constant has an index.
    Slice(&'h [T], Option<&'h Index>),
    /// The host's elements, from one place up to another.
    Host(&'h dyn Items<'h, T>, usize, usize),
    /// An element before a List, and the length of the whole.
    Link(&'h (T, Self), usize),
}

impl<T: Copy> Counted for List<'_, T> {
    #[inline(always)]
    fn count(self) -> usize {
        match self {
            Self::Slice(elements, _) => elements.len(),
            Self::Host(_, from, to) => to - from,
            Self::Link(_, len) => len,
        }
    }
}

impl<'h, T: Copy> List<'h, T> {
    pub(super) const EMPTY: Self = Self::Slice(&[], None);

    /// Takes the first element off, if there is one.
    #[inline(always)]
    pub fn next(&mut self, run: &mut Run<'h>) -> Option<Option<T>> {
        let first;
        (first, *self) = match *self {
            Self::Host(items, from, to) if from < to => {
                (items.at(from, run)?, Self::Host(items, from + 1, to))
            }
            Self::Slice([first, rest @ ..], _) => (*first, Self::Slice(rest, None)),
            Self::Link(&link, _) => link,
            _ => return Some(None),
        };
        Some(Some(first))
    }

    /// The first element.
    #[inline(always)]
    pub fn first(mut self, run: &mut Run<'h>) -> Option<T> {
        self.next(run)?
    }

    /// All but the first element.
    #[inline(always)]
    pub fn rest(self) -> Option<Self> {
        match self {
            Self::Host(items, from, to) => (from < to).then_some(Self::Host(items, from + 1, to)),
            Self::Slice(elements, _) => Some(Self::Slice(elements.get(1..)?, None)),
            Self::Link(link, _) => Some(link.1),
        }
    }

    /// Puts an element in front.
    #[inline]
    pub fn cons(first: T, rest: Self, run: &mut Run<'h>) -> Option<Self> {
        Some(Self::Link(run.hold((first, rest))?, rest.count() + 1))
    }

    /// Without its first `count` elements, of which it has at least that many.
    #[inline]
    pub(super) fn skip(mut self, mut count: usize, run: &mut Run<'h>) -> Option<Self> {
        loop {
            match self {
                Self::Host(items, from, to) => return Some(Self::Host(items, from + count, to)),
                Self::Slice(elements, _) => return Some(Self::Slice(&elements[count..], None)),
                Self::Link(..) if count == 0 => return Some(self),
                Self::Link(link, _) => (self, count) = (link.1, run.charge(1).map(|()| count - 1)?),
            }
        }
    }

    /// Visits each element, and pays for them all.
    #[inline(always)]
    pub(crate) fn each(
        mut self,
        run: &mut Run<'h>,
        mut visit: impl FnMut(T, &mut Run<'h>) -> Option<()>,
    ) -> Option<()> {
        run.charge(self.count())?;
        while let Some(element) = self.next(run)? {
            visit(element, run)?;
        }
        Some(())
    }

    /// What `make` makes of each element.
    #[inline]
    pub(super) fn mapped<U: Copy>(
        self,
        run: &mut Run<'h>,
        mut make: impl FnMut(T) -> U,
    ) -> Option<&'h mut [U]> {
        let mut all = Gathering::expecting(self.count());
        self.each(run, |element, run| all.push(make(element), run))?;
        Some(all.into_slice())
    }
}

impl<'h, T> From<&'h mut [T]> for List<'h, T> {
    #[inline(always)]
    fn from(elements: &'h mut [T]) -> Self {
        Self::Slice(elements, None)
    }
}

impl<'h, T: Plain<'h>> Plain<'h> for List<'h, T> {
    #[inline]
    fn equal(mut self, mut other: Self, run: &mut Run<'h>) -> Option<bool> {
        if self.count() != other.count() {
            return Some(false);
        }
        while let Some((left, right)) = self.next(run)?.zip(other.next(run)?) {
            run.charge(1)?;
            if !left.equal(right, run)? {
                return Some(false);
            }
        }
        Some(true)
    }

    #[inline]
    fn walk(self, run: &mut Run<'h>, visit: &mut impl Visit<'h>) -> Option<()> {
        visit(Piece::Open("list"), run)?;
        self.each(run, |element, run| element.walk(run, visit))?;
        visit(Piece::Close, run)
    }

    #[inline]
    fn to_json(self, run: &mut Run<'h>) -> Option<Json<'h>> {
        Json::array(self, run)
    }
}

/// A List that is being built from its front.
pub struct Gathering<'h, T> {
    buffer: &'h mut [T],
    len: usize,
    /// The length of the first buffer.
    expected: usize,
}

impl<T: Copy> Default for Gathering<'_, T> {
    #[inline(always)]
    fn default() -> Self {
        Self::expecting(8)
    }
}

impl<'h, T: Copy> Gathering<'h, T> {
    #[inline(always)]
    pub(super) fn expecting(expected: usize) -> Self {
        Self { buffer: &mut [], len: 0, expected }
    }

    /// Adds an element at the end.
    #[inline(always)]
    pub fn push(&mut self, element: T, run: &mut Run<'h>) -> Option<()> {
        if self.len >= self.buffer.len() {
            self.buffer = Self::grown(self.buffer, self.expected, element, run)?;
        }
        self.buffer[self.len] = element;
        self.len += 1;
        Some(())
    }

    fn grown(full: &[T], expected: usize, filler: T, run: &mut Run<'h>) -> Option<&'h mut [T]> {
        let larger = run.filled(expected.max(2 * full.len()).max(1), filler)?;
        if !full.is_empty() {
            larger[..full.len()].copy_from_slice(full);
        }
        Some(larger)
    }

    #[inline(always)]
    pub(super) fn so_far(&self) -> &[T] {
        &self.buffer[..self.len]
    }

    #[inline(always)]
    pub(super) fn into_slice(self) -> &'h mut [T] {
        &mut self.buffer[..self.len]
    }

    /// The elements so far.
    #[inline(always)]
    pub fn finish(self) -> List<'h, T> {
        self.into_slice().into()
    }
}
