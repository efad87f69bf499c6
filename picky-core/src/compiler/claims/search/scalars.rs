//! Values with no parts: literals, and their neighbours.

use super::Stock;
use crate::compiler::claims::formula::{Graph, Id, Op, Operation, Shape, Sort};
use crate::runtime::extension::Extension;
use crate::runtime::library::{Generic, PrimitiveId, Sig};
use crate::runtime::values::scalar::NumberOp;

/// Some values of each extension type, the plainest first.
fn samples(extension: Extension) -> &'static [&'static str] {
    match extension {
        Extension::Decimal => &["0", "1", "0.01", "0.5", "-1", "2", "0.005", "10", "1000.25", "-0.01"],
        Extension::Regex => &["", "a", "^a+$", "^$"],
        Extension::Time => &["2000-01-01T00:00:00Z", "2026-03-02T12:00:00Z", "2028-02-29T23:59:59Z"],
        Extension::Duration => &["0s", "1s", "-1s", "1h", "-1h", "24h", "-24h", "1ns", "-1ns"],
        Extension::Zone => &["UTC", "America/New_York", "Asia/Kolkata"],
        Extension::Ip => &["0.0.0.0", "10.0.0.1", "127.0.0.1", "203.0.113.1", "::1", "2001:db8::1"],
        Extension::Cidr => &["0.0.0.0/0", "10.0.0.0/8", "10.0.0.0/24", "203.0.113.1/32", "::/0"],
        Extension::Version => &["0.0.0", "0.0.1", "1.0.0", "1.0.0-rc.1", "1.2.3", "999.0.0"],
    }
}

pub fn plainest(graph: &mut Graph, sort: Sort) -> Option<Id> {
    match graph.sorts[sort] {
        Shape::Boolean => Some(Id::FALSE),
        Shape::Number | Shape::Open(_) => Some(graph.make(Op::Number(0), &[], sort)),
        Shape::Float => Some(graph.float(0.0)),
        Shape::String => Some(graph.text("")),
        Shape::Extension(extension) => graph.parsed(extension, samples(extension)[0]),
        _ => None,
    }
}

/// What a constant is as a number, roughly.
fn amount(graph: &Graph, constant: Id) -> Option<f64> {
    match (&graph[constant].op, &graph.sorts[graph[constant].sort]) {
        (&Op::Number(number), _) => Some(number as f64),
        (&Op::Float(bits), _) => Some(f64::from_bits(bits)),
        (Op::Extended(stored), Shape::Extension(Extension::Decimal)) => {
            Extension::Decimal.bare(stored.packed()).parse().ok()
        }
        _ => None,
    }
}

impl Stock {
    /// A literal of this sort: most often one that is `near`, if there is one.
    pub fn literal(&mut self, graph: &Graph, sort: Sort, near: &[Id]) -> Option<Id> {
        let near: Vec<Id> = near.iter().copied().filter(|&id| graph[id].sort == sort).collect();
        let own = self.dice.pick(&near).filter(|_| !self.dice.one_in(5));
        own.or_else(|| self.dice.pick(self.literals.get(&sort)?))
    }

    pub fn scalar(&mut self, graph: &mut Graph, sort: Sort, near: &[Id]) -> Option<Id> {
        graph.spend(near.len() / 4);
        match graph.sorts[sort] {
            Shape::Boolean => Some(Id::of(self.dice.one_in(2))),
            Shape::Number => Some(self.number(graph, near)).map(|number| graph.number(number)),
            Shape::Float => Some(self.float(graph, near)).map(|float| graph.float(float)),
            Shape::String => Some(self.text(graph, near)).map(|text| graph.text(&text)),
            Shape::Extension(extension) => self.extended(graph, extension, near),
            // Any type will do, and a Number can be a key too.
            Shape::Open(_) => Some(graph.make(Op::Number(self.dice.below(3) as i128), &[], sort)),
            _ => None,
        }
    }

    fn any_amount(&mut self, graph: &Graph, near: &[Id]) -> Option<f64> {
        amount(graph, self.dice.pick(near)?)
    }

