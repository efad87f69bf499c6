//! The source of all inputs.

/// A linear congruential generator with a fixed seed: every process must see the same inputs.
pub struct Random(u64);

impl Random {
    pub fn new() -> Self {
        Self(1)
    }

    pub fn below(&mut self, bound: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as i64 % bound
    }

    pub fn one_in(&mut self, odds: i64) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as i64) as usize].clone()
    }

    pub fn text(&mut self, choices: &[&str]) -> String {
        self.pick(choices).to_owned()
    }

    /// Keeps each choice with a chance of one in `odds`.
    pub fn subset<C: FromIterator<String>>(&mut self, choices: &[&str], odds: i64) -> C {
        choices.iter().filter(|_| self.one_in(odds)).map(|&choice| choice.to_owned()).collect()
    }

    /// From one to `most` values.
    pub fn several<T>(&mut self, most: i64, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..=self.below(most)).map(|_| make(self)).collect()
    }
}
