//! The policies' texts in CEL, as rules of Picky's. They read the host's own types in place.

use super::hand_off::{Band, FromReply, Reply, blocked_domains, tariff_index};
use crate::engine::Engine;
use crate::policies::{
    accounts, blocklist, containers, flags, headers, logins, patterns, quota, roles, router, statements,
    tariffs, violations, windows,
};

/// `sum` and `flatten` are the host's, as they are for the `cel` crate.
mod types {
    use super::*;

    fn failures(user: &str) -> i64 {
        logins::HISTORY.failures(user)
    }

    picky::picky! {
        #[bind(User = roles::User, Document = roles::Document, Access = roles::Access)]
        #[bind(Security = containers::Security, Port = containers::Port, Container = containers::Container)]
        #[bind(Pod = containers::Pod, Request = headers::Request, Mail = blocklist::Mail)]
        #[bind(Account = accounts::Account, Payment = accounts::Payment, Parcel = tariffs::Parcel, Band = Band)]
        #[bind(Process = violations::Process, Deployment = violations::Deployment, Login = logins::Login)]
        #[bind(failures = failures, country = logins::country, Visitor = flags::Visitor, Call = router::Call)]
        #[bind(Plan = quota::Plan, Job = quota::Job, Tenant = quota::Tenant, Operation = statements::Operation)]
        #[bind(Workload = patterns::Workload, Change = windows::Change)]
        pub mod rules = "policies/cel/types.picky";
    }
}

macro_rules! add {
    ($engine:ident, $($module:ident::$policy:ident => |$rule:ident, $input:ident| $call:expr;)*) => {$(
        let $rule = types::rules::$policy::from_cel(policy_text!("cel", $module)).unwrap();
        $engine.add_policy::<$module::$policy>("in place", move |$input| $call.unwrap());
    )*};
}

pub fn engine() -> Engine {
    let (mut engine, domains, bands) = (Engine::new(super::TRANSLATED), blocked_domains(), tariff_index());
    add! {
        engine,
        roles::Roles => |rule, input| rule.call(input);
        containers::Containers => |rule, input| rule.call(input);
        headers::Headers => |rule, input| rule.call(input);
        blocklist::Blocklist => |rule, input| rule.call(input, domains);
        accounts::Accounts => |rule, input| rule.call(input, &accounts::LEDGER.accounts);
        tariffs::Tariffs => |rule, input| rule.call(input, bands);
        violations::Violations => |rule, input| rule.call(input);
        logins::Logins => |rule, input| rule.call(input);
        flags::Flags => |rule, input| rule.call(input);
        router::Router => |rule, input| rule.call(input).map(|route| FromReply::read(&route));
        quota::Quota => |rule, input| rule.call(input);
        statements::Statements => |rule, input| rule.call(input);
        patterns::Patterns => |rule, input| rule.call(input);
        windows::Windows => |rule, input| rule.call(input);
    }
    engine
}

impl Reply for &serde_json::Value {
    fn boolean(self) -> bool {
        self.as_bool().unwrap()
    }

    fn number(self) -> i64 {
        self.as_i64().unwrap()
    }

    fn text(self) -> String {
        self.as_str().unwrap().to_owned()
    }

    fn elements(self) -> impl Iterator<Item = Self> {
        self.as_array().unwrap().iter()
    }
}
