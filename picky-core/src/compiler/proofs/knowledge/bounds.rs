//! From one value to a [`Summary`], and from a linear expression to a polynomial.

use std::rc::Rc;

use super::{Attribute, Extent, Knowledge, Measure, Node, Part, Source, Summary, Value};
use crate::compiler::diagnostic::Unbounded;
use crate::compiler::proofs::algebra::{Bound, Fact, Linear, Path, Range};

/// A constant this large is a limit of the type, and no bound worth having.
const HUGE: i128 = 1 << 60;

impl Knowledge<'_> {
    /// A bound on an expression, where the analysis now stands.
    pub fn above(&self, linear: &Linear) -> Bound {
        self.above_given(linear, self.facts.maximum(linear, self.path))
    }

    fn above_given(&self, linear: &Linear, greatest: i128) -> Bound {
        let numeric = if greatest < HUGE {
            Bound::constant(rounded_up(greatest))
        } else {
            Bound::Not(Unbounded::Number)
        };
        let mut symbolic = self.term_by_term(linear);
        if symbolic.polynomial().is_none() {
            // A test may have put it below something that has a bound.
            let facts = self.facts.related(self.facts.support(linear), self.path).into_iter();
            let slack =
                facts.filter_map(|fact| if let Fact::Natural(slack) = fact { Some(slack) } else { None });
            symbolic = slack.map(|slack| self.term_by_term(&(linear + slack))).fold(symbolic, Bound::better);
        }
        // A large constant is more likely a limit of the type, divided, than a limit of the program's.
        if greatest > 1 << 16 && symbolic.polynomial().is_some_and(|it| it.as_constant().is_none()) {
            return symbolic;
        }
        symbolic.better(numeric)
    }

    fn term_by_term(&self, linear: &Linear) -> Bound {
        let (mut sum, mut constant) = (Bound::default(), linear.constant);
        for &(atom, times) in &linear.terms {
            let range = self.facts.plain_range(&atom.into());
            let end = if times > 0 { range.high } else { -range.low };
            let own = self.atoms[atom.0]
                .bounds
                .as_deref()
                .map(|(above, below)| if times > 0 { above } else { below });
            match own.filter(|own| end > 0 && (own.polynomial().is_some() || end >= HUGE)) {
                Some(own) => sum = &sum + &own.scaled(rounded_up(times.abs())),
                None if end < HUGE => constant = constant.saturating_add(end.max(-HUGE) * times.abs()),
                None => return Bound::Not(Unbounded::Number),
            }
        }
        &sum + &Bound::constant(rounded_up(constant))
    }

    pub fn extent_of(&self, linear: &Linear) -> Extent {
        self.extent_between(linear, linear)
    }

    /// That of whatever lies between two expressions.
    pub fn extent_between(&self, low: &Linear, high: &Linear) -> Extent {
        let [greatest, negated] = [high, &-low].map(|end| self.facts.maximum(end, self.path));
        Extent {
            range: Range::new(-negated, greatest)
                .meet(self.facts.plain_range(low).hull(self.facts.plain_range(high))),
            above: self.above_given(high, greatest),
            below: self.above_given(&-low, negated),
        }
    }

    /// A bound on the length of a collection, or the bytes of a String.
    pub fn size(&mut self, value: Value, measure: Measure) -> Bound {
        let summary = self.summarise(value);
        self.extent(&summary, measure).map(|extent| extent.above).unwrap_or_default()
    }

    /// What `describe` gives, which a proof of termination has no use for.
    pub fn described(&mut self, describe: impl FnOnce(&mut Self) -> Rc<Summary>) -> Rc<Summary> {
        if self.seeks_bounds() { describe(self) } else { self.unknown.clone() }
    }

    /// What is known of the elements of a collection.
    pub fn elements(&mut self, collection: Value) -> Rc<Summary> {
        self.described(|known| {
            let whole = known.summarise(collection);
            known.part(&whole, Part::Element)
        })
    }

    /// Notes what the elements of a List are if all have passed a test, and gives the fact that they have.
    pub fn all_pass(&mut self, list: Value, passing: &Summary) -> Fact {
        let before = self.elements(list);
        let elements = self.narrowed(&before, passing);
        let passed = self.atom(Range::new(0, 1), Source::Unknown, None);
        self.tested.entry(list).or_default().push((passed, elements));
        Linear::from(1).at_most(&passed.into())
    }

    /// Takes in the ranges and the variants of a subset. An end that a size bounds stays, as a constant may be far above that.
    fn narrowed(&self, all: &Rc<Summary>, some: &Summary) -> Rc<Summary> {
        if some.is_empty() {
            return Rc::default();
        }
        self.spend(1 + all.width() / 8);
        let mut narrowed =
            Summary { variants: some.variants.clone().or(all.variants.clone()), ..(**all).clone() };
        for measure in [Measure::Number, Measure::Length, Measure::Text] {
            let Some((new, mut extent)) = some.extents.get(&measure).zip(self.extent(all, measure)) else {
                continue;
            };
            let is_free = |bound: &Bound| bound.polynomial().is_none_or(|it| it.as_constant().is_some());
            let low = if is_free(&extent.below) { new.range.low } else { extent.range.low };
            let high = if is_free(&extent.above) { new.range.high } else { extent.range.high };
            extent.range = extent.range.meet(Range { low, high });
            narrowed.extents.insert(measure, extent);
        }
        for (&part, own) in some.parts.iter().filter(|(part, _)| matches!(part, Part::Field(..))) {
            narrowed.parts.insert(part, self.narrowed(&self.part(all, part), own));
        }
        Rc::new(narrowed)
    }

    /// What is known of a value where the analysis now stands.
    pub fn summarise(&mut self, value: Value) -> Rc<Summary> {
        self.summarise_to(value, 0)
    }

    /// The same, with what tests have shown of the fields too, down to `depth`.
    fn summarise_to(&mut self, value: Value, depth: usize) -> Rc<Summary> {
        if !self.seeks_bounds() {
            return self.unknown.clone();
        }
        if let Node::Number(linear) = self.node(value) {
            return Rc::new(Summary::number(self.extent_of(linear)));
        }
        if let Node::Built(_, fields) = self.node(value) {
            self.spend(fields.len() / 8);
        }
        let born = match self.node(value).clone() {
            // Tests since it was built may have shown more of its fields.
            Node::Built(_, fields) if fields.iter().all(|&it| !matches!(self.node(it), Node::Built(..))) => {
                self.describe(value)
            }
            _ => self.summary_at_birth(value),
        };
        self.spend(born.width() / 8);
        let mut summary = (*born).clone();
        for measure in [Measure::Number, Measure::Length, Measure::Text] {
            let Some(linear) = self.known(value, Attribute::Measure(measure)) else { continue };
            let mut extent = self.extent_of(linear);
            if measure == Measure::Text {
                let bytes = self.extent(&born, measure).map(|it| it.above).unwrap_or_default();
                extent.above = bytes.better(extent.above.scaled(4.0));
            }
            if measure == Measure::Number {
                let number = Summary::number(extent);
                return Rc::new(match born.extents.get(&Measure::Whole) {
                    Some(whole) => number.bounded(Measure::Whole, whole.above.clone()),
                    None => number,
                });
            }
            extent.range = extent.range.meet(Range::LENGTH);
            summary.extents.insert(measure, extent);
        }
        let mut tests = self.tested.get(&value).into_iter().flatten().rev().take(Self::MOST_TESTS);
        if let Some((_, elements)) =
            tests.find(|(passed, _)| self.proves_at_most(&1.into(), &(*passed).into()))
        {
            summary.parts.insert(Part::Element, elements.clone());
        }
        if depth > 0 {
            self.add_tested_parts(value, depth, &mut summary);
        }
        Rc::new(summary)
    }

    fn add_tested_parts(&mut self, value: Value, depth: usize, summary: &mut Summary) {
        let variant = self.known(value, Attribute::Variant).cloned();
        let range = variant.as_ref().map(|variant| self.facts.range(variant, self.path));
        if let Some(range) = range.filter(|range| range.high < range.low + 64) {
            summary.variants = Some((range.low as usize..=range.high as usize).collect());
        }
        let fields = self.fields.range((value, Part::Field(0, 0))..).take_while(|it| it.0.0 == value);
        for (part, field) in fields.map(|(&(_, part), &field)| (part, field)).collect::<Vec<_>>() {
            // A field of a choice says that its branch was taken, which is so only if the value has that variant.
            if let (Node::Among(_), Part::Field(index, _)) = (self.node(value), part) {
                // Only a value of that variant has the field.
                let has_it = variant.iter().flat_map(|variant| variant.equals(&(index as i128).into()));
                let own = self.along(self.path, |known| {
                    known.assume(has_it);
                    known.summarise_to(field, depth - 1)
                });
                summary.parts.insert(part, own);
            }
        }
    }

    /// The summary of a value that leaves a turn of a loop, whose first value was `start`.
    pub fn outlasting(&mut self, value: Value, depth: usize, start: Value) -> Rc<Summary> {
        let summary = self.summarise_to(value, depth);
        self.without_functions_since(start, &summary)
    }

    /// A closure that a turn has made holds that turn's values, which a summary of all turns cannot speak of.
    fn without_functions_since(&self, start: Value, summary: &Rc<Summary>) -> Rc<Summary> {
        self.spend(1);
        if summary.functions.last().is_some_and(|&last| last >= start) {
            return self.unknown.clone();
        }
        let parts = summary.parts.iter().map(|(&part, it)| (part, self.without_functions_since(start, it)));
        if summary.parts.is_empty() {
            summary.clone()
        } else {
            Rc::new(Summary { parts: parts.collect(), ..(**summary).clone() })
        }
    }

    /// What is known of a value wherever it exists.
    pub(super) fn summary_at_birth(&mut self, value: Value) -> Rc<Summary> {
        if let Some(known) = self.summaries.get(&value) {
            return known.clone();
        }
        let path = std::mem::take(&mut self.path);
        let summary = self.describe(value);
        self.path = path;
        self.summaries.insert(value, summary.clone());
        summary
    }

    fn describe(&mut self, value: Value) -> Rc<Summary> {
        match self.node(value).clone() {
            Node::Among(summary) => summary,
            Node::Number(_) => self.summarise(value),
            Node::Boolean(_) => self.scalar.clone(),
            Node::Function(_) => Rc::new(Summary { functions: [value].into(), ..Summary::default() }),
            Node::Built(variant, fields) => {
                let parts = fields
                    .iter()
                    .enumerate()
                    .map(|(at, &it)| (Part::Field(variant.index, at), self.summarise(it)));
                let summary = Summary {
                    parts: parts.collect(),
                    variants: Some([variant.index].into()),
                    ..Summary::default()
                };
                if self.types.is_recursive(variant.data) {
                    return Rc::new(Summary::anything(self.bulk(&summary, 1.0)));
                }
                self.trimmed(summary)
            }
            Node::Choice(_, branches) => branches.iter().fold(Rc::default(), |so_far, &(path, branch)| {
                let summary = self.along(path, |knowledge| knowledge.summarise(branch));
                self.join(&so_far, &summary)
            }),
        }
    }

    /// Does some work as if the analysis stood at the end of a path, and then stands where it did.
    pub fn along<T>(&mut self, path: Path, work: impl FnOnce(&mut Self) -> T) -> T {
        let here = std::mem::replace(&mut self.path, path);
        let result = work(self);
        self.path = here;
        result
    }
}

fn rounded_up(number: i128) -> f64 {
    let float = number as f64;
    if (float as i128) < number { float.next_up() } else { float }
}
