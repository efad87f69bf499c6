//! One lookup in a host set, at two sizes.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Club {
    members: HashSet<String>,
}

picky_modules! {
    #[bind(Club = Club)]
    mod = "policies/members.picky";
}

pub type Members = MembersOf<10_000>;
pub type SmallMembers = MembersOf<100>;

pub struct MembersOf<const SIZE: i64>;

impl<const SIZE: i64> MembersOf<SIZE> {
    const IS_SMALL: bool = SIZE == 100;

    fn club() -> &'static Club {
        static SMALL: LazyLock<Club> = LazyLock::new(|| Club { members: (0..100).map(name).collect() });
        static LARGE: LazyLock<Club> = LazyLock::new(|| Club { members: (0..10_000).map(name).collect() });
        if Self::IS_SMALL { &SMALL } else { &LARGE }
    }
}

impl<const SIZE: i64> Policy for MembersOf<SIZE> {
    const NAME: &str = if Self::IS_SMALL { "members-small" } else { "members" };
    type Input = String;
    type Output = bool;

    fn input(random: &mut Random) -> String {
        name(random.below(2 * SIZE))
    }

    fn rust(name: &String) -> bool {
        Self::club().members.contains(name)
    }

    call_picky!(|name| rules::is_admitted(Self::club(), name));
}

fn name(number: i64) -> String {
    format!("member-{number:06}")
}
