//! Formulas that always hold, about the terms that a case mentions.

use super::case::is_atom;
use crate::compiler::claims::formula::{Graph, Id, Known, Op, Operation, Shape, Sort};
use crate::runtime::values::scalar::Comparison;

/// Laws that speak of two terms at once are stated for so many of each kind.
const MOST_COMPARED: usize = 6;
const MOST_VARIANTS: usize = 16;

/// A value that a List has, if a test passes.
#[derive(Clone, Copy, PartialEq)]
struct Element {
    list: Id,
    value: Id,
    provided: Id,
}

struct Laws<'g> {
    graph: &'g mut Graph,
    found: Vec<Id>,
    elements: Vec<Element>,
}

pub fn bearing_on(graph: &mut Graph, case: &[Id]) -> Vec<Id> {
    let facts: Vec<(Id, bool)> =
        case.iter().map(|&it| graph.polarity(it)).filter(|it| is_atom(graph, it.0)).collect();
    let mut terms = graph.all_within(&facts.iter().map(|fact| fact.0).collect::<Vec<_>>());
    terms.retain(|&term| graph.is_closed(term));
    let mut laws = Laws { graph, found: Vec::new(), elements: Vec::new() };
    for &(atom, truth) in &facts {
        match (&laws.graph[atom].op, &laws.graph[atom].parts.clone()[..], truth) {
            (Op::Exists, &[test, list], true) => laws.first(test, list),
            (Op::Same | Op::Equal, &[left, right], _) => laws.variant_by_variant(atom, truth, [left, right]),
            _ => {}
        }
    }
    terms.iter().for_each(|&term| laws.of_term(term, &terms));

    let denials =
        facts.iter().filter(|fact| !fact.1 && laws.graph[fact.0].op == Op::Exists).map(|fact| fact.0);
    let loops: Vec<Id> =
        denials.chain(terms.iter().copied().filter(|&id| laws.graph[id].op == Op::Total)).collect();
    loops.into_iter().for_each(|over| laws.at_each_element(over));
    for op in [Op::Total, Op::FlatMap, Op::First, Op::Fold] {
        let alike: Vec<Id> =
            terms.iter().copied().filter(|&id| laws.graph[id].op == op).take(MOST_COMPARED).collect();
        for (at, &one) in alike.iter().enumerate() {
            alike[..at].iter().for_each(|&other| laws.side_by_side(other, one));
        }
    }
    laws.found
}

/// What makes `quotient` that of two Numbers.
pub fn of_division(graph: &mut Graph, dividend: Id, divisor: Id, quotient: Id) -> Id {
    let (remainder, zero) = (graph.remainder(dividend, divisor, quotient), graph.number(0));
    let by_sign = [1, -1].map(|sign| {
        let [dividend, remainder, quotient] =
            [dividend, remainder, quotient].map(|it| graph.sum(&[(it, sign)], 0));
        let mut bounds = vec![graph.at_most(zero, remainder), graph.less(remainder, divisor)];
        if graph.as_number(divisor).is_none() {
            bounds.extend([graph.at_most(zero, quotient), graph.at_most(quotient, dividend)]);
        }
        graph.and(&bounds)
    });
    let (is_natural, is_upward) = (graph.natural(dividend, 0), graph.natural(divisor, -1));
    let bounds = graph.choose(is_natural, by_sign[0], by_sign[1]);
    graph.implies(is_upward, bounds)
}

