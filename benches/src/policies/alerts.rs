//! A walk down a tree of routes, by the labels of an alert.

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Alert {
    labels: std::collections::HashMap<String, String>,
}

struct Route(&'static str, &'static [(&'static str, &'static str, bool)], &'static [Route]);

const ROOT: Route = Route(
    "triage",
    &[],
    &[
        Route("nobody", &[("env", "prod", true)], &[]),
        Route(
            "storage",
            &[("service", "db", false)],
            &[Route("storage-pager", &[("severity", "critical", false)], &[])],
        ),
        Route("web", &[("service", "web", false), ("severity", "info", true)], &[]),
    ],
);

picky_modules! {
    #[bind(Alert = Alert)]
    mod = "policies/alerts.picky";
}

pub struct Alerts;

impl Policy for Alerts {
    const NAME: &str = "alerts";
    type Input = Alert;
    type Output = String;

    fn input(random: &mut Random) -> Alert {
        let labels = [
            ("env", random.text(&["prod", "prod", "prod", "staging"])),
            ("service", random.text(&["db", "web", "queue"])),
            ("severity", random.text(&["info", "warning", "critical"])),
        ];
        Alert { labels: labels.map(|(label, value)| (label.to_owned(), value)).into() }
    }

    fn rust(alert: &Alert) -> String {
        let holds = |&(label, value, negated): &(&str, &str, bool)| {
            negated != (alert.labels.get(label).map_or("", |it| it) == value)
        };
        let mut route = &ROOT;
        while let Some(child) = route.2.iter().find(|child| child.1.iter().all(holds)) {
            route = child;
        }
        route.0.to_owned()
    }

    call_picky!(|alert| rules::receiver(alert));
}
