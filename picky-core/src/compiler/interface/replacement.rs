//! Whether new text may stand in for a module that was compiled in, and under which numbers.

use std::mem::discriminant;

use foldhash::HashMap;

use super::{Datatype, Field, Interface, Item, Linkage, Ty, Variant};
use crate::compiler::diagnostic::{Diagnostics, ReplacementMistake};
use crate::compiler::types::DataId;
use crate::runtime::error::Span;
use crate::runtime::values::{Tag, VariantNames};

/// Reports each way in which `new` differs from `old`. The linkage gives `new` the numbers that Rust already uses.
///
/// With it come the new functions that must keep the promises of the old, with those, its needs and its types.
pub(crate) fn link_replacement(
    old: &Interface,
    variants: &[VariantNames],
    new: &Interface,
    diagnostics: &mut Diagnostics,
) -> (Linkage, Vec<Item>) {
    let mut comparison = Comparison { old, new, pairs: HashMap::default(), pending: Vec::new(), diagnostics };
    let (entries, externs) = (comparison.functions(), comparison.externs());
    comparison.datatypes();
    let mut free = old.datatypes.last().map_or(0, |last| last.first_tag + last.variants.len() as Tag);
    let first_tags =
        new.datatypes.iter().enumerate().map(|(index, datatype)| match comparison.pairs.get(&index) {
            Some(&old_index) => old.datatypes[old_index].first_tag,
            None if DataId(index as u32).is_built_in() => datatype.first_tag,
            None => {
                free += datatype.variants.len() as Tag;
                free - datatype.variants.len() as Tag
            }
        });
    let linkage = Linkage {
        first_tags: first_tags.collect(),
        entries: entries.iter().filter_map(|(_, new)| new.global).collect(),
        externs: externs.into_iter().filter_map(|(item, index)| Some((item.global?, index))).collect(),
        variants: variants.to_vec(),
        stubs: HashMap::default(),
    };
    (linkage, comparison.heirs(&entries))
}

/// The linkage of a program in which some functions stand in for the `extern`s of the same name. They may have their own
/// copies of its datatypes.
pub(crate) fn link_stubs(program: &Interface, stubs: &[Item], diagnostics: &mut Diagnostics) -> Linkage {
    let (mut linkage, offered) = (program.linkage(), by_name(stubs.iter()));
    for wanted in &program.externs {
        let Some(&(stub, _)) = offered.get(wanted.name.text.as_str()) else { continue };
        let mut differences = Diagnostics::default();
        let mut comparison = Comparison {
            old: program,
            new: program,
            pairs: HashMap::default(),
            pending: Vec::new(),
            diagnostics: &mut differences,
        };
        comparison.item(wanted, stub);
        comparison.datatypes();
        comparison
            .pairs
            .iter()
            .for_each(|(&copy, &own)| linkage.first_tags[copy] = program.datatypes[own].first_tag);
        linkage.stubs.extend(wanted.global.zip(stub.global));
        if !differences.is_empty() {
            let (name, expected, found) =
                (stub.name.text.clone(), wanted.printed.clone(), stub.printed.clone());
            diagnostics.report(stub.name.span, ReplacementMistake::DifferentStub { name, expected, found });
        }
    }
    linkage
}

/// Whether definitions of two programs have one type, down to the names of its variants and fields.
#[cfg(feature = "tools")]
pub(crate) fn are_alike(one: (&Interface, &Item), other: (&Interface, &Item)) -> bool {
    [(one, other), (other, one)].into_iter().all(|((old, wanted), (new, found))| {
        let diagnostics = &mut Diagnostics::default();
        let mut comparison =
            Comparison { old, new, pairs: HashMap::default(), pending: Vec::new(), diagnostics };
        comparison.item(wanted, found);
        comparison.datatypes();
        diagnostics.is_empty()
    })
}

struct Comparison<'a> {
    old: &'a Interface,
    new: &'a Interface,
    /// The old datatype that each new one stands for.
    pairs: HashMap<usize, usize>,
    /// The new datatypes whose declarations have yet to be compared.
    pending: Vec<usize>,
    diagnostics: &'a mut Diagnostics,
}

fn by_name<'a>(items: impl Iterator<Item = &'a Item>) -> HashMap<&'a str, (&'a Item, u32)> {
    items.zip(0..).map(|(item, index)| (item.name.text.as_str(), (item, index))).collect()
}

