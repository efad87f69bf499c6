//! The nodes of a Json. Its children share them, so a loop over those costs what the whole does, and not that for each.

use std::rc::Rc;

use super::Walker;
use crate::compiler::proofs::algebra::{Bound, Fact, Variable};
use crate::compiler::proofs::knowledge::{Attribute, Knowledge, Measure, Part, Summary, Value};
use crate::compiler::types::{Head, Type, VariantId};
use crate::runtime::library::Nodes;

/// The nodes of the element of a turn, as a size of their own.
pub(super) struct Share {
    pub variable: Variable,
    /// The most that one element has, and that all have together.
    most: Bound,
    all: Bound,
    /// The elements, with that size.
    pub elements: Rc<Summary>,
}

impl Share {
    /// A bound of one turn, as it holds of any.
    pub fn of_any(&self, each: &Bound, known: &Knowledge<'_>) -> Bound {
        known.sizes.substituted(each, &|it| (it == self.variable).then(|| self.most.clone()))
    }

    /// The sum of a bound over all turns.
    pub fn total(&self, each: &Bound, turns: &Bound, known: &Knowledge<'_>) -> Bound {
        let Some(polynomial) = each.polynomial() else { return each * turns };
        let (rest, per_node) = polynomial.divided_by(self.variable);
        let [rest, per_node] = [rest, per_node].map(|part| self.of_any(&Bound::At(part), known));
        &(&rest * turns) + &(&per_node * &self.all)
    }

    /// The same as [`Self::of_any`], for what a turn has made.
    pub fn outside(&self, summary: &Summary, known: &Knowledge<'_>) -> Rc<Summary> {
        summary.with_bounds(&mut |bound| self.of_any(bound, known))
    }
}

impl Walker<'_> {
    pub(super) fn holds_json(&self, ty: Type) -> bool {
        let types = &self.program.checked.types;
        self.known.seeks_bounds() && types.parts(ty).any(|(part, _)| types.head(part) == Some(Head::Json))
    }

    /// Whether facts about the nodes of a value of this type can be of use. Outside a recursion, those of a Json are
    /// bounded without any, and they would tie each question to all the others.
    pub(super) fn relates_nodes(&self, ty: Type) -> bool {
        let types = &self.program.checked.types;
        let is_built_in = |(part, _)| {
            types.head(part).is_some_and(|head| !matches!(head, Head::Data(data) if !data.is_built_in()))
        };
        self.known.types.may_hold_nodes(ty)
            && (self.innermost.is_some() || !self.known.seeks_bounds() || !types.parts(ty).all(is_built_in))
    }

    /// A recursion counts the children of a node in its own way.
    pub(super) fn share(&mut self, list: Value, element: Type) -> Option<Share> {
        let is_json = self.program.checked.types.head(element) == Some(Head::Json);
        if !is_json || !self.known.seeks_bounds() || self.innermost.is_some() {
            return None;
        }
        let summary = self.known.summarise(list);
        let elements = Some(self.known.part(&summary, Part::Element)).filter(|it| !it.is_empty())?;
        let (most, widest) = (self.known.nodes_in(&elements), self.known.longest(&elements));
        let variable = self.known.sizes.share(&most)?;
        let elements =
            (*elements).clone().bounded(Measure::Nodes, variable.into()).bounded(Measure::Widest, widest);
        Some(Share { variable, most, all: self.known.nodes_in(&summary), elements: Rc::new(elements) })
    }

    /// A bound on the nodes of what a routine makes of its arguments, if that holds Json.
    pub(super) fn json_nodes_kept(&mut self, nodes: Nodes, values: &[Value], result: Type) -> Option<Bound> {
        let from = match nodes {
            Nodes::Unknown => return None,
            Nodes::NoMore | Nodes::Fewer => &values[values.len() - 1..],
            Nodes::All => values,
        };
        self.holds_json(result)
            .then(|| from.iter().map(|&value| self.known.size(value, Measure::Nodes)).sum())
    }

    /// Notes that an Option holds the children of a Json, if that is an array or, as the case may be, an object.
    pub(super) fn open_json(
        &mut self,
        option: Value,
        (json, is_array): (Value, bool),
        ty: Type,
    ) -> Option<Value> {
        self.no_more_nodes(option, json, ty, 1)?;
        if self.innermost.is_none() && self.known.seeks_bounds() {
            return Some(option);
        }
        let ([mut is_none, is_some], kind) =
            (self.variant_test(option, VariantId::SOME), self.known.attribute(json, Attribute::Variant));
        if self.known.seeks_bounds() {
            // Where it is `None`, an empty collection serves as its value.
            let children = self.known.field(option, VariantId::SOME, 0)?;
            let [count, nodes] =
                [Attribute::LENGTH, Attribute::Nodes].map(|it| self.known.attribute(children, it));
            let whole = self.known.attribute(json, Attribute::Nodes);
            self.known.assume([count.at_most(&nodes), nodes.below(&whole)])?;
            is_none.push(nodes.at_most(&0.into()));
            self.opened.insert(option);
        }
        let is_of_its_kind = [is_some, kind.equals(&i128::from(is_array).into())].concat();
        self.known.assume([Fact::either(vec![is_none, is_of_its_kind])]).map(|()| option)
    }
}
