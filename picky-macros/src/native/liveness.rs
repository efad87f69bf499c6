//! Exactly which variables are still needed at each statement. One that is not may hold an address from before a
//! collection, so the collector must not be shown it.

use std::collections::{BTreeSet, HashMap};

use picky_core::compiler::lower::ir::{Label, Statement};

pub type Live = BTreeSet<usize>;

#[derive(Default)]
pub struct Liveness {
    /// What is needed before each statement, and what is needed after it of the values that it did not set.
    at: HashMap<*const Statement, [Live; 2]>,
    /// What is needed on leaving each open block, and on starting its next turn.
    labels: HashMap<Label, [Live; 2]>,
}

impl Liveness {
    pub fn of(body: &[Statement]) -> Self {
        let mut liveness = Self::default();
        liveness.sequence(body, Live::new());
        liveness
    }

    pub fn before(&self, statement: &Statement) -> &Live {
        &self.at[&std::ptr::from_ref(statement)][0]
    }

    pub fn across(&self, statement: &Statement) -> &Live {
        &self.at[&std::ptr::from_ref(statement)][1]
    }

    fn sequence(&mut self, body: &[Statement], after: Live) -> Live {
        body.iter().rev().fold(after, |after, statement| self.statement(statement, after))
    }

    fn statement(&mut self, statement: &Statement, mut after: Live) -> Live {
        let across = match statement {
            Statement::Set(var, ..) => {
                after.remove(&var.0);
                after
            }
            Statement::Block(label, body) => {
                self.labels.insert(*label, [after.clone(), Live::new()]);
                self.sequence(body, after)
            }
            // The first pass finds what a turn needs, and the second hands that to the turn before.
            Statement::Loop(label, body, _) => (0..2).fold(Live::new(), |turn, _| {
                self.labels.insert(*label, [after.clone(), turn.clone()]);
                self.sequence(body, turn)
            }),
            Statement::Break(label) => self.labels[label][0].clone(),
            Statement::Continue(label) => self.labels[label][1].clone(),
            Statement::BreakIf(_, _, label, _) | Statement::Accumulate { added: label, .. } => {
                &after | &self.labels[label][0]
            }
            Statement::Next { element, done, .. } => {
                after.remove(&element.0);
                &after | &self.labels[done][0]
            }
            Statement::Return(_) | Statement::TailCall(..) => Live::new(),
        };
        let mut before = across.clone();
        statement.for_each_read(&mut |var| _ = before.insert(var.0));
        self.at.insert(statement, [before.clone(), across]);
        before
    }
}
