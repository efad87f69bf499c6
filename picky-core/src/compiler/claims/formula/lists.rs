//! Lists. Every loop is one of five, and one over the result of a `map`, a `filter` or a `flat-map` goes to its source.

use super::{Graph, Id, Known, Op, Operation, Sort};

impl Graph {
    pub fn list(&mut self, elements: &[Id], element: Sort) -> Id {
        let sort = self.sorts.list(element);
        self.make(Op::List, elements, sort)
    }

    /// A loop over a List. `each` is given the element, and must [lift](Self::lift) any other formula that it uses.
    pub fn over(&mut self, op: Op, list: Id, each: impl FnOnce(&mut Self, Id) -> Id) -> Id {
        let element = self.make(Op::Bound(0), &[], self.sorts.element(self[list].sort));
        let body = each(self, element);
        let sort = self[if op == Op::First { element } else { body }].sort;
        let function = self.function(1, body, Id::TRUE);
        self.make(op, &[function, list], sort)
    }

    pub fn length(&mut self, list: Id) -> Id {
        self.over(Op::Total, list, |graph, _| graph.number(1))
    }

    pub fn has_elements(&mut self, list: Id) -> Id {
        self.over(Op::Exists, list, |_, _| Id::TRUE)
    }

    pub fn has_length(&mut self, list: Id, length: usize) -> Id {
        if length == 0 {
            let has_elements = self.has_elements(list);
            return self.not(has_elements);
        }
        let (own, wanted) = (self.length(list), self.number(length as i128));
        self.same(own, wanted)
    }

    pub fn has_position(&mut self, list: Id, position: Id) -> Id {
        if self.as_number(position) == Some(0) {
            return self.has_elements(list);
        }
        let length = self.length(list);
        let tests = [self.natural(position, 0), self.less(position, length)];
        self.and(&tests)
    }

    pub fn nth(&mut self, position: Id, list: Id) -> Id {
        self.make(Op::Nth, &[position, list], self.sorts.element(self[list].sort))
    }

    pub fn element(&mut self, list: Id, at: usize) -> Id {
        let position = self.number(at as i128);
        self.nth(position, list)
    }

    pub fn member(&mut self, wanted: Id, list: Id) -> Id {
        self.over(Op::Exists, list, |graph, element| {
            let wanted = graph.lift(wanted, 1);
            graph.holds(Op::Equal, &[element, wanted])
        })
    }

    pub(super) fn simple_append(&mut self, parts: &[Id], sort: Sort) -> Option<Id> {
        let all: Vec<Id> = parts.iter().flat_map(|&part| self.pieces(&Op::Append, part)).collect();
        let (mut pieces, mut pending) = (Vec::new(), Vec::new());
        for piece in all.into_iter().map(Some).chain([None]) {
            if let Some(elements) = piece.and_then(|piece| self.parts_of(&Op::List, piece)) {
                self.spend(elements.len()).then(|| pending.extend(elements.iter()))?;
                continue;
            }
            if !pending.is_empty() {
                pieces.push(self.make(Op::List, &std::mem::take(&mut pending), sort));
            }
            pieces.extend(piece);
        }
        match pieces[..] {
            [] => Some(self.make(Op::List, &[], sort)),
            [only] => Some(only),
            _ => (pieces != parts).then(|| self.make(Op::Append, &pieces, sort)),
        }
    }

    /// What a loop makes of the results for its elements.
    pub(super) fn combined(&mut self, op: &Op, results: &[Id], sort: Sort) -> Id {
        match op {
            Op::Exists => self.or(results),
            Op::Total => self.sum(&results.iter().map(|&result| (result, 1)).collect::<Vec<_>>(), 0),
            _ => self.make(Op::Append, results, sort),
        }
    }

    pub(super) fn simple_loop(&mut self, op: &Op, each: Id, list: Id, sort: Sort) -> Option<Id> {
        let (body, parts) = (*self.parts_of(&Op::Function(1), each)?.first()?, self[list].parts.clone());
        let again = |graph: &mut Self, list: Id| graph.make(op.clone(), &[each, list], sort);
        if body == self.combined(op, &[], sort) {
            return Some(body);
        }
        if matches!(self[body].parts[..], [only] if self[body].op == Op::List && self[only].op == Op::Bound(0))
        {
            return Some(list);
        }
        let results: Vec<Id> = match self[list].op {
            Op::List => parts.iter().map(|&element| self.make(Op::Gives, &[each, element], sort)).collect(),
            Op::Append => parts.iter().map(|&piece| again(self, piece)).collect(),
            Op::If => return self.in_branches(list, &again),
            Op::FlatMap => {
                return Some(self.over(op.clone(), parts[1], |graph, _| {
                    let each = graph.lift(each, 1);
                    graph.make(op.clone(), &[each, graph[parts[0]].parts[0]], sort)
                }));
            }
            _ if *op == Op::FlatMap => return None,
            Op::Library(Operation::Known(Known::Reverse | Known::Sort) | Operation::SORT_BY_KEYS) => {
                return Some(again(self, parts[parts.len() - 1]));
            }
            Op::Library(Operation::Known(known)) if *op == Op::Exists => {
                return self.exists_among(known, each, &parts);
            }
            _ => return None,
        };
        Some(self.combined(op, &results, sort))
    }

