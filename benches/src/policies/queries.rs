//! Recursion over a tree of the host's.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Selection {
    weight: i64,
    items: i64,
    children: Vec<Selection>,
}

picky_modules! {
    #[bind(Selection = Selection)]
    mod = "policies/queries.picky";
}

fn selection(random: &mut Random, depth: u32) -> Selection {
    let is_leaf = depth == 0 || random.one_in(3);
    let children =
        if is_leaf { Vec::new() } else { random.several(4, |random| selection(random, depth - 1)) };
    Selection { weight: 1 + random.below(3), items: random.pick(&[1, 1, 10, 50]), children }
}

pub struct Queries;

impl Policy for Queries {
    const NAME: &str = "queries";
    type Input = Selection;
    type Output = i64;

    fn input(random: &mut Random) -> Selection {
        selection(random, 4)
    }

    fn rust(field: &Selection) -> i64 {
        let children = field.children.iter().map(Self::rust).fold(0, i64::strict_add);
        field.weight.strict_add(field.items.strict_mul(children))
    }

    call_picky!(|query| rules::complexity(query));
}
