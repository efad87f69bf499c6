//! Calls of the host's functions, one of them with state.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Login {
    pub user: String,
    pub address: String,
    pub home: String,
    pub second_factor: bool,
}

pub struct History {
    failures: HashMap<String, i64>,
}

impl History {
    pub fn failures(&self, user: &str) -> i64 {
        self.failures.get(user).copied().unwrap_or(0)
    }
}

pub fn country(address: &str) -> &'static str {
    match address.rsplit_once('.') {
        Some(("192.0.2", _)) => "NL",
        Some(("198.51.100", _)) => "US",
        Some(("203.0.113", _)) => "JP",
        _ => "unknown",
    }
}

picky_modules! {
    #[bind(Login = Login, History = History, failures = History::failures, country = country)]
    mod = "policies/logins.picky";
}

pub static HISTORY: LazyLock<History> =
    LazyLock::new(|| History { failures: (0..200).map(|n| (format!("user-{n}"), n % 7)).collect() });

pub struct Logins;

impl Policy for Logins {
    const NAME: &str = "logins";
    type Input = Login;
    type Output = i64;

    fn input(random: &mut Random) -> Login {
        let network = random.pick(&["192.0.2", "192.0.2", "192.0.2", "198.51.100", "203.0.113", "10.0.0"]);
        Login {
            user: format!("user-{}", random.below(500)),
            address: format!("{network}.{}", random.below(256)),
            home: random.text(&["NL", "NL", "NL", "US"]),
            second_factor: random.one_in(2),
        }
    }

    fn rust(login: &Login) -> i64 {
        let (failed, origin) = (HISTORY.failures(&login.user), country(&login.address));
        if failed >= 5 {
            429
        } else if origin == "unknown" {
            403
        } else if !login.second_factor && (origin != login.home || failed >= 3) {
            401
        } else {
            200
        }
    }

    call_picky!(|login| rules::status(&HISTORY, login));
}