    /// It is junk if no element passes.
    pub(super) fn simple_first(&mut self, test: Id, list: Id, sort: Sort) -> Option<Id> {
        let (parts, junk) = (self[list].parts.clone(), self.junk(sort));
        let again = |graph: &mut Self, list: Id| graph.make(Op::First, &[test, list], sort);
        match self[list].op {
            Op::List => Some(parts.iter().rfold(junk, |later, &element| {
                let passes = self.holds(Op::Gives, &[test, element]);
                self.choose(passes, element, later)
            })),
            Op::Append => Some(parts.iter().rfold(junk, |later, &piece| {
                let (is_there, found) = (self.holds(Op::Exists, &[test, piece]), again(self, piece));
                self.choose(is_there, found, later)
            })),
            Op::FlatMap => {
                let source = self.over(Op::First, parts[1], |graph, _| {
                    let test = graph.lift(test, 1);
                    graph.holds(Op::Exists, &[test, graph[parts[0]].parts[0]])
                });
                let piece = self.make(Op::Gives, &[parts[0], source], self[list].sort);
                let (is_there, found) = (self.holds(Op::Exists, &[test, list]), again(self, piece));
                Some(self.choose(is_there, found, junk))
            }
            _ => self.in_branches(list, &again),
        }
    }

    /// It is junk if there is no such position.
    pub(super) fn simple_nth(&mut self, position: Id, list: Id, sort: Sort) -> Option<Id> {
        let (at, parts) =
            (self.as_number(position).map(|at| usize::try_from(at).ok()), self[list].parts.clone());
        match (at, &self[list].op) {
            (Some(None), _) => Some(self.junk(sort)),
            (Some(Some(at)), Op::List) => Some(parts.get(at).copied().unwrap_or_else(|| self.junk(sort))),
            (None, Op::List) => {
                let junk = self.junk(sort);
                Some(parts.iter().enumerate().rfold(junk, |later, (at, &element)| {
                    let at = self.number(at as i128);
                    let is_there = self.same(position, at);
                    self.choose(is_there, element, later)
                }))
            }
            (Some(Some(0)), _) => Some(self.over(Op::First, list, |_, _| Id::TRUE)),
            (Some(Some(at)), Op::Append) => {
                let front = self.parts_of(&Op::List, parts[0])?;
                let back = self.make(Op::Append, &parts[1..], self[list].sort);
                Some(front.get(at).copied().unwrap_or_else(|| self.element(back, at - front.len())))
            }
            _ => self.in_branches(list, &|graph, branch| graph.nth(position, branch)),
        }
    }

    pub(super) fn simple_fold(&mut self, step: Id, start: Id, list: Id) -> Option<Id> {
        let (parts, sort) = (self[list].parts.clone(), self[start].sort);
        match self[list].op {
            Op::List => Some(
                parts.iter().fold(start, |so_far, &next| self.make(Op::Gives, &[step, so_far, next], sort)),
            ),
            Op::Append => Some(
                parts.iter().fold(start, |so_far, &piece| self.make(Op::Fold, &[step, so_far, piece], sort)),
            ),
            Op::FlatMap => {
                let so_far = self.make(Op::Bound(0), &[], sort);
                let element = self.make(Op::Bound(1), &[], self.sorts.element(self[parts[1]].sort));
                let [step, each] = [step, parts[0]].map(|function| self.lift(function, 2));
                let piece = self.make(Op::Gives, &[each, element], self[list].sort);
                let body = self.make(Op::Fold, &[step, so_far, piece], sort);
                let fused = self.function(2, body, Id::TRUE);
                Some(self.make(Op::Fold, &[fused, start, parts[1]], sort))
            }
            _ => self.in_branches(list, &|graph, branch| graph.make(Op::Fold, &[step, start, branch], sort)),
        }
    }
}
