//! Which datatypes of two versions are the same but for their names.

use crate::compiler::interface::{Datatype, Interface, Ty};
use crate::runtime::values::Tag;

/// The first tag of each new datatype: that of an old one that is built in the same way, or else one of its own.
pub fn shared_tags(old: &Interface, new: &Interface) -> Vec<Tag> {
    let (mut partners, mut free) = (vec![None; new.datatypes.len()], Vec::from_iter(0..old.datatypes.len()));
    for needs_name in [true, false] {
        for (own, partner) in new.datatypes.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none())
        {
            let fits = |other: &Datatype| {
                (!needs_name || other.name.text == own.name.text) && is_built_alike(other, own, &|_| None)
            };
            *partner = free.iter().position(|&at| fits(&old.datatypes[at])).map(|place| free.remove(place));
        }
    }
    loop {
        let is_wrong = |&at: &usize| {
            partners[at].is_some_and(|other| {
                !is_built_alike(&old.datatypes[other], &new.datatypes[at], &|ty| {
                    Some(ty.renumbered(&|data| partners[data]))
                })
            })
        };
        let wrong: Vec<usize> = (0..partners.len()).filter(is_wrong).collect();
        if wrong.is_empty() {
            break;
        }
        wrong.into_iter().for_each(|at| partners[at] = None);
    }
    let unused = old.datatypes.last().map_or(0, |last| last.first_tag + last.variants.len() as Tag);
    new.datatypes
        .iter()
        .zip(partners)
        .map(|(own, partner)| partner.map_or(unused + own.first_tag, |at| old.datatypes[at].first_tag))
        .collect()
}

/// `as_old` gives a new field's type with the numbers of the old datatypes, if that is to be compared.
fn is_built_alike(old: &Datatype, new: &Datatype, as_old: &dyn Fn(&Ty) -> Option<Ty>) -> bool {
    (old.is_opaque, old.parameters.len(), old.variants.len())
        == (new.is_opaque, new.parameters.len(), new.variants.len())
        && old.variants.iter().zip(&new.variants).all(|(old, new)| {
            old.fields.len() == new.fields.len()
                && old
                    .fields
                    .iter()
                    .zip(&new.fields)
                    .all(|(old, new)| as_old(&new.ty).is_none_or(|ty| ty == old.ty))
        })
}
