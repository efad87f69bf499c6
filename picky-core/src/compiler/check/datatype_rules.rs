//! What a datatype must satisfy: it has a finite value, and it cannot loop without a recursive function.

use foldhash::HashMap;

use super::Checker;
use crate::compiler::bounds::Bound;
use crate::compiler::diagnostic::Mistake;
use crate::compiler::graph;
use crate::compiler::parse::syntax;
use crate::compiler::types::{DataId, Head, Node, Type, Types, Usage};

/// One place in a field's type.
#[derive(Clone, Copy)]
struct Occurrence {
    ty: Type,
    usage: Usage,
}

impl Checker<'_> {
    pub(super) fn check_datatype_rules(&mut self, declared: &[DataId], declarations: &[syntax::Datatype]) {
        let Some(first) = declared.first() else { return };
        let local = |head| match head {
            Some(Head::Data(data)) if data >= *first => Some((data.0 - first.0) as usize),
            _ => None,
        };
        let edges = declared.iter().map(|&data| {
            occurrences(&self.types, data)
                .iter()
                .filter_map(|place| local(self.types.head(place.ty)))
                .collect()
        });
        let edges: Vec<Vec<usize>> = edges.collect();
        for component in graph::components(&edges) {
            let group: Vec<DataId> = component.iter().map(|&at| declared[at]).collect();
            let span = self.types[group[0]].name.span;
            let uninhabited =
                summarise(&mut self.types, &group).and_then(|()| first_uninhabited(&mut self.types, &group));
            if let Some(Some(data)) = self.within_bounds(span, uninhabited) {
                let name = self.types[data].name;
                self.report(name.span, Mistake::UninhabitedType { name: self.spell(name.symbol) });
            }
        }

        // As with definitions, a cycle through a `rec` datatype is left out.
        let is_checked = |at: &usize| self.is_total || !declarations[*at].is_rec;
        let edges: Vec<Vec<usize>> =
            edges.iter().map(|targets| targets.iter().copied().filter(is_checked).collect()).collect();
        for component in
            graph::components(&edges).into_iter().filter(|members| graph::is_cyclic(members, &edges))
        {
            let is_negative = |place: &Occurrence| {
                place.usage.is_left_of_arrow
                    && local(self.types.head(place.ty)).is_some_and(|at| component.binary_search(&at).is_ok())
            };
            if let Some(&holder) =
                component.iter().find(|&&at| occurrences(&self.types, declared[at]).iter().any(is_negative))
            {
                let (first, holder) = (&declarations[component[0]], declarations[holder].name.span);
                let name = self.spell(first.name.symbol);
                self.report(first.name.span, Mistake::NegativeType { name, holder, is_total: self.is_total });
            }
        }
    }
}

/// Every part of every field of a datatype, with what is known so far of how it is used.
fn occurrences(types: &Types, data: DataId) -> Vec<Occurrence> {
    let fields = types[data].variants.iter().flat_map(|variant| &variant.fields);
    let held = Usage::HELD;
    let mut found: Vec<Occurrence> = fields.map(|field| Occurrence { ty: field.ty, usage: held }).collect();
    let mut next = 0;
    while let Some(&Occurrence { ty, usage }) = found.get(next) {
        let arguments = types.arguments(ty);
        found.extend(arguments.iter().enumerate().map(|(at, &argument)| {
            let inner = match types.head(ty) {
                Some(Head::Function) => Usage { is_left_of_arrow: at + 1 < arguments.len(), ..held },
                Some(Head::Data(other)) => types[other].usage[at],
                _ => held,
            };
            let is_left_of_arrow = usage.is_left_of_arrow || inner.is_left_of_arrow;
            let is_key = types.head(ty).is_some_and(|head| types.is_key(head, at));
            Occurrence {
                ty: argument,
                usage: Usage { is_held: usage.is_held && inner.is_held, is_left_of_arrow, is_key },
            }
        }));
        next += 1;
    }
    found
}

