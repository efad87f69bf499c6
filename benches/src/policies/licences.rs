//! Recursion over an enum of the host's.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub enum Terms {
    Licence { id: String },
    Either { left: Box<Terms>, right: Box<Terms> },
    Both { left: Box<Terms>, right: Box<Terms> },
}

const ALLOWED: [&str; 6] = ["Apache-2.0", "BSD-3-Clause", "ISC", "MIT", "Unicode-3.0", "Zlib"];

fn terms(random: &mut Random, depth: u32) -> Terms {
    if depth == 0 || random.one_in(4) {
        return Terms::Licence { id: random.text(&["MIT", "Apache-2.0", "GPL-3.0-only", "Zlib", "MPL-2.0"]) };
    }
    let (left, right) = (Box::new(terms(random, depth - 1)), Box::new(terms(random, depth - 1)));
    if random.one_in(2) { Terms::Either { left, right } } else { Terms::Both { left, right } }
}

picky_modules! {
    #[bind(Terms = Terms)]
    mod = "policies/licences.picky";
}

pub struct Licences;

impl Policy for Licences {
    const NAME: &str = "licences";
    type Input = Terms;
    type Output = bool;

    fn input(random: &mut Random) -> Terms {
        terms(random, 3)
    }

    fn rust(terms: &Terms) -> bool {
        match terms {
            Terms::Licence { id } => ALLOWED.contains(&id.as_str()),
            Terms::Either { left, right } => Self::rust(left) || Self::rust(right),
            Terms::Both { left, right } => Self::rust(left) && Self::rust(right),
        }
    }

    call_picky!(|terms| rules::is_acceptable(terms));
}
