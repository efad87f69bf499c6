//! What a translator is told of a module.

use crate::compiler::check::core::{Body, Checked, Term, TermKind};
use crate::compiler::interface::{Interface, Item, describe_global};
use crate::compiler::read::{Literal, Symbol, Symbols};
use crate::runtime::code::GlobalId;
use crate::runtime::library::Implementation;
use crate::runtime::values::scalar::NumberOp;

/// What a rule can name, besides its parameters and the library.
#[derive(Clone)]
pub struct Surroundings {
    /// The datatypes and the rule types.
    pub interface: Interface,
    /// The `pub` definitions and the `extern`s.
    pub definitions: Vec<Definition>,
}

/// One of a module's definitions.
#[derive(Clone)]
pub struct Definition {
    /// Its name and its type.
    pub item: Item,
    /// What a translation must call it, as it may have a name of the library's.
    pub spelling: String,
    /// Whether using it may fail, other than by an overflow or a limit.
    pub may_fail: bool,
}

impl Surroundings {
    pub(super) fn of(
        (checked, symbols, source_len): (&Checked, &Symbols, usize),
        interface: Interface,
        named: &[(GlobalId, Symbol)],
        is_fallible_extern: &dyn Fn(GlobalId) -> bool,
    ) -> Self {
        let may_fail = fallible(checked, is_fallible_extern);
        let definition = |&(global, spelling): &(GlobalId, Symbol)| {
            let item = describe_global(checked, symbols, source_len, global)?;
            Some(Definition { item, spelling: symbols[spelling].to_owned(), may_fail: may_fail[global.0] })
        };
        Self { interface, definitions: named.iter().filter_map(definition).collect() }
    }
}

#[cfg(feature = "tools")]
impl crate::compiler::program::Analysis {
    /// What the first file has imported, if the text was traced.
    pub fn surroundings(&self) -> Surroundings {
        use crate::compiler::check::Meaning;
        let named = self.trace.top_level.iter().filter_map(|meaning| match *meaning {
            Meaning::Global(global) => Some((global, self.checked[global].name.symbol)),
            _ => None,
        });
        let program = (&self.checked, &self.symbols, self.sources.len());
        Surroundings::of(program, self.interface.clone(), &named.collect::<Vec<_>>(), &|_| true)
    }
}

/// For each global, judged by its text alone unless it is proved infallible.
fn fallible(checked: &Checked, is_fallible_extern: &dyn Fn(GlobalId) -> bool) -> Vec<bool> {
    let mut may_fail = vec![false; checked.globals.len()];
    for group in &checked.groups {
        let mut does = false;
        for &member in &group.members {
            match &checked[member].body {
                Body::Term(term) | Body::Hidden(term) => term.walk(&mut |part| {
                    does |= matches!(part.kind, TermKind::Global(used) if may_fail[used.0])
                        || is_partial(part, checked);
                }),
                Body::Extern(_) | Body::Capture => does |= is_fallible_extern(member),
            }
        }
        group
            .members
            .iter()
            .for_each(|member| may_fail[member.0] = does && !checked[*member].promises.is_infallible);
    }
    may_fail
}

fn is_partial(term: &Term, checked: &Checked) -> bool {
    match &term.kind {
        TermKind::Select(receiver, field) => {
            checked.types.selected(receiver.ty, *field).is_some_and(|selected| {
                checked.types[selected.data]
                    .variants
                    .iter()
                    .any(|variant| !variant.positions.contains_key(field))
            })
        }
        TermKind::Apply(primitive, arguments) => match primitive.get().implementation {
            Implementation::Arithmetic(op, _) | Implementation::Number(op) => {
                use NumberOp::{Divide, Modulo, Remainder, ShiftLeft, ShiftRight};
                matches!(op, Divide | Remainder | Modulo | ShiftLeft | ShiftRight)
                    && !matches!(
                        arguments.last().map(|last| &last.kind),
                        Some(TermKind::Literal(Literal::Integer(1..)))
                    )
            }
            _ => primitive.get().failure.is_some_and(|fault| fault != crate::runtime::error::Fault::Overflow),
        },
        _ => false,
    }
}
