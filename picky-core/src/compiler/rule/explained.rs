//! The reasons of a rule. It is compiled once more with probes, together with all of its module that it reaches.

use std::sync::Arc;

use super::front::Front;
use super::{LoadedRule, Reach, Written};
use crate::compiler::check::Sugar;
use crate::compiler::check::core::{Checked, TermKind};
use crate::compiler::diagnostic::Diagnostics;
use crate::compiler::interface::{Linkage, first_tags};
use crate::compiler::stack::with_deep_stack;
use crate::compiler::why::{Explainable, Notebook, Probed, Purpose, Translated};
use crate::runtime::code::GlobalId;

impl Explainable for LoadedRule {
    fn with_notebook(&self) -> (Self, Notebook) {
        let probed =
            self.written.probed.get_or_init(|| with_deep_stack(|| self.written.with_probes().map(Arc::new)));
        let (instance, notebook) = Notebook::watching(&self.instance, probed.clone());
        (Self { instance, written: self.written.clone() }, notebook)
    }
}

impl Written {
    fn with_probes(&self) -> Option<Probed> {
        let mut front = Front::of(self.rules, self.notation(), Sugar::Wrapped).ok()?;
        let (draft, mut diagnostics) = (front.add(self, Reach::Full).ok()?, Diagnostics::default());
        let rule = front
            .check((self.number, &draft), (Reach::Full, false), &mut diagnostics)
            .filter(|_| diagnostics.is_empty())?;
        let Front { sources, mut places, symbols, mut checked, interface, .. } = front;
        keep_reached(&mut checked, rule);
        let linkage =
            Linkage { first_tags: first_tags(&checked), entries: vec![rule], ..interface.linkage() };
        let translated =
            draft.translation.as_ref().zip(self.notation()).map(|(translation, notation)| Translated {
                translation,
                punctuation: &notation.punctuation,
                helpers: places.sources.len() as u32,
                original: draft.written.start,
                start: draft.checked.start,
            });
        places.sources = Arc::new(sources);
        Probed::compile(&checked, &symbols, &linkage, Arc::new(places), Purpose::Module, translated)
    }
}

fn keep_reached(checked: &mut Checked, root: GlobalId) {
    let (mut is_reached, mut pending) = (vec![false; checked.globals.len()], vec![root]);
    while let Some(global) = pending.pop() {
        let term = checked[global].body.term().filter(|_| !is_reached[global.0]);
        is_reached[global.0] = true;
        term.into_iter().for_each(|term| {
            term.walk(&mut |part| {
                if let TermKind::Global(used) = part.kind {
                    pending.push(used)
                }
            })
        });
    }
    checked.groups.retain(|group| group.members.iter().any(|member| is_reached[member.0]));
}
