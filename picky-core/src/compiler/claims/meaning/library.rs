//! The primitives. One of which nothing is said here is some function of its arguments.

use super::{Meaning, Reader};
use crate::compiler::claims::formula::{Id, Known, Op, Operation, Shape, Sort};
use crate::runtime::library::{Form, Generic, Helper, Implementation, PrimitiveId, Routine};
use crate::runtime::values::JsonKind;
use crate::runtime::values::scalar::{Comparison, FloatOp, NumberOp, UnaryOp};

impl Reader<'_> {
    pub(super) fn fallible(&mut self, operation: Operation, arguments: &[Id], sort: Sort) -> Meaning {
        let value = self.graph.make(Op::Library(operation), arguments, sort);
        Meaning { value, returns: self.graph.holds(Op::Succeeds(operation), arguments) }
    }

    /// A routine that spells out its first argument, with the names that this version has for its variants and fields.
    pub(super) fn spelt(&mut self, routine: Routine, arguments: &[Id], sort: Sort) -> Id {
        let table =
            if self.graph.sorts.held_by(self.graph[arguments[0]].sort).names { self.naming } else { 0 };
        self.graph.make(Op::Library(Operation::Naming(routine, table)), arguments, sort)
    }

    /// `given` is the sort of what its first argument gives, if that is a function.
    pub(super) fn primitive(
        &mut self,
        id: PrimitiveId,
        arguments: &[Id],
        [given, sort]: [Sort; 2],
    ) -> Meaning {
        let graph = &mut *self.graph;
        let is_on_stream = arguments.first().map_or(sort, |&first| graph[first].sort) == Sort::CODE;
        let value = match (id.get().implementation, arguments) {
            (Implementation::Arithmetic(op, float_op), _) => {
                return self.arithmetic((op, float_op), arguments, sort);
            }
            (Implementation::Clamp, &[low, high, amount]) => {
                let capped = self.binary((NumberOp::Min, FloatOp::Min), high, amount).value;
                return self.binary((NumberOp::Max, FloatOp::Max), low, capped);
            }
            (Implementation::Generic(generic), _) => return self.generic(generic, arguments, sort),
            (Implementation::Number(op), &[left, right]) => return self.on_numbers(op, left, right),
            (Implementation::Step(op, step), &[number]) => {
                let step = graph.number(step);
                return self.on_numbers(op, number, step);
            }
            (Implementation::Unary(op, float_op), &[operand]) => match (op, sort) {
                (UnaryOp::Abs, Sort::NUMBER) => return self.absolute(operand),
                (_, Sort::FLOAT) => graph.make(Op::Library(Operation::Unary(float_op)), arguments, sort),
                (UnaryOp::Abs, _) => return self.generic(Generic::Abs, arguments, sort),
                _ => return self.fallible(Operation::Unary(op), arguments, sort),
            },
            (
                Implementation::Masked(
                    mask @ (-1 | 1),
                    comparison @ (Comparison::Equal | Comparison::NotEqual),
                ),
                &[number],
            ) => {
                let [zero, two] = [0, 2].map(|number| graph.number(number));
                let masked =
                    if mask == 1 { self.on_numbers(NumberOp::Remainder, number, two).value } else { number };
                self.graph.compare(comparison, masked, zero)
            }
            (Implementation::Compare(comparison), &[left, right]) => graph.compare(comparison, left, right),
            (Implementation::Not, &[operand]) => graph.not(operand),
            (Implementation::TextTest(test), _) => graph.holds(Op::Test(test), arguments),
            (Implementation::Traversal(traversal), _) => {
                return self.traversal((id, traversal), arguments, [given, sort]);
            }
            (Implementation::OptionMap { wraps }, &[function, option]) => {
                return self.inside_option(option, sort, |reader, value| {
                    let result = reader.applied(function, &[value], given);
                    Meaning {
                        value: if wraps { reader.graph.some(result.value) } else { result.value },
                        ..result
                    }
                });
            }
            (Implementation::OrElse, &[default, option]) => {
                let (is_some, value) = graph.unwrap(option);
                graph.choose(is_some, value, default)
            }
            (Implementation::Value(_) | Implementation::IsEmpty, _) if is_on_stream => {
                graph.make(Op::Library(Operation::Abstract(id)), arguments, sort)
            }
            (Implementation::Value(_) | Implementation::Form(Form::List), _) => {
                graph.make(Op::List, arguments, sort)
            }
            (Implementation::Form(Form::Set), _) => {
                let keys = graph.list(arguments, graph.sorts.element(sort));
                graph.known(Known::ListToSet, &[keys], sort)
            }
            (Implementation::Form(Form::Dict), _) => {
                graph.dict(&arguments.chunks(2).map(|entry| (entry[0], entry[1])).collect::<Vec<_>>(), sort)
            }
            (Implementation::Form(Form::Format), _) => self.format(arguments),
            (Implementation::Cons, &[first, rest]) => {
                let first = graph.make(Op::List, &[first], sort);
                graph.make(Op::Append, &[first, rest], sort)
            }
            (Implementation::First, &[list]) => {
                return Meaning { value: graph.element(list, 0), returns: graph.has_elements(list) };
            }
            (Implementation::Rest, &[list]) => {
                let one = graph.number(1);
                return Meaning {
                    value: graph.known(Known::Drop, &[one, list], sort),
                    returns: graph.has_elements(list),
                };
            }
            (Implementation::IsEmpty, &[list]) => graph.has_length(list, 0),
            (Implementation::Length, &[whole]) => {
                let list = if matches!(graph.sorts[graph[whole].sort], Shape::List(_)) {
                    whole
                } else {
                    graph.keys(whole)
                };
                graph.length(list)
            }
            (Implementation::Range, _) => graph.make(Op::Library(Operation::RANGE), arguments, sort),
            (Implementation::Member(_), &[wanted, list]) => graph.member(wanted, list),
            _ => return self.routine(id, arguments, sort),
        };
        Meaning::sure(value)
    }

    fn format(&mut self, pieces: &[Id]) -> Id {
        let shown = pieces.iter().map(|&piece| match self.graph[piece].sort {
            Sort::STRING => piece,
            _ => self.spelt(Routine::Helper(Helper::Show), &[piece], Sort::STRING),
        });
        let shown: Vec<Id> = shown.collect();
        self.graph.concatenate(&shown)
    }

    fn routine(&mut self, id: PrimitiveId, arguments: &[Id], sort: Sort) -> Meaning {
        let (operation, graph) = (Operation::of(id), &mut *self.graph);
        let known = match operation {
            Operation::Known(Known::Error) => return Meaning { value: graph.junk(sort), returns: Id::FALSE },
            _ if id.get().failure.is_some() => return self.fallible(operation, arguments, sort),
            Operation::Known(known) => known,
            Operation::Routine(_) => {
                return Meaning::sure(graph.make(Op::Library(operation), arguments, sort));
            }
            _ => return self.fallible(operation, arguments, sort),
        };
        Meaning::sure(match (known, arguments) {
            (Known::StringAppend, _) => graph.concatenate(arguments),
            (Known::Append, _) => graph.make(Op::Append, arguments, sort),
            (Known::Nth, &[position, list]) => {
                let (is_there, element) = (graph.has_position(list, position), graph.nth(position, list));
                graph.some_if(is_there, element)
            }
            (Known::DictHas, &[key, map]) => {
                let found = graph.lookup(key, map);
                graph.unwrap(found).0
            }
            (Known::SetHas, &[key, set]) => graph.set_has(key, set),
            (Known::Overlaps, &[left, right]) if graph.is_constant(right) => self.has_key(right, left, true),
            (Known::Overlaps, &[left, right]) => self.has_key(left, right, true),
            (Known::Subset, &[inner, outer]) => {
                let has_other = self.has_key(inner, outer, false);
                self.graph.not(has_other)
            }
            _ => self
                .on_json(known, arguments, sort)
                .unwrap_or_else(|| self.graph.known(known, arguments, sort)),
        })
    }

    /// Whether a Set has a key that is in another, or one that is not.
    fn has_key(&mut self, set: Id, other: Id, is_in_other: bool) -> Id {
        let keys = self.graph.keys(set);
        self.graph.over(Op::Exists, keys, |graph, key| {
            let other = graph.lift(other, 1);
            let has = graph.set_has(key, other);
            if is_in_other { has } else { graph.not(has) }
        })
    }

    /// A Json is a datatype, with a variant for each kind of node.
    fn on_json(&mut self, known: Known, arguments: &[Id], sort: Sort) -> Option<Id> {
        let (&json, graph) = (arguments.last()?, &mut *self.graph);
        let kind = match (known, graph[json].sort) {
            (Known::ToJson, Sort::BOOLEAN) | (Known::JsonBoolean, _) => JsonKind::Boolean,
            (Known::ToJson, Sort::NUMBER) | (Known::JsonNumber | Known::JsonFloat, _) => JsonKind::Integer,
            (Known::ToJson, Sort::STRING) | (Known::JsonString, _) => JsonKind::Text,
            (Known::ToJson, _) => {
                return Some(self.spelt(Routine::Primitive(known.primitive()), arguments, sort));
            }
            (Known::JsonNull, _) => return Some(graph.is(JsonKind::Null.tag(), json)),
            (Known::JsonList, _) => JsonKind::Array,
            (Known::JsonDict | Known::JsonGet, _) => JsonKind::Object,
            _ => return None,
        };
        if known == Known::ToJson {
            return Some(graph.make(Op::Construct(kind.tag()), arguments, sort));
        }
        let (is_it, content) = (graph.is(kind.tag(), json), graph.field(kind.tag(), 0, json));
        Some(match known {
            Known::JsonGet => {
                let found = graph.lookup(arguments[0], content);
                let (is_there, value) = graph.unwrap(found);
                let is_there = graph.and(&[is_it, is_there]);
                graph.some_if(is_there, value)
            }
            Known::JsonFloat => {
                let whole =
                    graph.make(Op::Library(Operation::Unary(UnaryOp::ToFloat)), &[content], Sort::FLOAT);
                let (is_float, float) =
                    (graph.is(JsonKind::Float.tag(), json), graph.field(JsonKind::Float.tag(), 0, json));
                let (is_plain, plain) = (graph.or(&[is_it, is_float]), graph.choose(is_it, whole, float));
                let (is_numeral, read) =
                    (graph.is(JsonKind::Numeral.tag(), json), graph.known(known, arguments, sort));
                let plain = graph.some_if(is_plain, plain);
                graph.choose(is_numeral, read, plain)
            }
            _ => graph.some_if(is_it, content),
        })
    }
}
