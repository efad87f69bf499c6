//! `member?` in a constant list of 5,000.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::tables::{self, DOMAINS};
use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Mail {
    pub domain: String,
}

picky_modules! {
    #[bind(Mail = Mail)]
    mod = concat!(env!("OUT_DIR"), "/blocklist-5000.picky");
}

mod small {
    super::picky_modules! {
        #[bind(Mail = super::Mail)]
        mod = concat!(env!("OUT_DIR"), "/blocklist-50.picky");
    }
}

pub struct Blocklist;

impl Policy for Blocklist {
    const NAME: &str = "blocklist";
    type Input = Mail;
    type Output = bool;

    fn input(random: &mut Random) -> Mail {
        mail(random, DOMAINS)
    }

    fn rust(mail: &Mail) -> bool {
        static BLOCKED: LazyLock<HashSet<String>> = LazyLock::new(|| tables::domains(DOMAINS).collect());
        BLOCKED.contains(&mail.domain)
    }

    call_picky!(|mail| rules::is_blocked(mail));
}

pub struct SmallBlocklist;

impl Policy for SmallBlocklist {
    const NAME: &str = "blocklist-small";
    type Input = Mail;
    type Output = bool;

    fn input(random: &mut Random) -> Mail {
        mail(random, DOMAINS / 100)
    }

    fn rust(mail: &Mail) -> bool {
        static BLOCKED: LazyLock<HashSet<String>> =
            LazyLock::new(|| tables::domains(DOMAINS / 100).collect());
        BLOCKED.contains(&mail.domain)
    }

    call_picky!(in small, |mail| rules::is_blocked(mail));
}

/// Half of all mail is from the first `blocked` domains.
fn mail(random: &mut Random, blocked: usize) -> Mail {
    static SENDERS: LazyLock<Vec<String>> = LazyLock::new(|| tables::domains(2 * DOMAINS).collect());
    Mail { domain: random.pick(&SENDERS[..2 * blocked]) }
}
