//! Finding values for which a formula may hold. Whoever asks must confirm them, so nothing here needs to be right.
//!
//! Guesses take turns: one goes down a case of the formula and gives its variables shapes and values, and the next is
//! put together at random from the program's literals. The dice are fixed, so every machine makes the same guesses.

mod descent;
mod dice;
#[cfg(feature = "regex")]
mod patterns;
mod scalars;
mod shapes;
mod shrink;
mod texts;

use foldhash::{HashMap, HashSet};

use self::dice::Dice;
pub use self::shrink::shrink;
use super::formula::{Graph, Id, Sort};
use super::proof::case::Judge;
use crate::compiler::order::Arrange;

/// What one guess may take.
const MOST_WORK: usize = 250_000;

pub struct Search {
    variables: Vec<Id>,
    /// There is none if the program was too large to read.
    goal: Option<Id>,
    judge: Judge,
    stock: Stock,
    tried: HashSet<Vec<Id>>,
    turns: usize,
}

/// What values are made of.
#[derive(Default)]
struct Stock {
    dice: Dice,
    literals: HashMap<Sort, Vec<Id>>,
    simplest: HashMap<(Sort, usize), Option<Id>>,
}

impl Search {
    pub fn new(graph: &Graph, goal: Option<Id>, variables: Vec<Id>, mut literals: Vec<Id>) -> Self {
        let mut stock = Stock::default();
        literals.arrange();
        literals.dedup();
        for literal in literals.into_iter().filter(|&literal| graph.is_constant(literal)) {
            stock.literals.entry(graph[literal].sort).or_default().push(literal);
        }
        Self { variables, goal, judge: Judge::default(), stock, tried: HashSet::default(), turns: 0 }
    }

    /// A constant for each variable, unless this turn has led to nothing new.
    pub fn guess(&mut self, graph: &mut Graph, budget: &mut usize) -> Option<Vec<Id>> {
        self.turns += 1;
        let guess =
            graph.within(budget, MOST_WORK, |graph| match self.goal.filter(|_| self.turns % 2 == 1) {
                Some(goal) => descent::descend(graph, self, goal),
                None => self
                    .variables
                    .iter()
                    .map(|&variable| self.stock.any(graph, graph[variable].sort, 0))
                    .collect(),
            });
        // What was remembered as the work ran out is junk.
        if guess.is_none() {
            (self.judge, self.stock.simplest) = Default::default();
        }
        guess.flatten().filter(|guess| self.tried.insert(guess.clone()))
    }
}
