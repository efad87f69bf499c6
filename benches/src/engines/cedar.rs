//! Cedar. An input is the request's context, which is cheaper to build than entities, and long-lived data is
//! entities. It has no loops, no division, no way to make text and no host functions, so it lacks half the
//! policies.

use std::collections::{HashMap, HashSet};

use cedar_policy::{
    Authorizer, Context, Decision, Entities, Entity, EntityId, EntityTypeName, EntityUid, PolicySet, Request,
    Response, RestrictedExpression,
};

use super::hand_off::{self, Builder, HandOff};
use crate::engine::{Engine, PREPARED};
use crate::policies::accounts::{Accounts, LEDGER};
use crate::policies::blocklist::Blocklist;
use crate::policies::headers::Headers;
use crate::policies::networks::Networks;
use crate::policies::roles::Roles;
use crate::policies::statements::Statements;
use crate::policies::tariffs::Tariffs;
use crate::policy::Policy;

type Fields = Vec<(String, RestrictedExpression)>;

/// The named fields of a record.
macro_rules! fields {
    ($record:ident: $($field:ident),*) => {
        vec![$((stringify!($field).to_owned(), $record.$field.build(&Values))),*]
    };
}

pub fn engine() -> Engine {
    let mut engine = Engine::new(super::CEDAR);
    let store = Store::new(policy_text!("cedar", roles), []);
    add::<Roles>(
        &mut engine,
        move |a| store.request(fields!(a: user, action, document)),
        move |_, request| store.allows(request),
    );

    let store = Store::new(policy_text!("cedar", headers), []);
    add::<Headers>(
        &mut engine,
        move |r| store.request(fields!(r: method, headers)),
        move |_, request| store.result(request).unwrap_or(200),
    );

    let domains = vec![("domains".to_owned(), hand_off::blocked_domains().build(&Values))];
    let store = Store::new(
        policy_text!("cedar", blocklist),
        [entity(r#"Table::"blocked""#.parse().unwrap(), domains)],
    );
    add::<Blocklist>(
        &mut engine,
        move |mail| store.request(fields!(mail: domain)),
        move |_, request| store.allows(request),
    );

    let store = Store::new(policy_text!("cedar", statements), []);
    add::<Statements>(
        &mut engine,
        move |o| store.request(fields!(o: team, action, resource)),
        move |_, request| store.allows(request),
    );

    let store = Store::new(policy_text!("cedar", networks), []);
    add::<Networks>(
        &mut engine,
        move |c| {
            let mut context = fields!(c: port);
            context.push(("source".to_owned(), RestrictedExpression::new_ip(&c.address)));
            store.request(context)
        },
        move |_, request| store.allows(request),
    );

    add_accounts(&mut engine);
    add_tariffs(&mut engine);
    engine
}

fn add<P: Policy>(
    engine: &mut Engine,
    request: impl Fn(&'static P::Input) -> Request + Copy + 'static,
    decide: impl Fn(&P::Input, &Request) -> P::Output + Copy + 'static,
) {
    engine.add_policy::<P>("context", move |input| decide(input, &request(input)));
    engine.add_prepared::<P, _>(
        PREPARED,
        |input| (input, request(input)),
        move |(input, request)| decide(input, request),
    );
}

fn add_accounts(engine: &mut Engine) {
    let kind: &EntityTypeName = Box::leak(Box::new("Account".parse().unwrap()));
    let uid = move |name: &str| EntityUid::from_type_name_and_id(kind.clone(), EntityId::new(name));
    let accounts = LEDGER.accounts.iter().map(|(name, a)| entity(uid(name), fields!(a: frozen, limit)));
    let store = Store::new(policy_text!("cedar", accounts), accounts);
    add::<Accounts>(
        engine,
        move |p| store.request_by(uid(&p.payer), fields!(p: cents)),
        move |_, request| store.allows(request),
    );
}

/// Cedar tries every policy that it is given, so the host slices them by country and service.
fn add_tariffs(engine: &mut Engine) {
    let mut slices = HashMap::new();
    for (country, services) in hand_off::tariff_index() {
        for (service, bands) in services {
            let row = |hand_off::Band { from, below, cents }: &_| {
                format!(
                    "@result(\"{cents}\") permit (principal, action, resource) \
                         when {{ context.grams >= {from} && context.grams < {below} }};"
                )
            };
            slices.insert(
                (country.as_str(), service.as_str()),
                Store::new(&bands.iter().map(row).collect::<String>(), []),
            );
        }
    }
    let slices: &HashMap<_, _> = Box::leak(Box::new(slices));
    let empty = Store::new("", []);
    add::<Tariffs>(
        engine,
        move |p| empty.request(fields!(p: grams)),
        move |p, request| {
            slices
                .get(&(p.country.as_str(), p.service.as_str()))
                .and_then(|store| store.result(request))
                .unwrap_or(0)
        },
    );
}

fn entity(uid: EntityUid, fields: Fields) -> Entity {
    Entity::new(uid, fields.into_iter().collect(), HashSet::new()).unwrap()
}

struct Store {
    authorizer: Authorizer,
    policies: PolicySet,
    entities: Entities,
    /// Stands for each part of a request that the policies ignore.
    anyone: EntityUid,
}

impl Store {
    fn new(text: &str, entities: impl IntoIterator<Item = Entity>) -> &'static Self {
        Box::leak(Box::new(Self {
            authorizer: Authorizer::new(),
            policies: text.parse().unwrap(),
            entities: Entities::from_entities(entities, None).unwrap(),
            anyone: r#"Any::"one""#.parse().unwrap(),
        }))
    }

    fn request(&self, context: Fields) -> Request {
        self.request_by(self.anyone.clone(), context)
    }

    fn request_by(&self, principal: EntityUid, context: Fields) -> Request {
        let context = Context::from_pairs(context).unwrap();
        Request::new(principal, self.anyone.clone(), self.anyone.clone(), context, None).unwrap()
    }

    fn respond(&self, request: &Request) -> Response {
        self.authorizer.is_authorized(request, &self.policies, &self.entities)
    }

    fn allows(&self, request: &Request) -> bool {
        self.respond(request).decision() == Decision::Allow
    }

    /// The annotation `result` of the policy that decided.
    fn result(&self, request: &Request) -> Option<i64> {
        let response = self.respond(request);
        let policy = self.policies.policy(response.diagnostics().reason().next()?)?;
        policy.annotations().find(|(key, _)| *key == "result")?.1.parse().ok()
    }
}

struct Values;

impl Builder for Values {
    type Value = RestrictedExpression;

    fn boolean(&self, value: bool) -> Self::Value {
        RestrictedExpression::new_bool(value)
    }

    fn number(&self, value: i64) -> Self::Value {
        RestrictedExpression::new_long(value)
    }

    fn text(&self, value: &'static str) -> Self::Value {
        RestrictedExpression::new_string(value.to_owned())
    }

    fn list(&self, elements: impl ExactSizeIterator<Item = Self::Value>) -> Self::Value {
        RestrictedExpression::new_set(elements)
    }

    fn map(&self, entries: impl Iterator<Item = (&'static str, Self::Value)>) -> Self::Value {
        RestrictedExpression::new_record(entries.map(|(key, value)| (key.to_owned(), value))).unwrap()
    }

    fn set(&self, keys: impl ExactSizeIterator<Item = &'static str>) -> Self::Value {
        self.list(keys.map(|key| self.text(key)))
    }
}