    fn number(&mut self, graph: &Graph, near: &[Id]) -> i64 {
        let literal = |stock: &mut Self| {
            let own = stock.literal(graph, Sort::NUMBER, near).and_then(|id| graph.as_number(id));
            own.map_or(0, |number| number as i64)
        };
        let (base, step) = (literal(self), self.dice.below(3) as i64 - 1);
        match self.dice.below(16) {
            0..5 => self.dice.below(6) as i64,
            5..9 => base.saturating_add(step),
            9 => base.saturating_neg().saturating_add(step),
            10 => base.saturating_mul(literal(self)).saturating_add(step),
            11 => self.any_amount(graph, near).map_or(-1, |amount| amount as i64).saturating_add(step),
            12..15 => self.dice.below(1 << (4 * (1 + base.unsigned_abs() % 3))) as i64,
            _ => self.dice.pick(&[i64::MIN, i64::MAX, -7, 1 << 32]).unwrap_or(0),
        }
    }

    fn float(&mut self, graph: &Graph, near: &[Id]) -> f64 {
        let literal = |stock: &mut Self| {
            stock.literal(graph, Sort::FLOAT, near).and_then(|id| amount(graph, id)).unwrap_or(1.0)
        };
        let (base, sign) = (literal(self), if self.dice.one_in(2) { 1.0 } else { -1.0 });
        match self.dice.below(16) {
            0..5 => base,
            5..7 => base + sign,
            7..9 => base + sign / 128.0,
            9 => (base + literal(self)) / 2.0,
            10 => {
                if sign > 0.0 {
                    base.next_up()
                } else {
                    base.next_down()
                }
            }
            11 => self.any_amount(graph, near).unwrap_or(base * 2.0),
            12..15 => self.dice.below(12) as f64 / 2.0 - 1.0,
            _ => self.dice.pick(&[f64::NAN, f64::INFINITY, -0.0, f64::MAX]).unwrap_or(0.0),
        }
    }

    fn sample(&mut self, graph: &mut Graph, extension: Extension) -> Option<Id> {
        graph.parsed(extension, self.dice.pick(samples(extension))?)
    }

    fn extended(&mut self, graph: &mut Graph, extension: Extension, near: &[Id]) -> Option<Id> {
        let sort = graph.sorts.of(Shape::Extension(extension));
        let own = self.literal(graph, sort, near).filter(|_| !self.dice.one_in(4));
        let base = own.or_else(|| self.sample(graph, extension))?;
        let moved = match extension {
            Extension::Ip => {
                let Op::Extended(stored) = graph[base].op.clone() else { return None };
                let mut packed = stored.packed();
                packed.words[1] = packed.words[1].wrapping_add(self.dice.below(3) as i64 - 1);
                // The end of a network may be an address that no run has.
                return graph.parsed(extension, &extension.bare(packed));
            }
            _ if self.dice.one_in(2) => base,
            Extension::Decimal | Extension::Duration => {
                let is_wanted = |sig: &Sig| matches!(*sig, Sig::Extension(own) if own == extension);
                let op = if self.dice.one_in(2) { NumberOp::Add } else { NumberOp::Subtract };
                let (primitive, step) = (
                    PrimitiveId::instance(Generic::Arithmetic(op), is_wanted)?,
                    self.sample(graph, extension)?,
                );
                graph.make(Op::Library(Operation::of(primitive)), &[base, step], sort)
            }
            Extension::Time => {
                let span = match self.dice.below(3) {
                    0 => graph
                        .parsed(Extension::Duration, &format!("{}h", self.dice.below(1_000) as i64 - 500))?,
                    _ => self.span(graph, near)?,
                };
                graph.make(Op::Library(Operation::of(PrimitiveId::own("time-add"))), &[base, span], sort)
            }
            _ => base,
        };
        Some(if graph.is_constant(moved) { moved } else { base })
    }

    /// A Duration, forward or back.
    fn span(&mut self, graph: &mut Graph, near: &[Id]) -> Option<Id> {
        let span = self.extended(graph, Extension::Duration, near)?;
        let Op::Extended(stored) = graph[span].op.clone() else { return None };
        let (mut packed, sign) = (stored.packed(), if self.dice.one_in(2) { 1 } else { -1 });
        packed.words = packed.words.map(|word| word.saturating_mul(sign));
        Some(graph.extended(Extension::Duration, packed))
    }
}