/// Finds what each datatype of a group holds and what it does with its parameters, as a least fixed point.
fn summarise(types: &mut Types, group: &[DataId]) -> Result<(), Bound> {
    loop {
        let mut is_changed = false;
        for &data in group {
            let places = occurrences(types, data);
            types.spend(places.len() * (1 + types[data].parameters.len() / 8))?;
            let before = (types[data].holds_code, types[data].holds_opaque, types[data].usage.clone());
            for Occurrence { ty, usage } in places {
                let is_code = match types.head(ty) {
                    Some(Head::Data(other)) => types[other].holds_code,
                    head => matches!(head, Some(Head::Function | Head::Stream)),
                };
                types[data].holds_code |= is_code && usage.is_held;
                let is_opaque =
                    matches!(types.head(ty), Some(Head::Data(other)) if types[other].holds_opaque);
                types[data].holds_opaque |= is_opaque && usage.is_held;
                if let Some(at) = types[data].parameters.iter().position(|&(_, parameter)| parameter == ty) {
                    types[data].usage[at].is_held |= usage.is_held;
                    types[data].usage[at].is_left_of_arrow |= usage.is_left_of_arrow;
                    types[data].usage[at].is_key |= usage.is_key;
                }
            }
            is_changed |= (before.0, before.1) != (types[data].holds_code, types[data].holds_opaque)
                || before.2 != types[data].usage;
        }
        if !is_changed {
            return Ok(());
        }
    }
}

/// A datatype, and whether each of its arguments has a value.
type Question = (DataId, Vec<bool>);

/// The least fixed point of "has a finite value", over the questions that come up.
struct Inhabitation {
    group: Vec<DataId>,
    answers: HashMap<Question, bool>,
    questions: Vec<Question>,
    work: usize,
}

fn first_uninhabited(types: &mut Types, group: &[DataId]) -> Result<Option<DataId>, Bound> {
    let questions: Vec<Question> =
        group.iter().map(|&data| (data, vec![true; types[data].parameters.len()])).collect();
    let answers = questions.iter().map(|question| (question.clone(), false)).collect();
    let mut solver = Inhabitation { group: group.to_vec(), answers, questions, work: 0 };
    let mut is_changed = true;
    while std::mem::take(&mut is_changed) {
        let asked = solver.questions.len();
        for at in (0..asked).rev() {
            let question = solver.questions[at].clone();
            types.spend(8 + question.1.len() / 8 + std::mem::take(&mut solver.work))?;
            if solver.questions.len() > group.len() + Inhabitation::MOST_QUESTIONS {
                return Err(Bound::CheckerWork);
            }
            if !solver.answers[&question] && solver.has_value(types, &question) {
                is_changed = true;
                solver.answers.insert(question, true);
            }
        }
        is_changed |= solver.questions.len() > asked;
        types.spend(std::mem::take(&mut solver.work))?;
    }
    Ok(solver.questions[..group.len()]
        .iter()
        .find(|question| !solver.answers[*question])
        .map(|question| question.0))
}

impl Inhabitation {
    /// Each is kept, and `n` parameters can raise 2ⁿ of them.
    const MOST_QUESTIONS: usize = 1_000_000;

    fn has_value(&mut self, types: &Types, question: &Question) -> bool {
        let mut variants = types[question.0].variants.iter();
        variants
            .any(|variant| variant.fields.iter().all(|field| self.type_has_value(types, field.ty, question)))
    }

    fn type_has_value(&mut self, types: &Types, ty: Type, within: &Question) -> bool {
        self.work += 1 + within.1.len() / 8;
        match types.node(ty) {
            Node::Generic(_) => types[within.0]
                .parameters
                .iter()
                .zip(&within.1)
                .all(|(&(_, parameter), &has)| parameter != ty || has),
            Node::Apply(Head::Data(data), _) => {
                let arguments =
                    types.arguments(ty).iter().map(|&argument| self.type_has_value(types, argument, within));
                let question: Question = (data, arguments.collect());
                // A datatype of an earlier group has a value, or has been reported.
                if self.group.binary_search(&data).is_err() && !question.1.contains(&false) {
                    return true;
                }
                *self.answers.entry(question).or_insert_with_key(|question| {
                    self.questions.push(question.clone());
                    false
                })
            }
            _ => true,
        }
    }
}
