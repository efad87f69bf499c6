//! One lookup in a host map of 10,000.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Account {
    pub frozen: bool,
    pub limit: i64,
}

pub struct Ledger {
    pub accounts: HashMap<String, Account>,
}

pub struct Payment {
    pub payer: String,
    pub cents: i64,
}

picky_modules! {
    #[bind(Account = Account, Ledger = Ledger, Payment = Payment)]
    mod = "policies/accounts.picky";
}

pub static LEDGER: LazyLock<Ledger> = LazyLock::new(|| Ledger::new(10_000));
static SMALL_LEDGER: LazyLock<Ledger> = LazyLock::new(|| Ledger::new(100));

pub struct Accounts;

impl Policy for Accounts {
    const NAME: &str = "accounts";
    type Input = Payment;
    type Output = bool;

    fn input(random: &mut Random) -> Payment {
        LEDGER.payment(random)
    }

    fn rust(payment: &Payment) -> bool {
        LEDGER.approves(payment)
    }

    call_picky!(|payment| rules::is_approved(&LEDGER, payment));
}

pub struct SmallAccounts;

impl Policy for SmallAccounts {
    const NAME: &str = "accounts-small";
    type Input = Payment;
    type Output = bool;

    fn input(random: &mut Random) -> Payment {
        SMALL_LEDGER.payment(random)
    }

    fn rust(payment: &Payment) -> bool {
        SMALL_LEDGER.approves(payment)
    }

    call_picky!(|payment| rules::is_approved(&SMALL_LEDGER, payment));
}

impl Ledger {
    fn new(size: i64) -> Self {
        let mut random = Random::new();
        let entry = |n| (payer(n), Account { frozen: random.one_in(20), limit: random.below(100_000) });
        Self { accounts: (0..size).map(entry).collect() }
    }

    fn approves(&self, payment: &Payment) -> bool {
        self.accounts
            .get(&payment.payer)
            .is_some_and(|account| !account.frozen && payment.cents <= account.limit)
    }

    /// About one payer in ten has no account.
    fn payment(&self, random: &mut Random) -> Payment {
        Payment {
            payer: payer(random.below(self.accounts.len() as i64 * 11 / 10)),
            cents: random.below(40_000),
        }
    }
}

fn payer(number: i64) -> String {
    format!("acct-{number:06}")
}
