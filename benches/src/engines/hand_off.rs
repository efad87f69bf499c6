//! Carries the policies' inputs into a peer's own values, and its results back, with no format in between.

// Cedar alone returns no data and lacks half the policies.
#![cfg_attr(not(any(feature = "luajit", feature = "cel", feature = "regorus")), allow(unused))]

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::LazyLock;

use crate::policies::quota::Plan;
use crate::policies::router::Route;
use crate::policies::{
    accounts, blocklist, containers, flags, headers, logins, networks, patterns, quota, roles, router,
    statements, tables, tariffs, violations, windows,
};

/// Makes one peer's values.
pub trait Builder {
    type Value;

    fn boolean(&self, value: bool) -> Self::Value;
    fn number(&self, value: i64) -> Self::Value;
    fn text(&self, value: &'static str) -> Self::Value;
    fn list(&self, elements: impl ExactSizeIterator<Item = Self::Value>) -> Self::Value;
    fn map(&self, entries: impl Iterator<Item = (&'static str, Self::Value)>) -> Self::Value;

    fn set(&self, keys: impl ExactSizeIterator<Item = &'static str>) -> Self::Value {
        self.map(keys.map(|key| (key, self.boolean(true))))
    }
}

pub trait HandOff: 'static {
    fn build<B: Builder>(&'static self, builder: &B) -> B::Value;

    /// `None` leaves the field out.
    fn build_field<B: Builder>(&'static self, builder: &B) -> Option<B::Value> {
        Some(self.build(builder))
    }
}

/// Implements `HandOff` for each type, from an expression in the value and the builder.
macro_rules! hand_off {
    ($($([$parameter:ident])? for $type:ty: |$value:pat_param, $builder:ident| $build:expr;)*) => {$(
        impl$(<$parameter: HandOff>)? HandOff for $type {
            fn build<B: Builder>(&'static self, $builder: &B) -> B::Value {
                let $value = self;
                $build
            }
        }
    )*};
}

hand_off! {
    for (): |_, b| b.boolean(false);
    for bool: |value, b| b.boolean(*value);
    for i64: |value, b| b.number(*value);
    for u16: |value, b| b.number((*value).into());
    for u32: |value, b| b.number((*value).into());
    for jiff::Timestamp: |time, b| b.number(time.as_second());
    for String: |value, b| b.text(value);
    for HashSet<String>: |keys, b| b.set(keys.iter().map(String::as_str));
    [T] for Vec<T>: |elements, b| b.list(elements.iter().map(|element| element.build(b)));
    [T] for HashMap<String, T>: |map, b| b.map(map.iter().map(|(key, value)| (key.as_str(), value.build(b))));
    [T] for BTreeMap<String, T>: |map, b| b.map(map.iter().map(|(key, value)| (key.as_str(), value.build(b))));
    for Plan: |plan, b| b.map(match *plan {
        Plan::Free => None,
        Plan::Team { seats } => Some(("seats", b.number(seats))),
        Plan::Contract { credits } => Some(("credits", b.number(credits))),
    }.into_iter());
}

impl<T: HandOff> HandOff for Option<T> {
    fn build<B: Builder>(&'static self, _: &B) -> B::Value {
        unreachable!("an Option is only ever a field")
    }

    fn build_field<B: Builder>(&'static self, builder: &B) -> Option<B::Value> {
        self.as_ref().map(|value| value.build(builder))
    }
}

macro_rules! records {
    ($($type:ty { $($field:ident),* })*) => {
        hand_off! {$(
            for $type: |record, b| b.map(
                [$((stringify!($field), record.$field.build_field(b))),*]
                    .into_iter()
                    .filter_map(|(name, value)| Some((name, value?)))
            );
        )*}
    };
}

records! {
    roles::User { name, roles, groups }
    roles::Document { owner, readers, writers }
    roles::Access { user, action, document }
    containers::Security { privileged, user }
    containers::Port { number, host_port }
    containers::Container { image, security, memory_limit, ports }
    containers::Pod { host_network, containers }
    headers::Request { method, headers }
    blocklist::Mail { domain }
    accounts::Account { frozen, limit }
    accounts::Payment { payer, cents }
    tariffs::Parcel { country, service, grams }
    Band { from, below, cents }
    violations::Process { name, image, millicores }
    violations::Deployment { replicas, labels, processes }
    logins::Login { user, address, home, second_factor }
    flags::Visitor { id, country, build, segments }
    router::Call { method, path }
    quota::Job { seconds, cores, billable }
    quota::Tenant { plan, jobs }
    statements::Operation { team, action, resource }
    patterns::Workload { name, image, settings }
    networks::Connection { address, port }
    windows::Change { at, approved }
}

pub fn blocked_domains() -> &'static HashSet<String> {
    static DOMAINS: LazyLock<HashSet<String>> = LazyLock::new(|| tables::domains(tables::DOMAINS).collect());
    &DOMAINS
}

pub struct Band {
    pub from: i64,
    pub below: i64,
    pub cents: i64,
}

type TariffIndex = BTreeMap<String, BTreeMap<String, Vec<Band>>>;

/// The decision table by country and then by service, which spares a peer the search that Picky is left to find.
pub fn tariff_index() -> &'static TariffIndex {
    static INDEX: LazyLock<TariffIndex> = LazyLock::new(|| {
        let mut index = TariffIndex::new();
        for row in tables::tariffs(tables::TARIFFS) {
            let bands =
                index.entry(row.country.to_owned()).or_default().entry(row.service.to_owned()).or_default();
            bands.push(Band { from: row.grams.start, below: row.grams.end, cents: row.cents });
        }
        index
    });
    &INDEX
}

/// One peer's result.
pub trait Reply: Sized {
    fn boolean(self) -> bool;
    fn number(self) -> i64;
    fn text(self) -> String;
    fn elements(self) -> impl Iterator<Item = Self>;
}

pub trait FromReply {
    fn read(reply: impl Reply) -> Self;
}

impl FromReply for bool {
    fn read(reply: impl Reply) -> Self {
        reply.boolean()
    }
}

impl FromReply for i64 {
    fn read(reply: impl Reply) -> Self {
        reply.number()
    }
}

impl FromReply for Vec<String> {
    fn read(reply: impl Reply) -> Self {
        reply.elements().map(Reply::text).collect()
    }
}

/// A list of the variant's name and its field.
impl FromReply for Route {
    fn read(reply: impl Reply) -> Self {
        let mut elements = reply.elements();
        let mut next = || elements.next().unwrap();
        match next().text().as_str() {
            "Health" => Self::Health,
            "ListUsers" => Self::ListUsers,
            "CreateUser" => Self::CreateUser,
            "ShowUser" => Self::ShowUser(next().number()),
            "UserOrders" => Self::UserOrders(next().number()),
            "Asset" => Self::Asset,
            "NotFound" => Self::NotFound,
            other => panic!("{other} is not a route"),
        }
    }
}

/// Calls `add::<Policy>(engine, text, table)` for each policy that a general language can express. `table` is
/// the data that outlives a request, which is handed over once and is never timed.
macro_rules! add_each_policy {
    ($add:ident, $engine:expr, $language:literal) => {
        add_each_policy! {
            $add, $engine, $language,
            roles::Roles => &(),
            containers::Containers => &(),
            headers::Headers => &(),
            blocklist::Blocklist => crate::engines::hand_off::blocked_domains(),
            accounts::Accounts => &crate::policies::accounts::LEDGER.accounts,
            tariffs::Tariffs => crate::engines::hand_off::tariff_index(),
            violations::Violations => &(),
            logins::Logins => &(),
            flags::Flags => &(),
            router::Router => &(),
            quota::Quota => &(),
            statements::Statements => &(),
        }
    };
    ($add:ident, $engine:expr, $language:literal, $($module:ident::$policy:ident => $table:expr,)*) => {
        $($add::<crate::policies::$module::$policy>($engine, policy_text!($language, $module), $table);)*
    };
}

pub(super) use add_each_policy;
