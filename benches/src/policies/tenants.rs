//! Text that is split or joined only to be compared, and literal wildcards.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Call {
    tenant: String,
    host: String,
    topic: String,
    path: String,
}

picky_modules! {
    #[bind(Call = Call)]
    mod = "policies/tenants.picky";
}

const TENANTS: &[&str] = &["acme", "globex", "initech"];

pub struct Tenants;

impl Policy for Tenants {
    const NAME: &str = "tenants";
    type Input = Call;
    type Output = bool;

    fn input(random: &mut Random) -> Call {
        let tenant = random.pick(TENANTS);
        let mut mostly_own = || if random.one_in(6) { random.pick(TENANTS) } else { tenant };
        let (host, topic) =
            (format!("{}.eu.api.example.com", mostly_own()), format!("events/{}", mostly_own()));
        let path = random.text(&["/files/reports/2024/summary.pdf", "/files/tls/server.key", "/admin/users"]);
        Call { tenant: tenant.to_owned(), host, topic, path }
    }

    fn rust(call: &Call) -> bool {
        call.host.split('.').next() == Some(&call.tenant)
            && call.topic.strip_prefix("events/") == Some(&call.tenant)
            && call.path.starts_with("/files/")
            && !call.path.ends_with(".key")
    }

    call_picky!(|call| rules::is_own(call));
}
