//! An alert router whose conditions are in a YAML file, in CEL or in Picky.
//!
//! Run it, and type alerts such as `{"name": "DiskFull", "severity": "critical"}`. It reads `routes.yaml` before each
//! one. A wrong edit is reported, and the last good routes go on. An argument names another file.

use std::collections::HashMap;
use std::io::BufRead;
use std::path::Path;

use serde::Deserialize;

#[derive(Deserialize)]
struct Alert {
    name: String,
    severity: Severity,
    #[serde(default)]
    labels: HashMap<String, String>,
    #[serde(default)]
    hosts: Vec<String>,
    #[serde(default)]
    minutes: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Severity {
    Info,
    Warning,
    Critical,
}

impl Alert {
    fn firing_for(&self) -> jiff::SignedDuration {
        jiff::SignedDuration::from_mins(self.minutes.into())
    }
}

picky::picky! {
    #[bind(Alert = crate::Alert { firing-for: |alert| alert.firing_for() }, Severity = crate::Severity)]
    mod alerts {
        #[rename-all = "lowercase"]
        {define-type Severity [Info] [Warning] [Critical]}
        {define-record Alert
          [name : String]
          [severity : Severity]
          [labels : (Map String String)]
          [hosts : (List String)]
          [firing-for : Duration]}

        pub {define {production? alert : Alert} {= {dict-get "env" alert.labels} {Some "prod"}}}

        /// No condition that is accepted can fail on an alert, or take long over one.
        #[infallible]
        #[budget(steps = 100_000, size = 100)]
        pub {define-rule {Condition alert : Alert} : Boolean}
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Router {
    routes: Vec<Route>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Route {
    to: String,
    when: alerts::Condition,
}

impl Router {
    /// Takes the routes of a file if they are all sound, and else keeps its own.
    fn reload(&mut self, path: &Path) -> Result<(), Box<dyn std::error::Error>> {
        *self = yaml_serde::from_str(&std::fs::read_to_string(path)?)?;
        Ok(())
    }

    fn route(&self, alert: &Alert) -> Option<&Route> {
        self.routes.iter().find(|route| route.when.call(alert))
    }
}

const ROUTES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/alerts/routes.yaml");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (path, mut router) = (std::env::args_os().nth(1).unwrap_or(ROUTES.into()), Router::default());
    router.reload(path.as_ref())?;
    for line in std::io::stdin().lock().lines() {
        if let Err(error) = router.reload(path.as_ref()) {
            eprintln!("keeping the old routes: {error}");
        }
        match serde_json::from_str::<Alert>(&line?).map(|alert| (router.route(&alert), alert)) {
            Ok((Some(route), alert)) => {
                println!(
                    "{} goes to {}, as\n{}",
                    alert.name,
                    route.to,
                    picky::why(&route.when, |when| when.call(&alert)).1
                );
            }
            Ok((None, alert)) => println!("{} goes nowhere", alert.name),
            Err(error) => eprintln!("that is no alert: {error}"),
        }
    }
    Ok(())
}

#[cfg(test)]
fn receivers(router: &Router) -> Vec<&str> {
    let alerts = serde_json::json!([
        {"name": "a", "severity": "critical", "labels": {"silenced": "yes"}},
        {"name": "b", "severity": "critical", "labels": {"service": "redis-cache"}},
        {"name": "c", "severity": "warning", "labels": {"env": "prod"}, "minutes": 31},
        {"name": "d", "severity": "info", "hosts": ["db-1", "web-2"]},
        {"name": "e", "severity": "warning", "labels": {"env": "prod"}, "minutes": 30},
        {"name": "f", "severity": "info"},
    ]);
    let alerts: Vec<Alert> = serde_json::from_value(alerts).unwrap();
    alerts.iter().map(|alert| router.route(alert).map_or("", |route| &route.to)).collect()
}

#[test]
fn a_wrong_condition_is_reported_with_its_place_and_the_old_routes_go_on() {
    const RECEIVERS: [&str; 6] = ["nobody", "database-pager", "pager", "frontend-chat", "tickets", ""];
    let (mut router, edited) = (Router::default(), tempfile::NamedTempFile::new().unwrap());
    router.reload(ROUTES.as_ref()).unwrap();
    assert_eq!(receivers(&router), RECEIVERS);

    for (from, to, place, error) in [
        ("alert.hosts", "alert.host", ["routes[3].when.cel", "line 16"], "did you mean `hosts`?"),
        (r#"[?"silenced"].orValue("no")"#, ".silenced", ["routes[0].when.cel", "line 5"], "error[may-fail]"),
        (r#""critical" ||"#, r#""fatal" ||"#, ["routes[2].when.cel", "line 13"], "is no value of `Severity`"),
        ("Info}", "1}", ["routes[4].when", "line 19"], "error[type-mismatch]"),
    ] {
        std::fs::write(&edited, include_str!("routes.yaml").replace(from, to)).unwrap();
        let said = router.reload(edited.path()).unwrap_err().to_string();
        assert!(said.contains(error) && place.iter().all(|part| said.contains(part)), "{said}");
        assert_eq!(receivers(&router), RECEIVERS);
    }
}
