//! Making an example small.

use super::Stock;
use super::shapes::object;
use crate::compiler::claims::formula::{Graph, Id, Op};
use crate::runtime::values::JsonKind;

/// The trials of one example.
const MOST_TRIALS: usize = 400;

/// Says whether some values are still an example.
type Test<'t> = &'t mut dyn FnMut(&mut Graph, Id) -> bool;

pub fn shrink(graph: &mut Graph, values: &mut [Id], is_example: &mut dyn FnMut(&mut Graph, &[Id]) -> bool) {
    let (mut stock, mut trials) = (Stock::default(), 0..MOST_TRIALS);
    loop {
        let before = values.to_vec();
        for at in 0..values.len() {
            stock.reduce(graph, values[at], &mut |graph, value| {
                let old = std::mem::replace(&mut values[at], value);
                graph.spend(if trials.next().is_some() { 0 } else { usize::MAX });
                let passes = !graph.is_exhausted() && graph.is_constant(value) && is_example(graph, values);
                values[at] = if passes { value } else { old };
                passes
            });
        }
        if before == values || graph.is_exhausted() {
            return;
        }
    }
}

impl Stock {
    /// The last value to pass the test, or else the one that it started with.
    fn reduce(&mut self, graph: &mut Graph, mut value: Id, test: Test<'_>) -> Id {
        let simplest = self.simplest(graph, graph[value].sort).unwrap_or(value);
        if graph.is_exhausted() || simplest == value || test(graph, simplest) {
            return if graph.is_exhausted() { value } else { simplest };
        }
        while let Some(less) = smaller(graph, value).into_iter().find(|&less| test(graph, less)) {
            value = less;
        }
        let form = graph[value].clone();
        let mut parts = form.parts.to_vec();
        let whole = |graph: &mut Graph, parts: &[Id]| match form.op {
            Op::Construct(tag) if tag == JsonKind::Object.tag() => object(graph, parts[0]),
            ref op => graph.make(op.clone(), parts, form.sort),
        };
        // Keys must stay in order.
        let (first, step) = match form.op {
            Op::Set => return value,
            Op::Map => (1, 2),
            Op::Construct(tag) if tag == JsonKind::Object.tag() => (0, 2),
            _ => (0, 1),
        };
        for at in (first..parts.len()).step_by(step) {
            parts[at] = self.reduce(graph, parts[at], &mut |graph, part| {
                let mut parts = parts.clone();
                parts[at] = part;
                let changed = whole(graph, &parts);
                test(graph, changed)
            });
        }
        if parts.is_empty() { value } else { whole(graph, &parts) }
    }
}

/// Stretches of some items to leave out, the longest first.
fn cuts(len: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    const MOST: usize = 40;
    let widths =
        std::iter::successors(Some(len.div_ceil(2)), |&width| (width > 1).then_some(width.div_ceil(2)));
    widths
        .flat_map(move |width| (0..len).step_by(width.max(1)).map(move |at| at..len.min(at + width)))
        .take(MOST)
}

fn smaller(graph: &mut Graph, value: Id) -> Vec<Id> {
    let form = graph[value].clone();
    match form.op {
        Op::Number(number) => {
            let rounder = (1..19).rev().map(|digits| number - number % 10_i128.pow(digits));
            let nearer = [1, 2, 4, 8, 16].into_iter().map(|shift| number - number / (1 << shift));
            let all =
                [number.signum()].into_iter().chain(nearer).chain(rounder).chain([number - number.signum()]);
            all.filter(|&less| less != number && less != 0)
                .map(|less| graph.make(Op::Number(less), &[], form.sort))
                .collect()
        }
        Op::Float(bits) => {
            let float = f64::from_bits(bits);
            let rounder = [1.0, 10.0, 100.0].into_iter().map(|scale| (float * scale).round() / scale);
            rounder
                .take_while(|rounded| rounded.is_finite() && *rounded != float)
                .map(|it| graph.float(it))
                .collect()
        }
        Op::Text(text) => {
            let letters: Vec<char> = text.chars().collect();
            let without = |cut: std::ops::Range<usize>| {
                letters[..cut.start].iter().chain(&letters[cut.end..]).collect::<String>()
            };
            cuts(letters.len()).map(|cut| graph.text(&without(cut))).collect()
        }
        Op::List | Op::Set | Op::Map => {
            let width = if form.op == Op::Map { 2 } else { 1 };
            let without = |cut: std::ops::Range<usize>| {
                [&form.parts[..width * cut.start], &form.parts[width * cut.end..]].concat()
            };
            cuts(form.parts.len() / width)
                .map(|cut| graph.make(form.op.clone(), &without(cut), form.sort))
                .collect()
        }
        _ => form.parts.iter().copied().filter(|&part| graph[part].sort == form.sort).collect(),
    }
}
