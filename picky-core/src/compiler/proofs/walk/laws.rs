//! How long a List a recursive function returns, in terms of its arguments.
//!
//! Summaries would let each round of a sort double the length. So a few laws are guessed, such as "no longer than
//! its arguments together", and each is tried by induction: it is taken to hold of the calls, and shown of the body.

use super::{Reading, Walker};
use crate::compiler::check::core::{LocalId, TermKind};
use crate::compiler::proofs::algebra::{Linear, Range};
use crate::compiler::proofs::knowledge::{Attribute, Binder, Value};
use crate::compiler::types::Head;
use crate::runtime::code::GlobalId;

/// The result is no longer than the sum of these attributes of the arguments, and a constant.
#[derive(Clone)]
pub(super) struct Law(Vec<(usize, Attribute)>, i128);

impl Walker<'_> {
    /// The result of a call, with what a law says of it.
    pub(super) fn obey_law(
        &mut self,
        name: Option<Binder>,
        arguments: &[Value],
        result: Value,
    ) -> Option<Value> {
        let Some(Binder::Global(global)) = name.filter(|_| self.reading.follows_helpers) else {
            return Some(result);
        };
        let Some(most) = self.law(global).and_then(|law| self.most(&law, arguments)) else {
            return Some(result);
        };
        let length = Linear::from(self.known.atom(Range::NATURAL, self.known.source(result), None));
        self.known.assume([length.at_most(&most)])?;
        if !self.known.seeks_bounds() {
            self.known.set(result, Attribute::LENGTH, length);
            return Some(result);
        }
        let summary = self.known.summarise(result);
        Some(self.known.renamed_length(summary, &length, self.known.above(&most)))
    }

    fn most(&mut self, Law(sizes, constant): &Law, arguments: &[Value]) -> Option<Linear> {
        let add = |sum: Linear, &(at, attribute): &(usize, Attribute)| {
            Some(&sum + &self.known.attribute(*arguments.get(at)?, attribute)).filter(Linear::is_modest)
        };
        sizes.iter().try_fold((*constant).into(), add)
    }

    fn law(&mut self, global: GlobalId) -> Option<Law> {
        // A function whose own termination is in question has only the law that is being tried.
        if !self.laws.contains_key(&global) && !self.members.contains_key(&Binder::Global(global)) {
            let law = self.guesses(global).into_iter().find(|law| self.holds(global, law));
            self.laws.insert(global, law);
        }
        self.laws.get(&global)?.clone()
    }

    fn guesses(&self, global: GlobalId) -> Vec<Law> {
        let (checked, is_alone) =
            (self.program.checked, self.program.groups.get(&global).is_some_and(|it| it.len() == 1));
        let Some(TermKind::Fun(parameters, body)) = checked[global].body.term().map(|term| &term.kind) else {
            return Vec::new();
        };
        if !is_alone || checked.types.head(body.ty) != Some(Head::List) || parameters.len() > 8 {
            return Vec::new();
        }
        let sizes = |is_forest_counted: bool| {
            let size = |(at, local): (usize, &LocalId)| match checked.locals[local.0].scheme.ty {
                ty if self.known.types.is_node(ty) || is_forest_counted && self.known.types.is_forest(ty) => {
                    Some((at, Attribute::Nodes))
                }
                ty if checked.types.head(ty) == Some(Head::String) => Some((at, Attribute::TEXT)),
                ty => (checked.types.head(ty) == Some(Head::List)).then_some((at, Attribute::LENGTH)),
            };
            parameters.iter().enumerate().filter_map(size).collect::<Vec<_>>()
        };
        let mut all = vec![sizes(false), sizes(true)];
        all.dedup();
        all.into_iter().flat_map(|sizes| [Law(sizes.clone(), 0), Law(sizes, 1)]).collect()
    }

    fn holds(&mut self, global: GlobalId, law: &Law) -> bool {
        let reading = Reading { follows_helpers: true, equality_as: None };
        let mut trial = Walker::new(self.program, None, reading, self.known.work_left() / 16);
        (trial.depth, trial.laws) = (self.depth + 8, self.laws.clone());
        trial.laws.insert(global, Some(law.clone()));
        let group = self.program.checked[global].body.term().map(|term| (Binder::Global(global), term));
        let holds = trial.open_group(group.into_iter()).into_iter().all(|function| {
            let (member, result) =
                trial.walk_member(function, vec![trial.known.unknown.clone(); function.parameters.len()], 0);
            let (parameters, _): (Vec<Value>, Vec<_>) = member.parameters.into_iter().unzip();
            result.zip(trial.most(law, &parameters)).is_some_and(|(result, most)| {
                let length = trial.known.attribute(result, Attribute::LENGTH);
                trial.known.proves_at_most(&length, &most)
            })
        });
        self.known.spend(trial.known.facts.work.get() + self.laws.len());
        trial.laws.remove(&global);
        self.laws = trial.laws;
        holds && !trial.known.is_exhausted()
    }
}
