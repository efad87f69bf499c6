//! Functions, and putting one formula in the place of another.

use foldhash::HashMap;

use super::{Graph, Id, Op, Sort};

/// What is to take the place of some formulas that name no parameter.
#[derive(Default)]
pub struct Replacements {
    pub wanted: HashMap<Id, Id>,
    /// It holds only while those stay as they are.
    done: HashMap<(Id, u32), Id>,
}

impl Replacements {
    pub fn of(pairs: impl IntoIterator<Item = (Id, Id)>) -> Self {
        Self { wanted: pairs.into_iter().collect(), done: HashMap::default() }
    }
}

#[derive(Clone, Copy)]
enum Change<'c> {
    Replace(&'c HashMap<Id, Id>),
    /// The first parameters that are loose become these, and the others move by so much.
    Parameters(&'c [Id], u32),
}

impl Graph {
    pub fn function(&mut self, parameters: usize, result: Id, returns: Id) -> Id {
        self.make(Op::Function(parameters as u32), &[result, returns], Sort::CODE)
    }

    /// The same formula, for use inside functions that have so many parameters between them.
    pub fn lift(&mut self, id: Id, parameters: u32) -> Id {
        if parameters == 0 {
            return id;
        }
        self.changed(id, 0, Change::Parameters(&[], parameters), &mut HashMap::default())
    }

    pub(super) fn simple_call(&mut self, op: &Op, callee: Id, arguments: &[Id], sort: Sort) -> Option<Id> {
        if self[callee].op == Op::Function(arguments.len() as u32) {
            let body = self[callee].parts[usize::from(*op == Op::Returns)];
            return Some(self.changed(body, 0, Change::Parameters(arguments, 0), &mut HashMap::default()));
        }
        self.in_branches(callee, &|graph, branch| {
            graph.make(op.clone(), &[&[branch], arguments].concat(), sort)
        })
    }

    /// The same result, or whether there is one, with the body of a recursive function in place of the call.
    pub fn unfolded(&mut self, call: Id) -> Option<Id> {
        let (mut parts, sort) = (self[call].parts.to_vec(), self[call].sort);
        let (Op::Gives | Op::Returns, Op::Recursive(member)) =
            (&self[call].op, self[*parts.first()?].op.clone())
        else {
            return None;
        };
        let (is_result, undefined) = (self[call].op == Op::Gives, self.make(Op::Undefined, &parts, sort));
        let group = self[parts[0]].parts[0];
        let Op::Function(count) = self[group].op else { return None };
        let all: Vec<Id> =
            (0..count).map(|member| self.make(Op::Recursive(member), &[group], Sort::CODE)).collect();
        let body = *self[self[group].parts[0]].parts.get(member as usize)?;
        parts[0] = self.changed(body, 0, Change::Parameters(&all, 0), &mut HashMap::default());
        let returns = self.holds(Op::Returns, &parts);
        if !is_result {
            return Some(returns);
        }
        // No value fits the equation of a function that adds one to itself for ever.
        let result = self.make(Op::Gives, &parts, sort);
        Some(self.choose(returns, result, undefined))
    }

    pub fn replaced(&mut self, id: Id, Replacements { wanted, done }: &mut Replacements) -> Id {
        self.changed(id, 0, Change::Replace(wanted), done)
    }

    /// The same, but the formula itself is not replaced whole.
    pub fn replaced_inside(&mut self, id: Id, Replacements { wanted, done }: &mut Replacements) -> Id {
        self.rebuilt(id, 0, Change::Replace(wanted), done)
    }

    /// `depth` is how many parameters belong to functions within the whole that is being changed.
    fn changed(&mut self, id: Id, depth: u32, change: Change<'_>, done: &mut HashMap<(Id, u32), Id>) -> Id {
        let sort = self[id].sort;
        match (change, &self[id].op) {
            _ if self.is_constant(id) => return id,
            (Change::Replace(wanted), _) if wanted.contains_key(&id) => return wanted[&id],
            (Change::Replace(_), _) if self[id].parts.is_empty() => return id,
            (Change::Parameters(..), _) if self.loose(id) <= depth => return id,
            (Change::Parameters(arguments, by), &Op::Bound(index)) => {
                return self.nested(sort, |graph| match arguments.get((index - depth) as usize) {
                    Some(&argument) => graph.lift(argument, depth),
                    None => graph.make(Op::Bound(index + by - arguments.len() as u32), &[], sort),
                });
            }
            _ => {}
        }
        if let Some(&known) = done.get(&(id, depth)) {
            return known;
        }
        let rebuilt = self.nested(sort, |graph| graph.rebuilt(id, depth, change, done));
        *done.entry((id, depth)).or_insert(rebuilt)
    }

    fn rebuilt(
        &mut self,
        id: Id,
        mut depth: u32,
        change: Change<'_>,
        done: &mut HashMap<(Id, u32), Id>,
    ) -> Id {
        let form = self[id].clone();
        if !self.spend(1 + form.parts.len() / 2) {
            return id;
        }
        if let (Op::Function(count), Change::Parameters(..)) = (&form.op, change) {
            depth += count;
        }
        let mut parts = Vec::with_capacity(form.parts.len());
        for &part in form.parts.iter() {
            match (&form.op, self.changed(part, depth, change, done)) {
                (Op::And, Id::FALSE) => return Id::FALSE,
                (Op::If, test @ (Id::TRUE | Id::FALSE)) if parts.is_empty() => {
                    return self.changed(
                        form.parts[if test == Id::TRUE { 1 } else { 2 }],
                        depth,
                        change,
                        done,
                    );
                }
                (_, part) => parts.push(part),
            }
        }
        if *parts == *form.parts {
            return id;
        }
        let outer = self.origin;
        self.origin = self.origin_of(id);
        let rebuilt = self.make(form.op, &parts, form.sort);
        self.origin = outer;
        rebuilt
    }
}
