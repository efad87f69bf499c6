//! Totals by key, in a map that the rule builds.

use std::collections::{BTreeMap, HashMap};

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

#[derive(Clone)]
pub enum Action {
    Create,
    Modify,
    Replace,
    Delete,
}

pub struct Resource {
    kind: String,
    action: Action,
    tags: HashMap<String, String>,
}

pub struct Plan {
    resources: Vec<Resource>,
}

picky_modules! {
    #[bind(Action = Action, Resource = Resource, Plan = Plan)]
    mod = "policies/plans.picky";
}

fn risk(resource: &Resource) -> i64 {
    let weight = match resource.kind.as_str() {
        "database" => 8,
        "network" => 5,
        "bucket" => 3,
        "instance" => 2,
        _ => 1,
    };
    weight
        * match resource.action {
            Action::Create => 1,
            Action::Modify => 2,
            Action::Replace => 4,
            Action::Delete => 5,
        }
}

pub struct Plans;

impl Policy for Plans {
    const NAME: &str = "plans";
    type Input = Plan;
    type Output = Vec<String>;

    fn input(random: &mut Random) -> Plan {
        let resource = |random: &mut Random| {
            let key = random.text(&["team", "team", "team", "owner"]);
            let team = random.text(&["search", "payments", "platform", "data"]);
            Resource {
                kind: random.text(&["database", "network", "bucket", "instance", "instance", "record"]),
                action: random.pick(&[Action::Create, Action::Modify, Action::Replace, Action::Delete]),
                tags: [(key, team), ("stage".to_owned(), "live".to_owned())].into(),
            }
        };
        Plan { resources: random.several(20, resource) }
    }

    fn rust(plan: &Plan) -> Vec<String> {
        let mut totals = BTreeMap::<&str, i64>::new();
        for resource in &plan.resources {
            *totals.entry(resource.tags.get("team").map_or("nobody", String::as_str)).or_default() +=
                risk(resource);
        }
        totals.into_iter().filter(|(_, total)| *total > 30).map(|(team, _)| team.to_owned()).collect()
    }

    call_picky!(|plan| rules::over_budget(plan));
}
