//! Constants, as the values of a run. The library's own routines compute with them.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Graph, Id, Op, Operation, Shape, Sort, Stored};
use crate::compiler::order::Arrange;
use crate::runtime::code::Code;
use crate::runtime::error::{Fault, Outcome};
use crate::runtime::extension::{Extension, Packed};
use crate::runtime::library::Routine;
use crate::runtime::values::{Heap, Kind, Limits, Meter, Value, VariantNames};

/// What one routine may take. That is enough to compile a pattern.
const LIMITS: Limits = Limits { steps: 2_000_000, memory: 32 << 20 };
/// The steps of a run that count as one step of work here.
const RUN_STEPS: usize = 32;

pub(super) fn scratch(variants: &[VariantNames]) -> Heap<'_> {
    Heap::new(&Code::EMPTY.constants, variants, Meter::new(LIMITS))
}

impl Stored {
    pub fn packed(&self) -> Packed<'_> {
        Packed { words: self.words, texts: [&self.texts[0], &self.texts[1]] }
    }
}

impl Graph {
    pub fn float(&mut self, float: f64) -> Id {
        self.make(Op::Float(if float.is_nan() { f64::NAN } else { float }.to_bits()), &[], Sort::FLOAT)
    }

    pub fn extended(&mut self, extension: Extension, packed: Packed<'_>) -> Id {
        self.spend(packed.text_len() / 16);
        let (stored, sort) = (
            Stored { words: packed.words, texts: packed.texts.map(Box::from) },
            self.sorts.of(Shape::Extension(extension)),
        );
        self.make(Op::Extended(Rc::new(stored)), &[], sort)
    }

    /// The value of an extension type that a text spells, if it spells one.
    pub fn parsed(&mut self, extension: Extension, text: &str) -> Option<Id> {
        let packed = (extension.known().parse)(text, &mut scratch(&[]).work()).ok()?;
        Some(self.extended(extension, packed))
    }

    /// That of two constants that have one.
    pub fn order(&self, left: Id, right: Id) -> Option<Ordering> {
        match (&self[left].op, &self[right].op, &self.sorts[self[left].sort]) {
            (Op::Number(left), Op::Number(right), _) => Some(left.cmp(right)),
            (Op::Text(left), Op::Text(right), _) => Some(left.cmp(right)),
            (&Op::Float(left), &Op::Float(right), _) => {
                let [left, right] = [left, right].map(f64::from_bits);
                Some(left.partial_cmp(&right).unwrap_or(left.is_nan().cmp(&right.is_nan())))
            }
            (Op::Extended(left), Op::Extended(right), Shape::Extension(extension)) => {
                Some((extension.known().order)(left.packed(), right.packed()))
            }
            _ => None,
        }
    }

    /// Sorts by constants of one sort, and keeps the order of those that are equal.
    pub fn arrange_constants<T>(&mut self, items: &mut [T], key: fn(&T) -> Id) {
        self.spend(2 * items.len());
        items.arrange_by(|left, right| self.order(key(left), key(right)).unwrap_or(Ordering::Equal));
    }

    /// The heap must not collect meanwhile.
    pub fn to_value(&self, constant: Id, heap: &mut Heap<'_>) -> Outcome<Value> {
        let form = &self[constant];
        heap.charge(RUN_STEPS / 4)?;
        let parts: Vec<Value> =
            form.parts.iter().map(|&part| self.to_value(part, heap)).collect::<Outcome<_>>()?;
        match (&form.op, &self.sorts[form.sort]) {
            (&Op::Truth(truth), _) => Ok(Value::boolean(truth)),
            (&Op::Number(number), _) => number.try_into().map(Value::number).map_err(|_| Fault::Interrupted),
            (&Op::Float(bits), _) => Ok(Value::float(f64::from_bits(bits))),
            (Op::Text(text), _) => heap.new_text(text),
            (Op::Extended(stored), &Shape::Extension(extension)) => heap.pack(extension, stored.packed()),
            (Op::Opaque, &Shape::Data(tag, _)) => Ok(Value::new(Kind::Opaque, tag, 0)),
            (&Op::Construct(tag), _) => Ok(heap.construct(tag, &parts)),
            (Op::List, _) => heap.prepend(parts.into_iter(), Value::EMPTY_LIST),
            (Op::Set, _) => {
                heap.new_map(parts.into_iter().map(|key| (key, Value::PRESENT)).collect()).map(Value::as_set)
            }
            (Op::Map, _) => heap.new_map(parts.chunks(2).map(|entry| (entry[0], entry[1])).collect()),
            _ => Err(Fault::Interrupted),
        }
    }

