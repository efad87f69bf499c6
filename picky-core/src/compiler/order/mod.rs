//! Sorting and sorted collections that are quick to build.
//!
//! The standard sorts and B-trees are compiled again for each type, at several kilobytes each time, and every user's build
//! pays for that. Nothing that the compiler sorts is hot enough to repay it.

mod flat;

use std::cmp::Ordering;

pub(crate) use flat::{FlatMap, FlatSet};

/// Stable sorts, which all share one copy of the algorithm.
pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|left, right| key(left).cmp(&key(right)));
    }

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        sort(self.len(), &mut (self, compare));
    }
}

/// Elements, known only by their places.
trait Sequence {
    fn compare(&self, left: usize, right: usize) -> Ordering;
    fn swap(&mut self, left: usize, right: usize);
}

impl<T, F: Fn(&T, &T) -> Ordering> Sequence for (&mut [T], F) {
    fn compare(&self, left: usize, right: usize) -> Ordering {
        self.1(&self.0[left], &self.0[right])
    }

    fn swap(&mut self, left: usize, right: usize) {
        self.0.swap(left, right);
    }
}

#[inline(never)]
fn sort(len: usize, sequence: &mut dyn Sequence) {
    /// So many are sorted in place, with no allocation.
    const FEW: usize = 12;
    if len <= FEW {
        for mut at in 1..len {
            while at > 0 && sequence.compare(at, at - 1).is_lt() {
                sequence.swap(at, at - 1);
                at -= 1;
            }
        }
        return;
    }
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&left, &right| sequence.compare(left, right));
    // Each cycle of the permutation is followed once. A place that is right is its own source.
    for start in 0..len {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            sequence.swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::Arrange;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for len in 0..100 {
            let mut own: Vec<(usize, usize)> = (0..len).map(|at| ((at * at * 31 + len) % 17, at)).collect();
            let mut standard = own.clone();
            own.arrange_by_key(|entry| entry.0);
            standard.sort_by_key(|entry| entry.0);
            assert_eq!(own, standard);
        }
    }
}