impl Laws<'_> {
    fn state(&mut self, premises: &[Id], conclusion: Id) {
        let premise = self.graph.and(premises);
        self.found.push(self.graph.implies(premise, conclusion));
    }

    fn of_term(&mut self, term: Id, all: &[Id]) {
        let (form, graph) = (self.graph[term].clone(), &mut *self.graph);
        match (form.op, &form.parts[..]) {
            (Op::First, &[test, list]) => self.first(test, list),
            (Op::Nth, &[position, list]) => {
                let provided = graph.has_position(list, position);
                self.element(Element { list, value: term, provided });
            }
            (Op::Quotient, &[dividend, divisor]) => {
                self.found.push(of_division(graph, dividend, divisor, term))
            }
            (Op::Times, &[left, right]) => self.product(term, [left, right]),
            (Op::Total, &[each, list]) => {
                let zero = graph.number(0);
                let body = graph[each].parts[0];
                self.totals([(term, body), (zero, zero)], list);
                self.length(list);
            }
            (Op::Fold, &[step, start, list]) if form.sort == Sort::NUMBER => {
                self.fold(term, [step, start, list])
            }
            (Op::Library(Operation::Known(Known::DictGet)), &[key, map]) => self.entry(term, key, map, all),
            (Op::Library(Operation::Known(Known::Split)), &[_, separator]) => {
                let (nothing, has_parts) = (graph.text(""), graph.has_elements(term));
                let is_between_letters = graph.same(separator, nothing);
                self.found.push(graph.or(&[is_between_letters, has_parts]));
            }
            (Op::Library(Operation::Known(Known::StringLength)), &[text]) => {
                self.length_of_text(term, text, all)
            }
            _ => {}
        }
    }

    fn first(&mut self, test: Id, list: Id) {
        let provided = self.graph.holds(Op::Exists, &[test, list]);
        let value =
            self.graph.make(Op::First, &[test, list], self.graph.sorts.element(self.graph[list].sort));
        let passes = self.graph.holds(Op::Gives, &[test, value]);
        self.state(&[provided], passes);
        self.element(Element { list, value, provided });
    }

    fn element(&mut self, element @ Element { list, value, provided }: Element) {
        if !self.graph.spend(self.elements.len() / 4) || self.elements.contains(&element) {
            return;
        }
        self.elements.push(element);
        let (form, graph) = (self.graph[list].clone(), &mut *self.graph);
        let conclusion = match (form.op, &form.parts[..]) {
            (Op::Library(Operation::RANGE), &[start, end]) => {
                let bounds = [graph.at_most(start, value), graph.less(value, end)];
                graph.and(&bounds)
            }
            (Op::Library(Operation::Known(Known::DictKeys)), &[map]) => {
                let found = graph.lookup(value, map);
                graph.unwrap(found).0
            }
            (
                Op::Library(
                    Operation::Known(
                        Known::Take | Known::Drop | Known::Unique | Known::Reverse | Known::Sort,
                    )
                    | Operation::SORT_BY_KEYS,
                ),
                &[.., whole],
            ) => {
                self.element(Element { list: whole, ..element });
                // A List that is made by a loop is gone from the case, so what is known of its source must be asked.
                if !matches!(self.graph[whole].op, Op::FlatMap | Op::Append | Op::List | Op::If) {
                    return;
                }
                self.graph.over(Op::Exists, whole, |graph, own| graph.same(own, value))
            }
            _ => return,
        };
        self.state(&[provided], conclusion);
    }

    fn entry(&mut self, found: Id, key: Id, map: Id, all: &[Id]) {
        let (provided, value) = self.graph.unwrap(found);
        for &list in all.iter().filter(|&&list| self.graph[list].parts[..] == [map]).collect::<Vec<_>>() {
            let value = match self.graph[list].op {
                Op::Library(Operation::Known(Known::DictKeys)) => key,
                Op::Library(Operation::Known(Known::DictValues)) => value,
                Op::Library(Operation::Known(Known::DictEntries)) => self.graph.pair(key, value),
                _ => continue,
            };
            self.element(Element { list, value, provided });
        }
        self.graph.spend(all.len() / 4);
    }

    /// What an `any?` that is false, or a total, says of each element that is known.
    fn at_each_element(&mut self, over: Id) {
        let (each, list, sort) =
            (self.graph[over].parts[0], self.graph[over].parts[1], self.graph[over].sort);
        for Element { value, provided, .. } in self.elements.clone().into_iter().filter(|it| it.list == list)
        {
            let result = self.graph.make(Op::Gives, &[each, value], sort);
            if sort == Sort::BOOLEAN {
                self.state(&[provided, result], over);
                continue;
            }
            let is_ever_negative = self.graph.over(Op::Exists, list, |graph, _| {
                let zero = graph.number(0);
                graph.less(graph[each].parts[0], zero)
            });
            let is_less = self.graph.less(over, result);
            self.state(&[provided, is_less], is_ever_negative);
        }
    }

    /// Two loops over one List differ only if they do at some element.
    fn side_by_side(&mut self, one: Id, other: Id) {
        let [own, others] = [one, other].map(|id| self.graph[id].parts.clone());
        if own[1..] != others[1..] || self.graph[one].sort != self.graph[other].sort {
            return;
        }
        if self.graph[one].op == Op::Total {
            let bodies = [own[0], others[0]].map(|each| self.graph[each].parts[0]);
            return self.totals([(one, bodies[0]), (other, bodies[1])], own[1]);
        }
        let (is_fold, sort) = (self.graph[one].op == Op::Fold, self.graph[one].sort);
        let ever_differ = self.graph.over(Op::Exists, own[own.len() - 1], |graph, element| {
            let [own, other] = [own[0], others[0]].map(|each| {
                if !is_fold {
                    return graph[each].parts[0];
                }
                // What both have made before they part.
                let so_far = graph.make(Op::Witness, &[&own[..], &[others[0]]].concat(), sort);
                graph.make(Op::Gives, &[each, so_far, element], sort)
            });
            let agree = graph.same(own, other);
            graph.not(agree)
        });
        let agree = self.graph.same(one, other);
        self.found.push(self.graph.or(&[agree, ever_differ]));
    }

    /// One total is less than another only if one of its terms is. Each comes with the formula for a term.
    fn totals(&mut self, [one, other]: [(Id, Id); 2], list: Id) {
        for ((less, own), (more, others)) in [(one, other), (other, one)] {
            let is_less = self.graph.less(less, more);
            let is_ever_less = self.graph.over(Op::Exists, list, |graph, _| graph.less(own, others));
            self.state(&[is_less], is_ever_less);
        }
    }

    fn length(&mut self, list: Id) {
        let (form, graph) = (self.graph[list].clone(), &mut *self.graph);
        let least = |graph: &mut Graph, one, other| {
            let is_less = graph.less(one, other);
            graph.choose(is_less, one, other)
        };
        let positive_part = |graph: &mut Graph, number| {
            let (is_natural, zero) = (graph.natural(number, 0), graph.number(0));
            graph.choose(is_natural, number, zero)
        };
        let (comparison, bound) = match (form.op, &form.parts[..]) {
            (Op::Library(Operation::RANGE), &[start, end]) => {
                let gap = graph.difference(end, start);
                (Comparison::Equal, positive_part(graph, gap))
            }
            (Op::Library(Operation::Known(known @ (Known::Take | Known::Drop))), &[count, whole]) => {
                let (count, whole) = (positive_part(graph, count), graph.length(whole));
                let taken = least(graph, count, whole);
                (Comparison::Equal, if known == Known::Take { taken } else { graph.difference(whole, taken) })
            }
            (Op::Library(Operation::Known(Known::Unique)), &[whole]) => {
                let (has_elements, length) = (graph.has_elements(whole), graph.length(list));
                let keeps_some = graph.natural(length, -1);
                self.found.push(graph.implies(has_elements, keeps_some));
                (Comparison::LessOrEqual, graph.length(whole))
            }
            _ => return,
        };
        let length = graph.length(list);
        self.found.push(graph.compare(comparison, length, bound));
    }

    /// A fold ends on the other side of its start only if some step crosses it.
    fn fold(&mut self, fold: Id, [step, start, list]: [Id; 3]) {
        for (comparison, side) in [(Comparison::Less, Id::FALSE), (Comparison::Greater, Id::TRUE)] {
            let before = self.graph.make(Op::Witness, &[step, start, list, side], Sort::NUMBER);
            let crosses = self.graph.over(Op::Exists, list, |graph, element| {
                let after = graph.make(Op::Gives, &[step, before, element], Sort::NUMBER);
                graph.compare(comparison, after, start)
            });
            let [ends_beyond, was_beyond] =
                [fold, before].map(|it| self.graph.compare(comparison, it, start));
            let was_within = self.graph.not(was_beyond);
            let conclusion = self.graph.and(&[was_within, crosses]);
            self.state(&[ends_beyond], conclusion);
        }
    }

    fn product(&mut self, product: Id, factors: [Id; 2]) {
        let are_natural = factors.map(|factor| self.graph.natural(factor, 0));
        let is_natural = self.graph.natural(product, 0);
        self.state(&are_natural, is_natural);
        for (own, other) in [(0, 1), (1, 0)] {
            let (is_positive, is_no_less) =
                (self.graph.natural(factors[other], -1), self.graph.at_most(factors[own], product));
            self.state(&[are_natural[own], is_positive], is_no_less);
        }
    }

    fn length_of_text(&mut self, length: Id, text: Id, all: &[Id]) {
        let nothing = self.graph.text("");
        let (is_empty, is_zero, is_positive) = (
            self.graph.same(text, nothing),
            self.graph.holds(Op::Zero, &[length]),
            self.graph.natural(length, -1),
        );
        self.found.push(self.graph.choose(is_empty, is_zero, is_positive));
        for &test in all
            .iter()
            .filter(|&&id| matches!(self.graph[id].op, Op::Test(_)) && self.graph[id].parts[0] == text)
            .collect::<Vec<_>>()
        {
            let part = self.graph.known(Known::StringLength, &[self.graph[test].parts[1]], Sort::NUMBER);
            let fits = self.graph.at_most(part, length);
            self.state(&[test], fits);
        }
        self.graph.spend(all.len() / 4);
    }

    /// Two values of a datatype are equal if their variants and their fields are.
    fn variant_by_variant(&mut self, equality: Id, truth: bool, [left, right]: [Id; 2]) {
        let (op, sort) = (self.graph[equality].op.clone(), self.graph[left].sort);
        let variants = self.graph.sorts.variants(sort);
        let is_replaced = truth && op == Op::Same;
        if is_replaced
            || !matches!(self.graph.sorts[sort], Shape::Data(..))
            || !(1..=MOST_VARIANTS).contains(&variants.len())
        {
            return;
        }
        let each = variants.iter().map(|variant| {
            let mut tests = [left, right].map(|side| self.graph.is(variant.tag, side)).to_vec();
            for at in 0..variant.fields.len() {
                let fields = [left, right].map(|side| self.graph.field(variant.tag, at, side));
                tests.push(self.graph.holds(op.clone(), &fields));
            }
            self.graph.and(&tests)
        });
        let each: Vec<Id> = each.collect();
        let some = self.graph.or(&each);
        self.found.push(self.graph.same(equality, some));
    }
}