    /// A value as a constant, unless it holds a function or a stream.
    pub fn constant(&mut self, mut value: Value, sort: Sort, heap: &mut Heap<'_>) -> Option<Id> {
        let (op, parts): (Op, Vec<(Value, Sort)>) = match self.sorts[sort].clone() {
            Shape::Boolean => return Some(Id::of(value.as_boolean())),
            Shape::Number => return Some(self.number(value.as_number())),
            Shape::Float => return Some(self.float(value.as_float())),
            Shape::String => return Some(self.text(heap.text(value).ok()?)),
            Shape::Extension(extension) => return Some(self.extended(extension, heap.packed(value)?.1)),
            Shape::Code | Shape::Open(_) | Shape::Parameter(_) => return None,
            _ if !self.spend(value.len()) => return None,
            Shape::List(element) => {
                let elements = std::iter::from_fn(|| heap.next(&mut value).transpose());
                (Op::List, elements.map(|it| Some((it.ok()?, element))).collect::<Option<_>>()?)
            }
            Shape::Set(key) => {
                (Op::Set, heap.entries(value.as_map()).ok()?.into_iter().map(|it| (it.0, key)).collect())
            }
            Shape::Map(key, each) => (
                Op::Map,
                heap.entries(value).ok()?.into_iter().flat_map(|it| [(it.0, key), (it.1, each)]).collect(),
            ),
            _ if value.kind() == Kind::Opaque => (Op::Opaque, Vec::new()),
            Shape::Json | Shape::Data(..) => {
                let fields = self.sorts.fields(sort, value.tag()).into_iter().enumerate();
                let fields = fields.map(|(at, sort)| Some((heap.field(value, at).ok()?, sort)));
                (Op::Construct(value.tag()), fields.collect::<Option<_>>()?)
            }
        };
        let mut ids = Vec::with_capacity(parts.len());
        for (part, sort) in parts {
            let mut is_data = false;
            ids.push(self.nested(sort, |graph| {
                graph
                    .constant(part, sort, heap)
                    .inspect(|_| is_data = true)
                    .unwrap_or_else(|| graph.junk(sort))
            }));
            is_data.then_some(())?;
        }
        Some(self.make(op, &ids, sort))
    }

    /// Hands on what an operation gives for some constants, or `None` if it fails.
    fn run<T>(
        &mut self,
        operation: Operation,
        parts: &[Id],
        then: impl FnOnce(&mut Self, Option<Value>, &mut Heap<'_>) -> Option<T>,
    ) -> Option<T> {
        let can_run =
            !matches!(operation, Operation::Abstract(_) | Operation::Stream | Operation::Host { .. });
        (can_run && parts.iter().all(|&part| self.is_constant(part))).then_some(())?;
        let run = |graph: &mut Self, heap: &mut Heap<'_>| {
            heap.meter = Meter::new(LIMITS);
            heap.without_collecting(|heap| {
                let arguments: Outcome<Vec<Value>> =
                    parts.iter().map(|&part| graph.to_value(part, heap)).collect();
                let outcome = arguments.and_then(|arguments| apply(operation, &arguments, heap));
                graph.spend((LIMITS.steps as usize).saturating_sub(heap.steps_left()) / RUN_STEPS);
                heap.take_cause();
                match outcome {
                    Err(fault) if fault.is_limit() => None,
                    outcome => then(graph, outcome.ok(), heap),
                }
            })
        };
        if let Operation::Naming(_, table) = operation {
            let names = self.namings[table].clone();
            return run(self, &mut scratch(&names));
        }
        // It is kept for what it has compiled.
        let mut heap = std::mem::replace(&mut self.heap, scratch(&[]));
        let result = run(self, &mut heap);
        if heap.used() < LIMITS.memory / 2 {
            self.heap = heap;
        }
        result
    }

    pub(super) fn computed(&mut self, operation: Operation, parts: &[Id], sort: Sort) -> Option<Id> {
        self.run(operation, parts, |graph, value, heap| graph.constant(value?, sort, heap))
    }

    pub(super) fn outcome(&mut self, operation: Operation, parts: &[Id]) -> Option<bool> {
        self.run(operation, parts, |_, value, _| Some(value.is_some()))
    }

    pub(super) fn are_equal(&mut self, left: Id, right: Id) -> Option<bool> {
        let equal = Operation::helper(crate::runtime::library::Helper::Equal);
        self.run(equal, &[left, right], |_, value, _| value.map(Value::as_boolean))
    }
}

fn apply(operation: Operation, arguments: &[Value], heap: &mut Heap<'_>) -> Outcome<Value> {
    match (operation, arguments) {
        (Operation::Known(known), _) => Routine::Primitive(known.primitive()).run(heap, arguments),
        (Operation::Routine(routine) | Operation::Naming(routine, _), _) => routine.run(heap, arguments),
        (Operation::Number(op), [left, right]) => {
            op.apply(left.as_number(), right.as_number()).map(Value::number)
        }
        (Operation::Float(op), [left, right]) => {
            Ok(Value::float(op.apply(left.as_float(), right.as_float())))
        }
        (Operation::Unary(op), &[operand]) => op.apply(operand),
        _ => Err(Fault::Interrupted),
    }
}
