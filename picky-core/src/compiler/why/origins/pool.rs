//! Elements, and the places that speak for them.

use std::collections::VecDeque;

use foldhash::HashMap;

use crate::runtime::error::Place;
use crate::runtime::values::Value;

/// How well a place explains an element, from worst to best.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Ground {
    /// It is that of the element, or of the one that it was made from.
    Own,
    /// The element is in the branch that was taken, which may be only a step on its way.
    Chosen,
    /// The element has passed a `filter`.
    Sieved,
    /// The element was made because of a test, so a later `filter` can only excuse it.
    Guarded,
}

#[derive(Clone)]
pub struct Origin {
    pub ground: Ground,
    pub place: Place,
}

pub type Element = (Value, Option<Origin>);

pub fn ground(origin: &Option<Origin>) -> Option<Ground> {
    origin.as_ref().map(|origin| origin.ground)
}

/// One constant may be an element many times, each for a reason of its own.
#[derive(Default)]
pub struct Pool(HashMap<Value, VecDeque<Origin>>);

impl Pool {
    pub fn add(&mut self, elements: impl IntoIterator<Item = Element>) {
        for (value, origin) in elements {
            origin.into_iter().for_each(|origin| self.0.entry(value).or_default().push_back(origin));
        }
    }

    pub fn join(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(value, origins)| self.0.entry(value).or_default().extend(origins));
        self
    }

    pub fn take(&mut self, value: Value) -> Option<Origin> {
        self.0.get_mut(&value)?.pop_front()
    }
}
