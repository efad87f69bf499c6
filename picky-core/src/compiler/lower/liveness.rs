//! When each variable holds a value that is still needed, which decides registers and the collector's roots.

use super::ir::{Function, Statement, Var};

/// A stretch of a function. Statements count from 1 in the order written, and a loop counts again at its end.
#[derive(Clone, Copy, Debug)]
pub struct Lifetime {
    /// The first statement to set the variable, or 0 for a parameter.
    pub from: usize,
    /// The last statement that needs it.
    pub to: usize,
}

/// The lifetime of each variable of a function that is ever set.
pub fn lifetimes(function: &Function) -> Vec<Option<Lifetime>> {
    let mut walk = Walk { lifetimes: vec![None; function.variables.len()], position: 0, loops: Vec::new() };
    walk.lifetimes
        .iter_mut()
        .take(function.arity + 1)
        .for_each(|given| *given = Some(Lifetime { from: 0, to: 0 }));
    walk.block(&function.body);
    walk.lifetimes
}

struct Walk {
    lifetimes: Vec<Option<Lifetime>>,
    position: usize,
    /// Where each open loop starts, and the variables from outside it that it uses.
    loops: Vec<(usize, Vec<Var>)>,
}

impl Walk {
    fn block(&mut self, body: &[Statement]) {
        for statement in body {
            self.position += 1;
            statement.for_each_read(&mut |var| self.touch(var));
            match statement {
                Statement::Set(var, ..) | Statement::Next { element: var, .. } => self.touch(*var),
                Statement::Loop(_, body, _) => self.repeated(body),
                other => self.block(other.inner()),
            }
        }
    }

    fn repeated(&mut self, body: &[Statement]) {
        self.loops.push((self.position, Vec::new()));
        self.block(body);
        self.position += 1;
        let (_, carried) = self.loops.pop().unwrap_or_default();
        carried.into_iter().for_each(|var| self.touch(var));
    }

    fn touch(&mut self, var: Var) {
        let lifetime = self.lifetimes[var.0].get_or_insert(Lifetime { from: self.position, to: 0 });
        lifetime.to = self.position;
        let outermost = self.loops.partition_point(|(start, _)| *start < lifetime.from);
        if let Some((_, carried)) = self.loops.get_mut(outermost) {
            carried.push(var);
        }
    }
}