impl<'a> Comparison<'a> {
    /// Each old function, and the new one that stands for it.
    fn functions(&mut self) -> Vec<(&'a Item, &'a Item)> {
        let mut offered = by_name(self.new.exports.iter());
        let mut entries = Vec::new();
        for old in self.old.functions() {
            if let Some((new, _)) = offered.remove(old.name.text.as_str()) {
                self.item(old, new);
                entries.push((old, new));
            } else {
                let mistake = ReplacementMistake::MissingFunction {
                    name: old.name.text.clone(),
                    ty: old.printed.clone(),
                };
                self.diagnostics.report(Span::default(), mistake);
            }
        }
        for extra in self.new.functions().filter(|new| offered.contains_key(new.name.text.as_str())) {
            self.diagnostics
                .report(extra.name.span, ReplacementMistake::ExtraFunction { name: extra.name.text.clone() });
        }
        entries
    }

    /// A generic function costs more at some types than at others, so it is proved at the type that Rust calls it with.
    fn heirs(&self, entries: &[(&Item, &Item)]) -> Vec<Item> {
        let numbers: HashMap<usize, usize> = self.pairs.iter().map(|(&new, &old)| (old, new)).collect();
        let promised = entries.iter().filter(|(old, _)| old.promises.allowance().is_some());
        let heir = |&(old, new): &(&Item, &Item)| Item {
            ty: old.ty.renumbered(&|data| numbers.get(&data).copied()),
            promises: old.promises,
            needs: old.needs,
            ..new.clone()
        };
        promised.map(heir).collect()
    }

    fn externs(&mut self) -> Vec<(&'a Item, u32)> {
        let bound = by_name(self.old.externs.iter());
        let mut externs = Vec::new();
        for new in &self.new.externs {
            if let Some(&(old, index)) = bound.get(new.name.text.as_str()) {
                self.item(old, new);
                externs.push((new, index));
            } else {
                self.diagnostics
                    .report(new.name.span, ReplacementMistake::UnboundExtern { name: new.name.text.clone() });
            }
        }
        externs
    }

    fn item(&mut self, old: &'a Item, new: &Item) {
        if !self.fits(&old.ty, &new.ty, &mut HashMap::default()) {
            let (name, expected, found) = (new.name.text.clone(), old.printed.clone(), new.printed.clone());
            self.diagnostics
                .report(new.name.span, ReplacementMistake::DifferentType { name, expected, found });
        }
    }

    /// Whether `new` is `old`, or is generic and can be used as `old`.
    fn fits(&mut self, old: &'a Ty, new: &Ty, chosen: &mut HashMap<usize, &'a Ty>) -> bool {
        let is_alike = match (old, new) {
            (_, &Ty::Open { id, is_key }) => {
                return *chosen.entry(id).or_insert(old) == old
                    && (!is_key || matches!(old, Ty::Number | Ty::String));
            }
            (&Ty::Data(old, _), &Ty::Data(new, _)) => self.pair(old, new),
            (Ty::Extension(old), Ty::Extension(new)) => old == new,
            (Ty::Parameter(old), Ty::Parameter(new)) => old == new,
            _ => discriminant(old) == discriminant(new),
        };
        let (old, new) = (old.parts(), new.parts());
        is_alike
            && old.len() == new.len()
            && old.into_iter().zip(new).all(|(old, new)| self.fits(old, new, chosen))
    }

    fn pair(&mut self, old: usize, new: usize) -> bool {
        let first_meeting = || {
            self.pending.push(new);
            old
        };
        self.old.datatypes[old].name.text == self.new.datatypes[new].name.text
            && *self.pairs.entry(new).or_insert_with(first_meeting) == old
    }

    fn datatypes(&mut self) {
        while let Some(index) = self.pending.pop() {
            let (old, new) = (&self.old.datatypes[self.pairs[&index]], &self.new.datatypes[index]);
            if !self.same_datatype(old, new) {
                let mistake = ReplacementMistake::DifferentDatatype {
                    name: new.name.text.clone(),
                    expected: self.old.declaration(old),
                };
                self.diagnostics.report(new.name.span, mistake);
            }
        }
    }

    fn same_datatype(&mut self, old: &'a Datatype, new: &Datatype) -> bool {
        old.is_opaque == new.is_opaque
            && (old.parameters.len(), old.variants.len()) == (new.parameters.len(), new.variants.len())
            && old.variants.iter().zip(&new.variants).all(|(old, new)| self.same_variant(old, new))
    }

    fn same_variant(&mut self, old: &'a Variant, new: &Variant) -> bool {
        fn name(field: &Field) -> Option<&str> {
            field.name.as_ref().map(|name| name.text.as_str())
        }
        (&old.name.text, old.fields.len()) == (&new.name.text, new.fields.len())
            && old.fields.iter().zip(&new.fields).all(|(old, new)| {
                name(old) == name(new) && self.fits(&old.ty, &new.ty, &mut HashMap::default())
            })
    }
}
