//! Lowering a module once, and then any number of rules that call it.

use super::summary::Summary;
use super::{Known, Literals, Lowered, Lowerer};
use crate::compiler::check::core::Checked;
use crate::compiler::interface::{Linkage, first_tags};
use crate::compiler::read::Symbols;
use crate::runtime::code::{Code, GlobalId};
use crate::runtime::error::Span;
use crate::runtime::values::Constants;

/// What lowering has learnt of a module.
pub(crate) struct Foundation {
    linkage: Linkage,
    known: Vec<Known>,
    summaries: Vec<Summary>,
    literals: Literals,
    is_record: Vec<bool>,
}

/// The error is where the code passed its limit.
pub(crate) fn lower_foundation(
    checked: &Checked,
    symbols: &Symbols,
    linkage: Linkage,
    source_len: usize,
) -> Result<(Lowered, Foundation), Span> {
    let mut lowerer = Lowerer::new(checked, symbols, &linkage, None, source_len);
    lowerer.program(&linkage, true);
    let Lowerer { out, known, summaries, extended: literals, excess, .. } = lowerer;
    let is_record = out.is_record.clone();
    excess.map_or(Ok((out, Foundation { linkage, known, summaries, literals, is_record })), Err)
}

impl Foundation {
    /// Indexes all the constants of the module, as a rule may look into any of them.
    pub fn make_indexes(&mut self, code: &mut Code) {
        let named = self
            .known
            .iter_mut()
            .filter_map(|known| if let Known::Constant(value) = known { Some(value) } else { None });
        let places: Vec<_> = code.literals.iter_mut().chain(named).collect();
        let mut values: Vec<_> = places.iter().map(|place| **place).collect();
        code.constants.make_indexes(&mut values, 0);
        places.into_iter().zip(values).for_each(|(place, value)| *place = value);
    }

    /// Which of the host's functions an `extern` is.
    pub fn host_of(&self, global: GlobalId) -> usize {
        self.linkage.externs[&global] as usize
    }
}

/// Lowers what has been checked since the module was. Its constants are added to the module's, even if it passes the limit.
pub(crate) fn lower_rule(
    checked: &Checked,
    symbols: &Symbols,
    (foundation, module, constants): (&Foundation, &Code, Constants),
    rule: GlobalId,
    text: Span,
) -> (Lowered, Option<Span>) {
    let own_linkage = (checked.types.datatypes.len() > foundation.linkage.first_tags.len())
        .then(|| Linkage { first_tags: first_tags(checked), ..Linkage::default() });
    let mut lowerer = Lowerer::new(
        checked,
        symbols,
        own_linkage.as_ref().unwrap_or(&foundation.linkage),
        None,
        text.end as usize,
    );
    match &own_linkage {
        Some(linkage) => lowerer.name_variants(linkage),
        None => lowerer.out.is_record.clone_from(&foundation.is_record),
    }
    lowerer.known.extend(&foundation.known);
    lowerer.summaries.extend(&foundation.summaries);
    (lowerer.shared, lowerer.own_start, lowerer.last_call) = (Some(&foundation.literals), text.start, text);
    lowerer.out.globals = Vec::with_capacity(checked.globals.len());
    lowerer.out.globals.extend_from_slice(&module.globals);
    (lowerer.out.constants, lowerer.out.first_function) = (constants, module.functions.len() as u32);
    lowerer.declare_globals();
    lowerer.groups(checked.new_groups(), false);
    lowerer.out.entries = vec![lowerer.out.globals[rule.0]];
    (lowerer.out, lowerer.excess)
}
