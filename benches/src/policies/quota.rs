//! A quota: arithmetic over an enum and a list of records.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub enum Plan {
    Free,
    Team { seats: i64 },
    Contract { credits: i64 },
}

pub struct Job {
    pub seconds: i64,
    pub cores: i64,
    pub billable: bool,
}

pub struct Tenant {
    pub plan: Plan,
    pub jobs: Vec<Job>,
}

picky_modules! {
    #[bind(Plan = Plan, Job = Job, Tenant = Tenant)]
    mod = "policies/quota.picky";
}

pub struct Quota;

impl Policy for Quota {
    const NAME: &str = "quota";
    type Input = Tenant;
    type Output = i64;

    fn input(random: &mut Random) -> Tenant {
        let plan = match random.below(4) {
            0 | 1 => Plan::Free,
            2 => Plan::Team { seats: 1 + random.below(30) },
            _ => Plan::Contract { credits: 1000 * (1 + random.below(50)) },
        };
        let job = |random: &mut Random| Job {
            seconds: random.below(1800),
            cores: random.pick(&[1, 2, 4, 8]),
            billable: !random.one_in(5),
        };
        Tenant { plan, jobs: random.several(24, job) }
    }

    fn rust(tenant: &Tenant) -> i64 {
        let allowance = match tenant.plan {
            Plan::Free => 500,
            Plan::Team { seats } => seats.min(20).strict_mul(250).strict_add(1000),
            Plan::Contract { credits } => credits,
        };
        let cost = |job: &Job| job.cores.strict_mul(job.seconds.strict_add(59) / 60);
        let used = tenant.jobs.iter().filter(|job| job.billable).map(cost).fold(0, i64::strict_add);
        allowance.strict_sub(used).max(0)
    }

    call_picky!(|tenant| rules::remaining(tenant));
}
