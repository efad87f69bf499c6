//! Policies of many shapes. To add one, put its text in `policies/`, implement `Policy` in a module here, and
//! list it in a suite. A peer that lacks it gets a dash.

pub mod accounts;
mod alerts;
mod backups;
pub mod blocklist;
mod caching;
mod calls;
mod commits;
pub mod containers;
mod crawlers;
pub mod duties;
mod findings;
pub mod flags;
mod groups;
pub mod headers;
mod invoices;
mod licences;
pub mod logins;
mod members;
pub mod networks;
mod orders;
pub mod patterns;
mod placement;
mod plans;
mod queries;
pub mod quota;
mod replicas;
mod reviews;
pub mod roles;
pub mod router;
mod spam;
pub mod statements;
pub mod tables;
pub mod tariffs;
mod tenants;
pub mod violations;
pub mod windows;

use crate::engine::Engine;
use crate::policy::Policy;

/// Each suite has its own table, mean and worst case.
pub const SUITES: &[Suite] = &[
    Suite {
        name: "policies",
        entries: &[
            entry::<roles::Roles>(),
            entry::<containers::Containers>(),
            entry::<headers::Headers>(),
            entry::<blocklist::Blocklist>(),
            entry::<accounts::Accounts>(),
            entry::<tariffs::Tariffs>(),
            entry::<violations::Violations>(),
            entry::<logins::Logins>(),
            entry::<flags::Flags>(),
            entry::<router::Router>(),
            entry::<quota::Quota>(),
            entry::<statements::Statements>(),
            entry::<patterns::Patterns>(),
            entry::<networks::Networks>(),
            entry::<windows::Windows>(),
            entry::<duties::Duties>(),
            entry::<reviews::Reviews>(),
            entry::<placement::Placement>(),
            entry::<caching::Caching>(),
            entry::<orders::Orders>(),
            entry::<plans::Plans>(),
            entry::<invoices::Invoices>(),
            entry::<queries::Queries>(),
            entry::<findings::Findings>(),
            entry::<tenants::Tenants>(),
            entry::<alerts::Alerts>(),
            entry::<replicas::Replicas>(),
            entry::<commits::Commits>(),
            entry::<crawlers::Crawlers>(),
            entry::<licences::Licences>(),
            entry::<spam::Spam>(),
            entry::<groups::Groups>(),
            entry::<backups::Backups>(),
        ],
    },
    Suite { name: "calls", entries: &[entry::<calls::Nothing>(), entry::<calls::SevenTests>()] },
];

pub const SCALINGS: &[Scaling] = &[
    scaling::<accounts::SmallAccounts, accounts::Accounts>("host map, 100 to 10,000"),
    scaling::<members::SmallMembers, members::Members>("host set, 100 to 10,000"),
    scaling::<blocklist::SmallBlocklist, blocklist::Blocklist>("constant list, 50 to 5,000"),
    scaling::<tariffs::SmallTariffs, tariffs::Tariffs>("decision table, 10 to 1,000"),
];

pub struct Suite {
    pub name: &'static str,
    pub entries: &'static [Entry],
}

/// One policy on a table of two sizes.
pub struct Scaling {
    pub title: &'static str,
    pub small: Entry,
    pub large: Entry,
}

/// A policy with its types erased.
pub struct Entry {
    pub name: &'static str,
    pub add_to_rust: fn(&mut Engine),
    pub add_to_native: fn(&mut Engine),
    pub add_to_evaluator: fn(&mut Engine),
    #[cfg(why)]
    pub add_to_explained: fn(&mut Engine),
    /// Those of its first few inputs.
    #[cfg(why)]
    pub reasons: fn() -> Vec<picky::Why>,
}

/// Every policy, once.
pub fn entries() -> Vec<&'static Entry> {
    let mut entries: Vec<_> = SUITES.iter().flat_map(|suite| suite.entries).collect();
    for entry in SCALINGS.iter().flat_map(|scaling| [&scaling.small, &scaling.large]) {
        if entries.iter().all(|listed| listed.name != entry.name) {
            entries.push(entry);
        }
    }
    entries
}

const fn entry<P: Policy>() -> Entry {
    Entry {
        name: P::NAME,
        add_to_rust: |engine| engine.add_policy::<P>("in place", P::rust),
        add_to_native: |engine| engine.add_policy::<P>("in place", P::native),
        add_to_evaluator: |engine| engine.add_policy::<P>("in place", P::evaluator),
        #[cfg(why)]
        add_to_explained: |engine| {
            engine.add_policy::<P>("in place", |input| std::hint::black_box(P::explained(input)).0)
        },
        #[cfg(why)]
        reasons: || P::batch()[..3].iter().map(|input| P::explained(input).1).collect(),
    }
}

const fn scaling<Small: Policy, Large: Policy>(title: &'static str) -> Scaling {
    Scaling { title, small: entry::<Small>(), large: entry::<Large>() }
}
