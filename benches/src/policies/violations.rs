//! A list of violations, with messages.

use std::collections::BTreeMap;

use crate::policy::{Policy, call_picky, picky_modules};
use crate::random::Random;

pub struct Process {
    pub name: String,
    pub image: String,
    pub millicores: i64,
}

pub struct Deployment {
    pub replicas: i64,
    pub labels: BTreeMap<String, String>,
    pub processes: Vec<Process>,
}

picky_modules! {
    #[bind(Process = Process, Deployment = Deployment)]
    mod = "policies/violations.picky";
}

pub struct Violations;

impl Policy for Violations {
    const NAME: &str = "violations";
    type Input = Deployment;
    type Output = Vec<String>;

    fn input(random: &mut Random) -> Deployment {
        let label =
            |key: &str| (!random.one_in(6)).then(|| (key.to_owned(), format!("{key}-{}", random.below(9))));
        let labels =
            ["app", "chart", "release", "team", "tier", "version"].into_iter().filter_map(label).collect();
        let mut index = 0;
        let processes = random.several(4, |random| {
            index += 1;
            let name = format!("{}-{index}", random.pick(&["api", "worker", "proxy"]));
            let tag = random.pick(&["1.4.2", "2.0", "2.1", "0.19.7", "latest"]);
            Process {
                image: format!("registry.example/{name}:{tag}"),
                name,
                millicores: 100 * (1 + random.below(24)),
            }
        });
        Deployment { replicas: 1 + random.below(6), labels, processes }
    }

    fn rust(deployment: &Deployment) -> Vec<String> {
        let mut violations = Vec::new();
        if deployment.replicas < 2 {
            violations.push(format!("replicas is {}, below 2", deployment.replicas));
        }
        for label in ["app", "team", "tier"] {
            if !deployment.labels.contains_key(label) {
                violations.push(format!("label {label} is missing"));
            }
        }
        for Process { name, image, millicores } in &deployment.processes {
            if image.ends_with(":latest") {
                violations.push(format!("{name} uses the unpinned image {image}"));
            }
            if *millicores > 2000 {
                violations.push(format!("{name} asks for {millicores} millicores"));
            }
        }
        violations
    }

    call_picky!(|deployment| rules::violations(deployment));
}
