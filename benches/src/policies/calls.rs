//! Rules so small that they show the cost of a call.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Login {
    age: i64,
    failures: i64,
    score: i64,
    verified: bool,
    locked: bool,
    country: String,
}

picky_modules! {
    #[bind(Login = Login)]
    mod = "policies/calls.picky";
}

pub struct Nothing;

impl Policy for Nothing {
    const NAME: &str = "nothing";
    type Input = i64;
    type Output = i64;

    fn input(random: &mut Random) -> i64 {
        random.below(100)
    }

    fn rust(number: &i64) -> i64 {
        *number
    }

    call_picky!(|number| rules::same(*number));
}

pub struct SevenTests;

impl Policy for SevenTests {
    const NAME: &str = "seven-tests";
    type Input = Login;
    type Output = bool;

    fn input(random: &mut Random) -> Login {
        Login {
            age: 14 + random.below(60),
            failures: random.below(10),
            score: random.below(100),
            verified: !random.one_in(20),
            locked: random.one_in(20),
            country: random.text(&["NL", "US", "BR", "JP"]),
        }
    }

    fn rust(login: &Login) -> bool {
        login.age >= 16
            && login.failures < 9
            && (4..98).contains(&login.score)
            && login.verified
            && !login.locked
            && login.country != "KP"
    }

    call_picky!(|login| rules::is_allowed(login));
}
